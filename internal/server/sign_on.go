package server

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/auth"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
)

// SignOn is single sign-on by OpenID Connect.
type SignOn struct {
	Provider *auth.Provider
	Roles    []app.GroupRole
	// Only refuses passwords.
	Only bool
}

// SignOnCallback is the path that is registered with the provider.
const SignOnCallback = "/sign-on/callback"

const (
	signOnCookie  = "facdesk_sign_on"
	signOnSeconds = 600
)

func (s *server) takesPasswords() bool { return s.SignOn == nil || !s.SignOn.Only }

// withPasswords guards the pages that have no place once passwords are refused.
func withPasswords(handle func(*request) error) func(*request) error {
	return func(r *request) error {
		if !r.takesPasswords() {
			return field.Refuse("", "This desk uses single sign-on, and takes no passwords.")
		}
		return handle(r)
	}
}

func beginSignOn(r *request) error {
	if r.SignOn == nil {
		return app.ErrNotFound
	}
	attempt := auth.Attempt(auth.NewToken())
	address, err := r.SignOn.Provider.Begin(r.ctx, attempt)
	if err != nil {
		return r.signOnFailed(err)
	}
	r.setCookieFor(signOnCookie, string(attempt)+"."+url.QueryEscape(r.QueryParam("next")), signOnSeconds)
	return r.Redirect(http.StatusSeeOther, address)
}

func finishSignOn(r *request) error {
	if r.SignOn == nil {
		return app.ErrNotFound
	}
	attempt, next, _ := strings.Cut(r.cookie(signOnCookie), ".")
	r.setCookie(signOnCookie, "")
	id, err := r.SignOn.Provider.Finish(r.ctx, auth.Attempt(attempt), r.QueryParams())
	if err != nil {
		return r.signOnFailed(err)
	}
	session, err := r.app.SignOn(r.ctx, id, r.SignOn.Roles)
	if refusal, ok := errors.AsType[field.Problems](err); ok {
		r.Log.Warn("a single sign-on was refused", "request_id", requestID(r), "reason", refusal[0].Message, "groups_in_token", len(id.Groups))
		return echo.NewHTTPError(http.StatusForbidden, form.Sentence(refusal[0].Message)+r.quoteRequest())
	} else if err != nil {
		return err
	}
	next, _ = url.QueryUnescape(next)
	return r.enter(next, session)
}

func (r *request) signOnFailed(err error) error {
	if errors.Is(err, auth.ErrProviderDown) {
		return echo.NewHTTPError(http.StatusBadGateway, "The identity provider cannot be reached. Try again in a moment.").SetInternal(err)
	}
	r.Log.Warn("a single sign-on failed", "request_id", requestID(r), "error", err)
	return echo.NewHTTPError(http.StatusUnauthorized, "The sign-on was not accepted, because "+err.Error()+". Go to your home page to try again."+r.quoteRequest())
}
