package shorthand

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A word is a run of letters, a number or one mark, in the one spelling that patterns know.
type word struct {
	text  string
	plain span // its bytes in the plain text
}

// A line is a reply as words.
type line struct {
	typed   string
	plain   plainText
	words   []word
	joined  string // each word and a space, for patterns to match
	offsets []int  // of each word in joined, and of the end
	letters []Letter
	classes []className
}

// dash stands between clauses, where a hyphen stands within a phrase.
const dash = "--"

var (
	wordPattern = regexp.MustCompile(`(?:n/[sta]|s/t|d/t|w/o|f/[eu]|h/o|s/p|ad&d|i\.e|e\.g|p\.a)\b|w/|` +
		`[\pL\d]+(?:(?:\.\d|'\pL)[\pL\d]*)*|-+|[^ _]`)
	piecePattern = regexp.MustCompile(`\d+(?:\.\d+)*|\D+`)
	// T4 and 5x3yrs come apart, but A1c and T2DM do not.
	joinablePiece = regexp.MustCompile(`^(?:[\d.]+|t|tb|tbls?|tab|tables?|x|[mk]|mm|mn|mil|million|d|days?|y|yrs?|years?|mos?|mths?|` +
		`months?|` +
		`wks?|pp|[tp]?fe|em|n[st]|sm|std|st|nd|rd|th|perm|max|debits|plus|for|per|` + monthName + `)$`)
	twoWordsAsOne = regexp.MustCompile(`^(table|tbl)([a-r]|aa|bb)$|^([mk])(x\d+[a-z]*)$`)
	abbreviations = strings.Fields(`t tb tbl tab subj sub dr mr mrs ms approx excl max exp temp perm pref std recon vs i.e e.g
		jan feb mar apr jun jul aug sep sept oct nov dec`)
)

func newLine(text string, vocabulary Vocabulary) *line {
	l := &line{typed: norm.NFC.String(strings.ToValidUTF8(strings.TrimSpace(text), "\ufffd")), letters: vocabulary.Letters}
	l.plain = normalise(l.typed)
	for _, match := range wordPattern.FindAllStringIndex(l.plain.text, -1) {
		l.split(span{match[0], match[1]})
	}
	l.dropNumbering()
	var joined strings.Builder
	for _, w := range l.words {
		l.offsets = append(l.offsets, joined.Len())
		joined.WriteString(w.text + " ")
	}
	l.joined = joined.String()
	l.offsets = append(l.offsets, len(l.joined))
	l.classes = classNames(vocabulary.Classes)
	return l
}

func (l *line) split(place span) {
	text := l.plain.text[place.from:place.to]
	switch {
	case text == "." && l.endsAbbreviation(place):
	case text[0] == '-':
		l.addDash(place)
	default:
		for _, piece := range pieces(text) {
			end := place.from + len(piece)
			for spelled := range strings.FieldsSeq(usualSpelling(piece)) {
				l.words = append(l.words, word{spelled, span{place.from, end}})
			}
			place.from = end
		}
	}
}

// dropNumbering makes a plain list of "1) APS 2) MVR".
func (l *line) dropNumbering() {
	var found []int
	for at := range len(l.words) - 1 {
		isLabel := at == 0 || !slices.Contains([]string{"t", "table", "x", "type"}, l.words[at-1].text)
		if isLabel && l.words[at].text == strconv.Itoa(len(found)+1) && l.words[at+1].text == ")" {
			found = append(found, at)
		}
	}
	if len(found) < 2 {
		return
	}
	for _, at := range found {
		l.words[at].text = ":"
		l.words[at+1].text = ":"
	}
}

func pieces(text string) []string {
	if match := twoWordsAsOne.FindStringSubmatch(text); match != nil {
		return append([]string{match[1] + match[3]}, pieces(match[2]+match[4])...)
	}
	found := piecePattern.FindAllString(text, -1)
	if slices.ContainsFunc(found, func(piece string) bool { return !joinablePiece.MatchString(piece) }) {
		return []string{text}
	}
	return found
}

func (l *line) endsAbbreviation(stop span) bool {
	if len(l.words) == 0 {
		return false
	}
	last := l.words[len(l.words)-1].plain
	return last.to == stop.from && slices.Contains(abbreviations, l.plain.text[last.from:last.to])
}

var (
	endsInLetter    = regexp.MustCompile(`\pL$`)
	startsInLetter  = regexp.MustCompile(`^\pL`)
	startsAsARating = regexp.MustCompile(`^(?:t ?\d|table|tbl|decline|[a-p]\b)`)
)

// addDash drops the hyphen of non-smoker, keeps those of T-4, -50 and Std-T2, and makes any other a break.
func (l *line) addDash(place span) {
	before := l.plain.text[:place.from]
	after := l.plain.text[place.to:]
	spacedBefore := before == "" || strings.HasSuffix(before, " ")
	spacedAfter := after == "" || after[0] == ' '
	switch {
	case place.to-place.from > 1, spacedAfter, spacedBefore && startsInLetter.MatchString(after):
		l.words = append(l.words, word{dash, place})
	case endsInLetter.MatchString(before) && startsInLetter.MatchString(after) && !startsAsARating.MatchString(after):
	default:
		l.words = append(l.words, word{"-", place})
	}
}

// asPlain gives some words in lower case and digits, spelled and spaced as they were typed.
func (l *line) asPlain(words span) string {
	if words.from >= words.to {
		return ""
	}
	return l.plain.text[l.words[words.from].plain.from:l.words[words.to-1].plain.to]
}

// asTyped gives some words as the user wrote them, on one line.
func (l *line) asTyped(words span) string {
	return strings.Join(strings.Fields(l.verbatim(words)), " ")
}

// verbatim keeps the ends of lines, which part clauses.
func (l *line) verbatim(words span) string {
	if words.from >= words.to {
		return ""
	}
	first := l.plain.sources[l.words[words.from].plain.from]
	last := l.plain.sources[l.words[words.to-1].plain.to-1]
	return l.typed[first.from:last.to]
}

// holds says whether a pattern made by anywhere is among some words.
func (l *line) holds(words span, pattern *regexp.Regexp) bool {
	return words.from < words.to && pattern.MatchString(l.joined[l.offsets[words.from]:l.offsets[words.to]])
}
