package app

import (
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

const (
	kindErased trail.Kind = "life.erased"
	// kindCaseErased is for a case whose entries are filed under its other life.
	kindCaseErased trail.Kind = "case.erased"
)

// EraseLife removes a person's identity and all text typed about them, for good. The figures and the chain stay.
func (a *App) EraseLife(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.EraseLives, func(w *work) error {
		life, err := w.LockLife(id)
		if err != nil {
			return err
		}
		records, err := w.lifeView(life.ID)
		if err != nil {
			return err
		}
		if why := records.WhyNotErasable(); why != "" {
			return field.Refuse("", "%s", why)
		}
		for _, c := range records.FormerCases { // the life's lock does not hold these still
			locked, err := w.LockCase(c.Ref)
			if err != nil {
				return err
			}
			if locked.State != c.State {
				return field.Refuse("", "Case %s has just changed. Check it, and try again.", c.Ref)
			}
		}
		if err := w.eraseMailOf(life, slices.Concat(records.Cases, records.FormerCases)); err != nil {
			return err
		}
		lives, err := w.EraseLife(life.ID)
		if err != nil {
			return err
		}
		for _, erased := range lives {
			w.log(kindErased, "Erased the identity and typed text of life %d", erased).Life = erased
		}
		// Its queries and diary dates leave the queues.
		for _, c := range slices.Concat(records.Cases, records.FormerCases) {
			if c.Life.ID != life.ID {
				entry := w.log(kindCaseErased, "Erased the case's typed text, with life %d", life.ID)
				entry.Case = string(c.Ref)
				entry.Life = life.ID
			}
			if err := w.refreshCase(c.Ref); err != nil {
				return err
			}
		}
		return nil
	})
}
