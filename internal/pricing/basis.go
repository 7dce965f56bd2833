package pricing

import "github.com/facdesk/facdesk/internal/field"

// MortalityMethod is how a percent rating raises the standard rate.
type MortalityMethod string

// The mortality methods. An empty one is linear.
const (
	Linear      MortalityMethod = "linear"
	Exponential MortalityMethod = "exponential"
)

// MaxRatedPoints bounds the ratings at which extra premiums and reserves are given.
const MaxRatedPoints = 100

const (
	maxPerThousand = 100_000
	maxDollars     = 1_000_000
	// A first-year expense may exceed the premium, but not tenfold.
	maxPremiumShare = 10
)

// Basis is everything assumed about the policy, by policy year.
type Basis struct {
	Years int `json:"years"`
	Economics
	Mortality     Mortality     `json:"mortality"`
	Lapse         Series        `json:"lapse,omitzero"`
	Premium       Series        `json:"premium,omitzero"`
	PolicyFee     float64       `json:"policy_fee,omitzero"`
	CashValue     Series        `json:"cash_value,omitzero"`
	Dividend      Series        `json:"dividend,omitzero"`
	Reserve       Series        `json:"reserve,omitzero"`
	TaxReserve    Series        `json:"tax_reserve,omitzero"`
	RefundAtDeath Series        `json:"refund_at_death,omitzero"`
	Rated         []RatedPoint  `json:"rated,omitzero"`
	Expenses      Expenses      `json:"expenses,omitzero"`
	TargetSurplus TargetSurplus `json:"target_surplus,omitzero"`
	// PremiumYears ends the premium, its extras and the policy fee. With 0 they run throughout.
	PremiumYears int     `json:"premium_years,omitzero"`
	Classes      Classes `json:"classes,omitempty"`
	// UniversalLife stands in place of the premium, its fee and years, the values, the reserves and Rated.
	UniversalLife *UniversalLife `json:"universal_life,omitzero"`
	SecondLife    *SecondLife    `json:"second_life,omitzero"`

	engine int // 0 for the present version; see OnEngine
}

// Economics is interest and tax.
type Economics struct {
	Interest   Series  `json:"interest"`
	TaxRate    float64 `json:"tax_rate,omitzero"`
	PremiumTax float64 `json:"premium_tax,omitzero"`
	DACRate    float64 `json:"dac_rate,omitzero"`
	DACYears   int     `json:"dac_years,omitzero"`
}

// Mortality is yearly probabilities of death. Extra is what each further 100% adds, and defaults to Standard.
type Mortality struct {
	Method   MortalityMethod `json:"method,omitzero"`
	Standard Series          `json:"standard"`
	Extra    Series          `json:"extra,omitzero"`
}

// RatedPoint is what a rated policy charges and holds on top of a standard one.
type RatedPoint struct {
	Percent         float64 `json:"percent"`
	ExtraPremium    Series  `json:"extra_premium,omitzero"`
	ExtraReserve    Series  `json:"extra_reserve,omitzero"`
	ExtraTaxReserve Series  `json:"extra_tax_reserve,omitzero"`
}

// Expenses are in dollars where a field is per policy, per event or for reinsurance; the Of fields are shares.
type Expenses struct {
	PerPolicy         Series  `json:"per_policy,omitzero"`
	PerThousand       Series  `json:"per_thousand,omitzero"`
	OfPremium         Series  `json:"of_premium,omitzero"`
	OfFlatExtra       Series  `json:"of_flat_extra,omitzero"`
	CommissionOnExtra Series  `json:"commission_on_extra,omitzero"`
	Reinsurance       Series  `json:"reinsurance,omitzero"`
	PerDeath          float64 `json:"per_death,omitzero"`
	PerLapse          float64 `json:"per_lapse,omitzero"`
	PerDividend       float64 `json:"per_dividend,omitzero"`
	// OfExcess is in place of OfPremium, on the part of a universal life premium that is above its target.
	OfExcess Series `json:"of_excess,omitzero"`
}

// TargetSurplus is the capital held against the policy.
type TargetSurplus struct {
	OfReserve         float64 `json:"of_reserve,omitzero"`
	PerThousandAtRisk float64 `json:"per_thousand_at_risk,omitzero"`
}

