// Package shorthand reads a reinsurer's reply as an underwriter notes it, such as T4 + $5/M x 3.
// It asks rather than guess, and drops no word.
package shorthand

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// MaxLength is in characters.
const MaxLength = 500

// Kind is the sort of reply.
type Kind string

// The kinds.
const (
	Offer    Kind = "offer"
	Decline  Kind = "decline"
	Postpone Kind = "postpone"
	// Requirements asks for more evidence before it will quote.
	Requirements Kind = "requirements"
	// NoCapacity has no room on the life, and says nothing of the risk.
	NoCapacity Kind = "no_capacity"
)

// Reading is what a line says. Its JSON is a contract.
type Reading struct {
	Kind           Kind            `json:"kind"`
	Rating         *pricing.Rating `json:"rating,omitzero"`
	Capacity       *money.Dollars  `json:"capacity,omitzero"`
	Conditional    bool            `json:"conditional,omitzero"`
	PostponeMonths int             `json:"postpone_months,omitzero"`
	// Class is in plain words, such as preferred nonsmoker.
	Class       string  `json:"class,omitzero"`
	RatePercent float64 `json:"rate_percent,omitzero"` // of the treaty's rates
	ValidDays   int     `json:"valid_days,omitzero"`
	ValidUntil  string  `json:"valid_until,omitzero"` // a date as typed, since its order of day and month is a setting
	// PostponeUntil and ReconsiderOn are dates as typed, like ValidUntil.
	PostponeUntil    string `json:"postpone_until,omitzero"`
	ReconsiderMonths int    `json:"reconsider_months,omitzero"`
	ReconsiderOn     string `json:"reconsider_on,omitzero"`
	// Conditions are what a conditional offer, or a reply of requirements, waits for.
	Conditions []string `json:"conditions,omitempty"`
	// Exclusions limit the cover or its riders. They are not priced, but show wherever the offer does.
	Exclusions []string `json:"exclusions,omitempty"`
	// NamedClass is the class of the Vocabulary that the text calls by its own name, if any.
	NamedClass string `json:"-"`
	// Remarks are requirements, reasons and notes on reconsideration: kept, but not priced.
	Remarks []string `json:"remarks,omitempty"`
}

// Question is the error for a line that could mean more than one thing, or nothing.
type Question string

func (q Question) Error() string { return string(q) }

// Letter is a treaty's own name for a number of tables.
type Letter struct {
	Letter string
	Tables float64
}

// Vocabulary is the words that one library adds to the trade's.
type Vocabulary struct {
	Letters []Letter // if any, they stand in for A to P
	Classes []string // the names of the product's and the treaty's classes
}

// Read reads one line.
func Read(text string, vocabulary Vocabulary) (Reading, error) {
	if utf8.RuneCountInString(text) > MaxLength {
		return Reading{}, Question(fmt.Sprintf("That is longer than %d characters. Can the detail go in a note?", MaxLength))
	}
	p := &parser{rest: normalise(text), letters: vocabulary.Letters}
	for p.skipFiller(); p.rest != "" && p.question == ""; p.skipFiller() {
		if !p.applyRule() {
			p.readLoneWord()
		}
	}
	if p.finish(); p.question != "" {
		return Reading{}, p.question
	}
	return p.Reading, nil
}

// ReadRating reads a line that may hold only a rating, or a decline, for which it gives nil.
func ReadRating(text string) (*pricing.Rating, error) {
	reading, err := Read(text, Vocabulary{})
	if err != nil {
		return nil, err
	}
	if reading.Kind == Postpone || reading.Capacity != nil || reading.Conditional || reading.Class != "" ||
		reading.RatePercent != 0 || reading.ValidDays != 0 || reading.ValidUntil != "" || reading.Remarks != nil {
		return nil, Question("Only a rating belongs here. Is it like Table 4, or T2 + $5/M x 3?")
	}
	return reading.Rating, nil
}

// Write gives a rating as shorthand that reads back the same.
func Write(rating pricing.Rating) string {
	text := rating.TableName()
	if rating.Tables() > maxTables {
		text = money.Plain(rating.Percent) + "%"
	}
	for _, extra := range rating.FlatExtras {
		text += " + $" + money.Plain(extra.PerThousand) + "/M"
		if extra.Years == 0 {
			text += " perm"
		} else {
			text += fmt.Sprintf(" x %d", extra.Years)
		}
	}
	return text
}

// Describe shows a rating back in full, as both table and percent.
func Describe(rating pricing.Rating) string {
	text := rating.TableName()
	if !strings.HasSuffix(text, "%") {
		text += " (" + money.Plain(rating.Percent) + "%)"
	}
	for _, extra := range rating.FlatExtras {
		text += " and " + extra.String()
	}
	return text
}

type parser struct {
	Reading
	rest     string
	letters  []Letter
	percent  float64
	standard bool // said as a word, which may be a class beside a table rating
	extras   []pricing.FlatExtra
	classes  []string
	question Question
}

func (p *parser) ask(format string, args ...any) {
	if p.question == "" {
		p.question = Question(fmt.Sprintf(format, args...))
	}
}

func (p *parser) setPercent(percent float64) {
	if p.percent != 0 && p.percent != percent {
		p.ask("That gives two ratings, %s%% and %s%%. Which is it?", money.Plain(p.percent), money.Plain(percent))
	}
	p.percent = percent
}

func (p *parser) setKind(kind Kind) {
	if p.Kind != "" && p.Kind != kind {
		p.ask("That both declines and postpones. Which is it?")
	}
	p.Kind = kind
}

func (p *parser) rated() bool { return p.percent != 0 || p.standard || p.extras != nil }

func (p *parser) finish() {
	slices.Sort(p.classes)
	p.classes = slices.Compact(p.classes)
	preferred := slices.ContainsFunc(p.classes, func(word string) bool { return strings.HasPrefix(word, "preferred") })
	if len(p.classes) > 2 || (len(p.classes) == 2 && (!preferred || strings.HasPrefix(p.classes[0], "preferred") == strings.HasPrefix(p.classes[1], "preferred"))) {
		p.ask("That names more than one class: %s. Which is it?", strings.Join(p.classes, " and "))
	}
	if len(p.classes) == 2 && p.classes[0] == "nonsmoker" {
		slices.Reverse(p.classes)
	}
	p.Class = strings.Join(p.classes, " ")

	switch offered := p.rated() || preferred; {
	case p.Kind != "" && (offered || p.Capacity != nil || p.RatePercent != 0):
		p.ask("That reads as both an offer and a %s. Which is it?", map[Kind]string{Decline: "decline", Postpone: "postponement"}[p.Kind])
	case p.Kind != "":
		p.Conditional = false
	case !offered:
		p.ask("No rating is given. Is it like Std, Table 4, 200%% or T2 + $5/M x 3?")
	case len(p.extras) > pricing.MaxFlatExtras:
		p.ask("That has more than %d flat extras. Can some be added together?", pricing.MaxFlatExtras)
	default:
		p.Kind, p.Rating = Offer, &pricing.Rating{Percent: pricing.StandardPercent, FlatExtras: p.extras}
		if p.percent != 0 {
			p.Rating.Percent = p.percent
		}
	}
}
