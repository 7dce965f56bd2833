package library

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/testkit"
)

func version(key Key, item Item) *Version {
	return &Version{Ref: Ref{Kind: item.Kind(), Key: key}, Item: item}
}

func publicTable(t *testing.T, number int) *Table {
	found, err := ratetable.ReadTable(t.Context(), testkit.Table(t, fmt.Sprintf("t%d.xml", number)), ratetable.Choices{})
	require.NoError(t, err)
	return &Table{Description: found.Description, Rates: found.Rates}
}

func TestReservesAndCashValuesOnThe1980CSO(t *testing.T) {
	mortality := publicTable(t, 44)
	product := &Product{
		Name:         "Whole life",
		Plan:         WholeLife,
		Years:        30,
		IssueAges:    Band{To: new(80)},
		Economics:    pricing.Economics{Interest: pricing.Series{0.08}},
		Valuation:    Valuation{Interest: 0.05, CashValueInterest: new(0.06), TaxInterest: new(0.084)},
		ExtraPremium: ExtraPremium{Method: ExtraRatedMortality},
		Classes:      []ProductClass{{Sex: Male, Class: "nonsmoker", Mortality: "cso", ValuationTable: "cso"}},
	}
	require.Empty(t, product.Problems())
	lib := On(1, []*Version{version("life", product), version("cso", mortality)})
	priced, err := lib.Price(Risk{Product: "life", Sex: Male, Class: "nonsmoker", Age: Age{Nearest: 45, Last: 45}})
	require.NoError(t, err)

	var paper struct {
		Valuation struct {
			Tolerance  float64
			Years      []int
			Reserve    []float64 `json:"crvm_reserve_at_5_percent"`
			TaxReserve []float64 `json:"crvm_reserve_at_8_4_percent"`
			CashValue  []float64 `json:"minimum_cash_value_at_6_percent"`
		}
	}
	data, err := os.ReadFile("../placement/testdata/reynolds-1994.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &paper))
	want := paper.Valuation
	require.Len(t, want.Years, 3)
	for i, year := range want.Years {
		assert.InDelta(t, want.Reserve[i], priced.Basis.Reserve.At(year), want.Tolerance)
		assert.InDelta(t, want.TaxReserve[i], priced.Basis.TaxReserve.At(year), want.Tolerance)
		assert.InDelta(t, want.CashValue[i], priced.Basis.CashValue.At(year), want.Tolerance)
	}

	rates := publicTable(t, 42).Rates
	rated := pricing.RatedMortality([]float64{rates.UltimateAt(91).Value, rates.UltimateAt(92).Value}, 400, pricing.Linear)
	assert.Less(t, rated[0], 1.0)
	assert.InDelta(t, 1, rated[1], 0, "at 400% the rate reaches 1 at age 92")
}
