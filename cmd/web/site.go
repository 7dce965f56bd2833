package main

import (
	"context"
	"crypto/tls"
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

// site is an address that is held from the start, so that a port in use is found before any slow work.
// Requests wait there until the desk is ready.
type site struct {
	listener net.Listener
	url      string
	// These two may be nil.
	tls     *tls.Config
	metrics net.Listener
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
	return run(ctx, site{listener: listener, url: "http://" + net.JoinHostPort(host, port)})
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
	maintenanceInterval = time.Minute
	shutdownGrace       = 25 * time.Second // within the 30 that Kubernetes allows
)

// serve runs until it is told to stop, and then finishes the requests and the mail in hand.
func (s site) serve(ctx context.Context, desk *app.App, options server.Options) error {
	stopMail, err := desk.StartMail(ctx, options.Log)
	if err != nil {
		return err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	if s.metrics != nil {
		options.Metrics = server.NewMetrics(desk, version())
		metricsServer := options.Metrics.Server()
		defer func() { _ = metricsServer.Close() }()
		go func() { fail(metricsServer.Serve(s.metrics)) }()
		options.Log.Info("serving metrics", "address", s.metrics.Addr().String())
	}
	web := server.New(desk, options)
	web.TLSConfig = s.tls
	runMaintenance(ctx, desk, options.Log)
	go warmForecasts(ctx, desk, options.Log)
	options.Log.Info("serving", "address", s.url, "version", version())
	go func() { fail(s.accept(web)) }()
	fail(maintainUntilStopped(ctx, desk, options.Log))

	options.Log.Info("stopping")
	if err := shutDown(ctx, web, stopMail); err != nil {
		return err
	}
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return nil
}

func (s site) accept(web *http.Server) error {
	if s.tls != nil {
		return web.ServeTLS(s.listener, "", "")
	}
	return web.Serve(s.listener)
}

// shutDown gives requests and mail the same time to finish, side by side.
func shutDown(ctx context.Context, web *http.Server, stopMail func(context.Context) error) error {
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	mailStopped := make(chan error, 1)
	go func() { mailStopped <- stopMail(grace) }()
	webStopped := web.Shutdown(grace)
	unfinished := errors.Join(webStopped, <-mailStopped)
	if unfinished == nil {
		return nil
	}
	cutOff := fmt.Errorf("work in hand was cut off after %s: %w", shutdownGrace, unfinished)
	return errors.Join(cutOff, web.Close())
}

// maintainUntilStopped also ends, with an error, once a newer program has upgraded the schema.
func maintainUntilStopped(ctx context.Context, desk *app.App, log *slog.Logger) error {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-time.After(untilNextMaintenance(ctx, desk)):
			if _, err := desk.Current(ctx); errors.As(err, new(app.NewerSchema)) {
				return err
			}
			runMaintenance(ctx, desk, log)
		}
	}
	return nil
}

// untilNextMaintenance is short while an upgrade's cases are still being checked, or its policies taken over.
func untilNextMaintenance(ctx context.Context, desk *app.App) time.Duration {
	if left, err := desk.AwaitingRecheck(ctx); err == nil && len(left) > 0 {
		return 2 * time.Second
	}
	if busy, err := desk.IsTakingOver(ctx); err == nil && busy {
		return 2 * time.Second
	}
	return maintenanceInterval
}

func runMaintenance(ctx context.Context, desk *app.App, log *slog.Logger) {
	if err := desk.RunMaintenance(ctx); err != nil && ctx.Err() == nil {
		log.Error("expiring offers, billing policies, queueing mail or signing the daily checkpoint failed", "error", err)
	}
}

// warmForecasts spares the first page that needs a forecast from loading the whole history.
func warmForecasts(ctx context.Context, desk *app.App, log *slog.Logger) {
	if err := desk.WarmForecasts(ctx); err != nil && ctx.Err() == nil {
		log.Error("loading the history of offers failed", "error", err)
	}
}
