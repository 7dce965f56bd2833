package study

import "github.com/facdesk/facdesk/internal/study/exposure"

// incidence is deaths, or lapses, against those expected. Exposure is in years, and amounts are in dollars.
type incidence struct {
	exposure               float64
	count                  int
	expected               float64
	amount, expectedAmount float64
}

func (o *incidence) expose(years, rate, amount float64) {
	o.exposure += years
	o.expected += years * rate
	o.expectedAmount += years * rate * amount
}

func (o *incidence) happen(amount float64) {
	o.count++
	o.amount += amount
}

func (o *incidence) add(other *incidence) {
	o.exposure += other.exposure
	o.count += other.count
	o.expected += other.expected
	o.amount += other.amount
	o.expectedAmount += other.expectedAmount
}

// leastExpected keeps a ratio finite.
const leastExpected = 1e-100

func (o *incidence) hasRatio() bool { return o.expected > leastExpected }

func (o *incidence) ratio() float64 { return float64(o.count) / o.expected }

// interval is the exact Poisson one, at 95%, for the ratio by count.
func (o *incidence) interval() (low, high float64) {
	low, high = exposure.Interval(o.count)
	return low / o.expected, high / o.expected
}

// differs says whether the interval leaves out 100%.
func (o *incidence) differs() bool {
	low, high := o.interval()
	return low > 1 || high < 1
}
