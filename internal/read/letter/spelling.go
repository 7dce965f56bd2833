package letter

import (
	"regexp"
	"strconv"
	"strings"
)

// respellings leave the rules one way of writing each thing. None adds or drops a term.
var respellings = []struct {
	written *regexp.Regexp
	plain   string
}{
	{pattern(`[~^]`), " "}, // the marks of a sentence
	{pattern(`\bcan(?:'?t| not)\b`), "cannot"},
	{pattern(`\b(did|do|does|is|could|would|was|have|has)nt\b`), "$1 not"},
	{pattern(`\bwon't\b`), "will not"},
	{pattern(`n't\b`), " not"},
	{pattern(`'ll\b`), " will"},
	{pattern(`'d\b`), " would"},
	{pattern(`'(?:re|m)\b`), " are"},
	{pattern(`'ve\b`), " have"},
	{pattern(`\bw/o\b`), "without"},
	{pattern(`\bw/ ?`), "with "},
	{pattern(`\b(mr|mrs|ms|dr|subj|excl|approx)\.`), "$1"},
	{pattern(`\b\d+ \((\d+)\)`), "$1"},
	{pattern(` ?\b(?:per ?cent|pct)\b| %`), "%"},
	{pattern(`\b(?:calendar|policy|full|more|further) (days|months|years)\b`), "$1"},
	{pattern(`\b(for|in|after|within) (?:a|another) (year|month)\b`), "$1 1 $2"},
	{pattern(`\b(\d\d?)/12\b([^/]|$)`), "$1 months$2"},
	{pattern(`\b(?:USD ?\$?|US ?\$)(\d)`), "$$$1"},
	// The French way with sums.
	{pattern(`\b(\d+),(\d\d) \$`), "$$$1.$2"},
	{pattern(`\b(\d{1,3}) (\d{3}) (\d{3}) \$`), "$$$1,$2,$3"},
	{pattern(`\b(\d{1,3}) (\d{3}) \$`), "$$$1,$2"},
	{pattern(`\b(\d+(?:\.\d+)?) ?(?:\$( |$)|(?:bucks|dollars)\b( ?))`), "$$$1$2$3"},
	{pattern(`(\d) (?:a|on the|per each|for (?:each|every)) (thousand|mille|\$?1,?000)\b`), "$1 per $2"},
	{pattern(`\b(` + month + `\.? \d\d?)(?:/| ')(\d\d)\b`), "$1, 20$2"},
	{pattern(`\b(\d\d?)(` + month + `)(20\d\d)\b`), "$1 $2 $3"},
	{pattern(`\bord(?:inary)? (?:rates|terms)\b`), "standard rates"},
	{pattern(`^subject: (` + evidence + `)$`), "subject to $1"},
	// Slips of the finger.
	{pattern(`\b(?:ofer|offr|offfer)\b`), "offer"},
	{pattern(`\b(?:tabel|talbe|tbale|tble)\b`), "table"},
	{pattern(`\b(?:standrad|stnadard|standrd|stadard|stnd)\b`), "standard"},
	{pattern(`\b(?:subjet|subejct|sujbect|subjct|subect|sbj|subj|sub) to\b|\bsubj\b|\bs/t\b`), "subject to"},
	{pattern(`\bnon[ -]{0,2}sm(?:oker|kr|oekr|okr|k)s?\b`), "nonsmoker"},
}

var numberWords = map[string]int{
	"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "ten": 10, "eleven": 11,
	"twelve": 12, "fourteen": 14, "fifteen": 15, "sixteen": 16, "eighteen": 18, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50,
	"sixty": 60, "seventy": 70, "eighty": 80, "ninety": 90,
}

const numberWord = `(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(?:four|fif|six|eigh)teen|` +
	`(?:twen|thir|for|fif|six|seven|eigh|nine)ty)`

var (
	spelledNumber = anywhere(numberWord + `(?: hundred(?: and)?)?(?:[ -]` + numberWord + `){0,2}`)
	countsUnits   = pattern(`^[ -](?:year|yr|month|mo|week|day|hundred|table|per|million|dollars|bucks|\(\d)`)
)

func respelled(words string) string {
	words = withFigures(words)
	for _, r := range respellings {
		words = r.written.ReplaceAllString(words, r.plain)
	}
	return strings.Trim(words, " .,;")
}

// withFigures leaves a lone "one" as it is, unless it counts something, since "this one" is the case.
func withFigures(words string) string {
	var written strings.Builder
	end := 0
	for _, at := range spelledNumber.FindAllStringIndex(words, -1) {
		spelled := strings.ToLower(words[at[0]:at[1]])
		lead := strings.ToLower(words[max(0, at[0]-len("table ")):at[0]])
		if spelled == "one" && lead != "table " && (!countsUnits.MatchString(words[at[1]:]) || strings.HasSuffix(lead, "this ")) {
			continue
		}
		number := 0
		for _, word := range aWord.FindAllString(spelled, -1) {
			number += numberWords[word]
			if word == "hundred" {
				number *= 100
			}
		}
		written.WriteString(words[end:at[0]] + strconv.Itoa(number))
		end = at[1]
	}
	return written.String() + words[end:]
}
