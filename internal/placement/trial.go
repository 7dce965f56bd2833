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
	Reinsurer         string  // empty when nothing is ceded
	KeptShare         float64 // of face
}

// Trial gives the terms of a placement, for drawing up its ledger.
func (p *Placement) Trial(w *Worksheet) Trial {
	t := Trial{IssueRating: p.IssueRating, ReducedCommission: p.ReducedCommission, KeptShare: float64(p.Retained) / float64(w.Face)}
	if p.Reinsurer != nil {
		t.Reinsurer = *p.Reinsurer
	}
	return t
}

// Ledger projects a trial on a worksheet that has no Problems.
func (w *Worksheet) Ledger(t Trial) (*pricing.Ledger, error) {
	var ps field.Problems
	ps.Nest("issue", t.IssueRating.Problems())
	ps.Within("retention", t.KeptShare, 0, 1)
	var cover *pricing.Cover
	if index := w.OfferIndex(t.Reinsurer); index >= 0 {
		cover = &w.Offers[index].Cover
	} else if t.Reinsurer != "" {
		names := make([]string, len(w.Offers))
		for i := range w.Offers {
			names[i] = w.Offers[i].Reinsurer
		}
		ps.Add("reinsurer", "%q made no offer; the worksheet has [%s]", t.Reinsurer, strings.Join(names, ", "))
	}
	if len(ps) > 0 {
		return nil, ps
	}
	return pricing.NewModel(&w.Basis, w.Face, w.ActualRating).Ledger(t.IssueRating, t.ReducedCommission, cover, t.KeptShare), nil
}

// BestWith is the best that one usable offer can do: the lowest rating at which it meets the first goal, ceiling
// aside, or failing that its own rating. It is nil for an offer that is absent or unusable.
func BestWith(w *Worksheet, reinsurer string) (*Placement, error) {
	e, err := newEngine(w)
	index := w.OfferIndex(reinsurer)
	if err != nil || index < 0 || !e.options[index].usable() {
		return nil, err
	}
	o := &e.options[index]
	var s search
	s.full.add(e.climb(o, 0, false, noCeiling))
	if w.Policy.Commission != KeepCommission {
		s.reduced.add(e.climb(o, 0, true, noCeiling))
	}
	best := s.winner(ReduceCommission)
	if best == nil {
		best = e.cedeAt(o, o.offered)
	}
	return e.describe(best), nil
}
