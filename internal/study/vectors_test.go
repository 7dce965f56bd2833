package study

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/assetshare"
	"github.com/facdesk/facdesk/internal/study/charges"
	"github.com/facdesk/facdesk/internal/study/creditlife"
	"github.com/facdesk/facdesk/internal/study/macro"
)

// figures are a vector's results by name. Which names it has is the vector's to say.
type figures map[string]json.RawMessage

type vector struct {
	Name, Kind                   string
	Inputs                       json.RawMessage
	Printed, Corrected, Computed figures
	Tolerance                    map[string]float64
	ProjectProfit                printedRows `json:"printed_project_profit"`
	RequiredProduction           printedRows `json:"printed_required_production"`
}

type printedRows struct {
	Tolerance float64 `json:"relative_tolerance"`
	Rows      []struct {
		Structure          string
		Production, Profit float64
	}
}

func decoded[T any](t testing.TB, document []byte) (value T) {
	t.Helper()
	require.NoError(t, json.Unmarshal(document, &value))
	return value
}

func encoded[T any](t testing.TB, value T) []byte {
	t.Helper()
	document, err := json.Marshal(value)
	require.NoError(t, err)
	return document
}

func vectors(t testing.TB, name string) []vector {
	document, err := os.ReadFile("testdata/" + name + ".json")
	require.NoError(t, err)
	return decoded[struct{ Cases []vector }](t, document).Cases
}

var calculations = map[string]string{
	"deterministic":  "credit-life",
	"stochastic":     "credit-life",
	"cash_flow":      "cash-flow",
	"gain_by_source": "gain-by-source",
	"monthly_charge": "rated-charges",
	"macro":          "macro",
}

func TestEveryVector(t *testing.T) {
	for name, count := range map[string]int{"adelsky-1990": 26, "ji-huang": 12, "lotter-1998": 16, "reynolds-1994-macro": 2} {
		cases := vectors(t, name)
		require.Len(t, cases, count, name)
		for _, v := range cases {
			t.Run(v.Name, func(t *testing.T) {
				want, got := figures{}, decoded[figures](t, work(t, v))
				for _, layer := range []figures{v.Printed, v.Corrected, v.Computed} {
					maps.Copy(want, layer)
				}
				require.NotEmpty(t, want)
				for figure, value := range want {
					require.Contains(t, got, figure)
					require.Contains(t, v.Tolerance, figure)
					wanted, found := decoded[pricing.Series](t, asList(value)), decoded[pricing.Series](t, asList(got[figure]))
					require.Len(t, found, len(wanted), figure)
					assert.InDeltaSlice(t, wanted, found, v.Tolerance[figure], figure)
				}
			})
		}
	}
}

func asList(value json.RawMessage) []byte {
	if value[0] == '[' {
		return value
	}
	return []byte("[" + string(value) + "]")
}

// looseInputs has the inputs of the vectors that no one type of the product's holds.
type looseInputs struct {
	Mean, Variance, Interest                         float64
	Probabilities, Weights, Means, Variances, Deaths []float64
	Years, Terms                                     int
	Makeham                                          assetshare.Makeham

	Quantiles        []float64       `json:"normal_quantiles"`
	Insured          []float64       `json:"insured_amounts"`
	Profits          []float64       `json:"present_value_profits"`
	Premiums         []float64       `json:"present_value_premiums"`
	OpeningLoans     float64         `json:"opening_loans"`
	NewLoans         float64         `json:"new_loans_per_year"`
	IssueAge         int             `json:"issue_age"`
	SumInsured       float64         `json:"sum_insured"`
	ValuationPremium float64         `json:"valuation_premium"`
	Legal            []float64       `json:"legal_reserve"`
	Theoretical      []float64       `json:"theoretical_reserve"`
	OpeningPolicies  float64         `json:"opening_policies"`
	SurrenderRate    []float64       `json:"surrender_rate"`
	Standard         json.RawMessage `json:"standard_rate"`
	Extra            float64         `json:"extra_mortality"`
}

