package forecast

import "math"

// together is how strongly answers on one life move together: the correlation of two reinsurers' offers, and that of their
// leanings to decline. Both come from one hidden figure, which is how much worse the life looks than its own rating says.
type together struct{ offers, declines float64 }

const (
	// latestCases is enough to measure two correlations.
	latestCases = 3000
	// Before any data the correlation is taken to be this, with the weight of some pairs of answers.
	priorCorrelation = 0.3
	priorPairs       = 20
	mostCorrelation  = 0.9
)

// pairs sums products over each two answers on one case.
type pairs struct{ total, sum float64 }

func (p *pairs) add(value float64) {
	p.total += p.sum * value
	p.sum += value
}

func (p *pairs) endCase() { p.sum = 0 }

func (m *Model) fitTogether(h *History) together {
	var offerErrors, offers, declineErrors, densities pairs
	for _, c := range h.cases[max(len(h.cases)-latestCases, 0):] {
		own := float64(c.ownPercent)
		f := &m.sorts[sortOf(own)]
		for _, a := range h.answersOf(c) {
			b := f.believe(f.subject(int(a.reinsurer), int(c.impairment), c.coded && !m.plain), own)
			densities.add(normalDensity(normalQuantile(b.decline)))
			if a.percent == 0 {
				declineErrors.add(1 - b.decline)
				continue
			}
			declineErrors.add(-b.decline)
			offerErrors.add((ownTables(own) + gapOf(own, float64(a.percent)) - b.mean) / b.deviation)
			offers.add(1)
		}
		offerErrors.endCase()
		offers.endCase()
		declineErrors.endCase()
		densities.endCase()
	}
	// Two declines' covariance is, to first order, the correlation times the normal densities at their thresholds.
	typicalDensities := math.Pow(normalDensity(1), 2)
	return together{
		offers:   correlation(offerErrors.total, offers.total, priorPairs),
		declines: correlation(declineErrors.total, densities.total, priorPairs*typicalDensities),
	}
}

func correlation(covariance, weight, priorWeight float64) float64 {
	return min(max((covariance+priorCorrelation*priorWeight)/(weight+priorWeight), 0), mostCorrelation)
}
