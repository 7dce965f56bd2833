package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/render"
)

// Dashboard works out the manager's home page.
func (a *App) Dashboard(ctx context.Context, actor Actor) (*monthly.Dashboard, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (*monthly.Dashboard, error) {
		books, err := w.books()
		if err != nil {
			return nil, err
		}
		dashboard, err := books.Dashboard()
		if err != nil {
			return nil, err
		}
		dashboard.Backlog, err = w.backlog()
		return dashboard, err
	})
}

func (w *work) backlog() (backlog monthly.Backlog, err error) {
	lastMonth := w.Today().Month() - 1
	if backlog.Months, err = w.months(); err != nil {
		return backlog, err
	}
	if backlog.Statements, err = w.CountStatements(lastMonth); err != nil {
		return backlog, fmt.Errorf("counting the statements of %s: %w", lastMonth, err)
	}
	if backlog.Gaps, err = w.BillingGaps(lastMonth.Last()); err != nil {
		return backlog, fmt.Errorf("counting the policies that are not billed: %w", err)
	}
	claims, err := w.PoliciesWithOpenClaims()
	if err != nil {
		return backlog, fmt.Errorf("finding the open claims: %w", err)
	}
	backlog.OpenClaims = len(claims)
	return backlog, nil
}

// Scorecard is the reinsurers' over the last twelve months.
func (a *App) Scorecard(ctx context.Context, actor Actor) (render.Section, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (render.Section, error) {
		books, err := w.books()
		if err != nil {
			return render.Section{}, err
		}
		return books.Scorecard()
	})
}
