package desk

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// widerSample is the sample library with what it leaves out: coinsurance on whole life, and term that renews.
func widerSample(t *testing.T) library.Catalogue {
	contents, err := readSampleLibrary()
	require.NoError(t, err)
	var catalogue library.Catalogue
	add := func(key library.Key, item library.Item) {
		ref := library.Ref{ID: int64(len(catalogue) + 1), Kind: item.Kind(), Key: key, Number: 1}
		catalogue = append(catalogue, &library.Version{Ref: ref, Status: library.Approved, Item: item})
	}
	for _, entry := range contents.Entries {
		switch entry.Key {
		case "rowan":
			treaty := *entry.Item.(*library.Treaty)
			treaty.Products = []library.Key{"term-20", "renewing", "whole-life"}
			entry.Item = &treaty
		case "term-20":
			product := *entry.Item.(*library.Product)
			product.TermYears = 10
			product.Renewal.ToAge = 95
			product.Renewal.PremiumPercent = 300
			add("renewing", &product)
		}
		add(entry.Key, entry.Item)
	}
	return catalogue
}

// randomCase is a draft on a plan, in some classes and at some age.
func randomCase(t *testing.T, r *rand.Rand, catalogue library.Catalogue, product library.Key) *fixture {
	f := newPoolable(t, money.Dollars(1_500_001+r.IntN(400_000)))
	f.lib = catalogue.On(openedOn)
	f.settings.OverrideApproval = false
	f.Product = product
	f.Class = []library.Class{"nonsmoker", "smoker", "preferred"}[r.IntN(3)]
	f.Life.Sex = []library.Sex{library.Male, library.Female}[r.IntN(2)]
	f.Life.Birth = openedOn.AddMonths(-12*36 - r.IntN(12*22))
	if f.lib.Product(product).Plan.HasAccount() && r.IntN(3) == 0 {
		f.Funding.Option = pricing.IncreasingBenefit
	}
	if product == "survivorship" {
		f.Life.Sex = library.Male
		f.SecondLife = samSample()
		f.Terms = onSurvivorship(f.Terms)
	}
	return f
}

func (f *fixture) randomOffer(r *rand.Rand) string {
	words := []string{"T2", "T4 + $5/1000 for 3 years", "T3 + $2.50/1000 for life", "T6 + $7.50/1000 for 8 years", "standard"}[r.IntN(5)]
	switch {
	case f.SecondLife != nil:
		words = "male " + words + " / female " + []string{"T2", "standard", "uninsurable"}[r.IntN(3)]
	case words == "standard" && f.Class != "smoker":
		words = "preferred plus"
	}
	return words + []string{"", ", 90% of treaty rates"}[r.IntN(2)]
}

// decideOn keeps $400,000, and shares the rest equally.
func (f *fixture) decideOn(reinsurers ...library.Key) *RecordedDecision {
	priced := f.price()
	terms := placement.Terms{IssueRating: *f.OwnRating, Retained: 400_000}
	terms.IssueRating.Percent = 300
	left := f.Face - terms.Retained
	for i, reinsurer := range reinsurers {
		terms.Reinsurers = append(terms.Reinsurers, f.Submission(reinsurer).Name)
		terms.Ceded = append(terms.Ceded, left/money.Dollars(len(reinsurers)-i))
		left -= terms.Ceded[i]
	}
	record, err := priced.Review(&terms, f.settings)
	require.NoError(f.t, err)
	f.must(f.tryDecide(Choice{Terms: &terms, Reason: "To try its bills.", AcceptedLimits: record.BreachCodes, ConfirmsClass: true}))
	record.Number = 1
	return &RecordedDecision{Record: record, Pricing: priced}
}

