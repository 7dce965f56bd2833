package study

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// sample is the sample library, with three more reinsurers if a test wants eight.
func sample(t testing.TB, eight bool) *Source {
	folder, err := fs.Sub(examples.Files, "library")
	require.NoError(t, err)
	contents, err := libraryfile.Read(folder, libraryfile.Name)
	require.NoError(t, err)
	for _, entry := range contents.Entries {
		if eight && slices.Contains([]library.Key{"alder", "elm", "hazel"}, entry.Key) {
			entry.Key += "-2"
			contents.Entries = append(contents.Entries, entry)
			contents.Reinsurers = append(contents.Reinsurers, library.Reinsurer{Key: entry.Key, Name: string(entry.Key)})
		}
	}
	return SourceFrom(contents, civil.On(2026, 3, 2))
}

func paper[T Inputs](t testing.TB, kind Kind) T {
	inputs, err := FromPaper(kind)
	require.NoError(t, err)
	return inputs.(T)
}

func ran(t testing.TB, inputs Inputs, company *Source) *Result {
	t.Helper()
	source, err := SourceFor(inputs, company)
	require.NoError(t, err)
	result, err := Run(t.Context(), inputs, source, &Progress{})
	require.NoError(t, err)
	return result
}

// cell finds a figure by its table, the start of its row and its column.
func cell(t testing.TB, r *Result, table, row, column string) render.Cell {
	t.Helper()
	for _, s := range r.Sections {
		for _, cells := range s.Rows {
			if s.Name == table && strings.HasPrefix(fmt.Sprint(cells)+" ", "["+row+" ") {
				require.Contains(t, s.Columns, column)
				return cells[slices.Index(s.Columns, column)]
			}
		}
	}
	require.FailNow(t, "no such row", "%s, %s", table, row)
	return render.Dash
}

func TestEveryStudyRunsFromBothStartsAndCanBeStored(t *testing.T) {
	source := sample(t, false)
	for _, d := range Descriptions {
		starts := []Inputs{paper[Inputs](t, d.Kind)}
		for _, product := range []library.Key{"whole-life", "term-20", "universal-life", "survivorship"} {
			starts = append(starts, FromLibrary(d.Kind, source, product))
		}
		for _, inputs := range starts {
			body, err := strictjson.Encode(inputs)
			require.NoError(t, err)
			again, err := Decode(d.Kind, body)
			require.NoError(t, err)
			result := ran(t, inputs, source)
			assert.Equal(t, result, ran(t, again, source), d.Kind)
			if in, ok := inputs.(*Treaties); ok && !in.Paper && source.Product(in.Product).Plan.HasAccount() {
				assert.Equal(t, []Unpriced{{"Coinsurance", errCoinsuredAccount.Error()}}, result.Unpriced)
				assert.NotContains(t, strings.ToLower(fmt.Sprint(result.Conclusion, result.Measures)), "coinsurance")
			} else {
				assert.Empty(t, result.Unpriced, d.Kind)
			}
			assert.NotEmpty(t, result.Measures, d.Kind)
			assert.True(t, slices.ContainsFunc(result.Sections, func(s *Section) bool { return s.Plot != nil }), d.Kind)
			for _, table := range result.Tables() {
				for _, row := range table.Rows {
					require.Len(t, row, len(table.Columns), "%s, %s", d.Kind, table.Name)
				}
			}
			_, err = strictjson.Encode(result)
			require.NoError(t, err, "%s has a figure that is not finite", d.Kind)
		}
		empty := SourceOn(&library.AllVersions{}, source.Date)
		assert.Equal(t, d.Kind != KindCharges && d.Kind != KindPremium, len(FromLibrary(d.Kind, empty, "").Problems(empty)) > 0, d.Kind)
	}
}

func TestThePapersCaseSinglesOutBAndC(t *testing.T) {
	r := ran(t, paper[Inputs](t, KindReinsurers), nil)
	assert.Equal(t, "The low ratings of Reinsurer B and Reinsurer C rest on high rates.", r.Conclusion[0])
	for name, rating := range map[string]string{"Reinsurer A": "150%", "Reinsurer B": "125%", "Reinsurer C": "125%"} {
		assert.Equal(t, rating, cell(t, r, "Reinsurers", name, "Equivalent rating").String(), "figure 3.1a, %s", name)
	}
}

