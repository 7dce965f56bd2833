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
