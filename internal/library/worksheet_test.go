package library_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

func offer(reinsurer Key, percent float64, class Class) Offer {
	return Offer{Reinsurer: reinsurer, Name: string(reinsurer), Rating: pricing.Rating{Percent: percent}, Class: class}
}

// build gives the lives an own rating of Table 4, unless they have one.
func build(t *testing.T, lib *Library, a Application) *Built {
	if a.OwnRating == nil {
		a.OwnRating = new(a.RatedAt(200))
	}
	built, err := lib.Build(a)
	require.NoError(t, err)
	return built
}

func TestAWorksheetListsTheClassesInPlay(t *testing.T) {
	risk := man("term-20", 45)
	risk.Class = "preferred"
	built := build(t, sample(), Application{Risk: risk, Offers: []Offer{
		offer("alder", 100, "preferred_plus"), offer("elm", 150, ""), offer("cedar", 150, "preferred_smoker"),
	}})
	w := built.Worksheet
	var chains []string
	for _, class := range w.Basis.Classes {
		chains = append(chains, fmt.Sprint(class.Class, ">", class.Next))
	}
	assert.Equal(t, []string{"preferred_plus>preferred", "preferred>nonsmoker", "nonsmoker>", "smoker>"}, chains)
	assert.Equal(t, []Class{"nonsmoker", "nonsmoker", "preferred_plus", "nonsmoker", "smoker"},
		[]Class{built.ActualClass, w.OwnRating.Class, w.Offers[0].Rating.Class, w.Offers[1].Rating.Class, w.Offers[2].Rating.Class})
	assert.Equal(t, basisOf(t, sample(), man("term-20", 45)).Mortality, w.Basis.Mortality)
	assert.Equal(t, basisOf(t, sample(), risk).Premium, w.Basis.Classes[1].Premium)
	onSmoker := quoteOf(t, sample(), "cedar", risk.WithClass(0, "smoker"), pricing.Rating{Percent: 150}, 2)
	assert.Equal(t, onSmoker[1].Rate, w.Offers[2].Rates.At(2), "a reinsurer is paid on the class that it offered")
}

// The stored worksheets were built by v1.0.0, from its own sample library.
func TestACaseInOneClassHasTheWorksheetOfTheFirstRelease(t *testing.T) {
	contents, err := libraryfile.Read(os.DirFS("../../cmd/web/testdata/releases/v1.0.0/library"), libraryfile.Name)
	require.NoError(t, err)
	for _, product := range []Key{"term-20", "whole-life"} {
		flat := offer("hazel", 150, "")
		flat.Rating.FlatExtras = []pricing.FlatExtra{{PerThousand: 5, Years: 3}}
		a := Application{Risk: man(product, 45), AlreadyKept: 100_000, Offers: []Offer{offer("elm", 200, ""), flat}}
		got, err := strictjson.Encode(build(t, libraryOf(contents.Entries), a).Worksheet)
		require.NoError(t, err)
		want, err := os.ReadFile(fmt.Sprintf("testdata/v1.0.0-%s.json", product))
		require.NoError(t, err)
		assert.JSONEq(t, string(want), string(got), product)
	}
}

func TestTheLimitOnTwoLives(t *testing.T) {
	limit := func(lib *Library, second pricing.Rating) money.Dollars {
		own := &pricing.Rating{Percent: 300, Second: &second}
		return build(t, lib, Application{Risk: couple(60, 70), OwnRating: own, AlreadyKept: 100_000}).Worksheet.RetentionLimit
	}
	own := with(t, SoleKey, func(s *Retention) {
		s.TwoLifeLimits = Limits{{UpToTables: 4, Amount: new(money.Dollars(3e6))}, {UpToTables: 8, Amount: new(money.Dollars(2e6))}}
	})
	assert.EqualValues(t, 400_000, limit(sample(), pricing.Rating{Percent: 400}), "the higher of 500,000 and 150,000")
	assert.EqualValues(t, 2_900_000, limit(own, pricing.Rating{Percent: 100}))
	assert.EqualValues(t, 1_900_000, limit(own, pricing.Rating{Percent: 400}))
	assert.EqualValues(t, 400_000, limit(own, pricing.Rating{Uninsurable: true}), "as for the insurable life alone")
}

func TestCapacityGoesByAgeAndRatingLessWhatIsHeld(t *testing.T) {
	capacity := func(lib *Library, age int, o Offer, held money.Dollars) money.Dollars {
		holdings := []Holding{{Reinsurer: "rowan", Ceded: held}, {Reinsurer: "elm", Ceded: 1e6}}
		return *build(t, lib, Application{Risk: man("term-20", age), Offers: []Offer{o}, Held: holdings}).Worksheet.Offers[0].Capacity
	}
	assert.EqualValues(t, 5_000_000, capacity(sample(), 60, offer("rowan", 300, ""), 0))
	assert.EqualValues(t, 2_000_000, capacity(sample(), 60, offer("rowan", 325, ""), 500_000))
	assert.EqualValues(t, 0, capacity(sample(), 61, offer("rowan", 325, ""), 0))
	assert.EqualValues(t, 0, capacity(sample(), 61, offer("rowan", 300, ""), 3e6))
	named := offer("rowan", 300, "")
	named.Capacity = new(money.Dollars(700_000))
	assert.EqualValues(t, 700_000, capacity(sample(), 61, named, 3e6), "an offer that names an amount stands")
	lower := with(t, "rowan", func(treaty *Treaty) { treaty.Capacity = new(money.Dollars(1e6)) })
	assert.EqualValues(t, 1_000_000, capacity(lower, 60, offer("rowan", 300, ""), 0))
}