func TestTheRateCutBringsAReinsurerToTheMedian(t *testing.T) {
	source := sample(t, false)
	in := FromLibrary(KindReinsurers, source, "whole-life").(*Reinsurers)
	in.Reinsurers = []library.Key{"alder", "cedar"}
	in.Ages = pricing.Series{35, 45} // too young for the cap on rates to bind
	cut := cell(t, ran(t, in, source), "Reinsurers", "Cedar", "Cut to match the median").Number
	assert.InDelta(t, 1-118.0/168, cut, 1e-9, "their pay percentages, on the same table")
	for _, row := range source.TreatyByKey("cedar").Pay {
		*row.Percent *= 1 - cut
	}
	r := ran(t, in, source)
	assert.InDelta(t, 1, cell(t, r, "Reinsurers", "Cedar", "Rates to the median").Number, 1e-9)
	assert.Equal(t, "No reinsurer's low ratings rest on high rates.", r.Conclusion[0])
}

func TestOnThePapersCaseAggressiveLosesWhereTheCompromiseMeetsItsGoal(t *testing.T) {
	in := paper[*Methods](t, KindMethods)
	r := ran(t, in, nil)
	at := func(row, column string) float64 { return cell(t, r, "Methods", row, column).Number }
	assert.InDelta(t, 0.054, at("No reinsurance", "Margin"), 0.0005)
	assert.Negative(t, at("Aggressive", "PV profit per case"))
	assert.Zero(t, at("Aggressive", "Meeting the goal"))
	assert.Equal(t, 1.0, at("Compromise", "Meeting the goal"))
	assert.Less(t, at("Compromise", "Mean issue rating"), at("Conservative", "Mean issue rating"))
	assert.Equal(t, placement.Compromise, r.Method)

	// The paper keeps nothing, and its compromise reduces commission.
	assert.InDelta(t, at("Compromise", "Margin"), cell(t, r, "By retention", "0", "Compromise, reduced").Number, 1e-12)
	assert.Less(t, cell(t, r, "By retention", "0", "Compromise, full").Number, at("Compromise", "Margin"))
	assert.Less(t, cell(t, r, "By mortality", "125", "No reinsurance").Number, at("No reinsurance", "Margin"))
	assert.Equal(t, at("Aggressive", "Margin"), cell(t, r, "By offers", "0", "Aggressive, margin").Number)

	in.Goals = []placement.Goal{{Margin: new(0.5)}}
	r = ran(t, in, nil)
	assert.Contains(t, r.Conclusion[0], "No method can reach the goal")
	assert.Empty(t, r.Method)
}

// The desk itself, given the same offers, must place a model case as the study does.
func TestModelCasesArePlacedAsRealOnes(t *testing.T) {
	source := sample(t, false)
	in := FromLibrary(KindMethods, source, "term-20").(*Methods)
	in.Faces = pricing.Series{2_000_000}
	r := ran(t, in, source)
	equivalents := ran(t, FromLibrary(KindReinsurers, source, "term-20"), source)
	for _, age := range []int{35, 65} {
		row := fmt.Sprintf("Female smoker %d 200%%", age)
		risk := Cohort("female smoker").risk("term-20", age)
		risk.Face = 2_000_000
		a := library.Application{Risk: risk, OwnRating: &pricing.Rating{Percent: 200}}
		for _, reinsurer := range source.Panel() {
			rating := *a.OwnRating
			if reinsurer.Key != "rowan" {
				rating.Percent = 100 * cell(t, equivalents, "Equivalent ratings", row, reinsurer.Name).Number
			}
			a.Offers = append(a.Offers, library.Offer{Reinsurer: reinsurer.Key, Name: reinsurer.Name, Rating: rating})
		}
		built, err := source.Build(a)
		require.NoError(t, err)
		placed, err := placement.Place(built.Worksheet)
		require.NoError(t, err)
		for approach := aggressive; approach < approaches; approach++ {
			want := placed.Methods.Of(approachMethods[approach])
			name := approachNames[approach]
			assert.Equal(t, *want.Reinsurer, cell(t, r, "Cases", row, name+", reinsurer").Text)
			assert.InDelta(t, want.Margin, cell(t, r, "Cases", row, name+", margin").Number, 1e-9)
		}
	}
}

