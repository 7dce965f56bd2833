package placement

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func BenchmarkProjection(b *testing.B) {
	w := worksheet(b, "worksheets/reynolds.json")
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	var (
		issue   pricing.Issue
		cession pricing.Cession
		ledger  pricing.Ledger
	)
	issued, err := model.Values(pricing.Rating{Percent: 130})
	require.NoError(b, err)
	model.Issue(&issue, issued, true)
	model.Cede(&cession, issued, 0.39, pricing.Share{Cover: &w.Offers[4].Cover, Part: 1})
	model.Project(&ledger, &issue, &cession)
	b.ReportAllocs()
	for b.Loop() {
		model.Project(&ledger, &issue, &cession)
	}
}

func eightOffers(b *testing.B) *Worksheet {
	b.Helper()
	w := worksheet(b, "worksheets/reynolds.json")
	for i, percent := range []float64{100, 200, 250} {
		offer := w.Offers[i]
		offer.Reinsurer += "2"
		offer.Rating = pricing.Rating{Percent: percent}
		w.Offers = append(w.Offers, offer)
	}
	w.Rules.MaxRetention = 0.5
	w.Rules.IssueRatings = nil
	w.Rules.Goals[0].ROI = new(0.05)
	for percent := 100.0; percent <= 500; percent += 25 {
		w.Rules.IssueRatings = append(w.Rules.IssueRatings, percent)
	}
	return w
}

// BenchmarkDecision checks the worksheet, runs all three methods and explains each offer, over 30 years.
func BenchmarkDecision(b *testing.B) { benchmarkPlace(b, eightOffers(b), 17) }

func BenchmarkSplit(b *testing.B) {
	w := eightOffers(b)
	w.Face = 10_000_000
	w.RetentionLimit = 3_000_000
	w.Rules.MaxReinsurers = 3
	for i := range w.Offers {
		w.Offers[i].Capacity = new(3_000_000 + money.Dollars(i)*100_000)
		w.Offers[i].MinCession = 1_000_000
		w.Offers[i].AtRisk = []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention}[i%3]
	}
	require.Len(b, place(b, w).Recommendation.Cessions, 3)
	benchmarkPlace(b, w, 16) // one offer is standard, but no panel is
}

func benchmarkPlace(b *testing.B, w *Worksheet, rungs int) {
	b.Helper()
	e, err := newEngine(w)
	require.NoError(b, err)
	require.Len(b, e.offers, 8)
	require.GreaterOrEqual(b, len(e.ladder), rungs)
	require.NotNil(b, place(b, w).Recommendation)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Place(w); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(e.ladder)), "rungs")
}

// eightOffersOn gives a plan's worksheet eight offers, 17 percents to issue at, and a horizon of 30 years.
func eightOffersOn(b *testing.B, name string) *Worksheet {
	b.Helper()
	w := planWorksheet(b, name)
	plain := eightOffers(b)
	w.Rules = plain.Rules
	w.Rules.Goals = []Goal{{Margin: new(0.05), BreakEvenYear: new(15), ROI: new(0.05)}, {Margin: new(-1.0)}}
	w.Basis.Years = 30
	w.Basis.UniversalLife.FundedYears = 60
	given := w.Offers
	w.Offers = plain.Offers
	for i := range w.Offers {
		w.Offers[i].Cover = given[i%len(given)].Cover
		w.Offers[i].AtRisk = []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention}[i%3]
	}
	return w
}

// BenchmarkUniversalLife solves a premium that funds 60 years, at each of 17 rungs.
func BenchmarkUniversalLife(b *testing.B) { benchmarkPlace(b, eightOffersOn(b, "universal-level"), 17) }

// BenchmarkTwoLives gives every offer a ladder of its own, since each rates the better life differently.
func BenchmarkTwoLives(b *testing.B) {
	w := eightOffersOn(b, "two-lives")
	for i := range w.Offers {
		extra := []pricing.FlatExtra{{PerThousand: float64(1 + i), Years: 5}}
		w.Offers[i].Rating.Second = &pricing.Rating{Percent: 100, FlatExtras: extra}
	}
	benchmarkPlace(b, w, 0)
}

// BenchmarkWideSplit may keep up to half, so that most of the 255 panels can be used.
func BenchmarkWideSplit(b *testing.B) {
	w := eightOffers(b)
	w.Face = 30_000_000
	w.RetentionLimit = 15_000_000
	w.Rules.MaxReinsurers = MaxReinsurers
	for i := range w.Offers {
		w.Offers[i].Capacity = new(3_000_000 + money.Dollars(i)*500_000)
		w.Offers[i].MinCession = 1_000_000
		w.Offers[i].AtRisk = []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention}[i%3]
	}
	require.GreaterOrEqual(b, len(place(b, w).Recommendation.Cessions), 4)
	benchmarkPlace(b, w, 0)
}
