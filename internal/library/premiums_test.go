package library

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/testkit"
)

type filedRow struct {
	Sex, Class, Plan string
	IssueAges        []*int `json:"issue_ages"`
	Years            []*int
	Pct              float64
}

type filedTreaty struct {
	RateTable struct {
		M, F     int
		OwnCells map[string]float64 `json:"own_cells"`
	} `json:"rate_table"`
	Pay    []filedRow `json:"pay_pct"`
	Rating struct {
		Kind     string
		PerTable float64            `json:"pct_per_table"`
		OwnCells map[string]float64 `json:"own_cells"`
		Factors  map[string]float64
	}
	RatingYears int `json:"rating_years"`
	FlatExtra   struct {
		TemporaryYears int                                       `json:"temporary_max_years"`
		Allowance      struct{ Temporary, Permanent [2]float64 } `json:"allowance_pct"`
	} `json:"flat_extra"`
	Fee    float64 `json:"cession_fee"`
	Cap    float64 `json:"rate_cap_per_1000"`
	AtRisk string  `json:"nar_method"`
}

type filedLife struct {
	Sex, Class, Plan string
	IssueAge         int `json:"issue_age"`
	Year             int `json:"policy_year"`
	Rating           any
	Flat             float64       `json:"flat_extra_per_1000"`
	FlatYears        int           `json:"flat_extra_years"`
	Ceded            money.Dollars `json:"ceded_amount"`
	Face             money.Dollars `json:"death_benefit"`
	CashValue        float64       `json:"cash_value"`
	AtRisk           string        `json:"nar_method"`
}

func version(key Key, item Item) *Version {
	return &Version{Ref: Ref{Kind: item.Kind(), Key: key}, Item: item}
}

func publicTable(t *testing.T, number int) *Table {
	found, err := ratetable.ReadTable(t.Context(), testkit.Table(t, fmt.Sprintf("t%d.xml", number)), ratetable.Choices{})
	require.NoError(t, err)
	return &Table{Description: found.Description, Rates: found.Rates}
}

func ownGrid(t *testing.T, cells map[string]float64, life filedLife) *Table {
	table := &Table{Description: ratetable.Description{Unit: ratetable.PerThousand}}
	rate := cells[fmt.Sprintf("%s/%d/%d", life.Sex, life.IssueAge, life.Year)]
	require.NoError(t, table.Rates.Put(ratetable.Cell{Kind: ratetable.SelectCell, Age: life.IssueAge, Year: life.Year, Rate: rate}))
	return table
}

// disjoint gives a row for each policy year, with the percent of the first filed row that matches.
func disjoint(rows []filedRow, life filedLife) (pay []PayRow) {
	within := func(band []*int, value int) bool { return band == nil || Band{From: *band[0], To: band[1]}.has(value) }
	for year := 1; year <= 40; year++ {
		if i := slices.IndexFunc(rows, func(r filedRow) bool {
			return matches(r.Sex, life.Sex) && matches(r.Class, life.Class) && matches(r.Plan, life.Plan) && within(r.IssueAges, life.IssueAge) && within(r.Years, year)
		}); i >= 0 {
			pay = append(pay, PayRow{Product: Key(life.Plan), Class: Class(life.Class), Years: Band{From: year, To: new(year)}, Percent: &rows[i].Pct})
		}
	}
	return pay
}

