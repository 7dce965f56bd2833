package desk

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/trail"
)

// NoticeKind is a sort of letter to a reinsurer.
type NoticeKind string

// The kinds of notice.
const (
	SubmissionSheet NoticeKind = "submission"
	RevisedSheet    NoticeKind = "revision"
	Chaser          NoticeKind = "chaser"
	Acceptance      NoticeKind = "acceptance"
	CloseOut        NoticeKind = "close_out"
	Withdrawal      NoticeKind = "withdrawal"
)

// Title is the notice's heading.
func (k NoticeKind) Title() string {
	switch k {
	case SubmissionSheet:
		return "Submission sheet"
	case RevisedSheet:
		return "Revised submission sheet"
	case Chaser:
		return "Chaser"
	case Acceptance:
		return "Acceptance notice"
	case CloseOut:
		return "Close-out notice"
	case Withdrawal:
		return "Withdrawal notice"
	}
	return ""
}

// Notice is a letter to one reinsurer, stored as it was written. It is built from that reinsurer's submission alone,
// so it cannot show a rival's name or terms.
type Notice struct {
	Number    int
	Kind      NoticeKind
	Reinsurer library.Key
	Text      string
	// Brief is what mail says: references, dates and amounts, and no name, rating or impairment. Without it, the notice goes by hand.
	Brief     string
	WrittenAt time.Time
	SentOn    civil.Date
	Cancelled bool
	// Mail is where its mail stands, or is empty if it has none.
	Mail mail.State
}

// Due says whether the notice has still to be sent.
func (n *Notice) Due() bool { return n.SentOn == 0 && !n.Cancelled }

// DueNotices lists those still to be sent.
func (c *Case) DueNotices() []*Notice {
	return slices.DeleteFunc(slices.Clone(c.Notices), func(n *Notice) bool { return !n.Due() })
}

// LastNotice is the latest of a kind to a reinsurer, or nil.
func (c *Case) LastNotice(reinsurer library.Key, kind NoticeKind) *Notice {
	for _, n := range slices.Backward(c.Notices) {
		if n.Reinsurer == reinsurer && n.Kind == kind && !n.Cancelled {
			return n
		}
	}
	return nil
}

func (c *Case) cancelDue(reinsurer library.Key, kind NoticeKind) {
	for _, n := range c.DueNotices() {
		n.Cancelled = n.Reinsurer == reinsurer && n.Kind == kind
	}
}

// MarkSent dates notices that are due.
func (c *Case) MarkSent(act Act, numbers []int, on civil.Date) error {
	for _, number := range numbers {
		if number < 1 || number > len(c.Notices) {
			return refuse("The case has no notice %d.", number)
		}
		n := c.Notices[number-1]
		if n.Cancelled {
			return refuse("Notice %d was cancelled, and should not be sent.", number)
		}
		if !n.Due() {
			continue
		}
		if writtenOn := act.Settings.DateOf(n.WrittenAt); on < writtenOn || on > act.Today() {
			return field.Problems{dayOutOfRange("sent_on", "the day it was written", writtenOn, act.Today())}
		}
		c.markSent(n, on, "notice.sent", "Sent")
	}
	return nil
}

func (c *Case) markSent(n *Notice, on civil.Date, kind trail.Kind, verb string) {
	s := c.Submission(n.Reinsurer)
	n.SentOn = on
	if n.Kind == CloseOut { // it has released its capacity, so its offer can be used again only if it reconfirms
		s.Outdated = true
	}
	entry := c.logAbout(s, kind, "%s the %s to %s", verb, strings.ToLower(n.Kind.Title()), s.Name)
	entry.Changes = []trail.Change{{Field: "Sent on", After: on.String()}}
}
