package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func readFirstMonth(typed string) (civil.Month, error) {
	period, err := monthly.ParsePeriod(typed)
	if err != nil || period.Months != 1 {
		return 0, field.Refuse("month", "must be a month, like 2026-11")
	}
	return period.First, nil
}

// chooseBillingStart asks for the month, and then has it checked at an address that names it.
func chooseBillingStart(r *request) error {
	start, err := r.app.BillingStart(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page := templates.FormPage{Title: "The first month of billing", Width: templates.Narrow, Back: templates.ToPolicies, Form: r.form()}
	month, unreadable := readFirstMonth(r.QueryParam("month"))
	switch {
	case unreadable == nil && (page.Form.Posted() || start.Check(month) == nil):
		return checkBillingStart(r, page, start, month)
	case !start.NeedsChoosing():
		page.Above = templates.Say(templates.Plain, templates.BillingStartStatus(r.page, start))
		return r.draw(page.Draw)
	}
	page.Button = "Check this month"
	page.Action = templates.BillingStartURL
	page.Above = templates.Say(templates.Plain,
		"An earlier release of the desk billed only a policy's first year, on the bordereau. It left "+
			prose.Count(start.Waiting, "policy")+", which the desk does not bill until you choose a month.",
		"Choose the first month that your present way of billing will not cover. It cannot be one that is closed.")
	options := []form.Option{{Label: "Choose"}}
	for option := start.Earliest; option <= start.Latest; option++ {
		options = append(options, form.Opt(option.ISO(), option.String()))
	}
	var chosen string
	form.Pick(page.Form.Group("", ""), "month", "First month", &chosen, options...).Required()
	return r.run(page, func() (outcome, error) { return outcome{url: templates.BillingStartURL + "?month=" + chosen}, nil })
}

func checkBillingStart(r *request, page templates.FormPage, start *inforce.BillingStart, month civil.Month) error {
	page.Title = "Bill from " + month.String()
	page.Button = page.Title
	page.Back = templates.Link{Label: "Choose another month", URL: templates.BillingStartURL}
	page.Action = templates.BillingStartURL + "?month=" + month.ISO()
	page.Above = templates.Say(templates.Warn, templates.BillingStartEffects(r.page, start, month)...)
	return r.run(page, func() (outcome, error) {
		return outcome{templates.BillingStartURL, "The first month is " + month.String() + "."}, r.app.StartBilling(r.ctx, r.actor, month)
	})
}

func apiBillingStart(r *request) error {
	start, err := r.app.BillingStart(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.BillingStartOf(start))
}

func apiStartBilling(r *request) error {
	var in api.FirstMonth
	if err := decode(r, &in); err != nil {
		return err
	}
	month, err := readFirstMonth(string(in.Month))
	if err != nil {
		return err
	}
	if err := r.app.StartBilling(r.ctx, r.actor, month); err != nil {
		return err
	}
	return apiBillingStart(r)
}
