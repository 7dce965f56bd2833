package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

// Condition is one that a conditional offer waits for. Met is its tick, or nil.
type Condition struct {
	Text string
	Met  *Mark
}

// Conditions lists those of the offer that counts. There are none while it is not known which alternative that is.
func (s *Submission) Conditions() []Condition {
	reply := s.Latest()
	if reply == nil || reply.Kind != Offer || s.AwaitsChoice() {
		return nil
	}
	var conditions []Condition
	for _, text := range reply.Conditions {
		conditions = append(conditions, Condition{Text: text, Met: s.tickOf(text)})
	}
	return conditions
}

// tickOf finds a tick on any version. One is lost with a version that is struck out, or once a revision has dropped its condition.
func (s *Submission) tickOf(condition string) *Mark {
	for _, mark := range slices.Backward(s.Marks) {
		marked := s.Reply(mark.Reply)
		if mark.Condition == 0 || marked == nil || marked.placeOf(condition) != mark.Condition {
			continue
		}
		dropped := func(later Reply) bool { return later.Revision > marked.Revision && later.placeOf(condition) == 0 }
		switch {
		case mark.Kind == MarkUnmet, slices.ContainsFunc(s.Standing(), dropped):
			return nil
		case marked.Struck == nil:
			return &mark
		}
	}
	return nil
}

// placeOf counts from 1, and is 0 for a condition that the quote does not have.
func (q Quote) placeOf(condition string) int {
	return 1 + slices.IndexFunc(q.Conditions, func(own string) bool { return typed.Folded(own) == typed.Folded(condition) })
}

// ConditionsMet says that an offer has conditions, and that each is ticked off. Only the reinsurer can make it final.
func (s *Submission) ConditionsMet() bool {
	conditions := s.Conditions()
	return len(conditions) > 0 && !slices.ContainsFunc(conditions, func(condition Condition) bool { return condition.Met == nil })
}

// TickCondition records that a condition of a reinsurer's offer is met, or takes that back.
func (c *Case) TickCondition(act Act, seen int, reinsurer library.Key, condition string, met bool) error {
	if err := c.require("tick off a condition", Unsettled...); err != nil {
		return err
	}
	s, err := c.submissionToMark(reinsurer)
	switch {
	case err != nil:
		return err
	case s.changedSince(seen):
		return ErrStale
	case s.AwaitsChoice():
		return refuse("%s has two alternatives. Say first which the customer would take.", s.Name)
	case len(s.Conditions()) == 0:
		return refuse("%s has no offer with conditions listed.", s.Name)
	}
	reply := s.Latest()
	place := reply.placeOf(condition)
	if place == 0 {
		return field.Refuse("condition", "is %.80q, which is not among the conditions of %s's offer", condition, s.Name)
	}
	if met == (s.tickOf(condition) != nil) {
		return nil
	}
	kind := MarkMet
	summary := "Ticked off condition %d of %s's offer"
	if !met {
		kind = MarkUnmet
		summary = "Took back the tick on condition %d of %s's offer"
		reply.FollowedUpAt = nil // there is more to send
	}
	entry := c.logAbout(s, trail.Kind("offer.condition_"+string(kind)), summary, place, s.Name)
	entry.Private = private("Condition", reply.Conditions[place-1])
	c.mark(act, s, Mark{Kind: kind, Reply: s.Counting(), Condition: place})
	return nil
}
