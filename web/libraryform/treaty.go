package libraryform

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/grid"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

// treaty asks for the form of reinsurance first, and shows only what that form uses.
func (c choices) treaty(f *form.Form, t *library.Treaty) {
	wasCoinsurance := t.Form == library.Coinsurance
	g := f.Group("The treaty", "")
	pickOr(g, "form", "Form of reinsurance", &t.Form,
		form.Opt(library.YearlyRenewableTerm, "YRT: yearly renewable term"),
		form.Opt(library.Coinsurance, "Coinsurance"),
	)
	f.Shape("form", string(cmp.Or(t.Form, library.YearlyRenewableTerm)))
	if t.ReinsurerKey != "" {
		g.Text("label", "Label", &t.Label).Required().Like("Such as Term 2027").Help("It tells this treaty from the reinsurer's others.")
	}
	c.scope(f, t)
	if t.Form == library.Coinsurance {
		c.coinsurance(f, t, wasCoinsurance)
	} else {
		c.yearlyRenewable(f, t)
	}
	flatExtraAllowances(f, &t.FlatExtra)
	amountsAndLimits(f, t)
	if t.Form != library.Coinsurance {
		twoLives(f, &t.LastSurvivor)
	}
	letters(f, t)
	afterIssue(f, &t.InForce)
}

// usualTreaty holds the defaults, for telling whether a fold hides anything else.
var usualTreaty = library.New(library.KindTreaty).(*library.Treaty)

func (c choices) scope(f *form.Form, t *library.Treaty) {
	g := f.Group("Products and closing date", "")
	products := c.pickProducts(g, &t.Products)
	if t.ReinsurerKey == "" {
		g.Fold()
		products.BlankMeans("All").Help("With none ticked it covers all, except those that another treaty with the reinsurer names.")
	} else {
		products.Required().Help("For these it takes the place of the reinsurer's first treaty.")
	}
	g.Date("closes", "Last application date", &t.Closes).Like("").Help("Blank while the treaty is open.")
}

func (c choices) scale(g *form.Group, name string, t *library.Treaty, rows *[]library.PayRow, scale grid.Scale) *form.Field {
	vocabulary := grid.Vocabulary{Products: c.products()}
	for _, row := range t.Rates {
		vocabulary.Classes = append(vocabulary.Classes, row.Class)
	}
	for _, row := range *rows {
		vocabulary.Classes = append(vocabulary.Classes, row.Class)
	}
	slices.Sort(vocabulary.Classes)
	vocabulary.Classes = slices.DeleteFunc(slices.Compact(vocabulary.Classes), func(class library.Class) bool { return class == "" })
	return form.BindGrid(g, name, g.Title, rows, form.GridCodec[[]library.PayRow]{
		Read: func(text string) ([]library.PayRow, []string, error) {
			return grid.ReadScale(text, vocabulary, scale)
		},
		Table: func(rows []library.PayRow) grid.Table { return grid.ScaleTable(rows, vocabulary) },
	}).Help(pasteHint + "Head it with any of policy years, level and after level, issue ages, sex, class, face and product. " +
		"You will see how it was read before it is saved.")
}

func (c choices) coinsurance(f *form.Form, t *library.Treaty, wasCoinsurance bool) {
	g := f.Group("Allowances", "The reinsurer is paid its share of the policy's premium at the rating that it offered, "+
		"and gives back this percent of it. Coinsurance is not priced on universal life.")
	c.scale(g, "allowance", t, &t.Allowance, grid.Allowances).Required().
		Like("Such as:\nClass | Year 1 | Years 2+\nNonsmoker | 100% | 18%")
	t.Rates = nil
	t.Pay = nil
	if !wasCoinsurance {
		letters := t.Rating.Scale
		t.Rating = usualTreaty.Rating
		t.Rating.Scale = letters
	}
	t.Rating.Years = 0
	t.Rating.UntilAge = 0
	t.AtRisk = pricing.Proportional
	t.LastSurvivor = library.JointTerms{}
}

