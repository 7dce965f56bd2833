package creditlife

import "math"

// Moments describe the present value of one account's profit, in dollars.
type Moments struct {
	Mean              float64 `json:"mean"`
	Variance          float64 `json:"variance"`
	StandardDeviation float64 `json:"standard_deviation"`
}

func moments(mean, meanSquare float64) Moments {
	variance := max(0, meanSquare-mean*mean)
	return Moments{Mean: mean, Variance: variance, StandardDeviation: math.Sqrt(variance)}
}

// Spread goes through every way in which an account can end: by death or lapse in each year, or at the horizon.
// A term is an ending's chance times its present value, and a square term has that value squared.
type Spread struct {
	InForce                []float64 `json:"in_force"`
	DeathChancePerThousand []float64 `json:"death_chance_per_thousand"`
	LapseChance            []float64 `json:"lapse_chance"`
	Discount               []float64 `json:"discount"`
	DiscountSum            []float64 `json:"discount_sum"`
	DeathTerm              []float64 `json:"death_term"`
	LapseTerm              []float64 `json:"lapse_term"`
	DeathSquareTerm        []float64 `json:"death_square_term"`
	LapseSquareTerm        []float64 `json:"lapse_square_term"`
	// The three profits are the first year's, per 1,000.
	ProfitIfStaying float64 `json:"profit_if_staying"`
	ProfitIfDying   float64 `json:"profit_if_dying"`
	ProfitIfLapsing float64 `json:"profit_if_lapsing"`
	SurvivorTerm    float64 `json:"survivor_term"`
	Moments
}

// Spread needs an account that has no Problems.
func (a *Account) Spread() Spread {
	var out Spread
	var mean, meanSquare, earned, discountSum float64
	S := a.AverageSizeThousands
	afterTax := 1 - a.TaxRate
	L := 1.0
	discount := 1.0
	for t := 1; t <= len(a.DeathsPerThousand); t++ {
		q, w := a.decrements(t)
		m := a.premiumLessExpense(t)
		staying := m * afterTax
		dying := (m - a.deathCost()) * afterTax
		lapsing := (m - a.lapseCost()) * afterTax
		if t == 1 {
			out.ProfitIfStaying = staying
			out.ProfitIfDying = dying
			out.ProfitIfLapsing = lapsing
		}
		discount /= a.growth()
		discountSum += discount
		dies := L * q
		lapses := L * (1 - q) * w
		ifDies := S * (earned + dying*discount)
		ifLapses := S * (earned + lapsing*discount)
		mean += dies*ifDies + lapses*ifLapses
		meanSquare += dies*ifDies*ifDies + lapses*ifLapses*ifLapses
		L = L - dies - lapses
		earned += staying * discount

		out.InForce = append(out.InForce, L)
		out.Discount = append(out.Discount, discount)
		out.DiscountSum = append(out.DiscountSum, discountSum)
		out.DeathChancePerThousand = append(out.DeathChancePerThousand, 1000*dies)
		out.LapseChance = append(out.LapseChance, lapses)
		out.DeathTerm = append(out.DeathTerm, dies*ifDies)
		out.DeathSquareTerm = append(out.DeathSquareTerm, dies*ifDies*ifDies)
		out.LapseTerm = append(out.LapseTerm, lapses*ifLapses)
		out.LapseSquareTerm = append(out.LapseSquareTerm, lapses*ifLapses*ifLapses)
	}
	out.SurvivorTerm = L * S * earned
	out.Moments = moments(mean+out.SurvivorTerm, meanSquare+out.SurvivorTerm*S*earned)
	return out
}

// Mix is the result when each of several holds with some chance. The weights add up to 1.
func Mix(weights []float64, each []Moments) Moments {
	var mean, meanSquare float64
	for i, u := range weights {
		mean += u * each[i].Mean
		meanSquare += u * (each[i].Variance + each[i].Mean*each[i].Mean)
	}
	return moments(mean, meanSquare)
}

// NormalQuantile is z for a probability between 0 and 1.
func NormalQuantile(probability float64) float64 { return math.Sqrt2 * math.Erfinv(2*probability-1) }

// AccountsNeeded is the fewest independent accounts whose total profit lies z deviations above zero. No number is
// enough when the mean is not positive.
func (m Moments) AccountsNeeded(z float64) (accounts float64, ok bool) {
	if m.Mean < 1e-9 {
		return 0, false
	}
	return max(1, math.Ceil(z*z*m.Variance/(m.Mean*m.Mean))), true
}
