package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// Shop sends the case to those of the reinsurers that do not have it yet. A zero time is now.
func (c *Case) Shop(act Act, lib *library.Library, reinsurers []library.Reinsurer, sentAt time.Time) error {
	if err := c.require("send it to more reinsurers", Unsettled...); err != nil {
		return err
	}
	if sentAt.IsZero() {
		sentAt = act.At
	}
	reinsurers = slices.DeleteFunc(slices.Clone(reinsurers), func(r library.Reinsurer) bool { return c.Submission(r.Key) != nil })
	if len(c.Submissions)+len(reinsurers) > placement.MaxOffers {
		return field.Refuse("reinsurers", "a case can go to at most %d reinsurers", placement.MaxOffers)
	}
	if err := c.checkSentAt(act, sentAt); err != nil {
		return err
	}
	for _, reinsurer := range reinsurers {
		if !lib.TakesCases(reinsurer.Key, c.Product) {
			return field.Refuse("reinsurers", "%s has no treaty in effect on the application date, %s, that covers this product",
				reinsurer.Name, lib.Date)
		}
		s := &Submission{Reinsurer: reinsurer.Key, Name: reinsurer.Name, SentAt: sentAt, Face: c.Face}
		c.Submissions = append(c.Submissions, s)
		sheet := c.write(act, SubmissionSheet, s, c.submissionText(lib, s))
		sheet.SentOn = act.Settings.DateOf(sentAt)
		if c.sentBeforeChange(act, sentAt) {
			c.outdate(act, lib, s)
		}
		entry := c.logAbout(s, "case.shopped", "Sent the case to %s", s.Name)
		if c.State == Draft {
			c.move(entry, Shopped)
		}
	}
	return nil
}

func (c *Case) checkSentAt(act Act, sentAt time.Time) error {
	if sentOn := act.Settings.DateOf(sentAt); sentAt.After(act.At) || sentOn < c.AppliedOn {
		return field.Refuse("sent_at", "reads as %s, but must be from the application date, %s, to now", sentOn, c.AppliedOn)
	}
	return nil
}

// CorrectSent changes the day on which the case went to a reinsurer.
func (c *Case) CorrectSent(act Act, lib *library.Library, reinsurer library.Key, sentAt time.Time) error {
	s := c.Submission(reinsurer)
	if s == nil {
		return refuse("The case has not been sent to that reinsurer.")
	}
	changes := dayChanged(act, "Sent on", s.SentAt, sentAt)
	if len(changes) == 0 {
		return nil
	}
	if err := c.checkSentAt(act, sentAt); err != nil {
		return err
	}
	sentOn := act.Settings.DateOf(sentAt)
	if received := s.Received(); len(received) > 0 && act.Settings.DateOf(received[0].ReceivedAt) < sentOn {
		return field.Refuse("sent_at", "reads as %s, which is after %s first replied", sentOn, s.Name)
	}
	if c.sentBeforeChange(act, sentAt) && !c.sentBeforeChange(act, s.SentAt) {
		c.outdate(act, lib, s)
	}
	s.SentAt = sentAt
	if sheet := c.LastNotice(reinsurer, SubmissionSheet); sheet != nil {
		sheet.SentOn = sentOn
	}
	entry := c.logAbout(s, "case.sent_corrected", "Corrected the day on which the case went to %s", s.Name)
	entry.Changes = changes
	return nil
}

// Chase writes a reminder, which is dated today unless it goes by mail. A second on one day is the same reminder.
func (c *Case) Chase(act Act, lib *library.Library, reinsurer library.Key, byMail bool) error {
	s := c.Submission(reinsurer)
	if err := c.require("chase a reply", Unsettled...); err != nil {
		return err
	}
	if s == nil || !s.Alive(act.Today()) {
		return refuse("No reply is awaited from that reinsurer.")
	}
	if s.Status(act.Today()) == NeedsEvidence {
		return refuse("%s is waiting for us. Send what it asked for first.", s.Name)
	}
	if last := c.LastNotice(reinsurer, Chaser); last != nil && (last.Due() || last.SentOn == act.Today()) {
		return nil
	}
	n := c.writeChaser(act, lib, s)
	if byMail {
		c.logAbout(s, "notice.written", "Chased %s", s.Name)
		return nil
	}
	n.SentOn = act.Today()
	c.logAbout(s, "notice.sent", "Chased %s", s.Name)
	return nil
}
