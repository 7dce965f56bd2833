package app

import (
	"cmp"
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// followCase brings the record of a stored case's policy into line with what a command did to the case, and bills what follows.
func (w caseWork) followCase(was found, entries []*trail.Entry) error {
	isIssued := w.c.State.In(desk.Issued...)
	wasIssued := was.state.In(desk.Issued...)
	isUnchanged := isIssued == wasIssued && w.c.Policy.SameAs(&was.policy)
	cameFromPolicy := slices.ContainsFunc(entries, func(e *trail.Entry) bool { return e.Kind == desk.KindPolicyFollowed })
	if w.c.Policy.ID == 0 || isUnchanged || cameFromPolicy {
		return nil
	}
	r, err := w.PolicyRecord(w.c.Policy.ID)
	if err != nil {
		return err
	}
	p := w.onPolicy(r)
	if r.Terms == nil && wasIssued {
		if err := p.takeOver(w.c, was.policy); err != nil {
			return err
		}
	}
	switch {
	case isIssued && !wasIssued:
		err = p.issue(w.c)
	case r.Terms == nil:
		return nil
	case !isIssued:
		err = r.Withdraw(w.c.State.In(desk.Exits...), w.Today())
	case w.c.State != was.state:
		err = p.endAsCaseDid(w.c)
	default:
		err = p.requireIssueBeforeEvents()
	}
	if err != nil {
		return err
	}
	return w.settle(p)
}

// termsOf are those of the case's last decision, which is the one issued even where the command has just ended it.
func (p *policyWork) termsOf(c *desk.Case) (inforce.Terms, error) {
	recorded, err := p.decision(c.Ref, len(c.Decisions))
	if err != nil {
		return inforce.Terms{}, err
	}
	return c.PolicyTerms(recorded, p.r.Catalogue)
}

func (p *policyWork) issue(c *desk.Case) error {
	terms, err := p.termsOf(c)
	if err != nil {
		return err
	}
	p.r.ChangeTerms(terms)
	return p.endAsCaseDid(c) // one command may issue a policy and end it
}

func (p *policyWork) requireIssueBeforeEvents() error {
	for _, e := range p.r.Events.Standing() {
		if e.Kind != inforce.Correction && e.On < p.r.Policy.IssuedOn {
			return field.Refuse("issued_on", "reads as %s, which is after the policy's %s", p.r.Policy.IssuedOn, e.Words())
		}
	}
	return nil
}

func (p *policyWork) endAsCaseDid(c *desk.Case) error {
	for _, e := range endingEvents(p.r, c.Policy) {
		if _, err := p.enter(e); err != nil {
			return err
		}
	}
	return nil
}

// endingEvents are those that closing a case as lapsed or claimed stands for. A claim on two lives is the second death.
func endingEvents(r *inforce.Record, policy inforce.Policy) []inforce.Event {
	switch policy.EndCause {
	case inforce.Lapsed:
		return []inforce.Event{{Kind: inforce.Lapse, On: policy.EndedOn}}
	case inforce.Claimed:
		var deaths []inforce.Event
		for _, life := range livingOn(r) {
			deaths = append(deaths, inforce.Event{Kind: inforce.Death, On: policy.EndedOn, Details: inforce.Details{Life: life}})
		}
		if len(deaths) > 1 {
			deaths[0].Note = "The claim did not say who died first, or when, so both deaths have the claim's date."
		}
		return deaths
	}
	return nil
}

// livingOn lists the places of the lives whose deaths are not on record.
func livingOn(r *inforce.Record) (living []int) {
	standing := r.Events.Standing()
	for life := range r.Lives {
		if !slices.ContainsFunc(standing, func(e inforce.Event) bool { return e.Kind == inforce.Death && e.Life == life }) {
			living = append(living, life)
		}
	}
	return living
}

// LacksFirstDeath says that a policy is on two lives, and that neither's death is on record.
func (a *App) LacksFirstDeath(ctx context.Context, actor Actor, policyID int64) (bool, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (bool, error) {
		r, err := w.PolicyRecord(policyID)
		return err == nil && len(livingOn(r)) > 1, err
	})
}

// CloseAsSecondDeath is CloseCase for a claim on two lives, of which the first death is not yet on record.
func (a *App) CloseAsSecondDeath(
	ctx context.Context, actor Actor, at CaseRevision, first desk.FirstDeath, on civil.Date, reason string,
) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		on := cmp.Or(on, w.Today())
		var policyID int64
		err := w.changeCase(at, func(w caseWork) error {
			if w.c.Revision > at.Seen {
				return desk.ErrStale
			}
			policyID = w.c.Policy.ID
			return w.c.CheckFirstDeath(first, on)
		})
		if err != nil {
			return err
		}
		death := inforce.Event{Kind: inforce.Death, On: first.On}
		if first.Life == desk.TheSecondLife {
			death.Life = 1
		}
		err = w.changePolicy(PolicyRevision{ID: policyID, Seen: Latest}, func(p *policyWork) error {
			if len(livingOn(p.r)) < 2 {
				return field.Refuse("", "The first death is on record already. Give only the date of the second.")
			}
			_, err := p.enter(death)
			return err
		})
		if err != nil {
			return err
		}
		return w.changeCase(CaseRevision{Ref: at.Ref}, func(w caseWork) error { return w.c.Close(w.Act, desk.Claimed, on, reason) })
	})
}
