package app

import (
	"context"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// CoverAtStake is the error for a new case that was not opened, since sending it would give up automatic cover.
type CoverAtStake struct{ Warning string }

func (c *CoverAtStake) Error() string { return c.Warning }

// OpenCaseKeepingCover is OpenCase for a person who has not yet been told what sending the case would give up.
func (a *App) OpenCaseKeepingCover(ctx context.Context, actor Actor, application NewCase) (desk.Ref, error) {
	ref, err := a.changeFor(ctx, actor, access.WorkCases, func(w *work) error {
		ref, err := w.openCase(application, func(opened caseWork) error {
			warning, err := opened.shopWithWarning(application.SendTo, time.Time{})
			if err == nil && warning != "" {
				return &CoverAtStake{Warning: warning}
			}
			return err
		})
		w.outcome = string(ref)
		return err
	})
	return desk.Ref(ref), err
}

// OpenCaseWithWarning is OpenCase for a program, which cannot be asked. It also says what sending the case gave up.
func (a *App) OpenCaseWithWarning(ctx context.Context, actor Actor, application NewCase) (desk.Ref, string, error) {
	outcome, err := a.changeFor(ctx, actor, access.WorkCases, func(w *work) error {
		var warning string
		ref, err := w.openCase(application, func(opened caseWork) (err error) {
			warning, err = opened.shopWithWarning(application.SendTo, time.Time{})
			return err
		})
		w.outcome = string(ref) + "\n" + warning // so that a repeated request gets both
		return err
	})
	ref, warning, _ := strings.Cut(outcome, "\n")
	return desk.Ref(ref), warning, err
}

// ShopWithWarning is Shop, and also says what that gave up.
func (a *App) ShopWithWarning(ctx context.Context, actor Actor, at CaseRevision, keys []library.Key, sentAt time.Time) (string, error) {
	return a.changeFor(ctx, actor, access.WorkCases, func(w *work) error {
		return w.changeCase(at, func(locked caseWork) (err error) {
			w.outcome, err = locked.shopWithWarning(keys, sentAt)
			return err
		})
	})
}

// shopWithWarning gives the warning that stood just before. It is empty if those reinsurers all had the case already.
func (w caseWork) shopWithWarning(keys []library.Key, sentAt time.Time) (string, error) {
	cover, err := w.coverToUse()
	if err != nil {
		return "", err
	}
	before := &desk.CaseView{Case: w.c, Act: w.Act, Library: w.lib, Automatic: cover}
	if err := w.addOtherCases(before); err != nil {
		return "", err
	}
	warning := before.ShoppingWarning()
	sent := len(w.c.Submissions)
	if err := w.shop(keys, sentAt); err != nil || len(w.c.Submissions) == sent {
		return "", err
	}
	return warning, nil
}
