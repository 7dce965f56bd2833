package shorthand

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	marks = strings.NewReplacer("½", ".5", "×", " x ", "–", "-", "—", "-", "−", "-", "‰", "/m", "\u200b", "", "“", "", "”", "", `"`, "", "\n", "; ")

	units = []string{
		"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
		"eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
	}
	tens         = []string{"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"}
	unitWord     = `(?:` + strings.Join(units, "|") + `)`
	belowHundred = `(?:(?:` + strings.Join(tens, "|") + `)(?:[ -](?:` + strings.Join(units[1:10], "|") + `))?|` + unitWord + `)`
	numberWords  = regexp.MustCompile(`\b(?:` + unitWord + ` hundred(?:(?: and)? ` + belowHundred + `)?|` + belowHundred + `)\b`)

	rewrites = []struct {
		pattern *regexp.Regexp
		with    string
	}{
		{regexp.MustCompile(`(\d)(?: and a half| 1/2| \.5)\b`), "$1.5"},
		{regexp.MustCompile(`(\d) point (\d)`), "$1.$2"},
		{regexp.MustCompile(`(\d),(\d{3})\b`), "$1$2"},
		{regexp.MustCompile(`(\d),(\d{3})\b`), "$1$2"}, // again, for the comma whose digit the first pass used
		{regexp.MustCompile(`(\$\d+),(\d{1,2})\b`), "$1.$2"},
		{regexp.MustCompile(`(\d(?:[\d.]*)) (?:dollars?|bucks)\b`), "$$$1"},
		{regexp.MustCompile(`\$ `), "$$"},
		{regexp.MustCompile(`(^|[^\d a-z]|[ +])\.(\d)`), "${1}0.$2"},
		{regexp.MustCompile(`\ba (year|month|million)\b`), "1 $1"},
		{regexp.MustCompile(`\ban? (flat|temp|perm|table|tentative|\$|\d)`), "$1"},
		{regexp.MustCompile(`([a-z])\.( |$)`), "$1$2"},
		{regexp.MustCompile(` ?(?:percent|pct)\b| %`), "%"},
	}
)

// normalise brings the many ways of writing one thing down to one: lower case, digits and single spaces.
func normalise(text string) string {
	text = strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(marks.Replace(strings.TrimSpace(text))))), " ")
	text = numberWords.ReplaceAllStringFunc(text, func(words string) string {
		total := 0
		for _, word := range strings.FieldsFunc(words, func(r rune) bool { return r == ' ' || r == '-' }) {
			if word == "hundred" {
				total *= 100
			} else if index := slices.Index(tens, word); index >= 0 {
				total += 20 + 10*index
			} else {
				total += max(0, slices.Index(units, word))
			}
		}
		return strconv.Itoa(total)
	})
	for _, rewrite := range rewrites {
		text = rewrite.pattern.ReplaceAllString(text, rewrite.with)
	}
	return text
}
