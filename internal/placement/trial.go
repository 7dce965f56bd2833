package placement

import (
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Trial is any way of issuing the policy, within the limits or not.
type Trial struct {
	IssueRating       pricing.Rating
	ReducedCommission bool
	KeptShare         float64 // of face
	Parts             []Part  // none when nothing is ceded
}

// Part is one reinsurer's share of what is ceded.
type Part struct {
	Reinsurer string
	Share     float64
}

// Trial gives the terms of a placement, for drawing up its ledger.
func (p *Placement) Trial(w *Worksheet) Trial {
	t := Trial{IssueRating: p.IssueRating, ReducedCommission: p.ReducedCommission, KeptShare: float64(p.Retained) / float64(w.Face)}
	for _, cession := range p.Cessions {
		t.Parts = append(t.Parts, Part{cession.Reinsurer, float64(cession.Ceded) / float64(w.Face-p.Retained)})
	}
	return t
}

// Ledger projects a trial on a worksheet that has no Problems.
func (w *Worksheet) Ledger(t Trial) (*pricing.Ledger, error) {
	var ps field.Problems
	ps.Nest("issue", t.IssueRating.Problems())
	ps.Within("retention", t.KeptShare, 0, 1)
	var shares []pricing.Share
	for _, part := range t.Parts {
		if index := w.requireOffer(&ps, part.Reinsurer); index >= 0 {
			shares = append(shares, pricing.Share{Cover: &w.Offers[index].Cover, Part: part.Share})
		}
	}
	if len(ps) > 0 {
		return nil, ps
	}
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	return model.Ledger(t.IssueRating, t.ReducedCommission, t.KeptShare, shares...), nil
}

func (w *Worksheet) requireOffer(ps *field.Problems, reinsurer string) int {
	index := w.OfferIndex(reinsurer)
	if index < 0 {
		names := make([]string, len(w.Offers))
		for i := range w.Offers {
			names[i] = w.Offers[i].Reinsurer
		}
		ps.Add("reinsurer", "%q has no offer that can be used; the offers are from [%s]", reinsurer, strings.Join(names, ", "))
	}
	return index
}

// BestWith is the best that one usable offer can do: the lowest rating at which it meets the first goal, ceiling
// aside, or failing that its own rating. It is nil for an offer that is absent or unusable.
func BestWith(w *Worksheet, reinsurer string) (*Placement, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
	index := w.OfferIndex(reinsurer)
	if index < 0 || !e.options[index].usable() {
		return nil, nil
	}
	o := e.options[index]
	var s search
	s.full.add(e.climb(o, 0, false, noCeiling))
	if w.Rules.Commission != KeepCommission {
		s.reduced.add(e.climb(o, 0, true, noCeiling))
	}
	best := s.winner(ReduceCommission)
	if best == nil {
		best = e.cedeAt(o, o.offered)
	}
	return e.describe(best), nil
}
