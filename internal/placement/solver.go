package placement

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// noGoal asks the solver for any allowed amount.
const noGoal = -1

// keptRange is in dollars, before rounding.
type keptRange struct {
	low, high float64
	knot      int // the knot at which its stretch of straight line starts
}

func (r keptRange) empty() bool { return r.low > r.high+2*roundingSlack }

// retention is the amount to keep, the range that it came from, and the PV profit in dollars.
type retention struct {
	kept   money.Dollars
	within keptRange
	profit float64
}

// firstSurplusTested is the index of the first year whose surplus a goal tests; past the horizon, the last year.
func (e *engine) firstSurplusTested(goal *Goal) int {
	if goal.BreakEvenYear == nil {
		return e.w.Basis.Years
	}
	return min(*goal.BreakEvenYear, e.w.Basis.Years) - 1
}

// meets tests a goal on figures that do not vary.
func (e *engine) meets(outcome figures, goal int, pvPremiums float64) bool {
	level := knot{effect: make(figures, len(outcome))}
	return !e.cut(keptRange{}, &level, &level, outcome, goal, pvPremiums).empty()
}

// cut narrows a range between two knots to where a goal is met. Each condition is a straight line there, so it
// holds on one side of one point.
func (e *engine) cut(r keptRange, from, to *knot, base figures, goalIndex int, pvPremiums float64) keptRange {
	if goalIndex == noGoal {
		return r
	}
	require := func(figure int, atLeast float64) bool {
		level := base[figure] - atLeast + pricing.Tolerance
		atFrom, atTo := level+from.effect[figure], level+to.effect[figure]
		switch {
		case atFrom >= 0 && atTo >= 0:
			return true
		case atFrom < 0 && atTo < 0:
			return false
		}
		crossing := from.kept + (to.kept-from.kept)*atFrom/(atFrom-atTo)
		if atFrom < 0 {
			r.low = max(r.low, crossing)
		} else {
			r.high = min(r.high, crossing)
		}
		return !r.empty()
	}

	goal, nowhere := &e.w.Policy.Goals[goalIndex], keptRange{low: 1}
	if goal.Margin != nil && !require(e.profitIndex(), *goal.Margin*pvPremiums) {
		return nowhere
	}
	if goal.ROI != nil && !require(e.returnIndex(goalIndex), 0) {
		return nowhere
	}
	for year := e.firstSurplusTested(goal); year < e.w.Basis.Years; year++ {
		if !require(year, 0) {
			return nowhere
		}
	}
	return r
}

// solve finds exactly the amounts kept that meet a goal with one offer at one rung, and picks one by the policy.
func (e *engine) solve(o *option, r *rung, reduced bool, goal int) (retention, bool) {
	base := e.figuresAt(r, reduced)
	e.ranges = e.ranges[:0]
	for k := range len(o.knots) - 1 {
		from, to := &o.knots[k], &o.knots[k+1]
		stretch := keptRange{low: max(o.allowed.low, from.kept), high: min(o.allowed.high, to.kept), knot: k}
		if stretch.empty() {
			continue
		}
		if met := e.cut(stretch, from, to, base, goal, r.pvPremiums); !met.empty() {
			e.ranges = append(e.ranges, met)
		}
	}
	if best, ok := e.pick(o, base, e.w.Policy.RetentionUnit); ok {
		return best, true
	}
	return e.pick(o, base, 1)
}

// pick chooses among the multiples of a unit. Profit is a straight line in each range, so only its ends compete.
func (e *engine) pick(o *option, base figures, unit money.Dollars) (best retention, found bool) {
	profit, rule, chosen := e.profitIndex(), e.w.Policy.RetentionChoice, 0
	for i, r := range e.ranges {
		least, most := (dollarsUp(r.low)+unit-1)/unit*unit, dollarsDown(r.high)/unit*unit
		if least > most {
			continue
		}
		from, to := &o.knots[r.knot], &o.knots[r.knot+1]
		for _, kept := range [2]money.Dollars{least, most} {
			along := (float64(kept) - from.kept) / (to.kept - from.kept)
			dollars := e.model.Dollars(base[profit] + from.effect[profit] + along*(to.effect[profit]-from.effect[profit]))
			if !found || rule == Most || (rule == MostProfit && dollars > best.profit) {
				best, found, chosen = retention{kept: kept, profit: dollars}, true, i
			}
		}
	}
	if found {
		best.within = joinAround(e.ranges, chosen)
	}
	return best, found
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
