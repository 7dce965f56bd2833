package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// refusal is an error as a user is told of it.
type refusal struct {
	status      int
	title, text string
}

// statusGone is nginx's code for a client that left before its answer. It only ever reaches the log.
const statusGone = 499

// refuse turns any error into a page, or for the API into a problem.
func (s *server) refuse(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	if errors.Is(err, context.Canceled) && c.Request().Context().Err() != nil {
		c.Response().WriteHeader(statusGone)
		return
	}
	why := explain(err)
	if why.status >= http.StatusInternalServerError {
		s.Log.Error("request failed", "request_id", requestID(c), "route", c.Path(), "error", err)
	}
	if errors.Is(err, app.ErrThrottled) {
		waitOutThrottle(c)
	} else if why.status == http.StatusServiceUnavailable || why.status == http.StatusTooManyRequests {
		c.Response().Header().Set("Retry-After", "2")
	}
	r, ok := c.Get(requestKey).(*request)
	if !ok {
		r = s.begin(c)
	}
	if inAPI(c) {
		err = r.sendProblem(err, why)
	} else {
		err = r.drawRefusal(why)
	}
	if err != nil {
		s.Log.Warn("the refusal was not delivered", "request_id", requestID(c), "error", err)
	}
}

func waitOutThrottle(c echo.Context) {
	c.Response().Header().Set("Retry-After", fmt.Sprint(app.ThrottleWindow.Seconds()))
}

// explain gives a refusal's own words, without what the layers above it added for the log.
func explain(err error) refusal {
	web, isWeb := errors.AsType[*echo.HTTPError](err)
	forbidden, isForbidden := errors.AsType[app.Forbidden](err)
	badToken, isBadToken := errors.AsType[app.BadToken](err)
	problems, isProblem := errors.AsType[field.Problems](err)
	damage, isDamage := errors.AsType[*trail.Damage](err)
	stale, isStale := errors.AsType[*app.Stale](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded) || app.Unreachable(err):
		return refusal{http.StatusServiceUnavailable, "The desk is not answering",
			"The database cannot be reached, or took too long. Try again in a moment. If it goes on, tell IT: its disk may be full."}
	case errors.Is(err, app.ErrNotFound) || errors.Is(err, echo.ErrNotFound):
		return refusal{http.StatusNotFound, "Not found", "There is no such page. The address may be mistyped, or a link may have expired."}
	case isBadToken:
		return refusal{http.StatusUnauthorized, "Not signed in", form.Sentence(badToken.Error())}
	case isForbidden:
		return refusal{http.StatusForbidden, "Not allowed", forbidden.Error()}
	case errors.Is(err, app.ErrThrottled):
		return refusal{http.StatusTooManyRequests, "Too many tries", form.Sentence(app.ErrThrottled.Error())}
	case isProblem:
		return conflict(firstFew(problems))
	case isStale:
		return conflict(stale)
	case isDamage:
		return conflict(damage)
	case errors.Is(err, app.ErrKeyReused):
		return conflict(app.ErrKeyReused)
	case errors.Is(err, trail.ErrRestored):
		return conflict(trail.ErrRestored)
	case isWeb:
		text, _ := web.Message.(string)
		return refusal{web.Code, http.StatusText(web.Code), text}
	}
	return refusal{http.StatusInternalServerError, "Something went wrong",
		"Try again. If it happens again, the cause is in the server's log."}
}

func conflict(cause error) refusal {
	return refusal{http.StatusConflict, "That cannot be done", form.Sentence(cause.Error())}
}

// firstFew keeps a refusal small, however much is wrong with a request.
func firstFew(problems field.Problems) field.Problems {
	const most, longest = 50, 1000
	var few field.Problems
	for _, p := range problems[:min(len(problems), most)] {
		few.Add(fmt.Sprintf("%.*s", longest, p.Field), "%.*s", longest, p.Message)
	}
	if len(problems) > most {
		few.Add("", "There are %d more problems.", len(problems)-most)
	}
	return few
}

func (r *request) drawRefusal(why refusal) error {
	if why.status == http.StatusServiceUnavailable || why.status == http.StatusTooManyRequests {
		if held := r.heldForm(why.title); held != nil {
			held.Above = templates.Say(templates.Warn, why.text,
				"Nothing you typed is lost, and sending it again does nothing twice. Attach any file again afterwards.")
			return r.drawAs(why.status, held.Draw)
		}
	}
	if why.status >= http.StatusInternalServerError {
		why.text += r.quoteRequest()
	}
	back := r.wayBack(why)
	return r.drawAs(why.status, func(p templates.Page) templ.Component { return templates.Message(p, why.title, why.text, back) })
}

// wayBack leads from a refused step on a case to that case, and from any other refusal to the home page.
func (r *request) wayBack(why refusal) templates.Link {
	isStep := strings.HasPrefix(r.Path(), "/cases/:ref/")
	if isStep && why.status != http.StatusNotFound && r.actor.Can(access.ReadCases) {
		return templates.Link{Label: "Go back to the case", URL: templates.CaseURL(desk.Ref(url.PathEscape(r.Param("ref"))))}
	}
	return templates.Link{Label: "Go to your home page", URL: "/"}
}

func (r *request) quoteRequest() string {
	return "\n\nIf you ask for help, quote request " + requestID(r) + "."
}
