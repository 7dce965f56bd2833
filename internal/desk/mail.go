package desk

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// MailKind is a sort of message.
type MailKind string

// The kinds of mail. A notice goes to a reinsurer, and the rest to users.
const (
	NoticeMail      MailKind = "notice"
	DigestMail      MailKind = "digest"
	MonthEndedMail  MailKind = "month_ended"
	MonthClosedMail MailKind = "month_closed"
	ResetMail       MailKind = "reset"
	TestMail        MailKind = "test"
)

// MailState is where a mail stands.
type MailState string

// The states. A dropped mail had nothing to say, or no longer needed saying.
const (
	MailQueued  MailState = "queued"
	MailSent    MailState = "sent"
	MailFailed  MailState = "failed"
	MailDropped MailState = "dropped"
)

// MaxMailTries spans about eleven hours, since the wait after a try is its number to the fourth power, in seconds.
const MaxMailTries = 12

// Mail is one message on its way.
type Mail struct {
	ID    int64
	Kind  MailKind
	About string
	// To is the name of the user or the reinsurer, and Recipients the addresses last tried.
	To, Recipients string
	UserID         int64
	Case           Ref
	Notice         int
	NoticeKind     NoticeKind
	State          MailState
	QueuedAt       time.Time
	Tries          int
	TriedAt        *time.Time
	Fault          string
}

// Title says what the mail is.
func (m Mail) Title() string {
	switch m.Kind {
	case NoticeMail:
		return m.NoticeKind.Title()
	case DigestMail:
		return "Daily digest"
	case MonthEndedMail, MonthClosedMail:
		return "Report link for " + m.About
	case ResetMail:
		return "Password link"
	}
	return "Test message"
}

// Tried notes a try. A final fault is one that trying again cannot mend.
func (m *Mail) Tried(at time.Time, fault string, final bool) {
	m.Tries, m.TriedAt, m.Fault = m.Tries+1, &at, fault
	if fault == "" {
		m.State = MailSent
	} else if final || m.Tries >= MaxMailTries {
		m.State = MailFailed
	}
}

// Stuck says that a try has gone wrong, so that someone who has mended the cause may ask for another.
func (m Mail) Stuck() bool { return m.State == MailFailed || m.State == MailQueued && m.Tries > 0 }

// MailCounts is how much has not gone.
type MailCounts struct{ Queued, Failed int }

// Outbox is the mail that has not gone, and the latest that has.
type Outbox struct {
	MailCounts
	Unsent, Sent []Mail
}

// Mailable lists the reinsurer's contacts that have an address. The reinsurer may be nil.
func Mailable(reinsurer *library.Reinsurer) []library.Contact {
	if reinsurer == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(reinsurer.Contacts), func(c library.Contact) bool { return c.Email == "" })
}

// MailOf is a notice's mail, or nil.
func (f *File) MailOf(n *Notice) *Mail {
	if i := slices.IndexFunc(f.Mails, func(m Mail) bool { return m.Notice == n.Number }); i >= 0 {
		return &f.Mails[i]
	}
	return nil
}

// WhyByHand says why a notice cannot go by mail, or is empty.
func (f *File) WhyByHand(n *Notice) string {
	switch {
	case n.Brief == "":
		return "It holds health details, so it never goes by mail."
	case !f.CanMail:
		return "No mail server is set up."
	case len(Mailable(library.FindReinsurer(f.Reinsurers, n.Reinsurer))) == 0:
		return f.Submission(n.Reinsurer).Name + " has no email address in the library."
	}
	return ""
}

// ByHand lists the notices that are due, and that no mail is on its way for.
func (f *File) ByHand() []*Notice {
	return slices.DeleteFunc(f.DueNotices(), func(n *Notice) bool {
		mail := f.MailOf(n)
		return mail != nil && mail.State == MailQueued && f.CanMail
	})
}

// The entries of a notice that went by mail, and of one whose mail was given up on.
const (
	KindMailed     trail.Kind = "notice.mailed"
	KindMailFailed trail.Kind = "notice.mail_failed"
)

// MarkMailed dates a notice that the mail server has taken. Nobody did that, so it makes nobody's page stale.
func (c *Case) MarkMailed(act Act, n *Notice) {
	c.markSent(n, act.Today(), KindMailed, "Mailed")
	c.Revision--
}

// MarkUnmailed notes that a notice's mail was given up on.
func (c *Case) MarkUnmailed(n *Notice) {
	c.log(KindMailFailed, "Could not mail the %s to %s", strings.ToLower(n.Kind.Title()), c.Submission(n.Reinsurer).Name).Reinsurer = string(n.Reinsurer)
	c.Revision--
}

// NoticeSubject names the case by its reference alone.
func (c *Case) NoticeSubject(n *Notice) string {
	title := n.Kind.Title()
	if n.Kind == Chaser {
		title = "Reminder"
	}
	return fmt.Sprintf("%s: facultative case %s", title, c.Ref)
}

// DigestHour is when the digest goes out, by the desk's clock.
const DigestHour = 7

// DigestDue gives the day whose digest should have gone by now, or none. It goes on working days.
func (a Act) DigestDue() civil.Date {
	if today := a.Today(); a.At.In(a.Settings.Zone()).Hour() >= DigestHour && a.Settings.WorkingDays(today-1, today) == 1 {
		return today
	}
	return 0
}
