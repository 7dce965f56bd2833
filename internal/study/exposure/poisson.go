package exposure

import "math"

// eachTail is the chance left out on either side of a 95% interval.
const eachTail = 0.025

// Interval is the exact 95% interval for the mean of a Poisson count.
func Interval(count int) (low, high float64) {
	k := float64(count)
	if count > 0 {
		low = bisect(0, k, func(mean float64) bool { return atLeast(k, mean) > eachTail })
	}
	high = bisect(k, k+5*math.Sqrt(k)+5, func(mean float64) bool { return atMost(k, mean) < eachTail })
	return low, high
}

// bisect finds where a test turns true.
func bisect(low, high float64, isPast func(float64) bool) float64 {
	for range 60 {
		if middle := (low + high) / 2; isPast(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2
}

// Each tail is summed outwards from k, where its terms are largest, until they no longer count.
const negligible = 1e-17

func atLeast(k, mean float64) (sum float64) {
	for term := exactly(k, mean); term > sum*negligible; term *= mean / k {
		sum += term
		k++
	}
	return sum
}

func atMost(k, mean float64) (sum float64) {
	for term := exactly(k, mean); term > sum*negligible; k-- {
		sum += term
		term *= k / mean
	}
	return sum
}

func exactly(k, mean float64) float64 {
	logFactorial, _ := math.Lgamma(k + 1)
	return math.Exp(k*math.Log(mean) - mean - logFactorial)
}
