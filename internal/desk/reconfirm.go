package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/library"
)

// NeedsReconfirming says whether the case is no longer the one that a reinsurer saw.
func (c *Case) NeedsReconfirming(s *Submission) bool { return s.Outdated || c.Face > s.Face }

// AwaitsReconfirming says whether an offer that may yet be used, or has been accepted, must be reconfirmed.
func (c *Case) AwaitsReconfirming(s *Submission) bool {
	matters := c.State.In(Unsettled...) || c.State == Accepted && c.Decision().Uses(s.Reinsurer)
	return matters && c.NeedsReconfirming(s) && s.Latest() != nil && s.Latest().Kind == Offer
}

// Resent says whether the last that a reinsurer heard was the case as it now stands, so that its next reply is on that.
func (c *Case) Resent(s *Submission) bool {
	sheet := c.LastNotice(s.Reinsurer, RevisedSheet)
	if sheet == nil || sheet.SentOn == 0 || s.ChangedAt != nil && sheet.WrittenAt.Before(*s.ChangedAt) {
		return false
	}
	closeOut := c.LastNotice(s.Reinsurer, CloseOut)
	return closeOut == nil || closeOut.Number < sheet.Number
}

// sentBeforeChange says whether a reinsurer that got the case at some time got it as it was before its risk last changed.
func (c *Case) sentBeforeChange(act Act, sentAt time.Time) bool {
	return c.RiskChangedAt != nil && !mayFollow(act, sentAt, *c.RiskChangedAt)
}

// outdate notes that a reinsurer turns out not to have seen the case as it now stands.
func (c *Case) outdate(act Act, lib *library.Library, s *Submission) {
	s.Outdated = true
	s.ChangedAt = c.RiskChangedAt
	if c.State.In(Unsettled...) && s.Alive(act.Today()) {
		c.reviseSheet(act, lib, s)
	}
}

// answersRevisedSheet says whether a reply surely came after the reinsurer was sent the case as it now stands.
func (c *Case) answersRevisedSheet(act Act, s *Submission, receivedAt time.Time) bool {
	if !c.Resent(s) {
		return false
	}
	sheet := c.LastNotice(s.Reinsurer, RevisedSheet)
	receivedOn := act.Settings.DateOf(receivedAt)
	if dayOnly(act, receivedAt) {
		return receivedOn > sheet.SentOn
	}
	return receivedOn >= sheet.SentOn && !receivedAt.Before(sheet.WrittenAt)
}

// undoesReconfirming says whether the latest reply, with its date corrected, turns out to be on the case as it was.
func (c *Case) undoesReconfirming(act Act, s *Submission, receivedAt time.Time) bool {
	recordedAt := s.Latest().ReceivedAt
	if s.ChangedAt == nil || c.NeedsReconfirming(s) || !mayFollow(act, recordedAt, *s.ChangedAt) {
		return false
	}
	beforeTheSheet := c.answersRevisedSheet(act, s, recordedAt) && !c.answersRevisedSheet(act, s, receivedAt)
	return beforeTheSheet || !mayFollow(act, receivedAt, *s.ChangedAt)
}

// WriteRevisedSheets writes to each reinsurer that is back in the running, and was not told of a change while it was out.
func (c *Case) WriteRevisedSheets(act Act, lib *library.Library) {
	if !c.State.In(Unsettled...) {
		return
	}
	for _, s := range c.Submissions {
		sheet := c.LastNotice(s.Reinsurer, RevisedSheet)
		told := c.Resent(s) || sheet != nil && sheet.Due()
		if s.ChangedAt != nil && s.Alive(act.Today()) && !told {
			c.reviseSheet(act, lib, s)
		}
	}
}

// Reconfirm records that an offer stands, as it is, on the changed case.
func (c *Case) Reconfirm(act Act, seen int, lib *library.Library, reinsurer library.Key) error {
	s := c.Submission(reinsurer)
	if s == nil || s.Latest() == nil || s.Latest().Kind != Offer {
		return refuse("That reinsurer has made no offer to reconfirm.")
	}
	if c.TermsRevision > seen {
		return ErrStale
	}
	last := s.Latest()
	again := Reply{Quote: c.inClasses(lib, last.Quote), Words: last.Words, Expires: last.Expires, Reading: last.Reading}
	return c.RecordReply(act, seen, lib, Incoming{Reinsurer: reinsurer, Reply: again, Reconfirms: true})
}

// reviseSheet writes a new submission sheet in place of any unsent one, if the case is no longer the one that the reinsurer saw.
func (c *Case) reviseSheet(act Act, lib *library.Library, s *Submission) {
	c.cancelDue(s.Reinsurer, RevisedSheet)
	if c.NeedsReconfirming(s) {
		c.write(act, RevisedSheet, s, revisedSheetOpening+c.submissionText(lib, s))
	}
}
