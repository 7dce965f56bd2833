package library_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	. "github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

const samplePool Key = "sample-pool"

// filedPool has the filed grid, and neither shops an excess nor shaves unless a change says so.
func filedPool(t *testing.T, change func(*Pool)) *Library {
	var grid Limits
	for i, amount := range []money.Dollars{20_000_000, 10_000_000, 5_000_000, 7_000_000, 3_500_000, 1_750_000} {
		ages := []Band{{To: new(65)}, {From: 66, To: new(75)}}[i/3]
		grid = append(grid, LimitRow{IssueAges: ages, UpToTables: []float64{2, 8, 16}[i%3], Amount: &amount})
	}
	pool := &Pool{
		Name: "Filed", Basis: ExcessOfRetention, FlatExtraPerTable: 2.5, BindingLimits: grid,
		JumboLimits: Limits{{UpToTables: 16, Amount: new(money.Dollars(50_000_000))}},
		Members:     []PoolMember{{Reinsurer: "alder", Percent: 50}, {Reinsurer: "elm", Percent: 25}, {Reinsurer: "hazel", Percent: 25}},
	}
	if change != nil {
		change(pool)
	}
	require.Empty(t, pool.Problems())
	return sample().With(versionOf(samplePool, pool))
}

func rated(product Key, age int, tables float64, face money.Dollars, extras ...pricing.FlatExtra) Application {
	a := Application{Risk: man(product, age), OwnRating: &pricing.Rating{Percent: 100 + 25*tables, FlatExtras: extras}}
	a.Face = face
	return a
}

func bind(t *testing.T, lib *Library, a Application, use PoolUse) Binding {
	binding, err := lib.Bind(samplePool, a, use)
	require.NoError(t, err)
	return binding
}

func TestEachEdgeOfTheFiledGrid(t *testing.T) {
	lib := filedPool(t, nil)
	for _, c := range []struct {
		age          int
		tables, flat float64
		limit        money.Dollars
	}{
		{65, 2, 0, 20_000_000}, {65, 3, 0, 10_000_000}, {65, 8, 0, 10_000_000}, {65, 9, 0, 5_000_000}, {65, 16, 0, 5_000_000},
		{66, 2, 0, 7_000_000}, {66, 3, 0, 3_500_000}, {66, 8, 0, 3_500_000}, {66, 9, 0, 1_750_000}, {66, 16, 0, 1_750_000},
		{75, 2, 0, 7_000_000}, {75, 3, 0, 3_500_000}, {75, 8, 0, 3_500_000}, {75, 9, 0, 1_750_000}, {75, 16, 0, 1_750_000},
		{65, 17, 0, 0}, {66, 17, 0, 0}, {75, 17, 0, 0},
		{76, 0, 0, 0}, {76, 2, 0, 0}, {76, 16, 0, 0}, {65, 2.5, 0, 10_000_000},
		{65, 0, 5, 20_000_000}, {65, 0, 5.01, 10_000_000}, {65, 6, 5, 10_000_000}, {65, 6, 7.5, 5_000_000}, {65, 16, 0.01, 0},
	} {
		at := func(face money.Dollars) Binding {
			return bind(t, lib, rated("whole-life", c.age, c.tables, face, pricing.FlatExtra{PerThousand: c.flat, Years: 3}), PoolUse{})
		}
		small := at(1_500_000)
		assert.Equal(t, c.limit, small.BindingLimit, c)
		if c.limit == 0 {
			assert.Contains(t, small.Bars, BarOutsideBindingGrid, c)
			continue
		}
		full := at(small.Kept + c.limit)
		assert.Empty(t, full.Bars, c)
		assert.Equal(t, c.limit, full.Ceded, c)
		assert.Equal(t, []Bar{BarOverBindingLimit}, at(small.Kept+c.limit+1).Bars, c)
	}
}

