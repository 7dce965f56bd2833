package libraryform

import (
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

func (c choices) treaty(f *form.Form, t *library.Treaty) {
	rateTables := func(none string) []form.Option {
		return c.tables(none, ratetable.ReinsuranceRates, ratetable.Mortality)
	}
	g := f.Group("Rate tables", "A life must match one row only. Leave the sex or the class blank to match any.")
	form.Rows(g, "rates", g.Title, &t.Rates, func(row *form.Group, r *library.TreatyRates) {
		form.Pick(row, "sex", "Sex", &r.Sex, sexes("Any")...).Like("any")
		form.Bind(row, "class", "Class", &r.Class, form.ClassName).Like("any")
		form.Pick(row, "table", "Table", &r.Table, rateTables("Choose")...)
		form.Pick(row, "extra_table", "Second grid, per table of rating", &r.ExtraTable, rateTables("None")...)
	})

	g = f.Group("Pay percentages",
		"The percent of the table that is charged, often 0 in year 1. Rows may not overlap. With no rows it is 100 throughout.")
	form.Rows(g, "pay", g.Title, &t.Pay, func(row *form.Group, r *library.PayRow) {
		form.Pick(row, "product", "Product", &r.Product, c.products()...).Like("any")
		form.Pick(row, "sex", "Sex", &r.Sex, sexes("Any")...).Like("any")
		form.Bind(row, "class", "Class", &r.Class, form.ClassName).Like("any")
		form.Bind(row, "issue_ages", "Issue ages", &r.IssueAges, form.Band)
		form.Bind(row, "years", "Policy years", &r.Years, form.Band)
		form.Bind(row, "percent", "Pay", &r.Percent, form.Optional(form.Number.In("%")))
	})
	rating(f, &t.Rating)

	g = f.Group("Allowances on flat extras", "What the reinsurer gives back.")
	a := &t.FlatExtra
	g.Number("flat_extra.temporary_first_percent", "Temporary, first year", "%", &a.TemporaryFirst)
	g.Number("flat_extra.temporary_renewal_percent", "Temporary, renewal", "%", &a.TemporaryRenewal)
	g.Number("flat_extra.permanent_first_percent", "Permanent, first year", "%", &a.PermanentFirst)
	g.Number("flat_extra.permanent_renewal_percent", "Permanent, renewal", "%", &a.PermanentRenewal)
	g.Whole("flat_extra.temporary_years", "Temporary means up to", &a.TemporaryYears).Unit = "years"

	g = f.Group("Amounts and limits", "")
	form.Pick(g, "at_risk", "Amount at risk", &t.AtRisk,
		form.Opt(pricing.Proportional, "Proportional"),
		form.Opt(pricing.LevelRetention, "Level retention"),
		form.Opt(pricing.FaceLessRetention, "Face less retention"),
	)
	g.Number("fee", "Cession fee", "$ a year", &t.Fee)
	g.Dollars("min_cession", "Smallest cession", &t.MinCession)
	g.Share("min_retention", "Least share kept", &t.MinRetention)
	form.Bind(g, "capacity", "Capacity", &t.Capacity, form.Optional(form.Dollars)).Like("No limit")
	g.Dollars("automatic_limit", "Automatic binding limit", &t.AutomaticLimit).Like("Facultative only")
	g.Dollars("jumbo_limit", "Jumbo limit", &t.JumboLimit).Like("None")
	g.Whole("days_to_accept", "Days to accept an offer", &t.DaysToAccept).Required()
	g.Whole("days_to_place", "Days to place, once accepted", &t.DaysToPlace).Required()
	g.Date("closes", "Last application date", &t.Closes).Like("").Help("Blank while the treaty is open.")
	g.Check("premium_tax_refunded", "The reinsurer refunds premium tax", &t.PremiumTaxRefunded).Wide()
}

func rating(f *form.Form, r *library.RatingTerms) {
	g := f.Group("Table ratings", "")
	form.Pick(g, "rating.method", "Method", &r.Method,
		form.Opt(library.RatePercentPerTable, "A percent per table"),
		form.Opt(library.RateFactors, "A factor for each table"),
		form.Opt(library.RateExtraGrid, "A second grid per table"),
		form.Opt(library.RateExponential, "Exponential"),
	)
	g.Number("rating.percent_per_table", "Percent per table", "%", &r.PercentPerTable).Required()
	g.Whole("rating.years", "Years charged", &r.Years).Like("For life")
	g.Number("rating.cap_per_thousand", "Highest rate", "per 1,000", &r.CapPerThousand).Required()

	g = f.Group("The treaty's own letters and factors",
		"Letters here replace A to P in this reinsurer's replies. Factors are for the factor method.").Fold()
	form.Rows(g, "rating.scale", g.Title, &r.Scale, func(row *form.Group, step *library.ScaleStep) {
		row.Number("tables", "Tables", "", &step.Tables)
		row.Text("letter", "Letter", &step.Letter)
		row.Number("factor", "Factor", "", &step.Factor)
		step.Letter = strings.ToUpper(step.Letter)
	})
}
