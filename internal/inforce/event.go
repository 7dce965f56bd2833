package inforce

import (
	"cmp"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Event is something that happened to a policy after issue. It is never changed: a later one reverses it.
type Event struct {
	// Number counts a policy's events from 1, in the order entered.
	Number int
	Kind   Kind
	// On is the first day on which it applies.
	On        civil.Date
	By        access.Person
	EnteredAt time.Time
	EnteredOn civil.Date
	Details
	Private
}

// Details is what an event's kind needs.
type Details struct {
	// Face is what a reduction leaves.
	Face money.Dollars `json:"face,omitzero"`
	// Life is the one that died, counted from 0.
	Life int `json:"life,omitzero"`
	// CashValueCents is what a surrender paid. With none, coinsurance shares the product's at the last anniversary.
	CashValueCents *int64 `json:"cash_value_cents,omitzero"`
	// Approvals are the reinsurers that agreed to a reinstatement.
	Approvals []library.Key `json:"approvals,omitempty"`

	// IssueRating and Ratings are those that a rerating changes.
	IssueRating *pricing.Rating `json:"issue_rating,omitzero"`
	Ratings     []CessionRating `json:"ratings,omitempty"`
	// Converted is the new policy of a conversion, if its product is in the library. Its values then set the amount at risk.
	Converted *Converted `json:"converted,omitzero"`

	// Each reinsurer bears InterestCents and ExpensesCents in the share that it bears of PaidCents, the death benefit.
	InterestCents int64 `json:"interest_cents,omitzero"`
	ExpensesCents int64 `json:"expenses_cents,omitzero"`
	PaidCents     int64 `json:"paid_cents,omitzero"`

	// Reverses is the number of the event that a reversal takes back.
	Reverses int `json:"reverses,omitzero"`
	// Extract is the ID of the extract that implied the event, or 0 if a person entered it.
	Extract int64 `json:"extract,omitzero"`
	// ByImport marks the correction with which an import replaced the terms.
	ByImport bool `json:"by_import,omitzero"`
}

// CessionRating is one reinsurer's new terms.
type CessionRating struct {
	CessionKey
	Rating      pricing.Rating `json:"rating"`
	RatePercent float64        `json:"rate_percent,omitzero"`
}

// Converted is the policy that a conversion leads to. The risk has its product, and the ages on the day of conversion.
type Converted struct {
	Risk     library.Risk `json:"risk"`
	Versions []int64      `json:"versions"`
}

// Private is the part of an event that can name a person, which an erasure removes.
type Private struct {
	Note string `json:"note,omitzero"`
	// NewNumber and FormerNumber are the policy's, where the event changes it.
	NewNumber    string `json:"new_number,omitzero"`
	FormerNumber string `json:"former_number,omitzero"`
	// Before and After are the policy's particulars on either side of a correction, or of its reversal.
	Before *Particulars `json:"before,omitzero"`
	After  *Particulars `json:"after,omitzero"`
}

// Events are a policy's, in the order entered.
type Events []Event

// Find is the event with a number, or nil.
func (es Events) Find(number int) *Event {
	if number < 1 || number > len(es) {
		return nil
	}
	return &es[number-1]
}

// ReversalOf is the event that took another back, or nil.
func (es Events) ReversalOf(number int) *Event {
	if i := slices.IndexFunc(es, func(e Event) bool { return e.Kind == Reversal && e.Reverses == number }); i >= 0 {
		return &es[i]
	}
	return nil
}

// Standing lists those that have not been reversed, in the order in which they apply. A death comes after all else of its day,
// and before its costs.
func (es Events) Standing() Events {
	standing := slices.DeleteFunc(slices.Clone(es), func(e Event) bool { return e.Kind == Reversal || es.ReversalOf(e.Number) != nil })
	rank := func(e Event) int { return slices.Index([]Kind{Death, ClaimCosts}, e.Kind) }
	slices.SortFunc(standing, func(a, b Event) int {
		return cmp.Or(cmp.Compare(a.On, b.On), cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Number, b.Number))
	})
	orderChangesOfOneDay(standing)
	return standing
}

// changesInOrder is how the changes of one day apply. Each line is rounded, so the order of their entry must not decide it.
var changesInOrder = []Kind{Rerating, Reduction, Conversion}

func orderChangesOfOneDay(events Events) {
	rank := func(e Event) int { return slices.Index(changesInOrder, e.Kind) }
	for start := 0; start < len(events); start++ {
		end := start
		for end < len(events) && events[end].On == events[start].On && rank(events[end]) >= 0 {
			end++
		}
		slices.SortStableFunc(events[start:end], func(a, b Event) int { return cmp.Compare(rank(a), rank(b)) })
		start = max(start, end-1)
	}
}

// Words names the event within a sentence, as in "lapse of 1 Feb 2027".
func (e *Event) Words() string { return e.Kind.Words() + " of " + e.On.String() }