func TestA76YearOldAtTable12ForNineMillionBindsNoPool(t *testing.T) {
	a := rated("whole-life", 76, 12, 9_000_000)
	pools := sample().Pools(a.Product)
	require.Len(t, pools, 2)
	for _, pool := range pools {
		binding, err := sample().Bind(pool.Key, a, PoolUse{})
		require.NoError(t, err)
		assert.False(t, binding.Binds(), pool.Key)
		a.Pool = pool.Key
		_, err = sample().Build(a)
		assert.ErrorContains(t, err, "cannot be bound, since", pool.Key)
	}
}

func TestWhatIsOnTheLifeCountsAgainstEachLimit(t *testing.T) {
	lib := filedPool(t, nil)
	a := rated("whole-life", 45, 4, 5_000_000)
	a.AlreadyKept = 400_000
	use := PoolUse{Held: 5_600_000, OwnCover: 6_000_000, OtherCover: 39_000_000}
	binding := bind(t, lib, a, use)
	assert.Empty(t, binding.Bars)
	assert.Equal(t, []money.Dollars{600_000, 4_400_000, 10_000_000, 50_000_000},
		[]money.Dollars{binding.Kept, binding.Ceded, binding.WouldHold, binding.AllCover})
	use.Held++
	use.OtherCover++
	assert.Equal(t, []Bar{BarOverBindingLimit, BarOverJumboLimit}, bind(t, lib, a, use).Bars)

	shops := filedPool(t, func(p *Pool) { p.ShopsExcess = true })
	part := bind(t, shops, a, PoolUse{Held: 7_000_000})
	assert.Equal(t, []money.Dollars{600_000, 3_000_000, 1_400_000}, []money.Dollars{part.Kept, part.Ceded, part.ToShop})
	assert.True(t, part.Binds())
	assert.Equal(t, []Bar{BarOverBindingLimit}, bind(t, shops, a, PoolUse{Held: 10_000_000}).Bars)
}

func TestCasesThatNoAmountLetsIn(t *testing.T) {
	lib := filedPool(t, nil)
	assert.Equal(t, []Bar{BarNothingToCede}, bind(t, lib, rated("whole-life", 45, 4, 1_000_000), PoolUse{}).Bars)
	assert.Equal(t, []Bar{BarSmallestCession}, bind(t, lib, rated("whole-life", 45, 4, 1_000_001), PoolUse{}).Bars)
	a := rated("whole-life", 45, 4, 2_000_000)
	a.ActualRating = &pricing.Rating{Percent: 525}
	assert.Contains(t, bind(t, lib, a, PoolUse{}).Bars, BarOutsideBindingGrid, "the worse of the own and actual ratings counts")
	a.OwnRating = nil
	assert.Equal(t, []Bar{BarDeclined}, bind(t, lib, a, PoolUse{}).Bars)

	closed := lib.With(versionOf("elm", changed(t, "elm", func(treaty *Treaty) { treaty.Closes = civil.On(2026, 2, 28) })))
	_, err := closed.Bind(samplePool, rated("whole-life", 45, 4, 2_000_000), PoolUse{})
	assert.ErrorContains(t, err, "elm, a member of the pool, has no open treaty")
	assert.Nil(t, filedPool(t, func(p *Pool) { p.Closes = civil.On(2026, 2, 28) }).PoolVersion(samplePool, "whole-life"))
}

func TestAFirstDollarPoolKeepsItsShareUpToTheRetention(t *testing.T) {
	lib := filedPool(t, func(p *Pool) {
		p.Basis = FirstDollar
		p.KeptPercent = 20
	})
	keptOf := map[money.Dollars]money.Dollars{500_000: 100_000, 500_001: 100_001, 5_000_000: 1_000_000, 8_000_000: 1_000_000}
	for face, kept := range keptOf {
		binding := bind(t, lib, rated("whole-life", 45, 4, face), PoolUse{})
		assert.Empty(t, binding.Bars)
		assert.Equal(t, []money.Dollars{kept, face - kept}, []money.Dollars{binding.Kept, binding.Ceded})
	}
}

