package study

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/study/assetshare"
	"github.com/facdesk/facdesk/internal/study/charges"
	"github.com/facdesk/facdesk/internal/study/creditlife"
	"github.com/facdesk/facdesk/internal/study/macro"
)

// MaxDocumentBytes bounds the input of a calculation.
const MaxDocumentBytes = 1 << 20

// DocumentLimit is MaxDocumentBytes, but for a history of offers or a list of policies, which may be far longer.
func DocumentLimit(name string) int {
	switch name {
	case offersCalculation:
		return maxOffersBytes
	case string(KindExperience):
		return maxExperienceBytes
	}
	return MaxDocumentBytes
}

type creditLifeFigures struct {
	creditlife.Projection
	creditlife.Spread
}

// Calculate runs one of the papers' calculations, the forecast of offers or an experience study, from JSON to JSON.
// A fault in the input is a field.Problems.
func Calculate(name string, document []byte) ([]byte, error) {
	switch name {
	case "credit-life":
		return calculate(document, (*creditlife.Account).Problems, func(a *creditlife.Account) creditLifeFigures {
			return creditLifeFigures{a.Project(), a.Spread()}
		})
	case "cash-flow":
		return calculate(document, (*assetshare.Block).Problems, (*assetshare.Block).CashFlow)
	case "gain-by-source":
		return calculate(document, (*assetshare.Year).Problems, (*assetshare.Year).Gains)
	case "rated-charges":
		return calculate(document, (*charges.Monthly).Problems, (*charges.Monthly).Charges)
	case offersCalculation:
		return forecastOffers(document)
	case string(KindExperience):
		return experienceOfFile(document)
	case "macro":
		return calculate(document, (*macro.Project).Problems, (*macro.Project).Values)
	}
	return nil, field.Refuse("", "there is no calculation called %q", name)
}

func calculate[In, Out any](document []byte, problems func(*In) field.Problems, work func(*In) Out) ([]byte, error) {
	if len(document) > MaxDocumentBytes {
		return nil, field.Refuse("", "the file is larger than %d MiB, which is the limit", MaxDocumentBytes>>20)
	}
	var in In
	if err := strictjson.Decode(document, &in); err != nil {
		return nil, err
	}
	decoded, err := strictjson.Encode(in)
	if err != nil {
		return nil, err
	}
	if ps := omissions(strictjson.Trim(document), decoded); len(ps) > 0 {
		return nil, ps
	}
	if ps := problems(&in); len(ps) > 0 {
		return nil, ps
	}
	return strictjson.Indent(work(&in))
}

// omissions lists what the decoded input has and the document left out or gave as null, since a zero cannot show it.
func omissions(document, decoded []byte) field.Problems {
	given := places(document)
	slices.Sort(given)
	var ps field.Problems
	var last jsontext.Pointer
	for _, place := range places(decoded) {
		if _, found := slices.BinarySearch(given, place); !found && (last == "" || !last.Contains(place)) {
			ps.Add(fieldName(place), "is required, and may not be null")
			last = place
		}
	}
	return ps
}

// places lists where a sound document has a value. One number may stand for a list, so it fills the first place too.
func places(document []byte) []jsontext.Pointer {
	var found []jsontext.Pointer
	decoder := jsontext.NewDecoder(bytes.NewReader(document))
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return found
		}
		within, count := decoder.StackIndex(decoder.StackDepth())
		isName := within == '{' && count%2 == 1
		if kind := token.Kind(); !isName && kind != 'n' && kind != '}' && kind != ']' {
			found = append(found, decoder.StackPointer())
			if kind == '0' && within == '{' {
				found = append(found, decoder.StackPointer().AppendToken("0"))
			}
		}
	}
}

func fieldName(place jsontext.Pointer) string {
	name := ""
	for token := range place.Tokens() {
		if index, err := strconv.Atoi(token); err == nil {
			name = field.At(name, index)
		} else {
			name += "." + token
		}
	}
	return strings.TrimPrefix(name, ".")
}
