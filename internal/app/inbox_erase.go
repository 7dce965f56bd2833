package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// EraseMail removes for good an item that is on file with no case.
func (a *App) EraseMail(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.EraseLives, func(w *work) error {
		item, err := w.LockInboxItem(id)
		if err != nil {
			return err
		}
		if len(item.Cases) > 0 {
			return field.Refuse("", "This item is on file with %s, so it is erased only with the life.", item.Cases[0])
		}
		return w.eraseItem(item)
	})
}

func (w *work) eraseItem(item *inbox.Item) error {
	w.log("inbox.erased", "Erased item %d of the Inbox", item.ID).Item = itemKey(item.ID)
	return w.DeleteInboxItem(item)
}

// maxUnsearchedListed keeps an erasure's check page short.
const maxUnsearchedListed = 50

// MailErasure works out what erasing a life would do to the Inbox, and changes nothing.
func (a *App) MailErasure(ctx context.Context, actor Actor, life *desk.LifeView) (inbox.Erasure, error) {
	return view(ctx, a, actor, access.EraseLives, func(w *work) (erasure inbox.Erasure, err error) {
		cases := slices.Concat(life.Cases, life.FormerCases)
		items, err := w.mailOf(life.ID, cases)
		if err != nil {
			return erasure, err
		}
		var removed []int64
		for _, item := range items {
			removed = append(removed, item.ID)
			others, err := w.otherCasesIn(item, cases)
			if err != nil {
				return erasure, err
			}
			if len(others) > 0 {
				erasure.Shared = append(erasure.Shared, inbox.SharedItem{Item: item, Others: others})
			}
		}
		unread, err := w.UnreadItems(removed, maxUnsearchedListed+1)
		erasure.Removed = len(removed)
		erasure.MoreUnsearched = len(unread) > maxUnsearchedListed
		erasure.Unsearched = unread[:min(len(unread), maxUnsearchedListed)]
		return erasure, err
	})
}

// otherCasesIn lists the cases, beyond some, that an item is on file with or has a clue to.
func (w *work) otherCasesIn(item *inbox.Item, own []desk.Summary) ([]desk.Ref, error) {
	clues := inbox.NewReview(item, nil).Letter.Clues
	clues.Names = nil // a name alone may be a namesake's
	found, err := w.itemReader().casesByClues(clues, append([]desk.Ref{item.AddedFor}, item.Cases...)...)
	var refs []desk.Ref
	for _, c := range found {
		refs = append(refs, c.Ref)
	}
	return refsBeyond(refs, own), err
}

func refsBeyond(refs []desk.Ref, own []desk.Summary) []desk.Ref {
	return slices.DeleteFunc(refs, func(ref desk.Ref) bool {
		return slices.ContainsFunc(own, func(c desk.Summary) bool { return c.Ref == ref })
	})
}

// eraseMailOf must come before the names are blanked. Another person's case that loses a letter says so in its history.
func (w *work) eraseMailOf(life desk.Life, cases []desk.Summary) error {
	items, err := w.mailOf(life.ID, cases)
	if err != nil {
		return err
	}
	for _, found := range items {
		item, err := w.LockInboxItem(found.ID)
		if errors.Is(err, ErrNotFound) { // another erasure has just taken it
			continue
		}
		if err != nil {
			return err
		}
		const lost = "Lost item %d of the Inbox, and any letter that was a copy of it, when another person was erased"
		if err := w.logItemOnEach(refsBeyond(item.Holders(), cases), lost, item); err != nil {
			return err
		}
		if err := w.eraseItem(item); err != nil {
			return err
		}
	}
	return nil
}

// mailOf finds the mail of a life's cases, and all that names the life.
func (w *work) mailOf(lifeID int64, cases []desk.Summary) ([]*inbox.Item, error) {
	names, err := w.NamesOfLife(lifeID)
	if err != nil {
		return nil, fmt.Errorf("listing the life's names: %w", err)
	}
	var refs []desk.Ref
	var numbers, phrases []string
	for _, summary := range cases {
		c, err := w.Case(summary.Ref)
		if err != nil {
			return nil, err
		}
		refs = append(refs, c.Ref)
		numbers = append(numbers, string(c.Ref))
		if len(c.Application) >= shortestTellingNumber {
			numbers = append(numbers, c.Application)
		}
	}
	for _, number := range numbers {
		phrases = append(phrases, typed.Folded(number))
	}
	for _, name := range names {
		phrases = append(phrases, inbox.NameParts(name)...)
	}
	mentioning, err := w.ItemsMentioning(refs, phrases)
	if err != nil {
		return nil, err
	}
	var items []*inbox.Item
	for _, item := range mentioning {
		about, err := w.isAbout(item, refs, numbers, names)
		if err != nil {
			return nil, err
		}
		if about {
			items = append(items, item)
		}
	}
	return items, nil
}

// shortestTellingNumber keeps an application numbered 2026 from claiming every letter of that year.
const shortestTellingNumber = 6

// isAbout spares an item that has only the name, and belongs to the case of somebody else of that name.
func (w *work) isAbout(item *inbox.Item, refs []desk.Ref, numbers, names []string) (bool, error) {
	words := item.Words() + inbox.Fold(item.Reason) + " "
	own := append([]desk.Ref{item.AddedFor}, item.Cases...)
	if slices.ContainsFunc(own, func(ref desk.Ref) bool { return slices.Contains(refs, ref) }) ||
		slices.ContainsFunc(numbers, func(number string) bool { return inbox.Quotes(words, number) }) {
		return true, nil
	}
	if !slices.ContainsFunc(names, func(name string) bool { return inbox.Names(words, name) }) {
		return false, nil
	}
	clues := inbox.NewReview(item, nil).Letter.Clues
	clues.Names = nil
	cited, err := w.itemReader().casesByClues(clues, own...)
	for _, c := range cited {
		if slices.Contains(refs, c.Ref) {
			return true, nil
		}
	}
	isNamesake := func(other desk.Life) bool {
		return slices.ContainsFunc(names, func(name string) bool { return inbox.Names(typed.Folded(other.Name), name) })
	}
	return !slices.ContainsFunc(cited, func(c *desk.Case) bool { return slices.ContainsFunc(c.Lives(), isNamesake) }), err
}
