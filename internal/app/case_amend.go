package app

import (
	"cmp"
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

// AmendCase changes a case's terms and corrects its lives, which their other cases follow. A nil second takes the second life off.
// On a case that has none, or with the ID of another life on file, second puts that person on the case.
func (a *App) AmendCase(ctx context.Context, actor Actor, at CaseRevision, life desk.Life, second *desk.Life, terms desk.Terms) error {
	terms.PolicyDate = cmp.Or(terms.PolicyDate, terms.AppliedOn)
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		if second != nil { // it may be new, and this lock comes before any life's
			if err := w.Lock(db.LockLives); err != nil {
				return err
			}
		}
		var corrections []lifeCorrection
		err := w.changeCase(at, func(w caseWork) error {
			corrections = correctionsOf(w.c, life, second)
			if w.c.Erased() {
				return field.Refuse("", "The life has been erased, so its cases cannot be edited.")
			}
			if len(corrections) > 0 && w.c.TermsRevision > at.Seen {
				return desk.ErrStale
			}
			return w.amend(at.Seen, life, second, terms)
		})
		if err != nil {
			return err
		}
		return w.correctLives(corrections)
	})
}

type lifeCorrection struct{ before, after desk.Life }

func correctionsOf(c *desk.Case, life desk.Life, second *desk.Life) []lifeCorrection {
	var corrections []lifeCorrection
	add := func(before, after desk.Life) {
		after.ID = before.ID
		if len(before.ChangesTo(after)) > 0 {
			corrections = append(corrections, lifeCorrection{before, after})
		}
	}
	add(c.Life, life)
	if keepsSecondLife(c, second) {
		add(*c.SecondLife, *second)
	}
	return corrections
}

func keepsSecondLife(c *desk.Case, second *desk.Life) bool {
	return c.SecondLife != nil && second != nil && (second.ID == 0 || second.ID == c.SecondLife.ID)
}

func (w caseWork) amend(seen int, life desk.Life, second *desk.Life, terms desk.Terms) error {
	lib, err := w.LibraryOn(cmp.Or(terms.AppliedOn, w.Today()))
	if err != nil {
		return err
	}
	if ps := terms.Problems(life, second, w.Today(), lib); len(ps) > 0 {
		return ps
	}
	if err := w.checkApplication(terms.Application, w.c.Ref); err != nil {
		return err
	}
	if keepsSecondLife(w.c, second) {
		return w.c.Amend(w.Act, seen, lib, terms)
	}
	if second != nil {
		id, err := w.secondLifeMeant(*second, false, w.c.Life.ID)
		if err != nil {
			return err
		}
		onFile, err := w.lifeOnFile(id, *second)
		if err != nil {
			return err
		}
		second = &onFile
	}
	return w.c.AmendWithSecondLife(w.Act, seen, lib, second, terms)
}

func (w *work) correctLives(corrections []lifeCorrection) error {
	for _, correction := range corrections {
		if err := w.SaveLife(&correction.after); err != nil {
			return err
		}
		if err := w.identifyCases(correction.before, correction.after); err != nil {
			return err
		}
	}
	return nil
}
