package outlook

import (
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testoffers"
)

var act = desk.Act{At: time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC), Settings: company.Settings{TimeZone: "UTC"}}

func rated(percent float64) *pricing.Rating { return &pricing.Rating{Percent: percent} }

var sampleLibrary = sync.OnceValues(func() (*libraryfile.Contents, error) {
	folder, err := fs.Sub(examples.Files, "library")
	if err != nil {
		return nil, err
	}
	return libraryfile.Read(folder, libraryfile.Name)
})

// quoted is a diabetic man of 45, on the sample library.
func quoted(t testing.TB, plan library.Plan, face money.Dollars, own *pricing.Rating) *desk.CaseView {
	contents, err := sampleLibrary()
	require.NoError(t, err)
	quote := desk.QuickQuote{Age: 45, Sex: library.Male, Class: "nonsmoker", Face: face, OwnRating: own, ImpairmentCode: "diabetes"}
	var versions []*library.Version
	for _, entry := range contents.Entries {
		ref := library.Ref{Kind: entry.Item.Kind(), Key: entry.Key, Number: 1}
		versions = append(versions, &library.Version{Ref: ref, Effective: entry.Effective, Item: entry.Item})
		if product, isProduct := entry.Item.(*library.Product); isProduct && product.Plan == plan && quote.Product == "" {
			quote.Product = entry.Key
		}
	}
	v, err := quote.View(act, library.On(act.Today(), versions), contents.Reinsurers)
	require.NoError(t, err)
	return v
}

func simulatedModel(v *desk.CaseView) *forecast.Model {
	history := testoffers.Desk{Seed: 1, Impairments: []string{"diabetes", "build"}, Cases: 400, Months: 12, Leanings: 1}
	for _, reinsurer := range v.Reinsurers {
		history.Reinsurers = append(history.Reinsurers, string(reinsurer.Key))
	}
	return forecast.Fit(history.Answers())
}

// steadyModel has each reinsurer offer, on lives at Table 4, within a table of one percent. With 0 it always declines.
func steadyModel(percents map[string]float64) *forecast.Model {
	var answers []forecast.Observation
	for number := range 300 {
		for reinsurer, percent := range percents {
			if percent != 0 {
				percent += 25 * []float64{-1, 0, 0, 0, 1}[number%5]
			}
			question := forecast.Question{Impairment: "diabetes", OwnPercent: 200, Reinsurer: reinsurer}
			answers = append(answers, forecast.Observation{Case: int64(number), Month: number / 30, Question: question, Percent: percent})
		}
	}
	return forecast.Fit(answers)
}

func of(t testing.TB, v *desk.CaseView, model *forecast.Model, part Part) *Outlook {
	o, err := Of(t.Context(), v, model, part)
	require.NoError(t, err)
	return o
}

func find(prospects []*Prospect, reinsurer library.Key) *Prospect {
	return prospects[slices.IndexFunc(prospects, func(p *Prospect) bool { return p.Reinsurer == reinsurer })]
}

func TestReusedWorkGivesWhatTheEngineWould(t *testing.T) {
	withFlatExtra := &pricing.Rating{Percent: 150, FlatExtras: []pricing.FlatExtra{{PerThousand: 5, Years: 3}}}
	for _, v := range []*desk.CaseView{
		quoted(t, library.LevelTerm, 2_000_000, rated(200)),
		quoted(t, library.LevelTerm, 12_000_000, rated(300)),
		quoted(t, library.LevelTerm, 400_000, withFlatExtra),
		quoted(t, library.LevelTerm, 2_000_000, nil),
		quoted(t, library.UniversalLife, 3_000_000, rated(200)),
	} {
		s, err := newSimulation(v, simulatedModel(v))
		require.NoError(t, err)
		s.count = 40
		var asked []*Prospect
		for _, reinsurer := range v.Unshopped() {
			asked = append(asked, s.prospect(reinsurer.Key, reinsurer.Name))
		}
		s.draw(asked)
		var wider *trial
		for ; len(asked) > 0; asked = asked[1:] {
			wider, err = s.try(t.Context(), asked, wider)
			require.NoError(t, err)
			for i, percents := range wider.percents {
				direct, err := s.recommend(percents)
				require.NoError(t, err)
				require.Equal(t, direct == nil, wider.placements[i] == nil)
				require.True(t, direct == nil || direct.Same(wider.placements[i]), "%s on %v", v.Face, percents)
			}
		}
	}
}

