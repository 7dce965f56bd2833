package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/server"
)

type serveCommand struct {
	Addr  string   `default:"127.0.0.1:8080" placeholder:"HOST:PORT" help:"Where to listen; ${default} if not given. Example: --addr :8080"`
	Proxy []string `placeholder:"NETWORK" help:"A reverse proxy whose X-Forwarded-For and X-Forwarded-Proto are believed. Example: --proxy 10.0.0.0/8"`
	databaseFlags
}

func (c *serveCommand) Run(ctx context.Context, terminal console) error {
	options := server.Options{Log: slog.New(slog.NewTextHandler(terminal.err, nil))}
	for _, proxy := range c.Proxy {
		if address := net.ParseIP(proxy); address.To4() != nil {
			proxy += "/32"
		} else if address != nil {
			proxy += "/128"
		}
		_, network, err := net.ParseCIDR(proxy)
		if err != nil {
			return fmt.Errorf("--proxy must be an address or a network such as 10.0.0.0/8, not %q", proxy)
		}
		options.Proxies = append(options.Proxies, network)
	}
	return listen(ctx, c.Addr, func(ctx context.Context, site site) error {
		return c.with(ctx, terminal, use{folder: "desk", shared: true}, func(desk *app.App) error {
			link, err := desk.SetupLink(ctx)
			if err != nil {
				return err
			}
			if terminal.say("Facdesk is at %s", site.url); link != "" {
				terminal.say("Create the first administrator with this one-time link: %s/welcome/%s", site.url, link)
			}
			return site.serve(ctx, desk, options)
		})
	})
}

// site is an address that is held from the start, so that a port in use is found before any slow work.
// Requests wait there until the desk is ready.
type site struct {
	listener net.Listener
	url      string
}

func listen(ctx context.Context, addr string, run func(context.Context, site) error) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return fmt.Errorf("%w: choose another address with --addr", err)
	}
	defer listener.Close()
	host, port, _ := net.SplitHostPort(listener.Addr().String())
	if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go stopWithGoRun(ctx, stop)
	return run(ctx, site{listener, "http://" + net.JoinHostPort(host, port)})
}

// stopWithGoRun is needed because go run does not pass on a kill. A built binary may outlive what started it.
func stopWithGoRun(ctx context.Context, stop func()) {
	if self, err := os.Executable(); err != nil || !strings.Contains(self, "go-build") {
		return
	}
	for parent := os.Getppid(); ctx.Err() == nil && os.Getppid() == parent; {
		time.Sleep(200 * time.Millisecond)
	}
	stop()
}

const (
	tendEvery     = time.Minute
	shutdownGrace = 15 * time.Second
)

func (s site) serve(ctx context.Context, desk *app.App, options server.Options) error {
	web, failed := server.New(desk, options), make(chan error, 1)
	tend := func() {
		if err := desk.Tend(ctx); err != nil && ctx.Err() == nil {
			options.Log.Error("expiring offers or signing the daily checkpoint failed", "error", err)
		}
	}
	tend()
	go func() { failed <- web.Serve(s.listener) }()
	for {
		select {
		case <-time.After(tendEvery):
			tend()
		case err := <-failed:
			return err
		case <-ctx.Done():
			grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
			defer cancel()
			if err := web.Shutdown(grace); !errors.Is(err, http.ErrServerClosed) {
				return err
			}
			return nil
		}
	}
}
