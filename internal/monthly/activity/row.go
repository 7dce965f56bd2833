package activity

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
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

// Plus adds another's amounts.
func (a Amounts) Plus(b Amounts) Amounts { return a.plusTimes(b, 1) }

// Negated is the amounts of a reversal.
func (a Amounts) Negated() Amounts { return Amounts{}.plusTimes(a, -1) }

func (a Amounts) plusTimes(b Amounts, sign int64) Amounts {
	a.Face += money.Dollars(sign) * b.Face
	a.Kept += money.Dollars(sign) * b.Kept
	a.Ceded += money.Dollars(sign) * b.Ceded
	a.ProfitCents += sign * b.ProfitCents
	a.GoalCents += sign * b.GoalCents
	a.GainCents += sign * b.GainCents
	a.AtRiskCents += sign * b.AtRiskCents
	a.PremiumCents += sign * b.PremiumCents
	a.AllowanceCents += sign * b.AllowanceCents
	a.Saved += sign * b.Saved
	a.Offered += sign * b.Offered
	a.Implied += sign * b.Implied
	return a
}

// NetDueCents is what a reinsurer is owed.
func (a Amounts) NetDueCents() int64 { return a.PremiumCents - a.AllowanceCents }

// Row is one thing that happened.
type Row struct {
	Kind      Kind        `json:"kind"`
	Reinsurer library.Key `json:"reinsurer,omitzero"`
	State     desk.State  `json:"state,omitzero"`
	Amounts
	// Days is the working days that a reply took.
	Days        int        `json:"days,omitzero"`
	Age         int        `json:"age,omitzero"`
	Rating      string     `json:"rating,omitzero"` // a band
	Agent       string     `json:"-"`
	Underwriter int64      `json:"-"`
	Terms       *LineTerms `json:"policy,omitzero"`
	Identity    *Identity  `json:"-"`
	// Ongoing says that a new row is ongoing: it counts at each month's end until it is ended.
	Ongoing bool `json:"-"`
}

// LineTerms is what a bordereau line says of its policy and cession, besides the amounts. A placement or an exception has
// only the issue rating and class. What v1.0.0 booked has no issue class, and nothing from Plan on.
type LineTerms struct {
	Product     string      `json:"product,omitzero"`
	Sex         library.Sex `json:"sex,omitzero"`
	AppliedOn   civil.Date  `json:"applied_on,omitzero"`
	AcceptedOn  civil.Date  `json:"accepted_on,omitzero"`
	PolicyDate  civil.Date  `json:"policy_date,omitzero"`
	IssuedOn    civil.Date  `json:"issued_on,omitzero"`
	IssueRating string      `json:"issue_rating"`
	// IssueClass is in words, and names each life's.
	IssueClass string `json:"issue_class,omitzero"`
	// PartlyAutomatic marks a placement of which a pool takes some, while the rest was shopped.
	PartlyAutomatic bool `json:"partly_automatic,omitzero"`
	// A shopped placement has the present value of the premiums at the lowest rating, and how much more its customer pays than that.
	// A reversal repeats them with their signs unchanged. What v1.0.0 booked has neither.
	LowestPremiumCents int64 `json:"lowest_premium_cents,omitzero"`
	ExtraPremiumCents  int64 `json:"extra_premium_cents,omitzero"`
	// OfferedLife is the reinsurer's own offer on the first life, or what a pool's member is paid on.
	OfferedLife
	Plan   library.Plan       `json:"plan,omitzero"`
	Second *SecondLife        `json:"second_life,omitzero"`
	Form   library.TreatyForm `json:"form,omitzero"`
	// Coinsurance has its allowances here, as shares of the premium ceded.
	Allowances *Allowances `json:"allowances,omitzero"`
}

// OfferedLife is the class and rating that a reinsurer is paid on for one life.
type OfferedLife struct {
	Class       library.Class `json:"class,omitzero"`
	Percent     float64       `json:"percent,omitzero"`
	FlatExtra   float64       `json:"flat_extra,omitzero"`
	FlatTerm    string        `json:"flat_term,omitzero"`
	Uninsurable bool          `json:"uninsurable,omitzero"`
}

// SecondLife is the second of two, as it was priced.
type SecondLife struct {
	Sex      library.Sex `json:"sex"`
	IssueAge int         `json:"issue_age"`
	OfferedLife
}

// Allowances are those of the first two policy years.
type Allowances struct {
	FirstYear  float64 `json:"first_year"`
	SecondYear float64 `json:"second_year"`
}

// Identity is the part of a bordereau line that can be erased.
type Identity struct {
	Name         string     `json:"name"`
	Birth        civil.Date `json:"birth,omitzero"`
	PolicyNumber string     `json:"policy"`
	Reference    string     `json:"reference"`
	SecondName   string     `json:"second_name,omitzero"`
	SecondBirth  civil.Date `json:"second_birth,omitzero"`
	// Exclusions are those of the offer, with semicolons between. They are typed text, and may tell of a life's health.
	Exclusions string `json:"exclusions,omitzero"`
}

// ShownIdentity is a bordereau line's, or what it shows once all of its lives have been erased.
func (r Row) ShownIdentity() Identity {
	const erased = "Erased"
	switch {
	case r.Identity != nil:
		return *r.Identity
	case r.Terms != nil && r.Terms.Second != nil:
		return Identity{Name: erased, SecondName: erased}
	}
	return Identity{Name: erased}
}

// Booked is a row as stored.
type Booked struct {
	ID    int64       `json:"id"`
	Month civil.Month `json:"month"`
	Ref   desk.Ref    `json:"ref"`
	Row
}