func TestTheSameCaseGivesTheSameForecast(t *testing.T) {
	first, second := quoted(t, library.LevelTerm, 2_000_000, rated(200)), quoted(t, library.LevelTerm, 2_000_000, rated(200))
	o := of(t, first, simulatedModel(first), WhomToAsk)
	assert.Equal(t, o, of(t, second, simulatedModel(second), WhomToAsk))
	assert.LessOrEqual(t, o.Shopping.Low.Premium, o.Shopping.Median.Premium)
	assert.Less(t, o.Shopping.Low.Premium, o.Shopping.High.Premium)
}

func TestTheLowestRatingLosesOnItsRates(t *testing.T) {
	v := quoted(t, library.LevelTerm, 2_000_000, rated(200))
	o := of(t, v, steadyModel(map[string]float64{"cedar": 175, "elm": 200, "birch": 0}), WhomToAsk)
	cedar, elm, birch := find(o.Unasked, "cedar"), find(o.Unasked, "elm"), find(o.Unasked, "birch")
	assert.Less(t, cedar.Median, elm.Median)
	assert.Greater(t, elm.Wins, 0.8)
	assert.Less(t, cedar.Wins, 0.2)
	assert.Same(t, elm, o.Unasked[0])
	assert.True(t, elm.Ticked)
	assert.False(t, birch.Ticked)
	assert.Equal(t, "Its chance of winning is under 5%. Asking it would seldom lower the rating.", Reason(birch))

	alder := find(o.Unasked, "alder")
	assert.True(t, alder.Thin && alder.Ticked, "one with no history is asked, and has no figure")
	assert.NotContains(t, Reason(alder), "%")
	assert.Contains(t, LeftOut(o.Unasked), alder.Name)
}

func TestWhereAllDeclineThereIsNoRating(t *testing.T) {
	o := of(t, quoted(t, library.LevelTerm, 2_000_000, rated(200)), steadyModel(map[string]float64{"alder": 0, "elm": 0}), WhomToAsk)
	assert.Greater(t, o.Shopping.NoPlacement, 0.95)
	assert.Nil(t, o.Shopping.Median)
}

func TestFiguresAreWithheld(t *testing.T) {
	v := quoted(t, library.LevelTerm, 2_000_000, rated(200))
	thin := of(t, v, forecast.Fit(nil), WhomToAsk)
	assert.Equal(t, ThinHistory, thin.Withheld)
	assert.Nil(t, thin.Shopping)
	assert.Empty(t, thin.Ticked())
	assert.Equal(t, NothingOpen, of(t, v, simulatedModel(v), WhetherToWait).Withheld)
	v.SecondLife = &v.Life
	assert.Equal(t, TwoLives, of(t, v, simulatedModel(v), WhomToAsk).Withheld)
}

// awaitingElm is a case at Table 4 on which Alder has made an offer.
func awaitingElm(t *testing.T, offer desk.Quote) *desk.CaseView {
	v := quoted(t, library.LevelTerm, 2_000_000, rated(200))
	offer.Kind = desk.Offer
	v.State = desk.Shopped
	v.Submissions = []*desk.Submission{
		{Reinsurer: "alder", Name: "Alder", Replies: []desk.Reply{{Quote: offer, Expires: act.Today()}}},
		{Reinsurer: "elm", Name: "Elm"},
	}
	var err error
	v.Live, err = v.Price(v.Library, act.Today(), desk.Prior{})
	require.NoError(t, err)
	return v
}

