package placement

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// describe projects a choice in full, and gives it as a placement.
func (e *engine) describe(c *choice) *Placement {
	if c == nil {
		return nil
	}
	face := float64(e.w.Face)
	p := &Placement{IssueRating: c.rung.rating, ReducedCommission: c.reduced, Retained: c.kept}
	if c.option == nil || !c.option.isSplit() {
		p.RetentionRange = &[2]float64{rounded(c.within.low/face, 9), rounded(c.within.high/face, 9)}
	}
	cession := &e.unreinsured
	if c.option != nil {
		cession = &e.cession
		shares := p.cede(c, e.pool.members, e.w.Face-c.kept)
		e.model.Cede(cession, c.rung.values, float64(c.kept)/face, shares...)
	}
	e.model.Issue(&e.issue, c.rung.values, c.reduced)
	outcome := e.project(&e.issue, cession)
	p.measure(e.model, &e.ledger)
	if c.step != "" {
		p.Step = &c.step
		p.Goal = &c.goal
	} else {
		p.Goal = e.firstGoalMet(outcome, e.issue.Price)
	}
	p.Warnings = append(e.warnings(c, p), e.poolWarnings(c, p)...)
	return p
}

func (e *engine) firstGoalMet(outcome figures, pvPremiums float64) *int {
	for goal := range e.w.Rules.Goals {
		if e.meets(outcome, goal, pvPremiums) {
			return &goal
		}
	}
	return nil
}

// cede fills in the cessions, with a pool's members last, and gives each reinsurer's share of them.
func (p *Placement) cede(c *choice, members []pricedOffer, total money.Dollars) []pricing.Share {
	var shares []pricing.Share
	amounts := c.byHand
	p.ByHand = amounts != nil
	if !p.ByHand {
		amounts = c.option.allocate(total - c.option.pooled)
	}
	for i, ceded := range amounts {
		offer := c.option.offers[i]
		cession := Cession{Reinsurer: offer.Reinsurer, Ceded: ceded, NeedsConsent: offer.offered.price < c.rung.price}
		p.Cessions = append(p.Cessions, cession)
		shares = append(shares, offer.share(float64(ceded)/float64(total)))
	}
	for i := range members {
		member := &members[i]
		p.Cessions = append(p.Cessions, Cession{Reinsurer: member.Reinsurer, Ceded: member.Automatic, Automatic: true})
		shares = append(shares, member.share(float64(member.Automatic)/float64(total)))
	}
	p.Reinsurer = &p.Cessions[0].Reinsurer
	return shares
}

func (p *Placement) measure(model *pricing.Model, ledger *pricing.Ledger) {
	p.PVProfit = model.Dollars(ledger.PVProfit)
	p.Margin = rounded(ledger.Margin(), 9)
	p.FirstYearPremium = model.Dollars(ledger.Years[0].Premium)
	if year, ok := ledger.BreakEvenYear(); ok {
		p.BreakEvenYear = &year
	}
	roi := ledger.Return()
	if roi.Found {
		p.ROI = new(rounded(roi.Rate, 9))
	}
	for _, root := range roi.OtherRoots {
		p.OtherROIRoots = append(p.OtherROIRoots, rounded(root, 9))
	}
}
