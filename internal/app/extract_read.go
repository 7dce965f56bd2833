package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/inforce/extract"
)

// Extracts lists those that have been decided on, the last first.
func (a *App) Extracts(ctx context.Context, actor Actor) ([]extract.Booking, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) ([]extract.Booking, error) { return w.Extracts() })
}

// ExtractView is an extract with some of its outcomes.
type ExtractView struct {
	extract.Booking
	Listed []extract.Listed
	// Outcomes counts all that it has so far.
	Outcomes int
}

// Extract loads one, with a stretch of its outcomes.
func (a *App) Extract(ctx context.Context, actor Actor, id int64, skip, limit int) (found ExtractView, err error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (ExtractView, error) {
		found.Booking, err = w.Extract(id)
		if err != nil {
			return found, err
		}
		outcomes, err := w.ExtractOutcomes(id)
		if err != nil {
			return found, err
		}
		found.Outcomes = len(outcomes)
		outcomes = outcomes[min(skip, len(outcomes)):min(skip+limit, len(outcomes))]
		ids := make([]int64, len(outcomes))
		for i, outcome := range outcomes {
			ids[i] = outcome.Policy
		}
		numbers, err := w.PolicyNumbersOf(ids)
		if err != nil {
			return found, fmt.Errorf("finding the policies' numbers: %w", err)
		}
		for _, outcome := range outcomes {
			found.Listed = append(found.Listed, extract.Listed{Outcome: outcome, Number: numbers[outcome.Policy]})
		}
		return found, nil
	})
}
