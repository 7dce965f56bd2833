package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
)

// RunMaintenance does what needs nobody signed in: it expires offers, raises renewals, queues routine mail, signs the day's
// checkpoint, and clears away old sessions, links and uploads. Instances may do so at the same time.
func (a *App) RunMaintenance(ctx context.Context) error {
	sweep := func(w *work) error { return w.Sweep(w.At) }
	return errors.Join( // one job's failure stops none of the others
		a.change(ctx, systemActor, access.WorkCases, sweep),
		a.expireOffers(ctx),
		a.recheckCases(ctx),
		a.takeOverPolicies(ctx),
		a.FinishExtracts(ctx),
		a.RaiseRenewals(ctx),
		a.change(ctx, systemActor, access.WorkCases, (*work).queueRoutineMail),
		a.dailyCheckpoint(ctx),
	)
}

func (a *App) expireOffers(ctx context.Context) error {
	refs, err := view(ctx, a, systemActor, access.ReadCases, func(w *work) ([]desk.Ref, error) { return w.CasesPastExpiry(w.Today()) })
	if err != nil {
		return fmt.Errorf("finding the offers that have expired: %w", err)
	}
	var failures []error
	for _, ref := range refs {
		// Every command on a case catches up with its expiries first.
		err := a.changeCase(ctx, systemActor, access.WorkCases, CaseRevision{Ref: ref}, func(caseWork) error { return nil })
		if err != nil {
			failures = append(failures, fmt.Errorf("expiring the offers on %s: %w", ref, err))
		}
	}
	return errors.Join(failures...)
}
