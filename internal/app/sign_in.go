package app

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/auth"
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
	ErrThrottled     = errors.New("there have been too many failed tries: wait 15 minutes, or ask an administrator for a new link")
)

// SignIn gives a session. The address is the network's, for throttling.
func (a *App) SignIn(ctx context.Context, email, password, address string) (auth.Token, error) {
	user, err := a.authenticate(ctx, email, password, address)
	if err != nil {
		return "", err
	}
	session := auth.NewToken()
	return session, a.change(ctx, Actor{User: user}, desk.SignedIn, func(w *work) error { return w.startSession(user, session) })
}

func emailSubject(email string) []byte { return auth.Token("email " + email).Hash() }

// authenticate counts a try before it checks it, so that tries made at once cannot slip past the limit.
func (a *App) authenticate(ctx context.Context, email, password, address string) (user desk.User, err error) {
	email = strings.ToLower(strings.TrimSpace(email))
	byEmail, byAddress := emailSubject(email), auth.Token("address "+address).Hash()
	var hash string
	var tried time.Time
	err = a.change(ctx, itself, desk.SignedIn, func(w *work) error {
		tried = w.At
		lockErr := w.Lock(db.LockSignIn)
		emails, emailErr := w.Attempts(byEmail, w.At.Add(-ThrottleWindow))
		addresses, addressErr := w.Attempts(byAddress, w.At.Add(-ThrottleWindow))
		if err := errors.Join(lockErr, emailErr, addressErr); err != nil {
			return err
		} else if emails >= failuresPerEmail || addresses >= failuresPerAddress {
			return ErrThrottled
		}
		if user, hash, err = w.Credentials(email); err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		return errors.Join(w.AddAttempt(byEmail, w.At), w.AddAttempt(byAddress, w.At))
	})
	if err != nil {
		return user, err
	}
	right, err := auth.PasswordMatches(ctx, hash, password)
	if err != nil {
		return user, err
	}
	right = right && !user.Disabled
	err = a.change(ctx, itself, desk.SignedIn, func(w *work) error {
		if right {
			return errors.Join(w.ForgetAttempts(byEmail), w.ForgetAttempt(byAddress, tried))
		} else if user.ID != 0 {
			w.log("user.sign_in_failed", "A sign-in failed").User = user.ID
		}
		return nil
	})
	if err == nil && !right {
		err = ErrWrongPassword
	}
	return user, err
}

func (w *work) startSession(user desk.User, session auth.Token) error {
	w.By = user.Person
	w.log("user.signed_in", "Signed in").User = user.ID
	return errors.Join(w.ForgetAttempts(emailSubject(user.Email)), w.StartSession(session, user.ID, w.At))
}

// SignInAsSample signs in with no password as the first person with a role. It works only on sample data.
func (a *App) SignInAsSample(ctx context.Context, role desk.Role) (auth.Token, error) {
	session := auth.NewToken()
	return session, a.change(ctx, itself, desk.SignedIn, func(w *work) error {
		users, err := w.Users()
		var first desk.User
		for _, user := range users {
			if user.Has(role) && (first.ID == 0 || user.ID < first.ID) {
				first = user
			}
		}
		if err != nil || first.ID == 0 || !w.Settings.Sample {
			return errors.Join(err, ErrNotFound)
		}
		return w.startSession(first, session)
	})
}

// Session finds who holds a session that has not expired.
func (a *App) Session(ctx context.Context, session auth.Token) (actor Actor, err error) {
	err = a.db.Write(ctx, func(tx *db.Tx) error {
		now := a.now()
		actor.User, err = tx.SessionUser(session, now, now.Add(-SessionLife), now.Add(-SessionIdle))
		return err
	})
	return actor, err
}

// SignOut ends a session.
func (a *App) SignOut(ctx context.Context, actor Actor, session auth.Token) error {
	return a.change(ctx, actor, desk.SignedIn, func(w *work) error {
		w.log("user.signed_out", "Signed out").User = actor.ID
		return w.EndSession(session)
	})
}
