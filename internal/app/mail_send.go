package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
)

// turnWait is how long a mail rests when another worker has its turn.
const turnWait = 5 * time.Second

// StartMail sends queued mail in the background until it is stopped. Any number of instances may.
func (a *App) StartMail(ctx context.Context, log *slog.Logger) (stop func(context.Context) error, err error) {
	if a.mailer == nil {
		return func(context.Context) error { return nil }, nil
	}
	running, stopDialling := context.WithCancel(context.WithoutCancel(ctx))
	stopWorkers, err := a.db.WorkMail(ctx, log, func(job context.Context, id int64) (time.Duration, error) {
		queued, err := a.deliver(job, running, id)
		if errors.Is(err, db.ErrMailInHand) || errors.Is(err, context.Canceled) { // no try was made
			return turnWait, nil
		}
		if err != nil {
			return 0, err
		}
		if queued.Fault != "" {
			fault := anyAddress.ReplaceAllString(queued.Fault, "…@")
			log.Warn("mail was not taken", "mail", id, "tries", queued.Tries, "state", queued.State, "error", fault)
		}
		if queued.State == mail.Queued {
			return queued.Wait(), nil
		}
		return 0, nil
	})
	if err != nil {
		stopDialling()
		return nil, err
	}
	return func(ctx context.Context) error {
		stopDialling()
		return stopWorkers(ctx)
	}, nil
}

// anyAddress keeps recipients' names out of the log.
var anyAddress = regexp.MustCompile(`\S+@`)

// errNothingToSay drops a mail.
var errNothingToSay = errors.New("there is nothing to say")

// Deliver makes one try at a queued mail, and gives it as it then stands. The context bounds only the wait for its turn.
//
// A server may take ten minutes to answer, so no transaction is open while it has the message. A crash between its
// taking the message and the record of that sends it again, under the same Message-ID.
func (a *App) Deliver(ctx context.Context, id int64) (mail.Message, error) {
	return a.deliver(ctx, context.WithoutCancel(ctx), id)
}

// deliver gives up connecting when running ends. Once a message is on its way, it sees it through and records that.
func (a *App) deliver(waiting, running context.Context, id int64) (mail.Message, error) {
	release, err := a.db.TakeMailTurn(waiting, id)
	if err != nil {
		return mail.Message{}, err
	}
	defer release()
	queued, err := view(waiting, a, systemActor, access.SignedIn, func(w *work) (mail.Message, error) { return w.Mail(id) })
	if errors.Is(err, ErrNotFound) {
		return mail.Message{State: mail.Dropped}, nil
	}
	if err != nil || queued.State != mail.Queued {
		return queued, err
	}
	// Connecting comes first, so that the message is written from the desk as it stands after any wait.
	session, fault := a.dial(running, queued)
	if fault == nil {
		defer session.Close()
	}
	if running.Err() != nil {
		return queued, running.Err()
	}
	ctx := context.WithoutCancel(running)
	message, err := a.composeMail(ctx, &queued)
	if err != nil || queued.State != mail.Queued {
		return queued, err
	}
	if len(message.To) == 0 {
		fault = noAddress(queued.To)
	} else if fault == nil {
		fault = session.Send(message)
	}
	return a.recordTry(ctx, queued, message, fault)
}

// noAddress is the name of a reinsurer that has lost its contacts since the mail was queued.
type noAddress string

func (n noAddress) Error() string { return string(n) + " has no email address." }

// isFinal says that trying again cannot help, or could do harm.
func isFinal(fault error) bool {
	return errors.As(fault, new(noAddress)) || errors.As(fault, &smtp.Refusal{}) ||
		errors.As(fault, &smtp.SignInRefused{}) || errors.As(fault, &smtp.Unconfirmed{})
}

// composeMail writes the message, or drops a mail that has nothing left to say. It brings the mail up to date.
func (a *App) composeMail(ctx context.Context, queued *mail.Message) (message smtp.Message, err error) {
	compose := func(w *work, write func() (smtp.Message, error)) (err error) {
		*queued, err = w.LockMail(queued.ID)
		if err != nil || queued.State != mail.Queued {
			return err
		}
		message, err = write()
		if !errors.Is(err, errNothingToSay) {
			return err
		}
		queued.State = mail.Dropped
		queued.Fault = ""
		return w.SaveMail(*queued)
	}
	err = a.change(ctx, systemActor, access.WorkCases, func(w *work) error {
		if queued.Kind == mail.Notice {
			return w.changeCase(CaseRevision{Ref: desk.Ref(queued.Case)}, func(w caseWork) error {
				return compose(w.work, func() (smtp.Message, error) { return w.noticeMessage(w.c.Notices[queued.Notice-1]) })
			})
		}
		// A password link must not be made for an address while that is being corrected.
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		return compose(w, func() (smtp.Message, error) { return w.userMessage(a.mailer.Site, *queued) })
	})
	message.ID = fmt.Sprintf("facdesk.%d.%d", queued.ID, queued.QueuedAt.UnixMicro())
	return message, err
}

func (a *App) recordTry(ctx context.Context, queued mail.Message, message smtp.Message, fault error) (mail.Message, error) {
	record := func(w *work) (err error) {
		queued, err = w.LockMail(queued.ID)
		if err != nil || fault != nil && queued.State != mail.Queued { // it was cancelled meanwhile, and did not go
			return err
		}
		queued.Recipients = recipients(message)
		queued.Tried(w.At, printable(fault), isFinal(fault))
		return w.SaveMail(queued)
	}
	err := a.change(ctx, systemActor, access.WorkCases, func(w *work) error {
		if queued.Kind != mail.Notice {
			return record(w)
		}
		return w.changeCase(CaseRevision{Ref: desk.Ref(queued.Case)}, func(w caseWork) error {
			if err := record(w.work); err != nil {
				return err
			}
			w.c.NoteMailOutcome(w.Act, w.c.Notices[queued.Notice-1], queued.State)
			return nil
		})
	})
	return queued, err
}

func recipients(message smtp.Message) string {
	emails := make([]string, len(message.To))
	for i, to := range message.To {
		emails[i] = to.Email
	}
	return strings.Join(emails, ", ")
}

// printable is a server's words as they can be stored and shown.
func printable(err error) string {
	if err == nil {
		return ""
	}
	return fmt.Sprintf("%.500s", strings.ToValidUTF8(strings.ReplaceAll(err.Error(), "\x00", ""), ""))
}
