package desk

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// CostComparison sets the rating that each priced offer shows against what it costs. A pool's members made no offer, and are not in it.
type CostComparison struct {
	// Ratings has each that was offered, once, from the cheapest for the customer to the dearest.
	Ratings []pricing.Rating
	// Offers are in the order of their ratings, and then of their costs.
	Offers []OfferCost
	// OnFallback says that the goal in question is not the first, since nothing met that.
	OnFallback bool
	// LeftOut have made an offer that has no cost: it is conditional, expired or late, or cannot be priced.
	LeftOut []*Submission
	// Revised have replied with other terms since the decision. The comparison has their offers as decided on.
	Revised []*Submission
}

// OfferCost is one offer in a comparison.
type OfferCost struct {
	Reinsurer library.Key
	Result    *placement.OfferResult
	// Rank is the index of its rating among those offered.
	Rank        int
	Goal        GoalOutcome
	Placed      bool
	Coinsurance bool
}

// GoalOutcome says whether an offer meets the goal at any rating that it allows.
type GoalOutcome int

// The outcomes.
const (
	GoalMissed GoalOutcome = iota
	GoalMet
	// GoalUntried is for an offer that cannot take the case alone, and is not in the recommendation.
	GoalUntried
)

// CompareCosts compares the offers in the pricing on show: on a decided case, those that it was decided on.
func (v *CaseView) CompareCosts() CostComparison {
	var comparison CostComparison
	for _, offer := range v.offersByPrice() {
		shown := v.ShownRating(v.ReplyOf(offer).Quote)
		if !slices.ContainsFunc(comparison.Ratings, shown.Equal) {
			comparison.Ratings = append(comparison.Ratings, shown)
		}
		result := v.Pricing().ResultOf(offer.Reinsurer)
		comparison.Offers = append(comparison.Offers, OfferCost{
			Reinsurer:   offer.Reinsurer,
			Result:      result,
			Rank:        slices.IndexFunc(comparison.Ratings, shown.Equal),
			Goal:        v.Pricing().goalOutcome(result),
			Placed:      v.Placement() != nil && slices.Contains(v.Placement().Reinsurers(), offer.Name),
			Coinsurance: v.TreatyTermsOf(offer.Reinsurer).Coinsurance,
		})
	}
	slices.SortStableFunc(comparison.Offers, func(a, b OfferCost) int {
		return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.Result.Cost, b.Result.Cost))
	})
	meets := slices.ContainsFunc(comparison.Offers, func(offer OfferCost) bool { return offer.Goal == GoalMet })
	comparison.OnFallback = meets && len(v.Pricing().Result.Search) > 1
	for _, s := range v.Submissions {
		compared := slices.ContainsFunc(comparison.Offers, func(offer OfferCost) bool { return offer.Reinsurer == s.Reinsurer })
		if reply := s.Latest(); reply != nil && reply.Kind == Offer && !compared {
			comparison.LeftOut = append(comparison.LeftOut, s)
		}
		if compared && !v.pricesLatestTerms(s) {
			comparison.Revised = append(comparison.Revised, s)
		}
	}
	return comparison
}

// offersByPrice leaves out an offer at a rating that no premium can fund, which has no cost.
func (v *CaseView) offersByPrice() []OfferRef {
	priced := v.Pricing()
	if priced == nil {
		return nil
	}
	prices := placement.OfferedPrices(priced.Worksheet)
	price := func(offer OfferRef) float64 { return prices[priced.Worksheet.OfferIndex(offer.Name)] }
	offers := slices.DeleteFunc(slices.Clone(priced.Offers), func(offer OfferRef) bool {
		return v.ReplyOf(offer) == nil || priced.ResultOf(offer.Reinsurer) == nil || math.IsInf(price(offer), 1)
	})
	slices.SortStableFunc(offers, func(a, b OfferRef) int { return cmp.Compare(price(a), price(b)) })
	return offers
}

func (p *Pricing) goalOutcome(offer *placement.OfferResult) GoalOutcome {
	recommended := offer.Verdict == placement.Recommended
	best := p.Result.Recommendation
	switch {
	case p.RatingNeeded(offer) != nil:
		return GoalMet
	case recommended && best.Goal != nil && *best.Goal < len(p.Result.Search):
		return GoalMet
	case offer.Allowed == nil && !recommended:
		return GoalUntried
	}
	return GoalMissed
}

// RatingNeeded is the lowest at which an offer alone meets the goal that decided the case, within its ceiling, or nil.
// It is on the commission that the rules prefer, if that can meet the goal.
func (p *Pricing) RatingNeeded(offer *placement.OfferResult) *pricing.Rating {
	if len(p.Result.Search) == 0 {
		return nil
	}
	search := p.Result.Search[len(p.Result.Search)-1]
	attempts := slices.Concat(search.Full, search.Reduced)
	if p.Worksheet.Rules.Commission == placement.ReduceCommission {
		attempts = slices.Concat(search.Reduced, search.Full)
	}
	for _, attempt := range attempts {
		if slices.Equal(attempt.Reinsurers, []string{offer.Reinsurer}) {
			return &attempt.IssueRating
		}
	}
	return nil
}

// LowestIsCheapest says whether no offer costs less than the cheapest of those at the lowest rating.
func (c CostComparison) LowestIsCheapest() bool {
	return !slices.ContainsFunc(c.Offers, func(offer OfferCost) bool { return offer.Result.Cost < c.Offers[0].Result.Cost })
}

// InOtherClass says whether an offer leaves a class that was applied for.
func (v *CaseView) InOtherClass(quote Quote) bool {
	second := quote.Rating.Second
	return quote.Class != "" && quote.Class != v.Class || second != nil && second.Class != "" && second.Class != v.SecondClass
}

// ShownRating names every life's class once any leaves the one applied for, so that one is not taken for both.
// A life that applied in a preferred class has it named too, since its offer would otherwise read as Standard.
func (v *CaseView) ShownRating(quote Quote) pricing.Rating {
	product := cmp.Or(v.Library.Product(v.Product), &library.Product{})
	if !v.InOtherClass(quote) && product.NextClass(v.Class) == "" && product.NextClass(v.SecondClass) == "" {
		return quote.Rating.WithoutClasses()
	}
	return product.InClasses(quote.RatingAndClass(), v.Risk())
}
