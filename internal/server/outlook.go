package server

import (
	"net/http"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/outlook"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// caseOutlook is whom to ask on a draft, and whether to wait while replies are out. It is nil where there is neither.
func (r *request) caseOutlook(view *desk.CaseView) (templ.Component, error) {
	part := outlook.WhetherToWait
	if view.State == desk.Draft {
		part = outlook.WhomToAsk
	}
	if !view.State.In(desk.Draft, desk.Shopped) || !outlook.Applies(view, part) {
		return nil, nil
	}
	o, err := r.app.Outlook(r.ctx, r.actor, view, part)
	if err != nil {
		return nil, err
	}
	return templates.Outlook(view, o), nil
}

// adviseShopping puts the forecast above the form that sends a case, gives each reinsurer its reason, and ticks those worth asking.
// A form that has come back keeps the user's own ticks.
func (r *request) adviseShopping(view *desk.CaseView, page *templates.FormPage, reinsurers *form.Field) error {
	if !outlook.Applies(view, outlook.WhomToAsk) {
		return nil
	}
	o, err := r.app.Outlook(r.ctx, r.actor, view, outlook.WhomToAsk)
	if err != nil {
		return err
	}
	above := page.Above
	if above == nil {
		above = templ.NopComponent
	}
	if o.Shopping == nil {
		page.Above = templ.Join(above, templates.Outlook(view, o))
		return nil
	}
	page.Above = templ.Join(above, templates.OutlookInBrief(view, o))
	options := reinsurers.Options
	for _, p := range o.Unasked {
		if p.Ticked && !page.Form.Posted() {
			reinsurers.Values = append(reinsurers.Values, string(p.Reinsurer))
		}
		index := slices.IndexFunc(options, func(option form.Option) bool { return option.Value == string(p.Reinsurer) })
		if index >= 0 && p.Unpriced == "" {
			options[index].Hint += ". Forecast: " + outlook.Reason(p)
		}
	}
	return nil
}

func apiForecast(r *request, view *desk.CaseView) error {
	o, err := r.app.Outlook(r.ctx, r.actor, view, outlook.WhomToAsk, outlook.WhetherToWait)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.OutlookOf(view, o))
}
