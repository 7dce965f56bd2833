package server

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"mime"
	"net/http"
	"net/url"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const (
	sessionCookie = "facdesk_session"
	receiptCookie = "facdesk_receipt"
	requestKey    = "request"
)

// request is one page being served.
type request struct {
	echo.Context
	*server
	ctx   context.Context
	actor app.Actor
	page  templates.Page
	body  body
	// json is the body of a call to the API.
	json []byte
}

func (s *server) begin(c echo.Context) *request {
	r := &request{Context: c, server: s, ctx: c.Request().Context()}
	r.page = templates.Page{Path: c.Request().URL.Path, Once: rand.Text(), Demo: s.Demo}
	c.Set(requestKey, r)
	return r
}

func (r *request) identify() (err error) {
	ctx, cancel := context.WithTimeout(r.ctx, firstAnswerTimeout)
	defer cancel()
	r.actor, r.page.Act, err = r.app.Session(ctx, r.session())
	if err != nil {
		return err
	}
	if !r.takesPasswords() && !r.actor.SignsOn() { // a session from before passwords were refused
		r.actor = app.Actor{}
	}
	r.page.User = r.actor.User
	return r.admit()
}

func (s *server) serve(route route) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		r := s.begin(c)
		if err := r.identify(); err != nil {
			return err
		}
		switch {
		case route.permission == anyone:
		case r.actor.ID == 0:
			return r.sendToSignIn()
		case !r.actor.Can(route.permission):
			return app.Forbidden(route.permission)
		}
		if c.Request().Method == http.MethodPost {
			r.body, err = readBody(c, uploadLimits[route.path])
			if err != nil {
				return err
			}
			r.actor.Request = r.body.key(r.page.Path)
		}
		return route.handle(r)
	}
}

func (r *request) session() access.Token { return access.Token(r.cookie(sessionCookie)) }

// cookieName has, over HTTPS, the prefix that keeps a neighbouring host from setting the cookie.
func (r *request) cookieName(name string) string {
	if r.secure(r.Context) {
		return "__Host-" + name
	}
	return name
}

func (r *request) cookie(name string) string {
	if cookie, err := r.Cookie(r.cookieName(name)); err == nil {
		return cookie.Value
	}
	return ""
}

// setCookie removes the cookie when the value is empty.
func (r *request) setCookie(name, value string) {
	if value == "" {
		r.setCookieFor(name, "", -1)
	} else {
		r.setCookieFor(name, value, 0)
	}
}

func (r *request) setCookieFor(name, value string, seconds int) {
	r.SetCookie(&http.Cookie{
		Name:     r.cookieName(name),
		Value:    value,
		MaxAge:   seconds,
		Path:     "/",
		HttpOnly: true,
		Secure:   r.secure(r.Context),
		SameSite: http.SameSiteLaxMode,
	})
}

// form starts the page's form, from what was posted if anything was.
func (r *request) form() *form.Form { return form.New(r.page.Act, r.body.values) }

// queryForm starts a form that is sent in the address, and so holds no name or health detail.
func (r *request) queryForm() *form.Form {
	if len(r.QueryParams()) == 0 {
		return form.New(r.page.Act, nil)
	}
	return form.New(r.page.Act, r.QueryParams())
}

// submit gives a form's command, if the form has come back sound. A refusal goes into the form, to be drawn again.
func (r *request) submit(f *form.Form, command func() error) (done bool, err error) {
	if !f.Posted() || f.Growing() || len(f.Problems) > 0 {
		return false, nil
	}
	err = command()
	if stale, ok := errors.AsType[*app.Stale](err); ok {
		f.Since = stale.Since
		if len(f.Since) == 0 {
			f.Problems.Add("", "%v", stale)
		}
		return false, nil
	}
	return err == nil, f.Absorb(field.ForPage(err))
}

// outcome is where a command leads, and what it says there. A receipt travels in a cookie, so it names no life.
type outcome struct{ url, receipt string }

// run is the whole of a page that is one form.
func (r *request) run(page templates.FormPage, command func() (outcome, error)) error {
	return r.runDrawn(page.Form, page.Draw, command)
}

func (r *request) runDrawn(f *form.Form, page drawing, command func() (outcome, error)) error {
	var next outcome
	done, err := r.submit(f, func() (err error) {
		next, err = command()
		return err
	})
	switch {
	case err != nil:
		return err
	case done:
		return r.goTo(next)
	}
	return r.drawFor(f, page)
}

func (r *request) goTo(next outcome) error {
	if next.receipt != "" {
		r.setCookie(receiptCookie, url.QueryEscape(next.receipt))
	}
	return r.Redirect(http.StatusSeeOther, next.url)
}

type drawing func(templates.Page) templ.Component

func (r *request) draw(page drawing) error { return r.drawAs(http.StatusOK, page) }

// drawFor gives the status that a form's fate calls for.
func (r *request) drawFor(f *form.Form, page drawing) error {
	switch {
	case f == nil || !f.Failed():
		return r.draw(page)
	case len(f.Since) > 0:
		return r.drawAs(http.StatusConflict, page)
	}
	return r.drawAs(http.StatusUnprocessableEntity, page)
}

// drawAs draws into a buffer, so that a failure half way is not sent as half a page.
func (r *request) drawAs(status int, page drawing) error {
	if receipt := r.cookie(receiptCookie); receipt != "" {
		r.page.Receipt, _ = url.QueryUnescape(receipt)
		r.setCookie(receiptCookie, "")
	}
	if status < http.StatusTooManyRequests { // a desk that is busy or down is not asked for more
		r.countMail()
	}
	var html bytes.Buffer
	if err := page(r.page).Render(context.WithoutCancel(r.ctx), &html); err != nil {
		return err
	}
	return r.HTMLBlob(status, html.Bytes())
}

// download sends a file that a browser saves and never shows.
func (r *request) download(name, contentType string, data []byte) error {
	r.Response().Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	return r.Blob(http.StatusOK, contentType, data)
}

// number reads an ID or an index. Anything else is 0, which names nothing.
func number(text string) int64 {
	value, _ := strconv.ParseInt(text, 10, 32)
	return max(0, value)
}

// pageNumber counts from 1.
func pageNumber(text string) int { return int(max(1, number(text))) }

// carry sends a number with a form, and gives the one that came back.
func carry(f *form.Form, name string, value int) int {
	return int(number(f.Carry(name, strconv.Itoa(value))))
}