func (f filedTreaty) library(t *testing.T, life filedLife) *Library {
	treaty, allowance := newTreaty(), f.FlatExtra.Allowance
	treaty.AtRisk = map[string]pricing.AtRisk{
		"proportional": pricing.Proportional, "level_retention": pricing.LevelRetention, "level_death_benefit": pricing.FaceLessRetention,
	}[cmp.Or(life.AtRisk, f.AtRisk)]
	treaty.Fee, treaty.Pay, treaty.Rates = f.Fee, disjoint(f.Pay, life), []TreatyRates{{Table: "base", ExtraTable: "extra"}}
	treaty.FlatExtra = Allowances{f.FlatExtra.TemporaryYears, allowance.Temporary[0], allowance.Temporary[1], allowance.Permanent[0], allowance.Permanent[1]}
	treaty.Rating = RatingTerms{
		Method:          map[string]RatingMethod{"step": RatePercentPerTable, "extra_grid": RateExtraGrid, "factor_map": RateFactors}[f.Rating.Kind],
		PercentPerTable: cmp.Or(f.Rating.PerTable, 25), Years: f.RatingYears, CapPerThousand: cmp.Or(f.Cap, 1000),
	}
	for letter, factor := range f.Rating.Factors {
		treaty.Rating.Scale = append(treaty.Rating.Scale, ScaleStep{Tables: float64(letter[0]-'A') + 1, Letter: letter, Factor: factor})
	}
	require.Empty(t, treaty.Problems())
	base := ownGrid(t, f.RateTable.OwnCells, life)
	if f.RateTable.OwnCells == nil {
		base = publicTable(t, map[string]int{"M": f.RateTable.M, "F": f.RateTable.F}[life.Sex])
	}
	return On(1, []*Version{version("re", treaty), version("base", base), version("extra", ownGrid(t, f.Rating.OwnCells, life))})
}

func TestFiledTreatyPremiumsToTheCent(t *testing.T) {
	var vectors struct {
		Treaties []struct {
			Model filedTreaty
			Cases []struct {
				ID      string
				Inputs  filedLife
				Premium float64 `json:"expected_premium"`
			}
		}
	}
	data, err := os.ReadFile("testdata/treaty-premiums.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &vectors))
	checked := 0
	for _, filed := range vectors.Treaties {
		for _, c := range filed.Cases {
			life := c.Inputs
			tables, _ := life.Rating.(float64)
			if letter, ok := life.Rating.(string); ok {
				tables = float64(letter[0]-'A') + 1
			}
			rating := pricing.Rating{Percent: 100 + 25*tables}
			if life.Flat > 0 {
				rating.FlatExtras = []pricing.FlatExtra{{PerThousand: life.Flat, Years: life.FlatYears}}
			}
			l := filed.Model.library(t, life)
			risk := Risk{Product: Key(life.Plan), Sex: Male, Class: Class(life.Class), Age: Age{life.IssueAge, life.IssueAge}}
			working, err := l.Quote("re", risk, rating, 100, life.Year, life.Year)
			require.NoError(t, err, c.ID)
			assert.InDelta(t, c.Premium, l.Treaty("re").Bill(working[0], cmp.Or(life.Face, life.Ceded), life.Ceded, life.CashValue).Net, 1e-6, c.ID)
			checked++
		}
	}
	assert.Equal(t, 21, checked)
}

func TestReservesAndCashValuesOnThe1980CSO(t *testing.T) {
	mortality := publicTable(t, 44)
	product := &Product{
		Name: "Whole life", Plan: WholeLife, Years: 30, IssueAges: Band{To: new(80)}, Economics: pricing.Economics{Interest: pricing.Series{0.08}},
		Valuation:    Valuation{Interest: 0.05, CashValueInterest: new(0.06), TaxInterest: new(0.084)},
		ExtraPremium: ExtraPremium{Method: ExtraRatedMortality},
		Classes:      []ProductClass{{Sex: Male, Class: "nonsmoker", Mortality: "cso", ValuationTable: "cso"}},
	}
	require.Empty(t, product.Problems())
	priced, err := On(1, []*Version{version("life", product), version("cso", mortality)}).Price(Risk{"life", Male, "nonsmoker", Age{45, 45}})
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

	rated := pricing.RatedMortality([]float64{publicTable(t, 42).Rates.UltimateAt(91).Value, publicTable(t, 42).Rates.UltimateAt(92).Value}, 400, pricing.Linear)
	assert.Less(t, rated[0], 1.0)
	assert.InDelta(t, 1, rated[1], 0, "at 400% the rate reaches 1 at age 92")
}
