package placement

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

func readFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return data
}

func worksheet(t testing.TB, name string) *Worksheet {
	t.Helper()
	w, err := ReadWorksheet(readFile(t, name))
	require.NoError(t, err)
	return w
}

func place(t require.TestingT, w *Worksheet) *Result {
	result, err := Place(w)
	require.NoError(t, err)
	return result
}

type paperTrial struct {
	Source            string
	Reinsurer         string
	IssuePercent      float64 `json:"issue_percent"`
	ReducedCommission bool    `json:"reduced_commission"`
}

type paperVectors struct {
	Ledgers struct {
		Worksheet string
		Cases     []struct {
			paperTrial
			Retention float64
			Printed   map[string][]*float64
			Tolerance map[string]float64
		}
	}
	Solver struct {
		Worksheet  string
		WithPolicy json.RawMessage `json:"with_policy"`
		Tolerance  float64
		Cases      []struct {
			paperTrial
			Highest float64 `json:"highest_retention"`
		}
	} `json:"retention_solver"`
	Needed struct {
		Worksheet string
		Tolerance float64
		Full      map[string]any `json:"full_commission"`
		Reduced   map[string]any `json:"reduced_commission"`
	} `json:"needed_issue_percent"`
	Decisions struct {
		Worksheet string
		Cases     []struct {
			paperTrial
			WithPolicy json.RawMessage `json:"with_policy"`
			Step       Step
		}
	}
	Unreinsured struct {
		paperTrial
		Worksheet     string
		PVProfit      float64 `json:"pv_profit"`
		Margin, ROI   float64
		BreakEvenYear int `json:"break_even_year"`
	} `json:"computed_without_reinsurance"`
}

func paper(t *testing.T) (v paperVectors) {
	t.Helper()
	require.NoError(t, json.Unmarshal(readFile(t, "reynolds-1994.json"), &v))
	return v
}

func TestThePapersLedgers(t *testing.T) {
	v := paper(t).Ledgers
	require.Len(t, v.Cases, 4)
	for _, c := range v.Cases {
		trial := Trial{IssueRating: pricing.Rating{Percent: c.IssuePercent}, ReducedCommission: c.ReducedCommission, KeptShare: c.Retention}
		if c.Reinsurer != "" {
			trial.Parts = []Part{{c.Reinsurer, 1}}
		}
		ledger, err := worksheet(t, v.Worksheet).Ledger(trial)
		require.NoError(t, err)
		for name, printed := range c.Printed {
			column := pricing.Columns[slices.IndexFunc(pricing.Columns, func(c pricing.Column) bool { return c.Name == name })]
			for year, want := range printed {
				if want != nil {
					assert.InDelta(t, *want, column.Of(&ledger.Years[year]), c.Tolerance[name], "%s, %s, year %d", c.Source, name, year+1)
				}
			}
		}
	}
}

func TestThePapersRetentions(t *testing.T) {
	v := paper(t).Solver
	require.Len(t, v.Cases, 2)
	for _, c := range v.Cases {
		w := worksheet(t, v.Worksheet)
		require.NoError(t, json.Unmarshal(v.WithPolicy, &w.Rules))
		e, err := newEngine(w)
		require.NoError(t, err)
		option := e.options[w.OfferIndex(c.Reinsurer)]
		kept, ok := e.solve(option, e.rungFor(pricing.Rating{Percent: c.IssuePercent}), c.ReducedCommission, 0)
		require.True(t, ok, c.Source)
		assert.InDelta(t, c.Highest, kept.within.high/float64(w.Face), v.Tolerance, c.Source)
	}
}

func TestThePapersNeededRatings(t *testing.T) {
	v := paper(t).Needed
	offers := place(t, worksheet(t, v.Worksheet)).Offers
	require.Len(t, offers, 5)
	for _, offer := range offers {
		assert.InDelta(t, v.Full[offer.Reinsurer], offer.Needs.Full.Percent, v.Tolerance, offer.Reinsurer)
		assert.InDelta(t, v.Reduced[offer.Reinsurer], offer.Needs.Reduced.Percent, v.Tolerance, offer.Reinsurer)
	}
}

func TestThePapersDecisions(t *testing.T) {
	v := paper(t).Decisions
	require.Len(t, v.Cases, 2)
	for _, c := range v.Cases {
		w := worksheet(t, v.Worksheet)
		require.NoError(t, json.Unmarshal(c.WithPolicy, &w.Rules))
		got := place(t, w).Recommendation
		assert.Equal(t, c.Step, *got.Step)
		assert.Equal(t, c.Reinsurer, *got.Reinsurer)
		assert.Equal(t, pricing.Rating{Percent: c.IssuePercent}, got.IssueRating)
	}
}

