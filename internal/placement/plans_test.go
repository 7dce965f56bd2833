package placement

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func TestPlanRecommendations(t *testing.T) {
	var v struct {
		Cases map[string]struct {
			Recommendation *Placement
			Ledger         []map[string]float64
		}
	}
	require.NoError(t, json.Unmarshal(readFile(t, "plan-recommendations.json"), &v))
	require.Len(t, v.Cases, 14)
	for name, want := range v.Cases {
		t.Run(name, func(t *testing.T) {
			w := planWorksheet(t, name)
			got := place(t, w).Recommendation
			assertRecommends(t, want.Recommendation, got)
			ledger, err := w.Ledger(got.Trial(w))
			require.NoError(t, err)
			require.Len(t, want.Ledger, 4)
			for _, row := range want.Ledger {
				year := int(row["year"])
				delete(row, "year")
				for name, value := range row {
					column := pricing.Columns[slices.IndexFunc(pricing.Columns, func(c pricing.Column) bool { return c.Name == name })]
					assert.InDelta(t, value, column.Of(&ledger.Years[year-1]), 0.00001, "%s in year %d", name, year)
				}
			}
		})
	}
}

func planWorksheet(t testing.TB, name string) *Worksheet {
	t.Helper()
	return worksheet(t, "plans/"+name+".json")
}

