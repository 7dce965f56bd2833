package pricing

import "math"

// The rates between which a return is sought.
const (
	LowestReturn  = -0.99
	HighestReturn = 100.0
)

// Return is the outcome of seeking a rate of return.
type Return struct {
	// Rate is the highest rate at which the present value falls through zero, if Found.
	Rate  float64
	Found bool
	// OtherRoots are the other rates at which the present value changes sign, highest first.
	OtherRoots []float64
}

// ReturnOf finds every rate at which the present value of yearly flows changes sign.
func ReturnOf(flows []float64) Return {
	// The present value is a polynomial in v = 1/(1+rate). Rounding dust would add roots of its own.
	largest := 0.0
	for _, flow := range flows {
		largest = larger(largest, math.Abs(flow))
	}
	p := make(polynomial, 0, len(flows))
	for _, flow := range flows {
		if math.Abs(flow) > 1e-13*largest {
			p = append(p, flow/largest)
		} else if len(p) > 0 {
			p = append(p, 0)
		}
	}

	var result Return
	low, high := 1/(1+HighestReturn), 1/(1+LowestReturn)
	falls := p.at(low) < 0
	for _, v := range p.roots(low, high) {
		if falls && !result.Found {
			result.Rate, result.Found = 1/v-1, true
		} else {
			result.OtherRoots = append(result.OtherRoots, 1/v-1)
		}
		falls = !falls
	}
	return result
}

// Roots lists, rising, where a polynomial changes sign between two positive bounds. Coefficients run from the constant up.
func Roots(coefficients []float64, low, high float64) []float64 {
	return polynomial(coefficients).roots(low, high)
}

// polynomial holds coefficients from the constant up.
type polynomial []float64

// at has the polynomial's sign and roots. Above 1 it is divided by the highest power, which keeps it in range.
func (p polynomial) at(v float64) float64 {
	value := 0.0
	if v > 1 {
		inverse := 1 / v
		for _, coefficient := range p {
			value = value*inverse + coefficient
		}
		return value
	}
	for i := len(p) - 1; i >= 0; i-- {
		value = value*v + p[i]
	}
	return value
}

// roots lists, rising, where p changes sign between two positive bounds. It follows the proof of Descartes' rule:
// the turning points of p/v^m are the roots of a polynomial with one change of sign fewer, and at most one root
// lies between two of them. A grid of trial rates could step over a pair of close roots; this cannot.
func (p polynomial) roots(low, high float64) []float64 {
	changes := 0
	pivot := 0.0
	last := 0.0
	for power, coefficient := range p {
		if coefficient == 0 {
			continue
		}
		if last != 0 && (last < 0) != (coefficient < 0) {
			changes++
			pivot = float64(power) - 0.5
		}
		last = coefficient
	}
	var bounds []float64
	if changes > 1 {
		turning := make(polynomial, len(p))
		for power, coefficient := range p {
			turning[power] = coefficient * (float64(power) - pivot) / float64(len(p))
		}
		bounds = turning.roots(low, high)
	}
	var roots []float64
	atLow := p.at(low)
	for _, bound := range append(bounds, high) {
		atBound := p.at(bound)
		if (atLow < 0) != (atBound < 0) {
			roots = append(roots, findRoot(p.at, low, bound, atLow, atBound))
		}
		low, atLow = bound, atBound
	}
	return roots
}

// findRoot closes in on a change of sign between two bounds that are not negative, by Ridders' method.
func findRoot(f func(float64) float64, low, high, atLow, atHigh float64) float64 {
	root := math.Inf(1)
	narrow := func(x, value float64) {
		if (value < 0) == (atLow < 0) {
			low, atLow = x, value
		} else {
			high, atHigh = x, value
		}
	}
	for range 100 {
		middle := (low + high) / 2
		atMiddle := f(middle)
		scale := larger(math.Abs(atLow), math.Abs(atHigh))
		spread := math.Sqrt((atMiddle/scale)*(atMiddle/scale) - (atLow/scale)*(atHigh/scale))
		if atMiddle == 0 || spread == 0 {
			return middle
		}
		next := middle + (middle-low)*math.Copysign(1, atLow-atHigh)*atMiddle/scale/spread
		atNext := f(next)
		if atNext == 0 || math.Abs(next-root) <= 1e-13*next {
			return next
		}
		root = next
		narrow(middle, atMiddle)
		if next > low && next < high {
			narrow(next, atNext)
		}
	}
	return root
}
