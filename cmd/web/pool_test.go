package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// pooledWorksheet keeps a tenth of the paper's case, and cedes the rest to two members that both charge what A does.
func pooledWorksheet(t *testing.T) string {
	document, err := os.ReadFile(worksheet)
	require.NoError(t, err)
	w, err := placement.ReadWorksheet(document)
	require.NoError(t, err)
	w.Face = 1_000_000
	w.RetentionLimit = 100_000
	rating := w.Offers[0].Rating
	w.OwnRating = &rating
	w.Pool = &placement.Pool{Name: "The pool", Retained: 100_000, IssueRating: rating}
	for i, ceded := range []money.Dollars{200_001, 699_999} {
		member := placement.Offer{Reinsurer: []string{"Oak", "Pine"}[i], Rating: rating, Cover: w.Offers[0].Cover, Automatic: ceded}
		w.Offers = append(w.Offers, member)
	}
	document, err = strictjson.Encode(w)
	require.NoError(t, err)
	return string(document)
}

func TestAPooledWorksheetIsPlacedProjectedAndLaidOut(t *testing.T) {
	pooled := pooledWorksheet(t)
	var placed struct {
		Recommendation struct{ Cessions []placement.Cession }
	}
	require.NoError(t, json.Unmarshal([]byte(facdesk(t, pooled, "place", "-").ok(t)), &placed))
	assert.Equal(t, []placement.Cession{
		{Reinsurer: "Oak", Ceded: 200_001, Automatic: true}, {Reinsurer: "Pine", Ceded: 699_999, Automatic: true},
	}, placed.Recommendation.Cessions)

	ledger := facdesk(t, pooled, "project", "-")
	allToA := facdesk(t, pooled, "project", "-", "--reinsurer", "A", "--retention", "0.1")
	require.Positive(t, ledger.firstYear(t, "reinsurance_premium"))
	for _, column := range []string{"premium", "reinsurance_premium"} {
		assert.InDelta(t, allToA.firstYear(t, column), ledger.firstYear(t, column), 1e-6, column)
	}
	// Each member bears the reinsurance expense: $20 on 1,000 thousands, with a year's interest at 8%, after tax at 34%.
	const secondMembersExpense = 20.0 / 1000 * 1.08 * (1 - 0.34)
	assert.InDelta(t, allToA.firstYear(t, "distributable")-secondMembersExpense, ledger.firstYear(t, "distributable"), 1e-6)

	out := filepath.Join(t.TempDir(), "case.xlsx")
	facdesk(t, pooled, "workbook", "-", "--out", out).ok(t)
	book, err := excelize.OpenFile(out)
	require.NoError(t, err)
	var text []string
	for _, name := range book.GetSheetList() {
		rows, err := book.GetRows(name)
		require.NoError(t, err)
		for _, row := range rows {
			text = append(text, row...)
		}
	}
	for _, member := range []string{"Oak", "Pine"} {
		assert.Contains(t, strings.Join(text, " "), member)
	}
}
