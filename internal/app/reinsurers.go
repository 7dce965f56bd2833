package app

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindReinsurer trail.Kind = "reinsurer.saved"

// SaveReinsurer changes a reinsurer that was edited from its Fingerprint, or with no key adds one. It gives the key.
func (a *App) SaveReinsurer(ctx context.Context, actor Actor, reinsurer library.Reinsurer, seen string) (library.Key, error) {
	key, err := a.changeFor(ctx, actor, access.EditLibrary, func(w *work) error {
		versions, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		before := versions.Reinsurer(reinsurer.Key)
		switch {
		case reinsurer.Key == "":
			taken := func(key library.Key) bool { return versions.IsTaken(library.KindTreaty, key) }
			reinsurer.Key = library.FreeKey(reinsurer.Name, taken)
		case before == nil:
			return ErrNotFound
		case before.Fingerprint() != seen:
			return w.stale(db.LinkFilter{Kinds: []trail.Kind{kindReinsurer}, Reinsurer: string(reinsurer.Key)}, 1)
		}
		w.outcome = string(reinsurer.Key)
		return w.saveReinsurer(reinsurer)
	})
	return library.Key(key), err
}

func (w *work) saveReinsurer(after library.Reinsurer) error {
	if ps := after.Problems(); len(ps) > 0 {
		return ps
	}
	all, err := w.Reinsurers()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(all, func(r library.Reinsurer) bool { return r.Key != after.Key && strings.EqualFold(r.Name, after.Name) }) {
		return field.Refuse("name", "there is already a reinsurer named %s", after.Name)
	}
	var before library.Reinsurer
	verb := "Added"
	if found := library.FindReinsurer(all, after.Key); found != nil {
		before = *found
		verb = "Changed"
	}
	if before.Fingerprint() == after.Fingerprint() {
		return nil
	}
	entry := w.log(kindReinsurer, "%s the reinsurer %s", verb, after.Name)
	entry.Reinsurer = string(after.Key)
	entry.Changes = trail.Changed(trail.Change{Field: "Name", Before: before.Name, After: after.Name})
	entry.Private = trail.Changed(trail.Change{Field: "Contacts", Before: contactsText(before), After: contactsText(after)})
	return w.SaveReinsurer(after)
}

func contactsText(reinsurer library.Reinsurer) string {
	var lines []string
	for _, c := range reinsurer.Contacts {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s %s %s", c.Name, c.Email, c.Phone)))
	}
	return strings.Join(lines, "; ")
}
