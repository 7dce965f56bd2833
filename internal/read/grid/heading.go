package grid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
)

// dimension is something that a grid's figures vary by, in the words that a message uses.
type dimension string

const (
	// unnamed is that of a band such as 2-10, until something says what it counts.
	unnamed   dimension = ""
	byProduct dimension = "product"
	bySex     dimension = "sex"
	byClass   dimension = "class"
	byFace    dimension = "face"
	byAge     dimension = "issue age"
	byYear    dimension = "policy year"
	byPeriod  dimension = "period"
	byRating  dimension = "rating"
)

// term is one thing that a heading says of its figures. It has a span or a name, as its dimension calls for.
type term struct {
	dimension dimension
	span      span
	name      string
	// isNamedClass is set for "Class such", which need not be any product's.
	isNamedClass bool
}

// heading is what a cell's text says. One with labels alone, such as "Issue age", says what the cells beside it count.
type heading struct {
	terms   []term
	labels  []dimension
	unknown bool
}

func (h heading) isLabel() bool { return len(h.labels) > 0 && len(h.terms) == 0 && !h.unknown }

func (h heading) has(d dimension) bool {
	return slices.ContainsFunc(h.terms, func(t term) bool { return t.dimension == d })
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

var labels = []struct {
	pattern   *regexp.Regexp
	dimension dimension
}{
	{whole(`(?:issue[ _-])?ages?(?: at issue| bands?)?(?: anb| alb)?`), byAge},
	{whole(`(?:policy[ _-])?(?:years?|yrs?\.?)|durations?|dur\.?`), byYear},
	{whole(`sex|gender`), bySex},
	{whole(`(?:risk |rate |underwriting |uw )?class(?:es)?`), byClass},
	{whole(`products?|plans?`), byProduct},
	{whole(`faces?(?: amounts?)?(?: bands?)?`), byFace},
	{whole(`periods?`), byPeriod},
	{whole(`(?:table |mortality )?ratings?|tables?`), byRating},
}

const levelPeriod = `level(?: term| premium)?(?: period)?`

var scaleTerms = []struct {
	pattern *regexp.Regexp
	term    term
}{
	{whole(`m|males?|men`), term{dimension: bySex, name: string(library.Male)}},
	{whole(`f|females?|women`), term{dimension: bySex, name: string(library.Female)}},
	{whole(`(?:first|1st)[ -]year`), term{dimension: byYear, span: span{from: 1, to: 1}}},
	{whole(`renewals?(?: years?)?`), term{dimension: byYear, span: span{from: 2, to: noEnd}}},
	{whole(`(?:(?:in|during) (?:the )?)?` + levelPeriod), term{dimension: byPeriod, name: string(library.LevelPeriod)}},
	{whole(`plt|(?:after (?:the )?|post[ -]?)` + levelPeriod), term{dimension: byPeriod, name: string(library.AfterLevel)}},
}

var (
	// filler says nothing of which lives a figure is for.
	filler = whole(`(?:any|all)(?: (?:issue )?ages?| (?:policy )?years?| class(?:es)?| sex(?:es)?| products?| faces?| ratings?)?|` +
		`both(?: sexes)?|unisex|pay|percents?|percentages?|%|\$|-|allowances?|retention|limits?|capacity|amounts?|most kept|lives|rates?`)
	sexAndClass = regexp.MustCompile(`\b([mf])(ns|nt|sm)\b`)
	namedClass  = regexp.MustCompile(`^class:? ([a-z0-9][a-z0-9 _-]*)$`)
	plainMarks  = strings.NewReplacer("–", "-", "—", "-", "−", "-", "‑", "-", "≤", "<=", "≥", ">=")
	punctuation = strings.NewReplacer(", ", " ", ":", " ", ";", " ", "(", " ", ")", " ", "/", " ", `\`, " ")
)

func wordsOf(text string) []string {
	return strings.Fields(punctuation.Replace(plainMarks.Replace(strings.ToLower(text))))
}

const maxHeadingWords = 24

func (r *reader) heading(c cell) heading {
	h, known := r.headings[c.text]
	if !known {
		h = r.readHeading(c.text)
		r.headings[c.text] = h
	}
	return h
}

// readHeading takes the longest run of words that means something, and then the next.
func (r *reader) readHeading(text string) heading {
	lower := strings.ToLower(text)
	if match := namedClass.FindStringSubmatch(lower); match != nil && !r.isLimits {
		return heading{terms: []term{{dimension: byClass, name: match[1], isNamedClass: true}}}
	}
	if product := r.vocabulary.product(wordsOf(text)); product != "" {
		return heading{terms: []term{{dimension: byProduct, name: string(product)}}}
	}
	words := wordsOf(sexAndClass.ReplaceAllString(lower, "$1 $2"))
	var h heading
	for len(words) > 0 && len(words) <= maxHeadingWords {
		length := len(words)
		for length > 0 && !r.take(&h, words[:length]) {
			length--
		}
		if length == 0 {
			break
		}
		words = words[length:]
	}
	h.unknown = len(words) > 0
	return h
}

// take adds some words to a heading, if together they are one thing.
func (r *reader) take(h *heading, words []string) bool {
	text := strings.Join(words, " ")
	if t, ok := r.readTerm(words); ok {
		if last := len(h.labels) - 1; t.dimension == unnamed && last >= 0 {
			t.dimension = h.labels[last]
		}
		if last := len(h.terms) - 1; t.dimension == byClass && last >= 0 && h.terms[last].dimension == byClass {
			h.terms[last].name += " " + t.name
			return true
		}
		h.terms = append(h.terms, t)
		return true
	}
	for _, label := range labels {
		if label.pattern.MatchString(text) {
			h.labels = append(h.labels, label.dimension)
			return true
		}
	}
	return filler.MatchString(text)
}

func (r *reader) readTerm(words []string) (term, bool) {
	text := strings.Join(words, " ")
	if s, ok := counts.span(text); ok {
		return term{span: s}, true
	}
	if r.isLimits {
		s, ok := ratings.span(text)
		return term{dimension: byRating, span: s}, ok
	}
	if product := r.vocabulary.product(words); product != "" {
		return term{dimension: byProduct, name: string(product)}, true
	}
	for _, known := range scaleTerms {
		if known.pattern.MatchString(text) {
			return known.term, true
		}
	}
	if s, ok := faces.span(text); ok {
		return term{dimension: byFace, span: s}, true
	}
	return term{dimension: byClass, name: text}, len(words) == 1 && r.isClassWord(text)
}
