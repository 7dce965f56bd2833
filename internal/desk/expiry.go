package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// Expire notes the offers that have run out, and voids a decision that uses one. With none left, the case expires.
func (c *Case) Expire(act Act) {
	if !c.State.In(Unsettled...) {
		return
	}
	noted := c.noteExpiries(act)
	alive := slices.ContainsFunc(c.Submissions, func(s *Submission) bool { return s.Alive(act.Today()) })
	if noted && !alive && c.State == Shopped && c.Correcting == 0 {
		entry := c.log("case.closed", "The case expired with its last offer")
		c.move(entry, Expired)
	}
}

func (c *Case) noteExpiries(act Act) (noted bool) {
	for _, s := range c.WithStatus(act.Today(), ExpiredOffer) {
		if s.ExpiryNoted == s.Counting() {
			continue
		}
		s.ExpiryNoted = s.Counting()
		noted = true
		c.logAbout(s, "offer.expired", "%s's offer expired after %s", s.Name, s.Latest().Expires)
		if c.Decision().Uses(s.Reinsurer) {
			c.voidDecision(act, s.Name+"'s offer expired")
		}
	}
	return noted
}

// FirstExpiry is the earliest expiry of an offer that is not yet noted as expired, or none.
func (c *Case) FirstExpiry() (first civil.Date) {
	for _, s := range c.Submissions {
		reply := s.Latest()
		if reply == nil || reply.Kind != Offer || s.ExpiryNoted == s.Counting() {
			continue
		}
		if first == 0 || reply.Expires < first {
			first = reply.Expires
		}
	}
	return first
}
