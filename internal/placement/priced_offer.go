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
	cost     float64       // dollars
	fixed    figures       // its fee and the reinsurance expense, which do not depend on the amount
	knots    []knot
}

// knot is the rest of the effect at one share kept, were this offer to take all that is ceded. Between two knots
// the effect is a straight line.
type knot struct {
	kept   float64
	effect figures
}

func (e *engine) priceOffers(upToKept float64) {
	e.offers = make([]pricedOffer, len(e.w.Offers))
	for i := range e.offers {
		offer := &e.w.Offers[i]
		e.offers[i] = pricedOffer{Offer: offer, offered: e.rungFor(offer.Rating), smallest: max(offer.MinCession, e.w.Rules.RetentionUnit)}
	}
	e.model.Issue(&e.issue, e.w.ActualRating, false)
	unreinsured := e.project(&e.unreinsured)
	for i := range e.offers {
		e.projectKnots(&e.offers[i], upToKept)
		e.separateFixedEffect(&e.offers[i], unreinsured)
	}
}

// projectKnots projects the prepared issue at each share kept where the offer's effect bends, up to the first beyond upToKept.
func (e *engine) projectKnots(offer *pricedOffer, upToKept float64) {
	bends := e.model.Bends(&offer.Cover)
	beyond := slices.IndexFunc(bends, func(kept float64) bool { return kept > upToKept })
	if beyond >= 0 && beyond+2 < len(bends) {
		bends = append(bends[:beyond+1], 1)
	}
	offer.knots = make([]knot, 0, len(bends))
	for _, kept := range bends {
		e.model.Cede(&e.cession, kept, pricing.Share{Cover: &offer.Cover, Part: 1})
		if kept == 0 {
			offer.cost = e.model.Dollars(e.cession.Cost)
		}
		effect := e.project(&e.cession)
		for t := range len(effect) - e.riskIndex() {
			atRisk, _ := e.model.Risk(t + 1)
			effect[e.riskIndex()+t] = offer.AtRisk.Ceded(atRisk, kept)
		}
		offer.knots = append(offer.knots, knot{kept, effect})
	}
}

// separateFixedEffect takes what the offer costs with all kept as fixed, and leaves the rest in its knots.
func (e *engine) separateFixedEffect(offer *pricedOffer, unreinsured figures) {
	offer.fixed = e.numbers.take(len(unreinsured))
	for f, allKept := range offer.knots[len(offer.knots)-1].effect {
		offer.fixed[f] = allKept - unreinsured[f]
		for _, k := range offer.knots {
			k.effect[f] -= allKept
		}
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
func (offer *pricedOffer) around(kept float64) (from, to *knot) {
	k := 0
	for k+2 < len(offer.knots) && offer.knots[k+1].kept <= kept {
		k++
	}
	return &offer.knots[k], &offer.knots[k+1]
}
