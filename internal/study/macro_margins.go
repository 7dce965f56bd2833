package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/macro"
)

// AverageCase is the case that each class's margins are projected on.
type AverageCase struct {
	Product   library.Key   `json:"product"`
	Age       int           `json:"age"`
	Rating    float64       `json:"rating"` // percent
	Face      money.Dollars `json:"face"`
	KeptShare float64       `json:"kept_share"`
	// Overhead is the part of the product's expenses that no choice would save. Taking it out leaves marginal costs.
	OverheadOfPremium   float64        `json:"overhead_of_premium"`
	OverheadPerPolicy   pricing.Series `json:"overhead_per_policy,omitzero"`
	OverheadPerThousand pricing.Series `json:"overhead_per_thousand,omitzero"`
	Partner
}

// NoReinsurance takes the place of a method in a structure that keeps every case.
const NoReinsurance placement.Method = "none"

// Projected is a price structure whose margins come from the projection.
type Projected struct {
	Venture
	Method placement.Method `json:"method"`
	// Spread with shares fixes who gets the cases. With none the method chooses, and if it is empty, from all reinsurers.
	Spread            []Part `json:"spread"`
	ReducedCommission bool   `json:"reduced_commission"`
}

// Part is a reinsurer's share of a structure's cases.
type Part struct {
	Reinsurer library.Key `json:"reinsurer"`
	Share     float64     `json:"share"`
}

func (s *Projected) fixedSpread() bool {
	return slices.ContainsFunc(s.Spread, func(p Part) bool { return p.Share != 0 })
}

func (s *Projected) problems(source *Source, product library.Key) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "method", s.Method, placement.Aggressive, placement.Compromise, placement.Conservative, NoReinsurance)
	ps.Count("spread", len(s.Spread), 0, placement.MaxOffers)
	if s.Method == NoReinsurance && len(s.Spread) > 0 {
		ps.Add("spread", "must be blank with no reinsurance")
	}
	var keys []library.Key
	var parts []float64
	for _, part := range s.Spread {
		keys = append(keys, part.Reinsurer)
		parts = append(parts, part.Share)
	}
	checkReinsurers(&ps, "spread", source, product, keys)
	if s.fixedSpread() {
		checkList(&ps, "spread", parts, 0, placement.MaxOffers, checkShare, 0.0001, 1)
		macro.CheckWhole(&ps, "spread", parts)
	}
	return ps
}

func (a *AverageCase) marginal(basis pricing.Basis) pricing.Basis {
	less := func(costs, overhead pricing.Series) pricing.Series {
		marginal := make(pricing.Series, basis.Years)
		for t := range marginal {
			marginal[t] = max(0, costs.At(t+1)-overhead.At(t+1))
		}
		return marginal
	}
	e := &basis.Expenses
	e.PerPolicy = less(e.PerPolicy, a.OverheadPerPolicy)
	e.PerThousand = less(e.PerThousand, a.OverheadPerThousand)
	e.OfPremium = less(e.OfPremium, pricing.Series{a.OverheadOfPremium})
	if e.OfExcess != nil {
		e.OfExcess = less(e.OfExcess, pricing.Series{a.OverheadOfPremium})
	}
	// Reducing commission cannot save more than is left to pay.
	saved := make(pricing.Series, basis.Years)
	for t := range saved {
		saved[t] = min(e.CommissionOnExtra.At(t+1), e.OfPremium[t]+basis.PremiumTax)
	}
	e.CommissionOnExtra = saved
	return basis
}

// market has the reinsurers that cover the average case's product.
func (in *Macro) market(source *Source) *market {
	return newMarket(source, in.Product, in.Partner, source.PanelFor(in.Product))
}

