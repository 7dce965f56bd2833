package server

import (
	"github.com/facdesk/facdesk/web/templates"
)

func account(r *request) error {
	var current, password string
	page := templates.FormPage{
		Title: "Your account", Lead: r.actor.Email + " · " + r.actor.RoleNames(), Width: templates.Slim, Form: r.form(),
		Below: templates.AccountChoices(r.page, r.app.Mailer() != nil),
	}
	if r.actor.SignsOn() || !r.takesPasswords() {
		page.Above = templates.Say(templates.Plain,
			"You use single sign-on. Your password and your roles are kept by your company's identity provider.")
		return r.draw(page.Draw)
	}
	g := page.Form.Group("Change your password", "This signs you out everywhere else, and revokes your API tokens.")
	g.Secret("current", "Current password", "current-password", &current)
	newPassword(g, &password)
	page.Button = "Change the password"
	return r.run(page, func() (outcome, error) {
		session, err := r.app.ChangePassword(r.ctx, r.actor, r.RealIP(), current, password)
		if err != nil {
			return outcome{}, err
		}
		return r.signedIn("/", session, "Your password is changed.")
	})
}

func chooseDigest(r *request) error {
	if err := r.app.WantDigest(r.ctx, r.actor, r.body.values.Get("wanted") == "true"); err != nil {
		return err
	}
	return r.goTo(outcome{"/account", "Your choice is saved."})
}

func signOutEverywhere(r *request) error {
	if err := r.app.EndSessions(r.ctx, r.actor, r.actor.ID); err != nil {
		return err
	}
	r.setCookie(sessionCookie, "")
	return r.goTo(outcome{"/sign-in", "You are signed out everywhere."})
}
