package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
)

// Decide records a choice. It prices the case again under its lives' locks, so that two cases cannot both use the
// same retention, or the same capacity of a reinsurer.
func (a *App) Decide(ctx context.Context, actor Actor, at CaseRevision, choice desk.Choice) error {
	choice.ByProgram = actor.Token != nil
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.c.CheckExclusionsSeen(at.Seen, at.Seen != Latest); err != nil {
			return err
		}
		prior, err := w.priorBeside(w.c, w.lib)
		if err != nil {
			return err
		}
		if w.c.Pool != "" && w.c.Decision() == nil {
			return w.decideWithPool(prior, choice)
		}
		pricing, err := w.c.Price(w.lib, w.Today(), prior)
		if err != nil {
			return err
		}
		if err := w.c.Decide(w.Act, pricing, choice); err != nil {
			return err
		}
		return w.storeWorksheet(pricing)
	})
}

// decideWithPool makes the pool's tests before it prices, since they say best why a pool can no longer be priced.
func (w caseWork) decideWithPool(prior desk.Prior, choice desk.Choice) error {
	cover, err := w.automaticCover(w.c, w.lib, prior)
	if err != nil {
		return err
	}
	var pricing *desk.Pricing
	if cover.Available() {
		pricing, err = w.c.Price(w.lib, w.Today(), prior)
		if err != nil {
			return err
		}
	}
	if err := w.c.DecideWithPool(w.Act, cover, pricing, choice); err != nil {
		return err
	}
	return w.storeWorksheet(pricing)
}

// storeWorksheet takes nil for a decision that was only repeated.
func (w *work) storeWorksheet(pricing *desk.Pricing) error {
	if pricing == nil {
		return nil
	}
	if err := w.AddWorksheet(pricing.Document); err != nil {
		return fmt.Errorf("storing the worksheet: %w", err)
	}
	return nil
}

// ResolveOverride approves or rejects the override that is a case's numbered decision.
func (a *App) ResolveOverride(ctx context.Context, actor Actor, at CaseRevision, decision int, approve bool, reason string) error {
	return a.changeCase(ctx, actor, access.ApproveOverrides, at, func(w caseWork) error {
		excess, err := w.excessOf(w.c)
		if err != nil {
			return err
		}
		return w.c.ResolveOverride(w.Act, decision, approve, reason, excess)
	})
}

// Reopen takes a case back to its offers.
func (a *App) Reopen(ctx context.Context, actor Actor, at CaseRevision, reason string) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.Reopen(w.Act, at.Seen, reason)
	})
}
