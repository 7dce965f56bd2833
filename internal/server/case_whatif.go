package server

import (
	"fmt"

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
	page := r.casePage(view, templates.TabWhatIf)
	if view.Pricing() == nil {
		return r.drawCase(page)
	}
	worksheet := view.Pricing().Worksheet
	panel := templates.WhatIf{Form: r.form()}
	g := panel.Form.Group("", "")
	terms := bindPlacement(g, view)
	actual := &worksheet.ActualRating
	form.Bind(g, "actual_rating", "Actual rating", &actual, form.Rating).Help("For this what-if only: a decision uses the case's own.")
	if actual == nil {
		actual = &worksheet.ActualRating
	}
	if len(panel.Form.Problems) == 0 {
		tried, err := view.TryTerms(terms, *actual)
		if err := panel.Form.Absorb(err); err != nil {
			return err
		}
		panel.Tried = tried
	}
	if own := view.Placement(); own != nil {
		room, err := placement.MortalityHeadroom(worksheet, own)
		if err != nil {
			return fmt.Errorf("trying worse mortality: %w", err)
		}
		panel.Headroom = &room
	}
	page.Panel = panel.Draw(r.page, view)
	return r.drawFor(panel.Form, page.Draw)
}
