package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/inforce"
)

// Policy loads one whole.
func (a *App) Policy(ctx context.Context, actor Actor, id int64) (*inforce.Record, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*inforce.Record, error) { return w.PolicyRecord(id) })
}

// EnterEvent records an event on a policy, or the reversal of one, and books what follows.
func (a *App) EnterEvent(ctx context.Context, actor Actor, at PolicyRevision, e inforce.Event) error {
	return a.changePolicy(ctx, actor, access.AdministerPolicies, at, func(p *policyWork) error {
		_, err := p.enter(e)
		return err
	})
}