func TestAnIncreasingBenefitCountsAtItsHighest(t *testing.T) {
	lib := with(t, SoleKey, func(s *Retention) { s.CountsUltimate = true })
	lib = lib.With(versionOf("elm", changed(t, "elm", func(treaty *Treaty) { treaty.CountsUltimate = true })))
	a := Application{Risk: man("universal-life", 45), Offers: []Offer{offer("elm", 200, ""), offer("alder", 200, "")}}
	assert.EqualValues(t, 1_000_000, build(t, lib, a).Worksheet.RetentionLimit, "a level benefit counts at its face")

	a.Funding.Option = pricing.IncreasingBenefit
	built := build(t, lib, a)
	highest := 0.0
	for _, year := range valuesOf(t, lib, a.Risk, 200) {
		highest = max(highest, year.DeathBenefit/1000)
	}
	require.Greater(t, highest, 1.5)
	assert.InDelta(t, highest, built.KeptMultiple, 0.001)
	w := built.Worksheet
	assert.InDelta(t, 1e6/built.KeptMultiple, float64(w.RetentionLimit), 1)
	assert.InDelta(t, 5e6/built.KeptMultiple, float64(*w.Offers[0].Capacity), 1)
	assert.EqualValues(t, 10_000_000, *w.Offers[1].Capacity)
}

func TestTheUltimateAmountCoversAnIssueRatingAboveTheOwn(t *testing.T) {
	lib := with(t, SoleKey, func(s *Retention) { s.CountsUltimate = true })
	a := Application{Risk: man("universal-life", 55), Offers: []Offer{offer("alder", 400, "")}}
	a.Funding = Funding{Option: pricing.IncreasingBenefit, PremiumYears: 10}
	built := build(t, lib, a)
	for percent := 200.0; percent <= 400; percent += 25 {
		for _, year := range valuesOf(t, lib, a.Risk, percent) {
			require.LessOrEqual(t, float64(built.Worksheet.RetentionLimit)*year.DeathBenefit/1000, float64(built.ScheduleLimit), percent)
		}
	}
}

func TestATreatyThatCountsUltimateAmountsCountsWhatItHoldsSoToo(t *testing.T) {
	a := Application{Risk: man("whole-life", 45), Offers: []Offer{offer("elm", 200, "")}}
	a.Held = []Holding{{Reinsurer: "elm", Ceded: 1e6, Growth: 2.5e6}}
	assert.EqualValues(t, 4e6, *build(t, sample(), a).Worksheet.Offers[0].Capacity)
	lib := with(t, "elm", func(treaty *Treaty) { treaty.CountsUltimate = true })
	assert.EqualValues(t, 1.5e6, *build(t, lib, a).Worksheet.Offers[0].Capacity)
}

func TestAGridOfCapacityCountsFlatExtrasAsTables(t *testing.T) {
	rated := offer("rowan", 100, "")
	rated.Rating.FlatExtras = []pricing.FlatExtra{{PerThousand: 25}} // ten tables
	built := build(t, sample(), Application{Risk: man("term-20", 45), Offers: []Offer{rated}})
	assert.EqualValues(t, 2_500_000, *built.Worksheet.Offers[0].Capacity)
}

func TestTermsThatCouldNeverApplyAreRefusedOrQuestioned(t *testing.T) {
	untilAge := changed(t, "alder", func(treaty *Treaty) { treaty.Rating.UntilAge = 65 })
	assert.Contains(t, untilAge.Problems().Of("rating.until_age"), "needs a number of years too")
	afterLevel := changed(t, "alder", func(treaty *Treaty) {
		treaty.Pay = []PayRow{{Period: AfterLevel, Years: Band{From: 1, To: new(5)}, Percent: new(200.0)}}
	})
	assert.Contains(t, afterLevel.Problems().Of("pay[0].years"), "count from issue")

	cautions := func(key Key, item Item) string {
		all := &AllVersions{Catalogue: Catalogue{{Ref: Ref{Kind: KindProduct, Key: "survivorship"}, Status: Approved}}}
		all.Catalogue[0].Item = sample().Product("survivorship")
		return strings.Join(all.Cautions(&Version{Ref: Ref{Kind: item.Kind(), Key: key}, Item: item}), " ")
	}
	loaded := changed(t, "term-20", func(p *Product) { p.ExtraPremium.Load = 0.3 })
	assert.Contains(t, cautions("term-20", loaded), "The load on the extra premium changes no price")
	oneLife := changed(t, "birch", func(treaty *Treaty) { treaty.Products = []Key{"survivorship"} })
	assert.Contains(t, cautions("birch", oneLife), "has no terms for two lives")
}
