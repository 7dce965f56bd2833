package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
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
	return map[NoticeKind]string{
		SubmissionSheet: "Submission sheet", RevisedSheet: "Revised submission sheet", Chaser: "Chaser",
		Acceptance: "Acceptance notice", CloseOut: "Close-out notice", Withdrawal: "Withdrawal notice",
	}[k]
}

// Notice is a letter to one reinsurer, kept as it was written. It is built from that reinsurer's submission alone,
// so it cannot show a rival's name or terms.
type Notice struct {
	Number    int
	Kind      NoticeKind
	Reinsurer library.Key
	Text      string
	WrittenAt time.Time
	SentOn    civil.Date
	Cancelled bool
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

func (c *Case) write(act Act, kind NoticeKind, s *Submission, body string) *Notice {
	text := fmt.Sprintf("To: %s\nFrom: %s, %s\nRe: %s, facultative case %s\n\nProposed insured: %s, %s, born %s\n\n%s\n",
		s.Name, c.Underwriter.Name, act.Settings.Company, kind.Title(), c.Ref, c.Life.Name, c.Life.Sex, c.Life.Birth, body)
	n := &Notice{Number: len(c.Notices) + 1, Kind: kind, Reinsurer: s.Reinsurer, Text: text, WrittenAt: act.At}
	c.Notices = append(c.Notices, n)
	return n
}

func (c *Case) cancelDue(reinsurer library.Key, kind NoticeKind) {
	for _, n := range c.DueNotices() {
		n.Cancelled = n.Reinsurer == reinsurer && n.Kind == kind
	}
}

const revisedSheet = "This case has changed, and now stands as above and below. Please confirm or revise any offer that you have made.\n\n"

// revise writes a new submission sheet in place of any unsent one, if the case is no longer the one that the reinsurer saw.
func (c *Case) revise(act Act, lib *library.Library, s *Submission) {
	if c.cancelDue(s.Reinsurer, RevisedSheet); c.NeedsReconfirming(s) {
		c.write(act, RevisedSheet, s, revisedSheet+c.submissionText(lib))
	}
}

// Resent says whether the last that a reinsurer heard was the case as it now stands, so that its next reply is on that.
func (c *Case) Resent(s *Submission) bool {
	sheet, closeOut := c.LastNotice(s.Reinsurer, RevisedSheet), c.LastNotice(s.Reinsurer, CloseOut)
	return sheet != nil && sheet.SentOn != 0 && (closeOut == nil || closeOut.Number < sheet.Number)
}

func (c *Case) submissionText(lib *library.Library) string {
	plan := string(c.Product)
	if product := lib.Product(c.Product); product != nil {
		plan = product.Name
	}
	otherCover := "none stated"
	if c.OtherCover > 0 {
		otherCover = c.OtherCover.String()
	}
	return strings.Join([]string{
		"Plan: " + plan, "Class: " + library.Words(c.Class), "Face amount: " + c.Face.String(),
		"In force and applied for with other companies: " + otherCover,
		"Application date: " + c.AppliedOn.String(), "Proposed policy date: " + c.PolicyDate.String(),
		"Impairment: " + cmp.Or(c.Impairment, "see the papers"), "",
		"Please review the underwriting papers and send us your offer, with its capacity and its expiry date.",
	}, "\n")
}

func (c *Case) chaserText(act Act, lib *library.Library, s *Submission) string {
	want := "We have not had your reply."
	if c.NeedsReconfirming(s) {
		want = revisedSheet + c.submissionText(lib)
	} else if reply := s.Latest(); reply != nil {
		want = fmt.Sprintf("Your offer is %s, open until %s. Please confirm its final terms, and whether it can be extended.", reply, reply.Expires)
	}
	return fmt.Sprintf("We sent you this case on %s. %s", act.Settings.DateOf(s.SentAt), want)
}

func (c *Case) acceptanceText(s *Submission, cession Cession) string {
	d, reply := c.Decision(), s.Replies[cession.Reply-1]
	// The amount kept is left out of a split's notice, where it would give away a rival's share.
	kept := ""
	if len(d.Cessions) == 1 {
		kept = "\nRetained by us: " + d.Retained.String()
	}
	replaces := ""
	if c.LastNotice(s.Reinsurer, Acceptance) != nil {
		replaces = " This replaces our earlier acceptance."
	}
	return fmt.Sprintf("On %s we accepted your offer: %s.%s\n\nFace amount: %s\nCeded to you: %s%s\nPolicy to be issued at: %s\nProposed policy date: %s\n\n"+
		"Please confirm the cession at that issue rating, and send us your reference.", d.AcceptedOn, reply, replaces, c.Face, cession.Ceded, kept, d.IssueRating, c.PolicyDate)
}

// closeOut tells each reinsurer that still has the case open, and has no part in it, that it can close its file.
func (c *Case) closeOut(act Act) {
	for _, s := range c.Submissions {
		c.cancelDue(s.Reinsurer, RevisedSheet)
		if told := c.LastNotice(s.Reinsurer, CloseOut); s.Alive(act.Today()) && !c.Decision().Uses(s.Reinsurer) && (told == nil || !told.Due() && !s.Outdated) {
			c.write(act, CloseOut, s, "Thank you for considering this case. We will not be ceding it to you, so please close your file and release any capacity that you reserved.")
		}
	}
}

// withdraw cancels unsent notices and takes back an acceptance. It says whether the case had been settled.
func (c *Case) withdraw(act Act, why string, next State) bool {
	settled := c.State.In(Accepted, KeptInFull, InForce)
	for _, n := range c.DueNotices() {
		n.Cancelled = n.Kind != Withdrawal && (n.Kind != RevisedSheet || next != Shopped)
	}
	if !settled {
		return false
	}
	for _, cession := range c.Decision().Cessions {
		text := fmt.Sprintf("We withdraw our acceptance of %s, which ceded %s to you. %s", c.Decision().AcceptedOn, cession.Ceded, why)
		if told := c.LastNotice(cession.Reinsurer, Acceptance); told == nil || told.WrittenAt.Before(c.Decision().DecidedAt) {
			text = "We sent no written notice of it, so you may not have heard of this acceptance. " + text
		}
		c.write(act, Withdrawal, c.Submission(cession.Reinsurer), text)
	}
	if next.In(Exits...) {
		c.closeOut(act) // a loser who was never told still holds the case open
	}
	return true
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
			return field.Refuse("sent_on", "must be from the day it was written, %s, to today", writtenOn)
		}
		s := c.Submission(n.Reinsurer)
		n.SentOn, s.Outdated = on, s.Outdated || n.Kind == CloseOut
		entry := c.log("notice.sent", "Sent the %s to %s", strings.ToLower(n.Kind.Title()), s.Name)
		entry.Reinsurer, entry.Changes = string(s.Reinsurer), []trail.Change{{Field: "Sent on", After: on.String()}}
	}
	return nil
}
