package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// retention is the amount to keep, the range that it came from, and the PV profit in dollars.
type retention struct {
	kept   money.Dollars
	within keptRange
	profit float64
}

// pick chooses among the multiples of a unit. Only those at a range's ends, or beside a turning point, can be best.
func (e *engine) pick(ranges []keptRange, issued pricing.Values, baseProfit float64, unit money.Dollars) (best retention, found bool) {
	rule := e.w.Rules.RetentionChoice
	face := float64(e.w.Face)
	chosen := 0
	bestWorth := 0.0
	for i, r := range ranges {
		least, most := (dollarsUp(r.low)+unit-1)/unit*unit, dollarsDown(r.high)/unit*unit
		if least > most {
			continue
		}
		profit := r.segment.effect[e.profitIndex()]
		profit.level += baseProfit
		objective := e.objective(r.segment, issued, profit)
		consider := func(kept money.Dollars) {
			ceded := 1 - float64(kept)/face
			dollars := e.model.Dollars(profit.at(ceded))
			worth := dollars
			if rule == RiskAdjusted {
				worth = rounded(objective.at(ceded), 6)
			}
			if !found || rule == Most || (rule != Least && worth > bestWorth) {
				best = retention{kept: kept, profit: dollars}
				found = true
				chosen = i
				bestWorth = worth
			}
		}
		consider(least)
		if least < most && (rule == RiskAdjusted || (rule == MostProfit && profit.bend != 0)) {
			turningPoints := objective.turningPoints(1-float64(most)/face, 1-float64(least)/face)
			for _, ceded := range slices.Backward(turningPoints) {
				below := max(least, money.Dollars(face*(1-ceded))/unit*unit)
				consider(below)
				consider(min(below+unit, most))
			}
		}
		consider(most)
	}
	if found {
		best.within = joinAround(ranges, chosen)
	}
	return best, found
}

// objective is dollars as a sum of powers of C, the share ceded, from C⁻² to C².
type objective [5]float64

// objective is PV profit, less variance / (2·risk_tolerance) where the retention is risk-adjusted.
func (e *engine) objective(s *segment, issued pricing.Values, profit curve) objective {
	units := float64(e.w.Face) / 1000
	o := objective{0, units * profit.bend, units * profit.level, units * profit.slope, 0}
	for t, ceded := range s.effect[e.riskIndex():] {
		variance := e.model.Variance(t + 1)
		kept := [3]float64{-ceded.bend, issued[t].AtRisk - ceded.level, -ceded.slope}
		for i, a := range kept {
			for j, b := range kept {
				o[i+j] -= variance * a * b / (2 * e.w.Rules.RiskTolerance)
			}
		}
	}
	return o
}

func (o objective) at(c float64) float64 { return (o[0]/c+o[1])/c + o[2] + (o[3]+o[4]*c)*c }

// turningPoints are the roots of C³ times the derivative.
func (o objective) turningPoints(low, high float64) []float64 {
	return pricing.Roots([]float64{-2 * o[0], -o[1], 0, o[3], 2 * o[4]}, low, high)
}

// joinAround widens one range over the neighbours that touch it.
func joinAround(ranges []keptRange, index int) keptRange {
	joined := ranges[index]
	for i := index - 1; i >= 0 && ranges[i].high >= joined.low-roundingSlack; i-- {
		joined.low = ranges[i].low
	}
	for i := index + 1; i < len(ranges) && ranges[i].low <= joined.high+roundingSlack; i++ {
		joined.high = ranges[i].high
	}
	return joined
}
