package libraryform

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

var (
	shares  = form.Series(form.Share)
	amounts = form.Series(form.Number.In("$"))
)

const byYear = "A list runs by policy year, and its last figure repeats: 10, 8, 5 is 5 from year 3 on."

// product asks for the plan alone until it has one, and then shows only what that plan uses.
func (c choices) product(f *form.Form, p *library.Product) {
	g := f.Group("The plan", "")
	form.Pick(g, "plan", "Plan", &p.Plan, form.Codes("Choose", library.Plans...)...).Required().
		Help("Choose universal life for an indexed or variable plan too.")
	g.Text("name", "Name", &p.Name).Required()
	f.Shape("plan", string(p.Plan))
	if p.Plan == "" {
		return
	}
	dropUnused(p)
	cover(f.Group("The cover", ""), p)
	rated := flatten(p.Classes, ratedOf)
	c.classes(f, p)
	if p.Plan.HasAccount() {
		universalTerms(f, p)
	} else {
		valuation(f, &p.Valuation)
		extraPremium(f, p)
		c.rateBook(f, p, rated)
	}
	if p.Plan == library.LevelTerm {
		renewal(f, &p.Renewal)
	}
	c.assumptions(f, p)
	expenses(f.Group("Expenses and commission", "Lists run by policy year here too."), p)
}

func cover(g *form.Group, p *library.Product) {
	if p.Plan == library.LevelTerm {
		g.Whole("term_years", "Years of level term", &p.TermYears).Required().Like("Such as 20")
	}
	g.Whole("years", "Years projected", &p.Years).Required().Like("Such as 30").Help("How far profit is projected.")
	form.Bind(g, "issue_ages", "Issue ages", &p.IssueAges, form.Band).Required().Like("Such as 18 to 80")
	if p.Plan.HasAccount() {
		g.More("Unisex rates and closing date")
	} else {
		g.Number("policy_fee", "Policy fee", "$ a year", &p.PolicyFee)
		g.More("Limited pay, unisex rates and closing date")
		g.Whole("premium_years", "Years of premium", &p.PremiumYears).Help("For limited pay. Blank if premiums run throughout.")
	}
	form.Bind(g, "unisex_male_share", "Men's share in unisex rates", &p.UnisexMaleShare, form.Optional(form.Share)).
		Help("Blank if each sex has its own rates. Deaths still follow the life's sex.")
	g.Date("closes", "Last application date", &p.Closes).Like("").Help("Blank while it is sold.")
}

// dropUnused clears what a product had under another plan, which would otherwise be refused with no field to mend it in.
func dropUnused(p *library.Product) {
	if p.Plan != library.LevelTerm {
		p.TermYears = 0
		p.Renewal = library.Renewal{}
	}
	if p.Plan != library.LastSurvivor {
		p.UniversalLife.MinimumDeaths = 0
		p.UniversalLife.MinimumCharge = 0
	}
	if p.Plan.HasAccount() {
		p.PolicyFee = 0
		p.PremiumYears = 0
		p.Valuation = library.Valuation{}
		p.ExtraPremium = library.ExtraPremium{}
	} else {
		p.UniversalLife = library.UniversalTerms{}
		p.Expenses.OfExcess = nil
	}
}

func valuation(f *form.Form, v *library.Valuation) {
	g := f.Group("Computed premiums and values",
		"Used where a class names no table. These are pricing approximations, not a statutory valuation.")
	g.Share("valuation.interest", "Valuation interest", &v.Interest).Like("Such as 4")
	g.Share("valuation.premium_load", "Premium load", &v.PremiumLoad).Help("The share of the premium above net level.")
	g.More("Reserve method, cash values and tax reserves")
	pickOr(g, "valuation.reserve", "Reserve", &v.Reserve,
		form.Opt(library.PreliminaryTerm, "Full preliminary term (CRVM)"),
		form.Opt(library.NetLevel, "Net level"),
	)
	form.Bind(g, "valuation.cash_value_interest", "Cash value interest", &v.CashValueInterest, form.Optional(form.Share)).
		Like("As valuation")
	form.Bind(g, "valuation.tax_share", "Tax reserve's share", &v.TaxShare, form.Optional(form.Share)).
		Help("Of the reserve: 92.81 in the US.")
	form.Bind(g, "valuation.tax_interest", "Tax reserve's interest", &v.TaxInterest, form.Optional(form.Share)).Like("As valuation")
}

