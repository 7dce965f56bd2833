package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/smtp"
)

// StartMail sends queued mail in the background until it is stopped. Any number of instances may.
func (a *App) StartMail(ctx context.Context, log *slog.Logger) (stop func(context.Context) error, err error) {
	if a.post == nil {
		return func(context.Context) error { return nil }, nil
	}
	return a.db.WorkMail(ctx, log, func(ctx context.Context, id int64) error {
		mail, err := a.Deliver(ctx, id)
		if err == nil && mail.Fault != "" {
			log.Warn("mail was not taken", "mail", id, "tries", mail.Tries, "state", mail.State, "error", anyAddress.ReplaceAllString(mail.Fault, "…@"))
		}
		if err == nil && mail.State == desk.MailQueued {
			err = errors.New("to be tried again")
		}
		return err
	})
}

// anyAddress keeps recipients' names out of the log.
var anyAddress = regexp.MustCompile(`\S+@`)

// errNothingToSay drops a mail.
var errNothingToSay = errors.New("there is nothing to say")

// Deliver makes one try at a queued mail, and gives it as it then stands.
//
// A notice is sent under its case's lock, so it cannot be cancelled, or sent by another instance, while it is on its
// way. A crash between the server's taking a message and the commit sends it again, under the same Message-ID.
func (a *App) Deliver(ctx context.Context, id int64) (desk.Mail, error) {
	mail, err := view(ctx, a, itself, desk.SignedIn, func(w *work) (desk.Mail, error) { return w.Mail(id) })
	if errors.Is(err, ErrNotFound) {
		return desk.Mail{State: desk.MailDropped}, nil
	} else if err != nil || mail.State != desk.MailQueued {
		return mail, err
	}
	session, unreachable := a.post.Dial(ctx)
	if unreachable == nil {
		defer session.Close()
	}
	// try gives the state that it left the mail in, or none if it did not try.
	try := func(w *work, compose func() (smtp.Message, error)) (outcome desk.MailState, err error) {
		if mail, err = w.LockMail(id); err != nil || mail.State != desk.MailQueued {
			return "", err
		}
		message, err := compose()
		if errors.Is(err, errNothingToSay) {
			mail.State, mail.Fault = desk.MailDropped, ""
			return "", w.SaveMail(mail)
		} else if err != nil {
			return "", err
		}
		message.ID = fmt.Sprintf("facdesk.%d.%d", id, mail.QueuedAt.UnixMicro())
		switch mail.Recipients = recipients(message); {
		case len(message.To) == 0:
			mail.Tried(w.At, mail.To+" has no email address.", true)
		case unreachable != nil:
			mail.Tried(w.At, printable(unreachable), false)
		default:
			err := session.Send(message)
			mail.Tried(w.At, printable(err), errors.As(err, &smtp.Refusal{}))
		}
		return mail.State, w.SaveMail(mail)
	}
	// Once the server has the message, that must be recorded, however long it took.
	err = a.change(context.WithoutCancel(ctx), itself, desk.WorkCases, func(w *work) error {
		if mail.Kind != desk.NoticeMail {
			_, err := try(w, func() (smtp.Message, error) { return w.userMessage(a.post.Site, mail) })
			return err
		}
		return w.changeCase(At{Ref: mail.Case}, func(w caseWork) error {
			notice := w.c.Notices[mail.Notice-1]
			outcome, err := try(w.work, func() (smtp.Message, error) { return w.noticeMessage(notice) })
			switch outcome {
			case desk.MailSent:
				w.c.MarkMailed(w.Act, notice)
			case desk.MailFailed:
				w.c.MarkUnmailed(notice)
			}
			return err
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
