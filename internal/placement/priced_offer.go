package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// pricedOffer is an offer's effect on the figures, ready to stand alone or to join a split.
type pricedOffer struct {
	*Offer
	offered  *rung
	smallest money.Dollars // cession
	fixed    figures       // its fee and the reinsurance expense, which do not depend on the amount
	// profitAllCeded is the effect on PV profit, in dollars and fees aside, of taking the whole face. Only a split needs it.
	profitAllCeded float64
	// knots is by pattern of amounts at risk, or under coinsurance by rung. Each is projected when first needed.
	knots lazy[knots]
}

// knots is the rest of an offer's effect, were it to take all that is ceded. Between two the effect is a straight line.
type knots []knot

type knot struct {
	kept   float64
	effect figures
}

func (e *engine) priceOffers() {
	e.offers = make([]pricedOffer, 0, len(e.w.Offers))
	for i := range e.w.Offers {
		if offer := e.priceOffer(&e.w.Offers[i]); offer.Automatic > 0 {
			e.pool.members = append(e.pool.members, offer)
		} else {
			e.offers = append(e.offers, offer)
		}
	}
}

func (e *engine) priceOffer(terms *Offer) pricedOffer {
	offer := pricedOffer{Offer: terms, offered: e.rungFor(terms.Rating), smallest: max(terms.MinCession, e.w.Rules.RetentionUnit)}
	if e.w.Pool != nil {
		offer.smallest = max(terms.MinCession, 1) // the pool's amounts are not in units, so neither is what it leaves
	}
	if offer.offered.funded() {
		e.model.Cede(&e.cession, offer.offered.values, 1, offer.share(0))
		offer.fixed = e.project(&e.unsold, &e.cession)
		offer.fixed.subtract(e.unsoldFigures)
	}
	return offer
}

func (f figures) subtract(other figures) {
	for i := range f {
		f[i] -= other[i]
	}
}

func (offer *pricedOffer) share(part float64) pricing.Share {
	return pricing.Share{Cover: &offer.Cover, Part: part, Offered: offer.offered.values}
}

// cost is the present value, in dollars, of ceding the whole face of a policy issued at the offer's own rating.
func (e *engine) cost(offer *pricedOffer) float64 {
	if !offer.offered.funded() {
		return 0
	}
	e.model.Cede(&e.cession, offer.offered.values, 0, offer.share(1))
	return e.model.Dollars(e.cession.Cost)
}

// effectIndex is the same for all rungs on which an offer has the same effect. Coinsurance also shares each rung's reserves.
func (r *rung) effectIndex(coinsured bool) int {
	if coinsured {
		return r.index
	}
	return r.pattern
}

func (e *engine) knotsAt(offer *pricedOffer, r *rung) knots {
	found := offer.knots.at(r.effectIndex(offer.Coinsurance != nil))
	if *found == nil {
		*found = e.projectKnots(offer, r.values)
	}
	return *found
}

// projectKnots projects each share kept at which the offer's effect bends, up to the first that no method may keep.
func (e *engine) projectKnots(offer *pricedOffer, issued pricing.Values) knots {
	bends := offer.Bends(issued)
	beyond := slices.IndexFunc(bends, func(kept float64) bool { return kept > e.upToKept })
	if beyond >= 0 {
		bends = bends[:beyond+1]
	}
	projected := make(knots, len(bends))
	for i, kept := range bends {
		projected[i] = knot{kept: kept, effect: e.projectEffect(offer, issued, kept)}
	}
	return projected
}

func (e *engine) projectEffect(offer *pricedOffer, issued pricing.Values, kept float64) figures {
	// A level retention alone can cede something of a policy that is all kept, once the corridor lifts the risk past the face.
	if kept == 1 && offer.AtRisk != pricing.LevelRetention {
		return e.numbers.take(e.figureCount())
	}
	e.model.Cede(&e.cession, issued, kept, offer.share(1))
	effect := e.project(&e.unsold, &e.cession)
	effect.subtract(e.unsoldFigures)
	effect.subtract(offer.fixed)
	for t := range len(effect) - e.riskIndex() {
		effect[e.riskIndex()+t] = offer.AtRisk.Ceded(issued[t].AtRisk, kept)
	}
	return effect
}

// rankOffers gives each offer its profitAllCeded. All are judged on the same policy, so that the order of a split does not change
// with the issue rating.
func (e *engine) rankOffers() {
	issued := e.rungFor(e.w.ActualRating)
	for i := range e.offers {
		offer := &e.offers[i]
		if !offer.offered.funded() {
			continue
		}
		if !issued.funded() {
			issued = offer.offered
		}
		offer.profitAllCeded = e.model.Dollars(e.knotsAt(offer, issued)[0].effect[e.profitIndex()])
	}
}

// capacity is the most that the offer takes, which is never more than the face.
func (offer *pricedOffer) capacity(face money.Dollars) money.Dollars {
	if offer.Capacity == nil {
		return face
	}
	return min(*offer.Capacity, face)
}

// around finds the knots either side of a share kept.
func (ks knots) around(kept float64) (from, to *knot) {
	k := 0
	for k+2 < len(ks) && ks[k+1].kept <= kept {
		k++
	}
	return &ks[k], &ks[k+1]
}
