package server

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func bindPlacement(g *form.Group, view *desk.CaseView) placement.Terms {
	w := view.Pricing().Worksheet
	terms := view.StartingTerms()
	var options []form.Option
	for _, offer := range w.Offers {
		options = append(options, form.Option{Value: offer.Reinsurer, Label: offer.Reinsurer, Hint: "Offers " + offer.Rating.String()})
	}
	if len(options) > 0 {
		form.PickSome(g, "reinsurer", "Cede to", &terms.Reinsurers, options...).Help("With none, all is kept.")
		kept := form.Bind(g, "retained", "Amount kept", &terms.Retained, form.Dollars)
		kept.SliderTo = int64(w.Face - 1)
		kept.SliderAt = int64(terms.Retained)
	}
	rating := &terms.IssueRating
	issue := form.Bind(g, "issue_rating", "Issue rating", &rating, form.Rating).Required()
	if rating != nil {
		terms.IssueRating = *rating
	} else {
		issue.Refuse("must be a rating")
	}
	g.Check("reduced", "Give up the commission on the extra premium", &terms.ReducedCommission)
	return terms
}

// whatIf is posted, since a rating is a health detail and may not be in an address.
func whatIf(r *request, view *desk.CaseView) error {
	page := templates.CasePage{CaseView: view, Tab: templates.TabWhatIf}
	if view.Pricing() == nil {
		return r.drawCase(page)
	}
	worksheet := *view.Pricing().Worksheet
	panel := templates.WhatIf{Form: r.form(), Worksheet: &worksheet}
	g := panel.Form.Group("", "")
	terms := bindPlacement(g, view)
	actual := &worksheet.ActualRating
	if form.Bind(g, "actual_rating", "Actual rating", &actual, form.Rating).Help("For this what-if only: a decision uses the case's own."); actual != nil {
		worksheet.ActualRating = *actual
	}
	var err error
	if len(panel.Form.Problems) == 0 {
		if panel.Tried, err = placement.Try(&worksheet, terms); err == nil {
			panel.Ledger, err = worksheet.Ledger(panel.Tried.Placement.Trial(&worksheet))
		}
	}
	if err = panel.Form.Absorb(err); err != nil {
		return err
	}
	if own := view.Placement(); own != nil {
		room, err := placement.MortalityHeadroom(view.Pricing().Worksheet, own)
		if err != nil {
			return err
		}
		panel.Headroom = &room
		// The case's own terms are priced again, so that both are on the mortality tried.
		if panel.Tried != nil {
			again, err := placement.Try(&worksheet, own.Terms())
			if err != nil {
				return err
			}
			panel.Own = again.Placement
		}
	}
	page.Panel = panel.Draw(r.page, view)
	return r.drawFor(panel.Form, page.Draw)
}
