package desk

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Counter is what would bring a losing offer into the recommendation. With neither, nothing would.
type Counter struct {
	// RatePercent is the highest whole percent of the treaty's rates that wins at the same rating, or 0.
	RatePercent float64
	// Cut is that as a cut, in percent, from the rates offered.
	Cut float64
	// Rating is the whole table nearest to the one offered that wins at the same rates, or nil.
	Rating *pricing.Rating
}

// The search for a counter-offer goes no further than a reply could.
const (
	lowestRatePercent = 10
	highestTable      = 16
)

// Counter tries revised offers through the same builder and engine as real ones, so that entering one does win.
func (p *Pricing) Counter(reinsurer library.Key) Counter {
	index := slices.IndexFunc(p.offers, func(o library.Offer) bool { return o.Reinsurer == reinsurer })
	if index < 0 {
		return Counter{}
	}
	offer := p.offers[index]
	others := slices.Delete(slices.Clone(p.offers), index, index+1)
	wins := func(revised library.Offer) bool {
		built, err := p.builder.Build(append(slices.Clip(others), revised)) // a revision comes in last
		if err != nil || built.Worksheet == nil {
			return false
		}
		best, err := placement.Recommend(built.Worksheet)
		return err == nil && best != nil && slices.Contains(best.Reinsurers(), offer.Name)
	}

	offeredPercent := cmp.Or(offer.RatePercent, 100)
	var counter Counter
	counter.RatePercent = highestWinningPercent(offeredPercent, func(percent float64) bool {
		revised := offer
		revised.RatePercent = percent
		return wins(revised)
	})
	if counter.RatePercent != 0 {
		counter.Cut = 100 * (1 - counter.RatePercent/offeredPercent)
	}
	counter.Rating = nearestWinningRating(offer.Rating, func(rating pricing.Rating) bool {
		revised := offer
		revised.Rating = rating
		return wins(revised)
	})
	return counter
}

// highestWinningPercent goes down in strides until one wins, and then through that stride by ones. It is 0 if none wins.
func highestWinningPercent(offered float64, wins func(percent float64) bool) float64 {
	const stride = 5
	for losing := math.Ceil(offered); losing > lowestRatePercent; losing -= stride {
		winning := max(lowestRatePercent, losing-stride)
		if !wins(winning) {
			continue
		}
		for percent := losing - 1; percent > winning; percent-- {
			if wins(percent) {
				return percent
			}
		}
		return winning
	}
	return 0
}

// nearestWinningRating tries higher tables too, since one can win by lifting the offer's own ceiling.
func nearestWinningRating(offered pricing.Rating, wins func(pricing.Rating) bool) *pricing.Rating {
	tables := make([]float64, highestTable+1)
	for i := range tables {
		tables[i] = float64(i)
	}
	slices.SortStableFunc(tables, func(a, b float64) int {
		return cmp.Compare(math.Abs(a-offered.Tables()), math.Abs(b-offered.Tables()))
	})
	for _, table := range tables {
		rating := pricing.Rating{Percent: pricing.StandardPercent + pricing.PercentPerTable*table, FlatExtras: offered.FlatExtras}
		if table != offered.Tables() && wins(rating) {
			return &rating
		}
	}
	return nil
}