func TestWaitingHelpsOnlyWhereALowerOfferIsLikely(t *testing.T) {
	v := awaitingElm(t, desk.Quote{Rating: *rated(200)})
	lenient := of(t, v, steadyModel(map[string]float64{"alder": 200, "elm": 125}), WhetherToWait)
	require.NotNil(t, lenient.Now)
	assert.Greater(t, lenient.Waiting.Lower, 0.8)
	declining := of(t, v, steadyModel(map[string]float64{"alder": 200, "elm": 0}), WhetherToWait)
	assert.Less(t, declining.Waiting.Lower, 0.05)
}

func TestAReplyThatIsInMovesTheRest(t *testing.T) {
	premiumAfter := func(percent float64) float64 {
		v := awaitingElm(t, desk.Quote{Rating: *rated(percent), Conditional: true}) // it is not priced, so it only informs
		return of(t, v, simulatedModel(v), WhetherToWait).Waiting.Median.Premium
	}
	assert.Less(t, premiumAfter(125), premiumAfter(275))
}

func TestAnOfferForASmokerIsNotTakenForLeniency(t *testing.T) {
	v := awaitingElm(t, desk.Quote{Rating: *rated(100), Class: "smoker"})
	assert.Empty(t, lifeOf(v).Replies)
	assert.Contains(t, Cautions(v, of(t, v, simulatedModel(v), WhetherToWait))[0], "Alder sees this life's smoking otherwise")
	assert.Len(t, lifeOf(awaitingElm(t, desk.Quote{Rating: *rated(100), Class: "preferred"})).Replies, 1)
}

func TestChangesAreCountedDrawByDraw(t *testing.T) {
	at := func(premium float64) *placement.Placement { return &placement.Placement{FirstYearPremium: premium} }
	before := []*placement.Placement{at(900), at(900), at(900), at(900), nil, nil, at(900), nil}
	after := []*placement.Placement{at(800), at(600), at(900), at(950), at(900), at(900), nil, nil}
	assert.Equal(t, Change{Lower: 0.25, Higher: 0.125, Gained: 0.25, Lost: 0.125, Saving: 200}, changeBetween(before, after))
}

func TestTicksGoByTheChancesThatAreShown(t *testing.T) {
	for _, c := range []struct {
		prospect Prospect
		ticked   bool
		says     string
	}{
		{Prospect{Wins: 0.18}, true, "winning is 20%"},
		{Prospect{Wins: 0.17}, false, "winning is 15%"},
		{Prospect{Adds: Change{Gained: 0.08}}, true, "missed 10% of the time"},
		{Prospect{Adds: Change{Lower: 0.07, Gained: 0.04}}, false, "lowers the rating 5% of the time"},
		{Prospect{Adds: Change{Lower: 0.04, Gained: 0.03}}, false, "seldom lower"},
	} {
		assert.Equal(t, c.ticked, c.prospect.worthAsking(), c.says)
		assert.Contains(t, Reason(&c.prospect), c.says)
	}
}

func TestALifeRatedFarAboveTheHistoryHasNoFigures(t *testing.T) {
	model := steadyModel(map[string]float64{"alder": 200})
	assert.NotNil(t, of(t, quoted(t, library.LevelTerm, 2_000_000, rated(300)), model, WhomToAsk).Shopping)
	beyond := of(t, quoted(t, library.LevelTerm, 2_000_000, rated(325)), model, WhomToAsk)
	assert.Equal(t, BeyondHistory, beyond.Withheld)
	assert.Nil(t, beyond.Shopping)
	assert.True(t, model.Forecast(forecast.Question{OwnPercent: 325, Reinsurer: "alder"}).Thin)
}

func TestAFlatExtraThatEndsIsNotQuietlySetBesideTables(t *testing.T) {
	for years, cautions := range map[int]int{3: 1, 0: 0} {
		own := &pricing.Rating{Percent: 100, FlatExtras: []pricing.FlatExtra{{PerThousand: 10, Years: years}}}
		v := quoted(t, library.LevelTerm, 2_000_000, own)
		assert.Len(t, of(t, v, steadyModel(map[string]float64{"alder": 200}), WhomToAsk).ratingCautions(v), cautions)
	}
}

