package placement

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
)

// option is an offer, prepared for the solver.
type option struct {
	offer    *Offer
	unusable string // why no amount can be kept, or empty
	allowed  keptRange
	cost     float64 // dollars
	knots    []knot
	offered  *rung
	ceiling  *rung
}

func (o *option) usable() bool { return o.unusable == "" }

// knot is the offer's effect on the figures at one amount kept. Between two knots the effect is a straight line.
type knot struct {
	kept   float64 // dollars
	effect figures
}

func (e *engine) prepareOptions() {
	e.options = make([]option, len(e.w.Offers))
	if len(e.options) == 0 {
		return
	}
	e.model.Issue(&e.issue, e.w.ActualRating, false)
	unreinsured := e.project(&e.unreinsured)
	for i := range e.options {
		o := &e.options[i]
		o.offer = &e.w.Offers[i]
		o.allowed, o.unusable = allowedRange(e.w, o.offer)
		shares := e.model.Bends(&o.offer.Cover)
		o.knots = make([]knot, len(shares))
		for k, share := range shares {
			e.model.Cede(&e.cession, &o.offer.Cover, share)
			if share == 0 {
				o.cost = e.model.Dollars(e.cession.Cost)
			}
			effect := e.project(&e.cession)
			for f := range effect {
				effect[f] -= unreinsured[f]
			}
			o.knots[k] = knot{kept: share * float64(e.w.Face), effect: effect}
		}
	}
}

// allowedRange is what may be kept with an offer before any goal is tested, or why nothing may be.
func allowedRange(w *Worksheet, offer *Offer) (allowed keptRange, unusable string) {
	face := float64(w.Face)
	low, floor := offer.MinRetention*face, "its minimum retention"
	if offer.Capacity != nil && float64(w.Face-*offer.Capacity) > low {
		low, floor = float64(w.Face-*offer.Capacity), "its capacity"
	}
	high, roof := float64(w.RetentionLimit), "the retention limit on this life"
	lower := func(amount float64, cause string) {
		if amount < high {
			high, roof = amount, cause
		}
	}
	smallestCession := max(offer.MinCession, w.Policy.RetentionUnit)
	lower(w.Policy.MaxRetention*face, "the placement policy")
	lower(float64(w.Face-smallestCession), "its smallest cession")
	if offer.MaxRetained != nil {
		lower(float64(*offer.MaxRetained), "the cap on what is kept")
	}

	switch {
	case smallestCession > w.Face:
		unusable = fmt.Sprintf("Cannot be used: its smallest cession, %s, is more than the face.", smallestCession)
	case dollarsUp(low) > dollarsDown(high):
		unusable = fmt.Sprintf("Cannot be used: %s leaves at least %s to keep, but %s allows at most %s.",
			floor, dollarsUp(low), roof, dollarsDown(high))
	}
	return keptRange{low: low, high: high}, unusable
}

func (o *option) allowedDollars() *[2]money.Dollars {
	return &[2]money.Dollars{dollarsUp(o.allowed.low), dollarsDown(o.allowed.high)}
}