func TestTwoLivesAreBoundAtTheOlderAgeAndTheHigherRating(t *testing.T) {
	lib := filedPool(t, func(p *Pool) { p.Members = []PoolMember{{Reinsurer: "alder", Percent: 100}} })
	a := Application{Risk: couple(70, 60), OwnRating: &pricing.Rating{Percent: 100, Second: &pricing.Rating{Percent: 325}}}
	a.Face = 2_000_000
	assert.Equal(t, money.Dollars(1_750_000), bind(t, lib, a, PoolUse{}).BindingLimit)
	a.Pool = samplePool
	assert.True(t, recommend(t, lib, a).Automatic())
	a.OwnRating.Second = &pricing.Rating{Uninsurable: true}
	assert.Contains(t, bind(t, lib, a, PoolUse{}).Bars, BarOutsideBindingGrid)
}

func recommend(t *testing.T, lib *Library, a Application) *placement.Placement {
	best, err := placement.Recommend(build(t, lib, a).Worksheet)
	require.NoError(t, err)
	require.NotNil(t, best)
	return best
}

func TestAPoolCountsAnIncreasingBenefitAtItsHighest(t *testing.T) {
	lib := filedPool(t, func(p *Pool) { p.ShopsExcess = true })
	a := rated("universal-life", 55, 4, 10_500_000)
	assert.Zero(t, bind(t, lib, a, PoolUse{}).ToShop)
	a.Funding.Option = pricing.IncreasingBenefit
	alone := bind(t, lib, a, PoolUse{})
	assert.Positive(t, alone.ToShop)
	assert.InDelta(t, 10_000_000, float64(alone.Ceded)*alone.UltimateMultiple, alone.UltimateMultiple)
	assert.LessOrEqual(t, alone.WouldHold, alone.BindingLimit)

	a.Pool = samplePool
	a.Offers = []Offer{offer("elm", 300, ""), offer("cedar", 225, "")}
	built := build(t, lib, a)
	require.Len(t, built.Unpriced, 1)
	assert.Equal(t, Unpriced{
		Reinsurer: "elm",
		Reason: "at its rating the death benefit grows so far that " +
			"Filed cannot be bound, since all cover on the life is above its jumbo limit",
	}, built.Unpriced[0])
	assert.Less(t, built.Pool.Ceded, alone.Ceded, "a higher issue rating builds a larger account")
	assert.Equal(t, built.Pool.Ceded, built.Worksheet.Pooled())
	assert.Empty(t, built.Worksheet.Problems())
}

func TestShavingIssuesAtStandardOnThePoolsRates(t *testing.T) {
	lib := filedPool(t, func(p *Pool) {
		p.Shaving = Shaving{UpToTables: 2, IssueAges: Band{From: 18, To: new(60)}, MaxFace: 2_000_000, RatePercent: 115}
	})
	a := rated("term-20", 60, 2, 2_000_000)
	for why, other := range map[string]Application{
		"age":        rated("term-20", 61, 2, 2_000_000),
		"rating":     rated("term-20", 60, 3, 2_000_000),
		"face":       rated("term-20", 60, 2, 2_000_001),
		"flat extra": rated("term-20", 60, 1, 2_000_000, pricing.FlatExtra{PerThousand: 1}),
		"standard":   rated("term-20", 60, 0, 2_000_000),
	} {
		binding := bind(t, lib, other, PoolUse{})
		assert.False(t, binding.Shaved, why)
		assert.Equal(t, 100.0, binding.RatePercent, why)
	}
	assert.False(t, bind(t, lib, a, PoolUse{Held: 1}).Shaved)

	a.Pool = samplePool
	built := build(t, lib, a)
	standard := quoteOf(t, lib, "alder", a.Risk, pricing.Rating{Percent: 100}, 2)
	assert.InDelta(t, 1.15*standard[1].Rate, built.Worksheet.Offers[0].Rates.At(2), 1e-6)
	assert.Equal(t, 150.0, built.Worksheet.ActualRating.Percent)
	assert.Equal(t, "Standard", recommend(t, lib, a).IssueRating.String())
}

