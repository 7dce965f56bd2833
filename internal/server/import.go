package server

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func uploadImport(r *request) error {
	f := r.form()
	r.askForSheet(f, f.Group("", ""), "You will see what each row would do before anything is saved.")
	page := templates.FormPage{
		Title:   "Import cases",
		Lead:    "Open cases, their offers, and the policies in force that use up retention.",
		Back:    toCases,
		Width:   templates.Narrow,
		Form:    f,
		Button:  "Read and preview",
		Uploads: true,
		Below:   templates.ImportHelp(),
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.WorkCases, r.body.files[0].name, r.body.files[0].data)
		return outcome{url: "/import/" + id}, err
	})
}

func downloadTemplate(r *request) error {
	var data bytes.Buffer
	name := r.Param("name")
	if name == "facdesk-import.xlsx" {
		if err := casefile.WriteWorkbook(&data); err != nil {
			return err
		}
		return r.download(name, render.XLSXType, data.Bytes())
	}
	for _, layout := range casefile.Layouts {
		if name == layout.FileName() {
			return r.download(name, "text/csv", layout.CSV())
		}
	}
	return app.ErrNotFound
}

func previewImport(r *request) error {
	file, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	// The order of dates is in the address, so that what is saved is what was shown.
	page := templates.ImportPreview{FileName: file.Name, Form: r.form(), Action: r.Request().URL.RequestURI(), Start: "/import"}
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	options := casefile.Options{DateOrder: casefile.DateOrder(r.QueryParam("dates")), Library: versions.On(r.page.Today())}
	page.Contents, err = casefile.ReadFile(r.ctx, file.Data, r.page.Act, options)
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	if err != nil {
		page.Unreadable = err.Error()
		_, page.AsksDateOrder = errors.AsType[*casefile.DateOrderQuestion](err)
		return r.draw(page.Draw)
	}
	page.Ticked = ticksOf(r.body.values["take"])
	var saved casefile.Outcomes
	done, err := r.submit(page.Form, func() (err error) {
		saved, err = r.app.ImportCases(r.ctx, r.actor, page.Contents, page.Ticked...)
		if stopped, ok := errors.AsType[*app.ImportStopped](err); ok {
			return r.explainStop(stopped)
		}
		return err
	})
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{importedTo(page.Contents), importReceipt(saved)})
	}
	outcomes, err := r.app.PreviewImport(r.ctx, r.actor, page.Contents)
	switch {
	case err == nil:
		page.Rows = importRows(outcomes)
	case page.Form.Failed(): // the page must still say how far an import got
		page.Unreadable = explain(err).text
	default:
		return err
	}
	return r.drawFor(page.Form, page.Draw)
}

// rowsPreviewed bounds the page. Rows that need a look come first, so they are the last to be cut.
const rowsPreviewed = 500

func importRows(outcomes casefile.Outcomes) templates.ImportRows {
	rows := templates.ImportRows{
		Counts:   map[casefile.Status]int{},
		Listed:   outcomes.ByNeed(),
		Tickable: len(outcomes.Ticks()),
		TickAll:  outcomes.TickAll(),
	}
	for _, row := range outcomes {
		rows.Counts[row.Status]++
	}
	if len(outcomes) > rowsPreviewed {
		rows.Listed = rows.Listed[:rowsPreviewed]
		rows.Unlisted = outcomes.Summary(rowsPreviewed)
	}
	return rows
}

func (r *request) explainStop(stopped *app.ImportStopped) error {
	why := explain(stopped.Cause)
	if why.status >= http.StatusInternalServerError {
		r.Log.Error("an import stopped part way", "request_id", requestID(r), "error", stopped.Cause)
	}
	return field.Refuse("", "The import stopped after saving %s. %s Importing this file again adds only the rest.",
		prose.Count(stopped.Saved, "row"), why.text)
}

// importedTo is the list in which a file's rows show.
func importedTo(contents *casefile.Contents) string {
	if slices.ContainsFunc(contents.Rows, func(row *casefile.Row) bool { return row.Layout != casefile.InForce }) {
		return "/cases"
	}
	return "/lives"
}

func importReceipt(outcomes casefile.Outcomes) string {
	added := outcomes.CountSaved(casefile.New)
	taken := outcomes.CountSaved(casefile.Differs)
	receipt := "Imported " + prose.Count(added+taken, "row") + "."
	if added+taken == 0 {
		receipt = "Nothing was imported, since no row was new or ticked."
	} else if taken > 0 {
		receipt += fmt.Sprintf(" Of those, %d changed what the desk had.", taken)
	}
	if left := outcomes.Count(casefile.Differs) - taken; left > 0 {
		receipt += " The desk was left as it is for " + prose.Count(left, "differing row") + "."
	}
	return receipt
}

// askForSheet adds the field for one workbook or CSV file, with whatever was wrong with its upload.
func (r *request) askForSheet(f *form.Form, g *form.Group, help string) {
	file := g.Upload("file", "A workbook or a CSV file").Help(help)
	f.Problems.Merge(r.body.problems)
	file.Check(len(r.body.files) == 1, "choose one file")
}
