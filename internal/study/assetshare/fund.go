package assetshare

import (
	"math"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// MaxAmount bounds every count and amount.
const MaxAmount = 1e9

// Surrenders is how many whole policies leave alive at the end of a year.
func Surrenders(opening, deaths, rate float64) float64 { return math.Round(rate * (opening - deaths)) }

// Block is like policies issued together. It runs for as many years as there are counts of deaths.
type Block struct {
	OpeningPolicies  float64        `json:"opening_policies"`
	SumInsured       float64        `json:"sum_insured"`
	Interest         float64        `json:"interest"`
	GrossPremium     float64        `json:"gross_premium"`
	ExpensePerPolicy pricing.Series `json:"expense_per_policy"`
	Deaths           pricing.Series `json:"deaths"`
	Surrenders       pricing.Series `json:"surrenders"`
	CashValue        pricing.Series `json:"cash_value"`
	Reserve          pricing.Series `json:"reserve"`
}

// Problems lists what is wrong with the block.
func (b *Block) Problems() field.Problems {
	var ps field.Problems
	ps.Within("opening_policies", b.OpeningPolicies, 1, MaxAmount)
	ps.Within("sum_insured", b.SumInsured, 1, MaxAmount)
	ps.Within("interest", b.Interest, 0, 1)
	ps.Within("gross_premium", b.GrossPremium, 0, MaxAmount)
	yearly := func(name string, s pricing.Series, low float64) {
		s.Require(&ps, name, low, MaxAmount)
		if len(b.Deaths) > 0 && len(s) > 1 && len(s) != len(b.Deaths) {
			ps.Add(name, "has %d years, but deaths has %d: give one figure, or one for each year", len(s), len(b.Deaths))
		}
	}
	yearly("expense_per_policy", b.ExpensePerPolicy, 0)
	yearly("deaths", b.Deaths, 0)
	yearly("surrenders", b.Surrenders, 0)
	yearly("cash_value", b.CashValue, 0)
	yearly("reserve", b.Reserve, -MaxAmount)
	left := b.OpeningPolicies
	for t := 1; t <= len(b.Deaths) && len(ps) == 0; t++ {
		left -= b.Deaths.At(t) + b.Surrenders.At(t)
		if left < 1e-6 {
			ps.Add("deaths", "and surrenders leave no policy in force after year %d, so there is no asset share", t)
		}
	}
	return ps
}

// CashFlow is the block's fund. Its lists run by policy year.
type CashFlow struct {
	ClosingPolicies         []float64 `json:"closing_policies"`
	OpeningFund             []float64 `json:"opening_fund"`
	PremiumIncome           []float64 `json:"premium_income"`
	Expenses                []float64 `json:"expenses"`
	DeathPayments           []float64 `json:"death_payments"`
	SurrenderPayments       []float64 `json:"surrender_payments"`
	InterestIncome          []float64 `json:"interest_income"`
	ClosingFund             []float64 `json:"closing_fund"`
	AssetShare              []float64 `json:"asset_share"`
	Surplus                 []float64 `json:"surplus"`
	NetRevenue              []float64 `json:"net_revenue"`
	Profit                  []float64 `json:"profit"`
	AssetShareLessCashValue []float64 `json:"asset_share_less_cash_value"`
}

// CashFlow runs a block that has no Problems. Claims fall at the end of the year, and there is no tax.
func (b *Block) CashFlow() CashFlow {
	var out CashFlow
	opening := b.OpeningPolicies
	fund := 0.0
	lastSurplus := 0.0
	for t := 1; t <= len(b.Deaths); t++ {
		closing := opening - b.Deaths.At(t) - b.Surrenders.At(t)
		premiums := opening * b.GrossPremium
		expenses := opening * b.ExpensePerPolicy.At(t)
		claims := b.SumInsured * b.Deaths.At(t)
		cashValues := b.CashValue.At(t) * b.Surrenders.At(t)
		interest := (fund + premiums - expenses) * b.Interest
		out.OpeningFund = append(out.OpeningFund, fund)
		fund += premiums - expenses + interest - claims - cashValues
		AS := fund / closing
		U := AS - b.Reserve.At(t)
		broughtForward := lastSurplus * opening / closing

		out.ClosingPolicies = append(out.ClosingPolicies, closing)
		out.ClosingFund = append(out.ClosingFund, fund)
		out.PremiumIncome = append(out.PremiumIncome, premiums)
		out.Expenses = append(out.Expenses, expenses)
		out.DeathPayments = append(out.DeathPayments, claims)
		out.SurrenderPayments = append(out.SurrenderPayments, cashValues)
		out.InterestIncome = append(out.InterestIncome, interest)
		out.AssetShare = append(out.AssetShare, AS)
		out.Surplus = append(out.Surplus, U)
		out.NetRevenue = append(out.NetRevenue, U-broughtForward)
		out.Profit = append(out.Profit, U-(1+b.Interest)*broughtForward)
		out.AssetShareLessCashValue = append(out.AssetShareLessCashValue, AS-b.CashValue.At(t))
		opening = closing
		lastSurplus = U
	}
	return out
}
