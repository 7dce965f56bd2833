// Package server is the desk in a browser. A handler reads a typed form and gives one command.
package server

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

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
}

// requestTimeout bounds the work for one page, and is below the server's write timeout so that the refusal gets out.
const requestTimeout = 60 * time.Second

type server struct {
	app *app.App
	Options
}

// New gives a server with timeouts, ready to be given a listener.
func New(desk *app.App, options Options) *http.Server {
	s := &server{app: desk, Options: options}
	e := echo.New()
	e.HTTPErrorHandler = s.refuse
	trusted := []echo.TrustOption{echo.TrustLoopback(false), echo.TrustLinkLocal(false), echo.TrustPrivateNet(false)}
	for _, network := range options.Proxies {
		trusted = append(trusted, echo.TrustIPRange(network))
	}
	e.IPExtractor = echo.ExtractIPFromXFFHeader(trusted...)
	recovered := middleware.RecoverWithConfig(middleware.RecoverConfig{
		DisableErrorHandler: true, DisableStackAll: true,
		LogErrorFunc: func(_ echo.Context, err error, stack []byte) error { return fmt.Errorf("panic: %w\n%s", err, stack) },
	})
	e.Use(s.logged, recovered, s.guarded, middleware.ContextTimeout(requestTimeout))

	e.GET("/healthz", s.health)
	e.GET("/static/:file", func(c echo.Context) error {
		c.Response().Header().Set("Cache-Control", "public, max-age=31536000, immutable")
		return echo.StaticFileHandler(c.Param("file"), static.Files)(c)
	})
	for _, route := range routes {
		e.Match(route.methods, route.path, s.serve(route))
	}
	e.RouteNotFound("/*", s.serve(missing))
	return &http.Server{
		Handler: e, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, WriteTimeout: 3 * time.Minute, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 64 << 10, ErrorLog: slog.NewLogLogger(options.Log.Handler(), slog.LevelWarn),
	}
}

func (s *server) health(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), 2*time.Second)
	defer cancel()
	if err := s.app.Ping(ctx); err != nil {
		return c.String(http.StatusServiceUnavailable, "the database does not answer\n")
	}
	return c.String(http.StatusOK, "ok\n")
}
