package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/server"
)

type demoCommand struct {
	Addr string `default:"${default_addr}" placeholder:"HOST:PORT" help:"${demo_addr}"`
	databaseFlags
}

var demoHelp = kong.Vars{
	"demo_addr": "Where to listen, on this machine only; ${default_addr} if not given. Example: --addr localhost:9000",
}

func (c *demoCommand) Run(ctx context.Context, terminal console) error {
	host, port, err := net.SplitHostPort(c.Addr)
	if host == "" {
		host = "127.0.0.1"
	}
	if err != nil || !server.IsLoopback(host) {
		return fmt.Errorf("--addr must be a loopback address such as 127.0.0.1:8080, not %q: "+
			"anyone who reaches the demo can sign in", c.Addr)
	}
	return listen(ctx, net.JoinHostPort(host, port), func(ctx context.Context, site site) error {
		return c.with(ctx, terminal, openOptions{folder: "demo", shared: true, fetch: true}, func(desk *app.App) error {
			if err := demo.Seed(ctx, desk, time.Now()); err != nil {
				return err
			}
			terminal.say("The demo is at %s", site.url)
			warnings := slog.NewTextHandler(terminal.err, &slog.HandlerOptions{Level: slog.LevelWarn})
			return site.serve(ctx, desk, server.Options{Demo: true, Log: slog.New(warnings)})
		})
	})
}
