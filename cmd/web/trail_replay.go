package main

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/app"
)

type trailReplayCommand struct{ databaseFlags }

func (c *trailReplayCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		differences := 0
		count, err := desk.ReplayTrail(ctx, operator(), func(difference string) {
			differences++
			terminal.warn("%s", difference)
		})
		terminal.say("%d decisions replayed, with %d differences", count, differences)
		if err != nil {
			return err
		}
		if differences > 0 {
			return fmt.Errorf("%d figures differ from those on record", differences)
		}
		return nil
	})
}
