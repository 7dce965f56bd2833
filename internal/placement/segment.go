package placement

import (
	"math"
	"slices"
)

// segment is a range of amounts kept over which each figure follows one curve.
type segment struct {
	low, high float64 // dollars
	effect    []curve
	// C and 1/C at each end, a little beyond the slack allowed in rounding.
	ceded, inverse [2]float64
}

// allowedSegments covers the amounts that may be kept with an option, for a policy issued at one rung.
func (e *engine) allowedSegments(o *option, r *rung) []segment {
	found := o.segments.at(r.effectIndex(o.coinsured))
	if *found == nil {
		*found = e.segments(o, r, o.allowed)
	}
	return *found
}

// segments cuts a range wherever an offer's effect or the sharing among offers changes course.
func (e *engine) segments(o *option, r *rung, within keptRange) []segment {
	face := float64(e.w.Face)
	cuts := []float64{within.low, max(within.low, within.high)}
	cutAt := func(kept float64) {
		if kept > within.low+roundingSlack && kept < within.high-roundingSlack {
			cuts = append(cuts, kept)
		}
	}
	shortfallFrom := math.Inf(1)
	if o.isSplit() {
		shortfallFrom = float64(e.w.Face - o.pooled - o.filled - o.last().smallest)
		cutAt(shortfallFrom)
	}
	for _, offer := range o.offers {
		for _, k := range e.knotsAt(offer, r) {
			cutAt(k.kept * face)
		}
	}
	if len(cuts) > 2 {
		slices.Sort(cuts)
		cuts = slices.Compact(cuts)
	}

	segments := make([]segment, len(cuts)-1)
	for i := range segments {
		low, high := cuts[i], cuts[i+1]
		middle := (low + high) / 2
		ceded := [2]float64{1 - (low-2*roundingSlack)/face, 1 - (high+2*roundingSlack)/face}
		segments[i] = segment{
			low:     low,
			high:    high,
			effect:  e.effectAround(o, r, middle, middle > shortfallFrom),
			ceded:   ceded,
			inverse: [2]float64{1 / ceded[0], 1 / ceded[1]},
		}
	}
	return segments
}

// effectAround sums the offers' effects on the segment that holds an amount kept. One offer takes up the slack: the
// last, or the one before it while the last is held at its smallest cession.
func (e *engine) effectAround(o *option, r *rung, kept float64, lastAtSmallest bool) []curve {
	face := float64(e.w.Face)
	taker := len(o.offers) - 1
	cededToOthers := float64(o.pooled + o.filled)
	if lastAtSmallest {
		taker--
		cededToOthers += float64(o.last().smallest - o.offers[taker].capacity(e.w.Face))
	}
	effect := e.curves.take(e.figureCount())
	for i, offer := range o.offers {
		from, to := e.knotsAt(offer, r).around(kept / face)
		switch {
		case i < taker:
			offer.addTo(effect, from, to, float64(offer.capacity(e.w.Face))/face, 0)
		case i == taker:
			offer.addTo(effect, from, to, -cededToOthers/face, 1)
		default:
			offer.addTo(effect, from, to, float64(offer.smallest)/face, 0)
		}
	}
	for i := range e.pool.members {
		member := &e.pool.members[i]
		from, to := e.knotsAt(member, r).around(kept / face)
		member.addTo(effect, from, to, float64(member.Automatic)/face, 0)
	}
	return effect
}

// addTo adds the offer's effect where it takes fixedShare + movingShare·C of the face. Taking all of C, its effect
// would be a line p + q·C; taking that part of C, it is (fixedShare + movingShare·C)·(p + q·C)/C.
func (offer *pricedOffer) addTo(effect []curve, from, to *knot, fixedShare, movingShare float64) {
	perShare := 1 / (to.kept - from.kept)
	for f := range effect {
		q := (from.effect[f] - to.effect[f]) * perShare
		p := to.effect[f] - q*(1-to.kept)
		effect[f].level += offer.fixed[f] + fixedShare*q + movingShare*p
		effect[f].slope += movingShare * q
		effect[f].bend += fixedShare * p
	}
}
