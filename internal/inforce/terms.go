package inforce

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Terms is what a policy is billed on, as it was issued. Its events say what has changed since.
type Terms struct {
	// Decision is the number of the case's, or 0 for a policy that was imported.
	Decision   int        `json:"decision,omitzero"`
	PolicyDate civil.Date `json:"policy_date"`
	// Risk has the face at issue, and the classes applied for.
	Risk library.Risk `json:"risk"`
	// Versions are the IDs of the product, the treaties and their tables in the library.
	Versions []int64 `json:"versions"`
	// IssueRating is the customer's. Every rating here names its classes.
	IssueRating pricing.Rating `json:"issue_rating"`
	// OwnRating is nil if the insurer would have declined, or if it is not known. AssumedRating is the one that was priced on.
	OwnRating     *pricing.Rating `json:"own_rating,omitzero"`
	AssumedRating *pricing.Rating `json:"assumed_rating,omitzero"`
	// Impairment is the code that an imported policy came with. A case's policy has the case's.
	Impairment library.Key    `json:"impairment,omitzero"`
	Retained   money.Dollars  `json:"retained"`
	Cessions   []CessionTerms `json:"cessions"`
	// DecidedAtRisk is the decision's amount at risk per 1,000, for DecidedYears. A later engine's values cannot move it.
	DecidedAtRisk pricing.Series `json:"decided_at_risk,omitzero"`
	DecidedYears  int            `json:"decided_years,omitzero"`
	// CorrectedConversion is nil unless a life's age or sex was corrected after a conversion, whose event cannot change.
	CorrectedConversion *CorrectedConversion `json:"corrected_conversion,omitzero"`
	// Withdrawn says that the policy was not taken, or that its terms are being corrected. All that was billed is then reversed.
	Withdrawn bool     `json:"withdrawn,omitzero"`
	Takeover  Takeover `json:"takeover,omitzero"`
}

// CorrectedConversion is the risk that stands in for that of the event with some number.
type CorrectedConversion struct {
	Event int          `json:"event"`
	Risk  library.Risk `json:"risk"`
}

// correctConversion gives a conversion as it is billed.
func (t *Terms) correctConversion(e Event) *Event {
	if corrected := t.CorrectedConversion; corrected != nil && corrected.Event == e.Number && e.Converted != nil {
		e.Converted = &Converted{Risk: corrected.Risk, Versions: e.Converted.Versions}
	}
	return &e
}

// CessionKey tells a policy's cessions apart. One reinsurer may have both a share in a pool and a facultative cession.
type CessionKey struct {
	Reinsurer library.Key `json:"reinsurer"`
	Automatic bool        `json:"automatic,omitzero"`
}

// CessionTerms is what one reinsurer accepted.
type CessionTerms struct {
	CessionKey
	Treaty library.Key   `json:"treaty"`
	Ceded  money.Dollars `json:"ceded"`
	// Rating is the reinsurer's own, in the classes that it is paid on.
	Rating pricing.Rating `json:"rating"`
	// RatePercent is of the treaty's rates. With 0 it is 100.
	RatePercent float64 `json:"rate_percent,omitzero"`
}

// Takeover is for a policy that was billed elsewhere before the desk billed it.
type Takeover struct {
	// Waiting says that nobody has chosen the first month yet, so nothing is billed.
	Waiting  bool       `json:"waiting,omitzero"`
	BillFrom civil.Date `json:"bill_from,omitzero"`
	// Events is how many had been entered when BillFrom was chosen. Those dated before it are taken as billed elsewhere.
	Events int `json:"events,omitzero"`
	// BilledOn is the terms that the earlier years were billed on, if they have been corrected since.
	BilledOn *Terms `json:"billed_on,omitzero"`
}

// Anniversary is the day after a policy year's last. That of year 0 is the policy date.
func (t *Terms) Anniversary(year int) civil.Date { return t.PolicyDate.AddMonths(12 * year) }

// YearOn is the policy year that holds a date, counted from 1. A date before the policy's is in year 1.
func (t *Terms) YearOn(date civil.Date) int {
	year := max(1, date.Time().Year()-t.PolicyDate.Time().Year())
	if t.Anniversary(year) <= date {
		year++
	}
	return year
}

// Cession finds one, or gives nil.
func (t *Terms) Cession(key CessionKey) *CessionTerms {
	if i := slices.IndexFunc(t.Cessions, func(c CessionTerms) bool { return c.CessionKey == key }); i >= 0 {
		return &t.Cessions[i]
	}
	return nil
}

// KeepAtRisk stores the amounts at risk that a decision projected. A series runs on at its last value, so repeats are left off.
func (t *Terms) KeepAtRisk(issued pricing.Values) {
	t.DecidedYears = len(issued)
	t.DecidedAtRisk = nil
	for _, year := range issued {
		t.DecidedAtRisk = append(t.DecidedAtRisk, year.AtRisk)
	}
	for n := len(t.DecidedAtRisk); n > 1 && t.DecidedAtRisk[n-1] == t.DecidedAtRisk[n-2]; n-- {
		t.DecidedAtRisk = t.DecidedAtRisk[:n-1]
	}
}

// Account is a universal life policy's, as the policy system reported it. The latest of each policy year is kept.
type Account struct {
	On    civil.Date
	Cents int64
}
