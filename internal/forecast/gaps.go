package forecast

import "math"

// Until the data says otherwise, offers scatter by two tables. That belief weighs as much as a few offers.
const (
	priorVariance = 4
	priorOffers   = 3
	// steadyOffers is how many offers it takes for a reinsurer's own scatter to count as much as that of all.
	steadyOffers = 30
)

// gapFit says how far from the own rating offers fall. Each level is fitted to what the levels before it leave unexplained.
type gapFit struct {
	overall                       estimate
	reinsurers, impairments, both effects
	// These are the variances of one offer, by reinsurer, about its usual gap and about its gap on the impairment.
	aboutUsual, aboutCell variances
}

type variances struct {
	pooled float64
	each   []float64
}

func (v variances) of(reinsurer int) float64 {
	if reinsurer < 0 {
		return v.pooled
	}
	return v.each[reinsurer]
}

// scatter gathers sums of squares for each reinsurer.
type scatter []struct{ squares, freedom float64 }

func (s scatter) add(reinsurer int, gaps moments) {
	squares, freedom := gaps.scatter()
	s[reinsurer].squares += squares
	s[reinsurer].freedom += freedom
}

func (s scatter) variances(prior float64) variances {
	squares := prior * priorOffers
	freedom := float64(priorOffers)
	for _, one := range s {
		squares += one.squares
		freedom += one.freedom
	}
	v := variances{pooled: squares / freedom, each: make([]float64, len(s))}
	for reinsurer, one := range s {
		v.each[reinsurer] = (one.squares + v.pooled*steadyOffers) / (one.freedom + steadyOffers)
	}
	return v
}

func fitGaps(t *tally) *gapFit {
	f := &gapFit{}
	f.fitReinsurers(t)
	f.fitImpairments(t)
	f.fitBoth(t)
	return f
}

func (f *gapFit) fitReinsurers(t *tally) {
	var all moments
	byReinsurer := make([]moments, t.reinsurers)
	for i := range t.cells {
		all.pool(t.cells[i].gaps)
		byReinsurer[t.cells[i].reinsurer].pool(t.cells[i].gaps)
	}
	about := make(scatter, t.reinsurers)
	for reinsurer, gaps := range byReinsurer {
		about.add(reinsurer, gaps)
	}
	f.aboutUsual = about.variances(priorVariance)
	f.overall = estimate{all.mean(), f.aboutUsual.pooled / max(all.count, 1)}
	estimates := make([]estimate, t.reinsurers)
	for reinsurer, gaps := range byReinsurer {
		if gaps.count > 0 {
			estimates[reinsurer] = estimate{gaps.mean() - f.overall.value, f.aboutUsual.pooled / gaps.count}
		}
	}
	f.reinsurers = newEffects(estimates)
}

func (f *gapFit) usual(reinsurer int) float64 {
	return f.overall.value + f.reinsurers.of(reinsurer).value
}

// fitImpairments finds where all reinsurers see an impairment otherwise than the insurer does.
func (f *gapFit) fitImpairments(t *tally) {
	left := make([]moments, t.impairments)
	for i := range t.cells {
		if c := &t.cells[i]; c.coded {
			left[c.impairment].pool(moments{count: c.gaps.count, sum: c.gaps.sum - c.gaps.count*f.usual(c.reinsurer)})
		}
	}
	ofCases := make(scatter, 1)
	for _, gaps := range t.caseGaps {
		ofCases.add(0, gaps)
	}
	ofOneCase := ofCases.variances(f.aboutUsual.pooled).pooled
	estimates := make([]estimate, t.impairments)
	for impairment, gaps := range left {
		if gaps.count > 0 {
			estimates[impairment] = estimate{gaps.mean(), ofOneCase / t.caseGaps[impairment].count}
		}
	}
	f.impairments = newEffects(estimates)
}

// fitBoth finds where one reinsurer is lenient or strict on one impairment.
func (f *gapFit) fitBoth(t *tally) {
	about := make(scatter, t.reinsurers)
	for i := range t.cells {
		if c := &t.cells[i]; c.coded {
			about.add(c.reinsurer, c.gaps)
		}
	}
	f.aboutCell = about.variances(f.aboutUsual.pooled)
	estimates := make([]estimate, len(t.cells))
	for i := range t.cells {
		if c := &t.cells[i]; c.coded && c.gaps.count > 0 {
			expected := f.usual(c.reinsurer) + f.impairments.of(c.impairment).value
			estimates[i] = estimate{c.gaps.mean() - expected, f.aboutCell.pooled / c.gaps.count}
		}
	}
	f.both = newEffects(estimates)
}

// subject is a question in a tally's numbers. Each is -1 where the tally has none.
type subject struct {
	reinsurer, impairment, cell int
	// byImpairment is false for the plain forecast, and for a case that is not coded.
	byImpairment bool
}

func (f *gapFit) mean(s subject) float64 {
	if !s.byImpairment {
		return f.usual(s.reinsurer)
	}
	return f.usual(s.reinsurer) + f.impairments.of(s.impairment).value + f.both.of(s.cell).value
}

// Offers come in whole tables, which adds this to their variance. A forecast is rounded again, so it must not count twice.
const roundingVariance = 1.0 / 12

// deviation allows for the doubt in the mean, as well as for the scatter about it.
func (f *gapFit) deviation(s subject) float64 {
	variance := f.aboutUsual.of(s.reinsurer)
	doubt := max(f.overall.variance, f.reinsurers.of(s.reinsurer).variance)
	if s.byImpairment {
		variance = f.aboutCell.of(s.reinsurer)
		// The levels are fitted to the same offers, so their doubts overlap.
		doubt = max(doubt, f.impairments.of(s.impairment).variance, f.both.of(s.cell).variance)
	}
	return math.Sqrt(max(variance-roundingVariance, variance/2) + doubt)
}
