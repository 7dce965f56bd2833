package forecast

// declineFit gives the log-odds of a decline: a line in the own rating, then the same three levels as a gapFit.
type declineFit struct {
	intercept, slope              float64
	reinsurers, impairments, both effects
}

// Before any data, one life in five at Table 6 is declined, and more at higher tables. The weights are those of a few answers.
const (
	middleBand       = 6
	priorIntercept   = -1.4
	priorSlope       = 0.15
	interceptWeight  = 0.5
	slopeWeight      = 25
	leastProbability = 0.001
)

func fitDeclines(t *tally) *declineFit {
	f := &declineFit{}
	f.fitLine(t)
	f.reinsurers = f.fitLevel(t, t.reinsurers, false, func(s subject) int { return s.reinsurer })
	f.impairments = f.fitLevel(t, t.impairments, true, func(s subject) int { return s.impairment })
	f.both = f.fitLevel(t, len(t.cells), true, func(s subject) int { return s.cell })
	return f
}

// fitLine is a logistic regression by Newton's method, with short steps so that it cannot overshoot.
func (f *declineFit) fitLine(t *tally) {
	var all outcomes
	for i := range t.cells {
		all.pool(&t.cells[i].outcomes)
	}
	f.intercept, f.slope = priorIntercept, 0
	for range 30 {
		byIntercept := interceptWeight * (priorIntercept - f.intercept)
		bySlope := slopeWeight * (priorSlope - f.slope)
		var weight, cross, spread float64 = interceptWeight, 0, slopeWeight
		for band, counted := range all {
			tables := float64(band - middleBand)
			p := logistic(f.intercept + f.slope*tables)
			surplus := float64(counted.declines) - float64(counted.answers)*p
			information := float64(counted.answers) * p * (1 - p)
			byIntercept += surplus
			bySlope += surplus * tables
			weight += information
			cross += information * tables
			spread += information * tables * tables
		}
		determinant := weight*spread - cross*cross
		interceptStep := (spread*byIntercept - cross*bySlope) / determinant
		slopeStep := (weight*bySlope - cross*byIntercept) / determinant
		length := max(1, interceptStep, -interceptStep, 10*slopeStep, -10*slopeStep)
		f.intercept += interceptStep / length
		f.slope += slopeStep / length
	}
}

// fitLevel finds each group's shift in the log-odds, from how many more it declined than the levels so far expect.
func (f *declineFit) fitLevel(t *tally, groups int, codedOnly bool, groupOf func(subject) int) effects {
	shifts := make([]estimate, groups)
	surplus := make([]float64, groups)
	information := make([]float64, groups)
	weigh := func() {
		clear(surplus)
		clear(information)
		for i := range t.cells {
			c := &t.cells[i]
			if codedOnly && !c.coded {
				continue
			}
			s := subject{c.reinsurer, c.impairment, i, c.coded}
			group := groupOf(s)
			for band, counted := range c.outcomes {
				if counted.answers > 0 {
					p := logistic(f.logOdds(s, band) + shifts[group].value)
					surplus[group] += float64(counted.declines) - float64(counted.answers)*p
					information[group] += float64(counted.answers) * p * (1 - p)
				}
			}
		}
	}
	weigh()
	estimates := make([]estimate, groups)
	for group, known := range information {
		if known > 0 {
			estimates[group] = estimate{surplus[group] / known, 1 / known}
		}
	}
	between := min(varianceBetween(estimates), 4) // rare declines make the first step's estimates wild
	for round := 0; round < 5 && between > 0; round++ {
		for group := range shifts {
			step := (surplus[group] - shifts[group].value/between) / (information[group] + 1/between)
			shifts[group].value += min(max(step, -1), 1)
		}
		weigh()
	}
	return effects{known: shifts}
}

func (f *declineFit) logOdds(s subject, band int) float64 {
	usual := f.intercept + f.slope*float64(band-middleBand) + f.reinsurers.of(s.reinsurer).value
	if !s.byImpairment {
		return usual
	}
	return usual + f.impairments.of(s.impairment).value + f.both.of(s.cell).value
}

func (f *declineFit) probability(s subject, band int) float64 {
	return min(max(logistic(f.logOdds(s, band)), leastProbability), 1-leastProbability)
}
