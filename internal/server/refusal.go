package server

import (
	"context"
	"errors"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// refuse turns any error into a page.
func (s *server) refuse(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	status, title, text := explain(err)
	if status >= http.StatusInternalServerError && !errors.Is(err, context.Canceled) {
		s.Log.Error("request failed", "route", c.Path(), "error", err)
	}
	r, ok := c.Get(requestKey).(*request)
	if !ok {
		r = &request{Context: c, server: s, ctx: c.Request().Context()}
	}
	if err := r.drawAs(status, func(p templates.Page) templ.Component { return templates.Message(p, title, text) }); err != nil {
		s.Log.Warn("the refusal was not delivered", "error", err)
	}
}

func explain(err error) (status int, title, text string) {
	web, isWeb := errors.AsType[*echo.HTTPError](err)
	_, isForbidden := errors.AsType[app.Forbidden](err)
	_, isProblem := errors.AsType[field.Problems](err)
	_, isDamage := errors.AsType[*trail.Damage](err)
	_, isStale := errors.AsType[*app.Stale](err)
	switch {
	case errors.Is(err, app.ErrNotFound) || isWeb && web.Code == http.StatusNotFound:
		return http.StatusNotFound, "Not found", "There is no such page. The address may be mistyped, or a link may have expired."
	case isForbidden:
		return http.StatusForbidden, "Not allowed", err.Error()
	case isProblem || isStale || isDamage:
		return http.StatusConflict, "That cannot be done", form.Sentence(err.Error())
	case errors.Is(err, context.DeadlineExceeded) || app.Unreachable(err):
		return http.StatusServiceUnavailable, "The desk is not answering", "The database cannot be reached, or took too long. Try again in a moment."
	case isWeb:
		text, _ = web.Message.(string)
		return web.Code, http.StatusText(web.Code), text
	}
	return http.StatusInternalServerError, "Something went wrong", "Nothing was changed. Go back and try again; if it happens again, the cause is in the server's log."
}
