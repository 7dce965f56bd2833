package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/trail"
)

// LibraryImportPreview is what importing a library would do.
type LibraryImportPreview struct {
	// After is the library as it would be, and Drafts are those that would be added to it.
	After     *library.AllVersions
	Drafts    library.Catalogue
	Unchanged int
	// Reinsurers are the entries that changes of name and contacts would make. Those need no approval.
	Reinsurers []*trail.Entry
	// Seen stands for the library as it is now.
	Seen string
}

// PreviewLibraryImport imports a library, notes what that did, and undoes it.
func (a *App) PreviewLibraryImport(ctx context.Context, actor Actor, contents *libraryfile.Contents) (*LibraryImportPreview, error) {
	var preview *LibraryImportPreview
	actor.Request = ""
	err := a.change(ctx, actor, access.EditLibrary, func(w *work) error {
		before, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		counts, err := w.importLibrary(contents, false)
		if err != nil {
			return err
		}
		after, err := w.allVersions()
		if err != nil {
			return err
		}
		preview = &LibraryImportPreview{After: after, Unchanged: counts.Unchanged, Reinsurers: w.reinsurerEntries(), Seen: stateOf(before)}
		for _, draft := range after.Drafts() {
			if before.Find(draft.ID) == nil {
				preview.Drafts = append(preview.Drafts, draft)
			}
		}
		return errRehearsed
	})
	if errors.Is(err, errRehearsed) {
		return preview, nil
	}
	return nil, err
}

// ImportedDrafts counts the drafts that an import made, and the reinsurers that it added or changed.
type ImportedDrafts struct{ Drafts, Reinsurers int }

// ImportPreviewedLibrary makes the drafts that a preview showed. It is refused if the library has changed since.
func (a *App) ImportPreviewedLibrary(
	ctx context.Context, actor Actor, contents *libraryfile.Contents, seen string,
) (ImportedDrafts, error) {
	outcome, err := a.changeFor(ctx, actor, access.EditLibrary, func(w *work) error {
		versions, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		if stateOf(versions) != seen {
			return w.stale(db.LinkFilter{Kinds: append([]trail.Kind{kindReinsurer}, libraryKinds...)}, 1)
		}
		counts, err := w.importLibrary(contents, false)
		w.outcome = fmt.Sprint(counts.Drafted, len(w.reinsurerEntries()))
		return err
	})
	var imported ImportedDrafts
	if err == nil {
		_, err = fmt.Sscan(outcome, &imported.Drafts, &imported.Reinsurers)
	}
	return imported, err
}

func (w *work) reinsurerEntries() []*trail.Entry {
	var entries []*trail.Entry
	for _, entry := range w.entries {
		if entry.Kind == kindReinsurer {
			entries = append(entries, entry)
		}
	}
	return entries
}

// stateOf changes whenever a version or a reinsurer does.
func stateOf(versions *library.AllVersions) string {
	text := []byte(versions.Fingerprint())
	for _, reinsurer := range versions.Reinsurers {
		text = fmt.Appendln(text, reinsurer.Key, reinsurer.Fingerprint())
	}
	return checksum.SHA256(text)
}
