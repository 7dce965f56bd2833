package inforce

import (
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
}

// BillingTermsOf takes a cession's terms from the worksheet that was decided on, so that later rates cannot move them.
func BillingTermsOf(w *placement.Worksheet, retained money.Dollars, cession placement.Cession) BillingTerms {
	offer := &w.Offers[w.OfferIndex(cession.Reinsurer)]
	return BillingTerms{Cover: offer.Cover, Rating: offer.Rating, Face: w.Face, Retained: retained, Ceded: cession.Ceded}
}

// Bill is one policy year's reinsurance premium on one cession. Each part is rounded half up to the cent.
type Bill struct {
	AtRiskCents int64
	// RiskPremiumCents is the standard premium with the table extra.
	RiskPremiumCents int64
	FlatExtraCents   int64
	// AllowanceCents is the part of the flat extra that the reinsurer gives back.
	AllowanceCents int64
	FeeCents       int64
}

// PremiumCents is what the reinsurer charges, before the allowance.
func (b Bill) PremiumCents() int64 { return b.RiskPremiumCents + b.FlatExtraCents + b.FeeCents }

// NetCents is what the reinsurer is owed.
func (b Bill) NetCents() int64 { return b.PremiumCents() - b.AllowanceCents }

// Bill is the one billing formula. The year counts from 1, and the cash value is the one at that year's end.
func (t BillingTerms) Bill(year int, cashValuePerThousand float64) Bill {
	if t.Ceded == 0 {
		return Bill{}
	}
	atRisk := t.dollarsAtRisk(cashValuePerThousand)
	thousandsCeded := float64(t.Ceded) / 1000
	flatExtraRate := t.Rating.Flat(year)
	allowanceRate := flatExtraRate - t.Cover.FaceRates.At(year) // a cover has flat extras net of the allowance
	return Bill{
		AtRiskCents:      centsHalfUp(atRisk),
		RiskPremiumCents: centsHalfUp(t.Cover.Rates.At(year) * atRisk / 1000),
		FlatExtraCents:   centsHalfUp(flatExtraRate * thousandsCeded),
		AllowanceCents:   centsHalfUp(allowanceRate * thousandsCeded),
		FeeCents:         centsHalfUp(t.Cover.Fee.At(year)),
	}
}

// dollarsAtRisk is the cession's share of what its treaty's method gives for all that the policy cedes.
func (t BillingTerms) dollarsAtRisk(cashValuePerThousand float64) float64 {
	retainedShare := float64(t.Retained) / float64(t.Face)
	perThousand := t.Cover.AtRisk.Ceded(max(0, 1000-cashValuePerThousand), retainedShare)
	shareOfCeded := float64(t.Ceded) / float64(t.Face-t.Retained)
	return perThousand * float64(t.Face) / 1000 * shareOfCeded
}

// centsHalfUp rounds to a millionth first, so that a true half cent goes up whichever side of it the float falls.
func centsHalfUp(dollars float64) int64 {
	millionths := math.Round(dollars * 1e6)
	return int64(math.Round(millionths / 1e4))
}
