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
	offer, others := p.offers[index], slices.Delete(slices.Clone(p.offers), index, index+1)
	wins := func(rating pricing.Rating, ratePercent float64) bool {
		revised := offer
		revised.Rating, revised.RatePercent = rating, ratePercent
		built, err := p.builder.Build(append(slices.Clip(others), revised)) // a revision comes in last
		if err != nil || built.Worksheet == nil {
			return false
		}
		best, err := placement.Recommend(built.Worksheet)
		return err == nil && best != nil && slices.Contains(best.Reinsurers(), offer.Name)
	}

	var counter Counter
	offered := cmp.Or(offer.RatePercent, 100)
	for losing := math.Ceil(offered); losing > lowestRatePercent; losing -= 5 {
		if winning := max(lowestRatePercent, losing-5); wins(offer.Rating, winning) {
			for counter.RatePercent = losing - 1; counter.RatePercent > winning && !wins(offer.Rating, counter.RatePercent); {
				counter.RatePercent--
			}
			counter.Cut = 100 * (1 - counter.RatePercent/offered)
			break
		}
	}
	// A higher rating can win too, by lifting the offer's own ceiling.
	tables := make([]float64, highestTable+1)
	for i := range tables {
		tables[i] = float64(i)
	}
	slices.SortStableFunc(tables, func(a, b float64) int {
		return cmp.Compare(math.Abs(a-offer.Rating.Tables()), math.Abs(b-offer.Rating.Tables()))
	})
	for _, table := range tables {
		rating := pricing.Rating{Percent: pricing.StandardPercent + pricing.PercentPerTable*table, FlatExtras: offer.Rating.FlatExtras}
		if table != offer.Rating.Tables() && wins(rating, offer.RatePercent) {
			counter.Rating = &rating
			break
		}
	}
	return counter
}
