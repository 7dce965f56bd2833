// Package exposure measures how long policies were at risk, and how far a count of deaths can be trusted.
package exposure

import (
	"iter"

	"github.com/facdesk/facdesk/internal/civil"
)

// Span is a run of days on which a policy was covered and observed. Until is the first day that was not.
type Span struct{ From, Until civil.Date }

// Year is the part of a span that lies in one policy year.
type Year struct {
	Span
	// Number counts from 1. Days is the length of the whole policy year.
	Number, Days int
}

// Share is the exposure, in years.
func (y Year) Share() float64 { return float64(y.Until-y.From) / float64(y.Days) }

// Years cuts a span at a policy's anniversaries. That of 29 February is the 28th in other years.
func (s Span) Years(policyDate civil.Date) iter.Seq[Year] {
	return func(yield func(Year) bool) {
		from := max(s.From, policyDate)
		number := YearOn(policyDate, from)
		start := policyDate.AddMonths(12 * (number - 1))
		for from < s.Until {
			end := policyDate.AddMonths(12 * number)
			if !yield(Year{Span: Span{From: from, Until: min(end, s.Until)}, Number: number, Days: int(end - start)}) {
				return
			}
			number++
			start = end
			from = end
		}
	}
}

// YearOn is the policy year that holds a day, counted from 1.
func YearOn(policyDate, day civil.Date) int {
	number := max(1, day.Time().Year()-policyDate.Time().Year())
	if policyDate.AddMonths(12*number) <= day {
		number++
	}
	return number
}

// YearEnd is the anniversary after a day. A death is exposed until then, since its expected rate is that of a whole year.
func YearEnd(policyDate, day civil.Date) civil.Date {
	return policyDate.AddMonths(12 * YearOn(policyDate, day))
}
