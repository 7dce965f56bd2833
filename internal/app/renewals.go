package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
)

// RaiseRenewals bills every policy whose anniversary has come. Each is locked, and billed only for what it lacks, so instances may
// run this at once, and a run that is cut short loses nothing.
func (a *App) RaiseRenewals(ctx context.Context) error {
	var failures []error
	var afterID int64
	for {
		ids, err := view(ctx, a, systemActor, access.ReadPolicies, func(w *work) ([]int64, error) {
			return w.PoliciesDue(w.Today(), afterID, policiesPerCommand)
		})
		if err != nil {
			return errors.Join(append(failures, fmt.Errorf("finding the policies to renew: %w", err))...)
		}
		if len(ids) == 0 {
			return errors.Join(failures...)
		}
		afterID = ids[len(ids)-1]
		failures = append(failures, a.billEach(ctx, ids)...)
	}
}

// billEach tries some policies together, and then one by one, since one policy's fault must not hold up the others.
func (a *App) billEach(ctx context.Context, ids []int64) (failures []error) {
	if a.billPolicies(ctx, ids...) == nil {
		return nil
	}
	for _, id := range ids {
		if err := a.billPolicies(ctx, id); err != nil && ctx.Err() == nil {
			failures = append(failures, err)
		}
	}
	return failures
}

func (a *App) billPolicies(ctx context.Context, ids ...int64) error {
	return a.change(ctx, systemActor, access.AdministerPolicies, func(w *work) error {
		return w.changePolicies(ids, func(*policyWork) error { return nil })
	})
}
