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
	return a.amendCase(ctx, actor, at, amendment{life: life, second: second, terms: terms})
}

// AmendCaseWithAnother puts another person on the case as its second life, and leaves the one that it had as they are on file.
// Namesake says that this is not the person already on file with the same name, birthday and sex.
func (a *App) AmendCaseWithAnother(
	ctx context.Context, actor Actor, at CaseRevision, life, second desk.Life, namesake bool, terms desk.Terms,
) error {
	return a.amendCase(ctx, actor, at, amendment{life: life, second: &second, terms: terms, another: true, namesake: namesake})
}

type amendment struct {
	life              desk.Life
	second            *desk.Life
	terms             desk.Terms
	another, namesake bool
}

func (a *App) amendCase(ctx context.Context, actor Actor, at CaseRevision, to amendment) error {
	to.terms.PolicyDate = cmp.Or(to.terms.PolicyDate, to.terms.AppliedOn)
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		if to.second != nil { // it may be new, and this lock comes before any life's
			if err := w.Lock(db.LockLives); err != nil {
				return err
			}
		}
		var corrections []lifeCorrection
		err := w.changeCase(at, func(w caseWork) error {
			corrections = to.correctionsOf(w.c)
			if w.c.Erased() {
				return field.Refuse("", "The life has been erased, so its cases cannot be edited.")
			}
			if len(corrections) > 0 && w.c.TermsRevision > at.Seen {
				return desk.ErrStale
			}
			if err := w.c.RequireLivesInPlace(to.life, to.second); err != nil {
				return err
			}
			return w.amend(at.Seen, to)
		})
		if err != nil {
			return err
		}
		return w.correctLives(corrections)
	})
}

type lifeCorrection struct{ before, after desk.Life }

func (to amendment) correctionsOf(c *desk.Case) []lifeCorrection {
	var corrections []lifeCorrection
	add := func(before, after desk.Life) {
		after.ID = before.ID
		if len(before.ChangesTo(after)) > 0 {
			corrections = append(corrections, lifeCorrection{before, after})
		}
	}
	add(c.Life, to.life)
	if to.keepsSecondLife(c) {
		add(*c.SecondLife, *to.second)
	}
	return corrections
}

func (to amendment) keepsSecondLife(c *desk.Case) bool {
	return !to.another && c.SecondLife != nil && to.second != nil && (to.second.ID == 0 || to.second.ID == c.SecondLife.ID)
}

func (w caseWork) amend(seen int, to amendment) error {
	terms := to.terms
	second := to.second
	lib, err := w.LibraryOn(cmp.Or(terms.AppliedOn, w.Today()))
	if err != nil {
		return err
	}
	if ps := terms.Problems(to.life, second, w.Today(), lib); len(ps) > 0 {
		return ps
	}
	if err := w.checkImpairmentCode(terms.ImpairmentCode, w.c.ImpairmentCode); err != nil {
		return err
	}
	if err := w.checkApplication(terms.Application, w.c.Ref); err != nil {
		return err
	}
	if to.keepsSecondLife(w.c) {
		return w.c.Amend(w.Act, seen, lib, terms)
	}
	if second != nil {
		id, err := w.secondLifeMeant(*second, to.namesake, w.c.Life.ID)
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
	for _, correction := range corrections { // last, so that a policy on two lives is billed again only once
		if err := w.followLife(correction.after.ID); err != nil {
			return err
		}
	}
	return nil
}
