package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
)

func (c *Case) write(act Act, kind NoticeKind, s *Submission, body string) *Notice {
	heading := fmt.Sprintf("To: %s\nFrom: %s, %s\nRe: %s, facultative case %s",
		s.Name, c.Underwriter.Name, act.Settings.Company, kind.Title(), c.Ref)
	subject := c.insuredLines()
	if kind != SubmissionSheet && kind != RevisedSheet && kind != Acceptance { // those give the plan in full
		subject = append(subject, c.classLines("Class applied for", c.Class, c.SecondClass)...)
		subject = append(subject, c.fundingLines(c.Funding)...)
	}
	text := paragraphs(heading, strings.Join(subject, "\n"), body) + "\n"
	n := &Notice{Number: len(c.Notices) + 1, Kind: kind, Reinsurer: s.Reinsurer, Text: text, WrittenAt: act.At}
	c.Notices = append(c.Notices, n)
	return n
}

func (c *Case) insuredLines() []string {
	identity := func(life Life) string { return fmt.Sprintf("%s, %s, born %s", life.Name, life.Sex, life.Birth) }
	if c.SecondLife == nil {
		return []string{"Proposed insured: " + identity(c.Life)}
	}
	return []string{"First proposed insured: " + identity(c.Life), "Second proposed insured: " + identity(*c.SecondLife)}
}

// classLines takes no class for an uninsurable life.
func (c *Case) classLines(label string, first, second library.Class) []string {
	name := func(class library.Class) string { return cmp.Or(prose.Words(class), "Uninsurable") }
	if c.SecondLife == nil {
		return []string{label + ": " + name(first)}
	}
	return []string{label + ", first life: " + name(first), label + ", second life: " + name(second)}
}

func (c *Case) fundingLines(funding library.Funding) []string {
	if words := c.describeFunding(funding); words != "" {
		return []string{"Funding: " + words}
	}
	return nil
}

// planLines gives the product with its classes and its funding.
func (c *Case) planLines(lib *library.Library, classLines []string) []string {
	plan := string(c.Product)
	if product := lib.Product(c.Product); product != nil {
		plan = product.Name
	}
	if c.SecondLife != nil {
		plan += ", payable on the second death"
	}
	return slices.Concat([]string{"Plan: " + plan}, classLines, c.fundingLines(c.FundingIn(lib)))
}

// formLines are empty for yearly renewable term, which goes without saying.
func (c *Case) formLines(lib *library.Library, s *Submission) []string {
	if treaty := lib.Treaty(s.Reinsurer, c.Product); treaty != nil && treaty.Form == library.Coinsurance {
		return []string{"Form of reinsurance: coinsurance"}
	}
	return nil
}

// writePlain writes a notice whose body is fit for mail as it is.
func (c *Case) writePlain(act Act, kind NoticeKind, s *Submission, body string) {
	n := c.write(act, kind, s, body)
	n.Brief = body
}

const revisedSheetOpening = "This case has changed, and now stands as above and below. " +
	"Please confirm or revise any offer that you have made.\n\n"