func TestCedingEverythingByCoinsuranceLeavesAllowancesLessExpenses(t *testing.T) {
	source := sample(t, false)
	random := rand.New(rand.NewPCG(3, 8))
	for range 50 {
		product := either[library.Key](random.IntN(2) == 0, "whole-life", "term-20")
		priced, err := source.Price(Cohort("male smoker").risk(product, 20+random.IntN(50)))
		require.NoError(t, err)
		b := priced.Basis
		rating := pricing.Rating{Percent: 100 + 400*random.Float64()}
		b.PolicyFee = 0
		b.TaxRate = 0
		b.PremiumTax = 0
		b.Dividend = nil
		model := pricing.NewModel(&b, 250_000, rating)
		allowance := pricing.Series{random.Float64(), random.Float64() / 4}
		issued, err := model.Values(rating)
		require.NoError(t, err)
		share := pricing.Share{Cover: &pricing.Cover{Coinsurance: &pricing.Coinsurance{Allowance: allowance}}, Part: 1, Offered: issued}
		alone := model.Ledger(issued, false, 1)
		ceded := model.Ledger(issued, false, 0, share)
		inForce := 1.0
		i := b.Interest.At(1)
		e := b.Expenses
		for index, y := range alone.Years {
			deaths := inForce * b.Mortality.Cost(rating.Percent, b.Years)[index] / 1000
			lapses := inForce - deaths - y.InForce
			opening := allowance.At(index+1)*y.Premium - y.OpeningExpense - e.Reinsurance.At(index+1)/250*inForce
			want := opening*(1+i) - e.PerDeath/250*deaths*math.Sqrt(1+i) - e.PerLapse/250*lapses
			require.InDelta(t, want, ceded.Years[index].Profit, 1e-9, "year %d", index+1)
			require.InDelta(t, 0, ceded.Years[index].Benefits, 1e-9)
			require.Zero(t, ceded.Years[index].Liability)
			inForce = y.InForce
		}

		b = priced.Basis
		b.Expenses.Reinsurance = nil
		model = pricing.NewModel(&b, 250_000, rating)
		allKept := model.Ledger(issued, true, 1, share)
		assert.InDelta(t, model.Ledger(issued, true, 1).PVProfit, allKept.PVProfit, 1e-9, "ceding nothing")
	}
}

func TestTheAllowanceFoundMatchesShopping(t *testing.T) {
	in := paper[*Treaties](t, KindTreaties)
	measures := ran(t, in, nil).Measures
	in.RenewalAllowance = measures[len(measures)-1].Value.Number
	r := ran(t, in, nil)
	margin := func(row string) float64 { return cell(t, r, "Arrangements", row, "Margin").Number }
	assert.InDelta(t, margin("Facultative"), margin("Coinsurance"), 1e-12)
	in.FirstYearAllowance = 0
	in.KeptShare = 0.99
	in.Faces = pricing.Series{1000}
	assert.NotContains(t, fmt.Sprint(ran(t, in, nil).Conclusion), "would match")
}

func TestProjectedMargins(t *testing.T) {
	in := paper[*Macro](t, KindMacro)
	in.Typed = nil
	in.Classes = []MacroClass{{Cohort: "male nonsmoker", Share: 1}}
	add := func(name string, method placement.Method, spread ...Part) {
		in.Projected = append(in.Projected, Projected{Venture: Venture{Name: name}, Method: method, Spread: spread})
	}
	add("Alone", NoReinsurance)
	add("B", placement.Aggressive, Part{"1994-b", 1})
	add("C", placement.Aggressive, Part{Reinsurer: "1994-c"})
	add("Both", placement.Aggressive, Part{"1994-b", 0.25}, Part{"1994-c", 0.75})
	add("Hopeless", placement.Compromise, Part{"1994-c", 1})
	r := ran(t, in, nil)
	margin := func(name string) float64 { return cell(t, r, "Margins", name, "Male nonsmoker").Number }
	assert.InDelta(t, 0.25*margin("B")+0.75*margin("C"), margin("Both"), 1e-12)
	assert.Negative(t, margin("Both"))
	assert.Greater(t, margin("Alone"), 0.07, "taking overhead out lifts it from 5.4%")
	assert.InDelta(t, 7.20, r.Sections[4].Total[1].Number, 0.005, "the paper's annuity")
	assert.Equal(t, "No production is enough", cell(t, r, "New product", "Both", "Finding").Text)
	want := []Unpriced{{"Hopeless: Male nonsmoker, age 45", "with Reinsurer C, no offer meets a goal of the placement policy"}}
	assert.Equal(t, want, r.Unpriced)
}

