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
	return view(ctx, a, actor, access.ReadLibrary, (*work).allVersions)
}

func (w *work) allVersions() (*library.AllVersions, error) {
	reinsurers, err := w.Reinsurers()
	if err != nil {
		return nil, fmt.Errorf("loading the reinsurers: %w", err)
	}
	catalogue, err := w.Catalogue()
	if err != nil {
		return nil, fmt.Errorf("loading the library: %w", err)
	}
	return &library.AllVersions{Catalogue: catalogue, Reinsurers: reinsurers}, nil
}

func (w *work) lockAllVersions() (*library.AllVersions, error) {
	if err := w.Lock(db.LockLibrary); err != nil {
		return nil, err
	}
	return w.allVersions()
}

// Edit is a new or changed item. With no key it is a new table, product, pool or further treaty, which is keyed from its name.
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
		lastID, err := w.saveEdits(edits)
		// Each draft that is stored logs one entry.
		w.outcome = fmt.Sprintf("%d %d", lastID, len(w.entries))
		return err
	})
	if err != nil {
		return SavedEdits{}, err
	}
	saved, err := readSavedEdits(outcome, len(edits))
	if err != nil {
		return SavedEdits{}, fmt.Errorf("reading the stored outcome of saving drafts: %w", err)
	}
	return saved, nil
}

func (w *work) saveEdits(edits []Edit) (lastID int64, err error) {
	versions, err := w.lockAllVersions()
	if err != nil {
		return 0, err
	}
	var all field.Problems
	for i, edit := range edits {
		saved, err := w.saveEdit(versions, edit)
		if ps, refused := errors.AsType[field.Problems](err); refused && len(edits) > 1 {
			all.NestAt("draft", i, ps)
			continue
		}
		if err != nil {
			return 0, err
		}
		lastID = saved.ID
	}
	return lastID, all.Err()
}

func readSavedEdits(outcome string, edits int) (SavedEdits, error) {
	idText, draftedText, counted := strings.Cut(outcome, " ")
	lastID, err := strconv.ParseInt(idText, 10, 64)
	if err != nil {
		return SavedEdits{}, err
	}
	if !counted { // a request that v1.0.0 answered has the ID alone
		return SavedEdits{LastID: lastID, Drafted: edits}, nil
	}
	drafted, err := strconv.Atoi(draftedText)
	return SavedEdits{LastID: lastID, Drafted: drafted, Unchanged: edits - drafted}, err
}

func (w *work) saveEdit(versions *library.AllVersions, edit Edit) (*library.Version, error) {
	kind := edit.Item.Kind()
	if treaty, isTreaty := edit.Item.(*library.Treaty); edit.Key == "" && (!isTreaty || treaty.ReinsurerKey != "") {
		taken := func(key library.Key) bool { return versions.IsTaken(kind, key) }
		edit.Key = library.FreeKey(versions.NameOf(edit.Entry), taken)
	} else if edit.Seen != "" && versions.Of(kind, edit.Key).Fingerprint() != edit.Seen {
		return nil, w.stale(db.LinkFilter{Kinds: libraryKinds, Item: library.TrailItem(kind, edit.Key)}, 1)
	}
	if ps := versions.EditProblems(edit.Entry, w.Today()); len(ps) > 0 {
		return nil, ps
	}
	return w.saveDraft(versions, edit.Entry, versions.Of(kind, edit.Key).Drafts().Find(edit.Draft))
}

var libraryKinds = []trail.Kind{"library.drafted", "library.approved", "library.discarded"}

// saveDraft gives the version that is already there if the entry would change nothing.
func (w *work) saveDraft(versions *library.AllVersions, entry library.Entry, replaces *library.Version) (*library.Version, error) {
	if ps := draftProblems(versions, entry); len(ps) > 0 {
		return nil, ps
	}
	body, err := strictjson.Encode(entry.Item)
	if err != nil {
		return nil, fmt.Errorf("encoding the draft: %w", err)
	}
	kind := entry.Item.Kind()
	v := &library.Version{
		Ref:        library.Ref{Kind: kind, Key: entry.Key, Name: versions.NameOf(entry), Hash: checksum.SHA256(body)},
		Effective:  entry.Effective,
		Status:     library.Draft,
		AuthorIDs:  []int64{},
		AuthorName: w.By.Name,
		CreatedAt:  w.At,
		Item:       entry.Item,
	}
	ofItem := versions.Of(kind, entry.Key)
	candidates := slices.Concat(ofItem.Approved().LastOfEachDate(), ofItem.Drafts())
	if replaces != nil {
		candidates = library.Catalogue{replaces}
		v.ID = replaces.ID
		v.Number = replaces.Number
		v.AuthorIDs = replaces.AuthorIDs
	}
	for _, candidate := range candidates {
		if candidate.Hash == v.Hash && candidate.Effective == v.Effective {
			return candidate, nil
		}
	}
	if w.By.ID != 0 && !slices.Contains(v.AuthorIDs, w.By.ID) {
		v.AuthorIDs = append(v.AuthorIDs, w.By.ID)
	}
	if replaces != nil {
		err = w.ReplaceDraft(v, body)
		*replaces = *v
	} else {
		err = w.AddDraft(v, body)
		versions.Catalogue = append(versions.Catalogue, v)
	}
	if err != nil {
		return nil, fmt.Errorf("storing the draft: %w", err)
	}
	return v, w.logVersion("library.drafted", "Drafted", versions, v)
}

func draftProblems(versions *library.AllVersions, entry library.Entry) field.Problems {
	if treaty, isTreaty := entry.Item.(*library.Treaty); isTreaty {
		if ps := versions.TreatyProblems(entry.Key, treaty); len(ps) > 0 {
			return ps
		}
	}
	ps := entry.Problems()
	if entry.Effective != 0 {
		ps.Merge(versions.On(entry.Effective, versions.Drafts()...).Unresolved(entry.Key, entry.Item))
	}
	return ps
}

func (w *work) logVersion(kind trail.Kind, verb string, versions *library.AllVersions, v *library.Version) (err error) {
	entry := w.log(kind, "%s version %d of %s", verb, v.Number, v.Title())
	entry.Item = library.TrailItem(v.Kind, v.Key)
	entry.Reinsurer = string(v.Reinsurer())
	change := trail.Change{Field: "From " + v.Effective.String(), After: v.NumberWords()}
	if before := versions.Replaced(v); before != nil {
		change.Before = before.NumberWords()
	}
	entry.Changes = []trail.Change{change}
	entry.Record, err = strictjson.Encode(v.Dated())
	return err
}

// DiscardDraft sets a draft aside, unless another needs it.
func (a *App) DiscardDraft(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.EditLibrary, func(w *work) error {
		versions, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		v := versions.Drafts().Find(id)
		if v == nil {
			return field.Refuse("", "That version is no longer a draft.")
		}
		for _, other := range versions.Drafts() {
			if library.Uses(other.Item, v.Kind, v.Key) && len(versions.Of(v.Kind, v.Key)) == 1 {
				return field.Refuse("", "The draft of %s uses this one. Change or discard that first.", other.Title())
			}
		}
		if err := w.logVersion("library.discarded", "Discarded", versions, v); err != nil {
			return err
		}
		return w.DiscardDraft(id)
	})
}
