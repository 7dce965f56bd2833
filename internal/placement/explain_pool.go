package placement

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func (e *engine) reportMember(member *pricedOffer, winner *choice) OfferResult {
	pool := e.w.Pool
	r := OfferResult{Reinsurer: member.Reinsurer, Rating: member.Rating, Cost: e.cost(member), Automatic: true}
	r.ImpliedPercent, r.TablesAbsorbed = e.implied(member)
	if !e.pool.floor.funded() {
		r.Verdict = Unusable
		r.Reason = unfundedPool
		return r
	}
	r.Allowed = &[2]money.Dollars{pool.Retained, pool.Retained}
	r.Ceiling = &e.pool.floor.rating
	r.Verdict = Recommended
	r.Reason = fmt.Sprintf("Takes %s automatically, as a member of %s.", member.Automatic, pool.Name)
	if winner == nil {
		r.Verdict = AwaitsExcess
		r.Reason = fmt.Sprintf("Would take %s automatically, but the %s above the pool's limit has no placement.",
			member.Automatic, e.w.ToShop())
	}
	return r
}

var unfundedPool = "Cannot be used: at the pool's rating, " + pricing.ErrUnfunded.Error() + "."

// whyUnusableBesidePool explains one offer alone. With the amount kept fixed, it must take just what the pool leaves.
func (e *engine) whyUnusableBesidePool(o *option) string {
	offer := o.last()
	toShop := e.w.ToShop()
	kept := e.w.Pool.Retained
	switch {
	case toShop == 0:
		return "Not needed: the pool takes all that is ceded."
	case !e.pool.floor.funded():
		return unfundedPool
	case !o.offered.funded() || o.tooSmall:
		return o.whyUnusable(e.w)
	case offer.capacity(e.w.Face) < toShop:
		return fmt.Sprintf("Cannot be used alone: it can take %s of the %s above the pool's limit.", offer.capacity(e.w.Face), toShop)
	case offer.smallest > toShop:
		return fmt.Sprintf("Cannot be used: its smallest cession, %s, is more than the %s above the pool's limit.", offer.smallest, toShop)
	case o.lowCause == byMinRetention:
		return fmt.Sprintf("Cannot be used: it requires at least %s to be kept, and with the pool %s is.", dollarsUp(o.allowed.low), kept)
	}
	return fmt.Sprintf("Cannot be used: it allows at most %s to be kept, and with the pool %s is.", dollarsDown(o.allowed.high), kept)
}

// poolWarnings needs the placement's goal.
func (e *engine) poolWarnings(c *choice, p *Placement) []string {
	if e.w.Pool == nil {
		return nil
	}
	var list []string
	if c.rung != e.pool.floor {
		list = append(list, "The policy is issued above the pool's rating, "+e.pool.floor.rating.String()+
			", on which its members are paid. Check that their treaties allow that.")
	}
	if e.w.WhollyAutomatic() && p.Goal == nil {
		list = append(list, "Ceded automatically at this rating, the case meets no profit goal.")
	}
	return list
}
