package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// AlternativeEntry is how an incoming offer stands to those that the reinsurer has made.
type AlternativeEntry string

// The meanings. With neither, it revises the offer that counts.
const (
	// Another stands beside the offer that counts, in place of any alternative that was not chosen.
	Another      AlternativeEntry = "another"
	ReplacesBoth AlternativeEntry = "replaces_both"
)

// Alternatives gives the numbers of two versions that are both on offer, the older first, or else nil.
func (s *Submission) Alternatives() []int {
	newest := s.newest()
	if newest == 0 {
		return nil
	}
	reply := s.Reply(newest)
	// If the other has been struck out, the version that it revised takes its place.
	for number := reply.Beside; number > 0; number-- {
		switch other := s.Reply(number); {
		case other.Struck != nil:
		case other.secondLine != reply.secondLine && other.Kind == Offer:
			return []int{number, newest}
		case other.Beside == 0:
			return nil
		}
	}
	return nil
}

// Choice is the mark on the alternative that the customer would take, or nil. It holds only between the two that it was made on.
func (s *Submission) Choice() *Mark {
	both := s.Alternatives()
	for _, mark := range slices.Backward(s.Marks) {
		if mark.Kind == MarkChosen && slices.Contains(both, mark.Reply) && slices.Contains(both, mark.Beside) {
			return &mark
		}
	}
	return nil
}

// AwaitsChoice says that there are two alternatives, and that nobody has said which the customer would take. Neither is then priced.
func (s *Submission) AwaitsChoice() bool { return s.Alternatives() != nil && s.Choice() == nil }

// besideOf is the alternative to a version that is on offer, or 0.
func (s *Submission) besideOf(number int) int {
	for _, other := range s.Alternatives() {
		if other != number {
			return other
		}
	}
	return 0
}

// ChooseAlternative records which of two versions the customer would take. One that has run out is left for Expire.
func (c *Case) ChooseAlternative(act Act, seen int, reinsurer library.Key, number int) error {
	if err := c.require("choose between alternatives", takesAlternatives...); err != nil {
		return err
	}
	s, err := c.submissionToMark(reinsurer)
	if err != nil {
		return err
	}
	both := s.Alternatives()
	counted := s.Counting()
	switch {
	case s.Choice() != nil && counted == number:
		return nil
	case s.changedSince(seen):
		return ErrStale
	case both == nil:
		return refuse("%s does not have two alternatives on offer.", s.Name)
	case !slices.Contains(both, number):
		return field.Refuse("reply", "is %d, but the alternatives are versions %d and %d", number, both[0], both[1])
	}
	chosen := s.Reply(number)
	other := s.besideOf(number)
	entry := c.logAbout(s, "offer.chosen", "Said that the customer would take version %d of %s's offer, not %d", number, s.Name, other)
	entry.Changes = []trail.Change{{Field: "Now counts", After: chosen.String()}}
	entry.Private = private("Exclusions", strings.Join(chosen.Exclusions, "; "))
	c.mark(act, s, Mark{Kind: MarkChosen, Reply: number, Beside: other})
	if at := s.ChangedAt; at != nil && !mayFollow(act, chosen.ReceivedAt, *at) && mayFollow(act, s.Reply(other).ReceivedAt, *at) {
		s.Outdated = true // only the other was given on the case as it now stands
	}
	if number != counted {
		c.cancelDue(s.Reinsurer, Chaser)
	}
	if c.State == Expired && s.Alive(act.Today()) {
		c.move(entry, Shopped)
	}
	c.recount(act, s, counted, "the customer would take "+s.Name+"'s other alternative")
	return nil
}

var takesAlternatives = append([]State{Expired}, Unsettled...)

// TakesAlternatives says whether one can be recorded, or chosen.
func (c *Case) TakesAlternatives() bool { return c.State.In(takesAlternatives...) }

