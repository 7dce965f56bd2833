package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// MarkKind is a sort of mark.
type MarkKind string

// The kinds.
const (
	MarkMet         MarkKind = "met"
	MarkUnmet       MarkKind = "unmet"
	MarkStruck      MarkKind = "struck"
	MarkAlternative MarkKind = "alternative"
	MarkChosen      MarkKind = "chosen"
)

// Mark is something said of a version of a reply once it is stored. Marks are only ever added.
type Mark struct {
	Kind  MarkKind
	Reply int
	// Condition is the place, from 1, of the one that is met or unmet.
	Condition int
	// Beside is the other version of two alternatives.
	Beside   int
	Reason   string
	By       access.Person
	At       time.Time
	Revision int // the case's, once this was made
}

// AddMark takes a submission's marks in the order made.
func (s *Submission) AddMark(mark Mark) {
	s.Marks = append(s.Marks, mark)
	reply := s.Reply(mark.Reply)
	other := s.Reply(mark.Beside)
	switch {
	case reply == nil: // only damage can cause that, and verifying reports it
	case mark.Kind == MarkStruck:
		reply.Struck = &mark
	case mark.Kind == MarkAlternative && other != nil:
		reply.Beside = mark.Beside
		reply.secondLine = !other.secondLine
	case mark.Kind == MarkChosen:
		for i := range s.Replies {
			if s.Replies[i].Revision > mark.Revision {
				s.Replies[i].secondLine = reply.secondLine
			}
		}
	}
}

// chosenLine is the line of the alternative that was last chosen. A reply that ends both follows it, so that an offer after a
// request for evidence keeps that one's terms.
func (s *Submission) chosenLine() (second bool) {
	for _, mark := range slices.Backward(s.Marks) {
		if mark.Kind == MarkChosen {
			return s.Reply(mark.Reply).secondLine
		}
	}
	return false
}

func (c *Case) mark(act Act, s *Submission, mark Mark) {
	mark.By = act.By
	mark.At = act.At
	mark.Revision = c.Revision
	s.AddMark(mark)
}

// changedSince says whether a version was added, struck out or chosen after some revision of the case.
func (s *Submission) changedSince(seen int) bool {
	added := len(s.Replies) > 0 && s.Replies[len(s.Replies)-1].Revision > seen
	return added || s.recountedSince(seen)
}

func (s *Submission) recountedSince(seen int) bool {
	return slices.ContainsFunc(s.Marks, func(mark Mark) bool { return mark.Condition == 0 && mark.Revision > seen })
}

// CheckExclusionsSeen refuses a new decision if a strike, an alternative or other exclusions have come since some revision.
// A worksheet's hash cannot tell, since exclusions are not priced. Named is false for a program that gave no revision.
func (c *Case) CheckExclusionsSeen(seen int, named bool) error {
	if c.Decision() != nil {
		return nil
	}
	if alike := c.withLikeAlternatives(); !named && len(alike) > 0 {
		return field.Refuse("revision", "is required, since the worksheet cannot tell apart the alternatives from %s. "+
			"Give the one that the recommendation gave", Names(alike))
	}
	if slices.ContainsFunc(c.Submissions, func(s *Submission) bool { return s.recountedSince(seen) || s.excludesOtherThanAt(seen) }) {
		return ErrStale
	}
	return nil
}

func (s *Submission) excludesOtherThanAt(seen int) bool {
	latest := s.Latest()
	if latest == nil || latest.Kind != Offer {
		return false
	}
	for _, then := range slices.Backward(s.Standing()) {
		if then.Revision <= seen {
			return then.Kind == Offer && !sameItems(then.Exclusions, latest.Exclusions)
		}
	}
	return false
}

// AsOf is a copy with only the versions and marks that had been entered by some time.
func (s *Submission) AsOf(moment time.Time) *Submission {
	then := &Submission{Reinsurer: s.Reinsurer, Name: s.Name, SentAt: s.SentAt}
	for _, reply := range s.Replies {
		if !reply.EnteredAt.After(moment) {
			then.Replies = append(then.Replies, reply.unmarked())
		}
	}
	for _, mark := range s.Marks {
		if !mark.At.After(moment) {
			then.AddMark(mark)
		}
	}
	return then
}

func (r Reply) unmarked() Reply {
	r.Struck = nil
	r.Beside = 0
	r.secondLine = false
	return r
}

// recount follows a strike or a choice, by which another version than some earlier one may have come to count.
func (c *Case) recount(act Act, s *Submission, counted int, cause string) {
	if s.Counting() != counted {
		s.ExpiryNoted = 0
	}
	if c.upsets(s) {
		c.voidDecision(act, cause)
	}
}

// upsets says whether the decision uses an offer that a submission no longer makes.
func (c *Case) upsets(s *Submission) bool {
	number := c.Decision().replyUsed(s.Reinsurer)
	if number == 0 {
		return false
	}
	used := s.Reply(number)
	counting := s.Reply(s.Counting())
	return used.Struck != nil || counting == nil || s.AwaitsChoice() || !counting.SameAs(used.Quote)
}

// replyUsed is the version of a reinsurer's reply that a decision, which may be nil, cedes on. It is 0 for none.
func (d *Decision) replyUsed(reinsurer library.Key) int {
	if d == nil {
		return 0
	}
	for _, cession := range facultative(d.Cessions) {
		if cession.Reinsurer == reinsurer {
			return cession.Reply
		}
	}
	return 0
}

// submissionToMark refuses where there is nothing to mark.
func (c *Case) submissionToMark(reinsurer library.Key) (*Submission, error) {
	s := c.Submission(reinsurer)
	switch {
	case s == nil:
		return nil, refuse("The case has not been sent to that reinsurer.")
	case c.Erased():
		return nil, refuse("The life has been erased, so its replies stay as they are.")
	}
	return s, nil
}
