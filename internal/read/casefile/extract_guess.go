package casefile

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce/extract"
)

// usualHeadings has, for each column of an extract, the squeezed headings that it often has, the likeliest first.
var usualHeadings = map[string][]string{
	"number": strings.Fields(`policynumber policyno policynum polno polnum polnbr policyid policy
		contractnumber contractno contract number`),
	"status": strings.Fields(`status policystatus statuscode polstatus statuscd statcd stat contractstatus`),
	"date": strings.Fields(`statusdate statuseffectivedate statusdt statdt statuseffdate changedate lastchangedate transactiondate
		eventdate date terminationdate termdate`),
	"face":       strings.Fields(`face faceamount faceamt currentface currentfaceamount sumassured suminsured specifiedamount amount`),
	"account":    strings.Fields(`accountvalue account acctvalue acctval av fundvalue accumulationvalue`),
	"new_number": strings.Fields(`newnumber newpolicynumber newpolicyno newpolno newpolicy convertedto`),
	"life":       strings.Fields(`lifethatdied life deceased deceasedlife whodied`),
}

// Suggest keeps those of some headings that the file has, and fills the others in with a guess, for a person to confirm.
func (s *ExtractSheet) Suggest(mapped extract.Headings) extract.Headings {
	headings := squeezedHeadings(s.table.headings)
	isFirstTime := mapped == extract.Headings{}
	for _, column := range mapped.Columns() {
		if *column.Heading == "" && !isFirstTime { // it has been left out on purpose
			continue
		}
		likely := append([]string{Squeezed(*column.Heading)}, usualHeadings[column.Field]...)
		*column.Heading = ""
		for _, wanted := range likely {
			if place := slices.Index(headings, wanted); place >= 0 && wanted != "" {
				*column.Heading = s.headingAt(place)
				break
			}
		}
	}
	return mapped
}

// SuggestStatus guesses at a code that is a word. It leaves a letter or a number alone, and any word that systems use in two ways.
func SuggestStatus(code string) extract.Status {
	switch Squeezed(code) {
	case "inforce", "active", "premiumpaying", "paidup", "waiver", "grace", "reinstated", "reduced":
		return extract.InForce
	case "lapsed", "lapse":
		return extract.Lapsed
	case "surrendered", "surrender":
		return extract.Surrendered
	case "expired", "expiry":
		return extract.Expired
	case "died", "death", "deceased", "deathclaim":
		return extract.Died
	case "converted", "conversion":
		return extract.Converted
	case "nottaken", "nto":
		return extract.NotTaken
	}
	return ""
}
