package placement

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

func TestPlanRecommendations(t *testing.T) {
	var v struct {
		Cases map[string]struct {
			Recommendation *Placement
			Ledger         []map[string]float64
		}
	}
	require.NoError(t, json.Unmarshal(readFile(t, "plan-recommendations.json"), &v))
	require.Len(t, v.Cases, 14)
	for name, want := range v.Cases {
		t.Run(name, func(t *testing.T) {
			w := worksheet(t, "plans/"+name+".json")
			got := place(t, w).Recommendation
			assertRecommends(t, want.Recommendation, got)
			ledger, err := w.Ledger(got.Trial(w))
			require.NoError(t, err)
			require.Len(t, want.Ledger, 4)
			for _, row := range want.Ledger {
				year := int(row["year"])
				delete(row, "year")
				for name, value := range row {
					column := pricing.Columns[slices.IndexFunc(pricing.Columns, func(c pricing.Column) bool { return c.Name == name })]
					assert.InDelta(t, value, column.Of(&ledger.Years[year-1]), 0.00001, "%s in year %d", name, year)
				}
			}
		})
	}
}
