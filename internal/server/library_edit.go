package server

import (
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

// firstEffective is a first version's default date: early enough for the applications that are already open.
func firstEffective(today civil.Date) civil.Date {
	return civil.On(today.Time().Year()-1, time.January, 1)
}

func bindEffective(g *form.Group, effective *civil.Date) {
	g.Date("effective", "In effect from", effective).Required().Help("It prices applications dated from then. It may be in the past.")
}

func newItem(r *request, shelf *library.Shelf) error {
	kind := library.Kind(r.Param("kind"))
	edit := app.Edit{Entry: library.Entry{Effective: firstEffective(r.page.Today()), Item: library.New(kind)}}
	title := "New " + strings.ToLower(kind.Title())
	switch kind {
	case library.KindProduct:
	case library.KindRetention, library.KindPolicy:
		edit.Key = library.SoleKey
	case library.KindTreaty:
		reinsurer := shelf.Reinsurer(library.Key(r.QueryParam("reinsurer")))
		if reinsurer == nil {
			return r.goTo(outcome{url: "/library/new/reinsurer"})
		}
		edit.Key, title = reinsurer.Key, "New treaty with "+reinsurer.Name
	default:
		return app.ErrNotFound
	}
	page := templates.FormPage{Title: title, Back: toLibrary}
	if original := shelf.Find(number(r.QueryParam("copy"))); original != nil && original.Kind == kind {
		edit.Item, page.Lead = original.Item, "Starting from a copy of "+original.Title()+"."
	} else if others := shelf.Current(kind, r.page.Today()); len(others) > 0 && edit.Key != library.SoleKey {
		page.Above = templates.CopyFrom(r.page.Path, r.QueryParams(), others)
	}
	return editItem(r, shelf, page, edit)
}

// editVersion changes a draft, or starts a new one from an approved version.
func editVersion(r *request, shelf *library.Shelf, v *library.Version) error {
	edit := app.Edit{Entry: library.Entry{Key: v.Key, Effective: max(r.page.Today(), v.Effective), Item: v.Item}}
	page := templates.FormPage{Title: "New version of " + v.Title(), Back: templates.Link{Label: fmt.Sprintf("%s, version %d", v.Name, v.Number), URL: templates.VersionURL(v.ID)}}
	if v.Status == library.Draft {
		edit.Draft, edit.Effective, page.Title = v.ID, v.Effective, "Edit the draft of "+v.Title()
	} else if drafts := shelf.Of(v.Kind, v.Key).Drafts(); len(drafts) > 0 {
		page.Above = templates.Say(templates.Warn, fmt.Sprintf("Version %d is already in draft. This will be a second draft beside it.", drafts[0].Number))
	}
	return editItem(r, shelf, page, edit)
}

func editItem(r *request, shelf *library.Shelf, page templates.FormPage, edit app.Edit) (err error) {
	f := r.form().KeepOthersChanges()
	page.Form, page.Action, page.Button = f, r.Request().URL.RequestURI(), "Save as a draft"
	edit.Seen = f.Carry("seen", shelf.Of(edit.Item.Kind(), edit.Key).Fingerprint())
	if edit.Item, err = libraryform.Bind(f, shelf, edit.Item); err != nil {
		return err
	}
	if bindEffective(f.Group("", ""), &edit.Effective); len(f.Problems) > 0 && f.Posted() {
		_ = f.Absorb(edit.Item.Problems())
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.SaveDrafts(r.ctx, r.actor, edit)
		return outcome{templates.VersionURL(id), "The draft is saved. It prices nothing until it is approved."}, err
	})
}

func discardDraft(r *request, _ *library.Shelf, v *library.Version) error {
	if v.Status != library.Draft {
		return field.Refuse("", "That version is approved, so it is permanent. Make a new version in its place.")
	}
	return r.run(templates.FormPage{
		Title: "Discard a draft", Back: templates.Link{Label: v.Name, URL: templates.VersionURL(v.ID)}, Width: templates.Narrow, Form: r.form(), Button: "Discard it",
		Above: templates.Say(templates.Plain, fmt.Sprintf("Version %d of %s will be discarded. That cannot be undone.", v.Number, v.Title())),
	}, func() (outcome, error) {
		return outcome{"/library", "The draft is discarded."}, r.app.DiscardDraft(r.ctx, r.actor, v.ID)
	})
}
