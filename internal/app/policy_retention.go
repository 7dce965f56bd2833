package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// retentionExcess words what the events just entered would do to retention and capacity on the policy's lives, where they bring
// the policy back or raise an amount. It writes nothing, so a check page can show it.
func (p *policyWork) retentionExcess() ([]string, error) {
	if p.r.Terms == nil {
		return nil, nil
	}
	course, err := p.r.Course(p.Today())
	if err != nil {
		return nil, err
	}
	after := p.r.After(course)
	before := &p.was.Policy
	if !after.InForce() || before.InForce() && after.Retained <= before.Retained && after.Face-after.Retained <= before.Face-before.Retained {
		return nil, nil
	}
	var lines []string
	for _, life := range p.r.Lives {
		onLife, err := p.excessesWith(life.ID, after)
		if err != nil {
			return nil, fmt.Errorf("checking the limits on life %d: %w", life.ID, err)
		}
		for _, line := range onLife {
			if !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	return lines, nil
}

// excessesWith puts another state of the policy, in memory alone, among all that is on one of its lives.
func (p *policyWork) excessesWith(lifeID int64, policy inforce.Policy) ([]string, error) {
	outside, err := p.OutsidePolicies(lifeID)
	if err != nil {
		return nil, err
	}
	var retention desk.Retention
	for i := range outside {
		if outside[i].ID == policy.ID {
			outside[i] = policy
		}
		retention.Outside += outside[i].RetentionUsed()
	}
	cases, err := p.CasesOnLife(lifeID)
	if err != nil {
		return nil, err
	}
	for _, c := range cases {
		if c.Policy.ID == policy.ID {
			c.FollowPolicy(policy)
		}
		if err := p.addShare(&retention, c); err != nil {
			return nil, err
		}
	}
	lines := retention.Consequences()
	if len(retention.Shares) == 0 {
		lines = p.excessOverSchedule(retention)
	}
	voided := retention.Voided()
	cases = slices.DeleteFunc(cases, func(c *desk.Case) bool { return slices.Contains(voided, c.Ref) })
	overCapacity, err := p.overCapacityAmong(cases, outside)
	for _, excess := range overCapacity {
		lines = append(lines, excess.InProspect())
	}
	return lines, err
}

// excessOverSchedule is for a life with only imported policies, and so no case whose limit they could breach.
func (p *policyWork) excessOverSchedule(retention desk.Retention) []string {
	version := p.r.Catalogue.On(p.Today()).Find(library.KindRetention, library.SoleKey)
	if version == nil {
		return nil
	}
	var lives []library.RatedLife
	for index, age := range p.r.Library().IssueAges(p.r.Terms.Risk) {
		lives = append(lives, library.RatedLife{IssueAge: age, Tables: p.r.Terms.IssueRating.Life(index).Tables()})
	}
	schedule, isSchedule := version.Item.(*library.Retention)
	if !isSchedule || retention.Outside <= schedule.Limit(lives...) {
		return nil
	}
	const text = "%s would be kept on this life, against today's limit of %s at the policy's issue age and table."
	return []string{fmt.Sprintf(text, retention.Outside, schedule.Limit(lives...))}
}
