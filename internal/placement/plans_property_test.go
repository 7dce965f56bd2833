package placement

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

func TestTheSolvedPremiumFundsThePolicyAndAThousandthLessDoesNot(t *testing.T) {
	var solved, unfunded, inCorridor int
	for seed := uint64(plainSeeds); seed < seeds; seed++ {
		w := randomWorksheet(seed)
		if w.Basis.UniversalLife == nil {
			continue
		}
		model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
		for _, rating := range namedRatings(w) {
			c, flat := monthlyCharges(w, *rating)
			values, err := model.Values(*rating)
			if err != nil {
				require.Nil(t, rollMonthly(w, c, flat, pricing.MaxPremium), "seed %d", seed)
				unfunded++
				continue
			}
			accounts := rollMonthly(w, c, flat, values[0].Paid())
			require.NotNil(t, accounts, "seed %d", seed)
			require.Nil(t, rollMonthly(w, c, flat, values[0].Paid()-0.001), "seed %d", seed)
			for year := range values {
				require.InDelta(t, accounts[year], values[year].Account, 1e-9, "seed %d", seed)
			}
			solved++
			if slices.ContainsFunc(values, func(y pricing.PolicyYear) bool { return y.DeathBenefit > 1000+y.Account }) {
				inCorridor++
			}
		}
	}
	assert.Greater(t, solved, 1000)
	assert.Greater(t, unfunded, 5)
	assert.Greater(t, inCorridor, 30)
}

func TestAnUninsurableSecondLifeLeavesTheSingleLifesDeaths(t *testing.T) {
	var aboveMinimum, atMinimum int
	for seed := uint64(plainSeeds); seed < seeds; seed++ {
		w := randomWorksheet(seed)
		if w.Basis.SecondLife == nil {
			continue
		}
		w.Basis.Lapse = nil
		w.Basis.SecondLife.MinimumDeaths = 8
		rating := w.ActualRating.WithLife(1, pricing.Rating{Uninsurable: true})
		ledger := pricing.NewModel(&w.Basis, w.Face, rating).Ledger(make(pricing.Values, w.Basis.Years), false, 1)
		inForce := 1.0
		for year, single := range lifeDeaths(w.Basis.Mortality, rating, w.Basis.Years) {
			require.InDelta(t, max(single, 0.008), 1-ledger.Years[year].InForce/inForce, 1e-12, "seed %d", seed)
			inForce = ledger.Years[year].InForce
			if single > 0.008 {
				aboveMinimum++
			} else {
				atMinimum++
			}
		}
	}
	assert.Greater(t, aboveMinimum, 100)
	assert.Greater(t, atMinimum, 20)
}

func TestAnOfferAboveTheOwnRatingLowersThePremiumOnlyByBeingInThePlacement(t *testing.T) {
	var tried, inAnotherClass int
	for seed := range uint64(3 * seeds) {
		w := randomWorksheet(seed)
		if w.OwnRating == nil {
			continue
		}
		own := priceOf(w, *w.OwnRating)
		if !slices.ContainsFunc(w.Offers, func(o Offer) bool { return priceOf(w, o.Rating) <= own && allowedAmounts(w, &o) != nil }) {
			continue
		}
		with := place(t, w).Recommendation
		for i, offer := range w.Offers {
			if priceOf(w, offer.Rating) <= own || with != nil && slices.Contains(with.Reinsurers(), offer.Reinsurer) {
				continue
			}
			fewer := *w
			fewer.Offers = slices.Delete(slices.Clone(w.Offers), i, i+1)
			without := place(t, &fewer).Recommendation
			require.Equal(t, without == nil, with == nil, "seed %d", seed)
			if with != nil {
				require.GreaterOrEqual(t, priceOf(w, with.IssueRating), priceOf(w, without.IssueRating), "seed %d", seed)
			}
			tried++
			if offer.Rating.Class != w.OwnRating.Class {
				inAnotherClass++
			}
		}
	}
	assert.Greater(t, tried, 500)
	assert.Greater(t, inAnotherClass, 100)
}
