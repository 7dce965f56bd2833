package server

import (
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func (r *request) paging(size int) templates.Paging {
	return templates.Paging{Query: r.QueryParams(), Page: int(max(1, number(r.QueryParam("page")))), Size: size}
}

func reviewQueue(r *request) (err error) {
	page := templates.ReviewQueue{Form: r.queryForm(), Paging: r.paging(app.ReviewsPerPage)}
	var standing desk.ReviewStep
	var flag desk.Flag
	g := page.Form.Group("", "")
	form.Pick(g, "standing", "Show", &standing, form.None("To review"), form.Opt(desk.Queried, "Awaiting an answer"), form.Opt(desk.SignedOff, "Signed off"))
	form.Pick(g, "flag", "Flagged for", &flag, form.Codes("Any reason", desk.Flags...)...)
	standings := []desk.ReviewStep{desk.Unreviewed, desk.Answered}
	if standing != "" {
		standings = []desk.ReviewStep{standing}
	}
	if page.Decisions, page.Total, err = r.app.ReviewQueue(r.ctx, r.actor, standings, flag, page.Page); err != nil {
		return err
	}
	return r.draw(page.Draw)
}
