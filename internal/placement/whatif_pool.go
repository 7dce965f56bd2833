package placement

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// besidePool takes the pool's members out of chosen terms, since they take part whether they are named or not. What is kept and what
// they take are no limits that an override could accept: with other amounts the pool is not bound.
func (w *Worksheet) besidePool(terms Terms) (Terms, error) {
	if w.Pool == nil {
		return terms, nil
	}
	var ps field.Problems
	if terms.Ceded != nil && len(terms.Ceded) != len(terms.Reinsurers) {
		return terms, terms.amountProblems(w.Face)
	}
	rest := terms
	rest.Reinsurers = nil
	rest.Ceded = nil
	var byHand money.Dollars
	for i, name := range terms.Reinsurers {
		if index := w.OfferIndex(name); index >= 0 && w.Offers[index].Automatic > 0 {
			if fixed := w.Offers[index].Automatic; terms.Ceded != nil && terms.Ceded[i] != fixed {
				ps.Add("ceded", "must be %s for %s, which is its share in the pool; it is %s", fixed, name, terms.Ceded[i])
			}
			continue
		}
		rest.Reinsurers = append(rest.Reinsurers, name)
		if terms.Ceded != nil {
			rest.Ceded = append(rest.Ceded, terms.Ceded[i])
			byHand += terms.Ceded[i]
		}
	}
	switch toShop := w.ToShop(); {
	case toShop == 0 && len(rest.Reinsurers) > 0:
		ps.Add("reinsurer", "%s would get nothing, since the pool takes all that is ceded", rest.Reinsurers[0])
	case toShop > 0 && len(rest.Reinsurers) == 0:
		ps.Add("reinsurer", "is required, for the %s above the pool's limit", toShop)
	case rest.Ceded != nil && byHand != toShop:
		ps.Add("ceded", "must come to the %s above the pool's limit, not %s", toShop, byHand)
	}
	if terms.Retained != w.Pool.Retained {
		ps.Add("retained", "must be %s, or the pool is not bound; it is %s", w.Pool.Retained, terms.Retained)
	}
	return rest, ps.Err()
}

// checkAgainstPool refuses a rung that would leave the pool unbound.
func (e *engine) checkAgainstPool(r *rung) error {
	switch floor := e.pool.floor; {
	case floor == nil:
	case !floor.funded():
		return field.Refuse("issue_rating", "cannot be issued with the pool, since no premium can fund its rating")
	case e.belowPool(r):
		return field.Refuse("issue_rating", "must be at least %s, or the pool is not bound", floor.rating)
	}
	return nil
}

// exploreBesidePool has only the one amount that can be kept.
func (e *engine) exploreBesidePool(c *choice, result *WhatIf) {
	only := [2]money.Dollars{c.kept, c.kept}
	if len(c.option.offers) == 0 || c.option.usable() {
		result.Allowed = &only
	}
	if goal := result.Placement.Goal; goal != nil && *goal == 0 {
		result.Meeting = [][2]money.Dollars{only}
	}
}
