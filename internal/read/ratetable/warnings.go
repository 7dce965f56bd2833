package ratetable

import (
	"fmt"
	"strings"
)

// Warnings lists what a careful reader would check: gaps, spikes, and a jump where select meets ultimate.
func (r *Rates) Warnings() []string {
	var gaps, spikes, steps, zeros findings
	check := func(rates []Rate, from int, place func(key int) string) {
		for i, rate := range rates {
			before, after := at(rates, i-1).Value, at(rates, i+1).Value
			switch {
			case !rate.Given:
				gaps.add(place(from + i))
			case before > 0 && after > 0 && (rate.Value > spikeFactor*max(before, after) || rate.Value*spikeFactor < min(before, after)):
				spikes.add(fmt.Sprintf("%s (%g, between %g and %g)", place(from+i), rate.Value, before, after))
			case rate.Value == 0 && before > 0:
				zeros.add(place(from + i))
			case from+i > lastInfantAge || i > 1:
				// A spike is reported once, and not again as the step back from it.
				if earlier := at(rates, i-2).Value; isStep(before, rate.Value) && (earlier == 0 || isStep(earlier, rate.Value)) {
					steps.add(fmt.Sprintf("%s (%g, after %g)", place(from+i), rate.Value, before))
				}
			}
		}
	}
	var skipped findings
	years := r.SelectYears()
	lastAge := r.LastAge()
	for i, row := range r.Select {
		place := func(year int) string { return Cell{Kind: SelectCell, Age: row.IssueAge, Year: year}.Place() }
		check(row.ByYear, 1, place)
		if i > 0 {
			last := len(row.ByYear)
			above := r.Select[i-1]
			if rate, before := at(row.ByYear, last-1), at(above.ByYear, last-1).Value; rate.Given && rate.Value == 0 && before > 0 {
				zeros.add(place(last))
			} else if row.IssueAge > lastInfantAge && row.IssueAge == above.IssueAge+1 && isStep(before, rate.Value) {
				steps.add(fmt.Sprintf("%s (%g, after %g at the age before)", place(last), rate.Value, before))
			}
		}
		for year := len(row.ByYear) + 1; year <= years && row.IssueAge+year-1 <= lastAge; year++ {
			gaps.add(place(year))
		}
		for age := row.IssueAge + 1; i+1 < len(r.Select) && age < r.Select[i+1].IssueAge; age++ {
			skipped.add(fmt.Sprint(age))
		}
	}
	check(r.Ultimate.ByAge, r.Ultimate.FromAge, func(age int) string { return Cell{Kind: UltimateCell, Age: age}.Place() })
	check(r.ByYear, 1, func(year int) string { return Cell{Kind: YearCell, Year: year}.Place() })

	var warnings []string
	warnings = skipped.report(warnings, "Gap: no rates for issue age", ", ")
	warnings = gaps.report(warnings, "Gap: no rate at", "; ")
	warnings = spikes.report(warnings, "Spike at", "; ")
	warnings = steps.report(warnings, "Sudden step at", "; ")
	warnings = zeros.report(warnings, "A rate of zero, which is free and not missing, at", "; ")
	if step := r.stepInto(r.Ultimate, 0); isJump(step) {
		jump := fmt.Sprintf("Jump where select meets ultimate: year %d is typically %.1f times year %d.", years+1, step, years)
		warnings = append(warnings, jump)
	}
	return warnings
}

// spikeFactor catches a misplaced decimal point, and no real bump in mortality.
const spikeFactor = 3

// lastInfantAge ends the years in which real rates fall steeply.
const lastInfantAge = 5

// isStep catches a decimal point that slips and stays.
func isStep(before, after float64) bool {
	return before > 0 && after > 0 && max(before, after) > 7*min(before, after)
}

type findings struct {
	first []string
	count int
}

func (f *findings) add(place string) {
	f.count++
	if len(f.first) < 3 {
		f.first = append(f.first, place)
	}
}

func (f *findings) report(warnings []string, lead, separator string) []string {
	if f.count == 0 {
		return warnings
	}
	text := lead + " " + strings.Join(f.first, separator)
	if more := f.count - len(f.first); more > 0 {
		text += fmt.Sprintf(", and %d more", more)
	}
	return append(warnings, text+".")
}
