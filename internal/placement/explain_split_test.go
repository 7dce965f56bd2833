package placement

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
)

func TestAnOfferThatLostASplitIsToldWhy(t *testing.T) {
	checked := map[Method]int{}
	for seed := range uint64(600) {
		w := splitWorksheet(seed)
		w.Rules.Method = []Method{Aggressive, Conservative, Compromise}[seed%3]
		result, err := Place(w)
		require.NoError(t, err)
		best := result.Recommendation
		for _, offer := range result.Offers {
			if offer.Verdict != Unusable {
				assert.Equal(t, offer.Reason, offer.Why(), "seed %d", seed)
				continue
			}
			assert.Contains(t, offer.Reason, "Cannot be used", "programs still get the released text")
			if best == nil || len(best.Cessions) < 2 {
				continue
			}
			assert.NotContains(t, offer.Why(), "alone", "seed %d: that is true of the winners too", seed)
			checked[w.Rules.Method]++
		}
	}
	assert.Len(t, checked, 3)
}

// The stated loss is checked against a case that has only the loser's best split to choose from.
func TestTheProfitThatASplitLostByIsThatOfItsTerms(t *testing.T) {
	checked := 0
	for seed := range uint64(600) {
		w := splitWorksheet(seed)
		if len(w.Offers) < 3 {
			continue
		}
		w.Offers = w.Offers[:3]
		w.RetentionLimit = 0
		w.Rules.Method = []Method{Conservative, Compromise}[seed%2]
		w.Rules.MaxReinsurers = 2
		for i := range w.Offers {
			w.Offers[i].Capacity = new(w.Face / 2)
			w.Offers[i].MinCession = 0
			w.Offers[i].MinRetention = 0
			w.Offers[i].Rating = w.Offers[0].Rating
		}
		result, err := Place(w)
		require.NoError(t, err)
		best := result.Recommendation
		if best == nil {
			continue
		}
		loser := result.Offers[slices.IndexFunc(result.Offers, func(o OfferResult) bool { return o.Verdict == Unusable })]
		var runnerUp *Placement
		var partner string
		for _, dropped := range best.Reinsurers() {
			pair := *w
			pair.Offers = slices.DeleteFunc(slices.Clone(w.Offers), func(o Offer) bool { return o.Reinsurer == dropped })
			p, err := Recommend(&pair)
			require.NoError(t, err)
			sameTerms := p != nil && p.IssueRating.Equal(best.IssueRating) && p.ReducedCommission == best.ReducedCommission
			sameTerms = sameTerms && (w.Rules.Method == Conservative || *p.Goal == 0 && *best.Goal == 0)
			if sameTerms && (runnerUp == nil || p.PVProfit > runnerUp.PVProfit) {
				runnerUp = p
				partner = slices.DeleteFunc(p.Reinsurers(), func(name string) bool { return name == loser.Reinsurer })[0]
			}
		}
		if runnerUp != nil && best.PVProfit-runnerUp.PVProfit > 10 {
			gap := money.Whole(best.PVProfit - runnerUp.PVProfit)
			assert.Equal(t, "Its best split is with "+partner+". Earns "+gap+" less at the same rating.", loser.Why(), "seed %d", seed)
			checked++
		}
	}
	assert.Greater(t, checked, 20)
}

func TestTooManyNamesAreOneProblem(t *testing.T) {
	_, err := Try(splitWorksheet(1), Terms{Reinsurers: make([]string, 150_000)})
	assert.EqualError(t, err, "reinsurer: a case can be split over at most 8 reinsurers, not 150000")
}
