package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
)

// ReadingStatus is how a reply's stored words stand against today's reader. It is empty once they agree, or a person has checked.
type ReadingStatus string

// The statuses.
const (
	// Unchecked words were read by an earlier reader.
	Unchecked ReadingStatus = "unchecked"
	// ReadDifferently words now give other terms, or a question.
	ReadDifferently ReadingStatus = "differs"
	// NoLongerFinal words were taken for a final offer, and now read as a conditional one or as none.
	NoLongerFinal ReadingStatus = "not_final"
)

// Doubted says that a person should look at the reply's words again.
func (r *Reply) Doubted() bool {
	return r != nil && (r.Reading == ReadDifferently || r.Reading == NoLongerFinal)
}

// Reread reads the words of a reinsurer's latest reply as if they had just been typed.
func (c *Case) Reread(act Act, lib *library.Library, s *Submission) (Reply, error) {
	latest := s.Latest()
	// What the words do not mention is taken from the reply itself, which may have had it from a field or an earlier version.
	again := act
	again.At = latest.ReceivedAt
	reply, _, err := c.readAfter(again, lib, s.Reinsurer, latest, latest.Words, again.Today())
	return reply, err
}

// CheckReadings marks the replies of an open case whose words would now be read differently. It changes no terms.
func (c *Case) CheckReadings(act Act, lib *library.Library) {
	if !c.State.In(Open...) {
		return
	}
	for _, s := range c.Submissions {
		if latest := s.Latest(); latest != nil && latest.Reading == Unchecked {
			latest.Reading = c.readingStatus(act, lib, s)
		}
	}
}

func (c *Case) readingStatus(act Act, lib *library.Library, s *Submission) ReadingStatus {
	stored := s.Latest()
	if stored.Words == "" {
		return ""
	}
	now, err := c.Reread(act, lib, s)
	wasFinal := stored.Kind == Offer && !stored.Conditional
	expiresSooner := now.Expires != 0 && now.Expires < stored.Expires && len(s.Replies) == 1
	switch {
	case err != nil:
		return ReadDifferently
	case wasFinal && (now.Kind != Offer || now.Conditional):
		return NoLongerFinal
	case !now.SameAs(stored.Quote), now.reconsideration() != "", expiresSooner:
		return ReadDifferently
	}
	return ""
}

// DoubtedReplies lists the submissions whose latest reply should be looked at again.
func (c *Case) DoubtedReplies() []*Submission {
	if !c.State.In(Open...) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !s.Latest().Doubted() })
}

// SettleReading takes today's reading of a doubted reply as a new version, or keeps the terms as they were recorded.
func (c *Case) SettleReading(act Act, seen int, lib *library.Library, reinsurer library.Key, takeNew bool) error {
	s := c.Submission(reinsurer)
	if s == nil || !slices.Contains(c.DoubtedReplies(), s) {
		return refuse("That reinsurer's reply is not in doubt.")
	}
	stored := s.Latest()
	if stored.Revision > seen {
		return ErrStale
	}
	if !takeNew {
		stored.Reading = ""
		c.log("offer.checked", "Checked %s's reply against its words, and kept it as recorded", s.Name).Reinsurer = string(reinsurer)
		return nil
	}
	reply, err := c.Reread(act, lib, s)
	if err != nil {
		return refuse("The words now need an answer: %v Enter the reply again, or keep it as recorded.", err)
	}
	reply.ReceivedAt = stored.ReceivedAt
	reply.Letter = stored.Letter
	if reply.Expires == 0 {
		reply.Expires = stored.Expires
	}
	return c.Record(act, seen, lib, Incoming{Reinsurer: reinsurer, Reply: reply})
}
