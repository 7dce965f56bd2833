package main

import (
	"context"

	"github.com/facdesk/facdesk/internal/app"
)

type userDisableCommand struct {
	Email string `arg:"" help:"The leaver's email. Example: uma@example.com"`
	databaseFlags
}

func (c *userDisableCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		leaver, err := desk.DisableUser(ctx, operator(), c.Email)
		switch {
		case err != nil:
			return err
		case leaver.Changed:
			terminal.say("%s is disabled, and has no sessions, links or API tokens left", leaver.Email)
		default:
			terminal.say("%s was disabled already", leaver.Email)
		}
		return nil
	})
}
