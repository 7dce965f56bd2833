package shorthand

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A span is a range of bytes or of words, without its end.
type span struct{ from, to int }

// plainText is a reply in lower case, digits and single spaces. It knows where each of its bytes was typed.
type plainText struct {
	text    string
	sources []span
}

type rewrite struct {
	pattern *regexp.Regexp
	with    string
}

var (
	marks = strings.NewReplacer(
		"½", ".5", "×", " x ", "–", "-", "—", "-", "−", "-", "‰", "/m", "’", "'", "‘", "'", "\n", "; ",
		"\u200b", "", "\ufeff", "", "\u00ad", "", "“", "", "”", "", `"`, "",
	)

	units = []string{
		"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
		"eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
	}
	tens         = []string{"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"}
	unitWord     = `(?:` + strings.Join(units, "|") + `)`
	belowHundred = `(?:(?:` + strings.Join(tens, "|") + `)(?:[ -](?:` + strings.Join(units[1:10], "|") + `))?|` + unitWord + `)`
	numberWords  = regexp.MustCompile(`\b(?:` + unitWord + ` hundred(?:(?: and)? ` + belowHundred + `)?|` + belowHundred + `)\b`)
	spaces       = regexp.MustCompile(`  +`)

	numberRewrites = []rewrite{
		{regexp.MustCompile(`(\d)(?: and a half| 1/2| \.5)\b`), "$1.5"},
		{regexp.MustCompile(`(\d) point (\d)`), "$1.$2"},
		{regexp.MustCompile(`(\d),(\d{3})(k?)\b`), "$1$2$3"},
		{regexp.MustCompile(`(\d),(\d{3})\b`), "$1$2"}, // again, for the comma whose digit the first pass used
		{regexp.MustCompile(`(\$\d+),(\d{1,2})\b`), "$1.$2"},
		{regexp.MustCompile(`(\d[\d.]*) (?:dollars?|bucks)\b`), "$$$1"},
		{regexp.MustCompile(`\$ `), "$$"},
		{regexp.MustCompile(`(^|[ +$(])\.(\d)`), "${1}0.$2"},
		{regexp.MustCompile(`\ba (year|month|million)\b`), "1 $1"},
		{regexp.MustCompile(` ?(?:percent|per cent|pct)\b| %`), "%"},
	}

	// The remarks of `offer read` are a contract, and have always been printed without these.
	remarkRewrites = []rewrite{
		{regexp.MustCompile(`\ban? (flat|temp|perm|table|tentative|\$|\d)`), "$1"},
		{regexp.MustCompile(`([a-z])\.( |$)`), "$1$2"},
	}
)

func normalise(typed string) plainText {
	var plain plainText
	var text strings.Builder
	for at, letter := range typed {
		replacement := strings.ToLower(norm.NFKC.String(marks.Replace(string(letter))))
		if letter != '\n' && unicode.IsSpace(letter) {
			replacement = " "
		}
		text.WriteString(replacement)
		source := span{at, at + len(string(letter))}
		plain.sources = append(plain.sources, slices.Repeat([]span{source}, len(replacement))...)
	}
	plain.text = text.String()
	plain = plain.replace(spaces, func(string) string { return " " })
	plain = plain.replace(numberWords, inDigits)
	for _, r := range numberRewrites {
		plain = plain.replace(r.pattern, func(found string) string { return r.pattern.ReplaceAllString(found, r.with) })
	}
	return plain
}

func (p plainText) replace(pattern *regexp.Regexp, with func(found string) string) plainText {
	var result plainText
	done := 0
	for _, match := range pattern.FindAllStringIndex(p.text, -1) {
		found := p.text[match[0]:match[1]]
		replacement := with(found)
		// A first byte that stays, such as the space before .5, keeps its own place.
		if len(found) > 1 && len(replacement) > 1 && found[0] == replacement[0] {
			match[0]++
			replacement = replacement[1:]
		}
		source := span{p.sources[match[0]].from, p.sources[match[1]-1].to}
		result.text += p.text[done:match[0]] + replacement
		result.sources = append(result.sources, p.sources[done:match[0]]...)
		result.sources = append(result.sources, slices.Repeat([]span{source}, len(replacement))...)
		done = match[1]
	}
	if done == 0 {
		return p
	}
	result.text += p.text[done:]
	result.sources = append(result.sources, p.sources[done:]...)
	return result
}

func inDigits(words string) string {
	total := 0
	for word := range strings.FieldsSeq(strings.ReplaceAll(words, "-", " ")) {
		switch {
		case word == "hundred":
			total *= 100
		case slices.Contains(tens, word):
			total += 20 + 10*slices.Index(tens, word)
		case slices.Contains(units, word):
			total += slices.Index(units, word)
		}
	}
	return strconv.Itoa(total)
}

func asRemark(plain string) string {
	for _, r := range remarkRewrites {
		plain = r.pattern.ReplaceAllString(plain, r.with)
	}
	return plain
}
