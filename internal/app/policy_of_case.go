package app

import (
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// followCase brings the record of a stored case's policy into line with the case, and bills what follows.
func (w caseWork) followCase(entries []*trail.Entry) error {
	if w.c.Policy.ID == 0 {
		return nil
	}
	r, err := w.PolicyRecord(w.c.Policy.ID)
	if err != nil {
		return err
	}
	p := w.onPolicy(r)
	isIssuedNow := slices.ContainsFunc(entries, func(e *trail.Entry) bool { return e.Kind == "case.in_force" })
	if r.Terms == nil && !isIssuedNow {
		return nil
	}
	if isIssuedNow {
		recorded, err := w.decision(w.c.Ref, w.c.Decision().Number)
		if err != nil {
			return err
		}
		terms, err := w.c.PolicyTerms(recorded, r.Catalogue)
		if err != nil {
			return err
		}
		r.ChangeTerms(terms)
	}
	r.Terms.Withdrawn = !w.c.State.In(desk.InForce, desk.Lapsed, desk.Claimed)
	if err := p.endAsCaseDid(w.c); err != nil {
		return err
	}
	return w.settle(p)
}

// endAsCaseDid enters the events that closing a case as lapsed or claimed stands for. A claim on two lives is the second death.
func (p *policyWork) endAsCaseDid(c *desk.Case) error {
	if !c.State.In(desk.Lapsed, desk.Claimed) {
		return nil
	}
	course, err := p.r.Course(p.Today())
	if err != nil || !course.InForce() {
		return err
	}
	if c.State == desk.Lapsed {
		_, err := p.enter(inforce.Event{Kind: inforce.Lapse, On: c.Policy.EndedOn})
		return err
	}
	for life := range p.r.Lives {
		if slices.ContainsFunc(course.Deaths, func(death inforce.Event) bool { return death.Life == life }) {
			continue
		}
		if _, err := p.enter(inforce.Event{Kind: inforce.Death, On: c.Policy.EndedOn, Details: inforce.Details{Life: life}}); err != nil {
			return err
		}
	}
	return nil
}
