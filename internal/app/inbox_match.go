package app

import (
	"errors"
	"fmt"
	"sync"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/letter"
)

// itemReader matches items to their cases. It loads each thing once, so it must not be kept across a change.
type itemReader struct {
	*work
	reinsurers func() ([]library.Reinsurer, error)
	catalogue  func() (library.Catalogue, error)
	cases      map[desk.Ref]*desk.Case
}

func (w *work) itemReader() *itemReader {
	return &itemReader{
		work: w, reinsurers: sync.OnceValues(w.Reinsurers), catalogue: sync.OnceValues(w.ApprovedVersions),
		cases: map[desk.Ref]*desk.Case{},
	}
}

func (w *itemReader) casesByClues(clues letter.Clues, refs ...desk.Ref) (found []*desk.Case, err error) {
	refs, err = w.RefsByClues(clues, refs...)
	if err != nil {
		return nil, err
	}
	for _, ref := range refs {
		if w.cases[ref] == nil {
			if w.cases[ref], err = w.Case(ref); err != nil {
				return nil, err
			}
		}
		found = append(found, w.cases[ref])
	}
	return found, nil
}

// readItem also gives a copy of the case with the reply on it, if there is a reply.
func (w *itemReader) readItem(item *inbox.Item, choice inbox.Choice) (*inbox.Review, *desk.Case, error) {
	review := inbox.NewReview(item, w.readings)
	if item.Status != inbox.Waiting {
		return review, nil, nil
	}
	if err := w.findCaseOf(review, choice.Case); err != nil {
		return nil, nil, err
	}
	reinsurers, err := w.reinsurers()
	if err != nil {
		return nil, nil, fmt.Errorf("listing the reinsurers: %w", err)
	}
	review.FindReinsurer(w.Act, reinsurers, choice.Reinsurer)
	if review.Submission == nil {
		return review, nil, nil
	}
	approved, err := w.catalogue()
	if err != nil {
		return nil, nil, err
	}
	lib := approved.On(review.Case.AppliedOn)
	review.Case.CheckReadings(w.Act, lib)
	trial, err := review.Case.Copy()
	if err != nil {
		return nil, nil, err
	}
	return review, trial, review.Try(w.Act, lib, trial, choice)
}

func (w *itemReader) findCaseOf(review *inbox.Review, chosen desk.Ref) error {
	found, err := w.casesByClues(review.Letter.Clues, review.AddedFor)
	if err != nil {
		return fmt.Errorf("matching item %d to a case: %w", review.ID, err)
	}
	review.Match = inbox.MatchCase(w.Calendar(), review.Item, review.Letter.Clues, found)
	if chosen == "" {
		review.Case = review.Match.Case
		review.Question = review.Match.Question
		return nil
	}
	review.Case, err = w.Case(chosen)
	if errors.Is(err, ErrNotFound) {
		review.Case = nil
		review.Question = fmt.Sprintf("The desk has no case %.40s. Which case is it about?", chosen)
		return nil
	}
	return err
}
