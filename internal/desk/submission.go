package desk

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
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
	// ExpiryNoted is the number of the last reply whose expiry is in the trail.
	ExpiryNoted int
	Replies     []Reply
}

// Standing is where a submission stands on some date.
type Standing string

// The standings.
const (
	Waiting          Standing = "waiting"
	FinalOffer       Standing = "final"
	ConditionalOffer Standing = "conditional"
	ExpiredOffer     Standing = "expired"
	Declined         Standing = "declined"
	PutOff           Standing = "postponed"
)

// Latest is the reply that counts, or nil.
func (s *Submission) Latest() *Reply {
	if len(s.Replies) == 0 {
		return nil
	}
	return &s.Replies[len(s.Replies)-1]
}

// Standing takes an offer to be good through its expiry date.
func (s *Submission) Standing(today civil.Date) Standing {
	switch reply := s.Latest(); {
	case reply == nil:
		return Waiting
	case reply.Kind == Decline:
		return Declined
	case reply.Kind == Postponement:
		return PutOff
	case reply.Expires < today:
		return ExpiredOffer
	case reply.Conditional:
		return ConditionalOffer
	}
	return FinalOffer
}

// Alive says whether an offer is open or may still come.
func (s *Submission) Alive(today civil.Date) bool {
	return slices.Contains([]Standing{Waiting, FinalOffer, ConditionalOffer}, s.Standing(today))
}

// offeredAt is when the present terms first came in, which is the offer's place in the order received.
func (s *Submission) offeredAt() time.Time {
	first := len(s.Replies) - 1
	for first > 0 && s.Replies[first-1].SameAs(s.Replies[first].Quote) {
		first--
	}
	return s.Replies[first].ReceivedAt
}

// NeedsReconfirming says whether the case is no longer the one that a reinsurer saw.
func (c *Case) NeedsReconfirming(s *Submission) bool { return s.Outdated || c.Face > s.Face }

// Standing lists the submissions that stand some way.
func (c *Case) Standing(today civil.Date, standings ...Standing) []*Submission {
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !slices.Contains(standings, s.Standing(today)) })
}

// Names joins the reinsurers' names.
func Names(submissions []*Submission) string {
	names := make([]string, len(submissions))
	for i, s := range submissions {
		names[i] = s.Name
	}
	return Join(names)
}

// Join lists words as a sentence would.
func Join(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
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
	if sentOn := act.Settings.DateOf(sentAt); sentAt.After(act.At) || sentOn < c.AppliedOn {
		return field.Refuse("sent_at", "reads as %s, but must be from the application date, %s, to now", sentOn, c.AppliedOn)
	}
	for _, reinsurer := range reinsurers {
		if treaty := lib.Find(library.KindTreaty, reinsurer.Key); treaty == nil || treaty.ClosedBy(lib.Date) {
			return field.Refuse("reinsurers", "%s has no treaty in effect on the application date, %s", reinsurer.Name, lib.Date)
		}
		s := &Submission{Reinsurer: reinsurer.Key, Name: reinsurer.Name, SentAt: sentAt, Face: c.Face}
		c.Submissions = append(c.Submissions, s)
		c.write(act, SubmissionSheet, s, c.submissionText(lib)).SentOn = act.Settings.DateOf(sentAt)
		entry := c.log("case.shopped", "Sent the case to %s", s.Name)
		if entry.Reinsurer = string(s.Reinsurer); c.State == Draft {
			c.move(entry, Shopped)
		}
	}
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

// Expire notes the offers that have run out, and lapses a decision that uses one. With none left, the case expires.
func (c *Case) Expire(act Act) {
	if !c.State.In(Unsettled...) {
		return
	}
	today, noted := act.Today(), false
	for _, s := range c.Standing(today, ExpiredOffer) {
		if s.ExpiryNoted == len(s.Replies) {
			continue
		}
		s.ExpiryNoted, noted = len(s.Replies), true
		c.log("offer.expired", "%s's offer expired after %s", s.Name, s.Latest().Expires).Reinsurer = string(s.Reinsurer)
		if c.Decision().Uses(s.Reinsurer) {
			c.lapse(act, s.Name+"'s offer expired")
		}
	}
	if noted && c.State == Shopped && !slices.ContainsFunc(c.Submissions, func(s *Submission) bool { return s.Alive(today) }) {
		c.move(c.log("case.closed", "The case expired with its last offer"), Expired)
	}
}

// FirstExpiry is the earliest expiry of an offer that is not yet noted as expired, or none.
func (c *Case) FirstExpiry() (first civil.Date) {
	for _, s := range c.Submissions {
		if reply := s.Latest(); reply != nil && reply.Kind == Offer && s.ExpiryNoted != len(s.Replies) && (first == 0 || reply.Expires < first) {
			first = reply.Expires
		}
	}
	return first
}
