package desk

import (
	"cmp"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/trail"
)

func (c *Case) logReply(act Act, s *Submission, reply Reply, reconfirms bool) *trail.Entry {
	var entry *trail.Entry
	before := cmp.Or(s.Latest(), &Reply{})
	terms := trail.Change{Field: "Reply", After: reply.String()}
	if s.Latest() != nil {
		terms.Before = before.String()
	}
	switch {
	case s.Latest() == nil:
		entry = c.log("offer.recorded", "Recorded %s's reply", s.Name)
	case !before.SameAs(reply.Quote):
		entry = c.log("offer.revised", "Recorded %s's revised reply", s.Name)
	case reconfirms:
		entry = c.log("offer.reconfirmed", "Recorded that %s reconfirmed its offer", s.Name)
	case reply.Expires > before.Expires:
		entry = c.log("offer.extended", "Recorded that %s extended its offer", s.Name)
	default:
		entry = c.log("offer.revised", "Updated %s's reply", s.Name)
	}
	entry.Changes = trail.Changed(terms,
		trail.Change{Field: "Expires", Before: before.Expires.String(), After: reply.Expires.String()},
		trail.Change{Field: "Will reconsider", Before: before.reconsideration(), After: reply.reconsideration()},
	)
	if reply.ReceivedAt.Before(before.ReceivedAt) {
		entry.Changes = append(entry.Changes, dayChanged(act, "Received", before.ReceivedAt, reply.ReceivedAt)...)
	}
	describeReply(entry, s, before, reply)
	return entry
}

func (c *Case) logAlternative(s *Submission, reply Reply) *trail.Entry {
	entry := c.log("offer.alternative", "Recorded an alternative from %s, beside version %d of its offer", s.Name, s.Counting())
	entry.Changes = []trail.Change{{Field: "Reply", After: reply.String()}, {Field: "Expires", After: reply.Expires.String()}}
	describeReply(entry, s, &Reply{}, reply)
	return entry
}

func dayChanged(act Act, name string, before, after time.Time) []trail.Change {
	dayOf := func(moment time.Time) string { return act.Settings.DateOf(moment).String() }
	return trail.Changed(trail.Change{Field: name, Before: dayOf(before), After: dayOf(after)})
}

// describeReply gives an entry the reply's typed text and its letter.
func describeReply(entry *trail.Entry, s *Submission, before *Reply, reply Reply) {
	entry.Reinsurer = string(s.Reinsurer)
	entry.Private = trail.Changed(
		trail.Change{Field: "As typed", After: reply.Words},
		trail.Change{Field: "Conditions", Before: strings.Join(before.Conditions, "; "), After: strings.Join(reply.Conditions, "; ")},
		trail.Change{Field: "Exclusions", Before: strings.Join(before.Exclusions, "; "), After: strings.Join(reply.Exclusions, "; ")},
	)
	if reply.Letter != nil {
		entry.Changes = append(entry.Changes, trail.Change{Field: "Letter (SHA-256)", After: reply.Letter.Hash})
		entry.Private = append(entry.Private, private("Letter", reply.Letter.Name)...)
	}
}