func TestThePapersExamplesGiveTheCorrectedFigures(t *testing.T) {
	r := ran(t, paper[Inputs](t, KindMacro), nil)
	needed := cell(t, r, "Replacement product", "Aggressive without B and C, full commission", "Production needed")
	assert.InEpsilon(t, 352_459, needed.Number, 0.005)

	premium := paper[*Premium](t, KindPremium)
	r = ran(t, premium, nil)
	const headline = "A premium of $97.18 builds an asset share of $418.63 by year 5, and $86.46 would reach the target of $353.09."
	assert.Equal(t, headline, r.Conclusion[0])
	assert.Equal(t, "2,418.09", cell(t, r, "Asset share", "20", "Asset share").String())
	assert.InDelta(t, 0, cell(t, r, "Surplus", "5", "Surplus at the premium for the target").Number, 1e-9)
	premium.TargetAssetShare = new(-5000.0)
	assert.Contains(t, ran(t, premium, nil).Conclusion[0], "no premium above zero reaches the target")

	r = ran(t, paper[Inputs](t, KindCreditLife), nil)
	assert.Equal(t, "13.3%", cell(t, r, "Portfolio", "Rolling exclusion", "Margin").String())
	assert.Equal(t, "9.0%", cell(t, r, "Portfolio", "No exclusion", "Margin").String())
	assert.Equal(t, "$2,605", cell(t, r, "Mixed interest", "All ages, one rate Rolling", "Standard deviation").String())
	assert.Equal(t, render.Dash, cell(t, r, "Accounts needed", "All ages, one rate No", "Accounts for 95%"))

	r = ran(t, paper[Inputs](t, KindCharges), nil)
	assert.Equal(t, "16.9%", cell(t, r, "Whole life premiums", "80", "Multiplicative over exponential").String())
	gap := func(age int) float64 {
		row := fmt.Sprint(age)
		return cell(t, r, "Annual rates", row, "Multiplicative").Number/cell(t, r, "Annual rates", row, "Exponential").Number - 1
	}
	parts := int(r.Measures[0].Value.Number)
	assert.Less(t, gap(parts-1), 0.05)
	assert.Greater(t, gap(parts), 0.05)
}

func upTo(from, step float64, count int) (s pricing.Series) {
	for i := range count {
		s = append(s, from+step*float64(i))
	}
	return s
}

func refusal[T Inputs](t *testing.T, source *Source, kind Kind, name, message string, spoil func(T)) {
	t.Helper()
	inputs := FromLibrary(kind, source, "whole-life")
	spoil(inputs.(T))
	_, err := Run(t.Context(), inputs, source, &Progress{})
	ps, _ := errors.AsType[field.Problems](err)
	assert.Contains(t, ps.Of(name), message, "%v", err)
}

