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

// After is the policy with the amounts and the ends of a course. The record stays as it is.
func (r *Record) After(course *Course) Policy {
	after := *r
	after.Policy.Cessions = slices.Clone(r.Policy.Cessions)
	after.Follow(course)
	return after.Policy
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
	then := r.After(course)
	then.EndedOn = r.Policy.EndedOn
	then.EndCause = r.Policy.EndCause
	return then, nil
}
