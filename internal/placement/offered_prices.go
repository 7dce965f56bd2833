package placement

import (
	"math"

	"github.com/facdesk/facdesk/internal/pricing"
)

// OfferedPrices ranks the ratings offered by what a customer would pay, which orders classes, flat extras and two lives alike.
// It has one price for each of the worksheet's offers. That of a rating which no premium can fund is infinite.
func OfferedPrices(w *Worksheet) []float64 {
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	values := make(pricing.Values, w.Basis.Years)
	var issue pricing.Issue
	prices := make([]float64, len(w.Offers))
	for i := range w.Offers {
		prices[i] = math.Inf(1)
		if model.Fill(values, w.Offers[i].Rating) == nil {
			model.Issue(&issue, values, false)
			prices[i] = rounded(issue.Price, 6)
		}
	}
	return prices
}
