package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Problems lists what is wrong with the product.
func (p *Product) Problems() field.Problems {
	ps := p.Economics.Problems()
	ps.RequiredText("name", p.Name, 200)
	field.OneOf(&ps, "plan", p.Plan, Plans...)
	if p.Plan == LevelTerm {
		ps.Within("term_years", float64(p.TermYears), 1, pricing.MaxYears)
	} else if p.TermYears != 0 {
		ps.Add("term_years", "is only for level term")
	}
	ps.Within("years", float64(p.Years), 1, pricing.MaxYears)
	p.IssueAges.check(&ps, "issue_ages")
	if p.IssueAges.To == nil || *p.IssueAges.To > ratetable.MaxAge {
		ps.Add("issue_ages", "needs a highest age, of at most %d", ratetable.MaxAge)
	}
	field.OneOf(&ps, "mortality_method", p.MortalityMethod, "", pricing.Linear, pricing.Exponential)
	p.Lapse.Check(&ps, "lapse", 0, 1)
	if p.Lapse != nil && p.LapseTable != "" {
		ps.Add("lapse_table", "give lapse rates or a table of them, not both")
	}
	ps.Within("policy_fee", p.PolicyFee, 0, 100_000)
	ps.Within("refund_at_death", p.RefundAtDeath, 0, 1)
	ps.Within("shopping_expense", p.ShoppingExpense, 0, 100_000)
	ps.Within("automatic_expense", p.AutomaticExpense, 0, 100_000)
	ps.Nest("expenses", p.Expenses.Problems())
	ps.Nest("target_surplus", p.TargetSurplus.Problems())
	if p.Plan.HasAccount() {
		ps = append(ps, p.accountPlanProblems()...)
	} else {
		ps = append(ps, p.fixedPremiumProblems()...)
	}
	ps = append(ps, p.renewalProblems()...)
	if p.UnisexMaleShare != nil {
		ps.Within("unisex_male_share", *p.UnisexMaleShare, 0, 1)
	}
	ps.Count("class", len(p.Classes), 1, MaxRows)
	for i := range min(len(p.Classes), MaxRows) {
		ps.NestAt("class", i, p.classProblems(&p.Classes[i]))
	}
	return append(ps, p.orderProblems()...)
}

func (p *Product) fixedPremiumProblems() field.Problems {
	var ps field.Problems
	ps.Nest("valuation", p.Valuation.problems())
	field.OneOf(&ps, "extra_premium.method", p.ExtraPremium.Method,
		ExtraPercentPerTable, ExtraEquivalence, ExtraRatedMortality, ExtraRateBook)
	if p.ExtraPremium.Method == ExtraPercentPerTable {
		ps.Within("extra_premium.percent_per_table", p.ExtraPremium.PercentPerTable, 1, 100)
	}
	ps.Within("extra_premium.load", p.ExtraPremium.Load, 0, 0.9)
	ps.Within("premium_years", float64(p.PremiumYears), 0, pricing.MaxYears)
	if p.Plan == LevelTerm && p.PremiumYears > p.TermYears {
		ps.Add("premium_years", "is more than the term of %d years", p.TermYears)
	}
	unused(&ps, "universal_life", p.UniversalLife.given(), onlyUniversal)
	unused(&ps, "expenses.of_excess", p.Expenses.OfExcess != nil, onlyUniversal)
	return ps
}

const onlyUniversal = "is only for universal life and last-survivor plans"

// unused refuses a field that the rest of an item would ignore, so that nobody believes it is priced.
func unused(ps *field.Problems, name string, given bool, why string) {
	if given {
		ps.Add(name, "%s", why)
	}
}