func (c *Case) submissionText(lib *library.Library, s *Submission) string {
	plan := append(c.planLines(lib, c.classLines("Class", c.Class, c.SecondClass)), c.formLines(lib, s)...)
	plan = append(plan, c.excessLines()...)
	otherCover := "none stated"
	if c.OtherCover > 0 {
		otherCover = c.OtherCover.String()
	} else if c.HasNoOtherCover() {
		otherCover = "none"
	}
	return strings.Join([]string{
		strings.Join(plan, "\n"),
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
		want = revisedSheetOpening + c.submissionText(lib, s)
		brief = "It has changed since, as our revised submission sheet shows. Please confirm or revise any offer that you have made."
	} else if reply := s.Latest(); reply != nil && reply.Kind == Offer {
		open := fmt.Sprintf("open until %s. Please confirm its final terms, and whether it can be extended.", reply.Expires)
		want = fmt.Sprintf("Your offer is %s, %s", reply.InFull(), open)
		if s.AwaitsChoice() {
			want = fmt.Sprintf("Your offer is either %s; or %s. It is %s", reply.InFull(), s.Reply(s.besideOf(s.Counting())).InFull(), open)
		}
		brief = "Your offer is " + open
	}
	n := c.write(act, Chaser, s, sent+want)
	n.Brief = sent + brief
	return n
}

func (c *Case) writeAcceptance(act Act, lib *library.Library, s *Submission, cession Cession) {
	d := c.Decision()
	reply := s.Reply(cession.Reply)
	offered := c.inClasses(lib, reply.Quote)
	issued := offered.WithRating(c.InNamedClasses(d.IssueRating))
	amounts := strings.Join(append(c.formLines(lib, s), "Face amount: "+c.Face.String(), "Ceded to you: "+cession.Ceded.String()), "\n")
	// The amount kept is left out of a split's notice, where it would give away a rival's share.
	if len(d.Cessions) == 1 {
		amounts += "\nRetained by us: " + d.Retained.String()
	}
	replaces := ""
	if c.LastNotice(s.Reinsurer, Acceptance) != nil {
		replaces = " This replaces our earlier acceptance."
	}
	policyDate := "Proposed policy date: " + c.PolicyDate.String()
	lateText := ""
	if placeBy := c.lastDayToPlace(act, lib, []Cession{cession}, d.AcceptedOn); placeBy != 0 && placeBy < d.AcceptedOn {
		lateText = fmt.Sprintf("The treaty's last day to place was %s, so please agree to a later one. ", placeBy)
	}
	n := c.write(act, Acceptance, s, paragraphs(
		fmt.Sprintf("On %s we accepted your offer: %s.%s", d.AcceptedOn, reply.InFull(), replaces),
		c.issuedPlanText(lib, offered, issued),
		fmt.Sprintf("%s\nPolicy to be issued at: %s\n%s", amounts, d.IssueRating, policyDate),
		consentText(d, cession)+lateText+"Please confirm the cession at that issue rating, and send us your reference.",
	))
	receivedAt := reply.ReceivedAt.In(act.Settings.Zone()).Format("2 Jan 2006 at 15:04 MST")
	accepted := fmt.Sprintf("On %s we accepted your latest offer, which we received on %s.", d.AcceptedOn, receivedAt)
	if s.Alternatives() != nil {
		accepted = fmt.Sprintf("On %s we accepted one of your two alternatives, which we received on %s. "+
			"Mail carries no terms, so please ask us for the full notice, which says which.", d.AcceptedOn, receivedAt)
	}
	n.Brief = paragraphs(
		accepted+replaces,
		amounts+"\n"+policyDate,
		lateText+issueTermsForMail(cession, offered, issued),
	)
}

func (c *Case) issuedPlanText(lib *library.Library, offered, issued Quote) string {
	classLines := slices.Concat(
		c.classLines("Class that you offered and are paid on", offered.classOfLife(0), offered.classOfLife(1)),
		c.classLines("Class of issue", issued.classOfLife(0), issued.classOfLife(1)))
	return strings.Join(c.planLines(lib, classLines), "\n")
}

// consentText is empty, or a sentence and a space.
func consentText(d *Decision, cession Cession) string {
	if consent := d.ConsentOf(cession.Reinsurer); consent != nil {
		return fmt.Sprintf("That is above your offer, and you gave your consent on %s. ", consent.On)
	}
	if cession.NeedsConsent {
		return "That is above your offer, so we need your consent. "
	}
	return ""
}

// issueTermsForMail says how the policy stands to the offer, without a rating or an exclusion.
func issueTermsForMail(cession Cession, offer, issued Quote) string {
	text := "The policy is to be issued at no more than the rating that you offered, and the bordereau will give it. " +
		"Please confirm the cession, and send us your reference."
	const askForNotice = "Mail carries no ratings, so please ask us for the full notice before you confirm the cession."
	switch {
	case issued.Rating.Exceeds(offer.Rating):
		text = "The policy is to be issued above your offer, in its percent or its flat extras. " + askForNotice
	case cession.NeedsConsent:
		text = "The policy is to be issued above your offer, in its class. " + askForNotice
	case issued.classOfLife(0) != offer.classOfLife(0), issued.classOfLife(1) != offer.classOfLife(1):
		text = "The policy is to be issued in another class than you offered, and you are paid on the one that you offered. " + askForNotice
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
