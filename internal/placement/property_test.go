package placement

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func oneOf[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func ratedPoint(percent, premium, reserve, taxReserve float64) pricing.RatedPoint {
	return pricing.RatedPoint{
		Percent:         percent,
		ExtraPremium:    pricing.Series{premium},
		ExtraReserve:    pricing.Series{reserve},
		ExtraTaxReserve: pricing.Series{taxReserve},
	}
}

// plainWorksheet prices near the goal, so that the solver has something to decide. Its faces are small enough to
// try every dollar, and its expenses are scaled to them.
func plainWorksheet(seed uint64) *Worksheet {
	r := rand.New(rand.NewPCG(seed, 1994))
	years := 3 + r.IntN(10)
	series := func(f func(t float64) float64) (s pricing.Series) {
		for t := range years {
			s = append(s, f(float64(t)))
		}
		return s
	}
	rating := func() pricing.Rating {
		rating := pricing.Rating{Percent: float64(100 + 25*r.IntN(7))}
		if r.IntN(4) == 0 {
			rating.FlatExtras = []pricing.FlatExtra{{PerThousand: oneOf(r, 2.5, 5), Years: oneOf(r, 0, 2, 5)}}
		}
		return rating
	}
	q0 := 0.002 + 0.008*r.Float64()
	saving := oneOf(r, 0.0, 25, 60)
	q := series(func(t float64) float64 { return q0 * math.Pow(1.09, t) })
	cost := 1000 * q[years/2]
	w := &Worksheet{
		Format:         1,
		Face:           money.Dollars(40 + r.IntN(40)),
		ActualRating:   rating(),
		RetentionLimit: oneOf[money.Dollars](r, 0, 17, 30, 100, 100),
		Basis: pricing.Basis{
			Years: years,
			Economics: pricing.Economics{
				Interest:   pricing.Series{0.04, 0.05},
				TaxRate:    0.21,
				PremiumTax: 0.02,
				DACRate:    0.092,
				DACYears:   oneOf(r, 0, 1, 4, 15),
			},
			Mortality: pricing.Mortality{Standard: q, Method: oneOf(r, pricing.Linear, pricing.Exponential)},
			Lapse:     pricing.Series{0.1, 0.06}, Premium: pricing.Series{saving*1.03 + cost*(1.1+0.8*r.Float64())}, PolicyFee: 0.01,
			CashValue: series(func(t float64) float64 { return saving * t }), Dividend: pricing.Series{0, 0.1},
			Reserve:    series(func(t float64) float64 { return saving*(t+0.5) + 1 }),
			TaxReserve: series(func(t float64) float64 { return saving*(t+0.4) + 0.9 }), RefundAtDeath: pricing.Series{0.5},
			Rated: []pricing.RatedPoint{
				ratedPoint(150, 0.65*cost, 0.5, 0.4),
				ratedPoint(200, 1.25*cost, 0.9, 0.8),
			},
			Expenses: pricing.Expenses{
				PerPolicy: pricing.Series{0.03, 0.005}, PerThousand: pricing.Series{0.5, 0}, OfPremium: pricing.Series{0.5, 0.05},
				OfFlatExtra: oneOf(r, nil, pricing.Series{0.05}), CommissionOnExtra: pricing.Series{0.45, 0.04},
				Reinsurance: pricing.Series{0.005}, PerDeath: 0.02, PerLapse: 0.001, PerDividend: 0.001,
			},
			TargetSurplus: pricing.TargetSurplus{OfReserve: 0.03, PerThousandAtRisk: 1.2},
		},
		Rules: Rules{
			Method: Compromise, IssueRatings: []float64{100, 125, 150, 175, 200, 225, 250},
			Goals: []Goal{
				oneOf(r, Goal{Margin: new(0.04)}, Goal{ROI: new(0.1)}, Goal{BreakEvenYear: new(4), Margin: new(0.02), ROI: new(0.06)}),
				{BreakEvenYear: new(20)},
			},
			Commission: oneOf(r, KeepCommission, KeepIfPossible, ReduceCommission), MaxRetention: oneOf(r, 0.5, 1),
			RetentionChoice: oneOf(r, Least, Most, MostProfit), RetentionUnit: oneOf[money.Dollars](r, 1, 5, 20), MaxReinsurers: 1,
		},
	}
	if r.IntN(5) > 0 {
		w.OwnRating = new(oneOf(r, w.ActualRating, rating()))
	}
	for i := range r.IntN(5) {
		offer := Offer{
			Reinsurer:    fmt.Sprint("R", i),
			Rating:       rating(),
			MinCession:   oneOf[money.Dollars](r, 0, 0, 25),
			MinRetention: oneOf(r, 0, 0.1, 0.29),
		}
		level := w.ActualRating.Percent * (6 + 7*r.Float64())
		firstYear := oneOf(r, 0.0, 1)
		offer.Cover = pricing.Cover{
			Rates:     series(func(t float64) float64 { return level * q[int(t)] * max(firstYear, min(t, 1)) }),
			FaceRates: series(func(t float64) float64 { return 0.9 * offer.Rating.Flat(int(t)+1) }),
			Fee:       pricing.Series{0.002}, PremiumTaxRefunded: r.IntN(2) == 0, AtRisk: oneOf[pricing.AtRisk](r, "", "level", "face"),
		}
		if r.IntN(4) == 0 {
			offer.Capacity = new(money.Dollars(20 + r.IntN(40)))
		}
		w.Offers = append(w.Offers, offer)
	}
	return w
}

func allowedAmounts(w *Worksheet, o *Offer) (amounts []money.Dollars) {
	if referencePolicy(w, o.Rating) == nil {
		return nil
	}
	face := float64(w.Face)
	for kept := range w.Face + 1 {
		ceded := w.Face - kept
		if kept <= w.RetentionLimit && float64(kept) <= w.Rules.MaxRetention*face+1e-6 && float64(kept) >= o.MinRetention*face-1e-6 &&
			ceded >= max(o.MinCession, w.Rules.RetentionUnit) && (o.Capacity == nil || ceded <= *o.Capacity) {
			amounts = append(amounts, kept)
		}
	}
	return amounts
}

// bruteForce tries every dollar. An amount within the rounding slack of a goal's edge makes the answer unsure.
func bruteForce(w *Worksheet, o *Offer, issue pricing.Rating, reduced bool, goal Goal) (best retention, found, unsure bool) {
	var met, multiples []retention
	for _, kept := range allowedAmounts(w, o) {
		r := project(w, issue, reduced, o, float64(kept)/float64(w.Face))
		if r.meets(goal) {
			met = append(met, retention{kept: kept, profit: money.ToCent(r.pvProfit * float64(w.Face) / 1000)})
			if kept%w.Rules.RetentionUnit == 0 {
				multiples = append(multiples, met[len(met)-1])
			}
		} else if r.slack(goal) > -0.01 {
			for _, nudge := range []float64{-roundingSlack, roundingSlack} {
				unsure = unsure || project(w, issue, reduced, o, (float64(kept)+nudge)/float64(w.Face)).meets(goal)
			}
		}
	}
	if multiples != nil {
		met = multiples
	}
	for i, r := range met {
		if i == 0 || w.Rules.RetentionChoice == Most || (w.Rules.RetentionChoice == MostProfit && r.profit > best.profit) {
			best = r
		}
	}
	return best, met != nil, unsure
}

func TestTheSolverAgreesWithBruteForce(t *testing.T) {
	cutByGoal := map[pricing.AtRisk]int{}
	cutOnPlan := map[plan]int{}
	for seed := range uint64(seeds) {
		w := randomWorksheet(seed)
		e, err := newEngine(w)
		require.NoError(t, err)
		for i := range e.options {
			o := e.options[i]
			offer := &w.Offers[i]
			require.Equal(t, allowedAmounts(w, offer) != nil, o.usable(), "seed %d", seed)
			for _, r := range e.ladder {
				reduced := r.height%2 == 0
				goal := int(seed % 2)
				want, found, unsure := bruteForce(w, offer, r.rating, reduced, w.Rules.Goals[goal])
				if unsure || !o.usable() {
					continue
				}
				got, ok := e.solve(o, r, reduced, goal)
				require.Equal(t, found, ok, "seed %d", seed)
				require.InDelta(t, want.profit, got.profit, 1e-9, "seed %d", seed)
				// On these tiny faces neighbouring amounts earn the same cents, so most_profit is judged by the profit alone.
				if w.Rules.RetentionChoice != MostProfit {
					require.Equal(t, want.kept, got.kept, "seed %d", seed)
				}
				if ok && (got.within.low > o.allowed.low || got.within.high < o.allowed.high) {
					cutByGoal[offer.AtRisk]++
					cutOnPlan[planOf(seed)]++
				}
			}
		}
	}
	for _, method := range []pricing.AtRisk{"", "level", "face"} {
		assert.Greater(t, cutByGoal[method], 30, "the goal must often narrow the range for %q", method)
	}
	for _, plan := range plans {
		assert.Greater(t, cutOnPlan[plan], 30, "the goal must often narrow the range on %s", plan)
	}
}

func TestPVProfitIsTheLastSurplusDiscounted(t *testing.T) {
	for seed := range uint64(seeds) {
		w := randomWorksheet(seed)
		trial := Trial{IssueRating: w.OwnOrActual(), ReducedCommission: seed%2 == 0, KeptShare: float64(seed%11) / 10}
		var offer *Offer
		if len(w.Offers) > 0 {
			trial.Parts = []Part{{w.Offers[0].Reinsurer, 1}}
			offer = &w.Offers[0]
		}
		ledger, err := w.Ledger(trial)
		if referencePolicy(w, trial.IssueRating) == nil {
			require.ErrorContains(t, err, "no premium", "seed %d", seed)
			continue
		}
		require.NoError(t, err)
		want := project(w, trial.IssueRating, trial.ReducedCommission, offer, trial.KeptShare)
		require.InDelta(t, ledger.Years[w.Basis.Years-1].Surplus*want.lastD, ledger.PVProfit, 1e-9, "seed %d", seed)
		for year, row := range ledger.Years {
			require.InDelta(t, want.surplus[year], row.Surplus, 1e-9, "seed %d", seed)
			require.InDelta(t, want.distributable[year], row.Distributable, 1e-9, "seed %d", seed)
		}
	}
}

func TestTheRecommendationMeetsItsGoalAndLimits(t *testing.T) {
	steps := map[Step]int{}
	for seed := range uint64(seeds) {
		w := randomWorksheet(seed)
		p := place(t, w).Recommendation
		if p == nil {
			continue
		}
		steps[*p.Step]++
		var offer *Offer
		if p.Reinsurer == nil {
			require.Equal(t, w.Face, p.Retained)
			require.LessOrEqual(t, w.Face, w.RetentionLimit)
		} else {
			offer = &w.Offers[w.OfferIndex(*p.Reinsurer)]
			require.Contains(t, allowedAmounts(w, offer), p.Retained, "seed %d", seed)
			require.Equal(t, w.Face, p.Retained+p.Cessions[0].Ceded)
			require.LessOrEqual(t, priceOf(w, p.IssueRating), priceOf(w, offer.Rating), "seed %d", seed)
			require.True(t, ratesNoLifeHigher(w, offer, p.IssueRating), "seed %d", seed)
		}
		met := func(nudge float64) bool {
			kept := (float64(p.Retained) + nudge) / float64(w.Face)
			return project(w, p.IssueRating, p.ReducedCommission, offer, kept).meets(w.Rules.Goals[*p.Goal])
		}
		require.True(t, met(0) || met(-roundingSlack) || met(roundingSlack), "seed %d", seed)
		require.False(t, p.ReducedCommission && w.Rules.Commission == KeepCommission)
	}
	for _, step := range []Step{StepInitial, StepRatingIncrease, StepReducedCommission, StepRetain} {
		assert.Greater(t, steps[step], 3, "the seeds must reach step %s", step)
	}
}

// ratingsAbove lists the ladder that starts from a rating.
func ratingsAbove(w *Worksheet, start pricing.Rating) (ladder []pricing.Rating) {
	second := start.Second != nil && !start.Second.Uninsurable && start.Second.Percent > start.Percent
	for rating := start; rating.Percent <= 250 && (!second || rating.Second.Percent <= 250); {
		if referencePolicy(w, rating) != nil {
			ladder = append(ladder, rating)
		}
		switch next := classOf(w.Basis.Classes, rating.Class).Next; {
		case second:
			rating.Second = &pricing.Rating{Percent: rating.Second.Percent + 25, FlatExtras: rating.Second.FlatExtras}
		case next != "":
			rating.Class = next
		default:
			rating.Percent += 25
		}
	}
	return ladder
}

// ratesNoLifeHigher is the rule that binds an offer on two lives, besides its ceiling.
func ratesNoLifeHigher(w *Worksheet, o *Offer, rung pricing.Rating) bool {
	if rung.Second == nil {
		return true
	}
	own := cmp.Or(w.OwnRating, &o.Rating)
	return rung.Percent <= max(o.Rating.Percent, own.Percent) && rung.Second.Percent <= max(o.Rating.Second.Percent, own.Second.Percent)
}

func priceOf(w *Worksheet, rating pricing.Rating) float64 {
	if referencePolicy(w, rating) == nil {
		return math.Inf(1)
	}
	return math.Round(project(w, rating, false, nil, 1).price*1e6) / 1e6
}

func TestNoLowerRungWouldHaveMetTheGoal(t *testing.T) {
	ruledOut := 0
	for seed := range uint64(seeds) {
		w := randomWorksheet(seed)
		p := place(t, w).Recommendation
		usable := slices.DeleteFunc(slices.Clone(w.Offers), func(o Offer) bool { return allowedAmounts(w, &o) == nil })
		var starts, ladder []pricing.Rating
		ownCeiling := math.Inf(1)
		for _, o := range usable {
			starts = append(starts, o.Rating)
			if w.OwnRating != nil && priceOf(w, o.Rating) <= priceOf(w, *w.OwnRating) {
				ownCeiling = priceOf(w, *w.OwnRating)
			}
		}
		if w.OwnRating != nil {
			starts = append(starts, *w.OwnRating)
		}
		for _, start := range starts {
			ladder = append(ladder, ratingsAbove(w, start)...)
		}

		for goal, terms := range w.Rules.Goals {
			// mustFail says whether the rules would have preferred this to the recommendation.
			mustFail := func(rung pricing.Rating, reduced bool) bool {
				switch {
				case reduced && w.Rules.Commission == KeepCommission, p != nil && goal > *p.Goal:
					return false
				case p == nil || goal < *p.Goal:
					return true
				case w.Rules.Commission == KeepIfPossible && reduced != p.ReducedCommission:
					return !reduced
				}
				return priceOf(w, rung) < priceOf(w, p.IssueRating) || (!reduced && p.ReducedCommission && rung.Equal(p.IssueRating))
			}
			canKeepAll := w.OwnRating != nil && referencePolicy(w, *w.OwnRating) != nil && w.Face <= w.RetentionLimit
			if canKeepAll && mustFail(*w.OwnRating, false) {
				require.False(t, project(w, *w.OwnRating, false, nil, 1).meets(terms), "seed %d", seed)
			}
			for _, rung := range ladder {
				for _, reduced := range []bool{false, true} {
					for _, o := range usable {
						withinCeiling := priceOf(w, rung) <= min(priceOf(w, o.Rating), ownCeiling)
						if withinCeiling && ratesNoLifeHigher(w, &o, rung) && mustFail(rung, reduced) {
							_, found, _ := bruteForce(w, &o, rung, reduced, terms)
							require.False(t, found, "seed %d: %s meets goal %d at %s", seed, o.Reinsurer, goal, rung)
							ruledOut++
						}
					}
				}
			}
		}
	}
	assert.Greater(t, ruledOut, 1000)
}