func TestAWrongPlanIsRefusedByField(t *testing.T) {
	const classes, universal, twoLives, coinsured = "class-nontobacco-offer", "universal-level", "two-lives", "coinsurance-whole-life"
	uninsurable := pricing.Rating{Uninsurable: true}
	for _, c := range []struct {
		plan   string
		change func(w *Worksheet)
		want   string
	}{
		{classes, func(w *Worksheet) { w.Offers[0].Rating.Class = "elite" }, `offers[0].rating.class: is "elite", but the classes are`},
		{classes, func(w *Worksheet) { w.OwnRating.Class = "" }, "own_rating.class: is required"},
		{classes, func(w *Worksheet) { w.ActualRating.Class = "standard" }, "actual_rating.class: must be left out"},
		{classes, func(w *Worksheet) { w.OwnRating.Class = "preferred" }, "own_rating.percent: must be 100 in the class preferred"},
		{classes, func(w *Worksheet) { w.Basis.Classes[2].Next = "preferred" }, "basis.classes[0].next: leads round in a cycle"},
		{classes, func(w *Worksheet) { w.Basis.Classes[0].Next = "elite" }, `basis.classes[0].next: names "elite"`},
		{classes, func(w *Worksheet) { w.Basis.Classes[1].Class = "preferred" }, `basis.classes[1].class: "preferred" is given twice`},
		{classes, func(w *Worksheet) { w.Basis.Classes[0].COI = pricing.Series{1} }, "only for universal life"},
		{coinsured, func(w *Worksheet) { w.OwnRating.Class = "standard" }, "own_rating.class: is \"standard\", but the basis lists no"},
		{coinsured, func(w *Worksheet) { w.OwnRating = &uninsurable }, "own_rating.uninsurable: is only for one of two lives"},
		{coinsured, func(w *Worksheet) { w.OwnRating.Second = &uninsurable }, "own_rating.second: is given, but the policy covers one"},
		{coinsured, func(w *Worksheet) { w.Offers[0].Rates = pricing.Series{1} }, "offers[0].coinsurance: stands in place of rates"},
		{coinsured, func(w *Worksheet) { w.Basis.SecondLife = &pricing.SecondLife{} }, "basis.second_life: needs universal_life"},
		{universal, func(w *Worksheet) { w.Basis.Premium = pricing.Series{9} }, "basis.premium: must be left out"},
		{universal, func(w *Worksheet) { w.Basis.UniversalLife.FundedYears = 24 }, "universal_life.funded_years: is required, from the"},
		{
			universal, func(w *Worksheet) { w.Basis.UniversalLife.COI = scaled(w.Basis.UniversalLife.COI, 12) },
			"basis.universal_life.coi: must be monthly charges per 1,000",
		},
		{
			universal, func(w *Worksheet) { w.Offers[0].Cover = planWorksheet(t, coinsured).Offers[0].Cover },
			"offers[0].coinsurance: is not priced on universal life",
		},
		{twoLives, func(w *Worksheet) { w.Basis.SecondLife.COI = scaled(w.Basis.SecondLife.COI, 12) }, "second_life.coi: must be monthly"},
		{twoLives, func(w *Worksheet) { w.Offers[1].Rating.Second = nil }, "offers[1].rating.second: is required"},
		{
			twoLives, func(w *Worksheet) { w.ActualRating = uninsurable.WithLife(1, uninsurable) },
			"actual_rating.second.uninsurable: cannot hold for both lives",
		},
		{
			"split-five-reinsurers", func(w *Worksheet) { w.Offers = slices.Repeat(w.Offers[:1], 13) },
			"offers: has 13, but the limit is 12",
		},
	} {
		w := planWorksheet(t, c.plan)
		c.change(w)
		_, err := Place(w)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestARatingThatNoPremiumCanFundIsAResultWithItsReason(t *testing.T) {
	w := planWorksheet(t, "universal-level")
	w.Basis.UniversalLife.PremiumYears = 1
	beyond := pricing.Rating{Percent: 200, FlatExtras: []pricing.FlatExtra{{PerThousand: 200}}}
	w.Offers[0].Rating = beyond
	result := place(t, w)
	assert.Equal(t, Unusable, result.Offers[0].Verdict)
	assert.Contains(t, result.Offers[0].Why(), "no premium of up to 1,000 per 1,000 keeps the policy in force")
	_, err := Try(w, Terms{IssueRating: beyond})
	assert.ErrorContains(t, err, "issue_rating: cannot be issued: no premium")
	_, err = Try(w, Terms{IssueRating: w.ActualRating, Reinsurers: []string{"A"}})
	assert.ErrorContains(t, err, "reinsurer: A's offer cannot be used")

	w.OwnRating = &beyond
	w.Rules.Method = Conservative
	w.Rules.MaxReinsurers = 2
	result = place(t, w)
	assert.Nil(t, result.Recommendation)
	assert.Contains(t, result.KeepAll.Reason, "At the insurer's own rating, no premium")
	assert.Contains(t, result.Offers[1].Why(), "at the insurer's own rating, no premium")
}

func TestAPremiumThatAnEarlyYearSetsIsWarnedOf(t *testing.T) {
	w := planWorksheet(t, "universal-level")
	warnings := func(rating pricing.Rating) []string {
		tried, err := Try(w, Terms{IssueRating: rating})
		require.NoError(t, err)
		return tried.Placement.Warnings
	}
	assert.Empty(t, warnings(pricing.Rating{Percent: 200}))
	heavy := pricing.Rating{Percent: 100, FlatExtras: []pricing.FlatExtra{{PerThousand: 40, Years: 1}}}
	assert.Equal(t, []string{"The premium is set by the charges up to year 1, so it could fall after that."}, warnings(heavy))
}

func TestAFixedPremiumMustLastTheHorizon(t *testing.T) {
	w := planWorksheet(t, "universal-level")
	ledger, err := w.Ledger(Trial{IssueRating: w.ActualRating, KeptShare: 1, Premium: new(60.0)})
	require.NoError(t, err)
	assert.InDelta(t, 60, ledger.Years[0].Premium, 1e-12)
	_, err = w.Ledger(Trial{IssueRating: w.ActualRating, KeptShare: 1, Premium: new(5.0)})
	assert.ErrorContains(t, err, "premium: is too little: the account runs out in year 1")
	w = planWorksheet(t, "coinsurance-whole-life")
	_, err = w.Ledger(Trial{IssueRating: w.ActualRating, KeptShare: 1, Premium: new(60.0)})
	assert.ErrorContains(t, err, "premium: can be chosen only for universal life")
}

func TestAmountsByHand(t *testing.T) {
	w := planWorksheet(t, "split-five-reinsurers")
	best := place(t, w).Recommendation
	terms := Terms{IssueRating: best.IssueRating, Reinsurers: []string{"B", "A"}, Ceded: []money.Dollars{9_000_000, 20_000_000}}
	_, err := Try(w, terms)
	require.ErrorContains(t, err, "retained: must be $1,000,000, which is the face less the $29,000,000 ceded")

	terms.Retained = 1_000_000
	tried, err := Try(w, terms)
	require.NoError(t, err)
	parts := []float64{9.0 / 29, 20.0 / 29}
	want := projectSplit(w, best.IssueRating, false, []*Offer{&w.Offers[1], &w.Offers[0]}, parts, 1.0/30)
	assert.InDelta(t, want.pvProfit*30_000, tried.Placement.PVProfit, 0.006)
	assert.Contains(t, tried.BrokenLimits, BrokenLimit{"capacity:A", "Cedes $20,000,000 to A, above its capacity of $7,000,000."})
	again, err := Try(w, tried.Placement.Terms())
	require.NoError(t, err)
	assert.Equal(t, tried.Placement, again.Placement)

	for want, ceded := range map[string][]money.Dollars{
		"needs one amount for each":   {1},
		"must be from $1":             {0, 29_000_000},
		"which is more than the face": {20_000_000, 20_000_000},
	} {
		terms.Ceded = ceded
		_, err := Try(w, terms)
		assert.ErrorContains(t, err, want)
	}
}

func TestKeepingLessThanTheFullRetentionWarnsOfRecapture(t *testing.T) {
	w := planWorksheet(t, "coinsurance-whole-life")
	w.Offers[0].RecaptureNeedsFullRetention = true
	warnings := func(kept money.Dollars) []string {
		tried, err := Try(w, Terms{IssueRating: w.Offers[0].Rating, Reinsurers: []string{"A"}, Retained: kept})
		require.NoError(t, err)
		return tried.Placement.Warnings
	}
	assert.Empty(t, warnings(125_000))
	const want = "Keeping less than the full retention of $125,000 may forfeit the right to recapture from A."
	assert.Equal(t, []string{want}, warnings(124_999))
}

func TestATableRatingWithNoClassIsOnTheOwnRatingsChain(t *testing.T) {
	w := planWorksheet(t, "class-climbs-to-the-next")
	w.OwnRating = &pricing.Rating{Percent: 100, Class: "preferred"}
	assert.EqualValues(t, "standard", w.InClasses(pricing.Rating{Percent: 200}).Class)
	assert.EqualValues(t, "preferred", w.InClasses(pricing.Rating{Percent: 100}).Class)
	w.OwnRating = nil
	assert.EqualValues(t, "standard", w.OwnOrActual().Class)
}

func TestTablesAbsorbedNeedBothLivesInTheActualClass(t *testing.T) {
	w := planWorksheet(t, "two-lives")
	second := w.Basis.SecondLife
	second.Classes = pricing.Classes{{Class: "nonsmoker"}, {Class: "smoker", COI: scaled(second.COI, 2)}}
	for _, rating := range namedRatings(w) {
		rating.Second.Class = "nonsmoker"
	}
	assert.NotNil(t, place(t, w).Offers[0].TablesAbsorbed)
	w.Offers[0].Rating.Second.Class = "smoker"
	assert.Nil(t, place(t, w).Offers[0].TablesAbsorbed)
}
