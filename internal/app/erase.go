package app

import (
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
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
		file, err := w.lifeView(life.ID)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(file.Cases, func(c desk.Summary) bool { return c.State.In(desk.Open...) }); i >= 0 {
			return field.Refuse("", "Case %s is still open. It must be closed or put in force first.", file.Cases[i].Ref)
		}
		lives, err := w.EraseLife(life.ID)
		if err != nil {
			return err
		}
		for _, erased := range lives {
			w.log(kindErased, "Erased the identity and typed text of life %d", erased).Life = erased
		}
		// Its queries and diary dates leave the queues.
		for _, c := range file.Cases {
			if err := w.refreshCase(c.Ref); err != nil {
				return err
			}
		}
		return nil
	})
}
