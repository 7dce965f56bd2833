package pricing

import "github.com/facdesk/facdesk/internal/field"

// BenefitOption is how a universal life policy's death benefit follows its account.
type BenefitOption string

// The options. An empty one is level.
const (
	LevelBenefit      BenefitOption = "level"
	IncreasingBenefit BenefitOption = "increasing" // the face plus the account
)

const (
	// MaxMonthlyCharge takes the whole amount at risk in a year.
	MaxMonthlyCharge = 1000.0 / 12
	// maxCorridor keeps a month's charge below the account, so that more premium always gives more account.
	maxCorridor = 12
	// slipMultiple is how far above their usual size monthly charges must lie, in every year, to be taken for yearly ones.
	slipMultiple        = 8
	defaultReserveShare = 0.5
)

// UniversalLife is a policy whose premium is solved at each rating, as the least that keeps its account in funds.
type UniversalLife struct {
	// COI is the standard monthly charge per 1,000 at risk, and Method is how a rating raises it.
	COI    Series          `json:"coi"`
	Method MortalityMethod `json:"method,omitzero"`
	// Load is the share of each premium taken. PerPolicy, in dollars, and PerThousand are taken monthly.
	Load        Series `json:"load,omitzero"`
	PerPolicy   Series `json:"per_policy,omitzero"`
	PerThousand Series `json:"per_thousand,omitzero"`
	// Credited and Guaranteed are yearly rates. The second only discounts the amount at risk.
	Credited        Series `json:"credited"`
	Guaranteed      Series `json:"guaranteed,omitzero"`
	SurrenderCharge Series `json:"surrender_charge,omitzero"`
	// Corridor is the least death benefit for each 1 of account.
	Corridor Series        `json:"corridor,omitzero"`
	Option   BenefitOption `json:"option,omitzero"`
	// The policy must last FundedYears, and end them with FinalAccount. With no PremiumYears it is paid for throughout.
	FundedYears  int     `json:"funded_years"`
	FinalAccount float64 `json:"final_account,omitzero"`
	PremiumYears int     `json:"premium_years,omitzero"`
	// ReserveShare is how far the reserve lies from the cash value towards the account. TaxShare is of the reserve.
	ReserveShare *float64 `json:"reserve_share,omitzero"`
	TaxShare     *float64 `json:"tax_share,omitzero"`
	// TargetPremium is the most standard premium that earns full commission.
	TargetPremium *float64 `json:"target_premium,omitzero"`
}

// ReserveShareOrDefault is a half unless it is given.
func (u *UniversalLife) ReserveShareOrDefault() float64 {
	if u.ReserveShare == nil {
		return defaultReserveShare
	}
	return *u.ReserveShare
}

// TaxShareOrDefault is 1 unless it is given.
func (u *UniversalLife) TaxShareOrDefault() float64 {
	if u.TaxShare == nil {
		return 1
	}
	return *u.TaxShare
}

// CorridorAt is 1 unless it is given.
func (u *UniversalLife) CorridorAt(year int) float64 { return larger(1, u.Corridor.At(year)) }

// PaysIn says whether a premium is due in a policy year.
func (b *Basis) PaysIn(year int) bool {
	years := b.PremiumYears
	if b.UniversalLife != nil {
		years = b.UniversalLife.PremiumYears
	}
	return years == 0 || year <= years
}

// COI is the standard monthly charge of a life, counted from 0, in a class.
func (b *Basis) COI(life int, class Class) Series {
	if entry := b.ClassesOf(life).Find(class); entry != nil && entry.COI != nil {
		return entry.COI
	}
	if life == 1 {
		return b.SecondLife.COI
	}
	return b.UniversalLife.COI
}

// TargetPremium is that of the first life's class, or nil for none.
func (b *Basis) TargetPremium(class Class) *float64 {
	if entry := b.Classes.Find(class); entry != nil && entry.TargetPremium != nil {
		return entry.TargetPremium
	}
	return b.UniversalLife.TargetPremium
}

