package desk

import (
	"cmp"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/shorthand"
	"github.com/facdesk/facdesk/internal/trail"
)

// ReplyKind is the sort of reply.
type ReplyKind = shorthand.Kind

// The kinds of reply.
const (
	Offer        = shorthand.Offer
	Decline      = shorthand.Decline
	Postponement = shorthand.Postpone
)

// Quote is what a reply says, apart from its dates and words.
type Quote struct {
	Kind        ReplyKind      `json:"kind"`
	Rating      pricing.Rating `json:"rating,omitzero"`
	Conditional bool           `json:"conditional,omitzero"`
	// These three are in place of the case's class, the treaty's rates in full, and the treaty's capacity.
	Class          library.Class  `json:"class,omitzero"`
	RatePercent    float64        `json:"rate_percent,omitzero"`
	Capacity       *money.Dollars `json:"capacity,omitzero"`
	PostponeMonths int            `json:"postpone_months,omitzero"`
}

// Reply is one version of a reinsurer's answer. It never changes.
type Reply struct {
	Quote
	Words      string // as typed
	ReceivedAt time.Time
	Expires    civil.Date
	EnteredBy  Person
	EnteredAt  time.Time
	Revision   int // the case's, once this was entered
	Letter     *Letter
}

// Letter describes the file attached to a reply.
type Letter struct {
	Name  string
	Hash  string
	Bytes int
}

// MaxLetterBytes bounds an attached letter.
const MaxLetterBytes = 10 << 20

func (q Quote) String() string {
	switch q.Kind {
	case Decline:
		return "Declined"
	case Postponement:
		return fmt.Sprintf("Postponed for %d months", q.PostponeMonths)
	}
	return shorthand.Describe(q.Rating) + q.Riders()
}

// Riders is the terms of an offer beyond its rating, each after a comma.
func (q Quote) Riders() string {
	text := ""
	if q.Class != "" {
		text += ", as " + string(q.Class)
	}
	if q.RatePercent != 0 {
		text += ", at " + money.Plain(q.RatePercent) + "% of the treaty's rates"
	}
	if q.Capacity != nil {
		text += ", up to " + q.Capacity.String()
	}
	if q.Conditional {
		text += ", subject to requirements"
	}
	return text
}

// SameAs says whether two quotes have the same terms.
func (q Quote) SameAs(other Quote) bool { return q.String() == other.String() }

func (r *Reply) problems(act Act, s *Submission) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "kind", r.Kind, Offer, Decline, Postponement)
	ps.Text("words", r.Words, shorthand.MaxLength)
	receivedOn, sentOn := act.Settings.DateOf(r.ReceivedAt), act.Settings.DateOf(s.SentAt)
	if r.ReceivedAt.After(act.At) || receivedOn < sentOn {
		ps.Add("received_at", "reads as %s, but must be from the day the case was sent, %s, to now", receivedOn, sentOn)
	}
	if r.Kind == Postponement {
		ps.Within("postpone_months", float64(r.PostponeMonths), 1, 120)
	}
	if r.Kind != Offer {
		return ps
	}
	ps.Nest("rating", r.Rating.Problems())
	if r.RatePercent != 0 {
		ps.Within("rate_percent", r.RatePercent, 10, 500)
	}
	if r.Capacity != nil {
		ps.Within("capacity", float64(*r.Capacity), 1000, float64(money.Max))
	}
	if r.Expires < receivedOn {
		ps.Add("expires", "reads as %s, which is before the offer came in on %s", r.Expires, receivedOn)
	} else if r.Expires > receivedOn.AddMonths(36) {
		ps.Add("expires", "reads as %s, which is more than three years off", r.Expires)
	}
	return ps
}

// TakesReplies lists the states in which a reply can be recorded. An extension brings an expired case back.
var TakesReplies = append([]State{Expired}, Open...)

