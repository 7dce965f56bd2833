package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// Accept binds the offers of a case's numbered decision. With no date it is today. A consent that is missing then waits in the queue.
func (a *App) Accept(ctx context.Context, actor Actor, at CaseRevision, decision int, on civil.Date) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error { return w.accept(decision, on) })
}

// AcceptWithConsent is Accept for pages, which refuse while a consent is missing.
func (a *App) AcceptWithConsent(ctx context.Context, actor Actor, at CaseRevision, decision int, on civil.Date) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.c.RequireConsents(decision); err != nil {
			return err
		}
		return w.accept(decision, on)
	})
}

func (w caseWork) accept(decision int, on civil.Date) error {
	excess, err := w.excessOf(w.c)
	if err != nil {
		return err
	}
	if err := w.retestCover(); err != nil {
		return err
	}
	return w.c.Accept(w.Act, w.lib, decision, cmp.Or(on, w.Today()), excess)
}

// RecordConsent records a reinsurer's consent to the issue rating of a case's numbered decision. With no date it is today.
func (a *App) RecordConsent(
	ctx context.Context, actor Actor, at CaseRevision, decision int, reinsurer library.Key, on civil.Date, note string,
) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.RecordConsent(w.Act, at.Seen, decision, reinsurer, cmp.Or(on, w.Today()), note)
	})
}

// MarkSent dates notices. With no date it is today.
func (a *App) MarkSent(ctx context.Context, actor Actor, at CaseRevision, notices []int, on civil.Date) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.MarkSent(w.Act, notices, cmp.Or(on, w.Today()))
	})
}

// PutInForce records the policy issued on a case's numbered decision, or corrects that record.
func (a *App) PutInForce(ctx context.Context, actor Actor, at CaseRevision, decision int, details desk.IssueDetails) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.checkPolicyNumber(details.Number); err != nil {
			return err
		}
		excess, err := w.excessOf(w.c)
		if err != nil {
			return err
		}
		if excess != nil {
			w.noteLivesChanged(w.c.Lives())
		}
		if err := w.checkCapacity(w.c); err != nil {
			return err
		}
		seen := at.Seen
		if err := w.retestCover(); err != nil {
			return err
		}
		if seen >= w.c.StoredRevision { // its page made the same tests, so what they have just noted is no news
			seen = max(seen, w.c.Revision)
		}
		return w.c.PutInForce(w.Act, seen, decision, details, excess)
	})
}

func (w caseWork) checkPolicyNumber(number string) error {
	if err := w.LockNumber(number); err != nil {
		return err
	}
	owner, err := w.PolicyOwner(number)
	switch {
	case errors.Is(err, ErrNotFound):
		return nil
	case err != nil:
		return fmt.Errorf("looking up the policy number: %w", err)
	case owner.Case != w.c.Ref:
		return field.Refuse("policy_number", "is already that of %s", cmp.Or(string(owner.Case), "a policy on file"))
	}
	return nil
}

// ClearDiary takes a case's diary dates that have come out of the queue.
func (a *App) ClearDiary(ctx context.Context, actor Actor, at CaseRevision) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		w.c.ClearDiary(w.Act)
		return nil
	})
}

// CloseCase ends a case or its policy. The date is that of a lapse or a death.
func (a *App) CloseCase(ctx context.Context, actor Actor, at CaseRevision, outcome desk.State, on civil.Date, reason string) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if w.c.Revision > at.Seen {
			return desk.ErrStale
		}
		return w.c.Close(w.Act, outcome, cmp.Or(on, w.Today()), reason)
	})
}

// AddNote records a remark on a case.
func (a *App) AddNote(ctx context.Context, actor Actor, at CaseRevision, text string) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.AddNote(w.Act, text)
	})
}

// Reassign hands a case to another underwriter.
func (a *App) Reassign(ctx context.Context, actor Actor, at CaseRevision, underwriter int64) error {
	return a.changeCase(ctx, actor, access.ReassignCases, at, func(w caseWork) error {
		to, err := w.User(underwriter)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		return w.c.Reassign(&to)
	})
}
