package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// LifeFile loads a life with all that uses its retention.
func (a *App) LifeFile(ctx context.Context, actor Actor, id int64) (*desk.LifeFile, error) {
	return view(ctx, a, actor, desk.ReadCases, func(w *work) (*desk.LifeFile, error) { return w.lifeFile(id) })
}

func (w *work) lifeFile(id int64) (*desk.LifeFile, error) {
	life, err := w.Life(id)
	if err != nil {
		return nil, err
	}
	f := &desk.LifeFile{Life: life}
	var errs [4]error
	f.Cases, _, errs[0] = w.FindCases(desk.Filter{Life: id}, w.Today())
	f.Holdings, errs[1] = w.Holdings(id)
	f.Exposure, errs[2] = w.Exposure(id, 0)
	f.Duplicates, errs[3] = w.duplicates(life)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	// The limit that binds is the one on the latest case that keeps anything.
	if i := slices.IndexFunc(f.Cases, func(c desk.Summary) bool { return c.Held > 0 }); i >= 0 {
		latest, err := w.Case(f.Cases[i].Ref)
		if err != nil {
			return nil, err
		}
		decided, err := w.decision(latest.Ref, latest.Decision().Number)
		if err != nil {
			return nil, err
		}
		if limit := decided.Record.Origin.ScheduleLimit; f.Exposure.Kept > limit {
			f.Breach = fmt.Sprintf("%s is kept on this life, against a limit of %s at the age and rating of %s.", f.Exposure.Kept, limit, latest.Ref)
		}
	}
	return f, nil
}

// identifyCases makes all the cases of one life follow an identity.
func (w *work) identifyCases(before, after desk.Life) error {
	refs, err := w.CasesOf(before.ID)
	for i := 0; i < len(refs) && err == nil; i++ {
		err = w.changeCase(At{Ref: refs[i]}, func(w caseWork) error {
			w.c.Life = before
			w.c.Identify(w.Act, w.lib, after)
			return nil
		})
	}
	return err
}

// MergeLives moves everything on a duplicate to the life that is kept, and notes any breach of retention.
func (a *App) MergeLives(ctx context.Context, actor Actor, keepID, duplicateID int64) error {
	return a.change(ctx, actor, desk.WorkCases, func(w *work) error {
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
		merged, err := w.lifeFile(keep.ID)
		if err != nil {
			return err
		}
		entry := w.log("life.merged", "Merged life %d into life %d", duplicate.ID, keep.ID)
		entry.Life, entry.Changes = keep.ID, trail.Changed(trail.Change{Field: "Breach of retention", After: merged.Breach})
		return nil
	})
}

// SaveHolding adds a policy in force to a life, or changes the one with its number.
func (a *App) SaveHolding(ctx context.Context, actor Actor, lifeID int64, holding desk.Holding) error {
	return a.change(ctx, actor, desk.WorkCases, func(w *work) error {
		life, err := w.LockLife(lifeID)
		if err != nil {
			return err
		}
		return w.saveHolding(life, holding)
	})
}

func (w *work) saveHolding(life desk.Life, after desk.Holding) error {
	ps := after.Problems()
	if after.Ended > w.Today() {
		ps.Add("ended", "reads as %s, which is in the future", after.Ended)
	}
	if _, ref, err := w.PolicyOwner(after.Policy); err == nil && ref != "" {
		ps.Add("policy", "is already counted, as case %s", ref)
	}
	holdings, err := w.Holdings(life.ID)
	if err != nil || len(ps) > 0 {
		return cmp.Or(err, ps.Err())
	}
	changes := []trail.Change{{Field: "Face", After: after.Face.String()}, {Field: "Kept", After: after.Kept.String()}, {Field: "Ended", After: after.Ended.String()}}
	if i := slices.IndexFunc(holdings, func(h desk.Holding) bool { return h.Policy == after.Policy }); i >= 0 {
		changes[0].Before, changes[1].Before, changes[2].Before = holdings[i].Face.String(), holdings[i].Kept.String(), holdings[i].Ended.String()
	}
	if changes = trail.Changed(changes...); len(changes) == 0 {
		return nil
	}
	if err := w.SaveHolding(life.ID, after); errors.Is(err, ErrNotFound) {
		return field.Refuse("policy", "is already on file for another life")
	} else if err != nil {
		return err
	}
	entry := w.log("holding.saved", "Recorded a policy in force on life %d", life.ID)
	entry.Life, entry.Changes, entry.Private = life.ID, changes, []trail.Change{{Field: "Policy number", After: after.Policy}}
	return nil
}
