package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

func (w *work) changePapers(ref desk.Ref, rule func(caseWork) error) error {
	return w.changeCase(CaseRevision{Ref: ref}, func(w caseWork) error {
		if err := rule(w); err != nil {
			return err
		}
		return w.SavePapers(w.c)
	})
}

func (a *App) changePapers(ctx context.Context, actor Actor, ref desk.Ref, rule func(caseWork) error) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error { return w.changePapers(ref, rule) })
}

// WithdrawPaper takes a paper that was added by mistake out of the packages.
func (a *App) WithdrawPaper(ctx context.Context, actor Actor, ref desk.Ref, number int, reason string) error {
	return a.changePapers(ctx, actor, ref, func(w caseWork) error { return w.c.WithdrawPaper(w.Act, number, reason) })
}

// MarkPapersSent records that papers went to a reinsurer. A zero day is today.
func (a *App) MarkPapersSent(ctx context.Context, actor Actor, ref desk.Ref, to library.Key, numbers []int, on civil.Date) error {
	return a.changePapers(ctx, actor, ref, func(w caseWork) error { return w.c.MarkPapersSent(w.Act, to, numbers, on) })
}

// MarkPapersUnsent takes back a record that papers went to a reinsurer.
func (a *App) MarkPapersUnsent(ctx context.Context, actor Actor, ref desk.Ref, to library.Key, numbers []int) error {
	return a.changePapers(ctx, actor, ref, func(w caseWork) error { return w.c.MarkPapersUnsent(to, numbers) })
}
