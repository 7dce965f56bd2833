// Package activity turns each change to a case into the rows that reports add up. A row is booked in the month in
// which it was entered, and its figures never change: a correction is another row, or strikes the row out from then on.
package activity

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Kind is what a row counts.
type Kind string

// The kinds for a whole case.
const (
	Shopped  Kind = "shopped"
	Decided  Kind = "decided"
	Placed   Kind = "placed"
	Reversed Kind = "reversed" // takes a Placed back, with its amounts negated
	NotTaken Kind = "not_taken"
	// PlacedAgain follows a Reversed, so that a case is counted as Placed only once.
	PlacedAgain Kind = "placed_again"
	// Open stands for as long as the case is in one open state.
	Open Kind = "open"
	// Breach stands until someone answers it. Its Kept is what the life keeps above the limit.
	Breach Kind = "retention_breach"

	Override          Kind = "override"
	FallbackGoal      Kind = "fallback_goal"
	ReducedCommission Kind = "reduced_commission"
	AcceptedLate      Kind = "accepted_late"
	PlacedLate        Kind = "placed_late"
	Reopened          Kind = "reopened"
)

// The kinds for one reinsurer's part in a case.
const (
	Sent       Kind = "sent"
	Replied    Kind = "replied"
	Offered    Kind = "offered"
	Declined   Kind = "declined"
	Priced     Kind = "priced"
	BestRating Kind = "best_rating"
	Won        Kind = "won"

	Requirements Kind = "requirements"
	NoCapacity   Kind = "no_capacity"

	// When a date is corrected, Untimed takes back a reply's time and Retimed gives the right one.
	Untimed Kind = "reply_time_reversed"
	Retimed Kind = "reply_time_corrected"

	// These four are the lines of a bordereau. The second of each pair has the amounts of a line before it, negated.
	Ceded    Kind = "ceded"
	Unceded  Kind = "cession_reversed"
	Rebooked Kind = "corrected"
	Unbooked Kind = "reversed_for_correction"
)

// Groups of kinds.
var (
	Exceptions = []Kind{Override, FallbackGoal, ReducedCommission, AcceptedLate, PlacedLate, Reopened}
	Placements = []Kind{Placed, PlacedAgain}
	// Business nets to the policies put in force.
	Business  = []Kind{Placed, PlacedAgain, Reversed}
	Bordereau = []Kind{Ceded, Unceded, Rebooked, Unbooked}
	// InForce rows stand until their policy ends or they are reversed.
	InForce  = []Kind{Placed, PlacedAgain, Ceded, Rebooked}
	Cessions = []Kind{Ceded, Rebooked}
	// Retimings count only in periods that have the reply itself.
	Retimings = []Kind{Untimed, Retimed}

	standingKinds = append([]Kind{Open, Breach}, InForce...)
)

// Amounts is all that rows are added up for.
type Amounts struct {
	Face  money.Dollars `json:"face"`
	Kept  money.Dollars `json:"kept"`
	Ceded money.Dollars `json:"ceded"`
	// Goal is the profit that the first goal's margin asks for, and Gain the profit over taking the lowest rating.
	ProfitCents    int64 `json:"profit_cents"`
	GoalCents      int64 `json:"goal_cents"`
	GainCents      int64 `json:"gain_cents"`
	AtRiskCents    int64 `json:"at_risk_cents"`
	PremiumCents   int64 `json:"premium_cents"`
	AllowanceCents int64 `json:"allowance_cents"`
	// The rest are in hundredths of a percent of standard mortality, so that they too add up exactly.
	Saved   int64 `json:"saved"`
	Offered int64 `json:"offered"`
	Implied int64 `json:"implied"`
}

// Plus adds another's amounts, times a sign.
func (a Amounts) Plus(b Amounts, sign int64) Amounts {
	dollars := money.Dollars(sign)
	return Amounts{
		a.Face + dollars*b.Face, a.Kept + dollars*b.Kept, a.Ceded + dollars*b.Ceded, a.ProfitCents + sign*b.ProfitCents, a.GoalCents + sign*b.GoalCents,
		a.GainCents + sign*b.GainCents, a.AtRiskCents + sign*b.AtRiskCents, a.PremiumCents + sign*b.PremiumCents, a.AllowanceCents + sign*b.AllowanceCents,
		a.Saved + sign*b.Saved, a.Offered + sign*b.Offered, a.Implied + sign*b.Implied,
	}
}

// Row is one thing that happened.
type Row struct {
	Kind      Kind        `json:"kind"`
	Reinsurer library.Key `json:"reinsurer,omitzero"`
	State     desk.State  `json:"state,omitzero"`
	Amounts
	// Days is the working days that a reply took.
	Days        int       `json:"days,omitzero"`
	Age         int       `json:"age,omitzero"`
	Rating      string    `json:"rating,omitzero"` // a band
	Agent       string    `json:"-"`
	Underwriter int64     `json:"-"`
	Policy      *Policy   `json:"policy,omitzero"`
	Identity    *Identity `json:"-"`
	// Stands says that a new row counts at each month's end until it is ended.
	Stands bool `json:"-"`
}

// Policy is a bordereau line's terms.
type Policy struct {
	Product     string        `json:"product"`
	Class       library.Class `json:"class"`
	Sex         library.Sex   `json:"sex"`
	AppliedOn   civil.Date    `json:"applied_on"`
	AcceptedOn  civil.Date    `json:"accepted_on"`
	PolicyDate  civil.Date    `json:"policy_date"`
	IssuedOn    civil.Date    `json:"issued_on"`
	IssueRating string        `json:"issue_rating"`
	// The rest are the reinsurer's own offer.
	Percent   float64 `json:"percent"`
	FlatExtra float64 `json:"flat_extra,omitzero"`
	FlatTerm  string  `json:"flat_term,omitzero"`
}

// Identity is the part of a bordereau line that can be erased.
type Identity struct {
	Name      string     `json:"name"`
	Birth     civil.Date `json:"birth,omitzero"`
	Policy    string     `json:"policy"`
	Reference string     `json:"reference"`
}

// ErasedIdentity is what a line shows once its life has been erased.
var ErasedIdentity = Identity{Name: "Erased"}

// Booked is a row as stored.
type Booked struct {
	ID    int64       `json:"id"`
	Month civil.Month `json:"month"`
	Ref   desk.Ref    `json:"ref"`
	Row
}

// Group is a way to part rows.
type Group string

// The groups.
const (
	ByMonth       Group = "month"
	ByReinsurer   Group = "reinsurer"
	ByDays        Group = "days" // and by reinsurer, as key/days
	ByState       Group = "state"
	ByAge         Group = "age"
	ByRating      Group = "rating"
	ByAgent       Group = "agent"
	ByUnderwriter Group = "underwriter"
)

// Query picks rows. A figure and the list behind it come from the same one, so they cannot disagree.
type Query struct {
	Kinds []Kind
	// From and To are the months in which the rows were booked. With no From, all up to To.
	From, To civil.Month
	// SentFrom keeps the cases that were first shopped from that month on.
	SentFrom civil.Month
	// Standing keeps the rows that still stood at the end of To, and StillOpen those whose case was open then.
	Standing, StillOpen bool
	// CountOnly leaves the amounts at zero, which spares reading the rows.
	CountOnly bool
	// By parts the totals. With a Key it picks one part.
	By  Group
	Key string
}

// Total is the sum of the rows of one kind, in one part.
type Total struct {
	Kind       Kind
	Key, Label string
	Count      int
	Amounts
}
