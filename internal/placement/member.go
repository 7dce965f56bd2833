package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// member is an offer's effect on the figures, ready to stand alone or to join a split.
type member struct {
	*Offer
	offered  *rung
	smallest money.Dollars // cession
	cost     float64       // dollars
	fixed    figures       // its fee and the reinsurance expense, which do not depend on the amount
	knots    []knot
}

// knot is the rest of the effect at one share kept, were this member to take all that is ceded. Between two knots
// the effect is a straight line.
type knot struct {
	kept   float64
	effect figures
}

func (e *engine) prepareMembers(upToKept float64) {
	e.members = make([]member, len(e.w.Offers))
	for i := range e.members {
		offer := &e.w.Offers[i]
		e.members[i] = member{Offer: offer, offered: e.rungFor(offer.Rating), smallest: max(offer.MinCession, e.w.Rules.RetentionUnit)}
	}
	e.model.Issue(&e.issue, e.w.ActualRating, false)
	unreinsured := e.project(&e.unreinsured)
	for i := range e.members {
		m := &e.members[i]
		bends := e.model.Bends(&m.Cover)
		if beyond := slices.IndexFunc(bends, func(kept float64) bool { return kept > upToKept }); beyond >= 0 && beyond+2 < len(bends) {
			bends = append(bends[:beyond+1], 1)
		}
		m.knots = make([]knot, 0, len(bends))
		for _, kept := range bends {
			e.model.Cede(&e.cession, kept, pricing.Share{Cover: &m.Cover, Part: 1})
			if kept == 0 {
				m.cost = e.model.Dollars(e.cession.Cost)
			}
			effect := e.project(&e.cession)
			for t := range len(effect) - e.riskIndex() {
				atRisk, _ := e.model.Risk(t + 1)
				effect[e.riskIndex()+t] = m.AtRisk.Ceded(atRisk, kept)
			}
			m.knots = append(m.knots, knot{kept, effect})
		}
		m.fixed = e.numbers.take(len(unreinsured))
		for f, allKept := range m.knots[len(m.knots)-1].effect {
			m.fixed[f] = allKept - unreinsured[f]
			for _, k := range m.knots {
				k.effect[f] -= allKept
			}
		}
	}
}

// capacity is the most that the member takes, which is never more than the face.
func (m *member) capacity(face money.Dollars) money.Dollars {
	if m.Capacity == nil {
		return face
	}
	return min(*m.Capacity, face)
}

// around finds the knots either side of a share kept.
func (m *member) around(kept float64) (from, to *knot) {
	k := 0
	for k+2 < len(m.knots) && m.knots[k+1].kept <= kept {
		k++
	}
	return &m.knots[k], &m.knots[k+1]
}
