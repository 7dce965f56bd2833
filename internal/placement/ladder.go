package placement

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// rung is a rating that the policy could be issued at, projected with no reinsurance.
type rung struct {
	rating     pricing.Rating
	pvPremiums float64
	price      float64 // pvPremiums to six decimals, for ranking
	onLadder   bool
	height     int // place on the ladder, from 0
	full       figures
	reduced    figures // projected when first needed
}

func (e *engine) rungFor(rating pricing.Rating) *rung {
	for _, r := range e.rungs {
		if r.rating.Percent == rating.Percent && r.rating.SameFlatExtras(rating) {
			return r
		}
	}
	e.model.Issue(&e.issue, rating, false)
	r := &rung{rating: rating, pvPremiums: e.issue.Price, price: rounded(e.issue.Price, 6), full: e.project(&e.unreinsured)}
	e.rungs = append(e.rungs, r)
	return r
}

func (e *engine) figuresAt(r *rung, reduced bool) figures {
	if !reduced {
		return r.full
	}
	if r.reduced == nil {
		e.model.Issue(&e.issue, r.rating, true)
		r.reduced = e.project(&e.unreinsured)
	}
	return r.reduced
}

// buildLadder starts from the own rating and each usable offer, adds their flat extras at each higher percent that
// can be issued, and orders the lot by price.
func (e *engine) buildLadder() {
	if e.w.OwnRating != nil {
		e.own = e.rungFor(*e.w.OwnRating)
		e.climbFrom(e.own)
	}
	for _, o := range e.options {
		if o.usable() {
			e.climbFrom(o.offered)
		}
	}
	slices.SortStableFunc(e.ladder, func(a, b *rung) int {
		return cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(a.rating.Percent, b.rating.Percent))
	})
	for height, r := range e.ladder {
		r.height = height
	}
}

func (e *engine) climbFrom(start *rung) {
	if start.onLadder {
		return // and so is all above it
	}
	add := func(r *rung) {
		if !r.onLadder {
			r.onLadder = true
			e.ladder = append(e.ladder, r)
		}
	}
	add(start)
	for _, percent := range e.w.Rules.IssueRatings {
		if percent > start.rating.Percent {
			add(e.rungFor(pricing.Rating{Percent: percent, FlatExtras: start.rating.FlatExtras}))
		}
	}
}

// setCeilings holds each offer to its own rating, and to the insurer's unless every reinsurer thinks the life worse.
func (e *engine) setCeilings() {
	ownBinds := e.own != nil && slices.ContainsFunc(e.options, func(o *option) bool {
		return o.usable() && o.offered.price <= e.own.price
	})
	for _, o := range e.options {
		o.ceiling = o.offered
		if o.usable() && ownBinds && e.own.price < o.offered.price {
			o.ceiling = e.own
		}
	}
}
