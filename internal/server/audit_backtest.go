package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func backTest(r *request, versions *library.AllVersions) error {
	page := templates.BackTest{Form: r.queryForm(), Query: r.QueryParams()}
	test := audit.BackTest{From: r.page.Today().AddMonths(-12), To: r.page.Today()}
	drafts := []form.Option{form.None("None")}
	for _, v := range versions.Drafts() {
		if v.Kind == library.KindTreaty {
			drafts = append(drafts, form.Opt(fmt.Sprint(v.ID), audit.DraftTitle(versions, v)))
		}
	}
	g := page.Form.Group("", "")
	g.Date("from", "Applied for from", &test.From).Required()
	g.Date("to", "To", &test.To).Required()
	form.Pick(g, "method", "Method", &test.Method, methodOptions("As it was")...)
	form.PickID(g, "draft", "Draft treaty", &test.Draft, drafts...)
	g = page.Form.Group("", "Another goal, in place of the policy's goals and their fallbacks. Leave all three blank to keep those.")
	form.Bind(g, "margin", "Least margin on premium", &test.Goal.Margin, form.Optional(form.Share))
	form.Bind(g, "break_even_year", "Break even by year", &test.Goal.BreakEvenYear, form.Optional(form.Whole))
	form.Bind(g, "roi", "Least return on capital", &test.Goal.ROI, form.Optional(form.Share))
	page.Form.Alias("goals[0].", "")
	if len(versions.Reinsurers) > 0 {
		form.PickSome(g, "without", "Take off the panel", &test.Without, reinsurerOptions(versions.Reinsurers)...)
	}
	var err error
	page.Ran, err = r.submit(page.Form, func() error {
		runs, err := r.app.BackTest(r.ctx, r.actor, test)
		if len(runs) > 0 {
			page.Document = audit.BackTestDocument(runs)
		}
		return err
	})
	if err != nil {
		return err
	}
	if page.Document != nil && r.asksForTables() {
		return r.sendTables("a back-test", "back-test-"+test.From.ISO()+"-to-"+test.To.ISO(), func() ([]*render.Table, error) {
			return append(page.Document.Tables(), audit.BackTestAsked(test, versions)), nil
		})
	}
	return r.drawFor(page.Form, page.Draw)
}
