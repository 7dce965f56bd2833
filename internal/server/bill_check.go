package server

import (
	"errors"
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func uploadBill(r *request) error {
	if r.asksForSample() {
		return r.deliverSample("bill", r.app.SampleBill)
	}
	f := r.form()
	r.askForSheet(f, f.Group("", ""), "A check books nothing.")
	page := templates.FormPage{
		Title:   "Check another system's bill",
		Lead:    "Each line is compared with the terms that the reinsurer accepted, and each difference is given its likely cause.",
		Width:   templates.Wide,
		Above:   templates.SampleBill(r.page),
		Form:    f,
		Button:  "Check the bill",
		Uploads: true,
		Below:   templates.BillCheckHelp(),
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.ReadStatements, r.body.files[0].name, r.body.files[0].data)
		return outcome{url: billChecksPath + "/" + id}, err
	})
}

// billChoices is how a file is to be read and checked.
type billChoices struct {
	reading  casefile.BillOptions
	checking billcheck.Options
}

func usualBillChoices(file *casefile.BillSheet) billChoices {
	return billChoices{
		reading:  casefile.BillOptions{Columns: file.Recognised()},
		checking: billcheck.Options{ToleranceCents: billcheck.UsualToleranceCents},
	}
}

func (r *request) checkBill(file *casefile.BillSheet, choices billChoices) (*billcheck.Result, error) {
	bill, err := file.Read(r.ctx, r.page.Act, choices.reading)
	if err != nil {
		return nil, askingDateOrder(err)
	}
	return r.app.CheckBill(r.ctx, r.actor, bill, choices.checking)
}

// askingDateOrder puts a question about the order of dates at the choice that answers it.
func askingDateOrder(err error) error {
	if question, asks := errors.AsType[*casefile.DateOrderQuestion](err); asks {
		return field.Refuse("dates", "is needed. %s", question.Text)
	}
	return err
}

// billRowsShown bounds each table on the page.
const billRowsShown = 200

func showBillCheck(r *request) error {
	upload, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	page := templates.BillCheck{FileName: upload.Name, Query: r.QueryParams()}
	file, err := casefile.OpenBill(r.ctx, upload.Data)
	if problems, refused := errors.AsType[field.Problems](err); refused {
		page.Unreadable = problems.Error()
		return r.draw(page.Draw)
	}
	if err != nil {
		return err
	}
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page.Form = form.New(r.page.Act, nil)
	if r.QueryParams().Has("tolerance") { // a download's address may have the format alone
		page.Form = r.queryForm()
	}
	choices := bindBillChoices(page.Form, file, versions.Reinsurers)
	if len(page.Form.Problems) > 0 {
		return r.drawFor(page.Form, page.Draw)
	}
	result, err := r.checkBill(file, choices)
	if err != nil {
		if err := page.Form.Absorb(err); err != nil {
			return err
		}
		return r.drawFor(page.Form, page.Draw)
	}
	if r.asksForTables() {
		return r.sendBillCheck(result, upload.Name, r.QueryParam("format"))
	}
	layout := billcheck.Layout{MostRows: billRowsShown, PolicyURL: func(id int64) string { return templates.PolicyURL(id) }}
	page.Result = result.Document(upload.Name, layout)
	return r.draw(page.Draw)
}

// bindBillChoices names columns by their letters, so that the address holds nothing of the file.
func bindBillChoices(f *form.Form, file *casefile.BillSheet, reinsurers []library.Reinsurer) billChoices {
	choices := usualBillChoices(file)
	columns := []form.Option{form.None("Not in the file")}
	for index, heading := range file.Headings {
		if letter := sheet.ColumnName(index); heading != "" {
			columns = append(columns, form.Opt(letter, fmt.Sprintf("%s: %.40s", letter, heading)))
		}
	}
	g := f.Group("The file's columns", "With a due date, a line is checked if that is the anniversary. If the file has only the day "+
		"on which it was billed, leave the date out and choose the policy year.")
	for i, column := range casefile.Bill.Columns {
		form.Pick(g, column.Param(), column.Title, &choices.reading.Columns[i], columns...)
	}

	g = f.Group("The check", "")
	tolerance := float64(choices.checking.ToleranceCents) / 100
	g.Number("tolerance", "Tolerance", "dollars", &tolerance).Help("A difference of this much or less is not listed.")
	choices.checking.ToleranceCents = int64(math.Round(tolerance * 100))
	sole := []form.Option{form.None("As its column says")}
	for _, reinsurer := range reinsurers {
		sole = append(sole, form.Opt(reinsurer.Key, reinsurer.Name))
	}
	form.Pick(g, "reinsurer", "The whole file is for", &choices.reading.Reinsurer, sole...)
	form.Pick(g, "sign", "A premium that is owed is", &choices.checking.Sign,
		form.None("As most lines are"), form.Opt(billcheck.Positive, "Positive"), form.Opt(billcheck.Negative, "Negative"))
	form.Pick(g, "dates", "The order of dates", &choices.reading.DateOrder,
		form.None("As the file shows"), form.Opt(casefile.MonthFirst, "Month first"), form.Opt(casefile.DayFirst, "Day first"))
	g.Date("from", "Period from", &choices.checking.From).Help("Every renewal in the period should be in the file.")
	g.Date("to", "Period to", &choices.checking.To).Help("Leave both blank to take it from the file's lines.")
	return choices
}

func (r *request) sendBillCheck(result *billcheck.Result, fileName, format string) error {
	data, err := result.Document(fileName, billcheck.Layout{}).As(format, r.page.At)
	if err != nil {
		return fmt.Errorf("writing the check of a bill: %w", err)
	}
	if err := r.app.NoteBillCheckDownload(r.ctx, r.actor); err != nil {
		return err
	}
	return r.download("bill-check."+format, contentTypes["."+format], data)
}
