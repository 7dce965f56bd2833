package study

import (
	"cmp"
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

func concludeReinsurers(r *run, reinsurers []comparedReinsurer, withCoinsurer bool) {
	if len(reinsurers) == 1 {
		r.say("Only %s %s, so there is no market to compare it with.", reinsurers[0].name, either(withCoinsurer, "has rates", "was priced"))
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
		absorbs := either(c.implied > 0, "absorbs "+c.tablesAbsorbed().String()+" tables", "has rates above every rating")
		r.say("%s %s, and would match the median reinsurer with a rate cut of %s.", c.name, absorbs, percent(c.cutToMatch(c.overMedian)))
	}
	r.say("At the same rating, %s %s.", cheapest(reinsurers).name, either(withCoinsurer, "has the lowest rates", "is the cheapest"))
}

func concludeCosts(r *run, costs []costedReinsurer) {
	for _, c := range costs {
		if c.coinsures {
			r.say("%s coinsures, so it has no rates to compare. Ceding whole policies to it gives up a margin of %s.", c.name, c.margin())
		}
	}
	if len(costs) > 1 {
		least := slices.MinFunc(costs, func(a, b costedReinsurer) int { return cmp.Compare(a.margin().Number, b.margin().Number) })
		r.say("By that measure %s costs least, at %s.", least.name, least.margin())
	}
}

func tabulateCosts(r *run, costs []costedReinsurer) {
	s := r.section("Cost of ceding", "The cost of ceding whole policies, under either form of treaty",
		"Reinsurer", "Treaty", "Cases", "PV profit given up per case", "Margin given up")
	s.Note = "Each policy is offered and issued at its actual rating, and set against keeping it all. Limits are set aside. " +
		"Below zero, ceding adds to the profit."
	for _, c := range costs {
		form := either(c.coinsures, "Coinsurance", "Yearly renewable term")
		s.Add(render.Text(c.name), render.Text(form), render.Count(c.cases), mean(c.profit, c.cases, render.Dollars[float64]), c.margin())
		r.measure("Margin given up: "+c.name, c.margin())
	}
}

func tabulateReinsurers(r *run, reinsurers []comparedReinsurer, cases int) {
	s := r.section("Reinsurers", "Each reinsurer, averaged over "+prose.Count(cases, "model case"),
		"Reinsurer", "Finding", "Equivalent rating", "Tables absorbed", "Rates to own mortality", "Rates to the median",
		"Cut to match the median", "Cut to match the cheapest")
	s.Note = "Rates are compared at the actual rating, as present values on a standard life's survivors. " +
		"Fees and premium tax refunds are left out."
	for _, c := range reinsurers {
		absorbed := c.tablesAbsorbed()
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

// withRates gives the places and names of the reinsurers that do not coinsure.
func withRates(panel []quotes) (places []int, names []string) {
	for i := range panel {
		if !panel[i].coinsures {
			places = append(places, i)
			names = append(names, panel[i].name)
		}
	}
	return places, names
}

func tabulateAbsorbed(r *run, cases []comparedCase, byFace bool) {
	places, names := withRates(cases[0].panel)
	labels := either(byFace, len(caseColumns), len(caseColumns)-1)
	columns := slices.Concat(caseColumns[:labels], names)
	heat := r.section("Tables absorbed", "Tables absorbed, by class, age and rating", columns...)
	heat.HeatFrom = labels
	heat.Note = "The rating that a reinsurer's rates imply, less the equivalent rating that it could offer. Darker is more."
	if coversTwoLives(cases[0].product) {
		heat.Note += " A dash can mean that no rating of the first life alone costs as much as the rates do."
	}
	equivalent := r.section("Equivalent ratings", "Equivalent ratings", columns...)
	equivalent.Note = "The table at which the reinsurer's rates are worth most nearly the insurer's own mortality at the actual rating."
	equivalent.Detail = len(cases) > 12
	for _, c := range cases {
		absorbed := c.cells()[:labels]
		ratings := c.cells()[:labels]
		for _, i := range places {
			s := c.byReinsurer[i]
			absorbed = append(absorbed, s.tablesAbsorbed())
			ratings = append(ratings, mean(s.equivalentPercent, s.cases, ratingCell))
		}
		heat.Add(absorbed...)
		equivalent.Add(ratings...)
	}
}

func ratesByYear(r *run, c modelCase) {
	places, names := withRates(c.panel)
	title := fmt.Sprintf("Rates by year: %s, all at %s%%", c.inBand(), money.Plain(c.actual.Percent))
	s := r.section("Rates by year", title, append([]string{"Year", "Own mortality"}, names...)...)
	s.plot(Plot{Axis: "Rate per 1,000 at risk"})
	columns := [][]float64{c.ownCost(c.actual)}
	for _, i := range places {
		var rates []float64
		if q := c.quote(i, c.actual.Percent); q.err == nil {
			rates = q.Rates
		}
		columns = append(columns, rates)
	}
	s.byYear(1, 3, columns...)
}
