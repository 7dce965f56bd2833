package activity

import (
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// impliedPercent is what an offer's price implies, if that can be set beside its rating. Both are then percents of the actual class.
func impliedPercent(w *placement.Worksheet, result *placement.OfferResult) (percent float64, compared bool) {
	offer := &w.Offers[w.OfferIndex(result.Reinsurer)]
	switch {
	case !w.InActualClasses(offer.Rating):
		return 0, false
	case offer.Coinsurance != nil:
		return coinsuranceBreakEven(w, offer)
	case result.ImpliedPercent == nil:
		return 0, false
	}
	return *result.ImpliedPercent, true
}

// coinsuranceBreakEven is the mortality at which coinsuring the whole policy neither gains nor loses. Coinsurance has no rates to
// imply a rating, so this stands in. Like rates, it leaves out the fees and the capital saved.
func coinsuranceBreakEven(w *placement.Worksheet, offer *placement.Offer) (percent float64, found bool) {
	basis := w.Basis
	basis.Expenses.Reinsurance = nil
	cover := pricing.Cover{Coinsurance: offer.Coinsurance}
	cedingPays := func(percent float64) bool {
		model := pricing.NewModel(&basis, w.Face, pricing.Rating{Percent: percent, FlatExtras: offer.Rating.FlatExtras})
		policy, _ := model.Values(offer.Rating) // only universal life can be unfunded, and it is never coinsured
		ceded := model.Ledger(policy, false, 0, pricing.Share{Cover: &cover, Part: 1, Offered: policy})
		return ceded.PVProfit >= model.Ledger(policy, false, 1).PVProfit
	}
	low, high := 0.0, float64(pricing.MaxPercent)
	if !cedingPays(high) {
		return 0, false
	}
	for high-low > 0.001 { // a tenth of what a row holds
		if middle := (low + high) / 2; cedingPays(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2, true
}
