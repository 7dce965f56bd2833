package server

import (
	"net/http"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/templates"
)

func home(r *request) error {
	to := "/queue"
	switch {
	case r.page.Settings.Company == "" && r.actor.Can(access.Administer): // the first to come by single sign-on
		to = "/settings"
	case r.actor.Has(access.Manager):
		to = "/reports"
	case r.actor.Has(access.Auditor) && !r.actor.Has(access.Underwriter):
		to = "/audit/log"
	case r.actor.Has(access.Actuary) && !r.actor.Has(access.Underwriter):
		to = "/library"
	case r.actor.Has(access.Analyst) && !r.actor.Has(access.Underwriter):
		to = templates.ToPolicies.URL
	case !r.actor.Can(access.ReadCases):
		to = "/users"
	}
	return r.Redirect(http.StatusSeeOther, to)
}

// queue opens on the user's own cases for an underwriter, and on everyone's for the others.
func queue(r *request) error {
	filter := desk.QueueFilter{
		Mine: r.QueryParam("all") == "" && (r.actor.Can(access.WorkCases) || r.QueryParam("mine") != ""),
		Page: pageNumber(r.QueryParam("page")),
		Size: casesPerPage,
	}
	if group := desk.QueueGroup(r.QueryParam("show")); slices.Contains(desk.QueueGroups, group) {
		filter.Group = group
	}
	q, err := r.app.Queue(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	return r.draw(templates.Queue{Queue: q}.Draw)
}
