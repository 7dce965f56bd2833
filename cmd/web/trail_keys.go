package main

import (
	"context"

	"github.com/facdesk/facdesk/internal/app"
)

type trailCheckpointCommand struct{ databaseFlags }

func (c *trailCheckpointCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		checkpoint, err := desk.MakeCheckpoint(ctx, operator())
		if err == nil {
			_, err = terminal.out.Write(checkpoint.File())
		}
		return err
	})
}

type trailRotateKeyCommand struct{ databaseFlags }

func (c *trailRotateKeyCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		public, err := desk.RotateKey(ctx, operator())
		if err == nil {
			terminal.say("%s", public)
		}
		return err
	})
}
