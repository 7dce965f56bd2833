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

const casesPerTray = 6

func queue(r *request) error {
	mine := r.actor.Can(access.WorkCases) && r.QueryParam("all") == ""
	filters := []desk.Filter{{Size: 1, CountTo: 1}}
	for _, tray := range desk.Trays {
		filter := desk.Filter{Tray: tray, Order: desk.ByDeadline, Size: casesPerTray}
		if mine {
			filter.Underwriter = r.actor.ID
		}
		filters = append(filters, filter)
	}
	listings, err := r.app.FindCases(r.ctx, r.actor, filters...)
	if err != nil {
		return err
	}
	page := templates.Queue{Mine: mine, HasCases: listings[0].Total > 0}
	page.Trays = slices.DeleteFunc(listings[1:], func(tray desk.Listing) bool { return tray.Total == 0 })
	return r.draw(page.Draw)
}
