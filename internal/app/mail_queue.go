package app

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
	"github.com/facdesk/facdesk/internal/monthly"
)

// Mailer is how the desk sends mail.
type Mailer struct {
	*smtp.Server
	// Site is the desk's public address, for links.
	Site string

	signIn signInGuard
}

// MailWith has commands queue mail. Without it, notices wait to be sent by hand.
func (a *App) MailWith(mailer *Mailer) { a.mailer = mailer }

// Mailer is nil when no mail server is set up.
func (a *App) Mailer() *Mailer { return a.mailer }

const (
	mailsListed   = 50
	mailStoredFor = 90 * 24 * time.Hour
	noMailServer  = "No mail server is set up."
)

// mailable says whether a notice to a reinsurer would go by mail.
func (w *work) mailable(reinsurer library.Key) (bool, error) {
	if !w.canMail {
		return false, nil
	}
	all, err := w.Reinsurers()
	if err != nil {
		return false, fmt.Errorf("loading the reinsurers: %w", err)
	}
	return len(desk.Mailable(library.FindReinsurer(all, reinsurer))) > 0, nil
}

// queueNotices queues those that this command wrote.
func (w caseWork) queueNotices(from int) error {
	for _, n := range w.c.Notices[from:] {
		if !n.Due() || n.Brief == "" {
			continue
		}
		mailable, err := w.mailable(n.Reinsurer)
		if err != nil {
			return err
		}
		if !mailable {
			continue
		}
		if err := w.QueueNotice(w.c.ID, n.Number, w.At); err != nil {
			return fmt.Errorf("queueing notice %d: %w", n.Number, err)
		}
	}
	return nil
}

// MailNotice queues a notice that is due: one written when it could not be mailed, or one whose mail failed.
func (a *App) MailNotice(ctx context.Context, actor Actor, ref desk.Ref, number int) error {
	return a.changeCase(ctx, actor, access.WorkCases, CaseRevision{Ref: ref}, func(w caseWork) error {
		if number < 1 || number > len(w.c.Notices) {
			return ErrNotFound
		}
		n := w.c.Notices[number-1]
		if !n.Due() {
			return field.Refuse("", "That notice has been sent or cancelled.")
		}
		reinsurers, err := w.Reinsurers()
		if err != nil {
			return fmt.Errorf("loading the reinsurers: %w", err)
		}
		mails, err := w.CaseMails(w.c.ID)
		if err != nil {
			return fmt.Errorf("listing the case's mail: %w", err)
		}
		v := &desk.CaseView{Case: w.c, CanMail: w.canMail, Reinsurers: reinsurers, Mails: mails}
		if why := v.WhyByHand(n); why != "" {
			return field.Refuse("", "%s", why)
		}
		if earlier := v.MailOf(n); earlier != nil {
			return w.RequeueMail(earlier.ID)
		}
		return w.QueueNotice(w.c.ID, number, w.At)
	})
}

// queueForUsers queues a mail, once, for each person whom it suits.
func (w *work) queueForUsers(kind mail.Kind, about string, suits func(*access.User) bool) error {
	if !w.canMail {
		return nil
	}
	users, err := w.Users()
	if err != nil {
		return err
	}
	var ids []int64
	for _, user := range users {
		if !user.Program && !user.Disabled && suits(&user) {
			ids = append(ids, user.ID)
		}
	}
	return w.QueueForUsers(kind, about, ids, w.At)
}

// queueRoutineMail queues the day's digests, and the link to the report of the month that has just ended.
func (w *work) queueRoutineMail() error {
	day := mail.DigestDue(w.Settings, w.At)
	if !w.canMail || day == 0 {
		return nil
	}
	if err := w.queueForUsers(mail.Digest, day.ISO(), getsDigest); err != nil {
		return fmt.Errorf("queueing the digests: %w", err)
	}
	if err := w.queueMonthEnded(day.Month()); err != nil {
		return fmt.Errorf("queueing the link to last month's report: %w", err)
	}
	return w.SweepMail(w.At.Add(-mailStoredFor))
}

func getsDigest(u *access.User) bool {
	return u.Digest && (u.Can(access.WorkCases) || u.Can(access.ApproveOverrides))
}

// queueMonthEnded writes to those who can close last month, if it is waiting to be closed.
func (w *work) queueMonthEnded(thisMonth civil.Month) error {
	months, err := w.Months()
	if err != nil {
		return err
	}
	lastMonth := thisMonth - 1
	due := monthly.Months(months).Due(thisMonth)
	if len(due) == 0 || due[len(due)-1] != lastMonth {
		return nil
	}
	return w.queueForUsers(mail.MonthEnded, lastMonth.ISO(), func(u *access.User) bool { return u.Can(access.CloseMonths) })
}

// Outbox lists the mail that has not gone, and the latest that has.
func (a *App) Outbox(ctx context.Context, actor Actor) (mail.Outbox, error) {
	return view(ctx, a, actor, access.ReadUsers, func(w *work) (mail.Outbox, error) { return w.Outbox(mailsListed) })
}

// RetryMail has mails that are stuck tried again at once.
func (a *App) RetryMail(ctx context.Context, actor Actor, ids ...int64) error {
	return a.change(ctx, actor, access.Administer, func(w *work) error {
		if !w.canMail {
			return field.Refuse("", noMailServer)
		}
		for _, id := range ids {
			if err := w.RequeueMail(id); err != nil {
				return err
			}
		}
		return nil
	})
}

// SendTestMail queues a message to the actor.
func (a *App) SendTestMail(ctx context.Context, actor Actor) error {
	return a.change(ctx, actor, access.Administer, func(w *work) error {
		if !w.canMail {
			return field.Refuse("", noMailServer)
		}
		return w.QueueForUsers(mail.Test, rand.Text(), []int64{actor.ID}, w.At)
	})
}

// WantDigest stores the actor's own choice.
func (a *App) WantDigest(ctx context.Context, actor Actor, wanted bool) error {
	return a.change(ctx, actor, access.SignedIn, func(w *work) error { return w.SetDigest(actor.ID, wanted) })
}
