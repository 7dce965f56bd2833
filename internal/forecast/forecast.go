// Package forecast estimates what each reinsurer will offer, from what it has offered before. It knows nothing of prices.
package forecast

// Observation is one reinsurer's answer on one case. Ratings are percents of standard mortality.
type Observation struct {
	// Case tells which answers were on the same life.
	Case int64
	// Month orders the answers for scoring. Any count that rises with time will do. A case belongs to the month of its last answer.
	Month int
	Question
	// Percent is 0 for a decline.
	Percent float64
}

// Question asks what a reinsurer would say of a life.
type Question struct {
	// Impairment is empty where none is coded.
	Impairment string
	// OwnPercent is 0 where the insurer would decline.
	OwnPercent float64
	Reinsurer  string
}

// Forecast answers a Question.
type Forecast struct {
	// Decline is a probability. Low, Median and High are the 10th, 50th and 90th percentiles of an offer, in whole tables.
	Decline, Low, Median, High float64
	// Cases counts the reinsurer's answers on the impairment, and AllCases those on any.
	// Lives that the insurer would decline are counted, and forecast, apart from those that it would rate.
	Cases, AllCases int
	// Thin says that there is too little history for a figure to be shown.
	Thin bool
	// Plain says that impairments made forecasts no better, so this is the own rating plus the reinsurer's usual gap.
	Plain bool
}
