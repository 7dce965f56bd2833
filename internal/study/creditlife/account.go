// Package creditlife prices life cover on home equity lines, after Adelsky (1990). Amounts are per 1,000 insured
// unless a name says otherwise. docs/studies.md has the formulas.
package creditlife

import (
	"math"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// The limits leave someone in force every year, since profit is stated per survivor.
const (
	MaxYears             = 50
	MaxDeathsPerThousand = 900
	MaxLapseRate         = 0.95
)

// Account is the assumptions for one insured loan. It runs for as many years as there are death rates.
type Account struct {
	Interest             float64        `json:"interest"`
	TaxRate              float64        `json:"tax_rate"`
	AverageSizeThousands float64        `json:"average_size_thousands"`
	ExpensePerPolicy     float64        `json:"expense_per_policy"`
	ExpenseShare         float64        `json:"expense_share_of_premium"`
	DeathClaimExpense    float64        `json:"death_claim_expense"`
	LapseExpense         float64        `json:"lapse_expense"`
	PremiumPerThousand   pricing.Series `json:"premium_per_thousand"`
	DeathsPerThousand    pricing.Series `json:"deaths_per_thousand"`
	LapseRate            pricing.Series `json:"lapse_rate"`
}

// Problems lists what is wrong with the account.
func (a *Account) Problems() field.Problems {
	var ps field.Problems
	ps.Within("interest", a.Interest, 0, 1)
	ps.Within("tax_rate", a.TaxRate, 0, 1)
	ps.Within("average_size_thousands", a.AverageSizeThousands, 0.1, 10_000)
	ps.Within("expense_per_policy", a.ExpensePerPolicy, 0, 100_000)
	ps.Within("expense_share_of_premium", a.ExpenseShare, 0, 1)
	ps.Within("death_claim_expense", a.DeathClaimExpense, 0, 100_000)
	ps.Within("lapse_expense", a.LapseExpense, 0, 100_000)
	a.PremiumPerThousand.Require(&ps, "premium_per_thousand", 0.01, 1000)
	a.DeathsPerThousand.Require(&ps, "deaths_per_thousand", 0, MaxDeathsPerThousand)
	a.LapseRate.Require(&ps, "lapse_rate", 0, MaxLapseRate)
	years := len(a.DeathsPerThousand)
	ps.Count("deaths_per_thousand", years, 0, MaxYears)
	matches := func(name string, s pricing.Series) {
		if years > 0 && len(s) > 1 && len(s) != years {
			ps.Add(name, "has %d years, but deaths_per_thousand has %d: give one figure, or one for each year", len(s), years)
		}
	}
	matches("premium_per_thousand", a.PremiumPerThousand)
	matches("lapse_rate", a.LapseRate)
	return ps
}

// growth is g, a year's interest after tax.
func (a *Account) growth() float64 { return 1 + a.Interest*(1-a.TaxRate) }

// deathCost is a claim and its expense, with interest from the moment of death to the end of the year.
func (a *Account) deathCost() float64 {
	cost := 1000 + a.DeathClaimExpense/a.AverageSizeThousands
	if a.Interest == 0 {
		return cost
	}
	return cost * a.Interest / math.Log1p(a.Interest)
}

func (a *Account) lapseCost() float64 { return a.LapseExpense / a.AverageSizeThousands }

// premiumLessExpense stands at the end of the year.
func (a *Account) premiumLessExpense(year int) float64 {
	P := a.PremiumPerThousand.At(year)
	E := a.ExpensePerPolicy/a.AverageSizeThousands + a.ExpenseShare*P
	return (P - E) * (1 + a.Interest)
}

func (a *Account) decrements(year int) (q, w float64) {
	return a.DeathsPerThousand.At(year) / 1000, a.LapseRate.At(year)
}

// Projection is the expected result. Its lists run by policy year.
type Projection struct {
	Persistency          []float64 `json:"persistency"`
	DiscountWithSurvival []float64 `json:"discount_with_survival"`
	Benefit              []float64 `json:"benefit"`
	Tax                  []float64 `json:"tax"`
	AssetShare           []float64 `json:"asset_share"`
	Profit               []float64 `json:"profit"` // per survivor
	PVPremiums           float64   `json:"present_value_premiums"`
	PVProfits            float64   `json:"present_value_profits"`
	PVBenefits           float64   `json:"present_value_benefits"`
	LossRatioPercent     float64   `json:"loss_ratio_percent"`
	MarginPercent        float64   `json:"margin_percent"`
}

// Project runs an account that has no Problems.
func (a *Account) Project() Projection {
	var out Projection
	g := a.growth()
	D := 1.0
	AS := 0.0
	for t := 1; t <= len(a.DeathsPerThousand); t++ {
		q, w := a.decrements(t)
		p := (1 - q) * (1 - w)
		benefit := a.deathCost()*q + a.lapseCost()*(1-q)*w
		gain := a.premiumLessExpense(t) - benefit
		profit := gain * (1 - a.TaxRate) / p
		out.PVPremiums += a.PremiumPerThousand.At(t) * (D + D*p/g) / 2
		D = D * p / g
		AS = AS*g/p + profit
		out.PVProfits += D * profit
		out.PVBenefits += D * benefit

		out.Persistency = append(out.Persistency, p)
		out.DiscountWithSurvival = append(out.DiscountWithSurvival, D)
		out.Benefit = append(out.Benefit, benefit)
		out.Tax = append(out.Tax, a.TaxRate*gain)
		out.AssetShare = append(out.AssetShare, AS)
		out.Profit = append(out.Profit, profit)
	}
	out.LossRatioPercent = 100 * out.PVBenefits / out.PVPremiums
	out.MarginPercent = 100 * out.PVProfits / out.PVPremiums
	return out
}

// ValueWithInflow is PV profit per 1,000 of the opening loans, when new ones join at the start of each later year.
// The horizon is the opening loans', so it cuts off the newcomers' last years.
func (a *Account) ValueWithInflow(openingLoans, newLoansPerYear float64) float64 {
	p := a.Project()
	years := len(p.Profit)
	value := p.PVProfits
	soFar := 0.0
	for lived := 1; lived < years; lived++ {
		soFar += p.DiscountWithSurvival[lived-1] * p.Profit[lived-1]
		value += newLoansPerYear / openingLoans * soFar / math.Pow(a.growth(), float64(years-lived))
	}
	return value
}

// Holding is one group of a portfolio.
type Holding struct{ Insured, PVProfits, PVPremiums float64 }

// PortfolioMargin weights profits and premiums by the amount insured, of which there must be some.
func PortfolioMargin(holdings []Holding) float64 {
	var profits, premiums float64
	for _, h := range holdings {
		profits += h.Insured * h.PVProfits
		premiums += h.Insured * h.PVPremiums
	}
	return profits / premiums
}
