package study

import (
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// sale is a trial with the policy that it issues and the reinsurers' shares, so that it can be projected many times.
type sale struct {
	placement.Trial
	issued pricing.Values
	shares []pricing.Share
}

func sell(w *placement.Worksheet, model *pricing.Model, chosen *placement.Placement) (s sale, err error) {
	s.Trial = chosen.Trial(w)
	s.issued, s.shares, err = w.Prepare(model, s.Trial)
	return s, err
}

// ceding is a sale at the actual rating. Any cover takes all that is not kept, and is offered at that rating too.
func (c modelCase) ceding(issued pricing.Values, kept float64, cover *pricing.Cover) sale {
	s := sale{Trial: placement.Trial{IssueRating: c.actual, KeptShare: kept}, issued: issued}
	if cover != nil {
		s.shares = []pricing.Share{{Cover: cover, Part: 1, Offered: issued}}
	}
	return s
}

// projector reuses its memory from one projection to the next.
type projector struct {
	issue   pricing.Issue
	cession pricing.Cession
	ledger  pricing.Ledger
}

// project gives a ledger that lasts until the next call.
func (p *projector) project(model *pricing.Model, s sale) *pricing.Ledger {
	model.Issue(&p.issue, s.issued, s.ReducedCommission)
	model.Cede(&p.cession, s.issued, s.KeptShare, s.shares...)
	model.Project(&p.ledger, &p.issue, &p.cession)
	return &p.ledger
}
