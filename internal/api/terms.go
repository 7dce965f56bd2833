package api

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// Terms is a placement that a person chooses.
type Terms struct {
	IssueRating       *Rating        `json:"issue_rating"`
	ReducedCommission bool           `json:"reduced_commission"`
	Reinsurers        []library.Key  `json:"reinsurers"`
	Retained          *money.Dollars `json:"retained"`
	// Ceded has each reinsurer's amount by hand, in their order.
	Ceded []money.Dollars `json:"ceded,omitempty"`
}

// On gives the terms as the engine takes them.
func (t Terms) On(view *desk.CaseView) (*placement.Terms, error) {
	var ps field.Problems
	rating := t.IssueRating.read(&ps, "issue_rating", view.Library, view.Product, desk.InOwnClasses(view.OwnRating, view.Risk().Lives()))
	if len(ps) > 0 {
		return nil, ps
	}
	// The engine names the field of a rating for the wrong number of lives.
	if priced := view.Pricing(); priced != nil && rating != nil && rating.LifeCount() == priced.Worksheet.ActualRating.LifeCount() {
		fitted, err := priced.FitIssueRating(*rating)
		if err != nil {
			return nil, field.Refuse("issue_rating", "%v", err)
		}
		rating = &fitted
	}
	given := desk.KeyedTerms{IssueRating: rating, ReducedCommission: t.ReducedCommission, Reinsurers: t.Reinsurers, Retained: t.Retained}
	if len(t.Ceded) > 0 {
		given.Ceded = t.Ceded
	}
	return view.PlacementTerms(given)
}

func termsOf(t desk.KeyedTerms) *Terms {
	return &Terms{
		IssueRating:       ratingOf(t.IssueRating),
		ReducedCommission: t.ReducedCommission,
		Reinsurers:        t.Reinsurers,
		Retained:          t.Retained,
		Ceded:             t.Ceded,
	}
}
