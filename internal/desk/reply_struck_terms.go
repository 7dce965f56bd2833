package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/prose"
)

// followsOn says whether the offer that counts came after some offer of the same alternative, and so may have its terms.
func (s *Submission) followsOn(number int) bool {
	earlier := s.Reply(number)
	counting := s.Reply(s.Counting())
	if number < 1 || s.Counting() <= number {
		return false
	}
	return earlier.Kind == Offer && counting.Kind == Offer && earlier.secondLine == counting.secondLine
}

// termsKeptFromStruck is for any version that had been revised by the time that it was struck out.
func (s *Submission) termsKeptFromStruck() string {
	for _, mark := range s.Marks {
		if mark.Kind != MarkStruck || s.Reply(mark.Reply) == nil {
			continue
		}
		revisedIt := func(r Reply) bool {
			return r.Kind == Offer && r.Revision > s.Reply(mark.Reply).Revision && r.Revision < mark.Revision
		}
		if kept := s.termsKeptFrom(mark.Reply); kept != "" && slices.ContainsFunc(s.Standing(), revisedIt) {
			return kept
		}
	}
	return ""
}

// termsKeptFrom words what the offer that counts shares with a struck version, and the offer before that lacked, or is empty.
// It cannot tell a term that was carried over from one that the reinsurer gave again.
func (s *Submission) termsKeptFrom(number int) string {
	if !s.followsOn(number) {
		return ""
	}
	struck := s.Reply(number).Quote
	counting := s.Reply(s.Counting()).Quote
	var before Quote
	for _, reply := range s.Standing() {
		if reply.Kind == Offer && reply.Revision < s.Reply(number).Revision {
			before = reply.Quote
		}
	}
	var terms []string
	check := func(term string, agree func(a, b Quote) bool) {
		if agree(counting, struck) && !agree(before, struck) {
			terms = append(terms, term)
		}
	}
	check("rating", func(a, b Quote) bool { return a.Kind == b.Kind && a.sameTables(b) })
	check("class", func(a, b Quote) bool {
		return a.classOfLife(0) == b.classOfLife(0) && a.classOfLife(1) == b.classOfLife(1)
	})
	check("share of rates", func(a, b Quote) bool { return a.RatePercent == b.RatePercent })
	check("capacity", func(a, b Quote) bool {
		return a.Capacity == b.Capacity || a.Capacity != nil && b.Capacity != nil && *a.Capacity == *b.Capacity
	})
	onlyFromStruck := func(exclusion string) bool {
		return slices.Contains(foldedItems(struck.Exclusions), exclusion) && !slices.Contains(foldedItems(before.Exclusions), exclusion)
	}
	droppedWithStruck := sameItems(counting.Exclusions, struck.Exclusions) && !sameItems(before.Exclusions, struck.Exclusions)
	if droppedWithStruck || slices.ContainsFunc(foldedItems(counting.Exclusions), onlyFromStruck) {
		terms = append(terms, "exclusions")
	}
	if terms == nil {
		return ""
	}
	return fmt.Sprintf("may have taken its %s from the struck version %d. "+
		"Check that against the reinsurer's words, and correct any slip in the reply's separate fields.", prose.Join(terms), number)
}
