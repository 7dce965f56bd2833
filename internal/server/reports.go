package server

import (
	"fmt"
	"path"
	"strings"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func dashboard(r *request) (err error) {
	var page templates.Dashboard
	if page.Dashboard, err = r.app.Dashboard(r.ctx, r.actor); err != nil {
		return err
	}
	if r.actor.Can(access.CloseMonths) {
		page.BillingStart, err = r.app.BillingStart(r.ctx, r.actor)
		if err != nil {
			return err
		}
	}
	toApprove := desk.Filter{Tray: desk.ToApprove, Size: 1}
	expiring := desk.Filter{Tray: desk.Expiring, Order: desk.ByDeadline, Size: 1}
	if page.Trays, err = r.app.FindCases(r.ctx, r.actor, toApprove, expiring); err != nil {
		return err
	}
	return r.draw(page.Draw)
}

func reinsurerScorecard(r *request) error {
	section, err := r.app.Scorecard(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return r.draw(templates.ScorecardPage{Section: section}.Draw)
}

// periodForm reads a period that has begun, if one was typed.
func (r *request) periodForm() (*form.Form, monthly.Period) {
	f := r.queryForm()
	var typed string
	box := f.Group("", "").Text("period", "Another month, quarter or year", &typed).Like("2026-11, 2026-Q4 or 2026")
	period, err := monthly.ParsePeriod(typed)
	switch {
	case !f.Posted():
	case err != nil:
		box.Refuse("must be like 2026-11, 2026-Q4 or 2026")
	case period.First > r.page.Today().Month():
		box.Refuse("%s has not begun", period)
	}
	return f, period
}

func archive(r *request) error {
	f, typed := r.periodForm()
	if f.Posted() && !f.Failed() {
		return r.goTo(outcome{url: templates.ReportURL(typed)})
	}
	months, err := r.app.Months(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return r.drawFor(f, templates.Archive{Form: f, Months: months}.Draw)
}

func onPeriod(handle func(*request, monthly.Period) error) func(*request) error {
	return func(r *request) error {
		period, err := monthly.ParsePeriod(r.Param("period"))
		if err != nil {
			return err
		}
		return handle(r, period)
	}
}

func showReport(r *request, period monthly.Period) error {
	report, err := r.app.Report(r.ctx, r.actor, period)
	if err != nil {
		return err
	}
	return r.draw(templates.ReportPage{Report: report, Period: period}.Draw)
}

func (r *request) extension() string { return strings.TrimPrefix(path.Ext(r.page.Path), ".") }

func downloadReport(r *request, period monthly.Period) error {
	return r.deliverReport(period, r.extension())
}

func (r *request) deliverReport(period monthly.Period, format string) error {
	what := fmt.Sprintf("the report of %s as %s", period, strings.ToUpper(format))
	name := fmt.Sprintf("report-%s.%s", period.ISO(), format)
	return r.deliver("", what, name, func() ([]byte, error) {
		report, err := r.app.Report(r.ctx, r.actor, period)
		if err != nil {
			return nil, err
		}
		return report.As(format, r.page.At)
	})
}

func downloadBordereau(r *request, period monthly.Period) error {
	return r.deliverBordereau(period, r.extension())
}

func (r *request) deliverBordereau(period monthly.Period, format string) error {
	reinsurer := r.reinsurer()
	bordereau, err := r.app.Bordereau(r.ctx, r.actor, period, reinsurer)
	if err != nil {
		return err
	}
	data, err := bordereau.As(format)
	if err != nil {
		return err
	}
	if err := r.app.NoteBordereauDownload(r.ctx, r.actor, period, reinsurer); err != nil {
		return err
	}
	contentType := render.XLSXType
	if format == "csv" {
		contentType = "text/csv; charset=utf-8"
	}
	return r.download(fmt.Sprintf("bordereau-%s-%s.%s", reinsurer, period.ISO(), format), contentType, data)
}

func closeMonth(r *request, period monthly.Period) error {
	if period.Months != 1 {
		return app.ErrNotFound
	}
	months, err := r.app.Months(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page := templates.FormPage{
		Title:  "Close " + period.String(),
		Back:   templates.Link{Label: "The report", URL: templates.ReportURL(period)},
		Form:   r.form(),
		Button: "Close " + period.String(),
		Lead: "Check these figures. Closing freezes the report, the bordereaux and the statements for good, " +
			"and puts their hash in the trail. A later correction appears in the open month.",
	}
	if err := months.CanClose(period.First, r.page.Today().Month()); err != nil && !page.Form.Posted() {
		return err
	}
	if page.Above, err = closeCheck(r, period); err != nil {
		return err
	}
	return r.runStep(page, period.String()+" is closed.", func() error { return r.app.CloseMonth(r.ctx, r.actor, period.First) })
}

func closeCheck(r *request, period monthly.Period) (templ.Component, error) {
	report, err := r.app.Report(r.ctx, r.actor, period)
	if err != nil {
		return nil, err
	}
	_, unreviewed, err := r.app.ReviewQueue(r.ctx, r.actor, []desk.ReviewStep{desk.Unreviewed, desk.Queried, desk.Answered}, "", 1)
	if err != nil {
		return nil, err
	}
	trays, err := r.app.FindCases(r.ctx, r.actor, desk.Filter{Tray: desk.ToApprove, Size: 1}, desk.Filter{Tray: desk.ToPlace, Size: 1})
	if err != nil {
		return nil, err
	}
	gaps, err := r.app.BillingGaps(r.ctx, r.actor, period)
	if err != nil {
		return nil, err
	}
	check := templates.CloseCheck(report.SectionsToCheck(), unreviewed, trays[0], trays[1])
	return templ.Join(templates.BillingWarnings(report.Statements, gaps), check), nil
}

const (
	rowsPerPage  = 100
	maxRowsTaken = 100_000
)

func casesBehind(r *request) error {
	query, err := monthly.ReadLink(r.QueryParams())
	if err != nil {
		return err
	}
	page := templates.CasesBehind{Paging: r.paging(rowsPerPage)}
	if page.List, err = r.app.CasesBehind(r.ctx, r.actor, query, (page.Page-1)*page.Size, page.Size); err != nil {
		return err
	}
	page.Total = page.Count
	if r.asksForTables() {
		return r.sendTables("the cases behind a figure", "cases", func() ([]*render.Table, error) {
			if page.Count > maxRowsTaken {
				return nil, field.Refuse("", "That is more than %s, which is the limit for one file.", prose.Count(maxRowsTaken, "row"))
			}
			all, err := r.app.CasesBehind(r.ctx, r.actor, query, 0, 0)
			if err != nil {
				return nil, err
			}
			return []*render.Table{all.Table}, nil
		})
	}
	return r.draw(page.Draw)
}
