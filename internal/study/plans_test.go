package study

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// oneCase is a grid of one life, aged 55.
func oneCase(source *Source, product library.Key, cohort Cohort, percent float64, faces ...float64) Grid {
	return Grid{
		Product: product, Cohorts: []Cohort{cohort}, Ages: pricing.Series{55}, Ratings: pricing.Series{percent}, Faces: faces,
		Reinsurers: source.PanelFor(product),
	}
}

// placedAsOnTheDesk gives the desk a grid's cases with the study's offers, and gives back the last one's placements.
func placedAsOnTheDesk(t *testing.T, source *Source, grid Grid, shift int) (placed placement.Methods) {
	t.Helper()
	in := onGrid(KindMethods, source, grid).(*Methods)
	ls := &lives{market: grid.market(source), cohort: grid.Cohorts[0], age: 55}
	for _, face := range grid.Faces {
		c, ok := ls.modelCase(grid.Ratings[0], money.Dollars(face))
		require.True(t, ok, ls.unpriced)
		risk := grid.Cohorts[0].risk(grid.Product, 55)
		risk.Face = c.face
		if grid.Product == "survivorship" {
			age := 55 - grid.YearsYounger
			risk.Second = &library.Insured{Sex: library.Female, Class: risk.Class, Age: library.Age{Nearest: age, Last: age}}
		}
		a := library.Application{Risk: risk, OwnRating: &c.actual}
		offers, err := c.offers(c.actual, shift)
		require.NoError(t, err)
		for _, offer := range offers {
			a.Offers = append(a.Offers, offer.Offer)
		}
		built, err := source.Build(a)
		require.NoError(t, err)
		placed, err = placement.Compare(built.Worksheet)
		require.NoError(t, err)
		in.OfferShifts = pricing.Series{float64(shift)}
		tried, err := in.try(c)
		require.NoError(t, err)
		for approach := aggressive; approach < approaches; approach++ {
			want := placed.Of(approachMethods[approach])
			require.NotNil(t, want)
			assert.InDelta(t, want.PVProfit, tried.outcomes[approach].byOffers[0].profit, 0.01, "%s, %s", c, approachNames[approach])
		}
	}
	return placed
}

func TestEveryPlansModelCasesArePlacedAsRealOnes(t *testing.T) {
	source := sample(t, false)
	placedAsOnTheDesk(t, source, oneCase(source, "universal-life", "male smoker", 200, 2e6, 4e6), 0)
	couple := oneCase(source, "survivorship", "male nonsmoker", 200, 2e6)
	for _, couple.Partner = range []Partner{{YearsYounger: 3}, {YearsYounger: -2, RatedAlike: true}} {
		placedAsOnTheDesk(t, source, couple, 0)
	}
	couple.Cohorts[0] = "male preferred"
	couple.Ratings[0] = 100
	placedAsOnTheDesk(t, source, couple, 0)

	coinsured := oneCase(source, "term-20", "male nonsmoker", 200, 2e6)
	coinsured.Reinsurers = []library.Key{"rowan"}
	assert.Equal(t, "Rowan Sample Re", *placedAsOnTheDesk(t, source, coinsured, -1).Compromise.Reinsurer)
}

func TestAPreferredClassTakesNoTables(t *testing.T) {
	source := sample(t, false)
	on := func(cohort Cohort) *Result {
		return ran(t, onGrid(KindMethods, source, oneCase(source, "term-20", cohort, 200, 2e6)), source)
	}
	preferred := on("male preferred_plus")
	assert.Equal(t, on("male nonsmoker").Measures, preferred.Measures)
	assert.NotZero(t, cell(t, preferred, "Cases", "Male preferred plus, as nonsmoker 55", "Compromise, margin").Number)

	issued := placedAsOnTheDesk(t, source, oneCase(source, "term-20", "male preferred_plus", 100, 2e6, 3e6), 1).Aggressive.IssueRating
	assert.Equal(t, pricing.Rating{Percent: 125, Class: "nonsmoker"}, issued)
	assert.Len(t, FromLibrary(KindMethods, source, "term-20").(*Methods).Cohorts, 4, "a form starts with each rated life once")
}

func TestEachFaceIsPricedInItsBand(t *testing.T) {
	source := sample(t, false)
	source.Product("term-20").Class(library.Male, "nonsmoker").Bands = []library.FaceBand{{FromFace: 3_000_000, Percent: 95}}
	elm := source.TreatyByKey("elm")
	elm.Pay = []library.PayRow{
		{Faces: library.FaceRange{To: 2_000_000}, Percent: new(100.0)},
		{Faces: library.FaceRange{From: 2_000_001, To: 4_000_000}, Percent: new(80.0)},
	}
	grid := oneCase(source, "term-20", "male nonsmoker", 200, 1.5e6, 2e6, 2.5e6, 3e6, 4.5e6)
	placedAsOnTheDesk(t, source, grid, 0)
	r := ran(t, onGrid(KindReinsurers, source, grid), source)
	rating := func(face string) string {
		return cell(t, r, "Equivalent ratings", "Male nonsmoker 55 200% "+face, "Elm Sample Re").String()
	}
	assert.Equal(t, []string{"200%", "250%"}, []string{rating("$2,000,000"), rating("$2,500,000")})
	require.Len(t, r.Unpriced, 1)
	assert.Equal(t, "Male nonsmoker, age 55, in the band from $4,000,001, with Elm Sample Re", r.Unpriced[0].What)
}

