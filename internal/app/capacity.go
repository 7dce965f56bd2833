package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
)

// checkCapacity tells cases of each reinsurer that is over its capacity on their lives. Most lives cost no more than the first query.
func (w *work) checkCapacity(cases ...*desk.Case) error {
	var ceded []int64
	for _, c := range cases {
		for _, life := range c.Lives() {
			if len(c.CededShares()) > 0 && !slices.Contains(ceded, life.ID) {
				ceded = append(ceded, life.ID)
			}
		}
	}
	if len(ceded) == 0 {
		return nil
	}
	crowded, err := w.LivesCededTwice(ceded)
	if err != nil {
		return fmt.Errorf("looking for lives with several cessions: %w", err)
	}
	for _, lifeID := range crowded {
		excesses, err := w.overCapacityOn(lifeID)
		if err != nil {
			return err
		}
		for _, c := range cases {
			if c.LifeOn(lifeID) != nil {
				c.NoteCapacity(lifeID, excesses)
			}
		}
	}
	return nil
}

func (w *work) overCapacityOn(lifeID int64) ([]desk.CapacityExcess, error) {
	cases, err := w.CasesOnLife(lifeID)
	if err != nil {
		return nil, fmt.Errorf("loading the cases of life %d: %w", lifeID, err)
	}
	outside, err := w.OutsidePolicies(lifeID)
	if err != nil {
		return nil, fmt.Errorf("listing the policies of life %d: %w", lifeID, err)
	}
	return w.overCapacityAmong(cases, outside)
}

// overCapacityAmong takes all the cases of one life, and its policies from outside the desk.
func (w *work) overCapacityAmong(cases []*desk.Case, outside []inforce.Policy) ([]desk.CapacityExcess, error) {
	var shares []desk.CededShare
	for _, c := range cases {
		for _, share := range c.CededShares() {
			origin, seq, err := w.originOf(c.Ref, share.Decision)
			if err != nil {
				return nil, err
			}
			share.DecidedSeq = seq
			share.HeldThen = origin.Held
			share.Library, err = w.LibraryOn(c.AppliedOn)
			if err != nil {
				return nil, err
			}
			shares = append(shares, share)
		}
	}
	return desk.CapacityExcesses(shares, outside), nil
}

// capacityIfMerged words the excesses that a merge would leave. Voided are the cases whose decisions would give way to retention.
func (w *work) capacityIfMerged(survivor desk.Life, duplicateID int64, voided []desk.Ref) ([]string, error) {
	var cases []*desk.Case
	var outside []inforce.Policy
	for _, lifeID := range []int64{survivor.ID, duplicateID} {
		policies, err := w.OutsidePolicies(lifeID)
		if err != nil {
			return nil, err
		}
		outside = append(outside, policies...)
		onLife, err := w.CasesOnLife(lifeID)
		if err != nil {
			return nil, err
		}
		for _, c := range onLife {
			lib, err := w.LibraryOn(c.AppliedOn)
			if err != nil {
				return nil, err
			}
			c.Identify(w.Act, lib, lifeID, survivor) // in memory alone
			if !slices.Contains(voided, c.Ref) {
				cases = append(cases, c)
			}
		}
	}
	excesses, err := w.overCapacityAmong(cases, outside)
	var lines []string
	for _, excess := range excesses {
		lines = append(lines, excess.InProspect())
	}
	return lines, err
}
