package server

import (
	"fmt"
	"net/url"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/templates"
)

const libraryImportPath = "/library/import"

// uploadLibrary tries the whole import, so that a file with faults is refused where another can be chosen.
func uploadLibrary(r *request) error {
	f := r.form()
	g := f.Group("", "Give the zip that Export makes, or a zip of a folder that holds "+libraryfile.Name+" and its tables. "+
		"You will see what would change before anything is saved.")
	file := g.Upload("file", "Library zip").Help(fmt.Sprintf("Up to %d MiB and %d files, and %d MiB when unpacked.",
		libraryfile.MaxZipBytes>>20, libraryfile.MaxZipFiles, libraryfile.MaxUnzippedBytes>>20))
	f.Problems.Merge(r.body.problems)
	file.Check(len(r.body.files) == 1, "choose one file")
	page := templates.FormPage{
		Title: "Import a library", Back: toLibrary, Width: templates.Narrow, Form: f, Button: "Read and preview", Uploads: true,
	}
	return r.run(page, func() (outcome, error) {
		given := r.body.files[0]
		contents, err := libraryfile.ReadUpload(r.ctx, given.name, given.data)
		if err != nil {
			return outcome{}, err
		}
		if _, err := r.app.PreviewLibraryImport(r.ctx, r.actor, contents); err != nil {
			return outcome{}, err
		}
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.EditLibrary, given.name, given.data)
		return outcome{url: libraryImportPath + "/" + url.PathEscape(id)}, err
	})
}

func previewLibraryImport(r *request) error {
	stored, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	contents, err := libraryfile.ReadUpload(r.ctx, stored.Name, stored.Data)
	if err != nil {
		return err
	}
	f := r.form()
	var imported app.ImportedDrafts
	done, err := r.submit(f, func() (err error) {
		imported, err = r.app.ImportPreviewedLibrary(r.ctx, r.actor, contents, f.Sent("seen"))
		return err
	})
	if err != nil {
		return err
	}
	if done {
		return r.goTo(libraryImportOutcome(imported))
	}
	page := templates.LibraryImport{FileName: stored.Name, Form: f, Warnings: contents.Warnings}
	preview, err := r.app.PreviewLibraryImport(r.ctx, r.actor, contents)
	if err != nil {
		return err
	}
	f.Carry("seen", preview.Seen)
	page.Drafts = preview.Drafts
	page.Unchanged = preview.Unchanged
	for _, entry := range preview.Reinsurers {
		name := preview.After.Reinsurer(library.Key(entry.Reinsurer)).Name
		changes := slices.Concat(entry.Changes, entry.Private)
		page.Reinsurers = append(page.Reinsurers, templates.ReinsurerChange{Name: name, Changes: changes})
	}
	page.Warnings = slices.Concat(page.Warnings, secondDrafts(preview))
	if len(preview.Drafts) > 0 {
		page.Effects, err = effectsOf(r, preview.After, preview.Drafts)
		if err != nil {
			return err
		}
	}
	return r.drawFor(f, page.Draw)
}

// secondDrafts warns of the drafts that the file does not replace.
func secondDrafts(preview *app.LibraryImportPreview) []string {
	var warnings []string
	for _, other := range preview.After.Drafts() {
		isBeside := func(v *library.Version) bool { return v.Kind == other.Kind && v.Key == other.Key }
		if preview.Drafts.Find(other.ID) == nil && slices.ContainsFunc(preview.Drafts, isBeside) {
			warnings = append(warnings,
				fmt.Sprintf("Version %d of %s is already in draft, and will stay beside the new one.", other.Number, other.Title()))
		}
	}
	return warnings
}

func libraryImportOutcome(imported app.ImportedDrafts) outcome {
	reinsurers := "the details of " + prose.Count(imported.Reinsurers, "reinsurer")
	switch {
	case imported == app.ImportedDrafts{}:
		return outcome{"/library", "Nothing was saved, because the library already has everything in that file."}
	case imported.Drafts == 0:
		return outcome{"/library", "Saved " + reinsurers + "."}
	}
	saved := prose.Count(imported.Drafts, "draft")
	if imported.Reinsurers > 0 {
		saved += " and " + reinsurers
	}
	return outcome{"/library/drafts", "Saved " + saved + ". A draft prices nothing until it is approved."}
}
