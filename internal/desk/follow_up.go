package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// AwaitsFollowUp says whether going back to the reinsurer would have it look at the case again.
func (s *Submission) AwaitsFollowUp() bool {
	latest := s.Latest()
	return latest != nil && latest.FollowedUpAt == nil && (latest.Kind != Offer || s.ConditionsMet())
}

// FollowUp records that we have sent what a reinsurer asked for, or have asked it again. A zero time is now.
func (c *Case) FollowUp(act Act, seen int, reinsurer library.Key, at time.Time) error {
	if err := c.require("go back to a reinsurer", Unsettled...); err != nil {
		return err
	}
	s := c.Submission(reinsurer)
	if s == nil || s.Latest() == nil {
		return refuse("That reinsurer has not replied, so there is nothing to follow up.")
	}
	reply := s.Latest()
	if s.changedSince(seen) {
		return ErrStale
	}
	if len(s.Conditions()) > 0 && !s.ConditionsMet() {
		return refuse("%s's offer has conditions that are not ticked off, so there is nothing to follow up yet.", s.Name)
	}
	if reply.Kind == Offer && !s.ConditionsMet() {
		return refuse("%s has made an offer, so there is nothing to follow up. Chase it instead.", s.Name)
	}
	if reply.FollowedUpAt != nil {
		return nil
	}
	if at.IsZero() {
		at = act.At
	}
	if at.After(act.At) || !mayFollow(act, at, reply.ReceivedAt) {
		receivedOn := act.Settings.DateOf(reply.ReceivedAt)
		return field.Refuse("at", "reads as %s, but must be from the reply of %s to now", act.Settings.DateOf(at), receivedOn)
	}
	reply.FollowedUpAt = &at
	summary := "Asked %s to look at the case again"
	if reply.Kind == Requirements || reply.Kind == Offer {
		summary = "Sent %s what it asked for"
	}
	entry := c.logAbout(s, "offer.followed_up", summary, s.Name)
	entry.Changes = []trail.Change{{Field: "On", After: act.Settings.DateOf(at).String()}}
	return nil
}

// Pause is a spell in which the next move was ours. Until is zero while it lasts.
type Pause struct{ From, Until time.Time }

// Pauses lists the spells from each reply of requirements until we sent them, or the reinsurer wrote again.
func (s *Submission) Pauses() []Pause {
	var pauses []Pause
	received := s.Received()
	for i, reply := range received {
		if reply.Kind != Requirements {
			continue
		}
		pause := Pause{From: reply.ReceivedAt}
		if i+1 < len(received) {
			pause.Until = received[i+1].ReceivedAt
		}
		// The follow-up may be on another version of this reply, if its date has been corrected.
		for _, other := range received {
			sent := other.FollowedUpAt
			ends := sent != nil && (other.Revision == reply.Revision || sent.After(pause.From))
			if ends && (pause.Until.IsZero() || sent.Before(pause.Until)) {
				pause.Until = *sent
			}
		}
		pauses = append(pauses, pause)
	}
	return pauses
}