// checkAlternative refuses a reply whose place among a reinsurer's offers is not clear.
func (c *Case) checkAlternative(s *Submission, in Incoming, quote Quote) error {
	var ps field.Problems
	field.OneOf(&ps, "alternative", in.Alternative, "", Another, ReplacesBoth)
	last := s.Latest()
	switch {
	case len(ps) > 0:
		return ps
	case in.Alternative != "" && in.Late == ForTheRecord:
		return field.Refuse("late", "cannot be so for an alternative, since a reply that is only filed is not on offer")
	case in.Late == ForTheRecord, in.Alternative == ReplacesBoth:
		return nil
	case s.AwaitsChoice() && quote.Kind == Offer:
		return refuse("%s has two alternatives. Say first which the customer would take, and a revision is then of that one. "+
			"Or record this as replacing both.", s.Name)
	case in.Alternative == "":
		return nil
	case quote.Kind != Offer:
		return field.Refuse("kind", "must be an offer, to stand as an alternative")
	case last == nil || last.Kind != Offer:
		return refuse("%s has no offer for this to be an alternative to. Record it as its reply.", s.Name)
	case last.SameAs(quote) && sameItems(last.Conditions, quote.Conditions):
		return refuse("That has the same terms as the offer on record, so it is no alternative to it.")
	}
	return c.require("record an alternative", takesAlternatives...)
}

// repeatsAlternative says whether an offer is already one of two.
func (s *Submission) repeatsAlternative(reply Reply) bool {
	return slices.ContainsFunc(s.Alternatives(), func(number int) bool {
		known := s.Reply(number)
		return known.Equal(reply.Quote) && (reply.Expires == 0 || reply.Expires == known.Expires)
	})
}

// addVersion stores a reply beside another version that stays on offer, if that number is not 0.
func (c *Case) addVersion(act Act, s *Submission, reply Reply, beside int) {
	reply = c.entered(act, reply)
	reply.secondLine = s.chosenLine()
	s.Replies = append(s.Replies, reply)
	if beside != 0 {
		c.mark(act, s, Mark{Kind: MarkAlternative, Reply: len(s.Replies), Beside: beside})
	}
}

// reviseOffer stores an offer in place of one version. Any alternative to that stays, and so does the choice between them.
func (c *Case) reviseOffer(act Act, s *Submission, number int, reply Reply) {
	other := s.besideOf(number)
	choice := s.Choice()
	c.addVersion(act, s, reply, other)
	switch {
	case choice == nil:
	case choice.Reply == number:
		c.mark(act, s, Mark{Kind: MarkChosen, Reply: len(s.Replies), Beside: other})
	default:
		c.mark(act, s, Mark{Kind: MarkChosen, Reply: other, Beside: len(s.Replies)})
	}
}

// readAgainst lists the versions that an incoming reply takes unsaid terms from.
func (s *Submission) readAgainst(entry AlternativeEntry) []Reply {
	if entry == "" {
		return s.Standing()
	}
	before := slices.Clone(s.Standing())
	for i := range before {
		before[i].Quote = before[i].ToStart(entry)
	}
	return before
}

// choiceWarnings names the reinsurers that are left out of the pricing for want of a choice.
func (v *CaseView) choiceWarnings() []string {
	var warnings []string
	for _, s := range v.AwaitingChoice(v.Act.Today()) {
		if v.State.In(Unsettled...) {
			warnings = append(warnings, s.Name+" has two alternatives, and neither is priced until you say which the customer would take.")
		}
	}
	return warnings
}

// AwaitingChoice lists the reinsurers whose two alternatives are still open, with neither chosen.
func (c *Case) AwaitingChoice(today civil.Date) []*Submission {
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !s.AwaitsChoice() || !s.Alive(today) })
}

// withLikeAlternatives lists the reinsurers whose chosen alternative differs from the other only in what is not priced.
func (c *Case) withLikeAlternatives() []*Submission {
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool {
		choice := s.Choice()
		if choice == nil {
			return true
		}
		other := s.Reply(choice.Beside).Quote
		other.Exclusions = s.Reply(choice.Reply).Exclusions
		return other.Conditional || !other.SameAs(s.Reply(choice.Reply).Quote)
	})
}
