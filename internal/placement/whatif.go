package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Terms is a placement that a person chooses.
type Terms struct {
	IssueRating       pricing.Rating
	ReducedCommission bool
	Reinsurers        []string
	Retained          money.Dollars // the whole face when there is no reinsurer
	// Ceded has each reinsurer's amount, in their order. Without it they share what is ceded as they would in a split.
	Ceded []money.Dollars
}

// Terms gives the choices that make up a placement.
func (p *Placement) Terms() Terms {
	terms := p.TermsWithAmounts()
	if !p.ByHand {
		terms.Ceded = nil
	}
	return terms
}

// TermsWithAmounts holds each reinsurer's amount, for trying the placement on other mortality, which can change how a split is filled.
func (p *Placement) TermsWithAmounts() Terms {
	terms := Terms{IssueRating: p.IssueRating, ReducedCommission: p.ReducedCommission, Reinsurers: p.Reinsurers(), Retained: p.Retained}
	for _, cession := range p.Cessions {
		terms.Ceded = append(terms.Ceded, cession.Ceded)
	}
	return terms
}

// Same says whether two placements issue and cede alike.
func (p *Placement) Same(other *Placement) bool {
	return other != nil && p.IssueRating.Equal(other.IssueRating) && p.ReducedCommission == other.ReducedCommission &&
		p.Retained == other.Retained && slices.Equal(p.Cessions, other.Cessions)
}

// WhatIf is how chosen terms fare, and how other amounts kept would.
type WhatIf struct {
	Placement    *Placement
	BrokenLimits []BrokenLimit
	// Profit is PV profit in dollars by the amount kept. It is empty when nothing is ceded, for amounts by hand, and with a pool.
	Profit []ProfitPoint
	// Meeting is the amounts kept that meet the first goal, limits aside. Allowed is those within the limits, if any.
	Meeting [][2]money.Dollars
	Allowed *[2]money.Dollars
}

// ProfitPoint is in dollars.
type ProfitPoint struct{ Kept, Profit float64 }

// Try prices terms, whatever limits they break. Its error is a field.Problems.
func Try(w *Worksheet, terms Terms) (*WhatIf, error) {
	terms, err := w.besidePool(terms)
	if err != nil {
		return nil, err
	}
	if count := len(terms.Reinsurers); count > MaxReinsurers {
		return nil, field.Refuse("reinsurer", "a case can be split over at most %d reinsurers, not %d", MaxReinsurers, count)
	}
	alone := *w
	alone.Rules.MaxReinsurers = 1 // the terms name their own panel
	e, err := newEngineUpTo(&alone, 1)
	if err != nil {
		return nil, err
	}
	defer e.release()
	c, err := e.choose(terms)
	if err != nil {
		return nil, err
	}
	result := &WhatIf{Placement: e.describe(c)}
	result.Placement.RetentionRange = nil
	result.BrokenLimits = brokenLimits(w, result.Placement)
	switch {
	case c.option == nil || c.byHand != nil:
	case w.Pool != nil:
		e.exploreBesidePool(c, result)
	default:
		e.explore(c, result)
	}
	return result, nil
}

