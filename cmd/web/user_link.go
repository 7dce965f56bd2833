package main

import (
	"context"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
)

type userLinkCommand struct {
	Email         string `arg:"" help:"${link_email}"`
	PublicURL     string `name:"public-url" default:"http://127.0.0.1:8080" placeholder:"URL" help:"${link_public_url}"`
	Administrator bool   `help:"${link_administrator}"`
	databaseFlags
}

var userLinkHelp = kong.Vars{
	"link_email":         "The user's email. One who uses single sign-on is taken off it. Example: adam@example.com",
	"link_public_url":    "The desk's address in a browser. Example: --public-url https://facdesk.example.com",
	"link_administrator": "Also make them an administrator, when none is left. Example: --administrator",
}

func (c *userLinkCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		made, err := desk.RescueLink(ctx, operator(), c.Email, c.Administrator)
		if err != nil {
			return err
		}
		if made.Replaced > 0 {
			terminal.warn("Any link that was made for them before has stopped working.")
		}
		terminal.say("%s/welcome/%s", strings.TrimSuffix(c.PublicURL, "/"), made.Token)
		return nil
	})
}
