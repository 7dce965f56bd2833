package pricing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReturns(t *testing.T) {
	two := ReturnOf([]float64{-50, -100, 600, 300, -100})
	assert.InDelta(t, 1.854418, two.Rate, 1e-6)
	assert.InDeltaSlice(t, []float64{-0.768895}, two.OtherRoots, 1e-6)

	assert.InDelta(t, -0.1, ReturnOf([]float64{-100, 90}).Rate, 1e-12)
	assert.InDelta(t, 0.1, ReturnOf([]float64{-100, 110}).Rate, 1e-12)
	assert.InDelta(t, 0.1, ReturnOf([]float64{0, -100e8, 110e8, 0}).Rate, 1e-12)
	assert.Equal(t, Return{}, ReturnOf([]float64{100, 100}))
	assert.Equal(t, Return{}, ReturnOf([]float64{0, 0}))

	loan := ReturnOf([]float64{100, -110})
	assert.False(t, loan.Found, "the value rises through zero")
	assert.InDeltaSlice(t, []float64{0.1}, loan.OtherRoots, 1e-12)

	close := ReturnOf([]float64{-1, 1.1 + 1.1001, -1.1 * 1.1001})
	assert.InDelta(t, 0.1001, close.Rate, 1e-9)
	assert.InDeltaSlice(t, []float64{0.1}, close.OtherRoots, 1e-9)
}

func TestEveryChangeOfSignOnAGridIsFound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		flows := make(polynomial, 2+r.IntN(MaxYears-1))
		for i := range flows {
			flows[i] = r.NormFloat64()
		}
		result := ReturnOf(flows)
		roots := result.OtherRoots
		if result.Found {
			roots = append(roots, result.Rate)
		}
		for v := 0.01; v < 98; v *= 1.01 {
			inside := 0
			for _, root := range roots {
				if at := 1 / (1 + root); at >= v && at < v*1.01 {
					inside++
				}
			}
			require.Equal(t, (flows.at(v) < 0) != (flows.at(v*1.01) < 0), inside%2 == 1, "near v = %g", v)
		}
	}
}

func TestTheLastYearOfATableCounts(t *testing.T) {
	for _, last := range []float64{1, 0.5} {
		val := ValueWholeLife([]float64{1.0 / 3, 0.5, last}, 0)
		assert.InDelta(t, 1000, val.SinglePremium(), 1e-9)
		assert.InDelta(t, 2, val.AnnuityDue(), 1e-12)
	}
}

func TestARatingSurvivesAChangeOfInterest(t *testing.T) {
	q := RatedMortality([]float64{0.01}, 200, Linear)
	assert.InDelta(t, 20, ValueTerm(q, 0).SinglePremium(), 1e-9)
	assert.InDelta(t, 19.0476, ValueTerm(q, 0.05).SinglePremium(), 1e-4)
}

func TestReservesRollForward(t *testing.T) {
	q := []float64{0.01, 0.02, 0.04, 0.08}
	val := ValueTerm(q, 0.05)
	rated := ValueTerm(RatedMortality(q, 200, Linear), 0.05)
	last := 0.0
	for year, reserve := range val.NetLevelReserve() {
		assert.InDelta(t, (last+val.NetLevelPremium())*1.05, 1000*q[year]+(1-q[year])*reserve, 1e-9)
		last = reserve
	}
	assert.Zero(t, last)
	assert.Zero(t, val.PreliminaryTermReserve().At(1))
	assert.InDeltaSlice(t, ValueTerm(q[1:], 0.05).NetLevelReserve(), val.PreliminaryTermReserve()[1:], 1e-9)
	assert.InDelta(t, rated.SinglePremium(), val.SinglePremium()+val.NetExtraPremium(rated)*rated.AnnuityDue(), 1e-9)
	want := ValueTerm([]float64{0.16}, 0.05).SinglePremium() - 80/1.05 - val.NetExtraPremium(rated)
	assert.InDelta(t, want, val.ExtraReserve(rated).At(3), 1e-9)
}

func smallBasis(method MortalityMethod) *Basis {
	return &Basis{
		Years: 4, Economics: Economics{Interest: Series{0.05}}, Premium: Series{10}, Lapse: Series{0.1},
		Mortality: Mortality{Method: method, Standard: Series{0.01, 0.05, 0.2, 0.5}},
		Rated:     []RatedPoint{{Percent: 150, ExtraPremium: Series{2}}, {Percent: 200, ExtraPremium: Series{3}}},
	}
}

