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
func (t Terms) On(c *desk.Case, lib *library.Library) (*placement.Terms, error) {
	var ps field.Problems
	rating := t.IssueRating.read(&ps, "issue_rating", lib, c.Product, desk.InOwnClasses(c.OwnRating, c.Risk().Lives()))
	if len(ps) > 0 {
		return nil, ps
	}
	given := desk.KeyedTerms{IssueRating: rating, ReducedCommission: t.ReducedCommission, Reinsurers: t.Reinsurers, Retained: t.Retained}
	if len(t.Ceded) > 0 {
		given.Ceded = t.Ceded
	}
	return c.PlacementTerms(given)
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
