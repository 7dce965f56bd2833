package main

import (
	"context"

	"github.com/facdesk/facdesk/internal/app"
)

type trailCheckpointCommand struct{ databaseFlags }

func (c *trailCheckpointCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		checkpoint, err := desk.MakeCheckpoint(ctx, operator())
		if err != nil {
			return err
		}
		return terminal.write(checkpoint.File())
	})
}

type trailRotateKeyCommand struct {
	Lost bool `help:"Go ahead without the old key. The trail records that it did not endorse the new one. Example: --lost"`
	databaseFlags
}

func (c *trailRotateKeyCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		public, err := desk.RotateKey(ctx, operator(), c.Lost)
		if err != nil {
			return err
		}
		terminal.warn("The new key is in %s. Copy it to every other instance, and take a backup.", desk.KeyFile())
		terminal.say("%s", public)
		return nil
	})
}
