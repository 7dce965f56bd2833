package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
)

// checkRoomToReinstate gives an *extract.Problem if a lapsed policy would take either life past its retention. It stores nothing.
func (w *work) checkRoomToReinstate(r *inforce.Record) error {
	for _, life := range r.Lives {
		retention, _, err := w.retentionOf(life.ID)
		if err != nil {
			return fmt.Errorf("checking the retention on life %d: %w", life.ID, err)
		}
		excess, err := w.excessOnReinstating(retention, r)
		if err != nil {
			return err
		}
		if excess != nil {
			return extract.Because(extract.PassesRetention, "With the reinstatement, %s would be kept on the life, against a limit of %s. "+
				"Enter it on the policy's page, which shows what follows.", excess.Kept, excess.Limit)
		}
	}
	return nil
}

// excessOnReinstating is the first that the life does not have already, or nil.
func (w *work) excessOnReinstating(retention desk.Retention, r *inforce.Record) (*desk.Excess, error) {
	before := retention.Excesses()
	if r.Case != "" {
		c, err := w.Case(desk.Ref(r.Case))
		if err != nil {
			return nil, err
		}
		c.State = desk.InForce
		c.Policy.EndedOn = 0
		c.Policy.EndCause = ""
		if err := w.addShare(&retention, c); err != nil {
			return nil, err
		}
	} else {
		keptBeside := retention.Outside
		for _, share := range retention.Shares {
			keptBeside += share.Kept
		}
		// A policy that is alone on its life keeps what it was issued with, whatever today's schedule says.
		limit, hasLimit := r.RetentionLimitOn(w.Today())
		if kept := keptBeside + r.Policy.Retained; hasLimit && keptBeside > 0 && r.Policy.Retained > 0 && kept > limit {
			return &desk.Excess{Kept: kept, Limit: limit}, nil
		}
		retention.Outside += r.Policy.Retained
	}
	for _, excess := range retention.Excesses() {
		if excess.Outcome != desk.Approved && !slices.Contains(before, excess) {
			return &excess, nil
		}
	}
	return nil, nil
}