func work(t *testing.T, v vector) []byte {
	if name, ok := calculations[v.Kind]; ok {
		result, err := Calculate(name, v.Inputs)
		require.NoError(t, err)
		return result
	}
	in := decoded[looseInputs](t, v.Inputs)
	out := map[string][]float64{}
	put := func(name string, values ...float64) { out[name] = append(out[name], values...) }
	policy := assetshare.Policy{Mortality: in.Makeham.Rates(in.IssueAge), SumInsured: in.SumInsured, Interest: in.Interest}
	switch v.Kind {
	case "required_accounts":
		for i, probability := range in.Probabilities {
			z := creditlife.NormalQuantile(probability)
			if in.Quantiles != nil {
				z = in.Quantiles[i]
			}
			accounts, _ := creditlife.Moments{Mean: in.Mean, Variance: in.Variance}.AccountsNeeded(z)
			put("accounts", accounts)
		}
	case "mixture":
		var each []creditlife.Moments
		for i := range in.Means {
			each = append(each, creditlife.Moments{Mean: in.Means[i], Variance: in.Variances[i]})
		}
		return encoded(t, creditlife.Mix(in.Weights, each))
	case "portfolio_margin":
		var holdings []creditlife.Holding
		for i := range in.Insured {
			holdings = append(holdings, creditlife.Holding{Insured: in.Insured[i], PVProfits: in.Profits[i], PVPremiums: in.Premiums[i]})
		}
		put("margin_percent", 100*creditlife.PortfolioMargin(holdings))
	case "inflow":
		account := decoded[creditlife.Account](t, v.Inputs)
		put("value_without_inflow", account.ValueWithInflow(in.OpeningLoans, 0))
		put("value_with_inflow", account.ValueWithInflow(in.OpeningLoans, in.NewLoans))
		// The product does not make the paper's likely mistake, so it is replayed here on the product's figures.
		p := account.Project()
		inForce := 1.0
		twice := 0.0
		for year := range p.Profit {
			twice += inForce * p.DiscountWithSurvival[year] * p.Profit[year]
			inForce *= p.Persistency[year]
		}
		put("value_if_survival_counted_twice", twice)
	case "pricing":
		loadings := decoded[assetshare.Loadings](t, v.Inputs)
		gross, _ := policy.GrossPremium(loadings)
		return encoded(t, policy.Premiums(loadings, gross))
	case "reserves":
		put("reserve", policy.Reserves(in.ValuationPremium, in.Years)...)
	case "cash_values":
		rules := decoded[assetshare.CashValueRules](t, v.Inputs)
		out["minimum_cash_value"], out["company_cash_value"] = rules.CashValues(in.Legal, in.Theoretical)
	case "decrements":
		left := in.OpeningPolicies
		for year, deaths := range in.Deaths {
			surrenders := assetshare.Surrenders(left, deaths, in.SurrenderRate[year])
			left -= deaths + surrenders
			put("surrenders", surrenders)
			put("closing_policies", left)
		}
	case "adjusted_premium":
		adjustment := decoded[assetshare.Adjustment](t, v.Inputs)
		premium, _ := adjustment.Premium()
		put("adjusted_premium", premium)
		put("premium_reduction", adjustment.TrialPremium-premium)
	case "annual_rate":
		return encoded(t, charges.Annual(decoded[[]float64](t, in.Standard), in.Extra))
	case "series":
		q := decoded[float64](t, in.Standard)
		put("partial_sums", charges.PartialSums(q, in.Extra, in.Terms)...)
		put("exponential", charges.Annual([]float64{q}, in.Extra).Exponential...)
	case "whole_life_premium":
		put("multiplicative", charges.WholeLifePremium(policy.Mortality, in.Extra, in.Interest, pricing.Linear))
		put("exponential", charges.WholeLifePremium(policy.Mortality, in.Extra, in.Interest, pricing.Exponential))
	}
	return encoded(t, out)
}

