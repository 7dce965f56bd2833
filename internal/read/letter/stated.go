package letter

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// A letter may state facts of the case, after a label or in a sentence. They are no terms, but they must agree with the case.

const (
	smallWords = `\.?(?:[\s|:,=(*–—-]|\.\.+|` +
		`\b(?:is|was|of|as|on|at|the|being|only|just|now|shown|given|listed|recorded|stated|usd?)\b)*`
	// leadsToValue is what may stand between the name of a fact and its value: small words, or a clause up to its verb.
	leadsToValue = `(?:(?: [\pL'’-]+,?){0,8}? (?:is|was|as|reads|shows?|to be)\b)?` + smallWords
	birthName    = `(?:dob|d\.o\.b|d/o/b|date of birth|birth ?date|birthday)`
	birthDate    = `(?:` + date + `|\d\d?(?:st|nd|rd|th)? ` + month + `\.? \d\d\b|\d\d?` + month + `\d{4})`
	faceName     = `(?:face(?: amount| amt| value)?|sum (?:as|in)sured|death benefit|(?:amount|sum) (?:applied for|requested)|` +
		`(?:coverage|cover|policy|insurance|applied[- ]for|requested) amount|amount of (?:insurance|cover(?:age)?))`
)

var (
	birth = wrapping(
		`\b`+birthName+`\b`+leadsToValue+`(`+birthDate+`)`,
		`\bborn(?: (?:in|at) `+properName+`(?:, `+properName+`)?)?`+smallWords+`(`+birthDate+`)`,
		`\b(`+birthDate+`)(?: (?:as|is|for) (?:the|his|her|their)| \() ?`+birthName+`\b`)
	face = wrapping(
		`\b`+faceName+`\b`+leadsToValue+`(`+amount+`)`,
		`(?m:^|\t|\| )(?:amount|cover|coverage)[\t|:][\s|]*(`+amount+`)`,
		`\b(?:based (?:up)?on|assum(?:es?|ing)|application (?:is )?for|appl(?:ied|ying) for) (?:(?:an?|the) )?(?:amount of )?(`+amount+`)`+
			`(?: (?:of |in |annual |net )*(?:income|worth|salary|earnings))?`,
		`(`+amount+`) (?:(?:of|in) )?(?:`+faceName+`|applied for|application|case|policy)\b`)
	// An amount is not the case's if it is of other cover, or of the insured's means.
	otherCoverBefore = wrapping(`\b(?:existing|in[- ]?force|other|prior|previous)(?: \w+){0,2} $`)
	otherCoverAfter  = wrapping(`^ (?:is |already )*in[- ]?force`)
	means            = pattern(`(?:income|worth|salary|earnings)$`)
	millions         = pattern(` ?mill?(?:ion)?$`)
	currency         = pattern(`^(?:CAD|GBP|CA?)? ?[$£€]?`)
)

// wrapping lets a line end wherever the pattern has a space between words.
func wrapping(choices ...string) *regexp.Regexp {
	spaceOrSet := regexp.MustCompile(`\[[^]]*]| \??`)
	return pattern(spaceOrSet.ReplaceAllStringFunc(strings.Join(choices, "|"), func(part string) string {
		switch part {
		case " ":
			return `\s+`
		case " ?":
			return `\s*`
		}
		return part
	}))
}

// facesIn leaves out an amount that was read as the offer's capacity. The reading may be nil.
func facesIn(text string, reading *shorthand.Reading) []money.Dollars {
	const (
		mostMentions = 20
		leastFace    = 10_000 // less is a unit, as in "per $1,000 of face"
		nearBytes    = 40
	)
	var faces []money.Dollars
	for _, at := range face.FindAllStringIndex(text, mostMentions) {
		mention := text[at[0]:at[1]]
		before := text[max(0, at[0]-nearBytes):at[0]]
		if otherCoverBefore.MatchString(before) || otherCoverAfter.MatchString(text[at[1]:]) || means.MatchString(mention) {
			continue
		}
		figures := currency.ReplaceAllString(anAmount.FindString(typed.Line(mention)), "")
		dollars, err := typed.Dollars(millions.ReplaceAllString(figures, "m"))
		isCapacity := reading != nil && reading.Capacity != nil && *reading.Capacity == dollars
		if err == nil && dollars >= leastFace && !isCapacity && !slices.Contains(faces, dollars) {
			faces = append(faces, dollars)
		}
	}
	return faces
}
