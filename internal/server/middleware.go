package server

import (
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/labstack/echo/v4"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// logged notes a route's pattern and never its path, which may hold a one-time link.
func (s *server) logged(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		if err := next(c); err != nil {
			c.Error(err)
		}
		if c.Path() != "/healthz" {
			s.Log.Info("request", "method", c.Request().Method, "route", c.Path(), "status", c.Response().Status, "ms", time.Since(start).Milliseconds())
		}
		return nil
	}
}

func (s *server) guarded(next echo.HandlerFunc) echo.HandlerFunc {
	crossOrigin := http.NewCrossOriginProtection()
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		if s.secure(c) {
			header.Set("Strict-Transport-Security", "max-age=31536000")
		}
		address, err := url.QueryUnescape(c.Request().URL.RawQuery)
		switch address += c.Request().URL.Path; {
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
	peer, _, _ := net.SplitHostPort(c.Request().RemoteAddr)
	proxied := slices.ContainsFunc(s.Proxies, func(network *net.IPNet) bool { return network.Contains(net.ParseIP(peer)) })
	return c.IsTLS() || proxied && c.Request().Header.Get("X-Forwarded-Proto") == "https"
}
