package ratetable

import (
	"fmt"
	"slices"
	"strings"
)

func societySource(identity, provider string) string {
	identity = squeeze(identity)
	if identity == "" {
		return squeeze(provider)
	}
	return strings.TrimSuffix("Society of Actuaries table "+identity+", from "+squeeze(provider), ", from ")
}

// finishSocietyTable applies what holds for the Society's tables in any format.
func (t *Table) finishSocietyTable(choices Choices) {
	t.Unit = Probability
	for cell := range t.Rates.Cells() {
		if cell.Rate > 1 {
			t.Unit = ""
		}
	}
	t.finish(choices)
	if t.Content == Mortality && t.Fault == nil {
		t.warnOfFactors()
	}
}

// No population's yearly chance of death is typically as high as leastFactor up to lastPlainAge.
const (
	lastPlainAge = 90
	leastFactor  = 0.35
)

// warnOfFactors catches multipliers and improvement scales that are filed under mortality.
func (t *Table) warnOfFactors() {
	var rates []float64
	for cell := range t.Rates.Cells() {
		if cell.Age+max(0, cell.Year-1) <= lastPlainAge {
			rates = append(rates, cell.Rate)
		}
	}
	slices.Sort(rates)
	const lead = "The file is filed as mortality, but "
	switch {
	case len(rates) > 0 && rates[len(rates)/2] >= leastFactor:
		t.note(fmt.Sprintf(lead+"its figures up to age %d are typically %g, far too high for a chance of death. "+
			"They may be factors to apply to another table.", lastPlainAge, rates[len(rates)/2]))
	case len(rates) > 0 && rates[0] < 0:
		t.note(lead + "some of its figures are below zero. They may be rates of improvement.")
	case saysFactors.MatchString(t.Name + " " + t.caption):
		t.note(lead + "its name speaks of factors or of a scale. Check that its figures are chances of death.")
	}
}
