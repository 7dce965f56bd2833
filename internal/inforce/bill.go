package inforce

import (
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// BillingTerms is what one cession is billed on.
type BillingTerms struct {
	Cover pricing.Cover
	// Rating is the reinsurer's own, and never the customer's.
	Rating pricing.Rating
	// Face and Retained are the whole policy's. In a split, Ceded is less than their difference.
	Face, Retained, Ceded money.Dollars
	// Issued is the policy as the customer has it. Offered is the policy at Rating, whose premium coinsurance shares.
	Issued, Offered pricing.Values
}

// BillingTermsOf takes each cession's terms from the worksheet that was decided on, so that later rates cannot move them.
func BillingTermsOf(w *placement.Worksheet, chosen *placement.Placement) ([]BillingTerms, error) {
	issued, shares, err := w.Prepare(pricing.NewModel(&w.Basis, w.Face, w.ActualRating), chosen.Trial(w))
	if err != nil {
		return nil, fmt.Errorf("working out the policy that was decided on: %w", err)
	}
	terms := make([]BillingTerms, len(shares))
	for i, cession := range chosen.Cessions {
		offer := &w.Offers[w.OfferIndex(cession.Reinsurer)]
		terms[i] = BillingTerms{
			Cover:    offer.Cover,
			Rating:   offer.Rating,
			Face:     w.Face,
			Retained: chosen.Retained,
			Ceded:    cession.Ceded,
			Issued:   issued,
			Offered:  shares[i].Offered,
		}
	}
	return terms, nil
}

// Bill is one policy year's reinsurance premium on one cession. Each part is rounded half up to the cent.
type Bill struct {
	AtRiskCents int64
	// RiskPremiumCents is the standard premium with the table extra.
	RiskPremiumCents int64
	FlatExtraCents   int64
	// AllowanceCents is what the reinsurer gives back: of the flat extra, and under coinsurance of the rest of the premium too.
	AllowanceCents int64
	FeeCents       int64
}

// PremiumCents is what the reinsurer charges, before the allowance.
func (b Bill) PremiumCents() int64 { return b.RiskPremiumCents + b.FlatExtraCents + b.FeeCents }

// NetCents is what the reinsurer is owed.
func (b Bill) NetCents() int64 { return b.PremiumCents() - b.AllowanceCents }

// Bill is the one billing formula. The year counts from 1, and the amount at risk is the one at that year's end.
func (t BillingTerms) Bill(year int) Bill {
	if t.Ceded == 0 {
		return Bill{}
	}
	atRisk := t.dollarsAtRisk(t.Issued.In(year).AtRisk)
	thousandsCeded := float64(t.Ceded) / 1000
	riskPremium := t.Cover.Rates.At(year) * atRisk / 1000
	var flatExtraRate, allowanceRate float64
	switch {
	case t.Cover.Coinsurance != nil:
		offered := t.Offered.In(year)
		riskPremium = (offered.Premium + offered.Extra) * thousandsCeded
		flatExtraRate = offered.Flat
		_, allowanceRate = t.Cover.Coinsurance.Premium(year, offered)
	case t.Rating.Second == nil: // on two lives the flat extras are inside the joint rate
		flatExtraRate = t.Rating.Flat(year)
		allowanceRate = flatExtraRate - t.Cover.FaceRates.At(year) // a cover has flat extras net of the allowance
	}
	return Bill{
		AtRiskCents:      centsHalfUp(atRisk),
		RiskPremiumCents: centsHalfUp(riskPremium),
		FlatExtraCents:   centsHalfUp(flatExtraRate * thousandsCeded),
		AllowanceCents:   centsHalfUp(allowanceRate * thousandsCeded),
		FeeCents:         centsHalfUp(t.Cover.Fee.At(year)),
	}
}

// dollarsAtRisk is the cession's share of what its treaty's method gives for all that the policy cedes.
func (t BillingTerms) dollarsAtRisk(atRiskPerThousand float64) float64 {
	retainedShare := float64(t.Retained) / float64(t.Face)
	perThousand := t.Cover.AtRisk.Ceded(atRiskPerThousand, retainedShare)
	shareOfCeded := float64(t.Ceded) / float64(t.Face-t.Retained)
	return perThousand * float64(t.Face) / 1000 * shareOfCeded
}

// centsHalfUp rounds to a millionth first, so that a true half cent goes up whichever side of it the float falls.
func centsHalfUp(dollars float64) int64 {
	millionths := math.Round(dollars * 1e6)
	return int64(math.Round(millionths / 1e4))
}
