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
	// RatePercent is the highest whole percent of the treaty's rates that wins at the same rating, or 0. On coinsurance
	// it is a percent of the premium that is left after allowances.
	RatePercent float64
	// Cut is that as a cut, in percent, from the rates offered.
	Cut float64
	// Rating is the class or whole table nearest to the one offered that wins at the same rates, or nil. Of two lives only the worse
	// moves. It names a class wherever a revised reply would have to.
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
	if index < 0 || p.offers[index].Rating.LifeCount() != len(p.risk.Lives()) {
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
	offered := offer.Rating
	offered.Class = cmp.Or(offer.Class, offered.Class)
	offered = p.product.InClasses(offered, p.risk)
	for _, rating := range p.ratingsToAskFor(offered) {
		revised := offer
		revised.Class = rating.Class
		revised.Rating = rating
		revised.Rating.Class = ""
		if wins(revised) {
			counter.Rating = new(p.asRevisionOf(offered, rating))
			break
		}
	}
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

// ratingsToAskFor moves the worse life along the chain that it was offered in, and then along the own rating's if that is another.
// The nearest come first. Higher tables are among them, since one can win by lifting the offer's own ceiling.
func (p *Pricing) ratingsToAskFor(offered pricing.Rating) []pricing.Rating {
	index := offered.WorseLife()
	life := offered.Life(index)
	own := p.appliedClass(index)
	if w := p.Worksheet; w.OwnRating != nil {
		own = cmp.Or(w.OwnRating.Life(index).Class, own)
	}
	distance := func(other pricing.Rating) float64 {
		return math.Abs(p.stepsAboveStandard(other) - p.stepsAboveStandard(life))
	}
	var ratings []pricing.Rating
	for _, last := range slices.Compact([]library.Class{p.product.LastClass(life.Class), p.product.LastClass(own)}) {
		chain := p.chainEndingIn(last, p.risk.Lives()[index].Sex)
		slices.SortStableFunc(chain, func(a, b pricing.Rating) int { return cmp.Compare(distance(a), distance(b)) })
		for _, other := range chain {
			other.FlatExtras = life.FlatExtras
			if !other.Equal(life) {
				ratings = append(ratings, offered.WithLife(index, other))
			}
		}
	}
	return ratings
}

// chainEndingIn has the classes that lead to one, and then that one at each whole table.
func (p *Pricing) chainEndingIn(last library.Class, sex library.Sex) []pricing.Rating {
	var chain []pricing.Rating
	for _, class := range p.product.ClassNames() {
		if class != last && p.product.LastClass(class) == last && p.product.Class(sex, class) != nil {
			chain = append(chain, pricing.Rating{Percent: pricing.StandardPercent, Class: class})
		}
	}
	for table := range highestTable + 1 {
		chain = append(chain, pricing.Rating{Percent: pricing.StandardPercent + pricing.PercentPerTable*float64(table), Class: last})
	}
	return chain
}

// stepsAboveStandard counts one life's tables, and each class better than the last of its chain as a step down.
func (p *Pricing) stepsAboveStandard(life pricing.Rating) float64 {
	steps := life.Tables()
	for class := p.product.NextClass(life.Class); class != ""; class = p.product.NextClass(class) {
		steps--
	}
	return steps
}

// asRevisionOf leaves out each class that goes without saying: the last of the chain that the life was offered in.
func (p *Pricing) asRevisionOf(offered, revised pricing.Rating) pricing.Rating {
	return revised.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if life.Class == p.product.LastClass(offered.Life(index).Class) {
			life.Class = ""
		}
		return life
	})
}
