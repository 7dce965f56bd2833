package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	v := &desk.LifeView{Life: life}
	listings, err := w.FindCases(w.Today(), desk.Filter{Life: id}, desk.Filter{FormerLife: id})
	if err != nil {
		return nil, fmt.Errorf("listing the life's cases: %w", err)
	}
	v.Cases = listings[0].Cases
	v.FormerCases = listings[1].Cases
	v.OutsidePolicies, err = w.OutsidePolicies(id)
	if err != nil {
		return nil, fmt.Errorf("listing the life's policies: %w", err)
	}
	v.Policies, err = w.PoliciesOnLife(id)
	if err != nil {
		return nil, fmt.Errorf("listing the life's policies: %w", err)
	}
	v.HasUnrecoveredClaim, err = w.HasUnrecoveredClaim(id)
	if err != nil {
		return nil, fmt.Errorf("looking for a claim that is not recovered: %w", err)
	}
	v.Exposure, err = w.Exposure(id, 0)
	if err != nil {
		return nil, fmt.Errorf("adding up the life's cover: %w", err)
	}
	v.Duplicates, err = w.duplicates(life)
	if err != nil {
		return nil, fmt.Errorf("looking for duplicates of the life: %w", err)
	}
	v.Retention, _, err = w.retentionOf(id)
	if err != nil {
		return nil, fmt.Errorf("adding up the life's retention: %w", err)
	}
	v.OverCapacity, err = w.overCapacityOn(id)
	if err != nil {
		return nil, fmt.Errorf("checking the reinsurers' capacity: %w", err)
	}
	v.CoverInDoubt, err = w.CasesWithCoverInDoubt(id)
	if err != nil {
		return nil, fmt.Errorf("looking for automatic cover that is in doubt: %w", err)
	}
	v.Twins, err = w.TwinNumbers(id)
	if err != nil {
		return nil, fmt.Errorf("looking for repeated policy numbers: %w", err)
	}
	return v, nil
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
		}
		if err != nil {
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
	if err != nil {
		return fmt.Errorf("listing the cases of life %d: %w", before.ID, err)
	}
	for _, ref := range refs {
		err := w.changeCase(CaseRevision{Ref: ref}, func(w caseWork) error {
			if w.c.WouldJoinLives(before.ID, after) {
				return refuseJoining(ref)
			}
			*w.c.LifeOn(before.ID) = before
			w.c.Identify(w.Act, w.lib, before.ID, after)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func refuseJoining(ref desk.Ref) error {
	return field.Refuse("", "That would make one person of the two lives on case %s. A policy on two lives needs two people.", ref)
}

// MergeEffects says what merging a duplicate into the surviving life would do to their decisions, retention and capacity.
func (a *App) MergeEffects(ctx context.Context, actor Actor, survivorID, duplicateID int64) ([]string, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (effects []string, err error) {
		survivor, err := w.Life(survivorID)
		if err != nil {
			return nil, err
		}
		if err := w.checkNoJointCase(survivorID, duplicateID); err != nil {
			return nil, err
		}
		if err := w.checkNoJointPolicy(survivorID, duplicateID); err != nil {
			return nil, err
		}
		retention, _, err := w.retentionOf(survivorID)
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
			c.Identify(w.Act, lib, duplicateID, survivor) // in memory alone
			if decided && c.Decision() == nil {
				effects = append(effects, "The decision on "+string(c.Ref)+" will be void, since its date of birth or sex changes.")
			}
			if err := w.addShare(&retention, c); err != nil {
				return nil, err
			}
		}
		overCapacity, err := w.capacityIfMerged(survivor, duplicateID, retention.Voided())
		if err != nil {
			return nil, err
		}
		rebilled, err := w.rebilledIfMerged(survivor, duplicateID)
		if err != nil {
			return nil, err
		}
		retested, err := w.coverIfMerged(survivor, duplicateID)
		return slices.Concat(effects, retention.Consequences(), overCapacity, rebilled, retested), err
	})
}

func (w *work) checkNoJointCase(oneID, otherID int64) error {
	refs, err := w.CasesOf(oneID)
	if err != nil {
		return err
	}
	others, err := w.CasesOf(otherID)
	if i := slices.IndexFunc(refs, func(ref desk.Ref) bool { return slices.Contains(others, ref) }); i >= 0 && oneID != otherID {
		return refuseJoining(refs[i])
	}
	return err
}

// MergeLives moves everything on a duplicate to the surviving life, and checks the retention that they now share.
func (a *App) MergeLives(ctx context.Context, actor Actor, survivorID, duplicateID int64) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		if err := w.Lock(db.LockLives); err != nil {
			return err
		}
		if err := w.lockLives(survivorID, duplicateID); err != nil {
			return err
		}
		survivor, err := w.LockLife(survivorID)
		if err != nil {
			return err
		}
		duplicate, err := w.LockLife(duplicateID)
		if err != nil {
			return err
		}
		if survivor.ID == duplicate.ID {
			return nil
		}
		if survivor.Erased() || duplicate.Erased() {
			return field.Refuse("", "An erased life cannot be merged.")
		}
		if err := w.checkNoJointPolicy(survivor.ID, duplicate.ID); err != nil {
			return err
		}
		if err := w.identifyCases(duplicate, survivor); err != nil {
			return err
		}
		if err := w.MergeLife(duplicate.ID, survivor.ID); err != nil {
			return err
		}
		w.log("life.merged", "Merged life %d into life %d", duplicate.ID, survivor.ID).Life = survivor.ID
		return w.followLife(survivor.ID)
	})
}
