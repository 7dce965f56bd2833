package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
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
	err = a.change(ctx, actor, access.EditLibrary, func(w *work) (err error) {
		counts, err = w.importLibrary(contents, approve)
		return err
	})
	return counts, err
}

func (w *work) importLibrary(contents *libraryfile.Contents, approve bool) (counts Imported, err error) {
	ps, err := w.importReinsurers(contents)
	if err != nil {
		return counts, err
	}
	versions, err := w.allVersions()
	if err != nil {
		return counts, err
	}
	var drafts library.Catalogue
	for i, entry := range contents.Entries {
		before := len(versions.Catalogue)
		v, err := w.saveDraft(versions, entry, nil)
		if inner, refused := errors.AsType[field.Problems](err); refused {
			ps = append(ps, contents.EntryProblems(i, inner)...)
			continue
		}
		if err != nil {
			return counts, err
		}
		if v.Status != library.Draft {
			continue
		}
		drafts = append(drafts, v)
		isNew := len(versions.Catalogue) > before
		if isNew {
			counts.Drafted++
		}
		if isNew || approve {
			counts.Changed = append(counts.Changed, v.Ref)
		}
	}
	counts.Unchanged = len(contents.Entries) - counts.Drafted
	counts.Warnings = importWarnings(versions, drafts)
	if len(ps) > 0 || !approve {
		return counts, ps.Err()
	}
	counts.Drafted = 0
	counts.Approved = len(drafts)
	counts.Unchanged = len(contents.Entries) - len(drafts)
	return counts, w.approve(versions, drafts)
}

// importReinsurers saves those that are sound, and gives the problems of the rest.
func (w *work) importReinsurers(contents *libraryfile.Contents) (field.Problems, error) {
	if err := w.Lock(db.LockLibrary); err != nil {
		return nil, err
	}
	var ps field.Problems
	for i, reinsurer := range contents.Reinsurers {
		err := w.saveReinsurer(reinsurer)
		if inner, refused := errors.AsType[field.Problems](err); refused {
			ps = append(ps, contents.ReinsurerProblems(i, inner)...)
		} else if err != nil {
			return nil, err
		}
	}
	return ps, nil
}

func importWarnings(versions *library.AllVersions, drafts library.Catalogue) []string {
	var warnings []string
	for _, table := range versions.Unused(drafts) {
		warnings = append(warnings, library.UnusedWarning(table))
	}
	for _, v := range drafts {
		if fault := versions.LateClosing(v); fault != "" {
			warnings = append(warnings, fmt.Sprintf("In %s, the last application date %s.", v.Title(), fault))
		}
		warnings = append(warnings, versions.InForceWarnings(v)...)
	}
	return warnings
}

// ExportLibrary gives every approved version that prices some date, with the drafts if asked.
func (a *App) ExportLibrary(ctx context.Context, actor Actor, withDrafts bool) (files []libraryfile.File, err error) {
	err = a.change(ctx, actor, access.ReadLibrary, func(w *work) error {
		versions, err := w.allVersions()
		if err != nil {
			return err
		}
		exported := versions.Approved()
		if withDrafts {
			exported = versions.Catalogue
		}
		if len(exported)+len(versions.Reinsurers) == 0 {
			return field.Refuse("", "The library has nothing approved, so there is nothing to export.")
		}
		contents := &libraryfile.Contents{Reinsurers: versions.Reinsurers}
		for _, v := range exported.LastOfEachDate() {
			contents.Entries = append(contents.Entries, library.Entry{Key: v.Key, Effective: v.Effective, Item: v.Item})
		}
		w.log(kindDownload, "Exported the library")
		files, err = libraryfile.Write(contents)
		return err
	})
	return files, err
}
