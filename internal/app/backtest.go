package app

import (
	"cmp"
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// MaxBackTestCases bounds a back-test, which runs within one request.
const MaxBackTestCases = 5000

// BackTest prices a period's cases without a change and with it. It changes nothing.
func (a *App) BackTest(ctx context.Context, actor Actor, test audit.BackTest) ([]audit.Rerun, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) ([]audit.Rerun, error) {
		if ps := test.Problems(); len(ps) > 0 {
			return nil, ps
		}
		catalogue, err := w.Catalogue()
		if err != nil {
			return nil, err
		}
		var drafts library.Catalogue
		if draft := catalogue.Drafts().Find(test.Draft); draft != nil {
			drafts = audit.WithItsTables(catalogue, draft)
		} else if test.Draft != 0 {
			return nil, field.Refuse("draft", "is no longer a draft")
		}
		cases, err := w.CasesAppliedFor(test.From, test.To, MaxBackTestCases+1)
		if err != nil {
			return nil, err
		}
		if len(cases) > MaxBackTestCases {
			return nil, field.Refuse("from", "gives more than %d cases, which is the limit: choose a shorter period", MaxBackTestCases)
		}
		runs := make([]audit.Rerun, len(cases))
		for i, c := range cases {
			exposure, err := w.exposureBeside(c)
			if err != nil {
				return nil, fmt.Errorf("adding up the cover beside %s: %w", c.Ref, err)
			}
			var recorded *desk.RecordedDecision
			if d := cmp.Or(c.Decision(), c.ClosedAutomatic()); d != nil {
				recorded, err = w.decision(c.Ref, d.Number)
				if err != nil {
					return nil, err
				}
			}
			runs[i] = test.Rerun(c, recorded, catalogue, drafts, exposure.Prior())
		}
		return runs, nil
	})
}
