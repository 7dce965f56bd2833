package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
)

// limitWarnings words the limits that are passed on a stored policy's lives, where its events have just brought it back or raised
// what is kept or ceded. A case's breach of retention is left out, since followRetention puts that on record.
func (p *policyWork) limitWarnings() (warnings []string, err error) {
	if !p.r.Policy.TakesMoreThan(&p.was.Policy) {
		return nil, nil
	}
	for _, life := range p.r.Lives {
		retention, _, err := p.retentionOf(life.ID)
		if err != nil {
			return nil, fmt.Errorf("checking the retention on life %d: %w", life.ID, err)
		}
		if len(retention.Shares) == 0 {
			warnings = append(warnings, p.excessOverSchedule(retention)...)
		}
		overCapacity, err := p.overCapacityOn(life.ID)
		if err != nil {
			return nil, err
		}
		for _, excess := range overCapacity {
			warnings = append(warnings, excess.InProspect())
		}
	}
	return slices.Compact(warnings), nil
}

// excessOverSchedule is for a life with only imported policies, and so no case whose limit they could breach.
func (p *policyWork) excessOverSchedule(retention desk.Retention) []string {
	limit, hasLimit := p.r.RetentionLimitOn(p.Today())
	if !hasLimit || retention.Outside <= limit {
		return nil
	}
	const text = "%s would be kept on this life, against today's limit of %s at the policy's issue age and table."
	return []string{fmt.Sprintf(text, retention.Outside, limit)}
}
