package studyform

import (
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

func lifeTable(f *form.Form, source *study.Source, t *study.LifeTable) {
	g := f.Group("Mortality",
		"A, B and C count only if Makeham's law is chosen. The force of mortality is then A, plus B times C to the power of the age.")
	form.Pick(g, "table", "Table", &t.Table, versions(source.MortalityTables(), form.None("Makeham's law"))...)
	g.Number("makeham.a", "Makeham's A", "", &t.Makeham.A)
	g.Number("makeham.b", "Makeham's B", "", &t.Makeham.B)
	g.Number("makeham.c", "Makeham's C", "", &t.Makeham.C)
}

func premium(f *form.Form, source *study.Source, in *study.Premium) {
	g := f.Group("The policy", "Whole life with level premiums, and no tax.")
	whole(g, "issue_age", "Issue age", &in.IssueAge)
	g.Dollars("sum_insured", "Sum insured", &in.SumInsured).Required()
	share(g, "interest", "Interest", &in.Interest)
	g.Number("trial_premium", "Premium to test", "$", &in.TrialPremium).Help("If blank, the one that just pays for benefits and expenses.")
	lifeTable(f, source, &in.LifeTable)

	g = f.Group("Expenses", "")
	g.Share("first_year_share", "Of the first premium", &in.FirstYearShare)
	g.Share("renewal_share", "Of later premiums", &in.RenewalShare)
	g.Number("first_year_fee", "Per policy, first year", "$", &in.FirstYearFee)
	g.Number("renewal_fee", "Per policy, later years", "$", &in.RenewalFee)

	g = f.Group("Reserves and cash values", "The minimum cash value is a share of the legal reserve that rises each year.")
	g.Share("legal_expense_cap", "Legal cap on first-year expense", &in.LegalExpenseCap)
	g.Share("minimum_base", "Minimum's share at issue", &in.MinimumBase)
	g.Share("minimum_step", "Its rise each year", &in.MinimumStep)
	g.Number("surrender_charge", "Surrender charge", "$", &in.SurrenderCharge)

	g = f.Group("The block", "")
	whole(g, "opening_policies", "Policies issued", &in.OpeningPolicies)
	whole(g, "years", "Years projected", &in.Years)
	whole(g, "target_year", "Year of the target", &in.TargetYear)
	form.Bind(g, "target_asset_share", "Target asset share", &in.TargetAssetShare, form.Optional(inMoney)).
		Help("If blank, that year's legal reserve.")
	form.Bind(g, "surrender_rate", "Surrender rates by year", &in.SurrenderRate, form.Series(form.Share)).Wide()
	form.Bind(g, "deaths", "Deaths by year", &in.Deaths, numbers).Wide().Help("Counts of policies. If blank, they follow the table.")

	g = f.Group("Gain by source", "How one year turned out. What is left blank was as expected.")
	whole(g, "gain_year", "Year analysed", &in.GainYear)
	form.Bind(g, "actual.interest", "Actual interest", &in.Actual.Interest, form.Optional(form.Share))
	form.Bind(g, "actual.expense_share", "Actual expense, of premium", &in.Actual.ExpenseShare, form.Optional(form.Share))
	form.Bind(g, "actual.fee", "Actual expense per policy", &in.Actual.Fee, form.Optional(inMoney))
	form.Bind(g, "actual.death_rate", "Actual death rate", &in.Actual.DeathRate, form.Optional(form.Share)).OftenSmall()
	form.Bind(g, "actual.surrender_rate", "Actual surrender rate", &in.Actual.SurrenderRate, form.Optional(form.Share))
}

func creditLife(f *form.Form, source *study.Source, in *study.CreditLife) {
	g := f.Group("The basis", "")
	whole(g, "years", "Years projected", &in.Years)
	share(g, "interest", "Interest", &in.Interest)
	share(g, "tax_rate", "Tax rate", &in.TaxRate)
	share(g, "target_margin", "Target margin", &in.TargetMargin)
	g.Number("lapse_expense", "Expense per lapse", "$", &in.LapseExpense)
	whole(g, "opening_loans", "Loans at the start", &in.OpeningLoans)
	g.Whole("new_loans_per_year", "New loans each year", &in.NewLoansPerYear)
	form.Bind(g, "confidence", "Confidence of a profit", &in.Confidence, percents).Required()
	form.Pick(g, "table", "Mortality table", &in.Table, versions(source.MortalityTables(), form.None("None"))...).
		Help("For groups with no death rates of their own.")

	g = f.Group("Scenarios", "")
	form.Rows(g, "scenarios", g.Title, &in.Scenarios, func(row *form.Group, s *study.Scenario) {
		row.Text("name", "Name", &s.Name)
		row.Share("mortality_multiple", "Of the death rates", &s.MortalityMultiple)
		row.Number("claim_expense", "Expense per claim", "$", &s.ClaimExpense)
	})
	g = f.Group("Groups of borrowers",
		"A group with no amount insured is priced, but is no part of the portfolio. Premiums and rates run by year.")
	form.Rows(g, "groups", g.Title, &in.Groups, func(row *form.Group, b *study.Borrowers) {
		row.Text("name", "Name", &b.Name)
		row.Whole("age", "Age", &b.Age)
		row.Dollars("insured", "Amount insured", &b.Insured)
		row.Dollars("average_loan", "Average loan", &b.AverageLoan)
		form.Bind(row, "expense_per_policy", "Per policy, by scenario", &b.ExpensePerPolicy, numbers.In("$"))
		row.Share("expense_share", "Expense, of premium", &b.ExpenseShare)
		form.Bind(row, "premium_per_thousand", "Premium per 1,000", &b.PremiumPerThousand, numbers)
		form.Bind(row, "lapse_rate", "Lapse rates", &b.LapseRate, percents)
		form.Bind(row, "deaths_per_thousand", "Deaths per 1,000", &b.DeathsPerThousand, numbers).Wide()
	})
	g = f.Group("Mixed interest rates", "The chances add up to 100.")
	form.Rows(g, "interest_mix", g.Title, &in.InterestMix, func(row *form.Group, rate *study.InterestRate) {
		row.Share("rate", "Interest", &rate.Rate)
		row.Share("chance", "Chance", &rate.Chance)
	})
}

func charges(f *form.Form, source *study.Source, in *study.Charges) {
	g := f.Group("The life", "")
	whole(g, "issue_age", "Issue age", &in.IssueAge)
	g.Number("rating", "Rating", "%", &in.Rating).Required().Help("Table 4 is 200.")
	share(g, "gap", "Rules part at a gap of", &in.Gap)
	g.Number("adjustment_per_thousand", "Adjustment", "per 1,000", &in.AdjustmentPerThousand).
		Help("Taken off each exponential monthly charge.")
	g.Check("twelfths", "Take a twelfth of the annual rate for a month, in place of the rate that compounds to it", &in.Twelfths).Wide()
	lifeTable(f, source, &in.LifeTable)
	g = f.Group("Whole life premiums", "")
	form.Bind(g, "premium_ages", "Issue ages", &in.PremiumAges, numbers).Required()
	share(g, "interest", "Interest", &in.Interest)
}
