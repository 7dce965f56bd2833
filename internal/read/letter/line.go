package letter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// A finding is what one passage says. It has a reading or a doubt, or else the passage says nothing.
type finding struct {
	line    string
	reading *shorthand.Reading
	doubt   *Doubt
}

// A style is one way of writing clauses as a line.
type style struct{ isOffer, isBrief bool }

// write puts each life's terms together, and requirements last, so that nothing after them is taken for one.
func write(clauses []clause, as style) string {
	var parts, requirements []string
	placeOf := map[string]int{}
	for _, c := range clauses {
		words := c.words
		if as.isBrief {
			words = cmp.Or(c.brief, words)
		}
		place, isStarted := placeOf[c.life]
		switch {
		case c.sort == optionStart, c.sort == notUnderstood, c.sort == smokingStatus && !as.isOffer:
		case c.sort == requirement && as.isOffer:
			requirements = append(requirements, "subject to "+words)
		case c.sort == requirement:
			requirements = append(requirements, "need "+words)
		case isStarted:
			parts[place] += " " + words
		case c.life != "":
			placeOf[c.life] = len(parts)
			parts = append(parts, c.life+": "+words)
		default:
			parts = append(parts, words)
		}
	}
	return strings.Join(append(parts, requirements...), "; ")
}

func (r *reader) conclude() finding {
	if len(r.clauses) == 0 {
		return finding{}
	}
	if len(r.clauses) > maxClauses {
		return finding{doubt: &Doubt{Unclear, "The letter says more than fits in one reply. What are its terms?"}}
	}
	if len(r.surnames) > 1 {
		return finding{doubt: &Doubt{SeveralCases, "The letter gives terms for more than one person." + typeEachCase}}
	}
	if doubt := r.alternatives(); doubt != nil {
		return finding{doubt: doubt}
	}
	line, reading, err := readClauses(r.clauses, r.vocabulary)
	question := ""
	unknown := slices.IndexFunc(r.clauses, func(c clause) bool { return c.sort == notUnderstood })
	switch {
	case unknown >= 0:
		question = fmt.Sprintf("Does %q bear on the reply? If so, add what it means to the shorthand.", shortened(r.clauses[unknown].words))
	case err != nil:
		question = err.Error()
	case reading.Kind == shorthand.Offer && r.smoking != "" && slices.ContainsFunc(reading.Classes, leavesSmokingUnsaid):
		question = fmt.Sprintf("Is this offer at smoker rates? The letter says %q; add smoker or nonsmoker.", shortened(r.smoking))
	case reading.Kind == shorthand.Offer && isStandardByDefault(line, reading) && aTable.MatchString(r.text):
		question = fmt.Sprintf("Does the offer include %s? The letter names it, but gives no rating of its own.", aTable.FindString(r.text))
	case reading.Kind == shorthand.Decline && r.prospect != "" && !saysDecline.MatchString(line):
		question = fmt.Sprintf("Is that a decline, or a request for evidence? The letter says %q.", shortened(r.prospect))
	default:
		return finding{line: line, reading: &reading}
	}
	if len([]rune(line)) > shorthand.MaxLength {
		line = ""
	}
	return finding{line: line, doubt: &Doubt{Unclear, question}}
}

// isStandardByDefault is true of a flat extra or smoker rates alone, which may be on top of a table that was passed over.
func isStandardByDefault(line string, reading shorthand.Reading) bool {
	return reading.Rating.Percent == standardPercent && reading.Classes[0] == shorthand.ClassWords{Smoking: reading.Classes[0].Smoking} &&
		!strings.Contains(line, "100%") && !reading.Rating.Uninsurable
}

const standardPercent = 100

func leavesSmokingUnsaid(class shorthand.ClassWords) bool { return !class.SaysChain() }

var saysDecline = anywhere(`declin\w+`)

// readClauses keeps the reasons if the shorthand's reader takes them. A lack of capacity always keeps its own, which may make it a decline.
func readClauses(clauses []clause, vocabulary shorthand.Vocabulary) (string, shorthand.Reading, error) {
	line, reading, err := readInStyle(clauses, false, vocabulary)
	if err == nil {
		return line, reading, nil
	}
	briefLine, brief, briefErr := readInStyle(clauses, true, vocabulary)
	if briefErr == nil && brief.Kind == shorthand.NoCapacity {
		return line, reading, err
	}
	return briefLine, brief, briefErr
}

func readInStyle(clauses []clause, isBrief bool, vocabulary shorthand.Vocabulary) (string, shorthand.Reading, error) {
	line := write(clauses, style{isBrief: isBrief})
	reading, err := shorthand.Read(line, vocabulary)
	asOffer := write(clauses, style{isOffer: true, isBrief: isBrief})
	if asOffer == line || err == nil && reading.Kind != shorthand.Offer {
		return line, reading, err
	}
	reading, err = shorthand.Read(asOffer, vocabulary)
	return asOffer, reading, err
}

func shortened(words string) string {
	const most = 160
	runes := []rune(words)
	if len(runes) <= most {
		return words
	}
	return string(runes[:most]) + "…"
}
