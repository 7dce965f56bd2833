package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// Users lists every account.
func (a *App) Users(ctx context.Context, actor Actor) ([]access.User, error) {
	return view(ctx, a, actor, access.ReadUsers, func(w *work) ([]access.User, error) { return w.Users() })
}

// Colleagues lists the names of those who hold a role now, or with no role of everyone.
func (a *App) Colleagues(ctx context.Context, actor Actor, role access.Role) ([]access.Person, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (people []access.Person, err error) {
		users, err := w.Users()
		for _, user := range users {
			if role == "" || user.Has(role) {
				people = append(people, user.Person)
			}
		}
		return people, err
	})
}

// UnderwritersAndLeavers also lists those who have been disabled, and says so in their names, since they may still have cases.
func (a *App) UnderwritersAndLeavers(ctx context.Context, actor Actor) ([]access.Person, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (people []access.Person, err error) {
		users, err := w.Users()
		for _, user := range users {
			if user.Disabled {
				user.Name += " (disabled)"
			}
			if slices.Contains(user.Roles, access.Underwriter) {
				people = append(people, user.Person)
			}
		}
		return people, err
	})
}

// Underwriter finds one by email.
func (a *App) Underwriter(ctx context.Context, actor Actor, email string) (access.Person, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (access.Person, error) {
		user, _, err := w.Credentials(plainEmail(email))
		if errors.Is(err, ErrNotFound) || err == nil && !user.Has(access.Underwriter) {
			err = field.Refuse("underwriter", "must be the email of someone who is an underwriter now")
		}
		return user.Person, err
	})
}

// SaveUser adds an account, or changes one that was edited from its Revision. It gives the ID.
// The roles of someone who signs on are the identity provider's to change.
func (a *App) SaveUser(ctx context.Context, actor Actor, user access.User) (int64, error) {
	return a.SaveUserUnder(ctx, actor, user, RolesFromGroups)
}

// SaveUserUnder is SaveUser on a desk that may keep the roles of those who sign on.
func (a *App) SaveUserUnder(ctx context.Context, actor Actor, user access.User, source RoleSource) (int64, error) {
	id, err := a.changeFor(ctx, actor, access.Administer, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		if stored, err := w.User(user.ID); err == nil {
			user.Issuer = stored.Issuer
			user.Subject = stored.Subject
			user.Program = stored.Program
			if user.SignsOn() && source == RolesFromGroups {
				user.Roles = stored.Roles
			}
		} else if !errors.Is(err, ErrNotFound) {
			return err
		}
		err := w.saveUser(&user, source)
		w.outcome = strconv.FormatInt(user.ID, 10)
		return err
	})
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(id, 10, 64)
}

// Leaver is an account after it was asked to be disabled.
type Leaver struct {
	access.User
	// Changed is false when this request did nothing, since an earlier one had done it.
	Changed bool
}

// DisableUser ends all the access of whoever has an email.
func (a *App) DisableUser(ctx context.Context, actor Actor, email string) (Leaver, error) {
	var leaver Leaver
	id, err := a.changeFor(ctx, actor, access.Administer, func(w *work) error {
		user, err := w.lockUserByEmail(email)
		if err != nil {
			return err
		}
		w.outcome = strconv.FormatInt(user.ID, 10)
		leaver.Changed = !user.Disabled
		user.Disabled = true
		return w.saveUser(&user, RolesFromDesk)
	})
	if err != nil {
		return leaver, err
	}
	userID, err := strconv.ParseInt(id, 10, 64)
	if err != nil {
		return leaver, err
	}
	leaver.User, err = view(ctx, a, actor, access.Administer, func(w *work) (access.User, error) { return w.User(userID) })
	return leaver, err
}

func (w *work) lockUserByEmail(email string) (access.User, error) {
	if err := w.Lock(db.LockUsers); err != nil {
		return access.User{}, err
	}
	user, _, err := w.Credentials(plainEmail(email))
	if errors.Is(err, ErrNotFound) {
		return user, field.Refuse("", "no user has the email %.200q", email)
	}
	return user, err
}

func (w *work) saveUser(user *access.User, source RoleSource) error {
	user.Email = strings.ToLower(user.Email)
	if ps := user.Problems(); len(ps) > 0 {
		return ps
	}
	user.Roles = slices.DeleteFunc(slices.Clone(access.Roles), func(role access.Role) bool { return !slices.Contains(user.Roles, role) })
	users, err := w.Users()
	if err != nil {
		return err
	}
	var before access.User
	administered := user.Has(access.Administrator)
	for _, other := range users {
		switch {
		case other.ID == user.ID:
			before = other
		case other.Email == user.Email:
			return field.Refuse("email", "already belongs to %s", other.Name)
		case other.Has(access.Administrator) && !other.Program && (other.HasPassword || other.SignsOn() || w.Settings.Sample):
			administered = true
		}
	}
	grants := trail.Changed(
		trail.Change{Field: "Roles", Before: before.RoleNames(), After: user.RoleNames()},
		switched("Access", !before.Disabled, !user.Disabled),
		trail.Change{Field: "Single sign-on by", Before: before.Issuer, After: user.Issuer},
		switched("Program", before.Program, user.Program),
	)
	identity := trail.Changed(
		trail.Change{Field: "Name", Before: before.Name, After: user.Name},
		trail.Change{Field: "Email", Before: before.Email, After: user.Email},
	)
	providerCanRestore := before.SignsOn() && source == RolesFromGroups && !user.Disabled
	wasAdministrator := before.Has(access.Administrator) && !before.Program
	switch {
	case before.ID != user.ID:
		return ErrNotFound
	case len(grants)+len(identity) == 0:
		return nil
	case before.Revision != user.Revision:
		return w.stale(db.LinkFilter{Kinds: []trail.Kind{"user.changed"}, User: user.ID}, before.Revision-user.Revision)
	case wasAdministrator && !administered && !providerCanRestore:
		return field.Refuse("", "%s is the last administrator who can sign in, so make someone else one first.", before.Name)
	}
	if err := w.SaveUser(user); err != nil {
		return err
	}
	entry := w.log("user.changed", "Changed a user")
	if before.ID == 0 {
		entry.Kind = "user.added"
		entry.Summary = "Added a user"
	}
	entry.User = user.ID
	entry.Item = fmt.Sprint("user/", user.ID)
	entry.Changes = grants
	entry.Private = identity
	return w.revokeOutdatedAccess(before, *user)
}

// revokeOutdatedAccess ends whatever was given out on the strength of what has just changed.
func (w *work) revokeOutdatedAccess(before, after access.User) error {
	if after.Disabled || before.Issuer != after.Issuer {
		return w.Revoke(after.ID, w.At)
	}
	if before.Email != after.Email {
		if _, err := w.EndLinks(after.ID, w.At); err != nil {
			return err
		}
	}
	tokens, err := w.Tokens(after.ID)
	if err != nil {
		return err
	}
	for _, token := range tokens {
		// The role before counts too, since v1.0.0 left a token unrevoked when its role was taken away.
		backed := before.Backs(token.Role) && after.Backs(token.Role)
		if backed || token.RevokedAt != nil || !w.At.Before(token.ExpiresAt) {
			continue
		}
		w.log("token.revoked", "Revoked API token %d, whose role was taken from its owner", token.ID).User = after.ID
		if err := w.RevokeToken(token.ID, w.At); err != nil {
			return err
		}
	}
	return nil
}
