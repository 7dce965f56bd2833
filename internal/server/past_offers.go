package server

import (
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/web/templates"
)

func listPastOffers(r *request) error {
	imports, err := r.app.PastOfferImports(r.ctx, r.actor)
	if err != nil {
		return err
	}
	slices.Reverse(imports)
	return r.draw(templates.PastOfferImports{Imports: imports}.Draw)
}

func uploadPastOffers(r *request) error {
	lib, err := r.app.LibraryFor(r.ctx, r.actor, r.page.Act.Today())
	if err != nil {
		return err
	}
	f := r.form()
	r.askForSheet(f, f.Group("", ""), "You will see how each row is read before anything is saved.")
	page := templates.FormPage{
		Title:   "Import past offers",
		Lead:    "What reinsurers said on cases from before the desk, with no names. Only the forecasts use it.",
		Back:    templates.ToPastOffers,
		Width:   templates.Narrow,
		Form:    f,
		Button:  "Read and preview",
		Uploads: true,
		Below:   templates.PastOfferHelp(lib.Impairments()),
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.WorkCases, r.body.files[0].name, r.body.files[0].data)
		return outcome{url: "/past-offers/import/" + id}, err
	})
}

// pastOffersPreviewed bounds the page. Rows that need a look come first, so they are the last to be cut.
const pastOffersPreviewed = 200

func previewPastOffers(r *request) error {
	upload, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	// The order of dates is in the address, so that what is saved is what was shown.
	page := templates.PastOfferPreview{FileName: upload.Name, Form: r.form(), Action: r.Request().URL.RequestURI()}
	options := casefile.Options{DateOrder: casefile.DateOrder(r.QueryParam("dates"))}
	file, err := casefile.ReadPastOffers(r.ctx, upload.Data, r.page.Act, options)
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	if err != nil {
		page.Unreadable = err.Error()
		_, page.AsksDateOrder = errors.AsType[*casefile.DateOrderQuestion](err)
		return r.draw(page.Draw)
	}
	var id int64
	done, err := r.submit(page.Form, func() (err error) {
		id, err = r.app.ImportPastOffers(r.ctx, r.actor, file.Offers)
		if problems, ok := errors.AsType[field.Problems](err); ok && problems.Of("") == "" {
			return field.Refuse("", "Nothing was imported, because some rows have problems.")
		}
		return err
	})
	if err != nil {
		return err
	}
	if done {
		return r.acknowledgePastOffers(id)
	}
	outcomes, err := r.app.PreviewPastOffers(r.ctx, r.actor, file.Offers)
	if problems, ok := errors.AsType[field.Problems](err); ok {
		page.Unreadable = problems.Error()
	} else if err != nil {
		return err
	}
	page.Contents = file.Contents
	page.Outcomes = outcomes
	page.Listed = outcomes.ByNeed(pastOffersPreviewed)
	return r.drawFor(page.Form, page.Draw)
}

func (r *request) acknowledgePastOffers(id int64) error {
	if id == 0 {
		return r.goTo(outcome{templates.ToPastOffers.URL, "Nothing was imported, since no row was new."})
	}
	imported, err := r.app.PastOfferImport(r.ctx, r.actor, id)
	if err != nil {
		return err
	}
	receipt := fmt.Sprintf("Imported %s on %s.", prose.Count(imported.Answers, "answer"), prose.Count(imported.Cases, "case"))
	return r.goTo(outcome{templates.ToPastOffers.URL, receipt})
}

func takeBackPastOffers(r *request) error {
	imported, err := r.app.PastOfferImport(r.ctx, r.actor, number(r.Param("id")))
	if err != nil {
		return err
	}
	if imported.TakenBackAt != nil {
		return r.goTo(outcome{templates.ToPastOffers.URL, fmt.Sprintf("Import %d has been taken back already.", imported.ID)})
	}
	page := templates.FormPage{
		Title: fmt.Sprintf("Take back import %d", imported.ID),
		Lead: fmt.Sprintf("%s on %s, from %s to %s, imported by %s.", prose.Count(imported.Answers, "answer"),
			prose.Count(imported.Cases, "case"), imported.FirstOn, imported.LastOn, imported.AddedBy.Name),
		Back:   templates.ToPastOffers,
		Width:  templates.Narrow,
		Form:   r.form(),
		Button: "Take it back",
		Above: templates.Say(templates.Warn, "Forecasts stop learning from these answers at once. No case or decision changes.",
			"That includes any that a later file repeated, since they were added only once. To have them again, import that file again."),
	}
	receipt := fmt.Sprintf("Import %d is taken back.", imported.ID)
	return r.runStep(page, receipt, func() error { return r.app.TakeBackPastOffers(r.ctx, r.actor, imported.ID) })
}
