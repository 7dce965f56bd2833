package inforce

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Cession is the part of a policy's face that one reinsurer covers, between two dates.
type Cession struct {
	// Decision is the number of the case's decision that made it.
	Decision  int
	Reinsurer library.Key
	Ceded     money.Dollars
	// Automatic tells a share in a pool from a facultative cession. One reinsurer may have both.
	Automatic bool
	// Reference is the reinsurer's own.
	Reference string
	// Until is the first day that is not covered, or none. A cession that was taken back ends on the day that it began.
	From, Until civil.Date
}

// Cede puts cessions in place of those that the policy had, which are taken back.
func (p *Policy) Cede(cessions []Cession) {
	p.takeBackCessions()
	p.Cessions = append(p.Cessions, cessions...)
}

func (p *Policy) takeBackCessions() {
	for i := range p.Cessions {
		p.Cessions[i].Until = p.Cessions[i].From
	}
}

// CessionOf finds what a decision ceded to a reinsurer, or gives nil if that never went in force.
func (p *Policy) CessionOf(decision int, reinsurer library.Key) *Cession {
	for i, cession := range p.Cessions {
		if cession.Decision == decision && cession.Reinsurer == reinsurer {
			return &p.Cessions[i]
		}
	}
	return nil
}

// Reference is the reinsurer's own for what a decision ceded to it, or is empty.
func (p *Policy) Reference(decision int, reinsurer library.Key) string {
	if cession := p.CessionOf(decision, reinsurer); cession != nil {
		return cession.Reference
	}
	return ""
}

// LastReference is the latest that a reinsurer gave for any of the policy's cessions, or is empty.
func (p *Policy) LastReference(reinsurer library.Key) (reference string) {
	for _, cession := range p.Cessions {
		if cession.Reinsurer == reinsurer && cession.Reference != "" {
			reference = cession.Reference
		}
	}
	return reference
}
