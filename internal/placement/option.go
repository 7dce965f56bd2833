package placement

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
)

// option is one offer, or a panel of them that competes like one more.
type option struct {
	offers []*pricedOffer // best first
	// filled is what all but the last offer take, each to its capacity.
	filled    money.Dollars
	pooled    money.Dollars // what a pool's members take beside the offers
	allowed   keptRange
	lowCause  keptCause // what sets allowed.low
	highCause keptCause // and allowed.high
	tooSmall  bool      // an offer cannot take even its smallest cession
	coinsured bool      // an offer is of coinsurance
	// segments has those of the allowed amounts, by rung.effectIndex. Each is worked out when first needed.
	segments lazy[[]segment]
	offered  *rung
	ceiling  *rung

	// climbs is at full commission and at reduced. On two lives a climb with no ceiling may use more rungs, so it has its own.
	climbs, freeClimbs [2]climbed
}

// keptCause is a limit on the amount kept.
type keptCause int

const (
	noCause keptCause = iota
	byRetentionLimit
	byPlacementRules
	byMinRetention
	byCapacity
	bySmallestCession
	byOwnDecline
	byPool
)

func (o *option) isSplit() bool      { return len(o.offers) > 1 }
func (o *option) last() *pricedOffer { return o.offers[len(o.offers)-1] }

func (o *option) usable() bool {
	return !o.tooSmall && o.offered.funded() && dollarsUp(o.allowed.low) <= dollarsDown(o.allowed.high)
}

func (o *option) names() []string {
	if o == nil {
		return nil
	}
	names := make([]string, len(o.offers))
	for i, offer := range o.offers {
		names[i] = offer.Reinsurer
	}
	return names
}

func (o *option) allowedDollars() *[2]money.Dollars {
	return &[2]money.Dollars{dollarsUp(o.allowed.low), dollarsDown(o.allowed.high)}
}

// prepareOptions lists each offer alone, then each usable panel, smaller panels first.
func (e *engine) prepareOptions() {
	if e.w.Rules.MaxReinsurers > 1 {
		e.rankOffers()
	}
	o := &option{}
	var choose func(chosen []*pricedOffer, from, size int)
	choose = func(chosen []*pricedOffer, from, size int) {
		if len(chosen) < size {
			for i := from; i < len(e.offers); i++ {
				choose(append(chosen, &e.offers[i]), i+1, size)
			}
			return
		}
		e.fillOption(o, chosen) // most panels are unusable, and leave their memory to the next
		if o.usable() || !o.isSplit() {
			e.options = append(e.options, o)
			o = &option{}
		}
	}
	for size := 1; size <= min(e.w.Rules.MaxReinsurers, len(e.offers)); size++ {
		choose(make([]*pricedOffer, 0, size), 0, size)
	}
}

func (e *engine) newOption(offers []*pricedOffer) *option {
	e.rankOffers()
	o := &option{}
	e.fillOption(o, offers)
	return o
}

// fillOption orders offers by PV profit when all is ceded, fees aside, and works out what may be kept.
func (e *engine) fillOption(o *option, offers []*pricedOffer) {
	*o = option{offers: append(o.offers[:0], offers...)}
	slices.SortStableFunc(o.offers, func(a, b *pricedOffer) int { return cmp.Compare(b.profitAllCeded, a.profitAllCeded) })

	face := e.w.Face
	if e.w.Pool != nil {
		e.joinPool(o)
	} else {
		o.keepAtMost(float64(e.w.RetentionLimit), byRetentionLimit)
		o.keepAtMost(e.w.Rules.MaxRetention*float64(face), byPlacementRules)
	}
	var capped *money.Dollars
	for _, offer := range o.offers {
		if o.offered == nil || offer.offered.price > o.offered.price {
			o.offered = offer.offered
		}
		if offer != o.last() {
			o.filled += offer.capacity(face)
		}
		if offer.MaxRetained != nil && (capped == nil || *offer.MaxRetained > *capped) {
			capped = offer.MaxRetained
		}
		o.coinsured = o.coinsured || offer.Coinsurance != nil
		o.tooSmall = o.tooSmall || offer.capacity(face) < offer.smallest
		o.keepAtLeast(offer.MinRetention*float64(face), byMinRetention)
	}
	o.offered = e.issuable(o.offered)
	o.keepAtLeast(float64(face-o.pooled-o.filled-o.last().capacity(face)), byCapacity)
	o.keepAtMost(float64(face-o.pooled-o.leastCeded(face)), bySmallestCession)
	if capped != nil {
		o.keepAtMost(float64(*capped), byOwnDecline)
	}
}

func (o *option) keepAtMost(dollars float64, cause keptCause) {
	if o.highCause == noCause || dollars < o.allowed.high {
		o.allowed.high = dollars
		o.highCause = cause
	}
}

func (o *option) keepAtLeast(dollars float64, cause keptCause) {
	if o.lowCause == noCause || dollars > o.allowed.low {
		o.allowed.low = dollars
		o.lowCause = cause
	}
}

// leastCeded leaves the last offer something, and lets the one before it make up its smallest cession.
func (o *option) leastCeded(face money.Dollars) money.Dollars {
	if !o.isSplit() {
		return o.last().smallest
	}
	before := o.offers[len(o.offers)-2]
	return o.filled + max(1, o.last().smallest-(before.capacity(face)-before.smallest))
}

// allocate shares out the amount ceded facultatively, in the order of the offers.
func (o *option) allocate(ceded money.Dollars) []money.Dollars {
	n := len(o.offers)
	if n == 0 {
		return nil
	}
	amounts := make([]money.Dollars, n)
	for i, offer := range o.offers[:n-1] {
		amounts[i] = offer.capacity(ceded)
	}
	amounts[n-1] = ceded - o.filled
	if shortfall := o.last().smallest - amounts[n-1]; shortfall > 0 && n > 1 {
		amounts[n-1] += shortfall
		amounts[n-2] -= shortfall
	}
	return amounts
}
