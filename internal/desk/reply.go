package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/trail"
)

// Reply is one version of a reinsurer's answer. What it says never changes.
type Reply struct {
	Quote
	Words      string // as typed
	ReceivedAt time.Time
	Expires    civil.Date
	EnteredBy  access.Person
	EnteredAt  time.Time
	Revision   int // the case's, once this was entered
	Letter     *Letter
	// FollowedUpAt is when we sent what it asked for, or asked again after a postponement or a refusal.
	FollowedUpAt *time.Time
	Reading      ReadingStatus
	// The rest follow from the submission's marks. Beside is the version that this was entered as an alternative to, or 0.
	Struck     *Mark
	Beside     int
	secondLine bool // it is, or revises, the second of two alternatives
}

// isAnswered says that we have gone back to the reinsurer, and so the reply is spent. An offer stands until it is revised.
func (r *Reply) isAnswered() bool { return r.FollowedUpAt != nil && r.Kind != Offer }

// Undated says that nobody gave the time of receipt, so that it stands as when the reply was entered.
func (r *Reply) Undated() bool { return r.ReceivedAt.Equal(r.EnteredAt) }

// Letter describes the file attached to a reply.
type Letter struct {
	Name  string
	Hash  string
	Bytes int
}

// MaxLetterBytes bounds an attached letter.
const MaxLetterBytes = 10 << 20

// LateEntry is what is meant by a reply that was received before the one that counts.
type LateEntry string

// The meanings. With neither, the desk asks.
const (
	ForTheRecord LateEntry = "for_the_record"
	Correction   LateEntry = "correction"
)

// Incoming is a reply on its way in.
type Incoming struct {
	Reinsurer library.Key
	Reply
	// Reconfirms says that it was given on the case as it now stands.
	Reconfirms  bool
	Late        LateEntry
	Alternative AlternativeEntry
}

func (r *Reply) problems(act Act, s *Submission) field.Problems {
	receivedOn := act.Settings.DateOf(r.ReceivedAt)
	sentOn := act.Settings.DateOf(s.SentAt)
	quote := r.Quote
	if last := s.Latest(); last != nil && last.ReconsiderOn == quote.ReconsiderOn {
		quote.ReconsiderOn = 0 // a date that is carried over may have passed
	}
	ps := quote.problems(receivedOn)
	ps.Text("words", r.Words, shorthand.MaxLength)
	if r.ReceivedAt.After(act.At) || receivedOn < sentOn {
		ps.Add("received_at", "reads as %s, but must be from the day the case was sent, %s, to now", receivedOn, sentOn)
	}
	if r.Kind != Offer {
		return ps
	}
	switch {
	case r.Expires < receivedOn:
		ps.Add("expires", "reads as %s, which is before the offer came in on %s", r.Expires, receivedOn)
	case r.Expires > receivedOn.AddMonths(36):
		ps.Add("expires", "reads as %s, which is more than three years off", r.Expires)
	}
	return ps
}

// TakesReplies lists the states in which a reply can be recorded. An extension brings an expired case back.
var TakesReplies = append([]State{Expired}, Open...)

// RecordReply adds a reply as a new version. With no time it came now, and with no expiry an offer has the treaty's days.
// An offer that has run out already is left for Expire, so that several replies can be recorded in any order.
func (c *Case) RecordReply(act Act, seen int, lib *library.Library, in Incoming) error {
	if err := c.require("record a reply", TakesReplies...); err != nil {
		return err
	}
	s := c.Submission(in.Reinsurer)
	if s == nil {
		return refuse("The case has not been sent to that reinsurer.")
	}
	if c.Erased() {
		return refuse("The life has been erased. Open a new case instead.")
	}
	reply := in.Reply
	var unsettled field.Problems
	reply.Quote, unsettled = c.settled(lib, s, reply.Quote)
	if len(unsettled) > 0 {
		return unsettled
	}
	if in.Alternative == Another && s.repeatsAlternative(reply) {
		return nil
	}
	if err := c.checkAlternative(s, in, reply.Quote); err != nil {
		return err
	}
	if reply.ReceivedAt.IsZero() {
		reply.ReceivedAt = act.At
	}
	last := s.Latest()
	late := last != nil && reply.ReceivedAt.Before(last.ReceivedAt) && in.Alternative != Another
	if in.Late == ForTheRecord {
		if !late {
			return field.Refuse("received_at", "must be before that of the reply that now counts, if this one is only to be filed")
		}
		return c.recordEarlier(act, lib, s, reply)
	}
	corrects := late && in.Late == Correction
	reply.Expires = expiryOf(act, lib.Treaty(s.Reinsurer, c.Product), reply, last, corrects)
	reconfirms := c.NeedsReconfirming(s) && (in.Reconfirms || c.answersRevisedSheet(act, s, reply.ReceivedAt))
	saidAgain := last != nil && in.ReceivedAt.After(last.ReceivedAt)
	endsAlternatives := in.Alternative == ReplacesBoth && s.Alternatives() != nil
	if !reconfirms && !corrects && !saidAgain && !endsAlternatives && reply.repeats(last) {
		return nil
	}
	if s.changedSince(seen) {
		return ErrStale
	}
	ps := reply.problems(act, s)
	if late && !corrects && ps.Of("received_at") == "" {
		ps.Add("late", "this reply came in before the one that now counts, of %s. "+
			"Say whether it is only for the record, or corrects that one", act.Settings.DateOf(last.ReceivedAt))
	}
	saysReconfirmed := reconfirms || corrects && in.Reconfirms
	if saysReconfirmed && s.ChangedAt != nil && !mayFollow(act, reply.ReceivedAt, *s.ChangedAt) {
		ps.Add("reconfirms", "cannot be so, since the reply came in before the case changed on %s", act.Settings.DateOf(*s.ChangedAt))
	}
	if len(ps) > 0 {
		return ps
	}
	extendsOffer := last != nil && last.Kind == Offer && reply.Equal(last.Quote) && (reconfirms || reply.Expires > last.Expires)
	if corrects && reply.Kind == last.Kind || extendsOffer {
		reply.FollowedUpAt = last.FollowedUpAt
	}
	if corrects && !saysReconfirmed && c.undoesReconfirming(act, s, reply.ReceivedAt) {
		s.Outdated = true
	}
	c.addReply(act, s, reply, reconfirms, in.Alternative)
	return nil
}