// requireBillsAsProjected bills a decision's policy to its horizon, from the library, and compares that with its worksheet's ledger.
func (f *fixture) requireBillsAsProjected(recorded *RecordedDecision, catalogue library.Catalogue) {
	t := f.t
	terms, err := f.PolicyTerms(recorded, catalogue)
	require.NoError(t, err)
	worksheet, choice := recorded.Pricing.Worksheet, recorded.Record.Choice
	ledger, err := worksheet.Ledger(choice.Trial(worksheet))
	require.NoError(t, err)
	decided, err := inforce.BillingTermsOf(worksheet, choice)
	require.NoError(t, err)
	require.NotEmpty(t, decided)

	// An imported policy has no amounts at risk from a decision, and must come to the same.
	imported := terms
	imported.DecidedYears = 0
	for _, terms := range []*inforce.Terms{&terms, &imported} {
		course, err := (&inforce.Record{Terms: terms, Catalogue: catalogue}).Course(terms.Anniversary(len(ledger.Years) - 1))
		require.NoError(t, err)
		require.Len(t, course.Lines, len(ledger.Years)*len(decided))
		inForce := 1.0
		for index, projected := range ledger.Years {
			what := fmt.Sprintf("%s, year %d: %s", f.Product, index+1, DescribeEachCession(choice))
			var cents int64
			for i, line := range course.Lines[index*len(decided):][:len(decided)] {
				require.Empty(t, line.Problem, what)
				cents += line.StandardCents + line.TableExtraCents + line.FlatExtraCents
				if line.Basis.Form != library.Coinsurance { // the ledger has coinsurance's allowances among its expenses
					cents += line.AllowanceCents
				}
				require.InDelta(t, decided[i].Bill(index+1).NetCents(), line.NetCents()-line.PremiumTaxCents, 1, what)
			}
			const halfCentOnEachPart = 4 * 0.005
			want := projected.ReinsurancePremium / inForce * float64(f.Face) / 1000
			require.InDelta(t, want, float64(cents)/100, halfCentOnEachPart*float64(len(decided)), what)
			inForce = projected.InForce
		}
	}
}

func TestWithNoEventsTheBillsAreThoseThatTheDecisionProjected(t *testing.T) {
	catalogue := widerSample(t)
	r := rand.New(rand.NewPCG(1, 1))
	everyForm := []library.Key{"alder", "birch", "cedar", "elm", "hazel", "rowan"}
	for _, plan := range []struct {
		product    library.Key
		reinsurers []library.Key
	}{
		{"term-20", everyForm},
		{"renewing", everyForm},
		{"whole-life", everyForm},
		{"universal-life", everyForm[:5]},
		{"survivorship", []library.Key{"alder", "cedar", "elm", "hazel"}},
	} {
		for _, first := range plan.reinsurers {
			for count := 1; count <= 3; count++ {
				others := slices.DeleteFunc(slices.Clone(plan.reinsurers), func(key library.Key) bool { return key == first })
				r.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
				reinsurers := append(others[:count-1], first)
				f := randomCase(t, r, catalogue, plan.product).shop(reinsurers...)
				for _, reinsurer := range reinsurers {
					f.reply(reinsurer, f.randomOffer(r))
				}
				f.requireBillsAsProjected(f.decideOn(reinsurers...), catalogue)
			}
		}
	}
}

func TestWithNoEventsAPoolsBillsAreThoseThatTheDecisionProjected(t *testing.T) {
	catalogue := widerSample(t)
	r := rand.New(rand.NewPCG(2, 2))
	flatExtra := []pricing.FlatExtra{{PerThousand: 2.5, Years: 4}}
	for _, product := range []library.Key{"term-20", "whole-life", "universal-life"} {
		for _, pool := range []library.Key{samplePool, "treaty.alder"} {
			for _, own := range []pricing.Rating{{Percent: 100}, {Percent: 150}, {Percent: 175, FlatExtras: flatExtra}} {
				f := randomCase(t, r, catalogue, product)
				f.Funding = library.Funding{}
				f.OwnRating = &own
				priced := f.cover().Of(pool).Pricing
				require.NotNil(t, priced, "%s at %s with %s", product, own, pool)
				record, err := priced.Review(nil, f.settings)
				require.NoError(t, err)
				record.Number = 1
				f.must(f.tryPlace(AutomaticChoice{Pool: pool, Confirmed: Confirmations, Choice: Choice{Worksheet: priced.Hash()}}))
				if pool == samplePool && own.Percent == 150 {
					assert.EqualValues(t, 100, record.Choice.IssueRating.Percent, "it is shaved")
				}
				f.requireBillsAsProjected(&RecordedDecision{Record: record, Pricing: priced}, catalogue)
			}
		}

		// The pool takes its limit, and one of its members the rest.
		f := randomCase(t, r, catalogue, product)
		f.Funding = library.Funding{}
		f.Face = 12_000_000
		f.must(f.tryTakePool()).shop("alder").reply("alder", "T2")
		priced, err := f.Price(f.lib, f.today(), Prior{Reinsurers: f.reinsurers})
		require.NoError(t, err)
		record, err := priced.Review(nil, f.settings)
		require.NoError(t, err)
		require.Len(t, record.Choice.Cessions, 4)
		record.Number = 1
		f.must(f.DecideWithPool(f.act(), f.cover(), priced, Choice{Worksheet: priced.Hash()}))
		f.requireBillsAsProjected(&RecordedDecision{Record: record, Pricing: priced}, catalogue)
	}
}
