package app

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// Users lists every account.
func (a *App) Users(ctx context.Context, actor Actor) ([]desk.User, error) {
	return view(ctx, a, actor, desk.ReadUsers, func(w *work) ([]desk.User, error) { return w.Users() })
}

// Colleagues lists the names of those who hold a role now, or with no role of everyone.
func (a *App) Colleagues(ctx context.Context, actor Actor, role desk.Role) ([]desk.Person, error) {
	return view(ctx, a, actor, desk.ReadCases, func(w *work) (people []desk.Person, err error) {
		users, err := w.Users()
		for _, user := range users {
			if role == "" || user.Has(role) {
				people = append(people, user.Person)
			}
		}
		return people, err
	})
}

// Underwriter finds one by email.
func (a *App) Underwriter(ctx context.Context, actor Actor, email string) (desk.Person, error) {
	return view(ctx, a, actor, desk.ReadCases, func(w *work) (desk.Person, error) {
		user, _, err := w.Credentials(plainEmail(email))
		if errors.Is(err, ErrNotFound) || err == nil && !user.Has(desk.Underwriter) {
			err = field.Refuse("underwriter", "must be the email of someone who is an underwriter now")
		}
		return user.Person, err
	})
}

// SaveUser adds an account, or changes one that was edited from its Revision. It gives the ID.
// The roles of someone who signs on are the identity provider's to change.
func (a *App) SaveUser(ctx context.Context, actor Actor, user desk.User) (int64, error) {
	id, err := a.changeFor(ctx, actor, desk.Administer, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		if stored, err := w.User(user.ID); err == nil {
			user.Issuer, user.Subject, user.Program = stored.Issuer, stored.Subject, stored.Program
			if user.SignsOn() {
				user.Roles = stored.Roles
			}
		} else if !errors.Is(err, ErrNotFound) {
			return err
		}
		err := w.saveUser(&user)
		w.outcome = strconv.FormatInt(user.ID, 10)
		return err
	})
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(id, 10, 64)
}

func (w *work) saveUser(user *desk.User) error {
	user.Email = strings.ToLower(user.Email)
	if ps := user.Problems(); len(ps) > 0 {
		return ps
	}
	user.Roles = slices.DeleteFunc(slices.Clone(desk.Roles), func(role desk.Role) bool { return !slices.Contains(user.Roles, role) })
	users, err := w.Users()
	if err != nil {
		return err
	}
	var before desk.User
	administered := user.Has(desk.Administrator)
	for _, other := range users {
		switch {
		case other.ID == user.ID:
			before = other
		case other.Email == user.Email:
			return field.Refuse("email", "already belongs to %s", other.Name)
		case other.Has(desk.Administrator) && (other.HasPassword || other.SignsOn() || w.Settings.Sample):
			administered = true
		}
	}
	grants := trail.Changed(trail.Change{Field: "Roles", Before: before.RoleNames(), After: user.RoleNames()}, switched("Access", !before.Disabled, !user.Disabled),
		trail.Change{Field: "Single sign-on by", Before: before.Issuer, After: user.Issuer}, switched("Program", before.Program, user.Program))
	identity := trail.Changed(trail.Change{Field: "Name", Before: before.Name, After: user.Name}, trail.Change{Field: "Email", Before: before.Email, After: user.Email})
	switch {
	case before.ID != user.ID:
		return ErrNotFound
	case len(grants)+len(identity) == 0:
		return nil
	case before.Revision != user.Revision:
		return w.stale(db.LinkFilter{Kinds: []trail.Kind{"user.changed"}, User: user.ID}, before.Revision-user.Revision)
	case before.Has(desk.Administrator) && !administered && (!before.SignsOn() || user.Disabled): // the provider can give the role back
		return field.Refuse("roles", "this is the last administrator who can sign in, so make someone else one first")
	}
	if err := w.SaveUser(user); err != nil {
		return err
	}
	entry := w.log("user.changed", "Changed a user")
	entry.Item, entry.Facts = userItem(user.ID), user.Facts()
	if entry.User, entry.Changes, entry.Private = user.ID, grants, identity; before.ID == 0 {
		entry.Kind, entry.Summary = "user.added", "Added a user"
	}
	if user.Disabled || before.Issuer != user.Issuer {
		return w.Revoke(user.ID, w.At)
	}
	return nil
}
