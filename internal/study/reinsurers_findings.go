package study

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

var priceLevelWords = map[priceLevel]string{
	competitive:        "Competitive",
	dear:               "Dearer than most",
	dearWithLowRatings: "Low ratings on high rates",
}

func concludeReinsurers(r *run, reinsurers []comparedReinsurer) {
	if len(reinsurers) == 1 {
		r.say("Only %s was priced, so there is no market to compare it with.", reinsurers[0].name)
		return
	}
	flagged := slices.DeleteFunc(slices.Clone(reinsurers), func(c comparedReinsurer) bool { return c.level != dearWithLowRatings })
	var names []string
	for _, c := range flagged {
		names = append(names, c.name)
	}
	if len(flagged) == 0 {
		r.say("No reinsurer's low ratings rest on high rates.")
	} else {
		r.say("The low ratings of %s rest on high rates.", prose.Join(names))
	}
	for _, c := range flagged {
		r.say("%s absorbs %s tables, and would match the median reinsurer with a rate cut of %s.",
			c.name, money.Grouped(c.average(c.absorbed), 1), percent(c.cutToMatch(c.overMedian)))
	}
	r.say("At the same rating, %s is the cheapest.", cheapest(reinsurers).name)
}

func tabulateReinsurers(r *run, reinsurers []comparedReinsurer, cases int) {
	s := r.section("Reinsurers", "Each reinsurer, averaged over "+prose.Count(cases, "model case"),
		"Reinsurer", "Finding", "Equivalent rating", "Tables absorbed", "Rates to own mortality", "Rates to the median",
		"Cut to match the median", "Cut to match the cheapest")
	s.Note = "Rates are compared at the actual rating, as present values on a standard life's survivors. " +
		"Fees and premium tax refunds are left out."
	for _, c := range reinsurers {
		absorbed := render.Number(c.average(c.absorbed), 1)
		s.Add(
			render.Text(c.name),
			render.Text(priceLevelWords[c.level]),
			ratingCell(c.average(c.equivalentPercent)),
			absorbed,
			render.Share(c.average(c.overOwn)),
			render.Share(c.average(c.overMedian)),
			render.Share(c.cutToMatch(c.overMedian)),
			render.Share(c.cutToMatch(c.overLowest)),
		)
		r.measure("Tables absorbed: "+c.name, absorbed)
	}
}

func tabulateAbsorbed(r *run, names []string, cases []comparedCase) {
	columns := slices.Concat(caseColumns[:3], names)
	heat := r.section("Tables absorbed", "Tables absorbed, by class, age and rating", columns...)
	heat.HeatFrom = 3
	heat.Note = "The rating that a reinsurer's rates imply, less the equivalent rating that it could offer. Darker is more."
	equivalent := r.section("Equivalent ratings", "Equivalent ratings", columns...)
	equivalent.Note = "The table at which the reinsurer's rates are worth most nearly the insurer's own mortality at the actual rating."
	equivalent.Detail = len(cases) > 12
	for _, c := range cases {
		absorbed := c.cells()[:3]
		ratings := c.cells()[:3]
		for _, s := range c.byReinsurer {
			absorbed = append(absorbed, either(s.cases > 0, render.Number(s.absorbed, 1), render.Dash))
			ratings = append(ratings, mean(s.equivalentPercent, s.cases, ratingCell))
		}
		heat.Add(absorbed...)
		equivalent.Add(ratings...)
	}
}

func ratesByYear(r *run, names []string, c modelCase) {
	title := fmt.Sprintf("Rates by year: %s, all at %s%%", c.life, money.Plain(c.rating.Percent))
	s := r.section("Rates by year", title, append([]string{"Year", "Own mortality"}, names...)...)
	s.plot(Plot{Axis: "Rate per 1,000 at risk"})
	columns := [][]float64{c.Basis.Mortality.Cost(c.rating.Percent, c.Basis.Years)}
	for i := range c.panel {
		var rates []float64
		if q := c.quote(i, c.rating.Percent); q.err == nil {
			rates = q.Rates
		}
		columns = append(columns, rates)
	}
	s.byYear(1, 3, columns...)
}
