// Package assetshare tests a whole life premium by the fund that it builds, after Ji and Huang. Amounts are per
// policy, or for the whole block where they are a fund or a payment. docs/studies.md has the formulas.
package assetshare

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Makeham is the law by which the force of mortality is A + B·C^age.
type Makeham struct {
	A float64 `json:"a"`
	B float64 `json:"b"`
	C float64 `json:"c"`
}

const lastMakehamAge = 140

// Rates gives the probability of death in each year from an age. C must be above 1.
func (m Makeham) Rates(issueAge int) pricing.Series {
	var q pricing.Series
	for age := issueAge; age <= lastMakehamAge; age++ {
		q = append(q, 1-math.Exp(-m.A-m.B*math.Pow(m.C, float64(age))*(m.C-1)/math.Log(m.C)))
	}
	return q
}

// Policy is whole life on one table, which runs from the issue age to its end.
type Policy struct {
	Mortality            pricing.Series
	SumInsured, Interest float64
}

// at gives the single premium and ä after some years.
func (p Policy) at(duration int) (single, annuity float64) {
	value := pricing.ValueWholeLife(p.Mortality[duration:], p.Interest)
	return p.SumInsured / 1000 * value.SinglePremium(), value.AnnuityDue()
}

// Loadings are the expenses that a premium must carry.
type Loadings struct {
	FirstYearShare float64 `json:"first_year_share"`
	RenewalShare   float64 `json:"renewal_share"`
	FirstYearFee   float64 `json:"first_year_fee"`
	RenewalFee     float64 `json:"renewal_fee"`
	// LegalExpenseCap is the most of the first premium that the legal reserve may treat as spent.
	LegalExpenseCap float64 `json:"legal_expense_cap"`
}

// Premiums is a gross premium, and the net premiums that follow from it.
type Premiums struct {
	Single                float64 `json:"single_premium"`
	AnnuityDue            float64 `json:"annuity_due"`
	Gross                 float64 `json:"gross_premium"`
	Net                   float64 `json:"net_premium"`
	FirstYearExpense      float64 `json:"first_year_expense"`
	RenewalExpense        float64 `json:"renewal_expense"`
	FirstYearNet          float64 `json:"first_year_net_premium"`
	RenewalNet            float64 `json:"renewal_net_premium"`
	FirstYearExpenseRatio float64 `json:"first_year_expense_ratio"`
	LegalRenewal          float64 `json:"legal_renewal_premium"`
}

// GrossPremium pays for benefits and expenses exactly, to the cent. There is none if expenses take all that is paid.
func (p Policy) GrossPremium(l Loadings) (premium float64, ok bool) {
	single, a := p.at(0)
	left := a - l.FirstYearShare - l.RenewalShare*(a-1)
	if left < 1e-9 {
		return 0, false
	}
	premium = money.ToCent((single + l.FirstYearFee + l.RenewalFee*(a-1)) / left)
	return premium, premium > 0
}

// Premiums splits a gross premium H. The life must have some chance of paying a second one.
func (p Policy) Premiums(l Loadings, H float64) Premiums {
	single, a := p.at(0)
	P := single / a
	first := l.FirstYearShare*H + l.FirstYearFee
	renewal := l.RenewalShare*H + l.RenewalFee
	alpha := (1 - min(first/H, l.LegalExpenseCap)) * H
	return Premiums{
		Single: single, AnnuityDue: a, Gross: H, Net: P, FirstYearExpense: first, RenewalExpense: renewal,
		FirstYearNet: H - first, RenewalNet: H - renewal, FirstYearExpenseRatio: first / H, LegalRenewal: P + (P-alpha)/(a-1),
	}
}

// Reserves stand at the end of each year, and may be negative. The table must outlast the years.
func (p Policy) Reserves(valuationPremium float64, years int) pricing.Series {
	reserves := make(pricing.Series, years)
	for t := range reserves {
		single, a := p.at(t + 1)
		reserves[t] = single - valuationPremium*a
	}
	return reserves
}

// CashValueRules turn reserves into cash values.
type CashValueRules struct {
	SurrenderCharge float64 `json:"surrender_charge"`
	MinimumBase     float64 `json:"minimum_base"`
	MinimumStep     float64 `json:"minimum_step"`
}

// CashValues gives the least that the law allows, which stops at the whole legal reserve, and what the company pays.
func (r CashValueRules) CashValues(legal, theoretical pricing.Series) (minimum, company pricing.Series) {
	for t := 1; t <= len(legal); t++ {
		minimum = append(minimum, min(1, r.MinimumBase+r.MinimumStep*float64(t))*max(legal.At(t), 0))
		company = append(company, max(0, theoretical.At(t)-r.SurrenderCharge))
	}
	return minimum, company
}

// Adjustment asks for the premium at which the asset share after some years is a target.
type Adjustment struct {
	TrialPremium     float64        `json:"trial_premium"`
	TargetAssetShare float64        `json:"target_asset_share"`
	TrialAssetShare  float64        `json:"trial_asset_share"`
	Interest         float64        `json:"interest"`
	ExpenseShare     pricing.Series `json:"expense_share_of_premium"`
	// PoliciesInForce runs from issue to the year of the target.
	PoliciesInForce []float64 `json:"policies_in_force"`
}

// Premium holds cash values fixed. There is none if no premium above zero reaches the target.
func (a Adjustment) Premium() (G float64, ok bool) {
	l := a.PoliciesInForce
	n := len(a.PoliciesInForce) - 1
	v := 1 / (1 + a.Interest)
	kept := 0.0
	for t := range n {
		kept += (1 - a.ExpenseShare.At(t+1)) * l[t] * math.Pow(v, float64(t))
	}
	if kept < 1e-9 {
		return 0, false
	}
	G = a.TrialPremium + (a.TargetAssetShare-a.TrialAssetShare)*l[n]*math.Pow(v, float64(n))/kept
	return G, G > 0
}
