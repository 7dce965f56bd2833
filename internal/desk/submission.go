package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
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
	// Replies has each version, of which one counts. Earlier has those that were filed after a later one had come in.
	Replies []Reply
	Earlier []Reply
	Marks   []Mark
	// Accepted is the number of the version that the standing decision has accepted, or 0.
	Accepted int
}

// OfferStatus is where a submission stands on some date.
type OfferStatus string

// The statuses.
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

// Latest is the reply that counts, or nil. While an accepted version is struck out and no later one stands, it is of the kind StruckOut.
func (s *Submission) Latest() *Reply {
	number := s.Counting()
	if number < s.Accepted && s.Reply(s.Accepted).Struck != nil {
		return &Reply{Quote: Quote{Kind: StruckOut}}
	}
	return s.Reply(number)
}

// Counting is the number of the version that counts, or 0: the newest that is not struck out, or the chosen one of two alternatives.
// Until one is chosen, that which keeps the offer open stands for both.
func (s *Submission) Counting() int {
	both := s.Alternatives()
	if both == nil {
		return s.newest()
	}
	if choice := s.Choice(); choice != nil {
		return choice.Reply
	}
	older := s.Reply(both[0])
	newer := s.Reply(both[1])
	if older.Expires > newer.Expires || older.Expires == newer.Expires && newer.Conditional {
		return both[0]
	}
	return both[1]
}

// newest is the number of the last version that is not struck out, or 0.
func (s *Submission) newest() int {
	number := len(s.Replies)
	for number > 0 && s.Reply(number).Struck != nil {
		number--
	}
	return number
}

// Standing lists the versions that lead to the one that counts, which is last. Those of another alternative are left out.
func (s *Submission) Standing() []Reply {
	if len(s.Marks) == 0 {
		return s.Replies
	}
	number := s.Counting()
	return slices.DeleteFunc(slices.Clone(s.Replies[:number]), func(r Reply) bool {
		return r.Struck != nil || r.secondLine != s.Reply(number).secondLine
	})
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

// Received lists the replies that are not struck out, in the order in which they came in.
func (s *Submission) Received() []Reply {
	return slices.DeleteFunc(s.OnRecord(), func(r Reply) bool { return r.Struck != nil })
}

// OnRecord is Received with those that are struck out.
func (s *Submission) OnRecord() []Reply {
	all := slices.Concat(s.Replies, s.Earlier)
	slices.SortStableFunc(all, func(a, b Reply) int { return a.ReceivedAt.Compare(b.ReceivedAt) })
	return all
}

// Status takes an offer to be good through its expiry date.
func (s *Submission) Status(today civil.Date) OfferStatus {
	switch reply := s.Latest(); {
	case reply == nil, reply.Kind == StruckOut, reply.isAnswered():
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
	case reply.FollowedUpAt == nil && s.ConditionsMet():
		return NeedsEvidence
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
	later := s.Latest()
	first := later.ReceivedAt
	for _, reply := range slices.Backward(s.Standing()) {
		if !reply.SameAs(later.Quote) && !later.reclasses(&reply) {
			break
		}
		later = &reply
		if reply.ReceivedAt.Before(first) {
			first = reply.ReceivedAt
		}
	}
	return first
}

// WithStatus lists the submissions that have one of some statuses.
func (c *Case) WithStatus(today civil.Date, statuses ...OfferStatus) []*Submission {
	var matching []*Submission
	for _, s := range c.Submissions {
		if slices.Contains(statuses, s.Status(today)) {
			matching = append(matching, s)
		}
	}
	return matching
}

// Names joins the reinsurers' names.
func Names(submissions []*Submission) string {
	names := make([]string, len(submissions))
	for i, s := range submissions {
		names[i] = s.Name
	}
	return prose.Join(names)
}