func (e *engine) choose(terms Terms) (*choice, error) {
	var ps field.Problems
	rating := e.w.InClasses(terms.IssueRating)
	ps.Nest("issue_rating", e.w.Basis.RatingProblems(rating))
	for _, name := range terms.Reinsurers {
		if index := e.w.requireOffer(&ps, name); index >= 0 && !e.rungFor(e.w.Offers[index].Rating).funded() {
			ps.Add("reinsurer", "%s's offer cannot be used: at its rating, %v", name, pricing.ErrUnfunded)
		}
	}
	if terms.Ceded != nil {
		ps = append(ps, terms.amountProblems(e.w.Face-e.pool.ceded)...)
	}
	if len(ps) > 0 {
		return nil, ps
	}
	c := &choice{rung: e.rungFor(rating), reduced: terms.ReducedCommission, retention: retention{kept: e.w.Face}}
	if !c.rung.funded() {
		return nil, field.Refuse("issue_rating", "cannot be issued: %v", pricing.ErrUnfunded)
	}
	if err := e.checkAgainstPool(c.rung); err != nil {
		return nil, err
	}
	if e.w.WhollyAutomatic() {
		whole := e.automatic()
		whole.rung = c.rung
		whole.reduced = c.reduced
		return whole, nil
	}
	var offers []*pricedOffer
	for i := range e.offers {
		if slices.Contains(terms.Reinsurers, e.offers[i].Reinsurer) {
			offers = append(offers, &e.offers[i])
		}
	}
	if offers == nil {
		return c, nil
	}
	c.option = e.newOption(offers)
	c.kept = terms.Retained
	if terms.Ceded != nil {
		for _, offer := range c.option.offers {
			c.byHand = append(c.byHand, terms.Ceded[slices.Index(terms.Reinsurers, offer.Reinsurer)])
		}
		return c, nil
	}
	most := e.mostKept(c.option)
	last := c.option.last().Reinsurer
	switch {
	case e.w.Pool != nil && c.kept > most:
		return nil, field.Refuse("reinsurer", "%s would get too little, since the better-priced can take what the pool leaves", last)
	case most < 0:
		return nil, field.Refuse("reinsurer", "%s would get nothing, since the better-priced can take the whole face", last)
	case c.kept < 0 || c.kept > most:
		return nil, field.Refuse("retained", "must be from $0 to %s, to leave something for %s", most, last)
	}
	return c, nil
}

func (t Terms) amountProblems(face money.Dollars) field.Problems {
	var ps field.Problems
	if len(t.Ceded) != len(t.Reinsurers) {
		ps.Add("ceded", "needs one amount for each of the %d reinsurers, not %d", len(t.Reinsurers), len(t.Ceded))
		return ps
	}
	var total money.Dollars
	for i, name := range t.Reinsurers {
		switch {
		case slices.Index(t.Reinsurers, name) < i:
			ps.Add("ceded", "gives %s two amounts", name)
		case t.Ceded[i] < 1 || t.Ceded[i] > face:
			ps.Add("ceded", "must be from $1 to the face of %s for %s, not %s", face, name, t.Ceded[i])
		}
		total += t.Ceded[i]
	}
	switch {
	case len(ps) > 0:
	case total > face:
		ps.Add("ceded", "comes to %s, which is more than the face of %s", total, face)
	case total+t.Retained != face:
		ps.Add("retained", "must be %s, which is the face less the %s ceded; it is %s", face-total, total, t.Retained)
	}
	return ps
}

// mostKept leaves every offer a cession.
func (e *engine) mostKept(o *option) money.Dollars {
	if o.isSplit() {
		return e.w.Face - o.pooled - o.leastCeded(e.w.Face)
	}
	return e.w.Face - o.pooled - 1
}

func (e *engine) explore(c *choice, result *WhatIf) {
	o := c.option
	face := float64(e.w.Face)
	if o.usable() {
		result.Allowed = o.allowedDollars()
	}
	segments := e.segments(o, c.rung, keptRange{high: float64(e.mostKept(o))})
	base := e.figuresAt(c.rung, c.reduced)[e.profitIndex()]
	for _, s := range segments {
		profit := s.effect[e.profitIndex()]
		steps := 1.0
		if profit.bend != 0 {
			steps = 8
		}
		for step := 0.0; step <= steps; step++ {
			kept := s.low + (s.high-s.low)*step/steps
			result.Profit = append(result.Profit, ProfitPoint{kept, e.model.Dollars(base + profit.at(1-kept/face))})
		}
	}
	result.Profit = slices.Compact(result.Profit)
	ranges := e.meeting(segments, c.rung, c.reduced, 0)
	for i := range ranges {
		if joined := joinAround(ranges, i); dollarsUp(joined.low) <= dollarsDown(joined.high) {
			result.Meeting = append(result.Meeting, [2]money.Dollars{dollarsUp(joined.low), dollarsDown(joined.high)})
		}
	}
	result.Meeting = slices.Compact(result.Meeting)
}
