package app

import (
	"context"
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

// eraseMailOf removes the mail of a life's cases, and all that names the life. It must come before the names are blanked.
func (w *work) eraseMailOf(life desk.Life, cases []desk.Summary) error {
	names, err := w.NamesOfLife(life.ID)
	if err != nil {
		return fmt.Errorf("listing the life's names: %w", err)
	}
	var refs []desk.Ref
	var numbers, phrases []string
	for _, summary := range cases {
		c, err := w.Case(summary.Ref)
		if err != nil {
			return err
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
	items, err := w.LockItemsMentioning(refs, phrases)
	if err != nil {
		return err
	}
	for _, item := range items {
		about, err := w.isAbout(item, refs, numbers, names)
		if err == nil && about {
			err = w.eraseItem(item)
		}
		if err != nil {
			return err
		}
	}
	return nil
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
	clues := inbox.NewReview(item).Letter.Clues
	clues.Names = nil
	cited, err := w.CasesByClues(clues, own...)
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
