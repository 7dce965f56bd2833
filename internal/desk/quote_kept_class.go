package desk

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// keepOfferedClasses follows an amendment. An offer that left its class unsaid would move with the class applied for, so it gets
// a version that names the class that it was made in. That is no word from the reinsurer, so all else about the offer stands.
func (c *Case) keepOfferedClasses(act Act, lib *library.Library, was *Case) {
	for _, s := range c.Submissions {
		latest := s.Latest()
		if latest == nil || latest.Kind != Offer {
			continue
		}
		kept := *latest
		offered := was.inClasses(lib, latest.Quote)
		moved := c.inClasses(lib, latest.Quote)
		for index := range latest.Rating.LifeCount() {
			if class := offered.classOfLife(index); latest.classOfLife(index) == "" && class != moved.classOfLife(index) {
				kept.Quote = kept.withClassOfLife(index, class)
			}
		}
		if kept.SameAs(latest.Quote) {
			continue
		}
		entry := c.logAbout(s, "offer.class_kept", "Kept %s's offer in the class that it was made in", s.Name)
		entry.Changes = []trail.Change{{Field: "Reply", Before: latest.String(), After: kept.String()}}
		if s.ExpiryNoted == len(s.Replies) {
			s.ExpiryNoted++
		}
		s.Replies = append(s.Replies, c.entered(act, kept))
	}
}

// reclasses says that a version is the same message as the one before it, with only its classes recorded otherwise.
func (r *Reply) reclasses(before *Reply) bool {
	withoutClasses := func(q Quote) Quote { return q.WithRating(q.RatingAndClass().WithoutClasses()) }
	sameMessage := r.ReceivedAt.Equal(before.ReceivedAt) && r.Words == before.Words
	return sameMessage && withoutClasses(r.Quote).SameAs(withoutClasses(before.Quote))
}
