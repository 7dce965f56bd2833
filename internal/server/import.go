package server

import (
	"bytes"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/casefile"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/report"
	"github.com/facdesk/facdesk/web/templates"
)

func uploadImport(r *request) error {
	f := r.form()
	file := f.Group("", "").Upload("file", "A workbook or a CSV file").Help("You will see what each row would do before anything is saved.")
	f.Problems.Merge(r.body.problems)
	file.Check(len(r.body.files) == 1, "choose one file")
	page := templates.FormPage{
		Title: "Import cases", Lead: "Open cases, their offers, and the policies in force that use up retention.", Back: templates.Link{Label: "Cases", URL: "/cases"},
		Width: templates.Narrow, Form: f, Button: "Read and preview", Uploads: true, Below: templates.ImportHelp(),
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.KeepUpload(r.ctx, r.actor, desk.WorkCases, r.body.files[0].name, r.body.files[0].data)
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
		return r.download(name, report.XLSXType, data.Bytes())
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
	f := r.form()
	page := templates.FormPage{Title: "Preview of " + file.Name, Back: templates.Link{Label: "Import another file", URL: "/import"}, Form: f}
	contents, err := casefile.Read(file.Data, r.page.Act)
	if err != nil {
		page.Above = templates.Say(templates.Bad, "The file cannot be imported.", err.Error())
		return r.draw(page.Draw)
	}
	var results casefile.Results
	if done, err := r.submit(f, func() (err error) {
		results, err = r.app.ImportCases(r.ctx, r.actor, contents)
		return err
	}); err != nil {
		return err
	} else if done && results == nil {
		return r.goTo(outcome{"/cases", "That file has been imported."})
	} else if done {
		return r.goTo(outcome{"/cases", "Imported " + templates.Count(results.Count(casefile.Added), "row") + "."})
	}
	if results, err = r.app.TryImport(r.ctx, r.actor, contents); err != nil {
		return err
	}
	if page.Above = templates.ImportPreview(contents.Notes, results); results.Count(casefile.Refused) == 0 && results.Count(casefile.Added) > 0 {
		page.Button = "Import " + templates.Count(results.Count(casefile.Added), "row")
	}
	return r.drawFor(f, page.Draw)
}
