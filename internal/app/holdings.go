package app

import (
	"context"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// SaveHolding adds a policy in force to a life, or replaces the one with its number.
func (a *App) SaveHolding(ctx context.Context, actor Actor, lifeID int64, holding desk.Holding) error {
	return a.changeHolding(ctx, actor, lifeID, holding, true)
}

// AddHolding is SaveHolding that asks before it replaces anything.
func (a *App) AddHolding(ctx context.Context, actor Actor, lifeID int64, holding desk.Holding) error {
	return a.changeHolding(ctx, actor, lifeID, holding, false)
}

func (a *App) changeHolding(ctx context.Context, actor Actor, lifeID int64, holding desk.Holding, mayReplace bool) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		life, err := w.LockLife(lifeID)
		if err != nil {
			return err
		}
		if ps := holding.Problems(life, w.Today()); len(ps) > 0 {
			return ps
		}
		if err := w.LockNumber(holding.Policy); err != nil {
			return err
		}
		stored, owner, err := w.storedHolding(holding.Policy)
		switch {
		case err != nil:
			return err
		case stored.ID != 0 && owner != life.ID:
			return field.Refuse("policy", "is already on file for another life")
		case stored.ID != 0 && !mayReplace && len(stored.ChangesTo(holding)) > 0:
			return field.Refuse("replace", "policy %s is already on this life, with %s kept of %s%s. "+
				"Tick this to replace it, or correct the number", stored.Policy, stored.Kept, stored.Face, endedWords(stored))
		}
		return w.saveHolding(life.ID, stored, holding)
	})
}

func endedWords(h desk.Holding) string {
	if h.Ended == 0 {
		return ""
	}
	return ", ended on " + h.Ended.String()
}

// storedHolding finds the policy with a number, and its life. It gives the zero Holding for a number that is free, and
// refuses that of a case.
func (w *work) storedHolding(number string) (stored desk.Holding, lifeID int64, err error) {
	owner, err := w.PolicyOwner(number)
	switch {
	case errors.Is(err, ErrNotFound):
		return stored, 0, nil
	case err != nil:
		return stored, 0, err
	case owner.Case != "":
		return stored, 0, field.Refuse("policy", "is already counted, as case %s", owner.Case)
	}
	holdings, err := w.Holdings(owner.LifeID)
	if i := slices.IndexFunc(holdings, func(h desk.Holding) bool { return h.Policy == owner.Number }); i >= 0 {
		stored = holdings[i]
	}
	return stored, owner.LifeID, err
}

// saveHolding stores a policy on a locked life, in place of the stored one if there is one.
func (w *work) saveHolding(lifeID int64, stored, after desk.Holding) error {
	changes := stored.ChangesTo(after)
	if len(changes) == 0 {
		return nil
	}
	if stored.ID != 0 {
		after.Policy = stored.Policy
	}
	if err := w.SaveHolding(lifeID, after); err != nil {
		return err
	}
	entry := w.log("holding.saved", "Recorded a policy in force on life %d", lifeID)
	entry.Life = lifeID
	entry.Changes = changes
	entry.Private = []trail.Change{{Field: "Policy number", After: after.Policy}}
	w.noteRetentionChanged(lifeID)
	return nil
}
