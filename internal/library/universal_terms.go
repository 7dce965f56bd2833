package library

import (
	"cmp"
	"reflect"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Funding is what a customer chooses about a universal life policy.
type Funding struct {
	Option pricing.BenefitOption `json:"option,omitzero"`
	// PremiumYears is how long premiums are paid. In a product, 0 is throughout. In a case it is the product's default, and
	// PayThroughout asks for every year.
	PremiumYears int `json:"premium_years,omitzero"`
	// FundedToAge is the age to which the policy must last. On two lives it is the younger's.
	FundedToAge int `json:"funded_to_age,omitzero"`
}

// PayThroughout is a number of premium years that no policy outlasts.
const PayThroughout = pricing.MaxYears

// Or fills in what is left out from the defaults.
func (f Funding) Or(defaults Funding) Funding {
	return Funding{
		Option:       cmp.Or(f.Option, defaults.Option, pricing.LevelBenefit),
		PremiumYears: cmp.Or(f.PremiumYears, defaults.PremiumYears),
		FundedToAge:  cmp.Or(f.FundedToAge, defaults.FundedToAge),
	}
}

// Problems lists what is wrong with the choices that are given.
func (f Funding) Problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "option", f.Option, "", pricing.LevelBenefit, pricing.IncreasingBenefit)
	ps.Within("premium_years", float64(f.PremiumYears), 0, pricing.MaxYears)
	if f.FundedToAge != 0 {
		ps.Within("funded_to_age", float64(f.FundedToAge), 1, ratetable.MaxAge+1)
	}
	return ps
}

// ChargePeriod is the time for which a table of charges gives its rates.
type ChargePeriod string

// The periods.
const (
	PerMonth ChargePeriod = "month"
	PerYear  ChargePeriod = "year"
)

// UniversalTerms is what a universal life or last-survivor product adds. The series are as in pricing.UniversalLife.
type UniversalTerms struct {
	ChargesPer      ChargePeriod            `json:"charges_per,omitzero"`
	Method          pricing.MortalityMethod `json:"method,omitzero"`
	Load            pricing.Series          `json:"load,omitzero"`
	PerPolicy       pricing.Series          `json:"per_policy,omitzero"` // dollars a month
	PerThousand     pricing.Series          `json:"per_thousand,omitzero"`
	Credited        pricing.Series          `json:"credited,omitzero"`
	Guaranteed      pricing.Series          `json:"guaranteed,omitzero"`
	SurrenderCharge pricing.Series          `json:"surrender_charge,omitzero"`
	// Funding is the default for each case.
	Funding
	FinalAccount float64  `json:"final_account,omitzero"`
	ReserveShare *float64 `json:"reserve_share,omitzero"`
	TaxShare     *float64 `json:"tax_share,omitzero"`
	// These two are yearly per 1,000, and for a last-survivor plan.
	MinimumDeaths float64 `json:"minimum_deaths,omitzero"`
	MinimumCharge float64 `json:"minimum_charge,omitzero"`
}

func (u *UniversalTerms) given() bool { return !reflect.ValueOf(*u).IsZero() }

// policy is the terms for the engine, without what depends on the lives and the case.
func (u *UniversalTerms) policy() *pricing.UniversalLife {
	return &pricing.UniversalLife{
		Method:          u.Method,
		Load:            u.Load,
		PerPolicy:       u.PerPolicy,
		PerThousand:     u.PerThousand,
		Credited:        u.Credited,
		Guaranteed:      u.Guaranteed,
		SurrenderCharge: u.SurrenderCharge,
		FinalAccount:    u.FinalAccount,
		ReserveShare:    u.ReserveShare,
		TaxShare:        u.TaxShare,
	}
}

const notWithAccount = "is not for universal life, whose premium, values and reserves follow from its account"

func (p *Product) accountPlanProblems() field.Problems {
	var ps field.Problems
	u := &p.UniversalLife
	inner := append(u.policy().TermsProblems(), u.Funding.Problems()...)
	field.OneOf(&inner, "charges_per", u.ChargesPer, PerMonth, PerYear)
	if oldest := p.IssueAges.To; u.FundedToAge == 0 || oldest != nil && u.FundedToAge <= *oldest {
		inner.Add("funded_to_age", "is required, and must be above the highest issue age: the age to which a policy must last")
	}
	inner.Within("minimum_deaths", u.MinimumDeaths, 0, 10)
	inner.Within("minimum_charge", u.MinimumCharge, 0, 10)
	if p.Plan != LastSurvivor {
		unused(&inner, "minimum_deaths", u.MinimumDeaths != 0, "is only for a last-survivor plan")
		unused(&inner, "minimum_charge", u.MinimumCharge != 0, "is only for a last-survivor plan")
	}
	ps.Nest("universal_life", inner)
	unused(&ps, "policy_fee", p.PolicyFee != 0, "is not for universal life; give it as the monthly charge per policy")
	unused(&ps, "premium_years", p.PremiumYears != 0, "belongs among the terms of universal life, as the default for each case")
	unused(&ps, "valuation", p.Valuation != Valuation{}, notWithAccount)
	unused(&ps, "extra_premium", p.ExtraPremium != ExtraPremium{}, notWithAccount)
	return ps
}

func (p *Product) accountClassProblems(c *ProductClass) field.Problems {
	var ps field.Problems
	CheckKey(&ps, "charges", c.Charges)
	c.ChargeFactors.Check(&ps, "charge_factors", 0, 10)
	unused(&ps, "valuation_table", c.ValuationTable != "", notWithAccount)
	unused(&ps, "premiums", c.Premiums != "" || c.RenewalPremiums != "", notWithAccount)
	unused(&ps, "cash_values", c.CashValues != "", notWithAccount)
	unused(&ps, "dividends", c.Dividends != "", notWithAccount)
	unused(&ps, "reserves", c.Reserves != "" || c.TaxReserves != "", notWithAccount)
	unused(&ps, "rated", len(c.Rated) > 0, notWithAccount)
	if p.Plan == LastSurvivor {
		const onOneLife = "is by one life's age, so it is not for a last-survivor plan"
		unused(&ps, "target_premiums", c.TargetPremiums != "", onOneLife)
		unused(&ps, "surrender_charges", c.SurrenderCharges != "", onOneLife)
	}
	bothGiven := c.SurrenderCharges != "" && p.UniversalLife.SurrenderCharge != nil
	unused(&ps, "surrender_charges", bothGiven, "give the product's surrender charge or a table of them, not both")
	return ps
}
