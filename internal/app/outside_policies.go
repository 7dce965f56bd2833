package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// SaveOutsidePolicy adds a policy in force to a life, or replaces the one with its number.
func (a *App) SaveOutsidePolicy(ctx context.Context, actor Actor, lifeID int64, policy inforce.Policy) error {
	return a.changeOutsidePolicy(ctx, actor, lifeID, policy, true)
}

// AddOutsidePolicy is SaveOutsidePolicy that asks before it replaces anything.
func (a *App) AddOutsidePolicy(ctx context.Context, actor Actor, lifeID int64, policy inforce.Policy) error {
	return a.changeOutsidePolicy(ctx, actor, lifeID, policy, false)
}

func (a *App) changeOutsidePolicy(ctx context.Context, actor Actor, lifeID int64, policy inforce.Policy, mayReplace bool) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		life, err := w.LockLife(lifeID)
		if err != nil {
			return err
		}
		if ps := policy.Problems(life.Birth, w.Today()); len(ps) > 0 {
			return ps
		}
		if err := w.LockNumber(policy.Number); err != nil {
			return err
		}
		stored, owner, err := w.storedOutsidePolicy(policy.Number)
		if err != nil {
			return err
		}
		if err := w.requireNoTerms(stored, policy); err != nil {
			return err
		}
		switch {
		case stored.ID != 0 && owner != life.ID:
			return field.Refuse("policy", "is already on file for another life")
		case stored.ID != 0 && !mayReplace && len(stored.ChangesTo(policy)) > 0:
			return field.Refuse("replace", "policy %s is already on this life, with %s kept of %s%s. "+
				"Tick this to replace it, or correct the number", stored.Number, stored.Retained, stored.Face, endedWords(stored))
		}
		return w.saveOutsidePolicy(life.ID, stored, policy)
	})
}

// requireNoTerms refuses to overwrite a policy that is billed, since only events may change that.
func (w *work) requireNoTerms(stored, after inforce.Policy) error {
	if stored.ID == 0 || len(stored.ChangesTo(after)) == 0 {
		return nil
	}
	hasTerms, err := w.HasTerms(stored.ID)
	if hasTerms {
		return field.Refuse("policy", "has its cessions on record, so it changes only by an event on its own page, or by an extract")
	}
	return err
}

func endedWords(p inforce.Policy) string {
	if p.EndedOn == 0 {
		return ""
	}
	return ", ended on " + p.EndedOn.String()
}

// storedOutsidePolicy finds the policy with a number, and its life. It gives the zero Policy for a number that is free, and
// refuses that of a case.
func (w *work) storedOutsidePolicy(number string) (stored inforce.Policy, lifeID int64, err error) {
	owner, err := w.PolicyOwner(number)
	switch {
	case errors.Is(err, ErrNotFound):
		return stored, 0, nil
	case err != nil:
		return stored, 0, err
	case owner.Case != "":
		return stored, 0, field.Refuse("policy", "is already counted, as case %s", owner.Case)
	}
	policies, err := w.OutsidePolicies(owner.LifeID)
	if err != nil {
		return stored, 0, fmt.Errorf("listing the policies of life %d: %w", owner.LifeID, err)
	}
	if i := slices.IndexFunc(policies, func(p inforce.Policy) bool { return p.Number == owner.Number }); i >= 0 {
		stored = policies[i]
	}
	return stored, owner.LifeID, nil
}

// saveOutsidePolicy stores a policy on a locked life, in place of the stored one if there is one.
func (w *work) saveOutsidePolicy(lifeID int64, stored, after inforce.Policy) error {
	changes := stored.ChangesTo(after)
	if len(changes) == 0 {
		return nil
	}
	after.ID = stored.ID
	if stored.ID != 0 {
		after.Number = stored.Number
	}
	if err := w.SaveOutsidePolicy(lifeID, after); err != nil {
		return err
	}
	entry := w.log("holding.saved", "Recorded a policy in force on life %d", lifeID)
	entry.Life = lifeID
	entry.Changes = changes
	entry.Private = []trail.Change{{Field: "Policy number", After: after.Number}}
	w.noteRetentionChanged(lifeID)
	return nil
}
