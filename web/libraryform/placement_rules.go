package libraryform

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
)

// Goals adds the group of profit goals.
func Goals(f *form.Form, goals *[]placement.Goal) {
	g := f.Group("Profit goals", "Strictest first: a later row is a fallback. A goal is met when all that is filled in holds.")
	form.Rows(g, "goals", g.Title, goals, func(row *form.Group, goal *placement.Goal) {
		form.Bind(row, "margin", "Least margin on premium", &goal.Margin, form.Optional(form.Share))
		form.Bind(row, "break_even_year", "Break even by year", &goal.BreakEvenYear, form.Optional(form.Whole))
		form.Bind(row, "roi", "Least return on capital", &goal.ROI, form.Optional(form.Share))
	})
}

// Commission adds the choice of when to reduce the commission.
func Commission(g *form.Group, rule *placement.CommissionRule) {
	form.Pick(g, "commission", "Commission on the extra premium", rule,
		form.Opt(placement.ReduceCommission, "Reduce it when that gives a lower rating"),
		form.Opt(placement.KeepIfPossible, "Reduce it only when the goal cannot be met otherwise"),
		form.Opt(placement.KeepCommission, "Never reduce it"),
	).Wide()
}

func placementRules(f *form.Form, p *library.PlacementRules) {
	Goals(f, &p.Goals)

	g := f.Group("Choosing the rating", "The policy applies alike to every case. A departure from it is an override.")
	form.Pick(g, "method", "Method that binds", &p.Method,
		form.Opt(placement.Compromise, "Compromise: the lowest rating that meets the goal"),
		form.Opt(placement.Aggressive, "Aggressive: best rating, first in"),
		form.Opt(placement.Conservative, "Conservative: the own rating"),
	).Wide()
	Commission(g, &p.Commission)
	percents := form.Series(form.Number.In("%"))
	percents.Live = ""
	form.Bind(g, "issue_ratings", "Ratings that can be issued", (*pricing.Series)(&p.IssueRatings), percents).Required().Wide()

	g = f.Group("Choosing the amounts", "")
	form.Pick(g, "retention_choice", "Within the goal, keep", &p.RetentionChoice,
		form.Opt(placement.MostProfit, "What earns most"),
		form.Opt(placement.Least, "The least"),
		form.Opt(placement.Most, "The most"),
		form.Opt(placement.RiskAdjusted, "What earns most after risk"),
	)
	g.Number("risk_tolerance", "Risk tolerance", "$", &p.RiskTolerance).
		Help("The charge for risk is the variance of profit over twice this.")
	form.Bind(g, "max_retention", "Most kept of a ceded case", &p.MaxRetention, form.Share).Required()
	form.Bind(g, "min_share", "Least share for a reinsurer", &p.MinShare, form.Share).Help("So that a token cession cannot set the rating.")
	g.Whole("max_reinsurers", "Most reinsurers on a case", &p.MaxReinsurers).Required().
		Help("From 1 to 8. A case with more than 12 offers is split over at most three.")
	g.Dollars("retention_unit", "Keep multiples of", &p.RetentionUnit).Required()
	g.Check("keep_on_declined", "Keep more than the treaty's minimum on a life that we declined", &p.KeepOnDeclined).Wide()
}
