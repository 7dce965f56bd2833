package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
)

// ChangePassword gives a new session in place of all the user's others.
func (a *App) ChangePassword(ctx context.Context, actor Actor, address, current, password string) (access.Token, error) {
	hash, err := hashNewPassword(ctx, password)
	if err != nil {
		return "", err
	}
	user, err := a.authenticate(ctx, actor.Email, current, address)
	if errors.Is(err, ErrWrongPassword) {
		return "", field.Refuse("current", "is not your password")
	}
	if err != nil {
		return "", err
	}
	session := access.NewToken()
	return session, a.change(ctx, Actor{User: user}, access.SignedIn, func(w *work) error {
		return w.setPassword(user, hash, session)
	})
}

func hashNewPassword(ctx context.Context, password string) (string, error) {
	if err := access.CheckNewPassword(password); err != nil {
		return "", field.Refuse("password", "%v", err)
	}
	return access.HashPassword(ctx, password)
}

// setPassword ends every other session, link and token, in case the old password was known.
func (w *work) setPassword(user access.User, hash string, session access.Token) error {
	w.By = user.Person
	w.log("user.password_set", "Set a password").User = user.ID
	if err := w.SetPassword(user.ID, hash); err != nil {
		return fmt.Errorf("storing the password: %w", err)
	}
	if err := w.Revoke(user.ID, w.At); err != nil {
		return fmt.Errorf("ending the user's sessions, links and tokens: %w", err)
	}
	return w.startSession(user, session, "Signed in")
}
