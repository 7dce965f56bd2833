package server

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// bindPlacement adds the terms of a placement to a form, and gives the group that has the rating.
func bindPlacement(f *form.Form, view *desk.CaseView) (placement.Terms, *form.Group) {
	w := view.Pricing().Worksheet
	terms := view.StartingTerms()
	start := terms
	g := f.Group("", "")
	var kept *form.Field
	offers := offerOptions(w)
	if w.Pool != nil {
		terms = besidePool(terms, w)
		if len(terms.Reinsurers) == 0 && w.ToShop() > 0 && len(offers) > 0 { // with a pool, keeping the rest is no place to start
			terms.Reinsurers = []string{offers[0].Value}
		}
		start = terms
		g.Hint = fmt.Sprintf("%s is kept, and the pool takes %s. With other amounts it is not bound.", w.Pool.Retained, w.Pooled())
		if len(offers) > 0 {
			form.PickSome(g, "reinsurer", "Cede the rest to", &terms.Reinsurers, offers...)
		}
	} else if len(offers) > 0 {
		form.PickSome(g, "reinsurer", "Cede to", &terms.Reinsurers, offers...).Help("With none, all is kept.")
		kept = form.Bind(g, "retained", "Amount kept", &terms.Retained, form.Dollars)
		kept.SliderTo = int64(w.Face - 1)
		kept.SliderAt = int64(terms.Retained)
	}
	rating := &terms.IssueRating
	form.Bind(g, "issue_rating", "Issue rating", &rating, issueRating(view)).Required()
	if rating != nil {
		terms.IssueRating = *rating
	}
	g.Check("reduced", "Give up the commission on the extra premium", &terms.ReducedCommission)

	terms.Ceded = nil
	if len(offers) > 1 {
		terms.Ceded = bindAmounts(f, view.Pricing(), start, terms.Reinsurers)
	}
	if terms.Ceded != nil && kept != nil && typed.Line(kept.Value) == "" {
		terms.Retained = w.Face
		for _, ceded := range terms.Ceded {
			terms.Retained -= ceded
		}
	}
	return terms, g
}

// besidePool keeps the part of some terms that a person may choose. A pool's members take part without being named.
func besidePool(terms placement.Terms, w *placement.Worksheet) placement.Terms {
	rest := placement.Terms{IssueRating: terms.IssueRating, ReducedCommission: terms.ReducedCommission, Retained: w.Pool.Retained}
	for i, name := range terms.Reinsurers {
		if w.Offers[w.OfferIndex(name)].Automatic > 0 {
			continue
		}
		rest.Reinsurers = append(rest.Reinsurers, name)
		if terms.Ceded != nil {
			rest.Ceded = append(rest.Ceded, terms.Ceded[i])
		}
	}
	return rest
}

func offerOptions(w *placement.Worksheet) []form.Option {
	var options []form.Option
	for _, offer := range w.Offers {
		if offer.Automatic > 0 {
			continue
		}
		hint := "Offers " + offer.Rating.String()
		if offer.Coinsurance != nil {
			hint += ", as coinsurance"
		}
		if offer.Capacity != nil && *offer.Capacity < w.Face {
			hint += ", up to " + offer.Capacity.String()
		}
		options = append(options, form.Option{Value: offer.Reinsurer, Label: offer.Reinsurer, Hint: hint})
	}
	return options
}

// bindAmounts gives an amount for each of the reinsurers chosen, in their order, or nil if none is typed.
// A field is named by its reinsurer, since a revised offer changes the order of the offers.
func bindAmounts(f *form.Form, priced *desk.Pricing, start placement.Terms, chosen []string) []money.Dollars {
	g := f.Group("Give each reinsurer's amount", "Without these, the best-priced are filled to capacity first. "+
		"With them, clear the amount kept to keep the rest.").Fold()
	amounts := make([]money.Dollars, len(chosen))
	var blanks []*form.Field
	byHand := false
	for _, offer := range priced.Offers {
		if offer.Automatic || priced.ResultOf(offer.Reinsurer) == nil {
			continue
		}
		var amount *money.Dollars
		if i := slices.Index(start.Reinsurers, offer.Name); i >= 0 && start.Ceded != nil {
			amount = new(start.Ceded[i])
		}
		box := form.Bind(g, "ceded-"+string(offer.Reinsurer), "Amount to "+offer.Name, &amount, form.Optional(form.Dollars))
		switch i := slices.Index(chosen, offer.Name); {
		case i < 0:
			box.Check(amount == nil, "is for a reinsurer that is not ticked. Tick it, or clear this")
		case amount == nil:
			blanks = append(blanks, box)
		default:
			box.Check(*amount > 0, "must be more than $0. To give it nothing, untick it and clear this")
			amounts[i] = *amount
			byHand = true
		}
	}
	if !byHand {
		return nil
	}
	for _, box := range blanks {
		box.Refuse("is required, since another reinsurer has an amount")
	}
	return amounts
}

// whatIf is posted, since a rating is a health detail and may not be in an address.
func whatIf(r *request, view *desk.CaseView) error {
	page := r.casePage(view, templates.TabWhatIf)
	if view.Pricing() == nil {
		return r.drawCase(page)
	}
	worksheet := view.Pricing().Worksheet
	if worksheet.ToShop() > 0 && len(offerOptions(worksheet)) == 0 { // no terms can place the part above the pool's limit
		return r.drawCase(page)
	}
	panel := templates.WhatIf{Form: r.form()}
	terms, g := bindPlacement(panel.Form, view)
	actual := &worksheet.ActualRating
	form.Bind(g, "actual_rating", "Assumed mortality", &actual, assumedRating(view)).
		Help("In the class that the case assumes, and for this what-if only: a decision uses the case's own.")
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
	if panel.Tried != nil {
		panel.ClassWarning = view.Pricing().ClassWarning(panel.Tried.Placement)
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
