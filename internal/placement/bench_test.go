package placement

import (
	"testing"

	"github.com/stretchr/testify/require"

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
	model.Issue(&issue, pricing.Rating{Percent: 130}, true)
	model.Cede(&cession, &w.Offers[4].Cover, 0.39)
	model.Project(&ledger, &issue, &cession)
	b.ReportAllocs()
	for b.Loop() {
		model.Project(&ledger, &issue, &cession)
	}
}

// BenchmarkDecision checks the worksheet, runs all three methods and explains each offer, over 30 years.
func BenchmarkDecision(b *testing.B) {
	w := worksheet(b, "worksheets/reynolds.json")
	for i, percent := range []float64{100, 200, 250} {
		offer := w.Offers[i]
		offer.Reinsurer, offer.Rating = offer.Reinsurer+"2", pricing.Rating{Percent: percent}
		w.Offers = append(w.Offers, offer)
	}
	w.Policy.MaxRetention, w.Policy.IssueRatings = 0.5, nil
	w.Policy.Goals[0].ROI = new(0.05)
	for percent := 100.0; percent <= 500; percent += 25 {
		w.Policy.IssueRatings = append(w.Policy.IssueRatings, percent)
	}
	e, err := newEngine(w)
	require.NoError(b, err)
	require.Len(b, e.options, 8)
	require.Len(b, e.ladder, 17)
	require.NotNil(b, place(b, w).Recommendation)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Place(w); err != nil {
			b.Fatal(err)
		}
	}
}
