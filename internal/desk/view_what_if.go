package desk

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// TriedTerms is how terms that are only tried would fare.
type TriedTerms struct {
	*placement.WhatIf
	// Worksheet is the case's, on the mortality tried. OtherMortality says that this is not the case's own.
	Worksheet      *placement.Worksheet
	OtherMortality bool
	Ledger         *pricing.Ledger
	Exclusions     []string
	// GainOverOwn is the profit above that of the case's own placement on the same mortality, in dollars.
	// It is 0 if they agree to the cent, or there is no such placement.
	GainOverOwn float64
}

// TryTerms prices terms on some mortality, and changes nothing. The case must be priced.
func (v *CaseView) TryTerms(terms placement.Terms, actual pricing.Rating) (*TriedTerms, error) {
	worksheet := *v.Pricing().Worksheet
	tried := &TriedTerms{Worksheet: &worksheet, OtherMortality: !actual.Equal(worksheet.ActualRating)}
	worksheet.ActualRating = actual

	var err error
	tried.WhatIf, err = placement.Try(&worksheet, terms)
	if err != nil {
		return nil, err
	}
	tried.Ledger, err = worksheet.Ledger(tried.Placement.Trial(&worksheet))
	if err != nil {
		return nil, fmt.Errorf("projecting the terms tried: %w", err)
	}
	tried.Exclusions = v.Exclusions(tried.Placement)

	if v.Placement() == nil {
		return tried, nil
	}
	own, err := placement.Try(&worksheet, v.Placement().TermsWithAmounts())
	if err != nil {
		return nil, fmt.Errorf("pricing the case's own terms on the mortality tried: %w", err)
	}
	if money.Cents(own.Placement.PVProfit) != money.Cents(tried.Placement.PVProfit) {
		tried.GainOverOwn = tried.Placement.PVProfit - own.Placement.PVProfit
	}
	return tried, nil
}