// repeats says whether recording a reply would add nothing. One that we have followed up may be given again.
func (r *Reply) repeats(last *Reply) bool {
	if last == nil || last.FollowedUpAt != nil {
		return false
	}
	newLetter := r.Letter != nil && (last.Letter == nil || last.Letter.Hash != r.Letter.Hash)
	return r.Equal(last.Quote) && r.Expires == last.Expires && r.Words == last.Words && !newLetter
}

// expiryOf gives an offer its last day. A revision keeps the deadline, and an offer that has just become final has at
// least the treaty's days.
func expiryOf(act Act, treaty *library.Treaty, reply Reply, last *Reply, corrects bool) civil.Date {
	if reply.Kind != Offer {
		return 0
	}
	if reply.Expires != 0 || treaty == nil {
		return reply.Expires
	}
	receivedOn := act.Settings.DateOf(reply.ReceivedAt)
	byTreaty := receivedOn.AddDays(treaty.DaysToAccept)
	switch {
	case last == nil, last.Expires < receivedOn:
		return byTreaty
	case corrects && last.Expires == act.Settings.DateOf(last.ReceivedAt).AddDays(treaty.DaysToAccept):
		return byTreaty // the old deadline was counted from the wrong day
	case last.Conditional && !reply.Conditional:
		return max(byTreaty, last.Expires)
	}
	return last.Expires
}

func (c *Case) addReply(act Act, s *Submission, reply Reply, reconfirms bool, alternative AlternativeEntry) {
	last := s.Latest()
	changed := last == nil || !last.SameAs(reply.Quote)
	var entry *trail.Entry
	switch {
	case alternative == Another:
		entry = c.logAlternative(s, reply)
		c.addVersion(act, s, reply, s.Counting())
	case alternative == ReplacesBoth || reply.Kind != Offer:
		entry = c.logReply(act, s, reply, reconfirms)
		c.addVersion(act, s, reply, 0)
	default:
		entry = c.logReply(act, s, reply, reconfirms)
		c.reviseOffer(act, s, s.Counting(), reply)
	}
	c.cancelDue(s.Reinsurer, Chaser)
	if reconfirms {
		s.Outdated = false
		s.Face = max(s.Face, c.Face)
		c.cancelDue(s.Reinsurer, RevisedSheet)
	}
	if c.State == Expired && s.Alive(act.Today()) {
		c.move(entry, Shopped)
	}
	// More time on the same terms gives no reason to decide again.
	if changed && c.Decision().Uses(s.Reinsurer) {
		c.voidDecision(act, s.Name+"'s offer changed")
	}
}

func (c *Case) entered(act Act, reply Reply) Reply {
	reply = reply.unmarked()
	reply.EnteredBy = act.By
	reply.EnteredAt = act.At
	reply.Revision = c.Revision
	return reply
}

// recordEarlier files a reply that a later one has already replaced.
func (c *Case) recordEarlier(act Act, lib *library.Library, s *Submission, reply Reply) error {
	reply.Expires = expiryOf(act, lib.Treaty(s.Reinsurer, c.Product), reply, nil, false)
	for _, earlier := range s.Earlier {
		if earlier.Struck == nil && earlier.ReceivedAt.Equal(reply.ReceivedAt) && reply.repeats(&earlier) {
			return nil
		}
	}
	if ps := reply.problems(act, s); len(ps) > 0 {
		return ps
	}
	entry := c.log("offer.filed", "Filed an earlier reply from %s, which a later one replaces", s.Name)
	entry.Changes = []trail.Change{
		{Field: "Reply", After: reply.String()},
		{Field: "Received", After: act.Settings.DateOf(reply.ReceivedAt).String()},
	}
	describeReply(entry, s, &Reply{}, reply)
	s.Earlier = append(s.Earlier, c.entered(act, reply))
	return nil
}
