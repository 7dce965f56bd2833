package placement

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// splitWorksheet scales a random worksheet up, so that cents tell amounts apart, and gives it tight capacities.
func splitWorksheet(seed uint64) *Worksheet {
	const scale = 100_000
	w := randomWorksheet(seed)
	r := rand.New(rand.NewPCG(seed, 3))
	w.Face *= scale
	w.RetentionLimit *= scale
	w.Rules.RetentionUnit = scale
	w.Rules.MaxReinsurers = 3
	if seed >= plainSeeds {
		w.Rules.MaxReinsurers = MaxReinsurers
	}
	w.Rules.RiskTolerance = oneOf(r, 1e5, 1e6, 1e7)
	w.Rules.RetentionChoice = oneOf(r, Least, Most, MostProfit, RiskAdjusted, RiskAdjusted)
	for i := range w.Offers {
		w.Offers[i].Capacity = new(money.Dollars(12+r.IntN(35)) * scale)
		w.Offers[i].MinCession = oneOf[money.Dollars](r, 0, 8, 14) * scale
		w.Offers[i].Fee = pricing.Series{25}
	}
	return w
}

// shareOut follows the rule for splits in docs/model.md, for offers already in order.
func shareOut(w *Worksheet, offers []*Offer, kept money.Dollars) (amounts []money.Dollars) {
	rest := w.Face - kept
	n := len(offers)
	smallest := func(o *Offer) money.Dollars { return max(o.MinCession, w.Rules.RetentionUnit) }
	for _, o := range offers[:n-1] {
		amounts = append(amounts, *o.Capacity)
		rest -= *o.Capacity
	}
	if rest <= 0 || kept > w.RetentionLimit || float64(kept) > w.Rules.MaxRetention*float64(w.Face) {
		return nil
	}
	if short := smallest(offers[n-1]) - rest; short > 0 && n > 1 {
		amounts[n-2] -= short
		rest += short
	}
	amounts = append(amounts, rest)
	for i, o := range offers {
		if amounts[i] < smallest(o) || amounts[i] > *o.Capacity || float64(kept) < o.MinRetention*float64(w.Face)-0.001 {
			return nil
		}
	}
	return amounts
}

func TestSplitsAndRiskAdjustedRetentionsAgreeWithBruteForce(t *testing.T) {
	var splits, curved, interior int
	for seed := uint64(plainSeeds - 500); seed < plainSeeds+400; seed++ {
		w := splitWorksheet(seed)
		e, err := newEngine(w)
		require.NoError(t, err)
		for _, o := range e.options {
			if !o.usable() {
				continue
			}
			var offers []*Offer
			for _, offer := range o.offers {
				offers = append(offers, offer.Offer)
			}
			r := e.ladder[int(seed)%len(e.ladder)]
			goal := int(seed / 2 % 2)
			var met []money.Dollars
			want := money.Dollars(-1)
			wantWorth := math.Inf(-1)
			wantProfit := 0.0
			for kept := money.Dollars(0); kept < w.Face; kept += w.Rules.RetentionUnit {
				amounts := shareOut(w, offers, kept)
				if amounts == nil {
					continue
				}
				require.Equal(t, amounts, o.allocate(w.Face-kept), "seed %d", seed)
				var parts []float64
				for _, amount := range amounts {
					parts = append(parts, float64(amount)/float64(w.Face-kept))
				}
				ref := projectSplit(w, r.rating, false, offers, parts, float64(kept)/float64(w.Face))
				if !ref.meets(w.Rules.Goals[goal]) {
					continue
				}
				profit := ref.pvProfit * float64(w.Face) / 1000
				var worth float64
				switch w.Rules.RetentionChoice {
				case Least:
					worth = -float64(kept)
				case Most:
					worth = float64(kept)
				case MostProfit:
					worth = money.ToCent(profit)
				case RiskAdjusted:
					worth = profit - ref.variance/(2*w.Rules.RiskTolerance)
				}
				met = append(met, kept)
				if worth > wantWorth {
					want = kept
					wantWorth = worth
					wantProfit = profit
				}
			}
			got, ok := e.solve(o, r, false, goal)
			if want < 0 {
				require.False(t, ok && got.kept%w.Rules.RetentionUnit == 0, "seed %d", seed)
				continue
			}
			require.True(t, ok, "seed %d", seed)
			require.Equal(t, want, got.kept, "seed %d", seed)
			require.InDelta(t, wantProfit, got.profit, 0.006, "seed %d", seed)
			if o.isSplit() {
				splits++
			}
			bends := func(s segment) bool { return math.Abs(s.effect[e.profitIndex()].bend) > 1e-6 }
			if slices.ContainsFunc(e.allowedSegments(o, r), bends) {
				curved++
			}
			if want != met[0] && want != met[len(met)-1] {
				interior++
			}
		}
	}
	assert.Greater(t, splits, 200)
	assert.Greater(t, curved, 50)
	assert.Greater(t, interior, 20, "risk must often give a reason to keep part")
}