func TestOwnMortalityImpliesItsOwnRating(t *testing.T) {
	for _, method := range []MortalityMethod{Linear, Exponential} {
		for _, percent := range []float64{60, 100, 175, 400} {
			b := smallBasis(method)
			rates := RatedMortality(b.Mortality.Standard, percent, method)
			for i := range rates {
				rates[i] *= 1000
			}
			implied, ok := NewModel(b, 1000, Rating{Percent: 300}).ImpliedPercent(rates, Rating{Percent: 100})
			require.True(t, ok)
			assert.InDelta(t, percent, implied, 1e-7, method)
		}
	}
	_, ok := NewModel(smallBasis(Linear), 1000, Rating{Percent: 100}).ImpliedPercent(Series{1000}, Rating{Percent: 100})
	assert.False(t, ok)
}

func TestExtraPremiumsAreInterpolatedAndExtended(t *testing.T) {
	model := NewModel(smallBasis(Linear), 1000, Rating{Percent: 100})
	for percent, want := range map[float64]float64{75: 10, 100: 10, 125: 11, 175: 12.5, 300: 15} {
		values, err := model.Values(Rating{Percent: percent})
		require.NoError(t, err)
		assert.InDelta(t, want, values[0].Paid(), 1e-12)
	}
}

func TestAPreparedProjectionAllocatesNothing(t *testing.T) {
	model := NewModel(smallBasis(Linear), 1000, Rating{Percent: 100})
	var (
		issue   Issue
		cession Cession
		ledger  Ledger
	)
	values, err := model.Values(Rating{Percent: 150})
	require.NoError(t, err)
	model.Issue(&issue, values, false)
	model.Cede(&cession, values, 1)
	assert.Zero(t, testing.AllocsPerRun(10, func() { model.Project(&ledger, &issue, &cession) }))
}

func TestNaNIsRefused(t *testing.T) {
	b := smallBasis(Linear)
	b.TaxRate = math.NaN()
	b.Premium = Series{1, math.Inf(1)}
	problems := b.Problems()
	assert.Contains(t, problems.Of("tax_rate"), "NaN")
	assert.Contains(t, problems.Of("premium"), "year 2")
}

func TestEquivalenceLeavesNoLossOnARatedLife(t *testing.T) {
	q := []float64{0.05, 0.1, 0.2, 0.4, 1}
	standard, rated := ValueWholeLife(q, 0.04).PaidFor(3), ValueWholeLife(RatedMortality(q, 200, Linear), 0.04).PaidFor(3)
	assert.InDelta(t, 1+0.9/1.04+0.9*0.8/1.04/1.04, rated.AnnuityDue(), 1e-12)
	premium := standard.NetLevelPremium() + standard.EquivalentExtraPremium(rated)
	assert.InDelta(t, rated.SinglePremium(), premium*rated.AnnuityDue(), 1e-9)
	assert.InDelta(t, ValueWholeLife(q[3:], 0.04).SinglePremium(), standard.NetLevelReserve().At(3), 1e-9, "paid up")
}

func TestRatingNames(t *testing.T) {
	for want, rating := range map[string]Rating{
		"Preferred plus":            {Percent: 100, Class: "preferred_plus"},
		"Standard nonsmoker":        {Percent: 100, Class: "nonsmoker"},
		"Table 2 tobacco":           {Percent: 150, Class: "standard_tobacco"},
		"Uninsurable / Table 4":     {Uninsurable: true, Second: &Rating{Percent: 200}},
		"Table 1 smoker / Standard": {Percent: 125, Class: "smoker", Second: &Rating{Percent: 100}},
	} {
		assert.Equal(t, want, rating.String())
	}
	for percent, want := range map[float64]string{100: "Standard", 130: "130%", 137.5: "Table 1.5", 200: "Table 4"} {
		assert.Equal(t, want, Rating{Percent: percent}.String())
	}
	assert.Equal(t, "Table 2 + $2.50 per 1,000 for life + $5.00 per 1,000 for 3 years",
		Rating{Percent: 150, FlatExtras: []FlatExtra{{2.5, 0}, {5, 3}}}.String())
}
