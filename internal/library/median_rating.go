package library

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// medianRating takes the offer of median cost as the market's view of the life: what its rates imply, not what it
// says. Of two in the middle it takes the dearer. Coinsurance has no rates, so it counts only where there is nothing else.
func (b *Builder) medianRating(offers []*Quoted) (rating pricing.Rating, reinsurer string) {
	byCost := slices.DeleteFunc(slices.Clone(offers), func(q *Quoted) bool { return q.Coinsurance != nil })
	if len(byCost) == 0 {
		median := medianBy(slices.Clone(offers), func(q *Quoted) float64 { return q.Rating.Percent })
		return median.Rating.WithoutClasses(), median.Name
	}
	model := pricing.NewModel(&b.Basis, b.application.Face, b.standard)
	median := medianBy(byCost, func(q *Quoted) float64 {
		return math.Round(1e6 * (model.StandardValue(q.Rates) + model.StandardValue(q.FaceRates)))
	})
	implied, ok := model.ImpliedPercent(median.Rates, median.Rating)
	if !ok {
		implied = pricing.MaxPercent
	}
	return median.Rating.WithoutClasses().WithPercent(max(pricing.MinPercent, math.Round(implied*100)/100)), median.Name
}

func medianBy(offers []*Quoted, measure func(*Quoted) float64) *Quoted {
	slices.SortStableFunc(offers, func(a, b *Quoted) int { return cmp.Compare(measure(a), measure(b)) })
	return offers[len(offers)/2]
}