func (c choices) yearlyRenewable(f *form.Form, t *library.Treaty) {
	t.Allowance = nil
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

	g = f.Group("Pay percentages", "The percent of the table that is charged, often 0 in year 1. If this is blank it is 100 throughout.")
	if f.SentRows("pay") {
		c.payRows(g, &t.Pay)
	} else {
		c.scale(g, "pay", t, &t.Pay, grid.Pay).Like("Such as:\nClass | Year 1 | Years 2+\nNonsmoker | 0% | 95%")
	}
	rating(f, &t.Rating)
}

func twoLives(f *form.Form, joint *library.JointTerms) {
	g := f.Group("Policies on two lives", "Each life's rate is worked out as above, and the two are joined by Frasier's method.").Fold()
	form.Pick(g, "last_survivor.first_year", "The first year is", &joint.FirstYear,
		form.None("Two lives are not covered"),
		form.Opt(library.FirstYearFree, "Free"),
		form.Opt(library.FirstYearGivenBack, "Charged, and given back"),
		form.Opt(library.FirstYearCharged, "Charged as the pay scale says"),
	).Help("This choice moves every later rate.")
	g.Number("last_survivor.minimum", "Least joint rate", "per 1,000", &joint.Minimum).Help("0.12 to 0.15 is usual.")
	g.Number("last_survivor.uninsurable_percent", "An uninsurable life is rated", "%", &joint.UninsurablePercent).
		Help("If blank, the other life's own rates are charged.")
}

func rating(f *form.Form, r *library.RatingTerms) {
	g := f.Group("Table ratings", "")
	form.Pick(g, "rating.method", "Method", &r.Method,
		form.Opt(library.RatePercentPerTable, "A percent per table"),
		form.Opt(library.RateFactors, "A factor for each table"),
		form.Opt(library.RateExtraGrid, "A second grid per table"),
		form.Opt(library.RateExponential, "Exponential"),
	).Usually(string(usualTreaty.Rating.Method))
	g.Number("rating.percent_per_table", "Percent per table", "%", &r.PercentPerTable).Required().
		Usually(money.Plain(usualTreaty.Rating.PercentPerTable))
	g.More("When a rating ends, and the highest rate")
	g.Whole("rating.years", "Years charged", &r.Years).Like("For life")
	g.Whole("rating.until_age", "Or until age, if that is later", &r.UntilAge)
	g.Number("rating.cap_per_thousand", "Highest rate", "per 1,000", &r.CapPerThousand).Required().
		Usually(money.Plain(usualTreaty.Rating.CapPerThousand))
}

func letters(f *form.Form, t *library.Treaty) {
	g := f.Group("The treaty's own letters and factors",
		"Letters here replace A to P in this reinsurer's replies. Factors are for the factor method of YRT.").Fold()
	form.Rows(g, "rating.scale", g.Title, &t.Rating.Scale, func(row *form.Group, step *library.ScaleStep) {
		row.Number("tables", "Tables", "", &step.Tables)
		row.Text("letter", "Letter", &step.Letter)
		row.Number("factor", "Factor", "", &step.Factor)
		step.Letter = strings.ToUpper(step.Letter)
	})
	if t.Form == library.Coinsurance && t.Rating.Method == library.RateFactors && len(t.Rating.Scale) == 0 {
		t.Rating.Method = library.RatePercentPerTable // the method is not shown, so it must not ask for factors
	}
}

func flatExtraAllowances(f *form.Form, a *library.Allowances) {
	g := f.Group("Allowances on flat extras", "What the reinsurer gives back.")
	g.Number("flat_extra.temporary_first_percent", "Temporary, first year", "%", &a.TemporaryFirst)
	g.Number("flat_extra.temporary_renewal_percent", "Temporary, renewal", "%", &a.TemporaryRenewal)
	g.Number("flat_extra.permanent_first_percent", "Permanent, first year", "%", &a.PermanentFirst)
	g.Number("flat_extra.permanent_renewal_percent", "Permanent, renewal", "%", &a.PermanentRenewal)
	g.Whole("flat_extra.temporary_years", "Temporary means up to", &a.TemporaryYears).Unit = "years"
}

