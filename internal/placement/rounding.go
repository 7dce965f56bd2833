package placement

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

func rounded(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale)/scale + 0
}

func dollarsUp(amount float64) money.Dollars { return money.Dollars(math.Ceil(amount - roundingSlack)) }
func dollarsDown(amount float64) money.Dollars {
	return money.Dollars(math.Floor(amount + roundingSlack))
}

// roundingSlack is in dollars: 0.29 × 100,000 falls short of 29,000 in floating point.
const roundingSlack = 0.001
