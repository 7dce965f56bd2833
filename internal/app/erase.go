package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindErased trail.Kind = "life.erased"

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
		lives, err := w.EraseLife(life.ID)
		if err != nil {
			return err
		}
		for _, erased := range lives {
			w.log(kindErased, "Erased the identity and typed text of life %d", erased).Life = erased
		}
		// Its queries and diary dates leave the queues.
		for _, c := range records.Cases {
			if err := w.refreshCase(c.Ref); err != nil {
				return err
			}
		}
		return nil
	})
}
