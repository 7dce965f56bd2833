package placement

import (
	"slices"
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
	// Premium fixes a universal life premium, per 1,000, in place of the one solved for the rating.
	Premium *float64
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
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	issued, shares, err := w.Prepare(model, t)
	if err != nil {
		return nil, err
	}
	return model.Ledger(issued, t.ReducedCommission, t.KeptShare, shares...), nil
}

// Prepare works out the policy that a trial issues, and each reinsurer's share of it. Neither depends on the model's actual
// rating. Its error is a field.Problems.
func (w *Worksheet) Prepare(model *pricing.Model, t Trial) (issued pricing.Values, shares []pricing.Share, err error) {
	var ps field.Problems
	rating := w.InClasses(t.IssueRating)
	ps.Nest("issue", w.Basis.RatingProblems(rating))
	ps.Within("retention", t.KeptShare, 0, 1)
	if t.Premium != nil {
		ps.Within("premium", *t.Premium, 0, pricing.MaxPremium)
	}
	for _, part := range t.Parts {
		if index := w.requireOffer(&ps, part.Reinsurer); index >= 0 {
			shares = append(shares, w.Offers[index].Share(model, part.Share))
		}
	}
	if len(ps) > 0 {
		return nil, nil, ps
	}
	if t.Premium != nil {
		if issued, err = model.ValuesPaying(rating, *t.Premium); err != nil {
			return nil, nil, field.Refuse("premium", "%v", err)
		}
	} else if issued, err = model.Values(rating); err != nil {
		return nil, nil, field.Refuse("issue", "cannot be issued: %v", err)
	}
	return issued, shares, nil
}

// Share is the offer's cover for a part of what is ceded.
func (o *Offer) Share(model *pricing.Model, part float64) pricing.Share {
	share := pricing.Share{Cover: &o.Cover, Part: part}
	if o.Coinsurance != nil {
		share.Offered, _ = model.Values(o.Rating) // only universal life can be unfunded, and it is never coinsured
	}
	return share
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
// aside, or failing that its own rating. It is nil for an offer that is absent or unusable, and for a pool's member.
func BestWith(w *Worksheet, reinsurer string) (*Placement, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
	defer e.release()
	index := slices.IndexFunc(e.offers, func(offer pricedOffer) bool { return offer.Reinsurer == reinsurer })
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
