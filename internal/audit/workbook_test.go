package audit

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit"
)

func open(t *testing.T, data []byte) *excelize.File {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	return book
}

func figure(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}

func named(t *testing.T, book *excelize.File, name string) (cell, value string) {
	rows, err := book.GetRows(sheetInputs)
	require.NoError(t, err)
	for i, row := range rows {
		if len(row) == 3 && row[2] == name {
			return render.CellName(1, i+1), row[1]
		}
	}
	t.Fatalf("no input is named %s", name)
	return "", ""
}

type laidOut struct {
	w     *placement.Worksheet
	trial placement.Trial
}

func (l laidOut) requireAgreement(t *testing.T, name string, data []byte) {
	ledger, err := l.w.Ledger(l.trial)
	require.NoError(t, err)
	book := open(t, data)
	rows, err := book.GetRows(sheetLedger)
	require.NoError(t, err)
	require.Len(t, rows, len(ledger.Years)+1)
	for c, column := range pricing.Columns {
		require.Equal(t, column.Name, rows[0][c+1])
		for year := range ledger.Years {
			require.InDelta(t, column.Of(&ledger.Years[year]), figure(t, rows[year+1][c+1]), 1e-6, "%s: %s in year %d", name, column.Name, year+1)
		}
	}
	result := func(name string) float64 { _, value := named(t, book, name); return figure(t, value) }
	assert.InDelta(t, ledger.PVProfit, result("pv_profit")*1000/float64(l.w.Face), 1e-6, name)
	assert.InDelta(t, ledger.Margin(), result("margin"), 1e-9, name)
	year, ok := ledger.BreakEvenYear()
	assert.InDelta(t, oneIf(ok)*float64(year), result("break_even_year"), 0, name)
	if roi := ledger.Return(); roi.Found && roi.OtherRoots == nil && !strings.HasSuffix(name, "changed") {
		assert.InDelta(t, roi.Rate, result("roi"), 1e-6, name)
	}
}

func TestLibreOfficeAgreesWithTheEngine(t *testing.T) {
	read := func(name string) *placement.Worksheet {
		data, err := os.ReadFile("../placement/testdata/worksheets/" + name + ".json")
		require.NoError(t, err)
		w, err := placement.ReadWorksheet(data)
		require.NoError(t, err)
		return w
	}
	books, want := map[string][]byte{}, map[string]laidOut{}
	add := func(name string, w *placement.Worksheet, terms *placement.Terms) {
		chosen, err := placement.Recommend(w)
		if terms != nil {
			var tried *placement.WhatIf
			tried, err = placement.Try(w, *terms)
			chosen = tried.Placement
		}
		require.NoError(t, err)
		books[name], err = Workbook(name, w, chosen)
		require.NoError(t, err)
		want[name] = laidOut{w, chosen.Trial(w)}
		want[name].requireAgreement(t, name+" as stored", books[name])

		// The same book with the retention, the issue rating, the tax period and a rate changed by hand.
		changed, trial, book := *w, chosen.Trial(w), open(t, books[name])
		trial.KeptShare, trial.IssueRating.Percent, changed.Basis.DACYears, changed.Basis.Interest = 0.35, 212, 4, append(pricing.Series{0.03}, w.Basis.Interest[min(1, len(w.Basis.Interest)-1):]...)
		for input, value := range map[string]float64{"retained": 0.35 * float64(w.Face), "issue_percent": 212, "dac_years": 4} {
			cell, _ := named(t, book, input)
			require.NoError(t, book.SetCellValue(sheetInputs, cell, value))
		}
		require.NoError(t, book.SetCellValue(sheetYearly, "B2", 0.03))
		if len(trial.Parts) > 0 {
			changed.Offers = append([]placement.Offer{}, w.Offers...)
			offer := &changed.Offers[w.OfferIndex(trial.Parts[0].Reinsurer)]
			offer.Rates = append(pricing.Series{9}, offer.Rates[1:]...)
			require.NoError(t, book.SetCellValue(sheetYearly, "R2", 9))
		}
		data, err := book.WriteToBuffer()
		require.NoError(t, err)
		books[name+"-changed"], want[name+"-changed"] = data.Bytes(), laidOut{&changed, trial}
	}

	add("paper", read("reynolds"), nil)
	add("kept", read("reynolds"), &placement.Terms{IssueRating: pricing.Rating{Percent: 200}})
	for _, method := range []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention} {
		w := read("reynolds")
		w.Offers[4].AtRisk, w.Offers[4].Fee, w.Basis.Mortality.Method = method, pricing.Series{15}, pricing.Exponential
		add(string(method), w, &placement.Terms{IssueRating: pricing.Rating{Percent: 160}, Reinsurers: []string{"E"}, Retained: 130_000})
	}
	flat, extras := read("reynolds"), []pricing.FlatExtra{{PerThousand: 5, Years: 3}, {PerThousand: 2.5}}
	flat.ActualRating.FlatExtras, flat.Offers[0].FaceRates, flat.Offers[0].PremiumTaxRefunded = extras[:1], pricing.Series{4.5, 4.5, 4.5, 0}, false
	add("flat", flat, &placement.Terms{IssueRating: pricing.Rating{Percent: 150, FlatExtras: extras}, ReducedCommission: true, Reinsurers: []string{"A"}, Retained: 50_000})
	add("split", read("split-nothing-kept"), nil)
	require.Greater(t, len(want["split"].trial.Parts), 1)

	for name, data := range testkit.Recalculated(t, books) {
		want[name].requireAgreement(t, name, data)
	}
}