func TestTryingTheRecommendationGivesItBack(t *testing.T) {
	for seed := range uint64(300) {
		w := splitWorksheet(seed)
		p := place(t, w).Recommendation
		if p == nil {
			continue
		}
		tried, err := Try(w, p.Terms())
		require.NoError(t, err, "seed %d", seed)
		require.True(t, p.Same(tried.Placement), "seed %d", seed)
		require.Equal(t, p.PVProfit, tried.Placement.PVProfit)
		require.Empty(t, tried.BrokenLimits, "seed %d", seed)
		total := p.Retained
		for _, cession := range p.Cessions {
			total += cession.Ceded
		}
		require.Equal(t, w.Face, total)
	}
}

func TestTermsPastTheLimitsAreNamed(t *testing.T) {
	w := worksheet(t, "worksheets/split-shortfall.json")
	tried, err := Try(w, Terms{IssueRating: w.ActualRating, Reinsurers: []string{"A"}, Retained: 3_000_000})
	require.NoError(t, err)
	assert.Equal(t, []BrokenLimit{
		{"retention_limit", "Keeps $3,000,000, above the retention limit of $2,000,000 on this life."},
		{"capacity:A", "Cedes $7,000,000 to A, above its capacity of $5,000,000."},
	}, tried.BrokenLimits)

	_, err = Try(w, Terms{IssueRating: w.ActualRating, Reinsurers: []string{"A", "B"}, Retained: 4_000_000})
	require.ErrorContains(t, err, "retained: must be from $0 to $2,999,999")
	_, err = Try(w, Terms{IssueRating: w.ActualRating, Reinsurers: []string{"A", "B", "C", "D", "E", "F", "G", "H", "I"}})
	require.ErrorContains(t, err, "at most 8 reinsurers")
}

func TestHeadroomIsWhereTheGoalFirstFails(t *testing.T) {
	w := worksheet(t, "worksheets/token-offer.json")
	p := place(t, w).Recommendation
	room, err := MortalityHeadroom(w, p)
	require.NoError(t, err)
	require.NotNil(t, room.GoalFails)
	for step, want := range map[float64]bool{-1: true, 0: false} {
		w.ActualRating.Percent = *room.GoalFails + step
		offer := &w.Offers[w.OfferIndex(*p.Reinsurer)]
		assert.Equal(t, want, project(w, p.IssueRating, false, offer, float64(p.Retained)/float64(w.Face)).meets(w.Rules.Goals[*p.Goal]))
	}
}

func TestHeadroomHoldsASplitsAmountsWhenWorseMortalityWouldReorderIt(t *testing.T) {
	splits := 0
	for seed := range uint64(300) {
		w := splitWorksheet(seed)
		if p := place(t, w).Recommendation; p != nil && len(p.Cessions) > 1 {
			_, err := MortalityHeadroom(w, p)
			require.NoError(t, err, "seed %d", seed)
			splits++
		}
	}
	assert.Greater(t, splits, 20)
}
