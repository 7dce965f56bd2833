package audit

import (
	"bytes"
	"math"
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
	// funds is what the book should say of each roll of a universal life account.
	funds []string
}

// requireAgreement gives the largest difference from the engine's ledger, per 1,000.
func (l laidOut) requireAgreement(t *testing.T, name string, data []byte) (largest float64) {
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
			got := figure(t, rows[year+1][c+1])
			require.InDelta(t, want, got, 1e-6, "%s: %s in year %d", name, column.Name, year+1)
			largest = max(largest, math.Abs(want-got))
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
	for i, want := range l.funds {
		_, answer := named(t, book, accountRolls[i].name+"_funds")
		assert.Equal(t, want, answer, "%s: %s", name, accountRolls[i].sheet)
	}
	return largest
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
	w.Basis.Interest = w.Basis.Interest.WithFirstYear(0.03)
	require.NoError(t, book.SetCellValue(sheetYearly, "B2", 0.03))
	if len(trial.Parts) > 0 {
		w.Offers = slices.Clone(w.Offers)
		offer := &w.Offers[w.OfferIndex(trial.Parts[0].Reinsurer)]
		offer.Rates = offer.Rates.WithFirstYear(9)
		require.NoError(t, book.SetCellValue(sheetYearly, "R2", 9))
	}
	edited, err := book.WriteToBuffer()
	require.NoError(t, err)
	return edited.Bytes(), laidOut{w: &w, trial: trial, edited: true}
}

func TestLibreOfficeAgreesWithTheEngine(t *testing.T) {
	s := shelf{t: t, books: map[string][]byte{}, want: map[string]laidOut{}}
	s.addPlainPolicies()
	s.addPlans()
	s.addVariedPlans()
	s.addEditedPlans()
	s.addPools()
	largest := 0.0
	for name, data := range testkit.Recalculated(t, s.books) {
		largest = max(largest, s.want[name].requireAgreement(t, name, data))
	}
	t.Logf("In %d workbooks, the largest difference is %.2g per 1,000", len(s.books), largest)
}

func readWorksheet(t *testing.T, name string) *placement.Worksheet {
	data, err := os.ReadFile("../placement/testdata/" + name + ".json")
	require.NoError(t, err)
	w, err := placement.ReadWorksheet(data)
	require.NoError(t, err)
	return w
}

// shelf gathers workbooks, so that LibreOffice starts only once.
type shelf struct {
	t     *testing.T
	books map[string][]byte
	want  map[string]laidOut
}

// add lays out some terms, or with none the recommendation, and checks the values stored.
func (s shelf) add(name string, w *placement.Worksheet, terms *placement.Terms) {
	chosen, err := placement.Recommend(w)
	require.NoError(s.t, err, name)
	if terms != nil {
		tried, err := placement.Try(w, *terms)
		require.NoError(s.t, err, name)
		chosen = tried.Placement
	}
	require.NotNil(s.t, chosen, name)
	s.books[name], err = Workbook(name, w, chosen)
	require.NoError(s.t, err)
	want := laidOut{w: w, trial: chosen.Trial(w)}
	if w.Basis.UniversalLife != nil {
		want.funds = []string{"yes", "no", "yes", "no"}
	}
	want.requireAgreement(s.t, name+" as stored", s.books[name])
	s.want[name] = want
}

func (s shelf) addPlainPolicies() {
	t := s.t
	read := func(name string) *placement.Worksheet { return readWorksheet(t, "worksheets/"+name) }
	add := func(name string, w *placement.Worksheet, terms *placement.Terms) {
		s.add(name, w, terms)
		s.books[name+"-edited"], s.want[name+"-edited"] = s.want[name].edit(t, s.books[name])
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
	require.Greater(t, len(s.want["split"].trial.Parts), 1)
}

func TestAPlainPolicysCellsStayWhereTheFirstReleasePutThem(t *testing.T) {
	w := readWorksheet(t, "worksheets/reynolds")
	chosen, err := placement.Recommend(w)
	require.NoError(t, err)
	data, err := Workbook("Paper", w, chosen)
	require.NoError(t, err)
	book := open(t, data)
	assert.Equal(t, []string{"Inputs", "Ledger", "Yearly", "Rated", "Working"}, book.GetSheetList())
	for name, want := range map[string]string{
		"pv_profit": "B6", "roi": "B10", "face": "B13", "issue_percent": "B15", "policy_fee": "B23", "share_1": "B33", "at_risk_1": "B34",
		"tax_refunded_1": "B35", "kept": "B37", "weight_1": "B38",
	} {
		cell, _ := named(t, book, name)
		assert.Equal(t, want, cell, name)
	}
}