func TestThePapersPolicyWithoutReinsurance(t *testing.T) {
	v := paper(t).Unreinsured
	w := worksheet(t, v.Worksheet)
	w.Offers = nil
	got := place(t, w).Recommendation
	assert.Equal(t, pricing.Rating{Percent: v.IssuePercent}, got.IssueRating)
	assert.InDelta(t, v.PVProfit, got.PVProfit, 0.005)
	assert.InDelta(t, v.Margin, got.Margin, 1e-6)
	assert.InDelta(t, v.ROI, *got.ROI, 1e-6)
	assert.Equal(t, v.BreakEvenYear, *got.BreakEvenYear)
}

func TestExampleRecommendations(t *testing.T) {
	var v struct{ Recommendations map[string]*Placement }
	require.NoError(t, json.Unmarshal(readFile(t, "example-recommendations.json"), &v))
	require.Len(t, v.Recommendations, 26)
	for name, want := range v.Recommendations {
		t.Run(name, func(t *testing.T) {
			result := place(t, worksheet(t, "worksheets/"+name))
			for _, offer := range result.Offers {
				assert.NotEmpty(t, offer.Reason)
			}
			assertRecommends(t, want, result.Recommendation)
		})
	}
}

func TestThePapersCaseIsExplained(t *testing.T) {
	result := place(t, worksheet(t, "worksheets/reynolds.json"))

	assert.Equal(t, "B", *result.Methods.Aggressive.Reinsurer, "B and C tie, and B came first")
	assert.Negative(t, result.Methods.Aggressive.PVProfit)
	assert.Nil(t, result.Methods.Aggressive.Goal)
	assert.Nil(t, result.Methods.Aggressive.Step)
	assert.Equal(t, pricing.Rating{Percent: 200}, result.Methods.Conservative.IssueRating)
	assert.True(t, result.Methods.Conservative.Cessions[0].NeedsConsent)
	assert.Contains(t, result.Methods.Conservative.Warnings[0], "must consent")

	var verdicts []Verdict
	for _, offer := range result.Offers {
		verdicts = append(verdicts, offer.Verdict)
	}
	assert.Equal(t, []Verdict{HigherRating, AboveCeiling, AboveCeiling, HigherRating, Recommended}, verdicts)
	assert.Greater(t, *result.Offers[1].TablesAbsorbed, 2.0)
	assert.Negative(t, *result.Offers[3].TablesAbsorbed)
}

func TestAnUnusableOfferSaysWhichLimitsClash(t *testing.T) {
	w := worksheet(t, "worksheets/reynolds.json")
	w.Offers[4].Capacity = new(w.Face / 2)
	offer := place(t, w).Offers[4]
	assert.Equal(t, Unusable, offer.Verdict)
	const want = "Cannot be used alone: its capacity leaves at least $100,000 to keep, but the placement policy allows at most $0."
	assert.Equal(t, want, offer.Reason)
	assert.Equal(t, Needs{}, offer.Needs)
}

func TestAShareThatFallsShortInFloatingPointStillRoundsUp(t *testing.T) {
	w := worksheet(t, "worksheets/reynolds.json")
	w.Face = 100_000
	w.Rules.MaxRetention = 0.29
	w.Rules.RetentionChoice = Most
	assert.EqualValues(t, 29_000, place(t, w).Methods.Aggressive.Retained)
}

func assertRecommends(t *testing.T, want, got *Placement) {
	t.Helper()
	if want == nil {
		assert.Nil(t, got)
		return
	}
	require.NotNil(t, got)
	assert.Equal(t, want.Reinsurer, got.Reinsurer)
	assert.Equal(t, want.IssueRating, got.IssueRating)
	assert.Equal(t, want.ReducedCommission, got.ReducedCommission)
	assert.Equal(t, want.Retained, got.Retained)
	assert.Equal(t, want.Reinsurers(), got.Reinsurers())
	for i, cession := range got.Cessions {
		assert.Equal(t, want.Cessions[i].Ceded, cession.Ceded)
	}
	assert.Equal(t, want.Step, got.Step)
	assert.Equal(t, want.Goal, got.Goal)
	assert.Equal(t, want.BreakEvenYear, got.BreakEvenYear)
	if assert.Equal(t, want.RetentionRange == nil, got.RetentionRange == nil) && want.RetentionRange != nil {
		assert.InDeltaSlice(t, want.RetentionRange[:], got.RetentionRange[:], 0.00001)
	}
	assert.InDelta(t, want.PVProfit, got.PVProfit, 0.02)
	assert.InDelta(t, want.Margin, got.Margin, 0.00001)
	if assert.Equal(t, want.ROI == nil, got.ROI == nil) && want.ROI != nil {
		assert.InDelta(t, *want.ROI, *got.ROI, 0.00001)
	}
}
