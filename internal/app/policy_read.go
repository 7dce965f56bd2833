package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
)

// Policy loads one whole.
func (a *App) Policy(ctx context.Context, actor Actor, id int64) (*inforce.Record, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*inforce.Record, error) { return w.PolicyRecord(id) })
}

// PolicyOverview is a policy as it stands today, with what is due next.
func (a *App) PolicyOverview(ctx context.Context, actor Actor, id int64) (*inforce.Overview, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*inforce.Overview, error) { return w.policyOverview(id) })
}

func (w *work) policyOverview(id int64) (*inforce.Overview, error) {
	r, err := w.PolicyRecord(id)
	if err != nil {
		return nil, err
	}
	o, err := r.Overview(w.Today())
	if err != nil {
		return nil, err
	}
	o.UnrecordedDeaths, err = w.UnrecordedDeaths(r)
	return o, err
}

// FindPolicies gives a page of those that match, and one more if there is a next page.
func (a *App) FindPolicies(ctx context.Context, actor Actor, filter inforce.PolicyFilter) ([]inforce.PolicySummary, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) ([]inforce.PolicySummary, error) {
		if err := desk.CheckSearch(filter.Words); err != nil {
			return nil, err
		}
		return w.FindPolicies(filter)
	})
}

// PolicyConcerns counts the policies that need attention.
func (a *App) PolicyConcerns(ctx context.Context, actor Actor) (inforce.PolicyConcerns, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (inforce.PolicyConcerns, error) { return w.PolicyConcerns() })
}
