package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// NewCase is an application on its way in.
type NewCase struct {
	// Life has an ID when the case is for someone on file, whose name, birthday and sex it must have.
	Life desk.Life
	desk.Terms
	// Namesake says that this is not the person already on file with the same name, birthday and sex.
	Namesake bool
	// SecondLife is nil unless the case is on two lives. It and SecondNamesake are as for the first.
	SecondLife     *desk.Life
	SecondNamesake bool
	// Underwriter defaults to the actor.
	Underwriter access.Person
	// SendTo, if any, shops the case at once.
	SendTo []library.Key
}

// OpenCase opens a case, on the life already on file if there is one.
func (a *App) OpenCase(ctx context.Context, actor Actor, application NewCase) (desk.Ref, error) {
	ref, err := a.changeFor(ctx, actor, access.WorkCases, func(w *work) error {
		ref, err := w.openCase(application, func(opened caseWork) error { return opened.shop(application.SendTo, time.Time{}) })
		w.outcome = string(ref)
		return err
	})
	return desk.Ref(ref), err
}

// openCase calls send only if the application names reinsurers.
func (w *work) openCase(n NewCase, send func(caseWork) error) (desk.Ref, error) {
	n.AppliedOn = cmp.Or(n.AppliedOn, w.Today())
	lib, err := w.LibraryOn(n.AppliedOn)
	if err != nil {
		return "", err
	}
	c, err := w.newCase(n, lib)
	if err != nil {
		return "", err
	}
	opened := caseWork{w, c, lib}
	if len(n.SendTo) > 0 {
		if err := send(opened); err != nil {
			return "", err
		}
	}
	return c.Ref, opened.store(found{}, c.TakeEvents())
}

// newCase locks or adds the lives and takes a reference. The case is not yet stored.
func (w *work) newCase(n NewCase, lib *library.Library) (*desk.Case, error) {
	n.PolicyDate = cmp.Or(n.PolicyDate, n.AppliedOn)
	if ps := n.Problems(n.Life, n.SecondLife, w.Today(), lib); len(ps) > 0 {
		return nil, ps
	}
	if err := w.checkImpairmentCode(n.ImpairmentCode, ""); err != nil {
		return nil, err
	}
	life, second, err := w.lockOrAddLives(n)
	if err != nil {
		return nil, err
	}
	if err := w.checkApplication(n.Application, ""); err != nil {
		return nil, err
	}
	ref, err := w.TakeRefs(w.Today().Time().Year(), 1)
	if err != nil {
		return nil, err
	}
	return desk.NewCase(w.Act, ref, life, second, n.Terms, cmp.Or(n.Underwriter, w.By)), nil
}

// lockOrAddLives gives a new case's lives as they are on file.
func (w *work) lockOrAddLives(n NewCase) (life desk.Life, second *desk.Life, err error) {
	if n.SecondLife == nil {
		life, err = w.lockOrAddLife(n.Life, n.Namesake)
		return life, nil, err
	}
	if err := w.Lock(db.LockLives); err != nil {
		return life, nil, err
	}
	firstID, err := w.lifeMeant(n.Life, n.Namesake)
	if err != nil {
		return life, nil, err
	}
	secondID, err := w.secondLifeMeant(*n.SecondLife, n.SecondNamesake, firstID)
	if err != nil {
		return life, nil, err
	}
	if err := w.lockLives(firstID, secondID); err != nil {
		return life, nil, err
	}
	life, err = w.lifeOnFile(firstID, n.Life)
	if err != nil {
		return life, nil, err
	}
	other, err := w.lifeOnFile(secondID, *n.SecondLife)
	return life, &other, err
}

// lockOrAddLife takes a lock on all lives first, so that two cases opened at once on a new life share it.
func (w *work) lockOrAddLife(life desk.Life, namesake bool) (desk.Life, error) {
	if err := w.Lock(db.LockLives); err != nil {
		return life, err
	}
	id, err := w.lifeMeant(life, namesake)
	if err != nil {
		return life, err
	}
	return w.lifeOnFile(id, life)
}

// lifeOnFile locks the life with an ID, or with 0 adds the identity.
func (w *work) lifeOnFile(id int64, identity desk.Life) (desk.Life, error) {
	if id != 0 {
		return w.LockLife(id)
	}
	identity.ID = 0
	err := w.SaveLife(&identity)
	return identity, err
}

// lockLives goes in order of ID, as every command does, and passes over a 0.
func (w *work) lockLives(ids ...int64) error {
	for _, id := range slices.Sorted(slices.Values(ids)) {
		if id == 0 {
			continue
		}
		if _, err := w.LockLife(id); err != nil {
			return err
		}
	}
	return nil
}

// secondLifeMeant is lifeMeant for the second life's fields. The first life may be on file under its name, as a merged duplicate.
func (w *work) secondLifeMeant(life desk.Life, namesake bool, firstID int64) (int64, error) {
	id, err := w.lifeMeant(life, namesake)
	if ps, refused := errors.AsType[field.Problems](err); refused {
		return 0, desk.OfSecondLife(ps)
	}
	if id != 0 && id == firstID {
		return 0, desk.SamePersonTwice()
	}
	return id, err
}

// lifeMeant finds the life on file that an identity stands for, or gives 0 for a new one. It asks where there are two.
func (w *work) lifeMeant(life desk.Life, namesake bool) (int64, error) {
	same, err := w.SameLives(life)
	switch {
	case err != nil:
		return 0, fmt.Errorf("looking for the life on file: %w", err)
	case life.ID != 0 && namesake:
		return 0, field.Refuse("namesake", "cannot be so, since the case is for a life on file")
	case life.ID != 0 && !slices.Contains(same, life.ID):
		return 0, field.Refuse("name", "with this date of birth and sex is not the life that you chose. "+
			"Put its details back, or start a new case")
	case life.ID != 0:
		return life.ID, nil
	case namesake || len(same) == 0:
		return 0, nil
	case len(same) > 1:
		return 0, field.Refuse("name", "is that of %d people on file with this date of birth and sex. Find the right one under Lives, "+
			"and add this from its page", len(same))
	}
	return same[0], nil
}

func (w *work) checkApplication(application string, own desk.Ref) error {
	if application == "" {
		return nil
	}
	if err := w.LockNumber(application); err != nil {
		return err
	}
	other, err := w.CaseOfApplication(application)
	switch {
	case errors.Is(err, ErrNotFound):
		return nil
	case err != nil:
		return fmt.Errorf("looking up the application number: %w", err)
	case other != own:
		return field.Refuse("application", "is already that of case %s", other)
	}
	return nil
}
