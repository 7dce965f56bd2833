package server

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func listUsers(r *request) error {
	users, err := r.app.Users(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return r.draw(func(p templates.Page) templ.Component { return templates.Users(p, users) })
}

// userInPath is a new user when the path names none.
func (r *request) userInPath() (access.User, error) {
	users, err := r.app.Users(r.ctx, r.actor)
	if err != nil || r.Param("id") == "" {
		return access.User{}, err
	}
	if i := slices.IndexFunc(users, func(u access.User) bool { return u.ID == number(r.Param("id")) }); i >= 0 {
		return users[i], nil
	}
	return access.User{}, app.ErrNotFound
}

func editUser(r *request) error {
	user, err := r.userInPath()
	if err != nil {
		return err
	}
	hadLink, err := r.app.HasLink(r.ctx, r.actor, user.ID)
	if err != nil {
		return err
	}
	f := r.form().KeepOthersChanges()
	page := templates.FormPage{
		Title:  "Add a user",
		Back:   templates.Link{Label: "Users", URL: "/users"},
		Width:  templates.Narrow,
		Form:   f,
		Button: "Add the user",
	}
	if user.ID != 0 {
		page.Title = "Change a user"
		page.Button = "Save"
		page.Below = templates.UserAccess(r.page, user, r.takesPasswords(), hadLink)
	}
	user.Revision = carry(f, "seen", user.Revision)
	g := f.Group("", "")
	g.Text("name", "Name", &user.Name).Required()
	email := g.Text("email", "Email", &user.Email).Required()
	if hadLink {
		email.Help("Changing it ends the password link that they have been given.")
	}
	if user.SignsOn() && r.roleSource() == app.RolesFromDesk {
		page.Above = templates.Say(templates.Plain, "The identity provider sets this person's name and email at each sign-on.")
	}
	if user.SignsOn() && r.roleSource() == app.RolesFromGroups {
		page.Above = templates.Say(templates.Plain, "The identity provider sets this person's name, email and roles at each sign-on. "+
			"Their roles are now: "+cmp.Or(user.RoleNames(), "none")+".")
	} else {
		roles := form.PickSome(g, "roles", "Roles", &user.Roles, roleOptions(access.Roles)...).Required()
		if user.ID != 0 {
			roles.Help("Taking a role away revokes their API tokens in that role for good.")
		}
	}
	if user.ID != 0 {
		g.Check("disabled", "Disabled", &user.Disabled).Wide().
			Help("Ends their sessions and revokes their API tokens at once. Their past work keeps their name, " +
				"and their open cases stay theirs until a manager or an underwriter reassigns them.")
	} else {
		g.Check("program", "This is a program, not a person", &user.Program).Wide().
			Help("It gets API tokens, and cannot sign in. Replies to its cases' notices go to its email.")
	}
	id := user.ID
	done, err := r.submit(f, func() (err error) {
		id, err = r.app.SaveUserUnder(r.ctx, r.actor, user, r.roleSource())
		return err
	})
	switch {
	case err != nil:
		return err
	case !done:
		return r.drawFor(f, page.Draw)
	case user.ID == 0 && user.Program:
		return r.goTo(outcome{fmt.Sprint("/tokens/new?for=", id), "The program is added. Now make its token."})
	case user.ID == 0 && r.takesPasswords():
		return r.showPasswordLink(id, user.Name)
	case user.ID == r.actor.ID:
		return r.goTo(outcome{"/", "Your account is saved."})
	case user.Disabled && slices.Contains(user.Roles, access.Underwriter):
		const receipt = "The user is saved. Ask a manager to reassign any open cases, which the list of cases can show by underwriter."
		return r.goTo(outcome{"/users", receipt})
	case hadLink:
		return r.leaveInvitedUser(user)
	}
	return r.goTo(outcome{"/users", "The user is saved."})
}

// leaveInvitedUser says so if saving a user has ended their link.
func (r *request) leaveInvitedUser(user access.User) error {
	hasLink, err := r.app.HasLink(r.ctx, r.actor, user.ID)
	if err != nil {
		return err
	}
	if hasLink || user.Disabled {
		return r.goTo(outcome{"/users", "The user is saved."})
	}
	const receipt = "The user is saved. Their password link has stopped working, so make them a new one."
	return r.goTo(outcome{fmt.Sprint("/users/", user.ID), receipt})
}

func newPasswordLink(r *request) error {
	user, err := r.userInPath()
	if err != nil {
		return err
	}
	return r.showPasswordLink(user.ID, user.Name)
}

func (r *request) showPasswordLink(userID int64, name string) error {
	made, err := r.app.Invite(r.ctx, r.actor, userID)
	if err != nil {
		return err
	}
	page := templates.PasswordLink{
		Name: name, Link: r.site() + "/welcome/" + string(made.Token), Hours: int(app.LinkLife.Hours()),
		ReplacesEarlier: made.Replaced > 0, KeepsEarlier: made.StillWorking > 0,
	}
	return r.draw(page.Draw)
}

func signUserOut(r *request) error {
	if err := r.app.EndSessions(r.ctx, r.actor, number(r.Param("id"))); err != nil {
		return err
	}
	return r.goTo(outcome{"/users", "The user is signed out everywhere."})
}
