package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// NewCase is an application on its way in.
type NewCase struct {
	Life desk.Life
	desk.Terms
	// Namesake says that this is not the person already on file with the same name, birthday and sex.
	Namesake bool
	// Underwriter defaults to the actor.
	Underwriter desk.Person
	// SendTo, if any, shops the case at once.
	SendTo []library.Key
}

// OpenCase opens a case, on the life already on file if there is one.
func (a *App) OpenCase(ctx context.Context, actor Actor, application NewCase) (desk.Ref, error) {
	ref, err := a.changeFor(ctx, actor, desk.WorkCases, func(w *work) error {
		ref, err := w.openCase(application)
		w.outcome = string(ref)
		return err
	})
	return desk.Ref(ref), err
}

func (w *work) openCase(n NewCase) (desk.Ref, error) {
	n.AppliedOn = cmp.Or(n.AppliedOn, w.Today())
	n.PolicyDate = cmp.Or(n.PolicyDate, n.AppliedOn)
	lib, err := w.LibraryOn(n.AppliedOn)
	if err != nil {
		return "", err
	}
	if ps := n.Problems(n.Life, w.Today(), lib); len(ps) > 0 {
		return "", ps
	}
	life, err := w.lockOrAddLife(n.Life, n.Namesake)
	if err != nil {
		return "", err
	}
	if err := w.checkApplication(n.Application, ""); err != nil {
		return "", err
	}
	ref, err := w.TakeRefs(w.Today().Time().Year(), 1)
	if err != nil {
		return "", err
	}
	c := desk.NewCase(w.Act, ref, life, n.Terms, cmp.Or(n.Underwriter, w.By))
	if len(n.SendTo) > 0 {
		if err := (caseWork{w, c, lib}).shop(n.SendTo, time.Time{}); err != nil {
			return "", err
		}
	}
	return ref, caseWork{w, c, lib}.store(found{}, c.TakeEvents())
}

// lockOrAddLife takes a lock on all lives first, so that two cases opened at once on a new life share it.
func (w *work) lockOrAddLife(life desk.Life, namesake bool) (desk.Life, error) {
	if err := w.Lock(db.LockLives); err != nil {
		return life, err
	}
	same, err := w.SameLife(life)
	switch {
	case err == nil && !namesake:
		return w.LockLife(same.ID)
	case err == nil || errors.Is(err, ErrNotFound):
		life.ID = 0
		err = w.SaveLife(&life)
	}
	return life, err
}

func (w *work) checkApplication(application string, own desk.Ref) error {
	other, err := w.CaseOfApplication(application)
	if err == nil && other != own {
		return field.Refuse("application", "is already that of case %s", other)
	} else if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

// AmendCase changes a case's terms and corrects its life, which the life's other cases follow.
func (a *App) AmendCase(ctx context.Context, actor Actor, at At, life desk.Life, terms desk.Terms) error {
	return a.change(ctx, actor, desk.WorkCases, func(w *work) error {
		terms.PolicyDate = cmp.Or(terms.PolicyDate, terms.AppliedOn)
		var before desk.Life
		corrected := false
		err := w.changeCase(at, func(w caseWork) error {
			lib, err := w.LibraryOn(cmp.Or(terms.AppliedOn, w.Today()))
			if err != nil {
				return err
			}
			if w.c.Life.Erased() {
				return field.Refuse("", "The life has been erased, so its cases cannot be edited.")
			}
			before, life.ID, corrected = w.c.Life, w.c.Life.ID, len(w.c.Life.ChangesTo(life)) > 0
			if corrected && w.c.TermsRevision > at.Seen {
				return desk.ErrStale
			}
			if ps := terms.Problems(life, w.Today(), lib); len(ps) > 0 {
				return ps
			}
			if err := w.checkApplication(terms.Application, w.c.Ref); err != nil {
				return err
			}
			return w.c.Amend(w.Act, at.Seen, lib, terms)
		})
		if err != nil || !corrected {
			return err
		}
		if err := w.SaveLife(&life); err != nil {
			return err
		}
		return w.identifyCases(before, life)
	})
}
