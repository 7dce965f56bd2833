package server

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/auth"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// sendToSignIn remembers the page that was asked for. A form sent after the session ended is held, so that nothing typed is lost.
func (r *request) sendToSignIn() error {
	if r.Request().Method != http.MethodPost {
		if r.page.Path == "/" {
			return r.Redirect(http.StatusSeeOther, "/sign-in")
		}
		return r.Redirect(http.StatusSeeOther, "/sign-in?"+url.Values{"next": {r.Request().URL.RequestURI()}}.Encode())
	}
	posted, err := readBody(r.Context, 0)
	if err != nil || r.session() == "" || !posted.values.Has("once") || r.Path() == "/account" {
		return r.Redirect(http.StatusSeeOther, "/sign-in")
	}
	held := r.form()
	for name, values := range posted.values {
		for _, value := range values {
			held.Carry(name, value)
		}
	}
	return r.drawAs(http.StatusUnauthorized, templates.FormPage{
		Title: "Your session has ended", Width: templates.Slim, Form: held, Above: templates.SignInElsewhere(),
		Action: r.Request().URL.RequestURI(), Button: "Send it again",
	}.Draw)
}

var localPath = regexp.MustCompile(`^/[a-z][^\\\s]*$`)

func (r *request) signedIn(session auth.Token, receipt string) outcome {
	r.setCookie(sessionCookie, string(session))
	if next := r.QueryParam("next"); localPath.MatchString(next) {
		return outcome{next, receipt}
	}
	return outcome{"/", receipt}
}

func signIn(r *request) error {
	var email, password string
	f := r.form()
	g := f.Group("", "")
	g.Text("email", "Email", &email).Required().Completes("username")
	g.Secret("password", "Password", "current-password", &password).Help("If you have lost it, an administrator can make you a new link.")
	page := templates.FormPage{Title: "Sign in", Lead: r.page.Settings.Company, Width: templates.Slim, Form: f, Action: r.Request().URL.RequestURI(), Button: "Sign in"}
	if r.Demo {
		page.Above = templates.SampleSignIn()
	} else if r.page.Settings.Company == "" {
		page.Above = templates.Say(templates.Warn, "This desk has no users yet. Open the one-time link that the server printed when it started.")
	}
	if !f.Posted() || f.Failed() {
		return r.drawFor(f, page.Draw)
	}
	session, err := r.app.SignIn(r.ctx, email, password, r.RealIP())
	status := http.StatusUnauthorized
	switch {
	case err == nil:
		return r.goTo(r.signedIn(session, ""))
	case errors.Is(err, app.ErrThrottled):
		status = http.StatusTooManyRequests
	case !errors.Is(err, app.ErrWrongPassword):
		return err
	}
	f.Problems.Add("", "%v.", err)
	return r.drawAs(status, page.Draw)
}

func signInAsSample(r *request) error {
	if !r.Demo {
		return app.ErrNotFound
	}
	session, err := r.app.SignInAsSample(r.ctx, desk.Role(r.body.values.Get("role")))
	if err != nil {
		return err
	}
	return r.goTo(r.signedIn(session, ""))
}

func signOut(r *request) error {
	if err := r.app.SignOut(r.ctx, r.actor, r.session()); err != nil {
		return err
	}
	r.setCookie(sessionCookie, "")
	return r.goTo(outcome{"/sign-in", "You are signed out."})
}

func newPassword(g *form.Group, password *string) {
	g.Secret("password", "New password", "new-password", password).Help("At least 12 characters. A few unrelated words make a good one.")
}

func welcome(r *request) error {
	token := auth.Token(r.Param("token"))
	user, err := r.app.LinkUser(r.ctx, token)
	if errors.Is(err, app.ErrNotFound) {
		return field.Refuse("", "This link has been used, or has expired. Sign in, or ask an administrator for a new one.")
	} else if err != nil {
		return err
	}
	var typed app.Welcome
	f := r.form()
	page := templates.FormPage{Title: "Choose a password", Lead: "For " + user.Email, Width: templates.Slim, Form: f, Button: "Save and sign in"}
	g := f.Group("", "")
	if user.ID == 0 {
		page.Title, page.Lead = "Set up Facdesk", "You will be its first administrator."
		g.Text("company", "Company", &typed.Company).Required().Completes("organization")
		g.Text("name", "Your name", &typed.Name).Required().Completes("name")
		g.Text("email", "Email", &typed.Email).Required().Completes("username")
	}
	if newPassword(g, &typed.Password); user.ID == 0 {
		form.PickSome(g, "roles", "Your other roles, if any", &typed.Roles, roleOptions(desk.Roles[:len(desk.Roles)-1])...)
	}
	return r.run(page, func() (outcome, error) {
		session, err := r.app.UseLink(r.ctx, token, typed)
		if err != nil {
			return outcome{}, err
		}
		return r.signedIn(session, "Your password is set."), nil
	})
}

func account(r *request) error {
	var current, password string
	f := r.form()
	g := f.Group("Change your password", "This signs you out everywhere else.")
	g.Secret("current", "Current password", "current-password", &current)
	newPassword(g, &password)
	page := templates.FormPage{Title: "Your account", Lead: r.actor.Email + " · " + r.actor.RoleNames(), Width: templates.Slim, Form: f, Button: "Change the password"}
	return r.run(page, func() (outcome, error) {
		session, err := r.app.ChangePassword(r.ctx, r.actor, r.RealIP(), current, password)
		if err != nil {
			return outcome{}, err
		}
		return r.signedIn(session, "Your password is changed."), nil
	})
}