// Problems lists what is wrong with the basis.
func (b *Basis) Problems() field.Problems {
	ps := b.Economics.Problems()
	if b.Years == 0 {
		ps.Add("years", "is required, from 1 to %d", MaxYears)
	} else {
		ps.Within("years", float64(b.Years), 1, MaxYears)
	}
	ps.Nest("mortality", b.Mortality.problems())
	b.Lapse.Check(&ps, "lapse", 0, 1)
	if b.UniversalLife != nil {
		ps = append(ps, b.universalLifeProblems()...)
	} else {
		ps = append(ps, b.fixedPremiumProblems()...)
	}
	b.RefundAtDeath.Check(&ps, "refund_at_death", 0, 1)
	ps.Nest("expenses", b.Expenses.Problems())
	ps.Nest("target_surplus", b.TargetSurplus.Problems())
	return ps
}

func (b *Basis) fixedPremiumProblems() field.Problems {
	own := b.RateBook("")
	ps := own.rateBookProblems()
	if b.Premium == nil {
		ps.Add("premium", "is required")
	}
	if b.Rated == nil {
		ps.Count("rated", 0, 1, MaxRatedPoints)
	}
	ps.Within("policy_fee", b.PolicyFee, 0, maxDollars)
	ps.Within("premium_years", float64(b.PremiumYears), 0, MaxYears)
	if b.SecondLife != nil {
		ps.Add("second_life", "needs universal_life: a last-survivor policy is priced as that")
	}
	return append(ps, b.Classes.problems(nil, b.Years)...)
}

func (mo *Mortality) problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "method", mo.Method, "", Linear, Exponential)
	mo.Standard.Require(&ps, "standard", 0, 1)
	mo.Extra.Check(&ps, "extra", 0, 1)
	return ps
}

// Problems lists what is wrong with the economics.
func (e Economics) Problems() field.Problems {
	var ps field.Problems
	e.Interest.Require(&ps, "interest", -0.2, 1)
	ps.Within("tax_rate", e.TaxRate, 0, 1)
	ps.Within("premium_tax", e.PremiumTax, 0, 1)
	ps.Within("dac_rate", e.DACRate, 0, 1)
	ps.Within("dac_years", float64(e.DACYears), 0, MaxYears)
	return ps
}

func (p RatedPoint) problems(below float64) field.Problems {
	var ps field.Problems
	if !(p.Percent >= below+0.01 && p.Percent <= MaxPercent) {
		ps.Add("percent", "must be above %g and at most %d, since the points rise from 100; it is %g", below, MaxPercent, p.Percent)
	}
	p.ExtraPremium.Check(&ps, "extra_premium", 0, maxPerThousand)
	p.ExtraReserve.Check(&ps, "extra_reserve", -maxPerThousand, maxPerThousand)
	p.ExtraTaxReserve.Check(&ps, "extra_tax_reserve", -maxPerThousand, maxPerThousand)
	return ps
}

// Problems lists what is wrong with the expenses.
func (e *Expenses) Problems() field.Problems {
	var ps field.Problems
	e.PerPolicy.Check(&ps, "per_policy", 0, maxDollars)
	e.PerThousand.Check(&ps, "per_thousand", 0, 1000)
	e.OfPremium.Check(&ps, "of_premium", 0, maxPremiumShare)
	e.OfExcess.Check(&ps, "of_excess", 0, maxPremiumShare)
	e.OfFlatExtra.Check(&ps, "of_flat_extra", 0, maxPremiumShare)
	e.CommissionOnExtra.Check(&ps, "commission_on_extra", 0, maxPremiumShare)
	e.Reinsurance.Check(&ps, "reinsurance", 0, maxDollars)
	ps.Within("per_death", e.PerDeath, 0, maxDollars)
	ps.Within("per_lapse", e.PerLapse, 0, maxDollars)
	ps.Within("per_dividend", e.PerDividend, 0, maxDollars)
	return ps
}

// Problems lists what is wrong with the target surplus.
func (t TargetSurplus) Problems() field.Problems {
	var ps field.Problems
	ps.Within("of_reserve", t.OfReserve, 0, 1)
	ps.Within("per_thousand_at_risk", t.PerThousandAtRisk, 0, 1000)
	return ps
}
