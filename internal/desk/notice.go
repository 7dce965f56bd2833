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
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/prose"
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

func (c *Case) write(act Act, kind NoticeKind, s *Submission, body string) *Notice {
	text := fmt.Sprintf("To: %s\nFrom: %s, %s\nRe: %s, facultative case %s\n\nProposed insured: %s, %s, born %s\n\n%s\n",
		s.Name, c.Underwriter.Name, act.Settings.Company, kind.Title(), c.Ref, c.Life.Name, c.Life.Sex, c.Life.Birth, body)
	n := &Notice{Number: len(c.Notices) + 1, Kind: kind, Reinsurer: s.Reinsurer, Text: text, WrittenAt: act.At}
	c.Notices = append(c.Notices, n)
	return n
}

// writePlain writes a notice whose body is fit for mail as it is.
func (c *Case) writePlain(act Act, kind NoticeKind, s *Submission, body string) {
	c.write(act, kind, s, body).Brief = body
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
		"Plan: " + plan, "Class: " + prose.Words(c.Class), "Face amount: " + c.Face.String(),
		"In force and applied for with other companies: " + otherCover,
		"Application date: " + c.AppliedOn.String(), "Proposed policy date: " + c.PolicyDate.String(),
		"Impairment: " + cmp.Or(c.Impairment, "see the papers"), "",
		"Please review the underwriting papers and send us your offer, with its capacity and its expiry date.",
	}, "\n")
}

func (c *Case) writeChaser(act Act, lib *library.Library, s *Submission) *Notice {
	sent := fmt.Sprintf("We sent you this case on %s. ", act.Settings.DateOf(s.SentAt))
	want := "We have not had your reply. Please send your offer, or tell us when to expect it."
	brief := want
	if c.NeedsReconfirming(s) {
		want = revisedSheet + c.submissionText(lib)
		brief = "It has changed since, as our revised submission sheet shows. Please confirm or revise any offer that you have made."
	} else if reply := s.Latest(); reply != nil && reply.Kind == Offer {
		open := fmt.Sprintf("open until %s. Please confirm its final terms, and whether it can be extended.", reply.Expires)
		want, brief = fmt.Sprintf("Your offer is %s, %s", reply.InFull(), open), "Your offer is "+open
	}
	n := c.write(act, Chaser, s, sent+want)
	n.Brief = sent + brief
	return n
}

func (c *Case) writeAcceptance(act Act, s *Submission, cession Cession) {
	d, reply := c.Decision(), s.Replies[cession.Reply-1]
	amounts := fmt.Sprintf("Face amount: %s\nCeded to you: %s", c.Face, cession.Ceded)
	// The amount kept is left out of a split's notice, where it would give away a rival's share.
	if len(d.Cessions) == 1 {
		amounts += "\nRetained by us: " + d.Retained.String()
	}
	replaces := ""
	if c.LastNotice(s.Reinsurer, Acceptance) != nil {
		replaces = " This replaces our earlier acceptance."
	}
	issued := "at no more than the rating that you offered, and the bordereau will give it. Please confirm the cession, and send us your reference."
	if d.IssueRating.Exceeds(reply.Rating) {
		issued = "above your offer, in its percent or its flat extras. Mail carries no ratings, so please ask us for the full notice before you confirm the cession."
	}
	if len(reply.Exclusions) > 0 {
		issued += "\n\nWe accepted the offer with its exclusions. Mail carries no health details, so the full notice lists them."
	}
	c.write(act, Acceptance, s, fmt.Sprintf("On %s we accepted your offer: %s.%s\n\n%s\nPolicy to be issued at: %s\nProposed policy date: %s\n\n"+
		"Please confirm the cession at that issue rating, and send us your reference.", d.AcceptedOn, reply.InFull(), replaces, amounts, d.IssueRating, c.PolicyDate)).
		Brief = fmt.Sprintf("On %s we accepted your latest offer, which we received on %s.%s\n\n%s\nProposed policy date: %s\n\nThe policy is to be issued %s",
		d.AcceptedOn, reply.ReceivedAt.In(act.Settings.Zone()).Format("2 Jan 2006 at 15:04 MST"), replaces, amounts, c.PolicyDate, issued)
}

const closeOutText = "Thank you for considering this case. " +
	"We will not be ceding it to you, so please close your file and release any capacity that you reserved."

// closeOut tells each reinsurer that still has the case open, and has no part in the cessions, that it can close its file.
func (c *Case) closeOut(act Act, cessions []Cession) {
	for _, s := range c.Submissions {
		c.cancelDue(s.Reinsurer, RevisedSheet)
		c.cancelDue(s.Reinsurer, Chaser)
		last := c.LastNotice(s.Reinsurer, CloseOut)
		told := last != nil && (last.Due() || s.Outdated)
		if s.Alive(act.Today()) && !cedesTo(cessions, s.Reinsurer) && !told {
			c.writePlain(act, CloseOut, s, closeOutText)
		}
	}
}

// withdraw cancels unsent notices and takes back any acceptance. It gives the cessions that it withdrew.
func (c *Case) withdraw(act Act, why string, next State) []Cession {
	for _, n := range c.DueNotices() {
		n.Cancelled = n.Kind != Withdrawal && (n.Kind != RevisedSheet || next != Shopped)
	}
	var accepted []*Decision
	if c.State.In(Accepted, InForce) {
		accepted = append(accepted, c.Decision())
	}
	if old := c.beingCorrected(); old != nil && next.In(Exits...) {
		accepted = append(accepted, old) // its reinsurers were told to expect corrected terms
	}
	var withdrawn []Cession
	for _, d := range accepted {
		for _, cession := range d.Cessions {
			if !cedesTo(withdrawn, cession.Reinsurer) {
				c.writeWithdrawal(act, d, cession, why)
				withdrawn = append(withdrawn, cession)
			}
		}
	}
	return withdrawn
}

func (c *Case) writeWithdrawal(act Act, d *Decision, cession Cession, why string) {
	text := fmt.Sprintf("We withdraw our acceptance of %s, which ceded %s to you. %s", d.AcceptedOn, cession.Ceded, why)
	if told := c.LastNotice(cession.Reinsurer, Acceptance); told == nil || told.WrittenAt.Before(d.DecidedAt) {
		text = "We sent no written notice of it, so you may not have heard of this acceptance. " + text
	}
	c.cancelDue(cession.Reinsurer, Withdrawal)
	c.writePlain(act, Withdrawal, c.Submission(cession.Reinsurer), text)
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
			return field.Refuse("sent_on", "must be from the day it was written, %s, to today, %s", writtenOn, act.Today())
		}
		c.markSent(n, on, "notice.sent", "Sent")
	}
	return nil
}

func (c *Case) markSent(n *Notice, on civil.Date, kind trail.Kind, verb string) {
	s := c.Submission(n.Reinsurer)
	n.SentOn, s.Outdated = on, s.Outdated || n.Kind == CloseOut
	entry := c.log(kind, "%s the %s to %s", verb, strings.ToLower(n.Kind.Title()), s.Name)
	entry.Reinsurer, entry.Changes = string(s.Reinsurer), []trail.Change{{Field: "Sent on", After: on.String()}}
}
