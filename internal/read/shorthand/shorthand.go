// Package shorthand reads a reinsurer's reply as an underwriter notes it, such as T4 + $5/M x 3.
// Each part of a reply is a term, a remark that holds no term, or a question.
//
// A reply becomes a line of words, each in one spelling (normalise.go, line.go). The reader (reader.go) walks along it.
// At each word it looks for a term (term.go, and a file for each topic), or for an aside: a reason, a condition, or what
// might be offered later (aside.go, later.go). Within an aside, context.go and medical.go tell a term from its look-alikes,
// such as the thyroid test T4. Other words are judged in loose.go, stray.go and statement.go.
// All of it gathers in a draft, which conclude.go checks as a whole.
//
// A reply on two lives is cut in two, at its labels (label.go, two_lives.go) or at a slash (by_position.go), and each part is read so.
package shorthand

import (
	"fmt"
	"regexp"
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
	// SecondClass is to the second of two lives what Class is to the first.
	SecondClass string `json:"second_class,omitzero"`
	// Sexes has the first life's and the second's, where the text names them by sex.
	Sexes []string `json:"sexes,omitempty"`
	// Classes has what an offer says of each life's class.
	Classes []ClassWords `json:"-"`
	// Notes are the remarks that are neither conditions nor exclusions, as typed.
	Notes []string `json:"-"`
	// Remarks are all the words that are recorded but not priced, in lower case: conditions, exclusions and notes.
	Remarks []string `json:"remarks,omitempty"`
}

// ClassWords is what a reply says of one life's class.
type ClassWords struct {
	// Tier and Smoking are in plain words, such as standard and nonsmoker. Each is empty where the reply does not say.
	Tier, Smoking string
	// Named is the class of the Vocabulary that the text calls by its name, if any.
	Named string
	// IsOwnName says that the name has words which the trade does not, so that it can mean no other class.
	IsOwnName bool
}

// SaysChain is false of words such as Std and Preferred, which need a case to say whether the life smokes.
func (w ClassWords) SaysChain() bool { return w.Smoking != "" || w.IsOwnName }

// SaysClass is false of Std alone, which is also a rating.
func (w ClassWords) SaysClass() bool { return w.SaysChain() || w.Tier != "" && !w.IsStandard() }

// IsStandard says whether the word standard was used.
func (w ClassWords) IsStandard() bool { return w.Tier == standard }

func (w ClassWords) String() string { return strings.TrimSpace(w.Tier + " " + w.Smoking) }

// Question is the error for a line that could mean more than one thing, or nothing.
type Question string

func (q Question) Error() string { return string(q) }

// Letter is a treaty's own name for a number of tables.
type Letter struct {
	Letter string
	Tables float64
}

// ClassName is one of the names of a class.
type ClassName struct {
	Name, Class string
	// Smoking is the class's, in plain words, so that the name may be typed with it or without.
	Smoking string
}

// Vocabulary is what one library and one case add to the trade's words.
type Vocabulary struct {
	Letters []Letter    // if any, they stand in for A to P
	Classes []ClassName // the product's and the treaty's
	// Sexes has male, female or nothing for each life of the case, in order. With no case, a reply may rate one life or two.
	Sexes []string
}

// Read reads one line. Two lives come in the case's order.
func Read(text string, vocabulary Vocabulary) (Reading, error) {
	if utf8.RuneCountInString(text) > MaxLength {
		return Reading{}, Question(fmt.Sprintf("That is longer than %d characters. Can the detail go in a note?", MaxLength))
	}
	reading, err := readForLives(newLine(text, vocabulary), vocabulary)
	if err != nil && MentionsWithdrawal(text) {
		return reading, Question(err.Error() + " " + WithdrawalAdvice)
	}
	return reading, err
}

// WithdrawalAdvice says how to record that an offer no longer stands.
const WithdrawalAdvice = "If the whole offer is withdrawn, write: decline, note offer withdrawn."

// MentionsWithdrawal goes by single words, so it is fit only for giving advice.
func MentionsWithdrawal(text string) bool { return saysWithdrawn.MatchString(text) }

var saysWithdrawn = regexp.MustCompile(`(?i)withdr[ae]w|rescind|retract`)

func readForLives(l *line, vocabulary Vocabulary) (Reading, error) {
	switch len(vocabulary.Sexes) {
	case 1:
		return readOnOneLife(l, vocabulary)
	case 2:
		return readOnTwoLives(l, vocabulary)
	}
	return readEither(l, vocabulary)
}

func readOneLife(l *line) (Reading, error) {
	said := draftOf(l, draft{})
	return said.conclude(l)
}

// draftOf takes a hedge as a later prospect, unless the line then has no answer.
func draftOf(l *line, start draft) draft {
	hedged := start
	hedged.hedgesAreLater = true
	said := readLine(l, hedged)
	if !said.offered() && !said.refused() && said.hasHedge {
		return readLine(l, start)
	}
	return said
}

const onlyARating = Question("Only a rating belongs here. Is it like Table 4, or T2 + $5/M x 3?")

// ReadRating reads a line that may hold only one life's rating with no class, or a decline, for which it gives nil.
func ReadRating(text string) (*pricing.Rating, error) {
	reading, err := ReadRatingAndClass(text, Vocabulary{})
	if err != nil {
		return nil, err
	}
	if reading.Class != "" || len(reading.Classes) > 1 {
		return nil, onlyARating
	}
	return reading.Rating, nil
}

// ReadRatingAndClass reads a line that may hold only each life's rating and class, or a decline, which has no rating.
func ReadRatingAndClass(text string, vocabulary Vocabulary) (Reading, error) {
	reading, err := Read(text, vocabulary)
	if err != nil {
		return Reading{}, err
	}
	hasTerms := reading.Capacity != nil || reading.RatePercent != 0 || reading.ValidDays != 0 || reading.ValidUntil != ""
	hasWords := reading.Conditional || reading.Remarks != nil || reading.Kind == Decline && reading.Class != ""
	if hasTerms || hasWords || (reading.Kind != Offer && reading.Kind != Decline) {
		return Reading{}, onlyARating
	}
	return reading, nil
}

// Write gives a rating as shorthand that reads back the same.
func Write(rating pricing.Rating) string {
	if rating.Second != nil {
		return eachLife(rating, Write)
	}
	text := rating.ClassAndTable()
	if rating.Tables() > maxTables {
		text = strings.Replace(text, rating.TableName(), money.Plain(rating.Percent)+"%", 1)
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
	if rating.Second != nil {
		return eachLife(rating, Describe)
	}
	text := rating.ClassAndTable()
	if !strings.HasSuffix(rating.TableName(), "%") && !rating.Uninsurable {
		text += " (" + money.Plain(rating.Percent) + "%)"
	}
	for _, extra := range rating.FlatExtras {
		text += " and " + extra.String()
	}
	return text
}

func eachLife(rating pricing.Rating, write func(pricing.Rating) string) string {
	return write(rating.Life(0)) + " / " + write(rating.Life(1))
}
