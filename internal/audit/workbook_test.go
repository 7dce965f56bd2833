package audit

import (
	"bytes"
	"os"
	"slices"
	"strconv"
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
	// edited says that the book's guess at the return is no longer the engine's.
	edited bool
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
			want := column.Of(&ledger.Years[year])
			require.InDelta(t, want, figure(t, rows[year+1][c+1]), 1e-6, "%s: %s in year %d", name, column.Name, year+1)
		}
	}
	result := func(name string) float64 {
		_, value := named(t, book, name)
		return figure(t, value)
	}
	assert.InDelta(t, ledger.PVProfit, result("pv_profit")*1000/float64(l.w.Face), 1e-6, name)
	assert.InDelta(t, ledger.Margin(), result("margin"), 1e-9, name)
	year, ok := ledger.BreakEvenYear()
	assert.InDelta(t, oneIf(ok)*float64(year), result("break_even_year"), 0, name)
	if roi := ledger.Return(); roi.Found && roi.OtherRoots == nil && !l.edited {
		assert.InDelta(t, roi.Rate, result("roi"), 1e-6, name)
	}
}

// edit changes the retention, the issue rating, the tax period and two rates by hand, in a book and in its worksheet.
func (l laidOut) edit(t *testing.T, data []byte) ([]byte, laidOut) {
	book := open(t, data)
	setInput := func(name string, value float64) {
		cell, _ := named(t, book, name)
		require.NoError(t, book.SetCellValue(sheetInputs, cell, value))
	}
	w := *l.w
	trial := l.trial

	trial.KeptShare = 0.35
	setInput("retained", 0.35*float64(w.Face))
	trial.IssueRating.Percent = 212
	setInput("issue_percent", 212)
	w.Basis.DACYears = 4
	setInput("dac_years", 4)
	w.Basis.Interest = withFirstYear(w.Basis.Interest, 0.03)
	require.NoError(t, book.SetCellValue(sheetYearly, "B2", 0.03))
	if len(trial.Parts) > 0 {
		w.Offers = slices.Clone(w.Offers)
		offer := &w.Offers[w.OfferIndex(trial.Parts[0].Reinsurer)]
		offer.Rates = withFirstYear(offer.Rates, 9)
		require.NoError(t, book.SetCellValue(sheetYearly, "R2", 9))
	}
	edited, err := book.WriteToBuffer()
	require.NoError(t, err)
	return edited.Bytes(), laidOut{w: &w, trial: trial, edited: true}
}

func withFirstYear(series pricing.Series, value float64) pricing.Series {
	laterYears := series[min(1, len(series)-1):]
	return append(pricing.Series{value}, laterYears...)
}

func TestLibreOfficeAgreesWithTheEngine(t *testing.T) {
	read := func(name string) *placement.Worksheet {
		data, err := os.ReadFile("../placement/testdata/worksheets/" + name + ".json")
		require.NoError(t, err)
		w, err := placement.ReadWorksheet(data)
		require.NoError(t, err)
		return w
	}
	books := map[string][]byte{}
	want := map[string]laidOut{}
	add := func(name string, w *placement.Worksheet, terms *placement.Terms) {
		chosen, err := placement.Recommend(w)
		require.NoError(t, err)
		if terms != nil {
			tried, err := placement.Try(w, *terms)
			require.NoError(t, err)
			chosen = tried.Placement
		}
		books[name], err = Workbook(name, w, chosen)
		require.NoError(t, err)
		want[name] = laidOut{w: w, trial: chosen.Trial(w)}
		want[name].requireAgreement(t, name+" as stored", books[name])
		books[name+"-edited"], want[name+"-edited"] = want[name].edit(t, books[name])
	}

	add("paper", read("reynolds"), nil)
	add("kept", read("reynolds"), &placement.Terms{IssueRating: pricing.Rating{Percent: 200}})
	for _, method := range []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention} {
		w := read("reynolds")
		w.Offers[4].AtRisk = method
		w.Offers[4].Fee = pricing.Series{15}
		w.Basis.Mortality.Method = pricing.Exponential
		add(string(method), w, &placement.Terms{IssueRating: pricing.Rating{Percent: 160}, Reinsurers: []string{"E"}, Retained: 130_000})
	}
	extras := []pricing.FlatExtra{{PerThousand: 5, Years: 3}, {PerThousand: 2.5}}
	flat := read("reynolds")
	flat.ActualRating.FlatExtras = extras[:1]
	flat.Offers[0].FaceRates = pricing.Series{4.5, 4.5, 4.5, 0}
	flat.Offers[0].PremiumTaxRefunded = false
	issueRating := pricing.Rating{Percent: 150, FlatExtras: extras}
	add("flat", flat, &placement.Terms{IssueRating: issueRating, ReducedCommission: true, Reinsurers: []string{"A"}, Retained: 50_000})
	add("split", read("split-nothing-kept"), nil)
	require.Greater(t, len(want["split"].trial.Parts), 1)

	for name, data := range testkit.Recalculated(t, books) {
		want[name].requireAgreement(t, name, data)
	}
}