// margins projects each structure on each class. A structure that fails on any class is listed and left out.
func (in *Macro) margins(r *run) (priced []Typed, annuities []float64) {
	for _, s := range in.Projected {
		priced = append(priced, Typed{Venture: s.Venture})
	}
	for _, class := range in.Classes {
		annuity := class.Annuity
		if in.projects() {
			ls := &lives{market: in.market(r.source), cohort: class.Cohort, age: in.Age}
			if c, ok := ls.modelCase(in.Rating, in.Face); ok {
				annuity = cmp.Or(annuity, in.project(c, priced))
			}
			r.Unpriced = append(r.Unpriced, ls.unpriced...)
			r.use(ls.versions())
		}
		annuities = append(annuities, annuity)
	}
	return slices.DeleteFunc(priced, func(s Typed) bool { return len(s.Margins) < len(in.Classes) }), annuities
}

// project adds one class's margin to each structure that has one, and gives the class's annuity.
func (in *Macro) project(c modelCase, priced []Typed) (annuity float64) {
	kept := pricing.NewModel(c.unshopped(in.marginal(c.Basis), 0), c.face, c.actual)
	issued, err := c.asRated(kept)
	if err != nil {
		c.leaveOut(c.life.String(), err)
		return 0
	}
	for i, s := range in.Projected {
		if s.Method == NoReinsurance {
			priced[i].Margins = append(priced[i].Margins, kept.Ledger(issued, s.ReducedCommission, 1).Margin())
		} else if margin, err := in.margin(c, &s); err == nil {
			priced[i].Margins = append(priced[i].Margins, margin)
		} else {
			c.leaveOut(s.Name+": "+c.life.String(), err)
		}
	}
	if ledger := kept.Ledger(issued, false, 1); ledger.Years[0].Premium > 0 {
		return ledger.PVPremiums / ledger.Years[0].Premium
	}
	return 0
}

func (in *Macro) margin(c modelCase, s *Projected) (float64, error) {
	offers, err := c.offers(c.actual, 0)
	if err != nil {
		return 0, err
	}
	among := func(parts ...Part) []*library.Quoted {
		return slices.DeleteFunc(slices.Clone(offers), func(offer *library.Quoted) bool {
			return len(parts) > 0 && !slices.ContainsFunc(parts, func(p Part) bool { return p.Reinsurer == offer.Reinsurer })
		})
	}
	if !s.fixedSpread() {
		return in.marginWith(c, s, among(s.Spread...))
	}
	sum := 0.0
	for _, part := range s.Spread {
		margin, err := in.marginWith(c, s, among(part))
		if err != nil {
			return 0, fmt.Errorf("with %s, %w", c.source.nameOf(part.Reinsurer), err)
		}
		sum += part.Share * margin
	}
	return sum, nil
}

// marginWith lets the method choose the rating and the reinsurer. The share kept is an average, so no limit applies.
func (in *Macro) marginWith(c modelCase, s *Projected, offers []*library.Quoted) (float64, error) {
	if len(offers) == 0 {
		return 0, errNoOffers
	}
	w, err := c.worksheet(offers)
	if err != nil {
		return 0, err
	}
	kept := money.Dollars(in.KeptShare * float64(c.face))
	w.Basis = in.marginal(w.Basis)
	w.RetentionLimit = kept
	for i, offer := range w.Offers {
		w.Offers[i] = placement.Offer{Reinsurer: offer.Reinsurer, Rating: offer.Rating, Cover: offer.Cover, Capacity: new(c.face - kept)}
	}
	rules := &w.Rules
	rules.Method = s.Method
	rules.MaxRetention = 1
	rules.RetentionUnit = 1
	rules.MaxReinsurers = 1
	rules.Commission = either(s.ReducedCommission, placement.ReduceCommission, placement.KeepCommission)
	chosen, err := placement.Recommend(w)
	if err != nil {
		return 0, err
	}
	if chosen == nil {
		return 0, errors.New("no offer meets a goal of the placement policy")
	}
	trial := chosen.Trial(w)
	trial.ReducedCommission = s.ReducedCommission
	ledger, err := w.Ledger(trial)
	if err != nil {
		return 0, err
	}
	return ledger.Margin(), nil
}