func TestARatingThatNoPremiumFundsIsLeftOutWithItsReason(t *testing.T) {
	source := sample(t, false)
	// With one premium, of which the load takes 60%, only the healthier lives can be funded.
	terms := &source.Product("universal-life").UniversalLife
	terms.PremiumYears = 1
	terms.Load = pricing.Series{0.6}
	grid := oneCase(source, "universal-life", "female nonsmoker", 100, 2e6)
	grid.Ratings = pricing.Series{100, 1000}
	want := Unpriced{"Female nonsmoker, age 55, 1000%, $2,000,000", "at this rating, " + pricing.ErrUnfunded.Error()}
	for _, kind := range []Kind{KindMethods, KindTreaties} {
		r := ran(t, onGrid(kind, source, grid), source)
		assert.Contains(t, r.Unpriced, want, kind)
		assert.Len(t, r.Sections[len(r.Sections)-1].Rows, 1, kind)
	}
}

func TestTheOwnCostOfTwoLivesImpliesTheirRating(t *testing.T) {
	source := sample(t, false)
	ls := &lives{market: newMarket(source, "survivorship", Partner{YearsYounger: 4}, nil), cohort: "female smoker", age: 45}
	c, ok := ls.modelCase(250, 1_000_000)
	require.True(t, ok)
	assert.Equal(t, 41, c.SecondIssueAge)
	implied, _ := c.standard.ImpliedPercent(c.ownCost(c.actual), c.actual)
	assert.InDelta(t, 250, implied, 1e-6)

	r := ran(t, FromLibrary(KindReinsurers, source, "survivorship"), source)
	assert.Contains(t, fmt.Sprint(r.Conclusion), "a second life of the other sex and the same class, of the same age, who is standard")
	refusal(t, source, KindMethods, "partner_years_younger", "makes the partner of a life aged 35 be 32", func(in *Methods) {
		in.Product = "survivorship"
		in.YearsYounger = 3
	})
}

func TestACoinsurerIsComparedByTheProfitGivenUp(t *testing.T) {
	source := sample(t, false)
	grid := oneCase(source, "term-20", "male nonsmoker", 200, 2e6)
	r := ran(t, onGrid(KindReinsurers, source, grid), source)
	withoutRowan := grid
	withoutRowan.Reinsurers = slices.DeleteFunc(slices.Clone(grid.Reinsurers), func(key library.Key) bool { return key == "rowan" })
	assert.Equal(t, ran(t, onGrid(KindReinsurers, source, withoutRowan), source).Sections[0], r.Sections[0], "it moves no median")

	// Its treaty has the allowances that the study of treaties is given here.
	product := source.Product("term-20")
	product.AutomaticExpense = 0
	source.TreatyByKey("rowan").PremiumTaxRefunded = false
	treaties := ran(t, &Treaties{Grid: grid, FirstYearAllowance: 1, RenewalAllowance: 0.18}, source)
	margin := func(row string) float64 { return cell(t, treaties, "Arrangements", row, "Margin").Number }
	assert.InDelta(t, margin("Coinsurance"), margin("Automatic coinsurance, Rowan"), 1e-12)
	grid.Reinsurers = []library.Key{"rowan"}
	alone := ran(t, onGrid(KindReinsurers, source, grid), source)
	givenUp := cell(t, alone, "Cost of ceding", "Rowan", "Margin given up").Number
	assert.InDelta(t, margin("No reinsurance")-margin("Coinsurance"), givenUp, 1e-12)
	assert.Contains(t, alone.Conclusion[0], "Rowan Sample Re coinsures, so it has no rates to compare")
}

func TestThePanelFollowsTheProduct(t *testing.T) {
	source := sample(t, false)
	assert.Contains(t, source.PanelFor("term-20"), library.Key("rowan"))
	assert.NotContains(t, source.PanelFor("whole-life"), library.Key("rowan"))
	source.TreatyByKey("rowan").Products = nil
	assert.NotContains(t, source.PanelFor("universal-life"), library.Key("rowan"))
	assert.Equal(t, []library.Key{"alder", "cedar", "elm", "hazel"}, source.PanelFor("survivorship"))
	refusal(t, source, KindMethods, "reinsurers", "Birch Sample Re has no open treaty that covers Sample Survivorship", func(in *Methods) {
		in.Product = "survivorship"
	})
}
