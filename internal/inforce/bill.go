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
	// StandardRates is Cover's rates for the same lives unrated, and PremiumTax is the product's rate. A bordereau needs neither.
	StandardRates pricing.Series
	PremiumTax    float64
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

// Bill is a year's premium as a bordereau shows it.
func (t BillingTerms) Bill(year int) Bill {
	p := t.Premium(year)
	return Bill{
		AtRiskCents:      centsHalfUp(p.AtRisk),
		RiskPremiumCents: centsHalfUp(p.Risk),
		FlatExtraCents:   centsHalfUp(p.FlatExtra),
		AllowanceCents:   centsHalfUp(p.Allowance),
		FeeCents:         centsHalfUp(p.Fee),
	}
}

// Premium is one policy year's on one cession, in dollars, before any rounding.
type Premium struct {
	AtRisk float64
	// Risk is the standard premium with the table extra.
	Risk, Standard float64
	FlatExtra      float64
	// Allowance and PremiumTax are given back.
	Allowance, PremiumTax float64
	Fee                   float64
}

// Premium is the one billing formula. The year counts from 1, and the amount at risk is the one at that year's end.
func (t BillingTerms) Premium(year int) Premium {
	if t.Ceded == 0 {
		return Premium{}
	}
	p := Premium{AtRisk: t.dollarsAtRisk(t.Issued.In(year).AtRisk), Fee: t.Cover.Fee.At(year)}
	thousandsCeded := float64(t.Ceded) / 1000
	var taxed float64
	if t.Cover.Coinsurance != nil {
		offered := t.Offered.In(year)
		_, allowanceRate := t.Cover.Coinsurance.Premium(year, offered)
		p.Risk = (offered.Premium + offered.Extra) * thousandsCeded
		p.Standard = offered.Premium * thousandsCeded
		p.FlatExtra = offered.Flat * thousandsCeded
		p.Allowance = allowanceRate * thousandsCeded
		taxed = p.Risk + p.FlatExtra
	} else {
		p.Risk = t.Cover.Rates.At(year) * p.AtRisk / 1000
		p.Standard = t.StandardRates.At(year) * p.AtRisk / 1000
		if t.Rating.Second == nil { // on two lives the flat extras are inside the joint rate
			p.FlatExtra = t.Rating.Flat(year) * thousandsCeded
			p.Allowance = (t.Rating.Flat(year) - t.Cover.FaceRates.At(year)) * thousandsCeded // a cover has them net of the allowance
		}
		taxed = p.Risk + p.FlatExtra - p.Allowance
	}
	if t.Cover.PremiumTaxRefunded {
		p.PremiumTax = t.PremiumTax * taxed
	}
	return p
}

// Amounts is the year's premium as a statement shows it.
func (p Premium) Amounts() Amounts {
	amounts := p.changeFrom(Premium{}, 1)
	amounts.FeeCents = centsHalfUp(p.Fee)
	return amounts
}

// changeFrom is a share of what each part has changed by. The fee is left out, since it is earned once the year begins.
func (p Premium) changeFrom(before Premium, share float64) Amounts {
	return Amounts{
		StandardCents:   centsHalfUp((p.Standard - before.Standard) * share),
		TableExtraCents: centsHalfUp(((p.Risk - p.Standard) - (before.Risk - before.Standard)) * share),
		FlatExtraCents:  centsHalfUp((p.FlatExtra - before.FlatExtra) * share),
		AllowanceCents:  -centsHalfUp((p.Allowance - before.Allowance) * share),
		PremiumTaxCents: -centsHalfUp((p.PremiumTax - before.PremiumTax) * share),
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
// A refund is rounded as the same charge would be.
func centsHalfUp(dollars float64) int64 {
	millionths := math.Round(dollars * 1e6)
	return int64(math.Round(millionths / 1e4))
}
