package app

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
)

// After a refused sign-in, mail fails without another for this long, so that a full queue cannot lock the account.
const (
	SignInPause         = time.Hour
	SignInPauseOnAsking = time.Minute
)

// signInGuard remembers this instance's last refused sign-in at the mail server.
type signInGuard struct {
	mutex     sync.Mutex
	refusal   error
	refusedAt time.Time
}

// dial signs in for one mail at a time, so that each learns from the last.
func (a *App) dial(ctx context.Context, queued mail.Message) (*smtp.Session, error) {
	guard := &a.mailer.signIn
	guard.mutex.Lock()
	defer guard.mutex.Unlock()
	pause := SignInPause
	if queued.AskedFor() {
		pause = SignInPauseOnAsking
	}
	if guard.refusal != nil && a.now().Sub(guard.refusedAt) < pause {
		return nil, fmt.Errorf("not tried, so as not to lock the account. "+
			"Mend the cause, and try again after a minute. Last time, %w", guard.refusal)
	}
	session, err := a.mailer.Dial(ctx)
	if err == nil {
		guard.refusal = nil
	} else if errors.As(err, &smtp.SignInRefused{}) {
		guard.refusal = err
		guard.refusedAt = a.now()
	}
	return session, err
}
