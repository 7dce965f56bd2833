package server

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/labstack/echo/v4"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"object-src 'none'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

var fitForLog = regexp.MustCompile(`^[\w.:=/-]{8,100}$`)

func requestID(c echo.Context) string { return c.Response().Header().Get(echo.HeaderXRequestID) }

// logged notes a route's pattern and never its path, which may hold a one-time link.
func (s *server) logged(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		id := c.Request().Header.Get(echo.HeaderXRequestID)
		if !s.proxied(c) || !fitForLog.MatchString(id) {
			id = rand.Text()
		}
		c.Response().Header().Set(echo.HeaderXRequestID, id)
		if err := next(c); err != nil {
			c.Error(err)
		}
		if c.Path() == "/healthz" {
			return nil
		}
		took := time.Since(start)
		method := c.Request().Method
		status := c.Response().Status
		s.Metrics.observe(method, c.Path(), status, took)
		facts := []slog.Attr{
			slog.String("request_id", id),
			slog.String("method", fmt.Sprintf("%.10s", method)),
			slog.String("route", c.Path()),
			slog.Int("status", status),
			slog.Int64("ms", took.Milliseconds()),
			slog.String("address", c.RealIP()),
		}
		if r, ok := c.Get(requestKey).(*request); ok && r.actor.ID != 0 {
			facts = append(facts, slog.Int64("user", r.actor.ID))
			if r.actor.Token != nil {
				facts = append(facts, slog.Int64("token", r.actor.Token.ID))
			}
			if ref := c.Param("ref"); caseRef.MatchString(ref) {
				facts = append(facts, slog.String("case", ref)) // who read which case
			}
		}
		s.Log.LogAttrs(c.Request().Context(), slog.LevelInfo, "request", facts...)
		return nil
	}
}

var caseRef = regexp.MustCompile(`^FAC-\d{4}-\d{4,9}$`)

// admit counts a request against its token, its user or, for a stranger, its address.
func (r *request) admit() error {
	caller := r.RealIP()
	switch {
	case r.limiter == nil:
		return nil
	case r.actor.Token != nil:
		caller = fmt.Sprint("token ", r.actor.Token.ID)
	case r.actor.ID != 0:
		caller = fmt.Sprint("user ", r.actor.ID)
	}
	if allowed, err := r.limiter.Allow(caller); allowed || err != nil {
		return err
	}
	return echo.NewHTTPError(http.StatusTooManyRequests,
		fmt.Sprintf("That is more than %d requests a second, which is the limit. Try again in a moment.", r.RequestsPerSecond))
}

func (s *server) guarded(next echo.HandlerFunc) echo.HandlerFunc {
	crossOrigin := http.NewCrossOriginProtection()
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		if s.secure(c) {
			header.Set("Strict-Transport-Security", "max-age=31536000; includeSubDomains")
		}
		address, err := url.QueryUnescape(c.Request().URL.RawQuery)
		address += c.Request().URL.Path
		switch {
		case s.Demo && !IsLoopback((&url.URL{Host: c.Request().Host}).Hostname()):
			// Otherwise a web page could point its own name at this machine, and sign in with one click.
			return echo.NewHTTPError(http.StatusForbidden, "The demo answers only at localhost.")
		case crossOrigin.Check(c.Request()) != nil:
			return echo.NewHTTPError(http.StatusForbidden, "That form was sent from another site, so nothing was done.")
		case err != nil || !utf8.ValidString(address) || strings.ContainsRune(address, 0):
			return echo.NewHTTPError(http.StatusBadRequest, "That address holds characters that cannot be read.")
		}
		return next(c)
	}
}

// IsLoopback says whether a host names this machine and no other.
func IsLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// secure says whether the browser is using HTTPS.
func (s *server) secure(c echo.Context) bool {
	return c.IsTLS() || s.proxied(c) && c.Request().Header.Get("X-Forwarded-Proto") == "https"
}

// site is the desk's address, for a link that is shown to the user who asked for it. Mail never uses a request's.
func (r *request) site() string {
	if r.secure(r.Context) {
		return cmp.Or(r.PublicURL, "https://"+r.Request().Host)
	}
	return cmp.Or(r.PublicURL, "http://"+r.Request().Host)
}
