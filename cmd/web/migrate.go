package main

import (
	"context"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/migrations"
)

type migrateCommand struct {
	GrantTo string `placeholder:"ROLE" help:"${migrate_grant_to}"`
	databaseFlags
}

var migrateHelp = kong.Vars{
	"migrate_grant_to": "Give this database role the least that serving takes, and nothing else. Example: --grant-to facdesk",
}

func (c *migrateCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, openOptions{folder: "desk", mustExist: true, upgradeInUse: true}, func(desk *app.App) error {
		terminal.say("The schema is at version %d", migrations.Latest())
		if c.GrantTo == "" {
			return nil
		}
		if err := desk.Grant(ctx, c.GrantTo); err != nil {
			return err
		}
		terminal.say("The role %s may serve the desk", c.GrantTo)
		return nil
	})
}
