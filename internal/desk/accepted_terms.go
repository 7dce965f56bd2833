package desk

import "github.com/facdesk/facdesk/internal/library"

// AcceptedOffer is the version of a reinsurer's offer that was accepted, or nil.
func (c *Case) AcceptedOffer(s *Submission) *Reply {
	d := c.Decision()
	if d == nil || !c.State.In(Accepted, InForce) {
		return nil
	}
	for _, cession := range d.Cessions {
		if cession.Reinsurer == s.Reinsurer && !cession.Automatic {
			return c.ReplyOf(cession.OfferRef)
		}
	}
	return nil
}

// ChangedSinceAccepted says that a reinsurer's latest reply no longer gives the terms that were accepted.
func (c *Case) ChangedSinceAccepted(s *Submission) bool {
	accepted := c.AcceptedOffer(s)
	return accepted != nil && !s.Latest().SameAs(accepted.Quote)
}

// QuoteToRestore is the accepted terms, as a new reply would give them. There must be some.
func (c *Case) QuoteToRestore(lib *library.Library, s *Submission) Quote {
	return c.inClasses(lib, c.AcceptedOffer(s).Quote)
}
