package libraryform

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/field"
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

func (c choices) product(f *form.Form, p *library.Product) {
	g := f.Group("The plan", "")
	g.Text("name", "Name", &p.Name).Required()
	form.Pick(g, "plan", "Plan", &p.Plan, form.Codes("Choose", library.LevelTerm, library.WholeLife)...).Required()
	g.Whole("term_years", "Years of level term", &p.TermYears).Help("Blank for whole life.")
	g.Whole("years", "Years projected", &p.Years).Required().Like("Such as 30").Help("The horizon for profit.")
	form.Bind(g, "issue_ages", "Issue ages", &p.IssueAges, form.Band).Required().Like("Such as 18 to 80")
	g.Number("policy_fee", "Policy fee", "$ a year", &p.PolicyFee)
	g.Date("closes", "Last application date", &p.Closes).Like("").Help("Blank while it is sold.")

	g = f.Group("Classes",
		"A row for each sex and class. Name a rate-book table where you have one; the rest is computed on the valuation table.")
	rated := flatten(p.Classes)
	form.Rows(g, "class", "Classes", &p.Classes, c.class)

	g = f.Group("Computed premiums and values",
		"Used where a class names no table. These are pricing approximations, not a statutory valuation.")
	v := &p.Valuation
	g.Share("valuation.interest", "Valuation interest", &v.Interest).Like("Such as 4")
	g.Share("valuation.premium_load", "Premium load", &v.PremiumLoad).Help("The share of the premium above net level.")
	if v.Reserve == library.PreliminaryTerm {
		v.Reserve = ""
	}
	if p.MortalityMethod == pricing.Linear {
		p.MortalityMethod = ""
	}
	form.Pick(g, "valuation.reserve", "Reserve", &v.Reserve,
		form.None("Full preliminary term (CRVM)"),
		form.Opt(library.NetLevel, "Net level"),
	)
	form.Bind(g, "valuation.cash_value_interest", "Cash value interest", &v.CashValueInterest, form.Optional(form.Share)).
		Like("As valuation")
	form.Bind(g, "valuation.tax_share", "Tax reserve's share", &v.TaxShare, form.Optional(form.Share)).
		Help("Of the reserve: 92.81 in the US.")
	form.Bind(g, "valuation.tax_interest", "Tax reserve's interest", &v.TaxInterest, form.Optional(form.Share)).Like("As valuation")

	g = f.Group("Rated policies", "")
	extra := &p.ExtraPremium
	form.Pick(g, "extra_premium.method", "Extra premium", &extra.Method,
		form.None("Choose"),
		form.Opt(library.ExtraPercentPerTable, "A percent of standard per table"),
		form.Opt(library.ExtraRatedMortality, "Computed on rated mortality"),
		form.Opt(library.ExtraRateBook, "From rate-book tables"),
	).Required()
	g.Number("extra_premium.percent_per_table", "Percent per table", "%", &extra.PercentPerTable).Like("Such as 25").
		Help("For the first method.")
	g.Share("extra_premium.load", "Load on the extra", &extra.Load).Help("For the second method.")
	form.Pick(g, "mortality_method", "A rating raises mortality", &p.MortalityMethod,
		form.None("In a straight line"),
		form.Opt(pricing.Exponential, "Exponentially"),
	)
	g.Check("extra_premium.reserve", "Hold a computed extra reserve", &extra.Reserve).Wide()
	c.rateBook(f, p, rated)

	g = f.Group("Interest, tax and lapses", byYear)
	form.Bind(g, "interest", "Interest earned", &p.Interest, shares).Required().Like("Such as 5")
	g.Share("tax_rate", "Income tax", &p.TaxRate).Help("21 in the US.")
	g.Share("premium_tax", "Premium tax", &p.PremiumTax)
	g.Share("dac_rate", "DAC tax rate", &p.DACRate).Help("9.2 in the US.")
	g.Whole("dac_years", "DAC years", &p.DACYears).Help("15 in the US.")
	form.Bind(g, "lapse", "Lapses", &p.Lapse, shares).Like("Such as 10, 8, 5")
	form.Pick(g, "lapse_table", "Or a lapse table", &p.LapseTable, c.tables("None", ratetable.Lapses)...)
	g.Share("refund_at_death", "Premium returned at death", &p.RefundAtDeath).Help("Usually 50.")
	g.Share("target_surplus.of_reserve", "Target surplus on reserve", &p.TargetSurplus.OfReserve)
	g.Number("target_surplus.per_thousand_at_risk", "Target surplus on risk", "per 1,000", &p.TargetSurplus.PerThousandAtRisk)
	expenses(f.Group("Expenses and commission", byYear), p)
}

