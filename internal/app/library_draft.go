package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// AllVersions loads the whole library.
func (a *App) AllVersions(ctx context.Context, actor Actor) (*library.AllVersions, error) {
	return view(ctx, a, actor, access.ReadLibrary, (*work).shelf)
}

func (w *work) shelf() (*library.AllVersions, error) {
	reinsurers, err := w.Reinsurers()
	if err != nil {
		return nil, err
	}
	catalogue, err := w.Catalogue()
	return &library.AllVersions{Catalogue: catalogue, Reinsurers: reinsurers}, err
}

func (w *work) lockShelf() (*library.AllVersions, error) {
	if err := w.Lock(db.LockLibrary); err != nil {
		return nil, err
	}
	return w.shelf()
}

// Edit is a new or changed item. With no key it is a new table or product, which is keyed from its name.
type Edit struct {
	library.Entry
	// Draft is the ID of the draft that it replaces, if any. Seen is the item's Fingerprint when the edit began.
	Draft int64
	Seen  string
}

// SavedEdits is what became of some edits.
type SavedEdits struct {
	// LastID is the version that holds the last edit, whether or not it was there already.
	LastID int64
	// Drafted counts the drafts made or changed, and Unchanged the edits that the library already had.
	Drafted, Unchanged int
}

// SaveDrafts is SaveEdits for a caller that needs only the last one's ID.
func (a *App) SaveDrafts(ctx context.Context, actor Actor, edits ...Edit) (int64, error) {
	saved, err := a.SaveEdits(ctx, actor, edits...)
	return saved.LastID, err
}

// SaveEdits stores all of the edits as drafts, or none. With several, a fault is under draft[i].
func (a *App) SaveEdits(ctx context.Context, actor Actor, edits ...Edit) (SavedEdits, error) {
	outcome, err := a.changeFor(ctx, actor, access.EditLibrary, func(w *work) error {
		shelf, err := w.lockShelf()
		if err != nil {
			return err
		}
		var all field.Problems
		var lastID int64
		for i, edit := range edits {
			saved, err := w.saveEdit(shelf, edit)
			if ps, ok := errors.AsType[field.Problems](err); ok && len(edits) > 1 {
				all.NestAt("draft", i, ps)
			} else if err != nil {
				return err
			} else {
				lastID = saved.ID
			}
		}
		// Each draft that is stored logs one entry.
		w.outcome = fmt.Sprintf("%d %d", lastID, len(w.entries))
		return all.Err()
	})
	if err != nil {
		return SavedEdits{}, err
	}
	id, drafted, counted := strings.Cut(outcome, " ")
	saved := SavedEdits{Drafted: len(edits)}
	saved.LastID, err = strconv.ParseInt(id, 10, 64)
	// A request that v1.0.0 answered has the ID alone.
	if err == nil && counted {
		saved.Drafted, err = strconv.Atoi(drafted)
	}
	saved.Unchanged = len(edits) - saved.Drafted
	return saved, err
}

func (w *work) saveEdit(shelf *library.AllVersions, edit Edit) (*library.Version, error) {
	kind := edit.Item.Kind()
	if edit.Key == "" && kind != library.KindTreaty {
		edit.Key = library.FreeKey(shelf.NameOf(edit.Entry), func(key library.Key) bool { return len(shelf.Of(kind, key)) > 0 })
	} else if edit.Seen != "" && shelf.Of(kind, edit.Key).Fingerprint() != edit.Seen {
		return nil, w.stale(db.LinkFilter{Kinds: libraryKinds, Item: string(kind) + "/" + string(edit.Key)}, 1)
	}
	if ps := shelf.EditProblems(edit.Entry, w.Today()); len(ps) > 0 {
		return nil, ps
	}
	return w.saveDraft(shelf, edit.Entry, shelf.Of(kind, edit.Key).Drafts().Find(edit.Draft))
}

var libraryKinds = []trail.Kind{"library.drafted", "library.approved", "library.discarded"}

// saveDraft gives the version that is already there if the entry would change nothing.
func (w *work) saveDraft(shelf *library.AllVersions, entry library.Entry, replaces *library.Version) (*library.Version, error) {
	kind := entry.Item.Kind()
	ps := entry.Problems()
	if kind == library.KindTreaty && shelf.Reinsurer(entry.Key) == nil {
		ps = field.Problems{{Field: "reinsurer", Message: "must be a reinsurer in the library"}}
	} else if entry.Effective != 0 {
		ps.Merge(shelf.On(entry.Effective, shelf.Drafts()...).Unresolved(entry.Item))
	}
	if len(ps) > 0 {
		return nil, ps
	}
	body, err := strictjson.Encode(entry.Item)
	if err != nil {
		return nil, err
	}
	v := &library.Version{
		Ref:       library.Ref{Kind: kind, Key: entry.Key, Name: shelf.NameOf(entry), Hash: checksum.SHA256(body)},
		Effective: entry.Effective, Status: library.Draft, AuthorIDs: []int64{}, AuthorName: w.By.Name, CreatedAt: w.At, Item: entry.Item,
	}
	candidates := slices.Concat(shelf.Of(kind, entry.Key).Approved().LastOfEachDate(), shelf.Of(kind, entry.Key).Drafts())
	if replaces != nil {
		candidates, v.ID, v.Number, v.AuthorIDs = library.Catalogue{replaces}, replaces.ID, replaces.Number, replaces.AuthorIDs
	}
	if i := slices.IndexFunc(candidates, func(c *library.Version) bool { return c.Hash == v.Hash && c.Effective == v.Effective }); i >= 0 {
		return candidates[i], nil
	}
	if w.By.ID != 0 && !slices.Contains(v.AuthorIDs, w.By.ID) {
		v.AuthorIDs = append(v.AuthorIDs, w.By.ID)
	}
	if replaces != nil {
		*replaces, err = *v, w.ReplaceDraft(v, body)
	} else {
		shelf.Catalogue, err = append(shelf.Catalogue, v), w.AddDraft(v, body)
	}
	if err != nil {
		return nil, err
	}
	return v, w.logVersion("library.drafted", "Drafted", shelf, v)
}

func (w *work) logVersion(kind trail.Kind, verb string, shelf *library.AllVersions, v *library.Version) (err error) {
	entry := w.log(kind, "%s version %d of %s", verb, v.Number, v.Title())
	entry.Item = string(v.Kind) + "/" + string(v.Key)
	if v.Kind == library.KindTreaty {
		entry.Reinsurer = string(v.Key)
	}
	change := trail.Change{Field: "From " + v.Effective.String(), After: "Version " + strconv.Itoa(v.Number)}
	if before := shelf.Replaced(v); before != nil {
		change.Before = "Version " + strconv.Itoa(before.Number)
	}
	entry.Changes = []trail.Change{change}
	entry.Record, err = strictjson.Encode(v.Dated())
	return err
}

// DiscardDraft sets a draft aside, unless another needs it.
func (a *App) DiscardDraft(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.EditLibrary, func(w *work) error {
		shelf, err := w.lockShelf()
		if err != nil {
			return err
		}
		v := shelf.Drafts().Find(id)
		if v == nil {
			return field.Refuse("", "That version is no longer a draft.")
		}
		for _, other := range shelf.Drafts() {
			if library.Uses(other.Item, v.Kind, v.Key) && len(shelf.Of(v.Kind, v.Key)) == 1 {
				return field.Refuse("", "The draft of %s uses this one. Change or discard that first.", other.Title())
			}
		}
		return errors.Join(w.logVersion("library.discarded", "Discarded", shelf, v), w.DiscardDraft(id))
	})
}
