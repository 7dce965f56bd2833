package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
)

// Imported counts what an import of the library did.
type Imported struct {
	Drafted, Approved, Unchanged int
	// Changed lists the versions drafted or approved.
	Changed []library.Ref
	// Warnings is about drafts that may not do what was meant.
	Warnings []string
}

// ImportLibrary makes drafts of what is new, all or nothing, and approves them if asked.
func (a *App) ImportLibrary(ctx context.Context, actor Actor, contents *libraryfile.Contents, approve bool) (counts Imported, err error) {
	err = a.change(ctx, actor, access.EditLibrary, func(w *work) error {
		var ps field.Problems
		note := func(place string, err error) error {
			if inner, ok := errors.AsType[field.Problems](err); ok {
				ps.Nest(place, inner)
				return nil
			}
			return err
		}
		if _, err := w.lockReinsurers(); err != nil {
			return err
		}
		for _, reinsurer := range contents.Reinsurers {
			if err := note(fmt.Sprintf("reinsurer[%s]", reinsurer.Key), w.saveReinsurer(reinsurer)); err != nil {
				return err
			}
		}
		shelf, err := w.shelf()
		if err != nil {
			return err
		}
		var drafts library.Catalogue
		for _, entry := range contents.Entries {
			before := len(shelf.Catalogue)
			v, err := w.saveDraft(shelf, entry, nil)
			if err := note(fmt.Sprintf("%s[%s]", entry.Item.Kind(), entry.Key), err); err != nil {
				return err
			}
			if v != nil && v.Status == library.Draft {
				if drafts = append(drafts, v); approve || len(shelf.Catalogue) > before {
					counts.Changed = append(counts.Changed, v.Ref)
				}
			}
			counts.Drafted += len(shelf.Catalogue) - before
		}
		counts.Unchanged = len(contents.Entries) - counts.Drafted
		counts.Warnings = importWarnings(shelf, drafts)
		if len(ps) > 0 || !approve {
			return ps.Err()
		}
		counts.Drafted, counts.Approved, counts.Unchanged = 0, len(drafts), len(contents.Entries)-len(drafts)
		return w.approve(shelf, drafts)
	})
	return counts, err
}

func importWarnings(shelf *library.AllVersions, drafts library.Catalogue) []string {
	var warnings []string
	for _, table := range shelf.Unused(drafts) {
		warnings = append(warnings, library.UnusedWarning(table))
	}
	for _, v := range drafts {
		if fault := shelf.LateClosing(v); fault != "" {
			warnings = append(warnings, fmt.Sprintf("In %s, the last application date %s.", v.Title(), fault))
		}
	}
	return warnings
}

// ExportLibrary gives every approved version that prices some date, with the drafts if asked.
func (a *App) ExportLibrary(ctx context.Context, actor Actor, withDrafts bool) (files []libraryfile.File, err error) {
	err = a.change(ctx, actor, access.ReadLibrary, func(w *work) error {
		shelf, err := w.shelf()
		if err != nil {
			return err
		}
		versions := shelf.Approved()
		if withDrafts {
			versions = shelf.Catalogue
		}
		if len(versions)+len(shelf.Reinsurers) == 0 {
			return field.Refuse("", "The library has nothing approved, so there is nothing to export.")
		}
		contents := &libraryfile.Contents{Reinsurers: shelf.Reinsurers}
		for _, v := range versions.LastOfEachDate() {
			contents.Entries = append(contents.Entries, library.Entry{Key: v.Key, Effective: v.Effective, Item: v.Item})
		}
		w.log(kindDownload, "Exported the library")
		files, err = libraryfile.Write(contents)
		return err
	})
	return files, err
}
