package assetshare

import "github.com/facdesk/facdesk/internal/field"

// Experience is one year's rates. Deaths and surrenders are both shares of the opening count.
type Experience struct {
	Interest      float64 `json:"interest"`
	ExpenseShare  float64 `json:"expense_share_of_premium"`
	Fee           float64 `json:"fee"`
	DeathRate     float64 `json:"death_rate"`
	SurrenderRate float64 `json:"surrender_rate"`
}

func (e Experience) problems() field.Problems {
	var ps field.Problems
	ps.Within("interest", e.Interest, -0.5, 1)
	ps.Within("expense_share_of_premium", e.ExpenseShare, 0, 3)
	ps.Within("fee", e.Fee, 0, MaxAmount)
	ps.Within("death_rate", e.DeathRate, 0, 1)
	ps.Within("surrender_rate", e.SurrenderRate, 0, 1)
	if len(ps) == 0 && !e.LeavesSurvivors() {
		ps.Add("surrender_rate", "and death_rate must add up to less than 1, or nobody is left")
	}
	return ps
}

// LeavesSurvivors says whether anyone has an asset share at the end of the year.
func (e Experience) LeavesSurvivors() bool { return e.DeathRate+e.SurrenderRate < 1-1e-9 }

// Year is one policy year, as expected and as it turned out.
type Year struct {
	OpeningAssetShare float64    `json:"opening_asset_share"`
	GrossPremium      float64    `json:"gross_premium"`
	SumInsured        float64    `json:"sum_insured"`
	CashValue         float64    `json:"cash_value"`
	Expected          Experience `json:"expected"`
	Actual            Experience `json:"actual"`
}

// Problems lists what is wrong with the year.
func (y *Year) Problems() field.Problems {
	var ps field.Problems
	ps.Within("opening_asset_share", y.OpeningAssetShare, -MaxAmount, MaxAmount)
	ps.Within("gross_premium", y.GrossPremium, 0, MaxAmount)
	ps.Within("sum_insured", y.SumInsured, 1, MaxAmount)
	ps.Within("cash_value", y.CashValue, 0, MaxAmount)
	ps.Nest("expected", y.Expected.problems())
	ps.Nest("actual", y.Actual.problems())
	return ps
}

// Gains are per policy left at the end of the year. The four sources add up to the total.
type Gains struct {
	ExpectedAssetShare float64 `json:"expected_asset_share"`
	ActualAssetShare   float64 `json:"actual_asset_share"`
	Total              float64 `json:"total_gain"`
	Interest           float64 `json:"interest_gain"`
	Expense            float64 `json:"expense_gain"`
	Mortality          float64 `json:"mortality_gain"`
	Surrender          float64 `json:"surrender_gain"`
}

// Gains runs the year twice from the same opening asset share.
func (y *Year) Gains() Gains {
	AS := y.OpeningAssetShare
	G := y.GrossPremium
	B := y.SumInsured
	CV := y.CashValue
	run := func(e Experience) (next, cost, claims, surrenders float64) {
		q := e.DeathRate
		w := e.SurrenderRate
		cost = (G*e.ExpenseShare + e.Fee) * (1 + e.Interest)
		next = ((AS+G)*(1+e.Interest) - cost - q*B - w*CV) / (1 - q - w)
		return next, cost, q * (B - next), w * (CV - next)
	}
	expected, cost, claims, surrenders := run(y.Expected)
	actual, actualCost, actualClaims, actualSurrenders := run(y.Actual)
	return Gains{
		ExpectedAssetShare: expected, ActualAssetShare: actual, Total: actual - expected,
		Interest: (AS + G) * (y.Actual.Interest - y.Expected.Interest),
		Expense:  cost - actualCost, Mortality: claims - actualClaims, Surrender: surrenders - actualSurrenders,
	}
}
