package placement

import (
	"math"
	"slices"
)

// curve is a figure as a function of C, the share of face ceded: level + slope·C + bend/C.
// It bends only in a split, where a member takes a moving part of an amount at risk that is not proportional.
type curve struct{ level, slope, bend float64 }

func (c curve) at(ceded float64) float64 {
	if c.bend == 0 {
		return c.level + c.slope*ceded
	}
	return c.level + c.slope*ceded + c.bend/ceded
}

// negativeOn gives the spans of C on which the curve is below zero, as pairs of bounds. C·curve is a quadratic.
func (c curve) negativeOn() (bounds [4]float64, count int) {
	inf := math.Inf(1)
	if c.slope == 0 || c.bend == 0 {
		// What is left is a straight line in C: level + slope·C, or bend + level·C.
		constant, slope := c.level, c.slope
		if c.bend != 0 {
			constant, slope = c.bend, c.level
		}
		switch {
		case slope > 0:
			return [4]float64{-inf, -constant / slope}, 2
		case slope < 0:
			return [4]float64{-constant / slope, inf}, 2
		case constant < 0:
			return [4]float64{-inf, inf}, 2
		}
		return bounds, 0
	}
	discriminant := c.level*c.level - 4*c.slope*c.bend
	if discriminant <= 0 {
		if c.slope < 0 {
			return [4]float64{-inf, inf}, 2
		}
		return bounds, 0
	}
	half := -(c.level + math.Copysign(math.Sqrt(discriminant), c.level)) / 2 // this form loses no digits to cancellation
	first, second := min(half/c.slope, c.bend/half), max(half/c.slope, c.bend/half)
	if c.slope > 0 {
		return [4]float64{first, second}, 2
	}
	return [4]float64{-inf, first, second, inf}, 4
}

// stretch is a range of amounts kept over which each figure follows one curve.
type stretch struct {
	low, high float64 // dollars
	effect    []curve
	// C and 1/C at each end, a little beyond the slack allowed in rounding.
	ceded, inverse [2]float64
}

// bounds encloses the curve's values on a stretch.
func (c curve) bounds(s *stretch) (least, most float64) {
	least, most = c.slope*s.ceded[0], c.slope*s.ceded[1]
	if least > most {
		least, most = most, least
	}
	low, high := c.bend*s.inverse[0], c.bend*s.inverse[1]
	if low > high {
		low, high = high, low
	}
	return c.level + least + low, c.level + most + high
}

// stretches cuts a range wherever a member's effect or the sharing among members changes course.
func (e *engine) stretches(o *option, within keptRange) []stretch {
	face := float64(e.w.Face)
	cuts := []float64{within.low, max(within.low, within.high)}
	cutAt := func(kept float64) {
		if kept > within.low+roundingSlack && kept < within.high-roundingSlack {
			cuts = append(cuts, kept)
		}
	}
	shortfallFrom := math.Inf(1)
	if o.isSplit() {
		shortfallFrom = float64(e.w.Face - o.filled - o.last().smallest)
		cutAt(shortfallFrom)
	}
	for _, m := range o.members {
		for _, k := range m.knots {
			cutAt(k.kept * face)
		}
	}
	if len(cuts) > 2 {
		slices.Sort(cuts)
		cuts = slices.Compact(cuts)
	}

	stretches := make([]stretch, len(cuts)-1)
	for i := range stretches {
		middle := (cuts[i] + cuts[i+1]) / 2
		ceded := [2]float64{1 - (cuts[i]-2*roundingSlack)/face, 1 - (cuts[i+1]+2*roundingSlack)/face}
		stretches[i] = stretch{
			low: cuts[i], high: cuts[i+1], effect: e.curves.take(e.figureCount()),
			ceded: ceded, inverse: [2]float64{1 / ceded[0], 1 / ceded[1]},
		}
		// One member takes up the slack: the last, or the one before it while the last is held at its smallest cession.
		taker, others := len(o.members)-1, float64(o.filled)
		if middle > shortfallFrom {
			taker--
			others += float64(o.last().smallest - o.members[taker].capacity(e.w.Face))
		}
		for j, m := range o.members {
			fixedShare, movingShare := float64(m.capacity(e.w.Face))/face, 0.0
			if j == taker {
				fixedShare, movingShare = -others/face, 1
			} else if j > taker {
				fixedShare = float64(m.smallest) / face
			}
			m.addTo(stretches[i].effect, middle/face, fixedShare, movingShare)
		}
	}
	return stretches
}

// addTo adds the member's effect where it takes fixedShare + movingShare·C of the face. Taking all of C, its effect
// would be a line p + q·C; taking that part of C, it is (fixedShare + movingShare·C)·(p + q·C)/C.
func (m *member) addTo(effect []curve, kept, fixedShare, movingShare float64) {
	from, to := m.around(kept)
	perShare := 1 / (to.kept - from.kept)
	for f := range effect {
		q := (from.effect[f] - to.effect[f]) * perShare
		p := to.effect[f] - q*(1-to.kept)
		effect[f].level += m.fixed[f] + fixedShare*q + movingShare*p
		effect[f].slope += movingShare * q
		effect[f].bend += fixedShare * p
	}
}
