package server

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/templates"
)

func impairmentScorecard(r *request) (err error) {
	page := templates.ImpairmentScorecard{AllTime: r.QueryParam("all") != ""}
	if page.ImpairmentScorecard, err = r.app.ImpairmentScorecard(r.ctx, r.actor, page.AllTime); err != nil {
		return err
	}
	if !r.asksForTables() {
		return r.draw(page.Draw)
	}
	return r.sendTables("the scorecard by impairment", "impairments", func() ([]*render.Table, error) {
		if len(page.Section.Tables) == 0 {
			return nil, field.Refuse("", "No case that was shopped in these months is coded, so there is nothing to download.")
		}
		return page.Section.Tables, nil
	})
}