func (v Valuation) problems() field.Problems {
	var ps field.Problems
	ps.Within("interest", v.Interest, 0, 0.5)
	field.OneOf(&ps, "reserve", v.Reserve, "", PreliminaryTerm, NetLevel)
	ps.Within("premium_load", v.PremiumLoad, -1, 0.9)
	optional := func(name string, value *float64, high float64) {
		if value != nil {
			ps.Within(name, *value, 0, high)
		}
	}
	optional("cash_value_interest", v.CashValueInterest, 0.5)
	optional("tax_share", v.TaxShare, 1)
	optional("tax_interest", v.TaxInterest, 0.5)
	return ps
}

func (p *Product) classProblems(c *ProductClass) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "sex", c.Sex, Male, Female)
	CheckKey(&ps, "class", c.Class)
	if p.Class(c.Sex, c.Class) != c {
		ps.Add("class", "%s %s is given twice", c.Sex, c.Class)
	}
	CheckKey(&ps, "mortality", c.Mortality)
	c.MortalityFactors.Check(&ps, "mortality_factors", 0, 10)
	ps = append(ps, p.bandProblems(c)...)
	ps = append(ps, p.unisexProblems(c)...)
	if p.Plan.HasAccount() {
		return append(ps, p.accountClassProblems(c)...)
	}
	unused(&ps, "charges", c.Charges != "" || c.ChargeFactors != nil, onlyUniversal)
	unused(&ps, "target_premiums", c.TargetPremiums != "", onlyUniversal)
	unused(&ps, "surrender_charges", c.SurrenderCharges != "", onlyUniversal)
	unused(&ps, "renewal_premiums", c.RenewalPremiums != "" && !p.Renews(), "is only for term that renews after its level period")
	if computed := p.computed(c); c.ValuationTable == "" && computed != "" {
		ps.Add("valuation_table", "is required, to compute the %s", computed)
	}
	if p.ExtraPremium.Method != ExtraRateBook {
		if len(c.Rated) > 0 {
			ps.Add("rated", "is only used when the extra premium comes from the rate book")
		}
		return ps
	}
	ps.Count("rated", len(c.Rated), 1, pricing.MaxRatedPoints)
	below := float64(pricing.StandardPercent)
	for i, rated := range c.Rated {
		var inner field.Problems
		inner.Within("percent", rated.Percent, below+1, pricing.MaxPercent)
		CheckKey(&inner, "extra_premiums", rated.ExtraPremiums)
		ps.NestAt("rated", i, inner)
		below = rated.Percent
	}
	return ps
}

func (p *Product) bandProblems(c *ProductClass) field.Problems {
	var ps field.Problems
	ps.Count("band", len(c.Bands), 0, maxBands)
	var below money.Dollars
	for i, band := range c.Bands[:min(len(c.Bands), maxBands)] {
		var inner field.Problems
		if band.FromFace <= below || band.FromFace > money.Max {
			inner.Add("from_face", "must be above %s and at most %s, since the bands rise; it is %s", below, money.Max, band.FromFace)
		}
		switch {
		case (band.Premiums == "") == (band.Percent == 0):
			inner.Add("percent", "give a percent of the class's rates or a table of premiums, and not both")
		case band.Premiums == "":
			inner.Within("percent", band.Percent, 10, 500)
		case p.Plan.HasAccount():
			inner.Add("premiums", "is not for universal life, whose premium is solved; give a percent of the charges")
		}
		ps.NestAt("band", i, inner)
		below = band.FromFace
	}
	return ps
}

const maxBands = 20

func (p *Product) unisexProblems(c *ProductClass) field.Problems {
	var ps field.Problems
	if p.UnisexMaleShare == nil {
		return nil
	}
	men, women := p.Class(Male, c.Class), p.Class(Female, c.Class)
	samePercent := func(a, b RatedTables) bool { return a.Percent == b.Percent }
	switch {
	case men == nil || women == nil:
		ps.Add("sex", "unisex rates blend both sexes, so the class %s needs a row for each", c.Class)
	case !slices.EqualFunc(men.Rated, women.Rated, samePercent):
		ps.Add("rated", "must be at the same percents for both sexes, since unisex rates blend them")
	}
	return ps
}