func TestAPooledWorksheetBearsTheAutomaticExpenseOnlyIfNothingIsShopped(t *testing.T) {
	lib := filedPool(t, func(p *Pool) { p.ShopsExcess = true })
	product := lib.Product("whole-life")
	firstYear := func(a Application) float64 {
		return build(t, lib, a).Worksheet.Basis.Expenses.PerPolicy.At(1) - product.Expenses.PerPolicy.At(1)
	}
	a := rated("whole-life", 45, 4, 11_000_000)
	a.Pool = samplePool
	assert.Equal(t, product.AutomaticExpense, firstYear(a))
	a.Face += 500_000
	assert.Equal(t, product.ShoppingExpense, firstYear(a))
	a.SentTo = []Key{"alder"}
	assert.Equal(t, product.ShoppingExpense, firstYear(a))
}

func TestAMemberMayAlsoOfferOnTheRest(t *testing.T) {
	capped := changed(t, "alder", func(treaty *Treaty) {
		treaty.Capacity = new(money.Dollars(5_500_000))
		treaty.CapacityLimits = nil
	})
	lib := filedPool(t, func(p *Pool) { p.ShopsExcess = true }).With(versionOf("alder", capped))
	a := rated("whole-life", 45, 4, 11_500_000)
	a.Class = "preferred"
	a.Pool = samplePool
	a.PoolUse.Reinsurers = []Reinsurer{{Key: "elm", Name: "Elm Re"}}
	a.Offers = []Offer{offer("alder", 150, "")}
	built := build(t, lib, a)
	assert.Equal(t, money.Dollars(500_000), *built.Worksheet.Offers[0].Capacity)
	best := recommend(t, lib, a)
	assert.Equal(t, []placement.Cession{
		{Reinsurer: "alder", Ceded: 500_000, NeedsConsent: true},
		{Reinsurer: "alder (automatic)", Ceded: 5_000_000, Automatic: true},
		{Reinsurer: "Elm Re (automatic)", Ceded: 2_500_000, Automatic: true},
		{Reinsurer: "hazel (automatic)", Ceded: 2_500_000, Automatic: true},
	}, best.Cessions)
	assert.Equal(t, "Table 4", best.IssueRating.TableName())

	stored, err := strictjson.Encode(built.Origin)
	require.NoError(t, err)
	var origin Origin
	require.NoError(t, strictjson.Decode(stored, &origin))
	assert.True(t, slices.ContainsFunc(origin.Versions, func(r Ref) bool { return r.Kind == KindPool }))
	for i, member := range origin.Pool.Members {
		assert.True(t, slices.ContainsFunc(origin.Versions, func(r Ref) bool { return r.Kind == KindTreaty && r.Key == member.Treaty }))
		rating := origin.Pool.Rating
		later, err := lib.Quote(member.Treaty, a.WithClass(0, rating.Class), rating, origin.Pool.RatePercent, 7, 7)
		require.NoError(t, err)
		assert.Equal(t, built.Worksheet.Offers[1+i].Rates.At(7), later[0].Rate, "the record prices any later year")
	}
}

func TestAReleasedTreatysLimitsAreAPoolOfOne(t *testing.T) {
	contents, err := libraryfile.Read(os.DirFS("../../cmd/web/testdata/releases/v1.0.0/library"), libraryfile.Name)
	require.NoError(t, err)
	lib := libraryOf(contents.Entries)
	pools := lib.Pools("whole-life")
	require.Len(t, pools, 1)
	assert.Zero(t, pools[0].Item.(*Pool).LooksBackTo(lib.Date), "any earlier shopping bars it")
	bars := func(a Application, use PoolUse) []Bar {
		binding, err := lib.Bind(pools[0].Key, a, use)
		require.NoError(t, err)
		assert.True(t, binding.ForTreaty)
		return binding.Bars
	}
	a := rated("whole-life", 45, 4, 2_000_000)
	assert.Empty(t, bars(a, PoolUse{OtherCover: 23_000_000}))
	assert.Equal(t, []Bar{BarOverJumboLimit}, bars(a, PoolUse{OtherCover: 23_000_001}))
	assert.Equal(t, []Bar{BarOverBindingLimit}, bars(a, PoolUse{OwnCover: 1}), "all that is ceded on the life counts")
	assert.Equal(t, []Bar{BarOverBindingLimit}, bars(rated("whole-life", 45, 4, 2_000_001), PoolUse{}))
	assert.Equal(t, []Bar{BarNoRetention}, bars(rated("whole-life", 45, 17, 500_000), PoolUse{}))
	a.Pool = pools[0].Key
	assert.Equal(t, []placement.Cession{{Reinsurer: "alder (automatic)", Ceded: 1_000_000, Automatic: true}}, recommend(t, lib, a).Cessions)
}