func TestWithPartOfACaseInAPoolOnlyTheRestIsShopped(t *testing.T) {
	v := quoted(t, library.LevelTerm, 12_000_000, rated(200))
	require.Equal(t, desk.QualifiesPartly, v.Automatic.Qualifies)
	v.Pool = v.Automatic.Pool
	v.Automatic.Taken = true
	var err error
	v.Live, err = v.Price(v.Library, act.Today(), v.Prior)
	require.NoError(t, err)

	o := of(t, v, steadyModel(map[string]float64{"alder": 150, "elm": 0}), WhomToAsk)
	assert.Equal(t, "Table 4", o.Shopping.Low.Rating.String(), "the pool holds the rating, though Alder offers less")
	assert.Greater(t, find(o.Unasked, "alder").Wins, 0.9)
	assert.Less(t, find(o.Unasked, "elm").Wins, 0.05, "a member's share of the pool is no win")
	assert.Equal(t, []string{"These figures count on the part that Sample Pool takes. Only the rest is shopped."}, Cautions(v, o))
	v.Automatic.Tests = []desk.CoverTest{{Outcome: desk.CoverFailed}}
	assert.Contains(t, Cautions(v, o)[0], "does not now pass")
}

func TestCautionsSayWhatTheFiguresHide(t *testing.T) {
	term := func(face money.Dollars, own *pricing.Rating) *desk.CaseView {
		return quoted(t, library.LevelTerm, face, own)
	}
	lenient := steadyModel(map[string]float64{"alder": 150, "elm": 150})
	strict := steadyModel(map[string]float64{"alder": 275, "elm": 275})
	cautions := func(v *desk.CaseView, model *forecast.Model) string {
		return strings.Join(Cautions(v, of(t, v, model, WhomToAsk)), " ")
	}
	assert.Empty(t, cautions(term(2_000_000, rated(200)), lenient))
	assert.Empty(t, cautions(term(100_000, rated(200)), lenient))
	assert.Contains(t, cautions(term(2_000_000, rated(200)), strict), "lower rating than automatic cover")
	assert.Contains(t, cautions(term(100_000, rated(200)), strict), "lower rating than keeping the case in full")
	assert.Contains(t, cautions(term(60_000_000, rated(200)), lenient), "more capacity or special rates")
	assert.NotContains(t, cautions(term(2_000_000, rated(200)), steadyModel(map[string]float64{"alder": 0})), "capacity")

	kidney := term(2_000_000, rated(200))
	kidney.ImpairmentCode = "kidney"
	assert.Contains(t, cautions(kidney, simulatedModel(kidney)), "0 answers on this impairment")
	awaiting := awaitingElm(t, desk.Quote{Rating: *rated(200)})
	assert.Contains(t, cautions(awaiting, simulatedModel(awaiting)), "count on an answer from Elm")
	assert.Contains(t, Cautions(term(2_000_000, nil), &Outlook{WouldDecline: true})[0], "a life that we would decline")
}

func TestFiguresAreRounded(t *testing.T) {
	assert.Equal(t, []string{"under 5%", "5%", "35%", "95%", "over 95%"},
		[]string{Chance(0), Chance(0.05), Chance(0.33), Chance(0.95), Chance(1)})
	assert.Equal(t, []string{"$0", "$87", "$12,300"}, []string{About(0), About(87.2), About(12_345)})
}

func BenchmarkWhomToAsk(b *testing.B) {
	for _, plan := range []library.Plan{library.LevelTerm, library.UniversalLife} {
		for _, face := range []money.Dollars{2_000_000, 12_000_000} {
			v := quoted(b, plan, face, rated(250))
			model := simulatedModel(v)
			b.Run(string(plan)+" "+face.String(), func(b *testing.B) {
				for b.Loop() {
					of(b, v, model, WhomToAsk)
				}
			})
		}
	}
}