func TestBadInputIsRefusedByField(t *testing.T) {
	s := sample(t, false)
	refusal(t, s, KindMethods, "ages", "the grid has 24,000 cases; the limit is 20,000", func(in *Methods) {
		in.Ages = upTo(20, 1, 60)
		in.Ratings = upTo(100, 25, 10)
		in.Faces = upTo(1e5, 1e5, 10)
	})
	refusal(t, s, KindMethods, "ages", "whole numbers, not 45.5", func(in *Methods) { in.Ages[0] = 45.5 })
	refusal(t, s, KindMethods, "goals", "is required", func(in *Methods) { in.Goals = nil })
	refusal(t, s, KindMethods, "retentions", "from 0% to 100%, not 150%", func(in *Methods) { in.Retentions[0] = 1.5 })
	refusal(t, s, KindReinsurers, "reinsurers", `"oak" is not a reinsurer`, func(in *Reinsurers) { in.Reinsurers[0] = "oak" })
	refusal(t, s, KindTreaties, "renewal_allowance", "not -1%", func(in *Treaties) { in.RenewalAllowance = -0.01 })
	refusal(t, s, KindMacro, "classes", "add up to 100%, not 85%", func(in *Macro) { in.Classes[0].Share = 0.1 })
	refusal(t, s, KindMacro, "projected[0].spread", "add up to 100%, not 90%", func(in *Macro) {
		in.Projected[0].Spread = []Part{{"elm", 0.5}, {"alder", 0.4}}
	})
	refusal(t, s, KindMacro, "typed[0].margins", "4, not 1", func(in *Macro) {
		in.Typed = []Typed{{Venture{Name: "One"}, pricing.Series{0.1}}}
	})
	refusal(t, s, KindPremium, "years", "must end before the table does", func(in *Premium) { in.Years = 100 })
	refusal(t, s, KindPremium, "issue_age", "has no rate at issue age 3", func(in *Premium) { in.IssueAge = 3 })
	refusal(t, s, KindPremium, "deaths", "no policy is left", func(in *Premium) { in.Deaths = upTo(30_000, 0, 20) })
	refusal(t, s, KindCreditLife, "interest_mix", "add up to 100%, not 50%", func(in *CreditLife) {
		in.InterestMix = []InterestRate{{0.05, 0.5}}
	})
	refusal(t, s, KindCreditLife, "confidence", "not 100%", func(in *CreditLife) { in.Confidence[0] = 1 })
	refusal(t, s, KindCharges, "rating", "must be from 10 to 5000", func(in *Charges) { in.Rating = 4 })
}

func TestWhatCannotBePricedIsListed(t *testing.T) {
	source := sample(t, false)
	source.TreatyByKey("birch").Rates = source.TreatyByKey("birch").Rates[:1]
	grid := Grid{
		Product:    "term-20",
		Cohorts:    []Cohort{"female smoker"},
		Ages:       pricing.Series{45},
		Ratings:    pricing.Series{200},
		Faces:      pricing.Series{500_000},
		Reinsurers: []library.Key{"birch", "elm"},
	}
	for _, kind := range []Kind{KindReinsurers, KindMethods, KindTreaties} {
		assert.Equal(t, []Unpriced{
			{"Female smoker, age 45, with Birch Sample Re", "the treaty has no rate table for a female smoker life"},
		}, ran(t, onGrid(kind, source, grid), source).Unpriced, kind)
		none := grid
		none.Reinsurers = grid.Reinsurers[:1]
		assert.Equal(t, "No model case could be priced.", ran(t, onGrid(kind, source, none), source).Conclusion[0])
	}
}

// largeGrid has 10,000 cases, with all that the form varies by default.
func largeGrid(source *Source) *Methods {
	in := FromLibrary(KindMethods, source, "whole-life").(*Methods)
	in.Ages = upTo(21, 1, 50)
	in.Ratings = upTo(150, 25, 10)
	in.Faces = pricing.Series{250_000, 500_000, 1_000_000, 2_000_000, 5_000_000}
	return in
}

func TestAGridIsTheSameOnAnyNumberOfCores(t *testing.T) {
	source := sample(t, false)
	in := FromLibrary(KindMethods, source, "whole-life")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := ran(t, in, source)
	runtime.GOMAXPROCS(5)
	assert.Equal(t, alone, ran(t, in, source))
}

func TestAGridCanBeCancelled(t *testing.T) {
	source := sample(t, false)
	progress := &Progress{}
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for progress.Done.Load() == 0 && ctx.Err() == nil {
			runtime.Gosched()
		}
		cancel()
	}()
	_, err := Run(ctx, largeGrid(source), source, progress)
	require.ErrorIs(t, err, context.Canceled)
	assert.EqualValues(t, 10_000, progress.Total.Load())
	assert.Less(t, progress.Done.Load(), progress.Total.Load())
}

// BenchmarkGrid is the whole study of methods, so each case is placed three times: as offered, and a table either way.
func BenchmarkGrid(b *testing.B) {
	source := sample(b, true)
	in := largeGrid(source)
	require.Len(b, in.Reinsurers, 8)
	b.ReportAllocs()
	for b.Loop() {
		r := ran(b, in, source)
		require.Empty(b, r.Unpriced)
		require.Len(b, r.Sections[len(r.Sections)-1].Rows, 10_000)
	}
}