func extraPremium(f *form.Form, p *library.Product) {
	g := f.Group("Rated policies", "")
	extra := &p.ExtraPremium
	form.Pick(g, "extra_premium.method", "Extra premium", &extra.Method,
		form.None("Choose"),
		form.Opt(library.ExtraPercentPerTable, "A percent of standard per table"),
		form.Opt(library.ExtraEquivalence, "Computed by equivalence, on rated mortality"),
		form.Opt(library.ExtraRatedMortality, "Computed as in the 1994 paper, which charges too little at high ages"),
		form.Opt(library.ExtraRateBook, "From rate-book tables"),
	).Required().Wide()
	g.Number("extra_premium.percent_per_table", "Percent per table", "%", &extra.PercentPerTable).Like("Such as 25").
		Help("For a percent of standard per table.")
	g.Share("extra_premium.load", "Load on the extra", &extra.Load).Help("For a computed extra.")
	g.Check("extra_premium.reserve", "Hold a computed extra reserve", &extra.Reserve).Wide()
}

func renewal(f *form.Form, r *library.Renewal) {
	g := f.Group("Yearly renewal after the level period",
		"Leave this blank if the cover ends with the level period. Lists here run from the first renewal year.").Fold()
	g.Whole("renewal.to_age", "Renews to age", &r.ToAge).Like("Such as 95")
	g.Number("renewal.premium_percent", "Renewal premium", "%", &r.PremiumPercent).Like("Such as 300").
		Help("Of the valuation table's rate, for a class with no table of renewal premiums.")
	g.Share("renewal.shock_lapse", "Shock lapse", &r.ShockLapse).Like("Such as 80").Help("Those who leave as the level period ends.")
	form.Bind(g, "renewal.lapse", "Lapses after that", &r.Lapse, shares).Like("As before")
	form.Bind(g, "renewal.mortality_factors", "Mortality of those who stay", &r.MortalityFactors, shares).Like("Such as 250, 220, 200").
		Help("Of the class's own.")
}

func ratingMethod(g *form.Group, name, label string, method *pricing.MortalityMethod) {
	pickOr(g, name, label, method, form.Opt(pricing.Linear, "In a straight line"), form.Opt(pricing.Exponential, "Exponentially"))
}

func (c choices) assumptions(f *form.Form, p *library.Product) {
	g := f.Group("Interest, tax and lapses", byYear)
	form.Bind(g, "interest", "Interest earned", &p.Interest, shares).Required().Like("Such as 5")
	g.Share("tax_rate", "Income tax", &p.TaxRate).Help("21 in the US.")
	g.Share("premium_tax", "Premium tax", &p.PremiumTax)
	form.Bind(g, "lapse", "Lapses", &p.Lapse, shares).Like("Such as 10, 8, 5")
	g.More("DAC tax, lapse table, target surplus and other assumptions")
	g.Share("dac_rate", "DAC tax rate", &p.DACRate).Help("9.2 in the US.")
	g.Whole("dac_years", "DAC years", &p.DACYears).Help("15 in the US.")
	form.Pick(g, "lapse_table", "Or a lapse table", &p.LapseTable, c.tables("None", ratetable.Lapses)...)
	g.Share("refund_at_death", "Premium returned at death", &p.RefundAtDeath).Help("Usually 50.")
	g.Share("target_surplus.of_reserve", "Target surplus on reserve", &p.TargetSurplus.OfReserve)
	g.Number("target_surplus.per_thousand_at_risk", "Target surplus on risk", "per 1,000", &p.TargetSurplus.PerThousandAtRisk)
	ratingMethod(g, "mortality_method", "A rating raises mortality", &p.MortalityMethod)
}

func expenses(g *form.Group, p *library.Product) {
	e := &p.Expenses
	form.Bind(g, "expenses.of_premium", "Share of premium", &e.OfPremium, shares).Like("Such as 95, 7").Help("Commission included.")
	form.Bind(g, "expenses.commission_on_extra", "Commission on the extra", &e.CommissionOnExtra, shares).Help("What reducing it saves.")
	if p.Plan.HasAccount() {
		form.Bind(g, "expenses.of_excess", "Share of premium above the target", &e.OfExcess, shares).Like("Such as 3")
	}
	form.Bind(g, "expenses.per_policy", "Per policy", &e.PerPolicy, amounts).Like("Such as 300, 50")
	form.Bind(g, "expenses.per_thousand", "Per 1,000 of face", &e.PerThousand, amounts)
	g.More("Expenses of reinsurance, claims and lapses")
	if !p.Plan.HasAccount() || e.OfFlatExtra != nil {
		form.Bind(g, "expenses.of_flat_extra", "Share of flat extras", &e.OfFlatExtra, shares).Like("As premium")
	}
	form.Bind(g, "expenses.reinsurance", "Per cession", &e.Reinsurance, amounts)
	g.Number("shopping_expense", "Shopping a case", "$", &p.ShoppingExpense)
	g.Number("automatic_expense", "Or ceding it automatically", "$", &p.AutomaticExpense)
	g.Number("expenses.per_death", "Per death", "$", &e.PerDeath)
	g.Number("expenses.per_lapse", "Per lapse", "$", &e.PerLapse)
	if !p.Plan.HasAccount() || e.PerDividend != 0 {
		g.Number("expenses.per_dividend", "Per dividend", "$", &e.PerDividend)
	}
}