func (b *Basis) universalLifeProblems() field.Problems {
	var ps field.Problems
	replaced := func(name string, given bool) {
		if given {
			ps.Add(name, "must be left out, since universal_life stands in its place")
		}
	}
	replaced("premium", b.Premium != nil)
	replaced("policy_fee", b.PolicyFee != 0)
	replaced("premium_years", b.PremiumYears != 0)
	replaced("cash_value", b.CashValue != nil)
	replaced("dividend", b.Dividend != nil)
	replaced("reserve", b.Reserve != nil)
	replaced("tax_reserve", b.TaxReserve != nil)
	replaced("rated", b.Rated != nil)
	u := b.UniversalLife
	ps.Nest("universal_life", append(b.Mortality.chargeProblems(u.COI, b.Years), u.problems(b.Years)...))
	ps = append(ps, b.Classes.problems(u.COI.Or(Series{0}), b.Years)...)
	if b.SecondLife != nil {
		ps.Nest("second_life", b.SecondLife.problems(b.Years))
	}
	return ps
}

func (u *UniversalLife) problems(years int) field.Problems {
	ps := u.TermsProblems()
	if u.FundedYears < max(1, years) || u.FundedYears > MaxYears {
		ps.Add("funded_years", "is required, from the horizon of %d years to %d; it is %d", years, MaxYears, u.FundedYears)
	}
	return ps
}

// TermsProblems lists what is wrong with the terms that do not depend on the lives insured.
func (u *UniversalLife) TermsProblems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "method", u.Method, "", Linear, Exponential)
	u.Load.Check(&ps, "load", 0, 1)
	u.PerPolicy.Check(&ps, "per_policy", 0, maxDollars)
	u.PerThousand.Check(&ps, "per_thousand", 0, MaxMonthlyCharge)
	u.Credited.Require(&ps, "credited", 0, 0.5)
	u.Guaranteed.Check(&ps, "guaranteed", 0, 0.5)
	u.SurrenderCharge.Check(&ps, "surrender_charge", 0, 1000)
	u.Corridor.Check(&ps, "corridor", 1, maxCorridor)
	field.OneOf(&ps, "option", u.Option, "", LevelBenefit, IncreasingBenefit)
	ps.Within("final_account", u.FinalAccount, 0, maxPerThousand)
	ps.Within("premium_years", float64(u.PremiumYears), 0, MaxYears)
	ps.Within("reserve_share", u.ReserveShareOrDefault(), 0, 1)
	ps.Within("tax_share", u.TaxShareOrDefault(), 0, 1)
	if u.TargetPremium != nil {
		ps.Within("target_premium", *u.TargetPremium, 0, maxPerThousand)
	}
	return ps
}

// chargeProblems checks a life's standard monthly charges against its deaths.
func (mo *Mortality) chargeProblems(coi Series, years int) field.Problems {
	var ps field.Problems
	if coi == nil {
		ps.Add("coi", "is required")
	}
	monthlyCost := make(Series, len(mo.Standard))
	for t, q := range mo.Standard {
		monthlyCost[t] = 1000 * q / 12
	}
	checkCharges(&ps, coi, monthlyCost, years)
	return ps
}

// checkCharges refuses monthly charges that are out of range, or that are so far above the usual as to be yearly ones.
func checkCharges(ps *field.Problems, coi, usual Series, years int) {
	tooHigh := coi != nil && years > 0
	for t := 1; t <= min(years, MaxYears) && tooHigh; t++ {
		tooHigh = usual.At(t) > 0 && coi.At(t) > slipMultiple*usual.At(t)
	}
	if tooHigh {
		ps.Add("coi", "must be monthly charges per 1,000, but is %.0f times their usual size. If these are yearly, divide them by 12",
			coi.At(1)/usual.At(1))
		return
	}
	coi.Check(ps, "coi", 0, MaxMonthlyCharge+0.01) // a table prints the most as 83.34
}
