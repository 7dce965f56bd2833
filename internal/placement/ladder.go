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
	height     int     // place on the ladder, from 0
	full       figures
	reduced    figures // projected when first needed
}

func (e *engine) newRung(rating pricing.Rating) *rung {
	e.model.Issue(&e.issue, rating, false)
	return &rung{rating: rating, pvPremiums: e.issue.Price, price: rounded(e.issue.Price, 6), full: e.project(&e.unreinsured)}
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
		e.own = e.climbFrom(*e.w.OwnRating)
	}
	for i := range e.options {
		if o := &e.options[i]; o.usable() {
			o.offered = e.climbFrom(o.offer.Rating)
		}
	}
	slices.SortStableFunc(e.ladder, func(a, b *rung) int {
		return cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(a.rating.Percent, b.rating.Percent))
	})
	for height, r := range e.ladder {
		r.height = height
	}
}

func (e *engine) climbFrom(start pricing.Rating) *rung {
	first := e.rungFor(start)
	for _, percent := range e.w.Policy.IssueRatings {
		if percent > start.Percent {
			e.rungFor(pricing.Rating{Percent: percent, FlatExtras: start.FlatExtras})
		}
	}
	return first
}

func (e *engine) rungFor(rating pricing.Rating) *rung {
	for _, r := range e.ladder {
		if r.rating.Percent == rating.Percent && r.rating.SameFlatExtras(rating) {
			return r
		}
	}
	r := e.newRung(rating)
	e.ladder = append(e.ladder, r)
	return r
}

// setCeilings holds each offer to its own rating, and to the insurer's unless every reinsurer thinks the life worse.
func (e *engine) setCeilings() {
	ownBinds := e.own != nil && slices.ContainsFunc(e.options, func(o option) bool {
		return o.usable() && o.offered.price <= e.own.price
	})
	for i := range e.options {
		o := &e.options[i]
		o.ceiling = o.offered
		if o.usable() && ownBinds && e.own.price < o.offered.price {
			o.ceiling = e.own
		}
	}
}
