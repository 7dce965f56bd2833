package server

import (
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

var toLibrary = templates.Link{Label: "Library", URL: "/library"}

func onLibrary(handle func(*request, *library.AllVersions) error) func(*request) error {
	return func(r *request) error {
		versions, err := r.app.AllVersions(r.ctx, r.actor)
		if err != nil {
			return err
		}
		return handle(r, versions)
	}
}

func onVersion(handle func(*request, *library.AllVersions, *library.Version) error) func(*request) error {
	return onLibrary(func(r *request, versions *library.AllVersions) error {
		v := versions.Find(number(r.Param("id")))
		if v == nil {
			return app.ErrNotFound
		}
		return handle(r, versions, v)
	})
}

// showCoverage counts drafts in, since that is when a gap is worth finding, and so looks at the last date that they set.
func showCoverage(r *request, versions *library.AllVersions) error {
	drafts := versions.Drafts()
	if r.QueryParam("drafts") == "no" {
		drafts = nil
	}
	date := r.page.Today()
	for _, draft := range drafts {
		date = max(date, draft.Effective)
	}
	lib := versions.On(date, drafts...)
	page := templates.CoveragePage{
		Date:       lib.Date,
		Treaties:   lib.Open(library.KindTreaty),
		Rows:       lib.Coverage(),
		HasDrafts:  len(versions.Drafts()) > 0,
		WithDrafts: len(drafts) > 0,
	}
	return r.draw(page.Draw)
}

func exportLibrary(r *request) error {
	files, err := r.app.ExportLibrary(r.ctx, r.actor, false)
	if err != nil {
		return err
	}
	data, err := libraryfile.Zip(files, r.page.At)
	if err != nil {
		return err
	}
	return r.download("library-"+r.page.Today().ISO()+".zip", "application/zip", data)
}

func editReinsurer(r *request, versions *library.AllVersions) error {
	page := templates.FormPage{
		Title:  "Add a reinsurer",
		Back:   toLibrary,
		Width:  templates.Narrow,
		Form:   r.form(),
		Button: "Save, and enter its treaty",
	}
	var reinsurer library.Reinsurer
	if key := library.Key(r.Param("key")); key != "" {
		if versions.Reinsurer(key) == nil {
			return app.ErrNotFound
		}
		reinsurer = *versions.Reinsurer(key)
		page.Title = reinsurer.Name
		page.Button = "Save"
	}
	if !r.actor.Can(access.EditLibrary) {
		page.Button = ""
	}
	seen := page.Form.Carry("seen", reinsurer.Fingerprint())
	libraryform.Reinsurer(page.Form, &reinsurer)
	return r.run(page, func() (outcome, error) {
		key, err := r.app.SaveReinsurer(r.ctx, r.actor, reinsurer, seen)
		if reinsurer.Key == "" {
			return outcome{"/library/new/treaty?reinsurer=" + string(key), "The reinsurer is saved."}, err
		}
		if reinsurer.Fingerprint() == seen {
			return outcome{"/library", "Nothing was changed, so nothing was saved."}, err
		}
		return outcome{"/library", "The reinsurer is saved."}, err
	})
}
