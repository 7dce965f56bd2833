package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const policiesPerPage = 25

// attentionLoaders each say what needs doing in one part of the work after issue, the most urgent part first.
var attentionLoaders = []func(*request) ([]templates.Attention, error){
	policiesNeedingAttention,
}

// listPolicies is searched by post, since the words may be a name or a policy number.
func listPolicies(r *request, versions *library.AllVersions) error {
	list := templates.PolicyList{Form: r.form()}
	list.Page = pageNumber(r.QueryParam("page"))
	list.Size = policiesPerPage
	list.Concern = inforce.Concern(r.QueryParam("concern"))
	statuses := []form.Option{form.None("Any")}
	for _, status := range inforce.ListedStatuses {
		statuses = append(statuses, form.Opt(status, templates.PolicyStatusWords(status)))
	}
	g := list.Form.Group("", "")
	g.Text("q", "Policy number or name", &list.Words)
	form.Pick(g, "status", "Status", &list.Status, statuses...)
	form.Pick(g, "reinsurer", "Reinsurer", &list.Reinsurer, anyReinsurerOptions(versions.Reinsurers)...)
	form.Pick(g, "concern", "Show", &list.Concern, form.None("All policies"),
		form.Opt(inforce.LacksADeath, "With a death still to record"),
		form.Opt(inforce.HasUnpricedLines, "With unpriced lines"),
		form.Opt(inforce.IsUnmatched, "Erased and unmatched"),
		form.Opt(inforce.HasNoTerms, "With no cessions on record"))
	var err error
	list.Policies, err = r.app.FindPolicies(r.ctx, r.actor, list.PolicyFilter)
	if err := list.Form.Absorb(err); err != nil {
		return err
	}
	if list.Form.Posted() || list.Concern != "" {
		return r.drawFor(list.Form, list.Draw)
	}
	list.BillingStart, err = r.app.BillingStart(r.ctx, r.actor)
	if err != nil {
		return err
	}
	for _, load := range attentionLoaders {
		items, err := load(r)
		if err != nil {
			return err
		}
		list.Attention = append(list.Attention, items...)
	}
	return r.draw(list.Draw)
}

func policiesNeedingAttention(r *request) ([]templates.Attention, error) {
	concerns, err := r.app.PolicyConcerns(r.ctx, r.actor)
	var items []templates.Attention
	add := func(count int, concern inforce.Concern, sentence, label string) {
		if count == 0 {
			return
		}
		subject := money.Grouped(float64(count), 0) + " policies have"
		if count == 1 {
			subject = "1 policy has"
		}
		link := templates.Link{Label: label, URL: fmt.Sprint(templates.ToPolicies.URL, "?concern=", concern)}
		items = append(items, templates.Attention{Text: subject + " " + sentence, Link: link})
	}
	add(concerns.LackingADeath, inforce.LacksADeath, "an insured whose death is on record only on another policy.", "See which")
	add(concerns.Unpriced, inforce.HasUnpricedLines, "lines that could not be priced, so a statement is short of them.", "See the causes")
	add(concerns.Unmatched, inforce.IsUnmatched, "a cession in force on an erased life, which no extract can match.", "See the unmatched")
	return items, err
}
