package inforce

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// SampleCession is a made-up cession to one reinsurer, by which a treaty is checked against its contract.
type SampleCession struct {
	Treaty      *library.Treaty
	Rating      pricing.Rating
	Face, Ceded money.Dollars
	// Policy is issued at Rating. With none, the whole face is at risk.
	Policy pricing.Values
}

// Bills gives a bill for each year that has been quoted.
func (s SampleCession) Bills(years []library.RateBreakdown) []Bill {
	policy := s.Policy
	if policy == nil {
		policy = pricing.Values{{AtRisk: 1000}}
	}
	terms := BillingTerms{Rating: s.Rating, Face: s.Face, Retained: s.Face - s.Ceded, Ceded: s.Ceded, Issued: policy, Offered: policy}
	bills := make([]Bill, len(years))
	for i, rates := range years {
		terms.Cover = s.Treaty.Cover([]library.RateBreakdown{rates})
		bills[i] = terms.Bill(rates.Year)
	}
	return bills
}
