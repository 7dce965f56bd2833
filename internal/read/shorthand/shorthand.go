// Package shorthand reads a reinsurer's reply as an underwriter notes it, such as T4 + $5/M x 3.
// Each part of a reply is a term, a remark that holds no term, or a question.
//
// A reply becomes a line of words, each in one spelling (normalise.go, line.go). The reader (reader.go) walks along it.
// At each word it looks for a term (term.go, and a file for each topic), or for an aside: a reason, a condition, or what
// might be offered later (aside.go, later.go). Within an aside, context.go and medical.go tell a term from its look-alikes,
// such as the thyroid test T4. Other words are judged in loose.go, stray.go and statement.go.
// All of it gathers in a draft, which conclude.go checks as a whole.
package shorthand

import (
	"fmt"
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
	// Notes are the remarks that are neither conditions nor exclusions, as typed.
	Notes []string `json:"-"`
	// Remarks are all the words that are recorded but not priced, in lower case: conditions, exclusions and notes.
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
	l := newLine(text, vocabulary)
	said := readLine(l, draft{hedgesAreLater: true})
	if !said.offered() && !said.refused() && said.hasHedge {
		said = readLine(l, draft{})
	}
	return said.conclude(l)
}

// ReadRating reads a line that may hold only a rating, or a decline, for which it gives nil.
func ReadRating(text string) (*pricing.Rating, error) {
	reading, err := Read(text, Vocabulary{})
	if err != nil {
		return nil, err
	}
	hasTerms := reading.Capacity != nil || reading.RatePercent != 0 || reading.ValidDays != 0 || reading.ValidUntil != ""
	hasWords := reading.Conditional || reading.Class != "" || reading.Remarks != nil
	if hasTerms || hasWords || (reading.Kind != Offer && reading.Kind != Decline) {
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
