package inforce

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Line is one entry on a reinsurer's statement. Once booked it is never changed, except by an erasure.
type Line struct {
	// ID, PolicyID and Month are set once the line is stored.
	ID, PolicyID int64
	Month        civil.Month
	LineKey
	On civil.Date
	// Reversal says that the line takes back in full what was booked under its key. Cause is then the kind of event that led to
	// that, or is empty where the terms or a reported account did.
	Reversal bool
	Cause    Kind
	Amounts
	Movement Movement
	// Problem says why the line cannot be priced. Its premiums are then missing, and must not be shown as zero.
	Problem  string
	Basis    Basis
	Identity Identity
}

// Unpriced says that the line lacks figures. The reversal of such a line lacks none, since it only takes the line back.
func (l *Line) Unpriced() bool { return l.Problem != "" && !l.Reversal }

// LineKey is what a line is for, among its policy's.
type LineKey struct {
	CessionKey
	Kind Kind
	// Event is the number of the one that the line follows from. Without one it is below 1.
	Event int
	Year  int
}

// Amounts are in cents. What is owed to the reinsurer is positive, so an allowance or a claim is negative.
type Amounts struct {
	StandardCents   int64 `json:"standard_cents"`
	TableExtraCents int64 `json:"table_extra_cents"`
	FlatExtraCents  int64 `json:"flat_extra_cents"`
	AllowanceCents  int64 `json:"allowance_cents"`
	PremiumTaxCents int64 `json:"premium_tax_cents"`
	FeeCents        int64 `json:"fee_cents"`
	// BenefitCents is the reinsurer's part of a death benefit, or under coinsurance of a cash value.
	BenefitCents  int64 `json:"benefit_cents"`
	InterestCents int64 `json:"interest_cents"`
	ExpensesCents int64 `json:"expenses_cents"`
}

// PremiumCents is the net of the premium's parts.
func (a Amounts) PremiumCents() int64 {
	return a.StandardCents + a.TableExtraCents + a.FlatExtraCents + a.AllowanceCents + a.PremiumTaxCents + a.FeeCents
}

// ClaimCents is the net of what the reinsurer pays on a claim or a surrender.
func (a Amounts) ClaimCents() int64 { return a.BenefitCents + a.InterestCents + a.ExpensesCents }

// NetCents is the sum of all parts.
func (a Amounts) NetCents() int64 { return a.PremiumCents() + a.ClaimCents() }

// Plus adds part by part.
func (a Amounts) Plus(b Amounts) Amounts { return a.plusTimes(b, 1) }

// Negated has each part with the other sign.
func (a Amounts) Negated() Amounts { return Amounts{}.plusTimes(a, -1) }

func (a Amounts) plusTimes(b Amounts, times int64) Amounts {
	return Amounts{
		StandardCents:   a.StandardCents + times*b.StandardCents,
		TableExtraCents: a.TableExtraCents + times*b.TableExtraCents,
		FlatExtraCents:  a.FlatExtraCents + times*b.FlatExtraCents,
		AllowanceCents:  a.AllowanceCents + times*b.AllowanceCents,
		PremiumTaxCents: a.PremiumTaxCents + times*b.PremiumTaxCents,
		FeeCents:        a.FeeCents + times*b.FeeCents,
		BenefitCents:    a.BenefitCents + times*b.BenefitCents,
		InterestCents:   a.InterestCents + times*b.InterestCents,
		ExpensesCents:   a.ExpensesCents + times*b.ExpensesCents,
	}
}

// Movement is what a line does to the policy exhibit. The sum of a cession's is what it has in force.
type Movement struct {
	Count  int           `json:"count"`
	AtRisk money.Dollars `json:"at_risk"`
	Ceded  money.Dollars `json:"ceded"`
}

// Plus adds two.
func (m Movement) Plus(other Movement) Movement {
	return Movement{Count: m.Count + other.Count, AtRisk: m.AtRisk + other.AtRisk, Ceded: m.Ceded + other.Ceded}
}

// Negated undoes the movement.
func (m Movement) Negated() Movement {
	return Movement{Count: -m.Count, AtRisk: -m.AtRisk, Ceded: -m.Ceded}
}

// AtRiskSource is what a year's amount at risk was worked out from.
type AtRiskSource string

// The sources.
const (
	FromFace             AtRiskSource = "face"
	FromCashValue        AtRiskSource = "cash_value"
	FromProjectedAccount AtRiskSource = "projected_account"
	FromReportedAccount  AtRiskSource = "reported_account"
)

// Basis is what a line was worked out on. It names no person, and nothing of another reinsurer.
type Basis struct {
	Case       string             `json:"case,omitzero"`
	Product    string             `json:"product"`
	Form       library.TreatyForm `json:"form,omitzero"`
	Treaty     library.Key        `json:"treaty"`
	Version    int                `json:"version"` // the treaty's number
	PolicyDate civil.Date         `json:"policy_date"`
	Sexes      []library.Sex      `json:"sexes"`
	IssueAges  []int              `json:"issue_ages"`
	// Rating is the reinsurer's own. It and the three amounts are as the line leaves them, or as they last were if it ends the cession.
	Rating     pricing.Rating `json:"rating"`
	Face       money.Dollars  `json:"face"`
	Ceded      money.Dollars  `json:"ceded"`
	AtRisk     money.Dollars  `json:"at_risk"`
	AtRiskFrom AtRiskSource   `json:"at_risk_from,omitzero"`
	AccountOn  civil.Date     `json:"account_on,omitzero"` // of a reported account
	// Days over YearDays is the unearned share, on a line that has one.
	Days     int `json:"days,omitzero"`
	YearDays int `json:"year_days,omitzero"`
	// TabularCashValue says that a surrender gave no cash value, so the product's was shared.
	TabularCashValue bool `json:"tabular_cash_value,omitzero"`
}

// Identity is how a reinsurer knows the policy. An erased life has no date of birth.
type Identity struct {
	Name         string     `json:"name,omitzero"`
	Birth        civil.Date `json:"birth,omitzero"`
	SecondName   string     `json:"second_name,omitzero"`
	SecondBirth  civil.Date `json:"second_birth,omitzero"`
	PolicyNumber string     `json:"policy,omitzero"`
	Reference    string     `json:"reference,omitzero"`
	// FormerNumber is the policy's on the cession's line before, if that had another.
	FormerNumber string `json:"former_policy,omitzero"`
}

// Unmatched says that an erasure has left no number by which a reinsurer or the policy system could find the policy.
func (i Identity) Unmatched() bool { return i.PolicyNumber == "" }
