package placement

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// paperInPool is the paper's case on a face of $1,000,000, with $100,000 kept and two members that charge what A and B do.
func paperInPool(t *testing.T, toShop money.Dollars) *Worksheet {
	w := worksheet(t, "worksheets/reynolds.json")
	w.Face = 1_000_000
	w.RetentionLimit = 100_000
	w.OwnRating = &pricing.Rating{Percent: 200}
	w.Rules.Goals = []Goal{{Margin: new(-1.0)}}
	w.Pool = &Pool{Name: "The pool", Retained: 100_000, IssueRating: *w.OwnRating}
	for i, ceded := range []money.Dollars{200_001, 699_999 - toShop} {
		w.Offers = append(w.Offers, Offer{Reinsurer: fmt.Sprint("M", i), Rating: *w.OwnRating, Cover: w.Offers[i].Cover, Automatic: ceded})
	}
	return w
}

func TestAPoolTakesAWholeCaseWhateverTheGoal(t *testing.T) {
	w := paperInPool(t, 0)
	result := place(t, w)
	p := result.Recommendation
	assert.Equal(t, []Cession{
		{Reinsurer: "M0", Ceded: 200_001, Automatic: true}, {Reinsurer: "M1", Ceded: 699_999, Automatic: true},
	}, p.Cessions)
	assert.Equal(t, money.Dollars(100_000), p.Retained)
	assert.Equal(t, w.Pool.IssueRating, p.IssueRating)
	assert.Equal(t, new(0), p.Goal)
	assert.Empty(t, p.Warnings)
	assert.True(t, p.Same(result.Methods.Aggressive) && p.Same(result.Methods.Conservative))
	assert.Equal(t, "Not needed: the pool takes all that is ceded.", result.Offers[0].Reason)
	assert.Equal(t, "Takes $200,001 automatically, as a member of The pool.", result.Offers[5].Reason)
	assert.False(t, result.KeepAll.Allowed)

	w.Rules.Goals = []Goal{{Margin: new(0.9)}}
	missed := place(t, w).Recommendation
	assert.True(t, p.Same(missed))
	assert.Nil(t, missed.Goal)
	assert.Equal(t, []string{"Ceded automatically at this rating, the case meets no profit goal."}, missed.Warnings)
}

func TestThePartAboveAPoolIsNeverIssuedBelowItsRating(t *testing.T) {
	issuedOn := func(own, offered pricing.Rating) string {
		w := paperInPool(t, 1)
		w.Rules.Method = Aggressive
		w.Offers = w.Offers[4:]
		w.Offers[0].Rating = offered
		w.OwnRating = &own
		w.Pool.IssueRating = own
		p := place(t, w).Recommendation
		assert.Equal(t, money.Dollars(1), p.Cessions[0].Ceded)
		return p.IssueRating.String()
	}
	rating := func(percent float64, extras ...pricing.FlatExtra) pricing.Rating {
		return pricing.Rating{Percent: percent, FlatExtras: extras}
	}
	forLife := pricing.FlatExtra{PerThousand: 20}
	assert.Equal(t, "Table 4", issuedOn(rating(200), rating(125)))
	assert.Equal(t, "Table 6", issuedOn(rating(200), rating(250)))
	assert.Equal(t, "Table 4", issuedOn(rating(200), rating(125, pricing.FlatExtra{PerThousand: 1, Years: 1})))
	assert.Equal(t, "Table 4 + $20.00 per 1,000 for life", issuedOn(rating(200), rating(125, forLife)))
	assert.Equal(t, "Table 4 + $20.00 per 1,000 for life + $5.00 per 1,000 for 2 years",
		issuedOn(rating(200, pricing.FlatExtra{PerThousand: 25, Years: 2}), rating(200, forLife)))
}

func TestEachOfferBesideAPoolSaysWhyItLost(t *testing.T) {
	w := paperInPool(t, 300_000)
	w.Offers[0].Capacity = new(money.Dollars(299_999))
	w.Offers[1].MinCession = 300_001
	w.Offers[2].MinRetention = 0.2
	w.Offers[3].MaxRetained = new(money.Dollars(5))
	var reasons []string
	for _, offer := range place(t, w).Offers[:5] {
		reasons = append(reasons, offer.Reason)
	}
	assert.Equal(t, []string{
		"Cannot be used alone: it can take $299,999 of the $300,000 above the pool's limit.",
		"Cannot be used: its smallest cession, $300,001, is more than the $300,000 above the pool's limit.",
		"Cannot be used: it requires at least $200,000 to be kept, and with the pool $100,000 is.",
		"Cannot be used: it allows at most $5 to be kept, and with the pool $100,000 is.",
		"Recommended.",
	}, reasons)

	w.Offers = slices.Delete(w.Offers, 4, 5)
	result := place(t, w)
	assert.Nil(t, result.Recommendation)
	assert.Equal(t, AwaitsExcess, result.Offers[4].Verdict)
}

func TestTermsThatWouldUnbindThePoolAreRefused(t *testing.T) {
	w := paperInPool(t, 300_000)
	try := func(change func(*Terms)) error {
		terms := Terms{IssueRating: w.Pool.IssueRating, Reinsurers: []string{"E"}, Retained: 100_000}
		change(&terms)
		_, err := Try(w, terms)
		return err
	}
	require.NoError(t, try(func(*Terms) {}))
	require.NoError(t, try(func(t *Terms) { t.Reinsurers, t.Ceded = []string{"E", "A"}, []money.Dollars{100_000, 200_000} }))
	for want, change := range map[string]func(*Terms){
		"retained: must be $100,000":             func(t *Terms) { t.Retained-- },
		"issue_rating: must be at least Table 4": func(t *Terms) { t.IssueRating.Percent = 175 },
		"is required, for the $300,000":          func(t *Terms) { t.Reinsurers = []string{"M0"} },
		"must come to the $300,000":              func(t *Terms) { t.Ceded = []money.Dollars{299_999} },
		"must be $200,001 for M0": func(t *Terms) {
			t.Reinsurers = []string{"E", "M0"}
			t.Ceded = []money.Dollars{300_000, 1}
		},
		"would get too little": func(t *Terms) { t.Reinsurers = []string{"E", "A"} },
	} {
		assert.ErrorContains(t, try(change), want)
	}
}

