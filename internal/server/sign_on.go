package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
)

// SignOn is single sign-on by OpenID Connect.
type SignOn struct {
	Provider *signon.Provider
	// Roles is empty when the desk keeps the roles itself.
	Roles []app.GroupRole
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

func (s *server) roleSource() app.RoleSource {
	if s.SignOn == nil {
		return app.RolesFromGroups
	}
	return app.RoleSourceOf(s.SignOn.Roles)
}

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
	attempt := signon.Attempt(access.NewToken())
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
	id, err := r.SignOn.Provider.Finish(r.ctx, signon.Attempt(attempt), r.QueryParams())
	if err != nil {
		return r.signOnFailed(err)
	}
	session, err := r.app.SignOn(r.ctx, id, r.SignOn.Roles)
	if refusal, ok := errors.AsType[field.Problems](err); ok {
		r.logRefusedSignOn(id, refusal[0].Message)
		return echo.NewHTTPError(http.StatusForbidden, form.Sentence(refusal[0].Message)+r.quoteRequest())
	}
	if err != nil {
		return err
	}
	next, _ = url.QueryUnescape(next)
	return r.enter(next, session)
}

const groupsLogged = 20

// logRefusedSignOn puts the groups that came beside those that were wanted, since they often differ by a slash or a capital.
func (r *request) logRefusedSignOn(id signon.Identity, reason string) {
	log := r.Log.With("request_id", requestID(r), "reason", reason, "groups_in_token", len(id.Groups))
	if id.UserInfoFault != nil {
		log = log.With("userinfo", id.UserInfoFault.Error())
	}
	if r.roleSource() == app.RolesFromGroups {
		var mapped []string
		for _, pair := range r.SignOn.Roles {
			mapped = append(mapped, pair.Group)
		}
		received := id.Groups[:min(len(id.Groups), groupsLogged)]
		log = log.With("groups_received", fmt.Sprintf("%.200q", received), "groups_mapped", fmt.Sprintf("%q", slices.Compact(mapped)))
		if hint := r.SignOn.groupHint(id.Groups); hint != "" {
			log = log.With("hint", hint)
		}
	}
	log.Warn("a single sign-on was refused")
}

// groupHint names a likely slip in the flags, or is empty.
func (s *SignOn) groupHint(groups []string) string {
	if groups == nil {
		return fmt.Sprintf("neither the ID token nor UserInfo has the claim %q: check --oidc-groups-claim and --oidc-scope",
			s.Provider.GroupsClaim)
	}
	for _, pair := range s.Roles {
		for _, group := range groups {
			if !pair.Covers(group) && strings.EqualFold(path.Base(group), path.Base(pair.Group)) {
				return fmt.Sprintf("the provider sent %.200q, but --oidc-role has %q", group, pair.Group)
			}
		}
	}
	return ""
}

func (r *request) signOnFailed(err error) error {
	if errors.Is(err, signon.ErrProviderDown) {
		return echo.NewHTTPError(http.StatusBadGateway, "The identity provider cannot be reached. Try again in a moment.").SetInternal(err)
	}
	r.Log.Warn("a single sign-on failed", "request_id", requestID(r), "error", err)
	return echo.NewHTTPError(http.StatusUnauthorized,
		"The sign-on was not accepted, because "+err.Error()+". Go to your home page to try again."+r.quoteRequest())
}
