package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

const (
	kindBillingStarted trail.Kind = "billing.started"
	kindTermsRecorded  trail.Kind = "policy.terms_recorded"
)

// BillingStart says whether the policies of an earlier release have their first month, and which months may be chosen.
func (a *App) BillingStart(ctx context.Context, actor Actor) (*inforce.BillingStart, error) {
	return view(ctx, a, actor, access.ReadPolicies, (*work).billingStart)
}

func (w *work) billingStart() (*inforce.BillingStart, error) {
	start, err := w.BillingStart()
	if err != nil {
		return nil, fmt.Errorf("loading the first month of billing: %w", err)
	}
	lastClosed, err := w.LastClosedMonth()
	start.Bound(w.Today().Month(), lastClosed)
	return &start, err
}

// StartBilling chooses the first month for the policies of an earlier release. Only the choice is stored here, so nothing is lost
// if the desk is stopped: each policy takes it up when it is next locked, and the maintenance job goes through them all.
func (a *App) StartBilling(ctx context.Context, actor Actor, month civil.Month) error {
	return a.change(ctx, actor, access.CloseMonths, func(w *work) error {
		if _, err := w.LockBooks(); err != nil { // so that no month closes, and nobody else chooses, meanwhile
			return err
		}
		start, err := w.billingStart()
		if err != nil {
			return err
		}
		if month != 0 && start.Month == month {
			return nil
		}
		if err := start.Check(month); err != nil {
			return err
		}
		w.log(kindBillingStarted, "Chose %s as the first month to bill the policies of an earlier release", month)
		return w.SaveBillingStart(month, w.Act)
	})
}

// IsTakingOver says that the maintenance job still has policies of an earlier release to go through.
func (a *App) IsTakingOver(ctx context.Context) (bool, error) {
	ids, err := view(ctx, a, systemActor, access.ReadPolicies, func(w *work) ([]int64, error) { return w.PoliciesToTakeOver(1) })
	return len(ids) > 0, err
}

// takeoversAtOnce keeps a large desk from being slow to start. The rest wait for the next call.
const takeoversAtOnce = 500

// takeOverPolicies gives the policies of an earlier release their terms, and their first month once that is chosen.
func (a *App) takeOverPolicies(ctx context.Context) error {
	ids, err := view(ctx, a, systemActor, access.ReadPolicies, func(w *work) ([]int64, error) {
		return w.PoliciesToTakeOver(takeoversAtOnce)
	})
	if err != nil {
		return fmt.Errorf("finding the policies of an earlier release: %w", err)
	}
	var failures []error
	for batch := range slices.Chunk(ids, policiesPerCommand) {
		failures = append(failures, a.billEach(ctx, batch)...)
	}
	return errors.Join(failures...)
}

// onPolicyWithTerms is onPolicy, but first stores the terms of a policy that an earlier release issued, if it has none yet.
func (w *work) onPolicyWithTerms(r *inforce.Record) (*policyWork, error) {
	p := w.onPolicy(r)
	if r.Terms != nil || r.Case == "" {
		return p, nil
	}
	c, err := w.Case(desk.Ref(r.Case))
	if err != nil || !c.State.In(desk.Issued...) {
		return p, err
	}
	if err := p.takeOver(c, c.Policy); err != nil {
		return nil, err
	}
	if err := w.settle(p); err != nil {
		return nil, err
	}
	return w.onPolicy(r), nil
}

// takeOver takes the policy as the earlier release left it. That has the event of its ending in nobody's name.
func (p *policyWork) takeOver(c *desk.Case, left inforce.Policy) error {
	terms, err := p.termsOf(c)
	if err != nil {
		return fmt.Errorf("working out the terms of policy record %d: %w", p.r.Policy.ID, err)
	}
	p.r.Terms = &terms
	for _, e := range endingEvents(p.r, left) {
		e.EnteredAt = p.At
		e.EnteredOn = p.Today()
		if _, err := p.r.Enter(e); err != nil {
			return fmt.Errorf("recording the end of policy record %d: %s", p.r.Policy.ID, err.Error())
		}
	}
	p.r.Terms.Takeover = inforce.Takeover{Waiting: true, Events: len(p.r.Events)}
	entry := p.logOnPolicy(kindTermsRecorded, "Recorded the terms of the decision that an earlier release issued")
	entry.Unattended = true
	entry.Actor = 0
	entry.Token = 0
	return nil
}

// startIfChosen ends the policy's wait, if its first month is known.
func (p *policyWork) startIfChosen() error {
	if !p.r.Terms.Takeover.Waiting || p.r.Terms.Withdrawn {
		return nil
	}
	month, err := p.FirstBillingMonth()
	if month != 0 {
		p.r.StartBilling(month)
	}
	return err
}
