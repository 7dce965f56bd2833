package app

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/mail"
)

// How long a one-time link works, when an administrator hands it over and when it is mailed.
const (
	LinkLife  = 72 * time.Hour
	ResetLife = 10 * time.Minute
)

// Within ThrottleWindow, how often a link may be asked for.
const (
	resetsPerEmail   = 3
	resetsPerAddress = 20
)

// SetupLink makes a link that creates the first administrator. It is empty once the desk has users.
func (a *App) SetupLink(ctx context.Context) (token access.Token, err error) {
	err = a.change(ctx, systemActor, access.Administer, func(w *work) error {
		users, err := w.Users()
		if err != nil || len(users) > 0 {
			return err
		}
		token = access.NewToken()
		return w.AddLink(token, 0, w.At.Add(LinkLife))
	})
	return token, err
}

// Invitation is a new link at which a user sets a password, and what became of their earlier links.
type Invitation struct {
	Token access.Token
	// Replaced have stopped working, and Kept work until any one link is used.
	Replaced, StillWorking int
}

// Invite makes a link in place of any earlier one. The same request again, as from a reload, must not end the link
// that was just copied, and cannot show it, since only its hash is stored. So it makes another beside it.
func (a *App) Invite(ctx context.Context, actor Actor, userID int64) (Invitation, error) {
	var made Invitation
	repeated := false
	invite := func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		user, err := w.User(userID)
		if err != nil {
			return err
		}
		made, err = w.invite(user, repeated)
		return err
	}
	actor.Repeated = &repeated
	err := a.change(ctx, actor, access.Administer, invite)
	if err == nil && repeated {
		actor.Request = ""
		err = a.change(ctx, actor, access.Administer, invite)
	}
	return made, err
}

// PasswordLink is Invite for a caller that needs only the link.
func (a *App) PasswordLink(ctx context.Context, actor Actor, userID int64) (access.Token, error) {
	made, err := a.Invite(ctx, actor, userID)
	return made.Token, err
}

// HasLink says whether a user has a link that works.
func (a *App) HasLink(ctx context.Context, actor Actor, userID int64) (bool, error) {
	count, err := view(ctx, a, actor, access.ReadUsers, func(w *work) (int, error) { return w.WorkingLinks(userID, w.At) })
	return count > 0, err
}

func (w *work) invite(user access.User, keepEarlier bool) (made Invitation, err error) {
	if why := user.WhyNoPassword(); why != "" {
		return made, field.Refuse("", "%s", why)
	}
	if keepEarlier {
		made.StillWorking, err = w.WorkingLinks(user.ID, w.At)
	} else {
		made.Replaced, err = w.EndLinks(user.ID, w.At)
	}
	if err != nil {
		return made, err
	}
	made.Token = access.NewToken()
	w.log("user.invited", "Made a link for setting a password").User = user.ID
	return made, w.AddLink(made.Token, user.ID, w.At.Add(LinkLife))
}

// RescueLink is the operator's way back in. It also takes the user off single sign-on, whose provider may be what was lost,
// and can make them an administrator, since the provider may have taken that role from everyone.
func (a *App) RescueLink(ctx context.Context, actor Actor, email string, administrator bool) (Invitation, error) {
	var made Invitation
	err := a.change(ctx, actor, access.Administer, func(w *work) error {
		user, err := w.lockUserByEmail(email)
		if err != nil {
			return err
		}
		user.Issuer = ""
		user.Subject = ""
		if administrator && !slices.Contains(user.Roles, access.Administrator) {
			user.Roles = append(user.Roles, access.Administrator)
		} else if len(user.Roles) == 0 {
			return field.Refuse("", "%s has no role left: give --administrator", user.Name)
		}
		if err := w.saveUser(&user, RolesFromDesk); err != nil {
			return err
		}
		made, err = w.invite(user, false)
		return err
	})
	return made, err
}

// AskForReset mails a link to whoever has an email, and answers alike if nobody does. The address is the network's.
func (a *App) AskForReset(ctx context.Context, email, address string) error {
	email = plainEmail(email)
	return a.change(ctx, systemActor, access.SignedIn, func(w *work) error {
		if !w.canMail {
			return field.Refuse("", noMailServer)
		}
		byEmail := allowance{subject: throttleSubject("reset", email), tries: resetsPerEmail}
		byAddress := allowance{subject: throttleSubject("reset from", address), tries: resetsPerAddress}
		if err := w.throttle(byEmail, byAddress); err != nil {
			return err
		}
		user, _, err := w.Credentials(email)
		switch {
		case errors.Is(err, ErrNotFound):
			return nil
		case err != nil:
			return fmt.Errorf("looking up the account: %w", err)
		case user.WhyNoPassword() != "":
			return nil
		}
		w.log("user.reset_asked", "Someone asked for a password link by mail").User = user.ID
		return w.QueueForUsers(mail.PasswordReset, rand.Text(), []int64{user.ID}, w.At)
	})
}

// LinkUser is whom a link is for. The first administrator has no ID yet.
func (a *App) LinkUser(ctx context.Context, token access.Token) (access.User, error) {
	return view(ctx, a, systemActor, access.SignedIn, func(w *work) (access.User, error) { return w.linkUser(token) })
}

func (w *work) linkUser(token access.Token) (access.User, error) {
	id, err := w.LinkUser(token, w.At)
	if err != nil || id == 0 {
		return access.User{}, err
	}
	user, err := w.User(id)
	if err == nil && user.WhyNoPassword() != "" {
		err = ErrNotFound
	}
	return user, err
}

// Welcome is what a person types at a link. Only the first administrator gives more than a password.
type Welcome struct {
	Password             string
	Name, Email, Company string
	Roles                []access.Role
}

// UseLink spends a link, and gives a session.
func (a *App) UseLink(ctx context.Context, token access.Token, welcome Welcome) (access.Token, error) {
	if _, err := a.LinkUser(ctx, token); err != nil {
		return "", err
	}
	// Hashing is slow, so it comes before the lock. Its refusal waits, to be shown with the form's other problems.
	hash, passwordErr := hashNewPassword(ctx, welcome.Password)
	session := access.NewToken()
	return session, a.change(ctx, systemActor, access.SignedIn, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		user, err := w.linkUser(token)
		if err != nil {
			return err
		}
		if user.ID == 0 {
			passwordProblems, _ := errors.AsType[field.Problems](passwordErr)
			user, err = w.addFirstAdministrator(welcome, passwordProblems)
			if err != nil {
				return err
			}
		}
		if passwordErr != nil {
			return passwordErr
		}
		return w.setPassword(user, hash, session)
	})
}

// addFirstAdministrator also names the company.
func (w *work) addFirstAdministrator(welcome Welcome, passwordProblems field.Problems) (access.User, error) {
	user := access.User{
		Person: access.Person{Name: welcome.Name},
		Email:  welcome.Email,
		Roles:  append(slices.Clone(welcome.Roles), access.Administrator),
	}
	w.Settings.Company = welcome.Company
	if ps := slices.Concat(w.Settings.Problems(), user.Problems(), passwordProblems); len(ps) > 0 {
		return user, ps
	}
	if err := w.saveUser(&user, RolesFromDesk); err != nil {
		return user, err
	}
	return user, w.saveSettings(w.Settings)
}
