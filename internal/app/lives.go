package app

import (
	"context"
	"errors"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

// LifeView loads a life with all that uses its retention.
func (a *App) LifeView(ctx context.Context, actor Actor, id int64) (*desk.LifeView, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.LifeView, error) { return w.lifeView(id) })
}

func (w *work) lifeView(id int64) (*desk.LifeView, error) {
	life, err := w.Life(id)
	if err != nil {
		return nil, err
	}
	f := &desk.LifeView{Life: life}
	var errs [6]error
	f.Cases, _, errs[0] = w.FindCases(desk.Filter{Life: id}, w.Today())
	f.OutsidePolicies, errs[1] = w.OutsidePolicies(id)
	f.Exposure, errs[2] = w.Exposure(id, 0)
	f.Duplicates, errs[3] = w.duplicates(life)
	f.Retention, _, errs[4] = w.retentionOf(id)
	f.Twins, errs[5] = w.TwinNumbers(id)
	return f, errors.Join(errs[:]...)
}

// FindLives gives a page of the lives that match, and one more if there is a next page.
func (a *App) FindLives(ctx context.Context, actor Actor, filter desk.LifeFilter) ([]desk.LifeSummary, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) ([]desk.LifeSummary, error) {
		if err := desk.CheckSearch(filter.Words); err != nil {
			return nil, err
		}
		return w.FindLives(filter)
	})
}

// LifeOfNumber finds the life that has a case's reference, an application number or a policy number.
func (a *App) LifeOfNumber(ctx context.Context, actor Actor, number string) (int64, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (int64, error) {
		ref, err := w.CaseOfApplication(number)
		if errors.Is(err, ErrNotFound) {
			owner, err := w.PolicyOwner(number)
			return owner.LifeID, err
		} else if err != nil {
			return 0, err
		}
		c, err := w.Case(ref)
		if err != nil {
			return 0, err
		}
		return c.Life.ID, nil
	})
}

// identifyCases makes all the cases of one life follow an identity.
func (w *work) identifyCases(before, after desk.Life) error {
	w.noteRetentionChanged(after.ID)
	refs, err := w.CasesOf(before.ID)
	for i := 0; i < len(refs) && err == nil; i++ {
		err = w.changeCase(CaseRevision{Ref: refs[i]}, func(w caseWork) error {
			w.c.Life = before
			w.c.Identify(w.Act, w.lib, after)
			return nil
		})
	}
	return err
}

// MergeEffects says what merging a duplicate into the life that is kept would do to their decisions and retention.
func (a *App) MergeEffects(ctx context.Context, actor Actor, keepID, duplicateID int64) ([]string, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (effects []string, err error) {
		keep, err := w.Life(keepID)
		if err != nil {
			return nil, err
		}
		retention, _, err := w.retentionOf(keepID)
		if err != nil {
			return nil, err
		}
		moved, cases, err := w.retentionOf(duplicateID)
		if err != nil {
			return nil, err
		}
		retention.Outside += moved.Outside
		for _, c := range cases {
			lib, err := w.LibraryOn(c.AppliedOn)
			if err != nil {
				return nil, err
			}
			decided := c.Decision() != nil
			c.Identify(w.Act, lib, keep) // in memory alone
			if decided && c.Decision() == nil {
				effects = append(effects, "The decision on "+string(c.Ref)+" will be void, since its date of birth or sex changes.")
			}
			if err := w.addShare(&retention, c); err != nil {
				return nil, err
			}
		}
		return append(effects, retention.Consequences()...), nil
	})
}

// MergeLives moves everything on a duplicate to the life that is kept, and checks the retention that they now share.
func (a *App) MergeLives(ctx context.Context, actor Actor, keepID, duplicateID int64) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		lockErr := w.Lock(db.LockLives)
		keep, keepErr := w.LockLife(keepID)
		duplicate, duplicateErr := w.LockLife(duplicateID)
		if err := errors.Join(lockErr, keepErr, duplicateErr); err != nil || keep.ID == duplicate.ID {
			return err
		}
		if keep.Erased() || duplicate.Erased() {
			return field.Refuse("", "An erased life cannot be merged.")
		}
		if err := w.identifyCases(duplicate, keep); err != nil {
			return err
		}
		if err := w.MergeLife(duplicate.ID, keep.ID); err != nil {
			return err
		}
		w.log("life.merged", "Merged life %d into life %d", duplicate.ID, keep.ID).Life = keep.ID
		return nil
	})
}
