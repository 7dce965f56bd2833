package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// Submission is a case as sent to one reinsurer, and that reinsurer's replies.
type Submission struct {
	Reinsurer library.Key
	Name      string
	SentAt    time.Time
	// Face is the most that the reinsurer has seen or confirmed.
	Face money.Dollars
	// Outdated is set when the product, class or life has changed since, or the reinsurer was told that it had lost.
	Outdated bool
	// ChangedAt is when the case last changed from what the reinsurer has seen or confirmed.
	ChangedAt *time.Time
	// ExpiryNoted is the number of the last reply whose expiry is in the trail.
	ExpiryNoted int
	// Replies has each version, and the last counts. Earlier has those that were filed after a later one had come in.
	Replies []Reply
	Earlier []Reply
}

// OfferStatus is where a submission stands on some date.
type OfferStatus string

// The standings.
const (
	Waiting          OfferStatus = "waiting"
	FinalOffer       OfferStatus = "final"
	ConditionalOffer OfferStatus = "conditional"
	ExpiredOffer     OfferStatus = "expired"
	Declined         OfferStatus = "declined"
	PostponedReply   OfferStatus = "postponed"
	NeedsEvidence    OfferStatus = "requirements"
	OutOfCapacity    OfferStatus = "no_capacity"
)

// Latest is the reply that counts, or nil.
func (s *Submission) Latest() *Reply {
	if len(s.Replies) == 0 {
		return nil
	}
	return &s.Replies[len(s.Replies)-1]
}

// Reply finds a version by its number, or gives nil. Those filed earlier count down from -1.
func (s *Submission) Reply(number int) *Reply {
	switch {
	case number >= 1 && number <= len(s.Replies):
		return &s.Replies[number-1]
	case number <= -1 && -number <= len(s.Earlier):
		return &s.Earlier[-number-1]
	}
	return nil
}

// Received lists all the replies in the order in which they came in.
func (s *Submission) Received() []Reply {
	all := slices.Concat(s.Replies, s.Earlier)
	slices.SortStableFunc(all, func(a, b Reply) int { return a.ReceivedAt.Compare(b.ReceivedAt) })
	return all
}

// Status takes an offer to be good through its expiry date.
func (s *Submission) Status(today civil.Date) OfferStatus {
	switch reply := s.Latest(); {
	case reply == nil, reply.FollowedUpAt != nil:
		return Waiting
	case reply.Kind == Requirements:
		return NeedsEvidence
	case reply.Kind == NoCapacity:
		return OutOfCapacity
	case reply.Kind == Decline:
		return Declined
	case reply.Kind == Postponement:
		return PostponedReply
	case reply.Expires < today:
		return ExpiredOffer
	case reply.Conditional:
		return ConditionalOffer
	}
	return FinalOffer
}

// Alive says whether an offer is open or may still come.
func (s *Submission) Alive(today civil.Date) bool {
	return slices.Contains([]OfferStatus{Waiting, NeedsEvidence, FinalOffer, ConditionalOffer}, s.Status(today))
}

// offeredAt is when the present terms first came in, which is the offer's place in the order received.
func (s *Submission) offeredAt() time.Time {
	latest := s.Latest()
	first := latest.ReceivedAt
	for _, reply := range slices.Backward(s.Replies) {
		if !reply.SameAs(latest.Quote) {
			break
		}
		if reply.ReceivedAt.Before(first) {
			first = reply.ReceivedAt
		}
	}
	return first
}

// WithStatus lists the submissions that stand some way.
func (c *Case) WithStatus(today civil.Date, standings ...OfferStatus) []*Submission {
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !slices.Contains(standings, s.Status(today)) })
}

// Names joins the reinsurers' names.
func Names(submissions []*Submission) string {
	names := make([]string, len(submissions))
	for i, s := range submissions {
		names[i] = s.Name
	}
	return prose.Join(names)
}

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
		if treaty := lib.Find(library.KindTreaty, reinsurer.Key); treaty == nil || treaty.ClosedBy(lib.Date) {
			return field.Refuse("reinsurers", "%s has no treaty in effect on the application date, %s", reinsurer.Name, lib.Date)
		}
		s := &Submission{Reinsurer: reinsurer.Key, Name: reinsurer.Name, SentAt: sentAt, Face: c.Face}
		c.Submissions = append(c.Submissions, s)
		c.write(act, SubmissionSheet, s, c.submissionText(lib)).SentOn = act.Settings.DateOf(sentAt)
		if c.sentBeforeChange(act, sentAt) {
			c.outdate(act, lib, s)
		}
		entry := c.log("case.shopped", "Sent the case to %s", s.Name)
		if entry.Reinsurer = string(s.Reinsurer); c.State == Draft {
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
	entry := c.log("case.sent_corrected", "Corrected the day on which the case went to %s", s.Name)
	entry.Reinsurer = string(reinsurer)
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
		return field.Refuse("", "No reply is awaited from that reinsurer.")
	}
	if s.Status(act.Today()) == NeedsEvidence {
		return refuse("%s is waiting for us. Send what it asked for first.", s.Name)
	}
	if last := c.LastNotice(reinsurer, Chaser); last != nil && (last.Due() || last.SentOn == act.Today()) {
		return nil
	}
	n, kind := c.writeChaser(act, lib, s), trail.Kind("notice.written")
	if !byMail {
		n.SentOn, kind = act.Today(), "notice.sent"
	}
	c.log(kind, "Chased %s", s.Name).Reinsurer = string(reinsurer)
	return nil
}