func TestAnUnsoundPoolIsRefused(t *testing.T) {
	for want, change := range map[string]func(*Worksheet){
		"pool: is required":              func(w *Worksheet) { w.Pool = nil },
		"own_rating: is required":        func(w *Worksheet) { w.OwnRating = nil },
		"pool.retained: must be from $0": func(w *Worksheet) { w.RetentionLimit-- },
		"more than the face":             func(w *Worksheet) { w.Offers[5].Automatic++ },
		"needs from 1 to 12 members":     func(w *Worksheet) { w.Offers = w.Offers[:5] },
		"offers[5].automatic":            func(w *Worksheet) { w.Offers[5].MinCession = 1 },
		"offers[6].automatic":            func(w *Worksheet) { w.Offers[6].Automatic = -1 },
	} {
		w := paperInPool(t, 0)
		change(w)
		document, err := strictjson.Encode(w)
		require.NoError(t, err)
		_, err = ReadWorksheet(document)
		assert.ErrorContains(t, err, want)
	}
}

// pooledWorksheet puts members among a random worksheet's offers, on the covers of those offers. It is nil where there is none.
func pooledWorksheet(seed uint64) *Worksheet {
	w := splitWorksheet(seed)
	if len(w.Offers) == 0 || w.OwnRating == nil {
		return nil
	}
	r := rand.New(rand.NewPCG(seed, 16))
	w.Rules.Method = oneOf(r, Compromise, Compromise, Aggressive, Conservative)
	w.Pool = &Pool{Name: "Pool", Retained: min(w.RetentionLimit, w.Face/3+7), IssueRating: *w.OwnRating}
	left := w.Face - w.Pool.Retained - oneOf(r, 0, w.Face/5, w.Face/2, w.Face/2)
	for i := 1 + r.IntN(3); i > 0; i-- {
		member := Offer{Reinsurer: fmt.Sprint("M", i), Rating: *w.OwnRating, Cover: oneOf(r, w.Offers...).Cover}
		member.Automatic = left / money.Dollars(i)
		left -= member.Automatic
		w.Offers = slices.Insert(w.Offers, r.IntN(len(w.Offers)+1), member)
	}
	return w
}

func TestPooledPlacementsAgreeWithTheirLedgers(t *testing.T) {
	seen := map[string]int{}
	for seed := uint64(plainSeeds - 250); seed < seeds; seed++ {
		w := pooledWorksheet(seed)
		if w == nil {
			continue
		}
		result := place(t, w)
		for _, p := range []*Placement{result.Methods.Aggressive, result.Methods.Conservative, result.Methods.Compromise} {
			if p != nil {
				requireBindsThePool(t, w, p, seed)
				seen[fmt.Sprint(min(2, len(p.Facultative())), " offers")]++
			}
		}
		// The search adds up effects, and the placement is one projection.
		for _, search := range result.Search {
			for _, attempt := range search.Full {
				tried, err := Try(w, Terms{IssueRating: attempt.IssueRating, Reinsurers: attempt.Reinsurers, Retained: attempt.Retained})
				require.NoError(t, err, seed)
				require.InDelta(t, tried.Placement.PVProfit, attempt.PVProfit, amountTolerance, seed)
				require.LessOrEqual(t, *tried.Placement.Goal, search.Goal, seed)
				seen["attempts"]++
			}
		}
		for i, offer := range result.Offers {
			takesPart := result.Recommendation != nil && slices.Contains(result.Recommendation.Reinsurers(), offer.Reinsurer)
			require.Equal(t, w.Offers[i].Reinsurer, offer.Reinsurer, seed)
			require.Equal(t, takesPart, offer.Verdict == Recommended, seed)
		}
	}
	for _, kind := range []string{"0 offers", "1 offers", "2 offers", "attempts"} {
		assert.Greater(t, seen[kind], 30, kind)
	}
}

func requireBindsThePool(t *testing.T, w *Worksheet, p *Placement, seed uint64) {
	total := p.Retained
	for _, cession := range p.Cessions {
		total += cession.Ceded
		if fixed := w.Offers[w.OfferIndex(cession.Reinsurer)].Automatic; fixed > 0 || cession.Automatic {
			require.Equal(t, Cession{Reinsurer: cession.Reinsurer, Ceded: fixed, Automatic: true}, cession, seed)
		}
	}
	require.Equal(t, w.Face, total, seed)
	require.Equal(t, w.Pool.Retained, p.Retained, seed)
	require.False(t, w.Pool.IssueRating.Exceeds(p.IssueRating), seed)
	require.GreaterOrEqual(t, priceOf(w, p.IssueRating), priceOf(w, w.Pool.IssueRating)-1e-6, seed)

	ledger, err := w.Ledger(p.Trial(w))
	require.NoError(t, err, seed)
	require.InDelta(t, ledger.PVProfit*float64(w.Face)/1000, p.PVProfit, amountTolerance, seed)
	for _, terms := range []Terms{p.Terms(), p.TermsWithAmounts()} {
		tried, err := Try(w, terms)
		require.NoError(t, err, seed)
		require.True(t, p.Same(tried.Placement), seed)
		require.Empty(t, tried.BrokenLimits, seed)
	}
}
