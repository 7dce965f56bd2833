package study

import (
	"cmp"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

// Reinsurers compares treaties by the ratings that their rates would let them offer. Coinsurance has no rates, so a
// panel with a coinsurer is also compared by the profit that ceding gives up.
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

// rateComparison is one reinsurer on one case, or the sum of many. The ratios compare rates at the same rating.
type rateComparison struct {
	cases int
	// implied counts the cases whose rates match some rating, which are those that absorbed is for.
	implied                         int
	equivalentPercent, absorbed     float64
	overOwn, overMedian, overLowest float64
}

func (c *rateComparison) add(other rateComparison) {
	c.cases += other.cases
	c.implied += other.implied
	c.equivalentPercent += other.equivalentPercent
	c.absorbed += other.absorbed
	c.overOwn += other.overOwn
	c.overMedian += other.overMedian
	c.overLowest += other.overLowest
}

// average turns one of the sums into a figure per case.
func (c *rateComparison) average(sum float64) float64 { return sum / float64(c.cases) }

// tablesAbsorbed is a dash if the rates are above every rating in every case.
func (c *rateComparison) tablesAbsorbed() render.Cell {
	return mean(c.absorbed, c.implied, func(tables float64) render.Cell { return render.Number(tables, 1) })
}

// absorbsATable holds of rates that are above every rating, too.
func (c *rateComparison) absorbsATable() bool { return c.absorbed >= float64(c.implied) }

// cutToMatch is the share by which rates must fall for one of the ratios to average 1.
func (c *rateComparison) cutToMatch(ratios float64) float64 { return max(0, 1-float64(c.cases)/ratios) }

type comparedCase struct {
	modelCase
	byReinsurer []rateComparison
	// costs is by reinsurer too, and only for a panel with a coinsurer.
	costs []cedingCost
}

var errNoImpliedRating = errors.New("its rates match no rating of the insurer's own mortality")

// cedingCost is the PV profit given up by ceding whole policies at the actual rating, on one case or many.
type cedingCost struct {
	cases int
	earnings
}

func compareOn(c modelCase) (comparedCase, error) {
	out := comparedCase{modelCase: c}
	atActual := make([]quote, len(c.panel))
	for i := range c.panel {
		atActual[i], _ = c.quoteAtActual(i)
	}
	out.byReinsurer = compareRates(c, atActual)
	if slices.ContainsFunc(c.panel, func(q quotes) bool { return q.coinsures }) {
		var err error
		if out.costs, err = cedingCosts(c, atActual); err != nil {
			return out, err
		}
	}
	hasRates := slices.ContainsFunc(out.byReinsurer, func(r rateComparison) bool { return r.cases > 0 })
	if !hasRates && !slices.ContainsFunc(out.costs, func(cost cedingCost) bool { return cost.cases > 0 }) {
		return out, errNoOffers
	}
	return out, nil
}

// compareRates takes each reinsurer's quote at the actual rating, which is empty if it has none.
func compareRates(c modelCase, atActual []quote) []rateComparison {
	compared := make([]rateComparison, len(c.panel))
	own := c.ownValue(c.actual)
	var ranked []float64
	for i, q := range atActual {
		if q.Quoted == nil || c.panel[i].coinsures {
			continue
		}
		if q.value <= 0 || own <= 0 {
			c.leaveOut(c.String()+", with "+c.panel[i].name, errNoImpliedRating)
			continue
		}
		offer := c.quoteAt(i, c.equivalent(i, own))
		compared[i] = rateComparison{cases: 1, equivalentPercent: offer.Rating.Percent, overOwn: q.value / own}
		if implied, ok := c.standard.ImpliedPercent(offer.Rates, offer.Rating); ok {
			compared[i].implied = 1
			compared[i].absorbed = (implied - offer.Rating.Percent) / pricing.PercentPerTable
		}
		ranked = append(ranked, q.value)
	}
	slices.Sort(ranked)
	for i, q := range atActual {
		if compared[i].cases > 0 {
			compared[i].overMedian = q.value / ranked[(len(ranked)-1)/2]
			compared[i].overLowest = q.value / ranked[0]
		}
	}
	return compared
}

func cedingCosts(c modelCase, atActual []quote) ([]cedingCost, error) {
	model := pricing.NewModel(&c.Basis, c.face, c.actual)
	issued, err := c.asRated(model)
	if err != nil {
		return nil, err
	}
	p := &projector{}
	kept := c.earnings(p.project(model, c.ceding(issued, 1, nil)))
	costs := make([]cedingCost, len(atActual))
	for i, q := range atActual {
		if q.Quoted != nil {
			ceded := c.earnings(p.project(model, c.ceding(issued, 0, &q.Cover)))
			costs[i] = cedingCost{cases: 1, earnings: earnings{profit: kept.profit - ceded.profit, premiums: kept.premiums}}
		}
	}
	return costs, nil
}

// costedReinsurer is one reinsurer's cost over all the cases that it can price.
type costedReinsurer struct {
	name      string
	coinsures bool
	cedingCost
}

// sumCosts is empty for a panel with no coinsurer.
func sumCosts(cases []comparedCase) []costedReinsurer {
	var costed []costedReinsurer
	for i := range cases[0].costs {
		sum := costedReinsurer{name: cases[0].panel[i].name, coinsures: cases[0].panel[i].coinsures}
		for _, c := range cases {
			sum.cases += c.costs[i].cases
			sum.add(c.costs[i].earnings)
		}
		if sum.cases > 0 {
			costed = append(costed, sum)
		}
	}
	return costed
}

// priceLevel is how a reinsurer's rates stand against the median's.
type priceLevel int

const (
	competitive priceLevel = iota
	dear
	dearWithLowRatings
)

// comparedReinsurer is one reinsurer over all the cases that it has rates for.
type comparedReinsurer struct {
	name string
	rateComparison
	level priceLevel
}

// summarise leaves out a reinsurer that has rates for no case.
func (in *Reinsurers) summarise(names []string, cases []comparedCase) []comparedReinsurer {
	var reinsurers []comparedReinsurer
	for i, name := range names {
		sum := comparedReinsurer{name: name}
		for _, c := range cases {
			sum.add(c.byReinsurer[i])
		}
		if sum.cases == 0 {
			continue
		}
		if sum.average(sum.overMedian) > 1+in.DearAbove+pricing.Tolerance {
			sum.level = either(sum.absorbsATable(), dearWithLowRatings, dear)
		}
		reinsurers = append(reinsurers, sum)
	}
	return reinsurers
}

func cheapest(reinsurers []comparedReinsurer) comparedReinsurer {
	return slices.MinFunc(reinsurers, func(a, b comparedReinsurer) int {
		return cmp.Compare(a.average(a.overLowest), b.average(b.overLowest))
	})
}

func (in *Reinsurers) run(r *run) error {
	m := in.market(r.source)
	cases, err := priceGrid(r, &in.Grid, m, compareOn)
	if err != nil || len(cases) == 0 {
		return err
	}
	var names []string
	for _, key := range in.Reinsurers {
		names = append(names, r.source.nameOf(key))
	}
	reinsurers := in.summarise(names, cases)
	costs := sumCosts(cases)
	if len(reinsurers) > 0 {
		concludeReinsurers(r, reinsurers, len(costs) > 0)
		tabulateReinsurers(r, reinsurers, len(cases))
	}
	if len(costs) > 0 {
		concludeCosts(r, costs)
		tabulateCosts(r, costs)
	}
	if len(reinsurers) > 0 {
		tabulateAbsorbed(r, cases, len(in.Faces) > 1)
		ratesByYear(r, cases[len(cases)/2].modelCase)
	}
	m.explain(r, in.Cohorts)
	return nil
}
