package app

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// GroupRole gives a role to the members of one of the identity provider's groups.
type GroupRole struct {
	Group string
	Role  access.Role
}

// Covers says whether a group, as the provider names it, is this one. Keycloak writes a top-level group as a path.
func (g GroupRole) Covers(group string) bool { return group == g.Group || group == "/"+g.Group }

// RoleSource is who sets the roles of those who sign on.
type RoleSource int

// The sources.
const (
	RolesFromGroups RoleSource = iota
	RolesFromDesk
)

// RoleSourceOf is the desk itself when no group is mapped.
func RoleSourceOf(mapping []GroupRole) RoleSource {
	if len(mapping) == 0 {
		return RolesFromDesk
	}
	return RolesFromGroups
}

func mappedRoles(groups []string, mapping []GroupRole) []access.Role {
	var roles []access.Role
	for _, m := range mapping {
		if slices.ContainsFunc(groups, m.Covers) && !slices.Contains(roles, m.Role) {
			roles = append(roles, m.Role)
		}
	}
	return roles
}

// SignOn gives a session to someone whom the identity provider vouches for, and brings their account into line with
// what it says. With no mapping, only those whom an administrator has added get in. A refusal is a field.Problems.
func (a *App) SignOn(ctx context.Context, id signon.Identity, mapping []GroupRole) (access.Token, error) {
	source := RoleSourceOf(mapping)
	session := access.NewToken()
	// Someone who has lost every role is refused, but that loss must still be stored.
	var refusal error
	err := a.change(ctx, identityProvider, access.Administer, func(w *work) error {
		user, err := w.accountFor(id)
		if err != nil {
			return err
		}
		if source == RolesFromGroups {
			user.Roles = mappedRoles(id.Groups, mapping)
		}
		refusal = signOnRefusal(user, source)
		if len(user.Roles) == 0 && !user.SignsOn() {
			return refusal
		}
		user.Issuer = id.Issuer
		user.Subject = id.Subject
		user.Name = cmp.Or(typed.Line(id.Name), user.Name)
		user.Email = cmp.Or(id.Email, user.Email)
		if err := w.saveUser(&user, source); err != nil {
			return err
		}
		if refusal != nil {
			w.log("user.sign_in_failed", "A single sign-on was refused").User = user.ID
			return w.Revoke(user.ID, w.At)
		}
		return w.startSession(user, session, "Signed in by single sign-on")
	})
	if err != nil {
		return session, err
	}
	return session, refusal
}

func signOnRefusal(user access.User, source RoleSource) error {
	switch {
	case user.Disabled:
		return field.Refuse("", "Your account at this desk is disabled.")
	case len(user.Roles) > 0:
		return nil
	case source == RolesFromGroups:
		return field.Refuse("", "You are in no group that has a role at this desk. Ask your IT department to add you to one.")
	case user.ID == 0:
		return field.Refuse("", "No account at this desk has your email address. Ask an administrator of the desk to add you.")
	}
	return field.Refuse("", "You have no role at this desk. Ask an administrator of the desk for one.")
}

var identityProvider = Actor{User: access.User{Person: access.Person{Name: "The identity provider"}, Roles: access.Roles}}

// accountFor knows a person by the provider's subject. An email only ever leads to an account that no subject of that
// provider has, since addresses are handed on when people leave.
func (w *work) accountFor(id signon.Identity) (access.User, error) {
	if err := w.Lock(db.LockUsers); err != nil {
		return access.User{}, err
	}
	users, err := w.Users()
	if err != nil {
		return access.User{}, err
	}
	if i := slices.IndexFunc(users, func(u access.User) bool { return u.Issuer == id.Issuer && u.Subject == id.Subject }); i >= 0 {
		return users[i], nil
	}
	return accountByEmail(users, id)
}

// accountByEmail gives the zero User for someone new.
func accountByEmail(users []access.User, id signon.Identity) (access.User, error) {
	i := slices.IndexFunc(users, func(u access.User) bool { return u.Email == strings.ToLower(id.Email) })
	var why string
	switch {
	case id.Email == "":
		why = "The identity provider gave no email address. It must put one in the ID token or in UserInfo."
	case i < 0:
		return access.User{}, nil
	case users[i].Program || users[i].Issuer == id.Issuer:
		why = "Your email address belongs to another account at this desk. Ask an administrator to change that account's."
	case !id.EmailVerified:
		why = "An account at this desk has your email address, but the identity provider does not vouch for it. Ask your IT department."
	default:
		return users[i], nil
	}
	return access.User{}, field.Refuse("", "%s", why)
}
