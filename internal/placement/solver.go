package placement

import (
	"github.com/facdesk/facdesk/internal/pricing"
)

// noGoal asks the solver for any allowed amount.
const noGoal = -1

// keptRange is in dollars, before rounding.
type keptRange struct {
	low, high float64
	segment   *segment
}

func (r keptRange) empty() bool { return r.low > r.high+2*roundingSlack }

// eachCondition gives each figure that a goal tests with the least that it may be, until one fails.
func (e *engine) eachCondition(goalIndex int, pvPremiums float64, holds func(figure int, atLeast float64) bool) bool {
	if goalIndex == noGoal {
		return true
	}
	goal := &e.w.Rules.Goals[goalIndex]
	years := e.w.Basis.Years
	if goal.Margin != nil && !holds(e.profitIndex(), *goal.Margin*pvPremiums-pricing.Tolerance) {
		return false
	}
	if goal.ROI != nil && !holds(e.returnIndex(goalIndex), -pricing.Tolerance) {
		return false
	}
	if goal.BreakEvenYear != nil {
		for year := min(*goal.BreakEvenYear, years); year <= years; year++ {
			if !holds(year-1, -pricing.Tolerance) {
				return false
			}
		}
	}
	return true
}

// meets tests a goal on one projection.
func (e *engine) meets(outcome figures, goal int, pvPremiums float64) bool {
	return e.eachCondition(goal, pvPremiums, func(figure int, atLeast float64) bool { return outcome[figure] >= atLeast })
}

// meeting finds exactly the amounts kept that meet a goal at one rung, in rising order. Each condition takes out
// the amounts at which its curve is negative. The result lasts until the next call.
func (e *engine) meeting(segments []segment, r *rung, reduced bool, goal int) []keptRange {
	base := e.figuresAt(r, reduced)
	face := float64(e.w.Face)
	e.ranges = e.ranges[:0]
	for i := range segments {
		s := &segments[i]
		start := len(e.ranges)
		e.ranges = append(e.ranges, keptRange{low: s.low, high: s.high, segment: s})
		e.eachCondition(goal, r.pvPremiums, func(figure int, atLeast float64) bool {
			slack := s.effect[figure]
			slack.level += base[figure] - atLeast
			// Most conditions hold or fail over the whole segment, which needs no roots.
			least, most := slack.bounds(s)
			if least >= 0 {
				return true
			}
			if most < 0 {
				e.ranges = e.ranges[:start]
				return false
			}
			bounds, count := slack.negativeOn()
			for b := 0; b < count; b += 2 {
				e.takeOut(start, face*(1-bounds[b+1]), face*(1-bounds[b]))
			}
			return len(e.ranges) > start
		})
	}
	return e.ranges
}

// takeOut removes the amounts between two bounds from the ranges from start on.
func (e *engine) takeOut(start int, from, to float64) {
	e.halves = e.halves[:0]
	for _, r := range e.ranges[start:] {
		below, above := r, r
		below.high = min(r.high, from)
		above.low = max(r.low, to)
		switch {
		case to <= r.low || from >= r.high:
			e.halves = append(e.halves, r)
		case below.empty() && above.empty():
		case below.empty():
			e.halves = append(e.halves, above)
		case above.empty():
			e.halves = append(e.halves, below)
		default:
			e.halves = append(e.halves, below, above)
		}
	}
	e.ranges = append(e.ranges[:start], e.halves...)
}

// solve picks, by the rules, an amount to keep that meets a goal: a multiple of the unit if one does.
func (e *engine) solve(o *option, r *rung, reduced bool, goal int) (retention, bool) {
	if e.marginOutOfReach(o, r, reduced, goal) {
		return retention{}, false
	}
	ranges := e.meeting(e.allowedSegments(o, r), r, reduced, goal)
	if len(ranges) == 0 {
		return retention{}, false
	}
	baseProfit := e.figuresAt(r, reduced)[e.profitIndex()]
	if best, ok := e.pick(ranges, r.values, baseProfit, e.w.Rules.RetentionUnit); ok {
		return best, true
	}
	return e.pick(ranges, r.values, baseProfit, 1)
}

// marginOutOfReach rules a rung out on one projection, where finding the offer's bends would take one for each year. When the
// reinsurer's part stays level only the target surplus bends, so PV profit is one straight line.
func (e *engine) marginOutOfReach(o *option, r *rung, reduced bool, goal int) bool {
	offer := o.last()
	if o.isSplit() || offer.AtRisk != pricing.FaceLessRetention || goal == noGoal || e.w.Rules.Goals[goal].Margin == nil {
		return false
	}
	if o.pooled > 0 || *o.segments.at(r.pattern) != nil {
		return false
	}
	profit := e.profitIndex()
	allCeded := e.projectEffect(offer, r.values, 0)[profit]
	kept := o.allowed.low - 2*roundingSlack
	if allCeded < 0 {
		kept = o.allowed.high + 2*roundingSlack
	}
	most := e.figuresAt(r, reduced)[profit] + offer.fixed[profit] + (1-kept/float64(e.w.Face))*allCeded
	return most < *e.w.Rules.Goals[goal].Margin*r.pvPremiums-2*pricing.Tolerance
}
