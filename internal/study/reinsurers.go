package study

import (
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Reinsurers compares treaties by the ratings that their rates would let them offer. Rates do not depend on the face,
// so its grid has one.
type Reinsurers struct {
	Grid
	// DearAbove is how far above the median reinsurer's rates count as high.
	DearAbove float64 `json:"dear_above"`
}

// Kind is KindReinsurers.
func (*Reinsurers) Kind() Kind { return KindReinsurers }

// Problems is part of Inputs.
func (in *Reinsurers) Problems(source *Source) field.Problems {
	ps := in.problems(source)
	checkShare(&ps, "dear_above", in.DearAbove, 0, 2)
	return ps
}

// standing is one reinsurer on one case, or the sum of many. The ratios compare rates at the same rating.
type standing struct {
	cases                           int
	equivalentPercent, absorbed     float64
	overOwn, overMedian, overLowest float64
}

type comparedCase struct {
	modelCase
	standings []standing
}

func compareOn(c modelCase) (comparedCase, error) {
	out := comparedCase{c, make([]standing, len(c.panel))}
	own, values := c.ownValue(c.rating), make([]float64, len(c.panel))
	for i := range c.panel {
		if c.panel[i].refused {
			continue
		}
		offer, atActual := c.quoteAt(i, c.equivalent(i, own)), c.quote(i, c.rating.Percent)
		implied, ok := c.standard.ImpliedPercent(offer.Rates)
		if atActual.err == nil && (!ok || atActual.value <= 0 || own <= 0) {
			atActual.err = errors.New("its rates match no rating of the insurer's own mortality")
		}
		if atActual.err != nil {
			c.unpriced = append(c.unpriced, Unpriced{c.String() + ", with " + c.panel[i].name, atActual.err.Error()})
			continue
		}
		values[i] = atActual.value
		out.standings[i] = standing{cases: 1, equivalentPercent: offer.Rating.Percent, absorbed: (implied - offer.Rating.Percent) / pricing.PercentPerTable}
	}
	ranked := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(value float64) bool { return value == 0 })
	if len(ranked) == 0 {
		return out, errNoOffers
	}
	for i, value := range values {
		s := &out.standings[i]
		s.overOwn, s.overMedian, s.overLowest = value/own, value/ranked[(len(ranked)-1)/2], value/ranked[0]
	}
	return out, nil
}

func (in *Reinsurers) run(r *run) error {
	cases, err := priceGrid(r, &in.Grid, compareOn)
	if err != nil || len(cases) == 0 {
		return err
	}
	var names []string
	for _, key := range in.Reinsurers {
		names = append(names, r.source.nameOf(key))
	}
	in.conclude(r, names, cases)

	columns := slices.Concat(caseColumns[:3], names)
	heat := r.section("Tables absorbed", "Tables absorbed, by class, age and rating", columns...)
	heat.HeatFrom, heat.Note = 3, "The rating that a reinsurer's rates imply, less the equivalent rating that it could offer. Darker is more."
	equivalent := r.section("Equivalent ratings", "Equivalent ratings", columns...)
	equivalent.Note = "The table at which the reinsurer's rates are worth most nearly the insurer's own mortality at the actual rating."
	equivalent.Detail = len(cases) > 12
	for _, c := range cases {
		absorbed, ratings := c.cells()[:3], c.cells()[:3]
		for _, s := range c.standings {
			absorbed = append(absorbed, either(s.cases > 0, render.Number(s.absorbed, 1), render.Dash))
			ratings = append(ratings, mean(s.equivalentPercent, s.cases, ratingCell))
		}
		heat.Add(absorbed...)
		equivalent.Add(ratings...)
	}
	ratesByYear(r, names, cases[len(cases)/2].modelCase)
	return nil
}

func (in *Reinsurers) conclude(r *run, names []string, cases []comparedCase) {
	summary := r.section("Reinsurers", "Each reinsurer, averaged over "+counted(len(cases), "model case"),
		"Reinsurer", "Finding", "Equivalent rating", "Tables absorbed", "Rates to own mortality", "Rates to the median", "Cut to match the median", "Cut to match the cheapest")
	summary.Note = "Rates are compared at the actual rating, as present values on a standard life's survivors. Fees and premium tax refunds are left out."
	var flagged, cuts []string
	cheapest, least := "", 0.0
	for i, name := range names {
		var sum standing
		for _, c := range cases {
			s := c.standings[i]
			sum = standing{sum.cases + s.cases, sum.equivalentPercent + s.equivalentPercent, sum.absorbed + s.absorbed, sum.overOwn + s.overOwn, sum.overMedian + s.overMedian, sum.overLowest + s.overLowest}
		}
		if sum.cases == 0 {
			continue
		}
		n, finding := float64(sum.cases), "Competitive"
		cut := func(ratios float64) render.Cell { return render.Share(max(0, 1-n/ratios)) }
		if dear := sum.overMedian/n > 1+in.DearAbove+pricing.Tolerance; dear && sum.absorbed/n >= 1 {
			finding, flagged = "Low ratings on high rates", append(flagged, name)
			cuts = append(cuts, name+" absorbs "+money.Grouped(sum.absorbed/n, 1)+" tables, and would match the median reinsurer with a rate cut of "+cut(sum.overMedian).String()+".")
		} else if dear {
			finding = "Dearer than most"
		}
		if cheapest == "" || sum.overLowest/n < least {
			cheapest, least = name, sum.overLowest/n
		}
		summary.Add(render.Text(name), render.Text(finding), ratingCell(sum.equivalentPercent/n), render.Number(sum.absorbed/n, 1),
			render.Share(sum.overOwn/n), render.Share(sum.overMedian/n), cut(sum.overMedian), cut(sum.overLowest))
		r.measure("Tables absorbed: "+name, render.Number(sum.absorbed/n, 1))
	}
	switch {
	case len(summary.Rows) == 1:
		r.say("Only %s was priced, so there is no market to compare it with.", cheapest)
		return
	case len(flagged) == 0:
		r.say("No reinsurer's low ratings rest on high rates.")
	default:
		r.say("The low ratings of %s rest on high rates.", prose.Join(flagged))
	}
	r.Conclusion = append(r.Conclusion, cuts...)
	r.say("At the same rating, %s is the cheapest.", cheapest)
}

func ratesByYear(r *run, names []string, c modelCase) {
	s := r.section("Rates by year", "Rates by year: "+c.life.String()+", all at "+money.Plain(c.rating.Percent)+"%", append([]string{"Year", "Own mortality"}, names...)...)
	s.Plot, s.Detail = &Plot{Axis: "Rate per 1,000 at risk"}, true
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
