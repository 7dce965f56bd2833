// Package testoffers simulates reinsurers' answers, for tests and benchmarks of the forecasts.
package testoffers

import (
	"math"
	"math/rand/v2"

	"github.com/facdesk/facdesk/internal/forecast"
)

// Desk describes a simulated desk. Deviations are in tables.
type Desk struct {
	Seed                    uint64
	Reinsurers, Impairments []string
	Cases, Months           int
	// Leanings is the deviation of a reinsurer's gap from one impairment to the next. With 0, impairments tell nothing.
	Leanings float64
}

// Answers sends each case to about four reinsurers in five. One life in twenty is one that the insurer would decline.
// Unlike the model, a reinsurer here declines what it rates too high, and its noise has heavy tails.
func (d Desk) Answers() []forecast.Observation {
	random := rand.New(rand.NewPCG(d.Seed, 1))
	gaps := make([][]float64, len(d.Reinsurers))
	for reinsurer := range gaps {
		usual := 0.8 * random.NormFloat64()
		for range d.Impairments {
			gaps[reinsurer] = append(gaps[reinsurer], usual+d.Leanings*random.NormFloat64())
		}
	}
	var answers []forecast.Observation
	for number := range d.Cases {
		impairment := int(float64(len(d.Impairments)) * math.Pow(random.Float64(), 2)) // a few are common
		tables := float64(2 + random.IntN(9))
		o := forecast.Observation{Case: int64(number + 1), Month: number * d.Months / d.Cases}
		o.Impairment = d.Impairments[impairment]
		o.OwnPercent = 100 + 25*tables
		if random.IntN(20) == 0 {
			tables = 13
			o.OwnPercent = 0
		}
		look := 0.9 * random.NormFloat64()
		for reinsurer, name := range d.Reinsurers {
			if random.IntN(5) > 0 {
				o.Reinsurer = name
				o.Percent = answer(tables+gaps[reinsurer][impairment]+look, random)
				answers = append(answers, o)
			}
		}
	}
	return answers
}

func answer(tables float64, random *rand.Rand) float64 {
	noise := 0.8 * random.NormFloat64()
	if random.IntN(10) == 0 {
		noise *= 2
	}
	if tables+noise+3*random.NormFloat64() > 12 {
		return 0
	}
	return 100 + 25*max(math.Round(tables+noise), 0)
}