func TestSharesAddUpToTheDollar(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 1))
	for range 5000 {
		pool := &Pool{}
		left := 1_000_000 // in ten-thousandths of a percent
		for members := 1 + r.IntN(placement.MaxPoolMembers); members > 0; members-- {
			share := left
			if members > 1 {
				share = 1 + r.IntN(left-members+1)
			}
			left -= share
			pool.Members = append(pool.Members, PoolMember{Percent: float64(share) / 10_000})
		}
		amount := money.Dollars(r.Int64N(int64(money.Max)) >> r.IntN(34))
		var total money.Dollars
		for i, ceded := range pool.Apportion(amount) {
			total += ceded
			require.InDelta(t, float64(amount)*pool.Members[i].Percent/100, float64(ceded), 1)
		}
		require.Equal(t, amount, total)
	}
}

func TestAnUnsoundPoolNamesItsFault(t *testing.T) {
	for want, change := range map[string]func(*Pool){
		"member: the shares add up to 99.99%":        func(p *Pool) { p.Members[0].Percent -= 0.01 },
		"member[1].reinsurer: is already the member": func(p *Pool) { p.Members[1].Reinsurer = p.Members[0].Reinsurer },
		"member[0].percent":                          func(p *Pool) { p.Members[0].Percent = 0 },
		"kept_percent: must be above 0":              func(p *Pool) { p.Basis = FirstDollar },
		"kept_percent: is only for":                  func(p *Pool) { p.KeptPercent = 10 },
		"jumbo_limit":                                func(p *Pool) { p.JumboLimits = nil },
		"binding_limit[1].issue_ages: overlaps":      func(p *Pool) { p.BindingLimits[1] = p.BindingLimits[0] },
		"flat_extra_per_table":                       func(p *Pool) { p.FlatExtraPerTable = 0 },
		"look_back_years":                            func(p *Pool) { p.LookBackYears = -1 },
		"shaving.rate_percent":                       func(p *Pool) { p.Shaving.RatePercent = 1.15 },
		"shaving.up_to_tables":                       func(p *Pool) { p.Shaving.UpToTables = 0 },
		`no treaty with "oak"`:                       func(p *Pool) { p.Members[0].Reinsurer = "oak" },
	} {
		pool := changed(t, samplePool, change)
		assert.Contains(t, fmt.Sprint(pool.Problems(), sample().Unresolved(samplePool, pool)), want)
	}
	narrowed := with(t, "elm", func(treaty *Treaty) { treaty.Products = []Key{"term-20"} })
	assert.ErrorContains(t, narrowed.Unresolved(samplePool, changed(t, samplePool, func(*Pool) {})), "elm has no treaty that covers")
}

func TestAPoolThatCanNeverBindSomeCasesIsCautioned(t *testing.T) {
	cautionsOf := func(change func(*Pool)) []string {
		all := &AllVersions{}
		for _, kind := range Kinds {
			all.Catalogue = append(all.Catalogue, sample().Of(kind)...)
		}
		return all.Cautions(versionOf(samplePool, changed(t, samplePool, change)))
	}
	assert.Empty(t, cautionsOf(func(*Pool) {}))
	assert.Contains(t, fmt.Sprint(cautionsOf(func(p *Pool) { p.JumboLimits = p.JumboLimits[:2] })), "leave out some of the ages 66 to 75")
	assert.Contains(t, fmt.Sprint(cautionsOf(func(p *Pool) { p.Members[0].Reinsurer = "oak" })), "oak has no open treaty for")
}
