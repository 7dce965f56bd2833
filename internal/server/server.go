// Package server is the desk in a browser, and its API. A handler reads a typed form or body, and gives one command.
package server

import (
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
	"golang.org/x/time/rate"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/web/static"
)

// Options is how the server is run.
type Options struct {
	// Demo offers one-click sign-in, and answers only under a loopback name.
	Demo bool
	// Proxies are the networks whose X-Forwarded-For and X-Forwarded-Proto are believed.
	Proxies []*net.IPNet
	Log     *slog.Logger
	// PublicURL is the desk's address in a browser. Without it, links use the address of the request.
	PublicURL string
	// RequestsPerSecond is what each user, token or stranger's address may send to this instance. Zero is no limit.
	RequestsPerSecond int
	// SignOn and Metrics may be nil.
	SignOn  *SignOn
	Metrics *Metrics
}

const (
	// requestTimeout bounds the work for one page, and is below the server's write timeout so that the refusal gets out.
	requestTimeout = 60 * time.Second
	// A database that has fallen silent is found out within these.
	firstAnswerTimeout = 10 * time.Second
	healthTimeout      = 2 * time.Second
	// burstSeconds of a caller's allowance may be spent at once.
	burstSeconds = 5
)

type server struct {
	app *app.App
	Options
	limiter *middleware.RateLimiterMemoryStore
	writes  writeCheck
}

// New gives a server with timeouts, ready to be given a listener.
func New(desk *app.App, options Options) *http.Server {
	s := &server{app: desk, Options: options}
	if n := options.RequestsPerSecond; n > 0 {
		allowance := middleware.RateLimiterMemoryStoreConfig{Rate: rate.Limit(n), Burst: burstSeconds * n}
		s.limiter = middleware.NewRateLimiterMemoryStoreWithConfig(allowance)
	}
	e := echo.New()
	e.HTTPErrorHandler = s.refuse
	e.IPExtractor = s.clientAddress
	recovered := middleware.RecoverWithConfig(middleware.RecoverConfig{
		DisableErrorHandler: true, DisableStackAll: true,
		LogErrorFunc: func(_ echo.Context, err error, stack []byte) error { return fmt.Errorf("panic: %w\n%s", err, stack) },
	})
	timed := middleware.ContextTimeoutWithConfig(middleware.ContextTimeoutConfig{Timeout: requestTimeout, Skipper: isTransfer})
	e.Use(s.logged, recovered, s.guarded, timed)

	e.Match(get, "/healthz", s.health)
	e.Match(get, "/static/:file", func(c echo.Context) error {
		c.Response().Header().Set("Cache-Control", "public, max-age=31536000, immutable")
		return echo.StaticFileHandler(c.Param("file"), static.Files)(c)
	})
	for _, route := range routes {
		e.Match(route.methods, route.path, s.serve(route))
	}
	for _, call := range calls {
		e.Add(call.method, api.Prefix+call.path, s.serveCall(call))
	}
	page := s.serve(missing)
	unknownCall := s.serveCall(call{permission: missing.permission, handle: noSuchCall})
	e.RouteNotFound("/*", func(c echo.Context) error {
		if inAPI(c) {
			return unknownCall(c)
		}
		return page(c)
	})
	return &http.Server{
		Handler:           e,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       2 * time.Minute,
		WriteTimeout:      3 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(options.Log.Handler(), slog.LevelWarn),
	}
}
