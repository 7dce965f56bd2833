package app

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
)

// How long a session lasts, and how many failures stop further tries for a while.
const (
	SessionIdle        = time.Hour
	SessionLife        = 12 * time.Hour
	ThrottleWindow     = 15 * time.Minute
	failuresPerEmail   = 5
	failuresPerAddress = 50
)

// The ways that signing in fails. Neither shows whether the account exists.
var (
	ErrWrongPassword = errors.New("the email or the password is wrong")
	ErrThrottled     = errors.New("there have been too many tries: wait 15 minutes, or ask an administrator for a new link")
)

// SignIn gives a session. The address is the network's, for throttling.
func (a *App) SignIn(ctx context.Context, email, password, address string) (access.Token, error) {
	user, err := a.authenticate(ctx, email, password, address)
	if err != nil {
		return "", err
	}
	session := access.NewToken()
	return session, a.change(ctx, Actor{User: user}, access.SignedIn, func(w *work) error {
		return w.startSession(user, session, "Signed in")
	})
}

// throttleSubject is hashed, so that the table of tries holds no email and no address.
func throttleSubject(kind, value string) []byte { return access.Token(kind + " " + value).Hash() }

func emailSubject(email string) []byte { return throttleSubject("email", email) }

func plainEmail(typed string) string { return strings.ToLower(strings.TrimSpace(typed)) }

// allowance is how many tries a subject has within ThrottleWindow.
type allowance struct {
	subject []byte
	tries   int
}

// throttle counts a try against each allowance. It is in the database, so that all instances share it.
func (w *work) throttle(allowances ...allowance) error {
	if err := w.Lock(db.LockSignIn); err != nil {
		return err
	}
	for _, a := range allowances {
		tries, err := w.Attempts(a.subject, w.At.Add(-ThrottleWindow))
		if err != nil {
			return fmt.Errorf("counting recent tries: %w", err)
		}
		if tries >= a.tries {
			return ErrThrottled
		}
		if err := w.AddAttempt(a.subject, w.At); err != nil {
			return fmt.Errorf("noting a try: %w", err)
		}
	}
	return nil
}

// authenticate counts a try before it checks it, so that tries made at once cannot slip past the limit.
func (a *App) authenticate(ctx context.Context, email, password, address string) (user access.User, err error) {
	email = plainEmail(email)
	byEmail := allowance{subject: emailSubject(email), tries: failuresPerEmail}
	byAddress := allowance{subject: throttleSubject("address", address), tries: failuresPerAddress}
	var hash string
	var tried time.Time
	err = a.change(ctx, systemActor, access.SignedIn, func(w *work) error {
		tried = w.At
		if err := w.throttle(byEmail, byAddress); err != nil {
			return err
		}
		user, hash, err = w.Credentials(email)
		if errors.Is(err, ErrNotFound) {
			return nil
		}
		return err
	})
	if err != nil {
		return user, err
	}
	right, err := access.PasswordMatches(ctx, hash, password)
	if err != nil {
		return user, err
	}
	right = right && !user.Disabled
	err = a.change(ctx, systemActor, access.SignedIn, func(w *work) error {
		if !right {
			if user.ID != 0 {
				w.log("user.sign_in_failed", "A sign-in failed").User = user.ID
			}
			return nil
		}
		if err := w.ForgetAttempts(byEmail.subject); err != nil {
			return fmt.Errorf("clearing failed tries: %w", err)
		}
		return w.ForgetAttempt(byAddress.subject, tried)
	})
	if err == nil && !right {
		err = ErrWrongPassword
	}
	return user, err
}

func (w *work) startSession(user access.User, session access.Token, how string) error {
	w.By = user.Person
	w.log("user.signed_in", "%s", how).User = user.ID
	if err := w.ForgetAttempts(emailSubject(user.Email)); err != nil {
		return fmt.Errorf("clearing failed tries: %w", err)
	}
	return w.StartSession(session, user.ID, w.At)
}

// SignInAsSample signs in with no password as the first person with a role. It works only on sample data.
func (a *App) SignInAsSample(ctx context.Context, role access.Role) (access.Token, error) {
	session := access.NewToken()
	return session, a.change(ctx, systemActor, access.SignedIn, func(w *work) error {
		users, err := w.Users()
		if err != nil {
			return fmt.Errorf("listing the users: %w", err)
		}
		var first access.User
		for _, user := range users {
			if user.Has(role) && !user.Program && (first.ID == 0 || user.ID < first.ID) {
				first = user
			}
		}
		if first.ID == 0 || !w.Settings.Sample {
			return ErrNotFound
		}
		return w.startSession(first, session, "Signed in")
	})
}

// Session gives the circumstances of a request, and who holds its session. With none that is live, the actor has no ID.
func (a *App) Session(ctx context.Context, session access.Token) (actor Actor, act desk.Act, err error) {
	err = a.touch(ctx, func(w *work) (err error) {
		act = w.Act
		if session != "" {
			actor.User, err = w.SessionUser(session, w.At, w.At.Add(-SessionLife), w.At.Add(-SessionIdle))
		}
		act.By = actor.Person
		if errors.Is(err, ErrNotFound) {
			return nil
		}
		return err
	})
	return actor, act, err
}

// SignOut ends a session.
func (a *App) SignOut(ctx context.Context, actor Actor, session access.Token) error {
	return a.change(ctx, actor, access.SignedIn, func(w *work) error {
		w.log("user.signed_out", "Signed out").User = actor.ID
		return w.EndSession(session)
	})
}

// EndPreviousSession ends the session that a browser held before it signed in again.
func (a *App) EndPreviousSession(ctx context.Context, session access.Token) error {
	return a.touch(ctx, func(w *work) error { return w.EndSession(session) })
}

// EndSessions signs a user out everywhere. Anyone may do so for themselves.
func (a *App) EndSessions(ctx context.Context, actor Actor, userID int64) error {
	permission := access.Administer
	if userID == actor.ID {
		permission = access.SignedIn
	}
	return a.change(ctx, actor, permission, func(w *work) error {
		if _, err := w.User(userID); err != nil {
			return err
		}
		w.log("user.signed_out", "Ended every session").User = userID
		return w.EndSessions(userID)
	})
}
