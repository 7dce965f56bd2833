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
	CashValues  pricing.Series // per 1,000
}

// Bills gives a bill for each year that has been quoted.
func (s SampleCession) Bills(years []library.RateBreakdown) []Bill {
	bills := make([]Bill, len(years))
	for i, rates := range years {
		cover := s.Treaty.Cover([]library.RateBreakdown{rates})
		terms := BillingTerms{Cover: cover, Rating: s.Rating, Face: s.Face, Retained: s.Face - s.Ceded, Ceded: s.Ceded}
		bills[i] = terms.Bill(rates.Year, s.CashValues.At(rates.Year))
	}
	return bills
}
