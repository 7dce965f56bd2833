package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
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
	held := r.heldForm("Your session has ended")
	if held == nil {
		return r.Redirect(http.StatusSeeOther, "/sign-in")
	}
	held.Above = templates.SignInElsewhere()
	return r.drawAs(http.StatusUnauthorized, held.Draw)
}

// heldForm is a form that could not be acted on, ready to be sent again as it was. It is nil if none was sent, or it has a password.
func (r *request) heldForm(title string) *templates.FormPage {
	if r.Request().Method != http.MethodPost || r.session() == "" {
		return nil
	}
	posted := r.body.values
	if posted == nil {
		body, err := readBody(r.Context, uploadLimits[r.Path()])
		if err != nil {
			return nil
		}
		posted = body.values
	}
	if !posted.Has("once") || posted.Has("password") {
		return nil
	}
	// It keeps its first token, since the first try may have been stored although its answer was lost.
	r.page.Once = posted.Get("once")
	held := form.New(r.page.Act, nil)
	for name, values := range posted {
		if name == "once" {
			continue
		}
		for _, value := range values {
			held.Carry(name, value)
		}
	}
	return &templates.FormPage{
		Title:  title,
		Width:  templates.Slim,
		Form:   held,
		Action: r.Request().URL.RequestURI(),
		Button: "Send it again",
	}
}

var localPath = regexp.MustCompile(`^/[a-z][^\\\s]*$`)

func (r *request) signedIn(next string, session access.Token, receipt string) (outcome, error) {
	r.setCookie(sessionCookie, string(session))
	if !localPath.MatchString(next) {
		next = "/"
	}
	if err := r.app.EndPreviousSession(r.ctx, r.session()); err != nil {
		return outcome{}, fmt.Errorf("ending the session before this one: %w", err)
	}
	actor, _, err := r.app.Session(r.ctx, session)
	if err != nil {
		return outcome{}, fmt.Errorf("reading the new session: %w", err)
	}
	r.actor = actor // so that the log says who it was
	return outcome{next, receipt}, nil
}

// enter leads someone who has just signed in to the page that they asked for.
func (r *request) enter(next string, session access.Token) error {
	to, err := r.signedIn(next, session, "")
	if err != nil {
		return err
	}
	return r.goTo(to)
}

func signIn(r *request) error {
	var email, password string
	f := r.form()
	page := templates.FormPage{
		Title:  "Sign in",
		Lead:   r.page.Settings.Company,
		Width:  templates.Slim,
		Form:   f,
		Action: r.Request().URL.RequestURI(),
	}
	switch {
	case r.Demo:
		page.Above = templates.SampleSignIn(r.QueryParam("next"))
	case r.SignOn != nil:
		page.Above = templates.SignOnButton("/sign-on?" + url.Values{"next": {r.QueryParam("next")}}.Encode())
	case r.page.Settings.Company == "":
		page.Above = templates.Say(templates.Warn,
			"This desk has no users yet. Open the one-time link that the server printed when it started.")
	}
	if !r.takesPasswords() {
		return r.draw(page.Draw)
	}
	g := f.Group("", "")
	g.Text("email", "Email", &email).Required().Completes("username")
	g.Secret("password", "Password", "current-password", &password)
	page.Button = "Sign in"
	page.Below = templates.ForgottenPassword()
	if !f.Posted() || f.Failed() {
		return r.drawFor(f, page.Draw)
	}
	session, err := r.app.SignIn(r.ctx, email, password, r.RealIP())
	status := http.StatusUnauthorized
	switch {
	case err == nil:
		return r.enter(r.QueryParam("next"), session)
	case errors.Is(err, app.ErrThrottled):
		status = http.StatusTooManyRequests
		waitOutThrottle(r)
	case !errors.Is(err, app.ErrWrongPassword):
		return err
	}
	f.Problems.Add("", "%v.", err)
	return r.drawAs(status, page.Draw)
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
	token := access.Token(r.Param("token"))
	user, err := r.app.LinkUser(r.ctx, token)
	if errors.Is(err, app.ErrNotFound) {
		return field.Refuse("", "This link has been used, has expired, or was withdrawn. Sign in, or ask an administrator for a new one.")
	}
	if err != nil {
		return err
	}
	var typed app.Welcome
	f := r.form()
	page := templates.FormPage{
		Title:  "Choose a password",
		Lead:   "For " + user.Email,
		Width:  templates.Slim,
		Form:   f,
		Button: "Save and sign in",
	}
	g := f.Group("", "")
	if user.ID == 0 {
		page.Title = "Set up Facdesk"
		page.Lead = "You will be its first administrator."
		g.Text("company", "Company", &typed.Company).Required().Completes("organization")
		g.Text("name", "Your name", &typed.Name).Required().Completes("name")
		g.Text("email", "Email", &typed.Email).Required().Completes("username")
	}
	newPassword(g, &typed.Password)
	if user.ID == 0 {
		others := slices.DeleteFunc(slices.Clone(access.Roles), func(role access.Role) bool { return role == access.Administrator })
		form.PickSome(g, "roles", "Your other roles, if any", &typed.Roles, roleOptions(others)...)
	}
	return r.run(page, func() (outcome, error) {
		session, err := r.app.UseLink(r.ctx, token, typed)
		if err != nil {
			return outcome{}, err
		}
		if user.ID == 0 {
			return r.signedIn("/settings", session,
				"The desk is set up. Check its time zone here, and add its users. An actuary then loads the library.")
		}
		return r.signedIn("/", session, "Your password is set.")
	})
}

func askForReset(r *request) error {
	var email string
	page := templates.FormPage{
		Title: "Reset your password",
		Back:  templates.Link{Label: "Sign in", URL: "/sign-in"},
		Width: templates.Slim,
		Form:  r.form(),
	}
	if r.app.Mailer() == nil {
		page.Above = templates.Say(templates.Plain, "This desk sends no mail. Ask an administrator to make you a password link.")
		return r.draw(page.Draw)
	}
	page.Form.Group("", "").Text("email", "Email", &email).Required().Completes("username")
	page.Button = "Mail me a link"
	receipt := fmt.Sprintf("If that address has an account with a password, a link is on its way. It works for %.0f minutes.",
		app.ResetLife.Minutes())
	return r.runStep(page, receipt, func() error { return r.app.AskForReset(r.ctx, email, r.RealIP()) })
}