func TestPrintedProjectProfitAndRequiredProduction(t *testing.T) {
	rows := 0
	for _, v := range vectors(t, "reynolds-1994-macro") {
		project := decoded[macro.Project](t, v.Inputs)
		for _, row := range v.ProjectProfit.Rows {
			project.ProductionLevels = []float64{row.Production}
			rows++
			values := project.Values()
			structure := slices.Index(values.Structures, row.Structure)
			assert.InEpsilon(t, row.Profit, values.ProjectProfit[structure][0], v.ProjectProfit.Tolerance, row.Structure)
		}
		values := project.Values()
		for _, row := range v.RequiredProduction.Rows {
			rows++
			structure := slices.Index(values.Structures, row.Structure)
			assert.InEpsilon(t, row.Production, *values.RequiredProduction[structure], v.RequiredProduction.Tolerance, row.Structure)
		}
		assert.Nil(t, values.RequiredProduction[0], "the aggressive method loses on every sale")
	}
	assert.Equal(t, 11, rows)
}

func TestTheMeanOfAnAccountIsItsExpectedProfit(t *testing.T) {
	for _, v := range vectors(t, "adelsky-1990")[:14] {
		account := decoded[creditlife.Account](t, v.Inputs)
		for _, interest := range []float64{account.Interest, 0} {
			account.Interest = interest
			expected := account.AverageSizeThousands * account.Project().PVProfits
			require.False(t, math.IsNaN(expected))
			assert.InDelta(t, expected, account.Spread().Mean, 1e-9, v.Name)
		}
	}
}

func TestCalculationsRefuseByField(t *testing.T) {
	for _, c := range []struct{ file, vector, name, value, fault string }{
		{"adelsky-1990", "a1_age_32_scenario_1", "interest", "8", "interest: must be from 0 to 1, not 8 (write 8% as 0.08)"},
		{"adelsky-1990", "a1_age_32_scenario_1", "tax_rate", "", "tax_rate: is required"},
		{"adelsky-1990", "a1_age_32_scenario_1", "tax_rate", "null", "tax_rate: is required"},
		{"adelsky-1990", "a1_age_32_scenario_1", "lapse_rate", "[0.1, 0.2]", "lapse_rate: has 2 years, but deaths_per_thousand has 10"},
		{"adelsky-1990", "a1_age_32_scenario_1", "lapse_rate", "1", "lapse_rate: must be from 0 to 0.95"},
		{"adelsky-1990", "a1_age_32_scenario_1", "lapses", "1", "lapses: is not a known field"},
		{"ji-huang", "cash_flow_years_1_to_3", "surrenders", "60000", "deaths: and surrenders leave no policy in force after year 2"},
		{"ji-huang", "gain_by_source_interest_only", "actual", `{"interest": 0.05}`, "actual.fee: is required"},
		{"lotter-1998", "monthly_extra_50_percent", "standard_per_thousand", "[1, null]", "standard_per_thousand[1]: is required"},
		{
			"lotter-1998", "monthly_extra_50_percent", "standard_per_thousand", "[1, 1001]",
			"standard_per_thousand[1]: must be from 0 to 1000",
		},
		{
			"reynolds-1994-macro", "new_product", "class_shares", "[0.5, 0.15, 0.25, 0.2]",
			"class_shares: the shares must add up to 100%, not 110%",
		},
		{"reynolds-1994-macro", "new_product", "class_annuities", "[7]", "class_annuities: has 1 figures, but class_shares has 4"},
	} {
		all := vectors(t, c.file)
		v := all[slices.IndexFunc(all, func(v vector) bool { return v.Name == c.vector })]
		inputs := decoded[figures](t, v.Inputs)
		inputs[c.name] = json.RawMessage(c.value)
		if c.value == "" {
			delete(inputs, c.name)
		}
		_, err := Calculate(calculations[v.Kind], encoded(t, inputs))
		assert.ErrorContains(t, err, c.fault)
	}
}
