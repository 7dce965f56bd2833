package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/trail"
)

// Mailable lists the reinsurer's contacts that have an address. The reinsurer may be nil.
func Mailable(reinsurer *library.Reinsurer) []library.Contact {
	if reinsurer == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(reinsurer.Contacts), func(c library.Contact) bool { return c.Email == "" })
}

// MailOf is a notice's mail, or nil.
func (v *CaseView) MailOf(n *Notice) *mail.Message {
	if i := slices.IndexFunc(v.Mails, func(m mail.Message) bool { return m.Notice == n.Number }); i >= 0 {
		return &v.Mails[i]
	}
	return nil
}

// WhyByHand says why a notice cannot go by mail, or is empty.
func (v *CaseView) WhyByHand(n *Notice) string {
	switch {
	case n.Brief == "":
		return "It holds health details, so it never goes by mail."
	case !v.CanMail:
		return "No mail server is set up."
	case len(Mailable(library.FindReinsurer(v.Reinsurers, n.Reinsurer))) == 0:
		return v.Submission(n.Reinsurer).Name + " has no email address in the library."
	}
	return ""
}

// ByHand lists the notices that are due, and that no mail is on its way for.
func (v *CaseView) ByHand() []*Notice {
	return slices.DeleteFunc(v.DueNotices(), func(n *Notice) bool {
		queued := v.MailOf(n)
		return queued != nil && queued.State == mail.Queued && v.CanMail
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
	s := c.Submission(n.Reinsurer)
	c.logAbout(s, KindMailFailed, "Could not mail the %s to %s", strings.ToLower(n.Kind.Title()), s.Name)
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

// NoteMailOutcome records how a notice's mail ended. One that was cancelled on its way has reached the reinsurer all
// the same, so the case shows it as sent.
func (c *Case) NoteMailOutcome(act Act, n *Notice, state mail.State) {
	switch {
	case state == mail.Sent && n.SentOn == 0:
		n.Cancelled = false
		c.MarkMailed(act, n)
	case state == mail.Failed && n.Due():
		c.MarkUnmailed(n)
	}
}
