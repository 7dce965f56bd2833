package inforce

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
)

// LastCessions lists those that are in force, or that were until the policy ended.
func (p *Policy) LastCessions() []Cession {
	return slices.DeleteFunc(slices.Clone(p.Cessions), func(c Cession) bool {
		endedWithPolicy := p.EndedOn != 0 && c.Until == max(p.EndedOn, c.From)
		return c.Until != 0 && !endedWithPolicy
	})
}

// TakesMoreThan says that the policy keeps or cedes more than it did.
func (p *Policy) TakesMoreThan(before *Policy) bool {
	hasGrown := p.Retained > before.Retained || p.Face-p.Retained > before.Face-before.Retained
	return p.InForce() && (hasGrown || !before.InForce())
}

// AmountsAt is the policy with the amounts that it had at a moment of some day, as far as is known now. It ends when it does today.
func (r *Record) AmountsAt(day civil.Date, moment time.Time) (Policy, error) {
	isResizing := func(e Event) bool { return e.Kind.In(Reduction, Conversion) }
	isLater := func(e Event) bool { return e.On > day || e.On == day && e.EnteredAt.After(moment) }
	resizings := slices.DeleteFunc(r.Events.Standing(), func(e Event) bool { return !isResizing(e) })
	if !slices.ContainsFunc(resizings, isLater) {
		return r.Policy, nil
	}
	course, err := courseOf(r.Terms, slices.DeleteFunc(resizings, isLater), r.Accounts, r.Catalogue, day)
	if err != nil {
		return Policy{}, err
	}
	then := *r
	then.Policy.Cessions = slices.Clone(r.Policy.Cessions)
	then.Follow(course)
	then.Policy.EndedOn = r.Policy.EndedOn
	then.Policy.EndCause = r.Policy.EndCause
	return then.Policy, nil
}