func amountsAndLimits(f *form.Form, t *library.Treaty) {
	g := f.Group("Amounts and deadlines", "")
	if t.Form != library.Coinsurance {
		form.Pick(g, "at_risk", "Amount at risk", &t.AtRisk,
			form.Opt(pricing.Proportional, "Proportional"),
			form.Opt(pricing.LevelRetention, "Level retention"),
			form.Opt(pricing.FaceLessRetention, "Face less retention"),
		).Usually(string(usualTreaty.AtRisk))
	}
	g.Number("fee", "Cession fee", "$ a year", &t.Fee)
	g.Dollars("min_cession", "Smallest cession", &t.MinCession)
	form.Bind(g, "capacity", "Capacity", &t.Capacity, form.Optional(form.Dollars)).Like("No limit").
		Help("On one life, less what the reinsurer already has.")
	g.Whole("days_to_accept", "Days to accept an offer", &t.DaysToAccept).Required()
	g.Whole("days_to_place", "Days to place", &t.DaysToPlace).Required()
	g.Check("premium_tax_refunded", "The reinsurer refunds premium tax", &t.PremiumTaxRefunded).Wide()
	g.More("Automatic limits, recapture and other conditions")
	g.Dollars("automatic_limit", "Automatic binding limit", &t.AutomaticLimit).Like("None").
		Help("It stands for a pool of this reinsurer alone. For shares, or limits by age and rating, add an automatic pool.")
	g.Dollars("jumbo_limit", "Jumbo limit", &t.JumboLimit).Like("None")
	g.Share("min_retention", "Least share kept", &t.MinRetention)
	pickOr(g, "place_from", "Days to place count from", &t.PlaceFrom,
		form.Opt(library.FromAcceptance, "Acceptance"),
		form.Opt(library.FromFinalOffer, "The final offer"),
	)
	g.Check("recapture_needs_full_retention", "Keeping less than full retention may forfeit recapture", &t.RecaptureNeedsFullRetention).
		Wide()
	g.Check("counts_ultimate", "Hold an increasing death benefit to the capacity at its highest", &t.CountsUltimate).Wide()

	g = f.Group("Capacity by age and rating", "At the rating offered. The treaty takes nothing at an age or a rating that is left out. "+
		"Where a single capacity is given too, the lower holds.").Fold()
	limits(g, "capacity_limit", g.Title, &t.CapacityLimits)
}

func afterIssue(f *form.Form, c *library.InForceClauses) {
	const firstClause = "in_force.reduction"
	var usual library.InForceClauses
	days, months := strconv.Itoa(usual.Payable()), strconv.Itoa(usual.Contestable())
	g := f.GroupWith(firstClause, "After issue: reductions, claims and statements",
		"Each cession keeps the clauses of the version that it was accepted on.").Fold()
	pickOr(g, firstClause, "When the face is reduced", &c.Reduction,
		form.Opt(library.InProportion, "All shrink in proportion"),
		form.Opt(library.ReinsuranceFirst, "Reinsurance goes first"),
	)
	g.Dollars("in_force.trivial_amount", "Trivial amount", &c.TrivialAmount).Like("None").
		Help("A cession that a reduction leaves below this ends.")
	g.Whole("in_force.days_to_pay", "Days to pay a statement", &c.DaysToPay).BlankMeans(days).
		Help("From the end of its month. Blank means " + days + ".")
	g.Check("in_force.ends_on_conversion", "A conversion ends the cession", &c.EndsOnConversion).Wide().BlankMeans("No")
	g.Check("in_force.refunds_at_death", "The unearned premium is refunded at death", &c.RefundsAtDeath).Wide().BlankMeans("No")
	g.Check("in_force.consult", "Consult the reinsurer before paying a contestable claim", &c.Consult).Wide().BlankMeans("No")
	g.Dollars("in_force.consult_above", "Consult only on a cession above", &c.ConsultAbove).Like("Any amount")
	g.Whole("in_force.contestable_months", "Months in which a claim is contestable", &c.ContestableMonths).BlankMeans(months).
		Help("From issue, and again from a reinstatement. Blank means " + months + ".")

	g = f.GroupWith(firstClause, "Business already in force", "").Fold()
	g.Check("in_force.applies_to_in_force", "This version also applies to business in force", &c.AppliesToInForce).Wide().
		Help("Cessions accepted on earlier versions then take its rates from their next anniversary, and its clauses at once. " +
			"What has been billed since its date is billed again. A new version starts with this unticked.")
}
