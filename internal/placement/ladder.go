package placement

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// rung is a rating that the policy could be issued at, projected with no reinsurance.
type rung struct {
	rating     pricing.Rating
	values     pricing.Values // nil when no premium can fund the rating
	pvPremiums float64
	price      float64 // pvPremiums to six decimals, for ranking
	index      int     // in engine.rungs
	pattern    int     // in engine.patterns
	onLadder   bool
	height     int // place on the ladder, from 0
	full       figures
	reduced    figures // projected when first needed
}

func (r *rung) funded() bool { return r.values != nil }

func (e *engine) rungFor(rating pricing.Rating) *rung {
	for _, r := range e.rungs {
		if r.rating.Percent == rating.Percent && r.rating.Equal(rating) {
			return r
		}
	}
	r := &rung{rating: rating, index: len(e.rungs), price: math.Inf(1)}
	e.rungs = append(e.rungs, r)
	values := pricing.Values(e.policyYears.take(e.w.Basis.Years))
	if e.model.Fill(values, rating) != nil {
		return r
	}
	r.values = values
	e.model.Issue(&e.issue, values, false)
	r.pvPremiums = e.issue.Price
	r.price = rounded(e.issue.Price, 6)
	r.full = e.project(&e.issue, &e.unreinsured)
	r.pattern = slices.IndexFunc(e.patterns, func(other *rung) bool { return values.SameAtRisk(other.values) })
	if r.pattern < 0 {
		r.pattern = len(e.patterns)
		e.patterns = append(e.patterns, r)
	}
	return r
}

func (e *engine) figuresAt(r *rung, reduced bool) figures {
	if !reduced {
		return r.full
	}
	if r.reduced == nil {
		e.model.Issue(&e.issue, r.values, true)
		r.reduced = e.project(&e.issue, &e.unreinsured)
	}
	return r.reduced
}

// buildLadder climbs from the own rating and from each usable offer, and orders the lot by price.
func (e *engine) buildLadder() {
	if e.w.OwnRating != nil {
		if own := e.rungFor(*e.w.OwnRating); own.funded() {
			e.own = own
			e.climbFrom(own)
		}
	}
	if floor := e.pool.floor; floor != nil && floor.funded() {
		e.climbFrom(floor)
	}
	for _, o := range e.options {
		if o.usable() {
			e.climbFrom(o.offered)
		}
	}
	e.ladder = slices.DeleteFunc(e.ladder, e.belowPool)
	slices.SortStableFunc(e.ladder, func(a, b *rung) int {
		order := cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(a.rating.Rank(), b.rating.Rank()))
		if order == 0 && a.rating.Second != nil {
			return cmp.Compare(a.rating.Second.Rank(), b.rating.Second.Rank())
		}
		return order
	})
	for height, r := range e.ladder {
		r.height = height
	}
}

// climbFrom keeps a rating's flat extras through each dearer class, and then through the higher percents in the last.
func (e *engine) climbFrom(start *rung) {
	if start.onLadder {
		return // and so is all above it
	}
	index := start.rating.WorseLife()
	life := start.rating.Life(index)
	add := func() {
		if r := e.rungFor(start.rating.WithLife(index, life)); r.funded() && !r.onLadder {
			r.onLadder = true
			e.ladder = append(e.ladder, r)
		}
	}
	add()
	classes := e.w.Basis.ClassesOf(index)
	for classes.Next(life.Class) != "" {
		life.Class = classes.Next(life.Class)
		add()
	}
	lowest := life.Percent
	for _, percent := range e.w.Rules.IssueRatings {
		if percent > lowest {
			life.Percent = percent
			add()
		}
	}
}

// setCeilings holds each offer to its own rating, and to the insurer's unless every reinsurer thinks the life worse.
func (e *engine) setCeilings() {
	ownBinds := e.own != nil && !e.belowPool(e.own) && slices.ContainsFunc(e.options, func(o *option) bool {
		return o.usable() && o.offered.price <= e.own.price
	})
	for _, o := range e.options {
		o.ceiling = o.offered
		if o.usable() && ownBinds && e.own.price < o.offered.price {
			o.ceiling = e.own
		}
	}
}

// overratedLife is the index of one of two lives to which a rung gives a higher percent than the insurer and all of an
// option's reinsurers do, or -1. A price alone would let a healthy life be rated for the other's impairment.
func (e *engine) overratedLife(o *option, r *rung) int {
	if r.rating.Second == nil {
		return -1
	}
	for index := range 2 {
		highest := 0.0
		if e.w.OwnRating != nil {
			highest = e.w.OwnRating.Life(index).Rank()
		}
		for _, offer := range o.offers {
			highest = max(highest, offer.Rating.Life(index).Rank())
		}
		if r.rating.Life(index).Rank() > highest {
			return index
		}
	}
	return -1
}
