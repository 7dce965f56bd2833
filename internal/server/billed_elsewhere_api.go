package server

import (
	"math"
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

func (r *request) isoDateParam(ps *field.Problems, name string) (date civil.Date) {
	if text := r.QueryParam(name); text != "" && date.UnmarshalText([]byte(text)) != nil {
		ps.Add(name, "must be a date such as 2026-04-01, not %.30q", text)
	}
	return date
}

func (r *request) yesParam(ps *field.Problems, name string) bool {
	field.OneOf(ps, name, r.QueryParam(name), "", "true", "false")
	return r.QueryParam(name) == "true"
}

func (r *request) dateOrderParam(ps *field.Problems) casefile.DateOrder {
	order := casefile.DateOrder(r.QueryParam("dates"))
	field.OneOf(ps, "dates", order, "", casefile.DayFirst, casefile.MonthFirst)
	return order
}

var cessionImportParams = []string{"bill_from", "move_bill_from", "dates", "preview", "take"}

func apiImportCessions(r *request) error {
	var ps field.Problems
	isPreview := r.yesParam(&ps, "preview")
	if len(ps) > 0 {
		return ps
	}
	data, err := r.fileBody("file", sheet.MaxFileBytes)
	if err != nil {
		return err
	}
	in, contents, err := r.readCessions(data)
	if err != nil {
		return askingDateOrder(err)
	}
	var policies casefile.CessionOutcomes
	if isPreview {
		policies, err = r.app.PreviewCessions(r.ctx, r.actor, in)
	} else {
		policies, err = r.importCessions(in, ticksOf(r.QueryParams()["take"]))
	}
	if problems := api.CessionProblems(policies); len(problems) > 0 && !isPreview {
		return problems
	}
	if err != nil {
		return err
	}
	receipt := api.CessionImportOf(policies, contents.Notes)
	if receipt.Saved > 0 {
		return answer(r, http.StatusCreated, receipt)
	}
	return answer(r, http.StatusOK, receipt)
}

func billCheckParams() []string {
	params := []string{"tolerance", "reinsurer", "sign", "dates", "from", "to", "format"}
	for _, column := range casefile.Bill.Columns {
		params = append(params, column.Param())
	}
	return params
}

func apiCheckBill(r *request) error {
	format, err := r.format("csv", "xlsx")
	if err != nil {
		return err
	}
	data, err := r.fileBody("file", sheet.MaxFileBytes)
	if err != nil {
		return err
	}
	file, err := casefile.OpenBill(r.ctx, data)
	if err != nil {
		return err
	}
	choices, err := r.billChoiceParams(file)
	if err != nil {
		return err
	}
	result, err := r.checkBill(file, choices)
	if err != nil {
		return err
	}
	if format != "json" {
		return r.sendBillCheck(result, "A file that was sent to the API", format)
	}
	if err := r.app.NoteBillCheckDownload(r.ctx, r.actor); err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.BillCheckOf(result))
}

// noColumn is how a call says that a column which was recognised is not to be read.
const noColumn = "-"

func (r *request) billChoiceParams(file *casefile.BillSheet) (billChoices, error) {
	var ps field.Problems
	choices := usualBillChoices(file)
	for i, column := range casefile.Bill.Columns {
		switch name := r.QueryParam(column.Param()); {
		case name == "":
		case name == noColumn:
			choices.reading.Columns[i] = ""
		case file.Letter(name) == "":
			ps.Add(column.Param(), "%.60q is not the heading, or the letter, of one of the file's columns", name)
		default:
			choices.reading.Columns[i] = file.Letter(name)
		}
	}
	if text := r.QueryParam("tolerance"); text != "" {
		dollars, err := typed.Number(text)
		if err != nil {
			ps.Add("tolerance", "%v", err)
		}
		choices.checking.ToleranceCents = int64(math.Round(dollars * 100))
	}
	choices.reading.Reinsurer = r.QueryParam("reinsurer")
	choices.reading.DateOrder = r.dateOrderParam(&ps)
	choices.checking.Sign = billcheck.Sign(r.QueryParam("sign"))
	choices.checking.From = r.isoDateParam(&ps, "from")
	choices.checking.To = r.isoDateParam(&ps, "to")
	return choices, ps.Err()
}
