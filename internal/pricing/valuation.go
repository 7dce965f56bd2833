package pricing

import "slices"

// Valuation holds a level policy's single premiums and annuities at each duration from 0, with deaths paid at the
// end of the year. Its values are pricing approximations, not a statutory valuation.
type Valuation struct {
	insurance []float64 // A, per 1,000
	annuity   []float64 // ä
	carried   []float64 // v·p, from each duration to the next
}

// ValueTerm values level term from the probability of death in each of its years.
func ValueTerm(q []float64, interest float64) Valuation {
	v := 1 / (1 + interest)
	val := Valuation{insurance: make([]float64, len(q)+1), annuity: make([]float64, len(q)+1), carried: make([]float64, len(q))}
	for t := len(q) - 1; t >= 0; t-- {
		val.carried[t] = v * (1 - q[t])
		val.insurance[t] = v * (1000*q[t] + (1-q[t])*val.insurance[t+1])
		val.annuity[t] = 1 + v*(1-q[t])*val.annuity[t+1]
	}
	return val
}

// ValueWholeLife values whole life on rates that run to the table's last age, where it closes them with 1.
func ValueWholeLife(q []float64, interest float64) Valuation {
	closed := slices.Clone(q)
	closed[len(closed)-1] = 1
	val := ValueTerm(closed, interest)
	// A rated or lighter experience table can leave survivors at the end, whose policies mature.
	val.insurance[len(q)] = 1000
	return val
}

// PaidFor values the same policy with premiums for some years only. With 0 they run throughout.
func (val Valuation) PaidFor(years int) Valuation {
	if years == 0 {
		return val
	}
	val.annuity = make([]float64, len(val.annuity))
	for t := min(years, len(val.carried)) - 1; t >= 0; t-- {
		val.annuity[t] = 1 + val.carried[t]*val.annuity[t+1]
	}
	return val
}

// RatedMortality applies a percent rating to standard rates.
func RatedMortality(q []float64, percent float64, method MortalityMethod) []float64 {
	mortality := Mortality{Method: method, Standard: q}
	rated := make([]float64, len(q))
	for t := range rated {
		rated[t] = clamp(mortality.rate(t+1, percent/100))
	}
	return rated
}

// SinglePremium is A at issue, per 1,000.
func (val Valuation) SinglePremium() float64 { return val.insurance[0] }

// AnnuityDue is ä at issue.
func (val Valuation) AnnuityDue() float64 { return val.annuity[0] }

// NetLevelPremium is the yearly premium that pays for the benefit alone.
func (val Valuation) NetLevelPremium() float64 { return val.insurance[0] / val.annuity[0] }

// NetLevelReserve is the reserve at the end of each year.
func (val Valuation) NetLevelReserve() Series { return val.prospective(val.NetLevelPremium()) }

// PreliminaryTermReserve treats the first year as one-year term. For level whole life and term it is the CRVM reserve.
func (val Valuation) PreliminaryTermReserve() Series {
	if val.annuity[1] == 0 {
		return val.prospective(0)
	}
	reserve := val.prospective(val.insurance[1] / val.annuity[1])
	reserve[0] = 0
	return reserve
}

// MinimumCashValue follows the adjusted premium method.
func (val Valuation) MinimumCashValue() Series {
	allowance := 10 + 1.25*min(val.NetLevelPremium(), 40)
	return val.prospective((val.insurance[0] + allowance) / val.annuity[0])
}

// NetExtraPremium is (A' - A)/ä', where rated values the same policy on rated mortality.
func (val Valuation) NetExtraPremium(rated Valuation) float64 {
	return (rated.insurance[0] - val.insurance[0]) / rated.annuity[0]
}

// EquivalentExtraPremium is A'/ä' - A/ä. Unlike NetExtraPremium, it allows for rated lives paying the standard premium for fewer years.
func (val Valuation) EquivalentExtraPremium(rated Valuation) float64 {
	return rated.NetLevelPremium() - val.NetLevelPremium()
}

// ExtraReserve is A' - A - net extra premium·ä' at the end of each year.
func (val Valuation) ExtraReserve(rated Valuation) Series {
	extra := Valuation{insurance: slices.Clone(rated.insurance), annuity: rated.annuity}
	for t := range extra.insurance {
		extra.insurance[t] -= val.insurance[t]
	}
	return extra.NetLevelReserve()
}

func (val Valuation) prospective(premium float64) Series {
	values := make(Series, len(val.insurance)-1)
	for t := range values {
		values[t] = max(0, val.insurance[t+1]-premium*val.annuity[t+1])
	}
	return values
}
