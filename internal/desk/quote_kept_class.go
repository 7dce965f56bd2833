package desk

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// keepOfferedClasses follows an amendment. An offer that left its class unsaid would move with the class applied for, so it gets
// a version that names the class that it was made in. That is no word from the reinsurer, so all else about the offer stands.
func (c *Case) keepOfferedClasses(act Act, lib *library.Library, was *Case) {
	for _, s := range c.Submissions {
		noted := s.ExpiryNoted == s.Counting()
		onOffer := s.Alternatives()
		if onOffer == nil {
			onOffer = []int{s.Counting()}
		}
		for _, number := range onOffer {
			c.keepOfferedClass(act, lib, was, s, number)
		}
		if noted {
			s.ExpiryNoted = s.Counting()
		}
	}
}

func (c *Case) keepOfferedClass(act Act, lib *library.Library, was *Case, s *Submission, number int) {
	reply := s.Reply(number)
	if reply == nil || reply.Kind != Offer {
		return
	}
	kept := *reply
	offered := was.inClasses(lib, reply.Quote)
	moved := c.inClasses(lib, reply.Quote)
	for index := range reply.Rating.LifeCount() {
		if class := offered.classOfLife(index); reply.classOfLife(index) == "" && class != moved.classOfLife(index) {
			kept.Quote = kept.withClassOfLife(index, class)
		}
	}
	if kept.SameAs(reply.Quote) {
		return
	}
	entry := c.logAbout(s, "offer.class_kept", "Kept %s's offer in the class that it was made in", s.Name)
	entry.Changes = []trail.Change{{Field: "Reply", Before: reply.String(), After: kept.String()}}
	c.reviseOffer(act, s, number, kept)
}

// reclasses says that a version is the same message as the one before it, with only its classes recorded otherwise.
func (r *Reply) reclasses(before *Reply) bool {
	withoutClasses := func(q Quote) Quote { return q.WithRating(q.RatingAndClass().WithoutClasses()) }
	sameMessage := r.ReceivedAt.Equal(before.ReceivedAt) && r.Words == before.Words
	return sameMessage && withoutClasses(r.Quote).SameAs(withoutClasses(before.Quote))
}
