package server

import (
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func (r *request) paging(size int) templates.Paging {
	return templates.Paging{Query: r.QueryParams(), Page: pageNumber(r.QueryParam("page")), Size: size}
}

func reviewQueue(r *request) (err error) {
	page := templates.ReviewQueue{Form: r.queryForm(), Paging: r.paging(app.ReviewsPerPage)}
	var status desk.ReviewStep
	var flag desk.Flag
	g := page.Form.Group("", "")
	form.Pick(g, "standing", "Show", &status,
		form.None("To review"), form.Opt(desk.Queried, "Awaiting an answer"), form.Opt(desk.SignedOff, "Signed off"))
	form.Pick(g, "flag", "Flagged for", &flag, form.Codes("Any reason", desk.Flags...)...)
	statuses := []desk.ReviewStep{desk.Unreviewed, desk.Answered}
	if status != "" {
		statuses = []desk.ReviewStep{status}
	}
	page.Decisions, page.Total, err = r.app.ReviewQueue(r.ctx, r.actor, statuses, flag, page.Page)
	if err != nil {
		return err
	}
	return r.draw(page.Draw)
}
