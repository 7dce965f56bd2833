package study

import (
	"cmp"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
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

// rateComparison is one reinsurer on one case, or the sum of many. The ratios compare rates at the same rating.
type rateComparison struct {
	cases                           int
	equivalentPercent, absorbed     float64
	overOwn, overMedian, overLowest float64
}

func (c *rateComparison) add(other rateComparison) {
	c.cases += other.cases
	c.equivalentPercent += other.equivalentPercent
	c.absorbed += other.absorbed
	c.overOwn += other.overOwn
	c.overMedian += other.overMedian
	c.overLowest += other.overLowest
}

// average turns one of the sums into a figure per case.
func (c *rateComparison) average(sum float64) float64 { return sum / float64(c.cases) }

// cutToMatch is the share by which rates must fall for one of the ratios to average 1.
func (c *rateComparison) cutToMatch(ratios float64) float64 { return max(0, 1-float64(c.cases)/ratios) }

type comparedCase struct {
	modelCase
	byReinsurer []rateComparison
}

var errNoImpliedRating = errors.New("its rates match no rating of the insurer's own mortality")

func compareOn(c modelCase) (comparedCase, error) {
	out := comparedCase{modelCase: c, byReinsurer: make([]rateComparison, len(c.panel))}
	own := c.ownValue(c.rating)
	values := make([]float64, len(c.panel))
	for i := range c.panel {
		if c.panel[i].refused {
			continue
		}
		offer := c.quoteAt(i, c.equivalent(i, own))
		atActual := c.quote(i, c.rating.Percent)
		implied, ok := c.standard.ImpliedPercent(offer.Rates, offer.Rating)
		if atActual.err == nil && (!ok || atActual.value <= 0 || own <= 0) {
			atActual.err = errNoImpliedRating
		}
		if atActual.err != nil {
			c.leaveOut(c.String()+", with "+c.panel[i].name, atActual.err)
			continue
		}
		values[i] = atActual.value
		out.byReinsurer[i] = rateComparison{
			cases:             1,
			equivalentPercent: offer.Rating.Percent,
			absorbed:          (implied - offer.Rating.Percent) / pricing.PercentPerTable,
		}
	}
	ranked := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(value float64) bool { return value == 0 })
	if len(ranked) == 0 {
		return out, errNoOffers
	}
	median := ranked[(len(ranked)-1)/2]
	for i, value := range values {
		compared := &out.byReinsurer[i]
		compared.overOwn = value / own
		compared.overMedian = value / median
		compared.overLowest = value / ranked[0]
	}
	return out, nil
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
			sum.level = either(sum.average(sum.absorbed) >= 1, dearWithLowRatings, dear)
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
	cases, err := priceGrid(r, &in.Grid, compareOn)
	if err != nil || len(cases) == 0 {
		return err
	}
	var names []string
	for _, key := range in.Reinsurers {
		names = append(names, r.source.nameOf(key))
	}
	reinsurers := in.summarise(names, cases)
	concludeReinsurers(r, reinsurers)
	tabulateReinsurers(r, reinsurers, len(cases))
	tabulateAbsorbed(r, names, cases)
	ratesByYear(r, names, cases[len(cases)/2].modelCase)
	return nil
}