// Record adds a reply as a new version. With no time it came now, and with no expiry an offer has the treaty's days.
// Reconfirms says that it was given on the case as it now stands.
func (c *Case) Record(act Act, seen int, lib *library.Library, reinsurer library.Key, reply Reply, reconfirms bool) error {
	s := c.Submission(reinsurer)
	if err := c.require("record a reply", TakesReplies...); err != nil {
		return err
	}
	if s == nil {
		return field.Refuse("", "The case has not been sent to that reinsurer.")
	}
	if c.Life.Erased() {
		return refuse("The life has been erased. Open a new case instead.")
	}
	last := s.Latest()
	if reply.Class == c.Class {
		reply.Class = ""
	}
	if reply.RatePercent == 100 {
		reply.RatePercent = 0
	}
	if reply.ReceivedAt.IsZero() {
		reply.ReceivedAt = act.At
	}
	same := last != nil && last.SameAs(reply.Quote)
	if reply.Kind != Offer {
		reply.Expires = 0
	} else if last != nil && last.Expires >= act.Today() && (!last.Conditional || reply.Conditional) {
		// A revision keeps the deadline. An offer that has just become final starts its own.
		reply.Expires = cmp.Or(reply.Expires, last.Expires)
	} else if treaty := lib.Treaty(reinsurer); treaty != nil {
		reply.Expires = cmp.Or(reply.Expires, act.Settings.DateOf(reply.ReceivedAt).AddDays(treaty.DaysToAccept))
	}
	reconfirms = (reconfirms || c.Resent(s)) && c.NeedsReconfirming(s)
	newLetter := reply.Letter != nil && (last == nil || last.Letter == nil || last.Letter.Hash != reply.Letter.Hash)
	if same && reply.Expires == last.Expires && reply.Words == last.Words && !reconfirms && !newLetter {
		return nil
	}
	if last != nil && last.Revision > seen {
		return ErrStale
	}
	if ps := reply.problems(act, s); len(ps) > 0 {
		return ps
	}

	entry := c.logReply(s, reply, reconfirms)
	reply.EnteredBy, reply.EnteredAt, reply.Revision = act.By, act.At, c.Revision
	s.Replies = append(s.Replies, reply)
	c.cancelDue(s.Reinsurer, Chaser)
	if reconfirms {
		s.Outdated, s.Face = false, max(s.Face, c.Face)
		c.cancelDue(s.Reinsurer, RevisedSheet)
	}
	if c.State == Expired && s.Alive(act.Today()) {
		c.move(entry, Shopped)
	}
	// More time on the same terms gives no reason to decide again.
	if !same && c.Decision().Uses(reinsurer) {
		c.lapse(act, s.Name+"'s offer changed")
	}
	c.Expire(act)
	return nil
}

func (c *Case) logReply(s *Submission, reply Reply, reconfirms bool) *trail.Entry {
	var entry *trail.Entry
	before := cmp.Or(s.Latest(), &Reply{})
	terms := trail.Change{Field: "Reply", After: reply.String()}
	if s.Latest() != nil {
		terms.Before = before.String()
	}
	switch {
	case s.Latest() == nil:
		entry = c.log("offer.recorded", "Recorded %s's reply", s.Name)
	case terms.Before != terms.After:
		entry = c.log("offer.revised", "Recorded %s's revised reply", s.Name)
	case reconfirms:
		entry = c.log("offer.reconfirmed", "Recorded that %s reconfirmed its offer", s.Name)
	case reply.Expires > before.Expires:
		entry = c.log("offer.extended", "Recorded that %s extended its offer", s.Name)
	default:
		entry = c.log("offer.revised", "Updated %s's reply", s.Name)
	}
	entry.Reinsurer = string(s.Reinsurer)
	entry.Changes = trail.Changed(terms, trail.Change{Field: "Expires", Before: before.Expires.String(), After: reply.Expires.String()})
	entry.Private = private("As typed", reply.Words)
	if reply.Letter != nil {
		entry.Changes = append(entry.Changes, trail.Change{Field: "Letter (SHA-256)", After: reply.Letter.Hash})
		entry.Private = append(entry.Private, private("Letter", reply.Letter.Name)...)
	}
	return entry
}

// Reconfirm records that an offer stands, as it is, on the changed case.
func (c *Case) Reconfirm(act Act, seen int, lib *library.Library, reinsurer library.Key) error {
	s := c.Submission(reinsurer)
	if s == nil || s.Latest() == nil || s.Latest().Kind != Offer {
		return field.Refuse("", "That reinsurer has made no offer to reconfirm.")
	}
	if c.TermsRevision > seen {
		return ErrStale
	}
	last := s.Latest()
	return c.Record(act, seen, lib, reinsurer, Reply{Quote: last.Quote, Words: last.Words, Expires: last.Expires}, true)
}
