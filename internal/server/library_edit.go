package server

import (
	"fmt"
	"strings"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

func newItem(r *request, versions *library.AllVersions) error {
	kind := library.Kind(r.Param("kind"))
	edit := app.Edit{Entry: library.Entry{Effective: libraryform.FirstEffective(r.page.Today()), Item: library.New(kind)}}
	title := "New " + strings.ToLower(kind.Title())
	switch kind {
	case library.KindProduct, library.KindPool:
	case library.KindImpairments:
		edit.Key = library.SoleKey
		edit.Item = versions.On(r.page.Today()).Impairments()
		title = "Edit the list of impairments"
	case library.KindRetention, library.KindPlacementRules:
		edit.Key = library.SoleKey
	case library.KindTreaty:
		reinsurer := versions.Reinsurer(library.Key(r.QueryParam("reinsurer")))
		if reinsurer == nil {
			return r.goTo(outcome{url: "/library/new/reinsurer"})
		}
		edit.Key = reinsurer.Key
		title = "New treaty with " + reinsurer.Name
		if r.QueryParam("further") != "" {
			edit.Key = ""
			title = "A further treaty with " + reinsurer.Name
		}
	default:
		return app.ErrNotFound
	}
	// A later version must not reach back over cases unasked.
	if len(versions.Of(kind, edit.Key).Approved()) > 0 {
		edit.Effective = r.page.Today()
	}
	page := templates.FormPage{Title: title, Back: toLibrary}
	if original := versions.Find(number(r.QueryParam("copy"))); original != nil && original.Kind == kind {
		edit.Item = library.AsNewVersion(original.Item)
		page.Lead = "Starting from a copy of " + original.Title() + "."
	} else if others, _ := app.VersionsByUse(versions, kind, r.page.Today()); len(others) > 0 && edit.Key != library.SoleKey {
		page.Above = templates.CopyFrom(r.page.Path, r.QueryParams(), others)
	}
	if kind == library.KindProduct && len(versions.Current(library.KindTable, r.page.Today())) == 0 {
		page.Above = templates.NoRateTables()
	}
	if kind == library.KindTreaty {
		page.Above = templates.RatesComeFirst(page.Above)
	}
	if treaty, isTreaty := edit.Item.(*library.Treaty); isTreaty {
		own := *treaty // a copy keeps the terms, but not whom they are with
		own.Label = ""
		own.ReinsurerKey = ""
		if edit.Key == "" {
			own.ReinsurerKey = library.Key(r.QueryParam("reinsurer"))
			edit.Effective = r.page.Today()
		}
		edit.Item = &own
	}
	return editItem(r, versions, page, edit)
}

// editVersion changes a draft, or starts a new one from an approved version.
func editVersion(r *request, versions *library.AllVersions, v *library.Version) error {
	edit := app.Edit{Entry: library.Entry{Key: v.Key, Effective: max(r.page.Today(), v.Effective), Item: library.AsNewVersion(v.Item)}}
	page := templates.FormPage{
		Title: "New version of " + v.Title(),
		Back:  templates.Link{Label: fmt.Sprintf("%s, version %d", v.Name, v.Number), URL: templates.VersionURL(v.ID)},
	}
	if v.Status == library.Draft {
		edit.Draft = v.ID
		edit.Effective = v.Effective
		edit.Item = v.Item
		page.Title = "Edit the draft of " + v.Title()
	} else if drafts := versions.Of(v.Kind, v.Key).Drafts(); len(drafts) > 0 {
		page.Above = templates.AlreadyInDraft(drafts[0])
	}
	return editItem(r, versions, page, edit)
}

func editItem(r *request, versions *library.AllVersions, page templates.FormPage, edit app.Edit) (err error) {
	f := r.form().KeepOthersChanges()
	page.Form = f
	page.Action = r.Request().URL.RequestURI()
	page.Button = "Save as a draft"
	f.Attach(r.body.fileIn)
	f.Problems.Merge(r.body.problems)
	edit.Item, err = libraryform.Bind(f, versions, edit.Item)
	if err != nil {
		return err
	}
	if product, isProduct := edit.Item.(*library.Product); isProduct && product.Plan == "" {
		page.Button = "Continue"
		f.Carry("seen", f.Sent("seen"))
		return r.drawFor(f, editorOf(r, versions, page, edit))
	}
	effective := libraryform.Effective(f.Group("", ""), &edit.Effective).Required()
	editor := editorOf(r, versions, page, edit)
	if edit.Item.Kind() == library.KindImpairments {
		effective.Help("From that day, cases of any date are coded from this list.")
	}
	if f.Posted() && len(f.Problems)+len(f.GridsToCheck()) > 0 {
		_ = f.Absorb(edit.Item.Problems())
	}
	if f.Growing() || len(f.GridsToCheck()) > 0 {
		f.Carry("seen", f.Sent("seen")) // nothing is saved, so what others have changed is still to be warned of
		return r.drawFor(f, editor)
	}
	edit.Seen = f.Carry("seen", versions.Of(edit.Item.Kind(), edit.Key).Fingerprint())
	return r.runDrawn(f, editor, func() (outcome, error) {
		saved, err := r.app.SaveEdits(r.ctx, r.actor, edit)
		receipt := "The draft is saved. It prices nothing until it is approved."
		if saved.Drafted == 0 {
			receipt = "Nothing was saved, because this version already has those terms and that date."
		}
		return outcome{templates.VersionURL(saved.LastID), receipt}, err
	})
}

// editorOf gives a product's or a treaty's form its sample, which is worked out only if the form is drawn.
func editorOf(r *request, versions *library.AllVersions, page templates.FormPage, edit app.Edit) drawing {
	if kind := edit.Item.Kind(); kind != library.KindProduct && kind != library.KindTreaty {
		return page.Draw
	}
	return func(p templates.Page) templ.Component {
		return templates.LibraryEditor{FormPage: page, Sample: liveSample(r, versions, page.Form, edit.Entry)}.Draw(p)
	}
}

func discardDraft(r *request, _ *library.AllVersions, v *library.Version) error {
	if v.Status != library.Draft {
		return field.Refuse("", "That version is approved, so it is permanent. Make a new version in its place.")
	}
	page := templates.FormPage{
		Title:  "Discard a draft",
		Back:   templates.Link{Label: v.Name, URL: templates.VersionURL(v.ID)},
		Width:  templates.Narrow,
		Form:   r.form(),
		Button: "Discard it",
		Above: templates.Say(templates.Plain,
			fmt.Sprintf("Version %d of %s will be discarded. That cannot be undone.", v.Number, v.Title())),
	}
	return r.run(page, func() (outcome, error) {
		return outcome{"/library", "The draft is discarded."}, r.app.DiscardDraft(r.ctx, r.actor, v.ID)
	})
}