func (c choices) class(row *form.Group, class *library.ProductClass) {
	form.Pick(row, "sex", "Sex", &class.Sex, sexes("Choose")...)
	form.Bind(row, "class", "Class", &class.Class, form.ClassName).Like("Such as nonsmoker")
	form.Pick(row, "mortality", "Mortality", &class.Mortality, c.tables("Choose", ratetable.Mortality)...)
	form.Bind(row, "mortality_factors", "Share of that table", &class.MortalityFactors, shares).Like("100")
	form.Pick(row, "valuation_table", "Valuation table", &class.ValuationTable, c.tables("None", ratetable.Mortality)...)
	form.Pick(row, "extra_mortality", "Extra mortality", &class.ExtraMortality, c.tables("As mortality", ratetable.Mortality)...)
	form.Pick(row, "premiums", "Premiums", &class.Premiums, c.tables("Computed", ratetable.Premiums)...)
	form.Pick(row, "cash_values", "Cash values", &class.CashValues, c.tables("Computed", ratetable.CashValues)...)
	form.Pick(row, "dividends", "Dividends", &class.Dividends, c.tables("None", ratetable.Dividends)...)
	form.Pick(row, "reserves", "Reserves", &class.Reserves, c.tables("Computed", ratetable.Reserves)...)
	form.Pick(row, "tax_reserves", "Tax reserves", &class.TaxReserves, c.tables("Computed", ratetable.Reserves)...)
}

// ratedRow is a class's rate book at one rating. The form lists them all together, since it cannot nest lists.
type ratedRow struct {
	sex   library.Sex
	class library.Class
	library.RatedTables
}

func flatten(classes []library.ProductClass) (rows []ratedRow) {
	for _, class := range classes {
		for _, rated := range class.Rated {
			rows = append(rows, ratedRow{class.Sex, class.Class, rated})
		}
	}
	return rows
}

func (c choices) rateBook(f *form.Form, p *library.Product, rows []ratedRow) {
	g := f.Group("Rate-book tables for rated policies",
		"For each class, in rising order of rating. Ratings in between are interpolated.").Fold()
	form.Rows(g, "rated", g.Title, &rows, func(row *form.Group, r *ratedRow) {
		form.Pick(row, "sex", "Sex", &r.sex, sexes("Choose")...)
		form.Bind(row, "class", "Class", &r.class, form.ClassName)
		row.Number("percent", "Rating", "%", &r.Percent)
		form.Pick(row, "extra_premiums", "Extra premiums", &r.ExtraPremiums, c.tables("Choose", ratetable.Premiums)...)
		form.Pick(row, "extra_reserves", "Extra reserves", &r.ExtraReserves, c.tables("None", ratetable.Reserves)...)
		form.Pick(row, "extra_tax_reserves", "Extra tax reserves", &r.ExtraTaxReserves, c.tables("Computed", ratetable.Reserves)...)
	})
	for i := range p.Classes {
		p.Classes[i].Rated = nil
	}
	for i, r := range rows {
		if p.Class(r.sex, r.class) == nil {
			f.Problems.Add(field.At("rated", i)+".class", "must be one of the classes above")
		}
		for j := range p.Classes {
			if class := &p.Classes[j]; class == p.Class(r.sex, r.class) {
				f.Alias(fmt.Sprintf("class[%d].rated[%d]", j, len(class.Rated)), field.At("rated", i))
				class.Rated = append(class.Rated, r.RatedTables)
			}
		}
	}
	for j := range p.Classes {
		f.Alias(field.At("class", j)+".rated", "rated")
	}
}

func expenses(g *form.Group, p *library.Product) {
	e := &p.Expenses
	form.Bind(g, "expenses.of_premium", "Share of premium", &e.OfPremium, shares).Like("Such as 95, 7").Help("Commission included.")
	form.Bind(g, "expenses.commission_on_extra", "Commission on the extra", &e.CommissionOnExtra, shares).Help("What reducing it saves.")
	form.Bind(g, "expenses.of_flat_extra", "Share of flat extras", &e.OfFlatExtra, shares).Like("As premium")
	form.Bind(g, "expenses.per_policy", "Per policy", &e.PerPolicy, amounts).Like("Such as 300, 50")
	form.Bind(g, "expenses.per_thousand", "Per 1,000 of face", &e.PerThousand, amounts)
	form.Bind(g, "expenses.reinsurance", "Per cession", &e.Reinsurance, amounts)
	g.Number("shopping_expense", "Shopping a case", "$", &p.ShoppingExpense)
	g.Number("automatic_expense", "Or ceding it automatically", "$", &p.AutomaticExpense)
	g.Number("expenses.per_death", "Per death", "$", &e.PerDeath)
	g.Number("expenses.per_lapse", "Per lapse", "$", &e.PerLapse)
	g.Number("expenses.per_dividend", "Per dividend", "$", &e.PerDividend)
}
