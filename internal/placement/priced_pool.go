package placement

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// pricedPool is a worksheet's pool in the engine. Its members join every option, and compete with none. Without a pool it is empty.
type pricedPool struct {
	members []pricedOffer
	ceded   money.Dollars
	// floor is the pool's issue rating, or a member's rating that no premium can fund.
	floor *rung
}

func (e *engine) pricePool() {
	if e.w.Pool == nil {
		return
	}
	e.pool.ceded = e.w.Pooled()
	e.pool.floor = e.rungFor(e.w.InClasses(e.w.Pool.IssueRating))
	for i := range e.pool.members {
		if offered := e.pool.members[i].offered; !offered.funded() {
			e.pool.floor = offered
		}
	}
}

// joinPool fixes what an option keeps, and what the pool takes beside it.
func (e *engine) joinPool(o *option) {
	o.pooled = e.pool.ceded
	o.keepAtMost(float64(e.w.Pool.Retained), byPool)
	o.keepAtLeast(float64(e.w.Pool.Retained), byPool)
	o.coinsured = slices.ContainsFunc(e.pool.members, func(member pricedOffer) bool { return member.Coinsurance != nil })
}

// automatic is the placement of a case that the pool takes whole. There is nothing to choose, so it need meet no goal.
func (e *engine) automatic() *choice {
	if !e.pool.floor.funded() {
		return nil
	}
	kept := e.w.Pool.Retained
	return &choice{
		option:    &option{pooled: e.pool.ceded},
		rung:      e.pool.floor,
		retention: retention{kept: kept, within: keptRange{low: float64(kept), high: float64(kept)}},
	}
}

// issuable is the rung at which an offer's rating can be issued beside the pool.
func (e *engine) issuable(offered *rung) *rung {
	switch floor := e.pool.floor; {
	case floor == nil || !offered.funded():
		return offered
	case offered.price <= floor.price:
		return floor
	}
	return e.raisedToPool(offered)
}

// belowPool holds for a rung that charges less than the pool's rating in any way: on either life, in its class, its percent or any
// year's flat extra. A dearer flat extra does not make up for a lower table, since the pool is bound only on the insurer's own terms.
func (e *engine) belowPool(r *rung) bool { return e.pool.floor != nil && e.raisedToPool(r) != r }

func (e *engine) raisedToPool(r *rung) *rung {
	floor := e.pool.floor.rating
	if floor.Exceeds(r.rating) {
		r = e.rungFor(e.w.InClasses(r.rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
			return AtLeast(life, floor.Life(index))
		})))
	}
	for index := range floor.LifeCount() {
		life := r.rating.Life(index)
		if life.Uninsurable || life.Class == floor.Life(index).Class {
			continue
		}
		life.Class = floor.Life(index).Class
		if inPoolsClass := e.rungFor(e.w.InClasses(r.rating.WithLife(index, life))); inPoolsClass.price > r.price {
			r = inPoolsClass
		}
	}
	return r
}

// AtLeast raises one life's percent, and each year's flat extra, to another rating's.
func AtLeast(life, floor pricing.Rating) pricing.Rating {
	switch {
	case !floor.Exceeds(life):
		return life
	case floor.Uninsurable:
		return floor
	}
	lastYear := func(extra pricing.FlatExtra) int { return cmp.Or(extra.Years, math.MaxInt) }
	terms := slices.Concat(life.FlatExtras, floor.FlatExtras)
	slices.SortFunc(terms, func(a, b pricing.FlatExtra) int { return cmp.Compare(lastYear(b), lastYear(a)) })
	raised := pricing.Rating{Percent: max(life.Percent, floor.Percent), Class: life.Class}
	for _, term := range terms {
		year := lastYear(term)
		if short := rounded(max(life.Flat(year), floor.Flat(year))-raised.Flat(year), 9); short > 0 {
			raised.FlatExtras = append(raised.FlatExtras, pricing.FlatExtra{PerThousand: short, Years: term.Years})
		}
	}
	return raised
}
