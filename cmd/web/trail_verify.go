package main

import (
	"context"

	"github.com/facdesk/facdesk/internal/app"
)

type trailVerifyCommand struct{ databaseFlags }

func (c *trailVerifyCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		head, err := desk.VerifyTrail(ctx, operator())
		if err != nil {
			terminal.say("%d entries checked before the fault", head.Seq)
			return err
		}
		terminal.say("%d entries checked: the trail is sound, and ends with %s", head.Seq, head.Hash)
		return nil
	})
}
