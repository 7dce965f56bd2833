package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/smtp"
)

// turnWait is how long a mail rests when another worker has its turn.
const turnWait = 5 * time.Second

// StartMail sends queued mail in the background until it is stopped. Any number of instances may.
func (a *App) StartMail(ctx context.Context, log *slog.Logger) (stop func(context.Context) error, err error) {
	if a.post == nil {
		return func(context.Context) error { return nil }, nil
	}
	running, stopDialling := context.WithCancel(context.WithoutCancel(ctx))
	stopWorkers, err := a.db.WorkMail(ctx, log, func(job context.Context, id int64) (time.Duration, error) {
		mail, err := a.deliver(job, running, id)
		if errors.Is(err, db.ErrMailInHand) || errors.Is(err, context.Canceled) { // no try was made
			return turnWait, nil
		}
		if err != nil {
			return 0, err
		}
		if mail.Fault != "" {
			fault := anyAddress.ReplaceAllString(mail.Fault, "…@")
			log.Warn("mail was not taken", "mail", id, "tries", mail.Tries, "state", mail.State, "error", fault)
		}
		if mail.State == desk.MailQueued {
			return mail.Wait(), nil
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
func (a *App) Deliver(ctx context.Context, id int64) (desk.Mail, error) {
	return a.deliver(ctx, context.WithoutCancel(ctx), id)
}

// deliver gives up connecting when running ends. Once a message is on its way, it sees it through and records that.
func (a *App) deliver(waiting, running context.Context, id int64) (desk.Mail, error) {
	release, err := a.db.TakeMailTurn(waiting, id)
	if err != nil {
		return desk.Mail{}, err
	}
	defer release()
	mail, err := view(waiting, a, itself, desk.SignedIn, func(w *work) (desk.Mail, error) { return w.Mail(id) })
	if errors.Is(err, ErrNotFound) {
		return desk.Mail{State: desk.MailDropped}, nil
	}
	if err != nil || mail.State != desk.MailQueued {
		return mail, err
	}
	// Connecting comes first, so that the message is written from the desk as it stands after any wait.
	session, fault := a.dial(running, mail)
	if fault == nil {
		defer session.Close()
	}
	if running.Err() != nil {
		return mail, running.Err()
	}
	ctx := context.WithoutCancel(running)
	message, err := a.composeMail(ctx, &mail)
	if err != nil || mail.State != desk.MailQueued {
		return mail, err
	}
	if len(message.To) == 0 {
		fault = noAddress(mail.To)
	} else if fault == nil {
		fault = session.Send(message)
	}
	return a.recordTry(ctx, mail, message, fault)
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
func (a *App) composeMail(ctx context.Context, mail *desk.Mail) (message smtp.Message, err error) {
	compose := func(w *work, write func() (smtp.Message, error)) (err error) {
		*mail, err = w.LockMail(mail.ID)
		if err != nil || mail.State != desk.MailQueued {
			return err
		}
		message, err = write()
		if !errors.Is(err, errNothingToSay) {
			return err
		}
		mail.State, mail.Fault = desk.MailDropped, ""
		return w.SaveMail(*mail)
	}
	err = a.change(ctx, itself, desk.WorkCases, func(w *work) error {
		if mail.Kind == desk.NoticeMail {
			return w.changeCase(At{Ref: mail.Case}, func(w caseWork) error {
				return compose(w.work, func() (smtp.Message, error) { return w.noticeMessage(w.c.Notices[mail.Notice-1]) })
			})
		}
		// A password link must not be made for an address while that is being corrected.
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		return compose(w, func() (smtp.Message, error) { return w.userMessage(a.post.Site, *mail) })
	})
	message.ID = fmt.Sprintf("facdesk.%d.%d", mail.ID, mail.QueuedAt.UnixMicro())
	return message, err
}

func (a *App) recordTry(ctx context.Context, mail desk.Mail, message smtp.Message, fault error) (desk.Mail, error) {
	record := func(w *work) (err error) {
		mail, err = w.LockMail(mail.ID)
		if err != nil || fault != nil && mail.State != desk.MailQueued { // it was cancelled meanwhile, and did not go
			return err
		}
		mail.Recipients = recipients(message)
		mail.Tried(w.At, printable(fault), isFinal(fault))
		return w.SaveMail(mail)
	}
	err := a.change(ctx, itself, desk.WorkCases, func(w *work) error {
		if mail.Kind != desk.NoticeMail {
			return record(w)
		}
		return w.changeCase(At{Ref: mail.Case}, func(w caseWork) error {
			if err := record(w.work); err != nil {
				return err
			}
			w.c.NoteMailOutcome(w.Act, w.c.Notices[mail.Notice-1], mail.State)
			return nil
		})
	})
	return mail, err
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
