package server

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/web/templates"
)

var statementRoutes = []route{
	{get, "/statements", access.ReadStatements, chooseStatements},
	{get, "/statements/in-force/:period", access.ReadStatements, onPeriod(showCessionList)},
	{get, "/statements/:period", access.ReadStatements, onPeriod(showStatements)},
	{get, "/statements/:period/:reinsurer", access.ReadStatements, onPeriod(showStatement)},
	{get, "/statements/:period/:reinsurer/statement.pdf", access.ReadStatements, onPeriod(downloadStatement)},
	{get, "/statements/:period/:reinsurer/statement.xlsx", access.ReadStatements, onPeriod(downloadStatement)},
	{get, "/statements/:period/:reinsurer/statement.csv", access.ReadStatements, onPeriod(downloadStatement)},
}

// chooseStatements shows the period that was typed, or else last month, whose statements are the ones to send. A desk that had no
// business then shows this month.
func chooseStatements(r *request) error {
	form, typed := r.periodForm()
	if form.Posted() && !form.Failed() {
		return r.goTo(outcome{url: monthly.StatementsLink(typed)})
	}
	now := monthly.Month(r.page.Today().Month())
	statements, err := r.app.Statements(r.ctx, r.actor, now.Previous())
	if err == nil && len(statements.WithBusiness()) == 0 {
		statements, err = r.app.Statements(r.ctx, r.actor, now)
	}
	if err != nil {
		return err
	}
	return r.drawStatements(templates.StatementsPage{Statements: statements, Form: form})
}

func showStatements(r *request, period monthly.Period) error {
	statements, err := r.app.Statements(r.ctx, r.actor, period)
	if err != nil {
		return err
	}
	form, _ := r.periodForm()
	return r.drawStatements(templates.StatementsPage{Statements: statements, Form: form})
}

func (r *request) drawStatements(page templates.StatementsPage) (err error) {
	if !page.Final {
		if page.Gaps, err = r.app.BillingGaps(r.ctx, r.actor, page.Period); err != nil {
			return err
		}
	}
	return r.drawFor(page.Form, page.Draw)
}

func windowOf(paging templates.Paging) app.Window {
	return app.Window{Skip: (paging.Page - 1) * paging.Size, Limit: paging.Size}
}

func showStatement(r *request, period monthly.Period) (err error) {
	page := templates.StatementPage{Paging: r.paging(rowsPerPage)}
	if page.Statement, err = r.app.Statement(r.ctx, r.actor, period, r.reinsurer(), windowOf(page.Paging)); err != nil {
		return err
	}
	if page.Paging.Page > 1 && len(page.Statement.Lines) == 0 {
		return app.ErrNotFound
	}
	page.Paging.Total = page.Statement.Total().Lines
	return r.draw(page.Draw)
}

func downloadStatement(r *request, period monthly.Period) error {
	return r.deliverStatement(period, r.extension())
}

func (r *request) deliverStatement(period monthly.Period, format string) error {
	file, err := r.app.StatementFile(r.ctx, r.actor, period, r.reinsurer(), format)
	if err != nil {
		return err
	}
	if err := r.noteStatement("statement", period, r.reinsurer(), format); err != nil {
		return err
	}
	return r.download(fmt.Sprintf("statement-%s-%s.%s", r.reinsurer(), period.ISO(), format), contentTypes["."+format], file)
}

func (r *request) noteStatement(what string, period monthly.Period, reinsurer library.Key, format string) error {
	what = fmt.Sprintf("the %s of %s for %s as %s", what, period, cmp.Or(reinsurer, "all reinsurers"), strings.ToUpper(format))
	return r.app.NoteStatementDownload(r.ctx, r.actor, what, reinsurer)
}

func (r *request) reinsurerFilter() library.Key { return library.Key(r.QueryParam("reinsurer")) }

func showCessionList(r *request, period monthly.Period) (err error) {
	if r.asksForTables() {
		return r.deliverCessionList(period, r.QueryParam("format"))
	}
	page := templates.CessionListPage{Paging: r.paging(rowsPerPage)}
	if page.List, err = r.app.CessionList(r.ctx, r.actor, period, r.reinsurerFilter(), windowOf(page.Paging)); err != nil {
		return err
	}
	if page.Page > 1 && len(page.List.Cessions) == 0 {
		return app.ErrNotFound
	}
	page.Total = page.List.Total.Count
	return r.draw(page.Draw)
}

func (r *request) deliverCessionList(period monthly.Period, format string) error {
	reinsurer := r.reinsurerFilter()
	file, err := r.app.CessionListFile(r.ctx, r.actor, period, reinsurer, format)
	if err != nil {
		return err
	}
	if err := r.noteStatement("cessions in force", period, reinsurer, format); err != nil {
		return err
	}
	return r.download(fmt.Sprintf("in-force-%s-%s.%s", cmp.Or(reinsurer, "all"), period.ISO(), format), contentTypes["."+format], file)
}

func apiStatements(r *request, period monthly.Period) error {
	statements, err := r.app.Statements(r.ctx, r.actor, period)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.StatementsOf(statements))
}

func apiStatement(r *request, period monthly.Period) error {
	format, err := r.format("csv", "xlsx", "pdf")
	if err != nil {
		return err
	}
	if format != "json" {
		return r.deliverStatement(period, format)
	}
	statement, err := r.app.Statement(r.ctx, r.actor, period, r.reinsurer(), app.Window{})
	if err != nil {
		return err
	}
	if err := r.noteStatement("statement", period, r.reinsurer(), format); err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.StatementOf(statement))
}

func apiCessionList(r *request, period monthly.Period) error {
	format, err := r.format("csv", "xlsx")
	if err != nil {
		return err
	}
	if format != "json" {
		return r.deliverCessionList(period, format)
	}
	list, err := r.app.CessionList(r.ctx, r.actor, period, r.reinsurerFilter(), app.Window{})
	if err != nil {
		return err
	}
	if err := r.noteStatement("cessions in force", period, list.Reinsurer, format); err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.CessionListOf(list))
}
