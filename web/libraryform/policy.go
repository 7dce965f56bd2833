package libraryform

import (
	"errors"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// tablesOfRating reads 4 as it reads D, T4 and 200%.
var tablesOfRating = form.Codec[float64]{Write: money.Plain, Read: func(text string) (float64, error) {
	if tables, err := typed.Number(text); err == nil {
		return tables, nil
	}
	if rating, err := shorthand.ReadRating(text); err == nil && rating != nil && rating.FlatExtras == nil {
		return rating.Tables(), nil
	}
	return 0, errors.New("must be a rating such as 4, D or 200%")
}}

func retention(f *form.Form, s *library.Retention) {
	g := f.Group("Limits", "The most kept on one life, by the higher of the own and actual ratings. Above the highest rating listed, nothing is kept. Standard is table 0.")
	form.Rows(g, "limit", g.Title, &s.Limits, func(row *form.Group, r *library.RetentionRow) {
		form.Bind(row, "issue_ages", "Issue ages", &r.IssueAges, form.Band)
		tables := &r.UpToTables
		if r.Amount == nil {
			tables = nil
		}
		if form.Bind(row, "up_to_tables", "Up to table", &tables, form.Optional(tablesOfRating)).Required(); tables != nil {
			r.UpToTables = *tables
		}
		form.Bind(row, "amount", "Most kept", &r.Amount, form.Optional(form.Dollars))
	})
	f.Group("Flat extras", "").Number("flat_extra_per_table", "Flat extra that counts as a table", "per 1,000", &s.FlatExtraPerTable).
		Help("For this look-up alone, such as 2.50. If blank, flat extras do not count.")
}

func policy(f *form.Form, p *library.PlacementRules) {
	g := f.Group("Profit goals", "Strictest first: a later row is a fallback. A goal is met when all that is filled in holds.")
	form.Rows(g, "goals", g.Title, &p.Goals, func(row *form.Group, goal *placement.Goal) {
		form.Bind(row, "margin", "Least margin on premium", &goal.Margin, form.Optional(form.Share))
		form.Bind(row, "break_even_year", "Break even by year", &goal.BreakEvenYear, form.Optional(form.Whole))
		form.Bind(row, "roi", "Least return on capital", &goal.ROI, form.Optional(form.Share))
	})

	g = f.Group("Choosing the rating", "The policy applies alike to every case. A departure from it is an override.")
	form.Pick(g, "method", "Method that binds", &p.Method, form.Opt(placement.Compromise, "Compromise: the lowest rating that meets the goal"),
		form.Opt(placement.Aggressive, "Aggressive: best rating, first in"), form.Opt(placement.Conservative, "Conservative: the own rating")).Wide()
	form.Pick(g, "commission", "Commission on the extra premium", &p.Commission, form.Opt(placement.ReduceCommission, "Reduce it when that gives a lower rating"),
		form.Opt(placement.KeepIfPossible, "Reduce it only when the goal cannot be met otherwise"), form.Opt(placement.KeepCommission, "Never reduce it")).Wide()
	percents := form.Series(form.Number.In("%"))
	percents.Live = ""
	form.Bind(g, "issue_ratings", "Ratings that can be issued", (*pricing.Series)(&p.IssueRatings), percents).Required().Wide()

	g = f.Group("Choosing the amounts", "")
	form.Pick(g, "retention_choice", "Within the goal, keep", &p.RetentionChoice, form.Opt(placement.MostProfit, "What earns most"), form.Opt(placement.Least, "The least"),
		form.Opt(placement.Most, "The most"), form.Opt(placement.RiskAdjusted, "What earns most after risk"))
	g.Number("risk_tolerance", "Risk tolerance", "$", &p.RiskTolerance).Help("The charge for risk is the variance of profit over twice this.")
	form.Bind(g, "max_retention", "Most kept of a ceded case", &p.MaxRetention, form.Share).Required()
	form.Bind(g, "min_share", "Least share for a reinsurer", &p.MinShare, form.Share).Help("So that a token cession cannot set the rating.")
	g.Whole("max_reinsurers", "Most reinsurers on a case", &p.MaxReinsurers).Required().Help("From 1 to 3.")
	g.Dollars("retention_unit", "Keep multiples of", &p.RetentionUnit).Required()
	g.Check("keep_on_declined", "Keep more than the treaty's minimum on a life that we declined", &p.KeepOnDeclined).Wide()
}
