package library_test

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	. "github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

func quoteOf(t *testing.T, lib *Library, treaty Key, risk Risk, rating pricing.Rating, years int) []RateBreakdown {
	quoted, err := lib.Quote(treaty, risk, rating, 100, 1, years)
	require.NoError(t, err)
	return quoted
}

func TestJointRatesAgreeWithThePublishedExamples(t *testing.T) {
	var vectors struct {
		Cases []struct {
			First, Second []float64
			Minimum       float64
			Rates         []*float64
		}
	}
	data, err := os.ReadFile("testdata/last-survivor.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &vectors))
	table := func(key Key, rates []float64) *Version {
		table := &Table{Description: ratetable.Description{Content: ratetable.ReinsuranceRates, Unit: ratetable.PerThousand}}
		for i, rate := range rates {
			require.NoError(t, table.Rates.Put(ratetable.Cell{Kind: ratetable.YearCell, Year: i + 1, Rate: rate}))
		}
		return versionOf(key, table)
	}
	// Both treatments start from the rates that have a first year, so that the treaty's choice is all that differs.
	charged := vectors.Cases[1]
	for i, firstYear := range []FirstYear{FirstYearFree, FirstYearGivenBack} {
		lib := with(t, "alder", func(treaty *Treaty) {
			treaty.Pay = []PayRow{{Years: Band{To: new(1)}, Percent: new(0.0)}, {Years: Band{From: 2}, Percent: new(100.0)}}
			treaty.LastSurvivor = JointTerms{FirstYear: firstYear, Minimum: vectors.Cases[i].Minimum}
		}).With(table("reinsurance-male", charged.First), table("reinsurance-female", charged.Second))
		quoted := quoteOf(t, lib, "alder", couple(60, 60), couple(60, 60).RatedAt(100), 5)
		for year, want := range vectors.Cases[i].Rates {
			if want != nil {
				assert.InDelta(t, *want, quoted[year].Rated, 0.0003, "%s, year %d", firstYear, year+1)
			}
		}
		assert.Zero(t, quoted[0].Rate)
		assert.InDelta(t, quoted[3].Rated, quoted[3].Rate, 1e-9)
		alone, err := lib.Quote("alder", couple(60, 60), couple(60, 60).RatedAt(100), 100, 4, 4)
		require.NoError(t, err)
		assert.Equal(t, quoted[3:4], alone)
	}
}

func TestBesideAnUninsurableLifeTheOthersOwnRatesAreCharged(t *testing.T) {
	rating := pricing.Rating{Percent: 200, Second: &pricing.Rating{Uninsurable: true}}
	for _, treaty := range []Key{"alder", "cedar", "elm"} {
		single := quoteOf(t, sample(), treaty, man("whole-life", 60), pricing.Rating{Percent: 200}, 30)
		for year, joint := range quoteOf(t, sample(), treaty, couple(60, 70), rating, 30) {
			assert.InDelta(t, single[year].Rate, joint.Rate, 1e-8, "%s, year %d", treaty, year+1)
		}
	}
	rated := quoteOf(t, sample(), "hazel", couple(60, 70), rating, 2)[1]
	assert.Less(t, rated.Rate, rated.Lives[0].Rate, "a treaty that rates the uninsurable life gives it some years")
	_, err := sample().Quote("birch", couple(60, 70), rating, 100, 1, 2)
	assert.ErrorContains(t, err, "no terms for a policy on two lives")
}

func TestARatingEndsAtTheLaterOfAYearAndAnAge(t *testing.T) {
	lib := with(t, "elm", func(treaty *Treaty) { treaty.Rating.UntilAge = 65 })
	for age, lastRated := range map[int]int{40: 25, 45: 20, 60: 20} {
		quoted := quoteOf(t, lib, "elm", man("whole-life", age), pricing.Rating{Percent: 200}, 30)
		assert.Equal(t, 2*quoted[lastRated-1].Standard, quoted[lastRated-1].Rated, age)
		assert.Equal(t, quoted[lastRated].Standard, quoted[lastRated].Rated, age)
	}
}

func TestPayGoesByFaceAndByPeriod(t *testing.T) {
	lib := with(t, "elm", func(treaty *Treaty) {
		treaty.Pay = []PayRow{
			{Years: Band{To: new(1)}, Period: LevelPeriod, Percent: new(0.0)},
			{Years: Band{From: 2}, Period: LevelPeriod, Faces: FaceRange{From: 100_000, To: 999_999}, Percent: new(90.0)},
			{Years: Band{From: 2}, Period: LevelPeriod, Faces: FaceRange{From: 1_000_000}, Percent: new(80.0)},
			{Period: AfterLevel, Percent: new(250.0)},
		}
	})
	pay := func(risk Risk) []float64 {
		quoted := quoteOf(t, lib, "elm", risk, risk.RatedAt(100), 21)
		return []float64{quoted[0].PayPercent, quoted[19].PayPercent, quoted[20].PayPercent}
	}
	risk := man("term-20", 45)
	assert.Equal(t, []float64{0, 80, 250}, pay(risk))
	assert.Equal(t, []float64{0, 80, 80}, pay(man("whole-life", 45)), "a plan with no level period is all in it")
	risk.Face = 999_999
	assert.Equal(t, []float64{0, 90, 250}, pay(risk))
	risk.Face = 0
	assert.Equal(t, []float64{0, 90, 250}, pay(risk), "with no face, as in Coverage, the lowest band applies")
	risk.Face = 50_000
	_, err := lib.Quote("elm", risk, risk.RatedAt(100), 100, 1, 2)
	assert.ErrorContains(t, err, "year 2, at a face of $50,000")
}

func TestCoinsuranceIsRefusedOnUniversalLife(t *testing.T) {
	named := changed(t, "rowan", func(treaty *Treaty) { treaty.Products = []Key{"survivorship"} })
	assert.Contains(t, sample().Unresolved("rowan", named).Of("products"), "coinsurance is not priced")
	lib := with(t, "rowan", func(treaty *Treaty) { treaty.Products = nil })
	_, err := lib.Quote("rowan", man("universal-life", 45), pricing.Rating{Percent: 100}, 100, 1, 2)
	assert.ErrorContains(t, err, "not priced on universal life")
	withRates := changed(t, "rowan", func(treaty *Treaty) { treaty.Rates = []TreatyRates{{Table: "reinsurance-male"}} })
	assert.Contains(t, withRates.Problems().Of("rates"), "not for coinsurance")
}

func TestAFurtherTreatyCoversItsProductsUntilItCloses(t *testing.T) {
	further := changed(t, "rowan", func(treaty *Treaty) {
		treaty.ReinsurerKey = "elm"
		treaty.Label = "Term"
	})
	lib := sample().With(versionOf("elm-term", further))
	assert.Equal(t, Key("elm-term"), lib.TreatyVersion("elm", "term-20").Key)
	assert.Equal(t, Key("elm"), lib.TreatyVersion("elm", "whole-life").Key)
	assert.False(t, lib.TakesCases("rowan", "whole-life"))
	assert.Contains(t, lib.Unresolved("elm-other", further).Of("products"), "already covered")
	built := build(t, lib, Application{Risk: man("term-20", 45), Offers: []Offer{offer("elm", 200, "")}})
	assert.Equal(t, pricing.Series{1, 0.18}, built.Worksheet.Offers[0].Coinsurance.Allowance[:2])

	treaties := lib.Open(KindTreaty)
	for _, row := range lib.Coverage() {
		for key, want := range map[Key]bool{"elm-term": row.Product.Key == "term-20", "elm": row.Product.Key != "term-20"} {
			assert.Equal(t, want, row.Covered[slices.Index(treaties, lib.Find(KindTreaty, key))])
		}
		assert.Empty(t, row.Own, row.Product.Key)
	}

	further.Closes = lib.Date - 1
	assert.Equal(t, Key("elm"), lib.TreatyVersion("elm", "term-20").Key)

	versions := &AllVersions{Catalogue: lib.Of(KindTreaty), Reinsurers: []Reinsurer{{Key: "elm"}, {Key: "oak"}}}
	assert.Contains(t, versions.TreatyProblems("oak", further).Of("key"), "belongs to its first treaty")
	assert.Contains(t, versions.TreatyProblems("alder", further).Of("key"), "another reinsurer")
}

func TestTheDaysToPlaceRunFromWhatTheTreatySays(t *testing.T) {
	offered, accepted := civil.On(2026, 1, 1), civil.On(2026, 2, 1)
	assert.Equal(t, offered.AddDays(120), sample().TreatyByKey("rowan").PlaceBy(offered, accepted))
	assert.Equal(t, accepted.AddDays(120), sample().TreatyByKey("elm").PlaceBy(offered, accepted))
}
