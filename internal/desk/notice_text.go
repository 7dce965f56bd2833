package desk

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
)

func (c *Case) write(act Act, kind NoticeKind, s *Submission, body string) *Notice {
	text := fmt.Sprintf("To: %s\nFrom: %s, %s\nRe: %s, facultative case %s\n\nProposed insured: %s, %s, born %s\n\n%s\n",
		s.Name, c.Underwriter.Name, act.Settings.Company, kind.Title(), c.Ref, c.Life.Name, c.Life.Sex, c.Life.Birth, body)
	n := &Notice{Number: len(c.Notices) + 1, Kind: kind, Reinsurer: s.Reinsurer, Text: text, WrittenAt: act.At}
	c.Notices = append(c.Notices, n)
	return n
}

// writePlain writes a notice whose body is fit for mail as it is.
func (c *Case) writePlain(act Act, kind NoticeKind, s *Submission, body string) {
	n := c.write(act, kind, s, body)
	n.Brief = body
}

const revisedSheetOpening = "This case has changed, and now stands as above and below. " +
	"Please confirm or revise any offer that you have made.\n\n"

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
		"Plan: " + plan,
		"Class: " + prose.Words(c.Class),
		"Face amount: " + c.Face.String(),
		"In force and applied for with other companies: " + otherCover,
		"Application date: " + c.AppliedOn.String(),
		"Proposed policy date: " + c.PolicyDate.String(),
		"Impairment: " + cmp.Or(c.Impairment, "see the papers"),
		"",
		"Please review the underwriting papers and send us your offer, with its capacity and its expiry date.",
	}, "\n")
}

func (c *Case) writeChaser(act Act, lib *library.Library, s *Submission) *Notice {
	sent := fmt.Sprintf("We sent you this case on %s. ", act.Settings.DateOf(s.SentAt))
	want := "We have not had your reply. Please send your offer, or tell us when to expect it."
	brief := want
	if c.NeedsReconfirming(s) {
		want = revisedSheetOpening + c.submissionText(lib)
		brief = "It has changed since, as our revised submission sheet shows. Please confirm or revise any offer that you have made."
	} else if reply := s.Latest(); reply != nil && reply.Kind == Offer {
		open := fmt.Sprintf("open until %s. Please confirm its final terms, and whether it can be extended.", reply.Expires)
		want = fmt.Sprintf("Your offer is %s, %s", reply.InFull(), open)
		brief = "Your offer is " + open
	}
	n := c.write(act, Chaser, s, sent+want)
	n.Brief = sent + brief
	return n
}

func (c *Case) writeAcceptance(act Act, s *Submission, cession Cession) {
	d := c.Decision()
	reply := s.Reply(cession.Reply)
	amounts := fmt.Sprintf("Face amount: %s\nCeded to you: %s", c.Face, cession.Ceded)
	// The amount kept is left out of a split's notice, where it would give away a rival's share.
	if len(d.Cessions) == 1 {
		amounts += "\nRetained by us: " + d.Retained.String()
	}
	replaces := ""
	if c.LastNotice(s.Reinsurer, Acceptance) != nil {
		replaces = " This replaces our earlier acceptance."
	}
	policyDate := "Proposed policy date: " + c.PolicyDate.String()
	n := c.write(act, Acceptance, s, paragraphs(
		fmt.Sprintf("On %s we accepted your offer: %s.%s", d.AcceptedOn, reply.InFull(), replaces),
		fmt.Sprintf("%s\nPolicy to be issued at: %s\n%s", amounts, d.IssueRating, policyDate),
		"Please confirm the cession at that issue rating, and send us your reference.",
	))
	receivedAt := reply.ReceivedAt.In(act.Settings.Zone()).Format("2 Jan 2006 at 15:04 MST")
	n.Brief = paragraphs(
		fmt.Sprintf("On %s we accepted your latest offer, which we received on %s.%s", d.AcceptedOn, receivedAt, replaces),
		amounts+"\n"+policyDate,
		issueTermsForMail(d, reply),
	)
}

// issueTermsForMail says how the policy stands to the offer, without a rating or an exclusion.
func issueTermsForMail(d *Decision, offer *Reply) string {
	text := "The policy is to be issued at no more than the rating that you offered, and the bordereau will give it. " +
		"Please confirm the cession, and send us your reference."
	if d.IssueRating.Exceeds(offer.Rating) {
		text = "The policy is to be issued above your offer, in its percent or its flat extras. " +
			"Mail carries no ratings, so please ask us for the full notice before you confirm the cession."
	}
	if len(offer.Exclusions) == 0 {
		return text
	}
	return paragraphs(text, "We accepted the offer with its exclusions. Mail carries no health details, so the full notice lists them.")
}

func paragraphs(texts ...string) string { return strings.Join(texts, "\n\n") }

const closeOutText = "Thank you for considering this case. " +
	"We will not be ceding it to you, so please close your file and release any capacity that you reserved."

func (c *Case) writeWithdrawal(act Act, d *Decision, cession Cession, why string) {
	text := fmt.Sprintf("We withdraw our acceptance of %s, which ceded %s to you. %s", d.AcceptedOn, cession.Ceded, why)
	if told := c.LastNotice(cession.Reinsurer, Acceptance); told == nil || told.WrittenAt.Before(d.DecidedAt) {
		text = "We sent no written notice of it, so you may not have heard of this acceptance. " + text
	}
	c.cancelDue(cession.Reinsurer, Withdrawal)
	c.writePlain(act, Withdrawal, c.Submission(cession.Reinsurer), text)
}
