package forecast

import "math"

// The models work in tables above standard.
const (
	standardPercent = 100
	percentPerTable = 25
	// MaxPercent is the highest rating that is kept or forecast.
	MaxPercent = 5000
	// declinedTables stands in for the own rating of a life that the insurer would decline.
	declinedTables = 12
	// widestGap keeps one mistyped rating from moving an average far.
	widestGap = 16
	// ninetieth is that percentile of the standard normal distribution.
	ninetieth = 1.2815515655446004
)

// ownTables is what a gap is measured from.
func ownTables(ownPercent float64) float64 {
	if ownPercent == 0 {
		return declinedTables
	}
	return (ownPercent - standardPercent) / percentPerTable
}

func gapOf(ownPercent, percent float64) float64 {
	gap := (percent-standardPercent)/percentPerTable - ownTables(ownPercent)
	return min(max(gap, -widestGap), widestGap)
}

// wholeTables is the percent of the nearest whole table, and no better than standard.
func wholeTables(tables float64) float64 {
	return min(standardPercent+percentPerTable*max(math.Round(tables), 0), MaxPercent)
}

// bands is how many whole tables of the own rating are told apart for declines. The last takes all above it.
const bands = 17

func bandOf(ownPercent float64) int {
	return min(max(int(ownTables(ownPercent)+0.5), 0), bands-1)
}

func logistic(logOdds float64) float64 { return 1 / (1 + math.Exp(-logOdds)) }

func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }

func normalBelow(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func normalQuantile(probability float64) float64 { return math.Sqrt2 * math.Erfinv(2*probability-1) }
