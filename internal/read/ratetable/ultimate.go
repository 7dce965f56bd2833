package ratetable

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
)

// finish re-keys the ultimate rates if asked, and doubts them if they look keyed by issue age.
func (t *Table) finish(choices Choices) {
	if t.Fault != nil {
		return
	}
	years := t.Rates.SelectYears()
	if choices.UltimateAge == AfterSelect && len(t.Rates.Ultimate.ByAge) > 0 {
		t.Rates.Ultimate.FromAge += years
	}
	t.Rates, t.Fault = t.Rates.Tidy()
	if t.Fault != nil {
		t.Fault = field.Refuse(t.Place, "the table %v", t.Fault)
		return
	}
	keyed := t.Rates.stepInto(t.Rates.Ultimate, 0)
	if choices.UltimateAge == "" && isJump(keyed) && isSmooth(t.Rates.stepInto(t.Rates.Ultimate, years)) {
		t.Doubt = &Question{ChooseUltimateAge, fmt.Sprintf(
			"the ultimate rates jump to %.1f times the last select rates, but follow on smoothly if their ages are issue ages. "+
				"Are they keyed by attained age or by issue age?", keyed)}
	}
}

// placeUltimate gives ages to an ultimate column that states none. The rates settle it when only one reading lets
// them follow on from the select period.
func (p *part) placeUltimate(chosen UltimateAge) error {
	years := p.Rates.SelectYears()
	if chosen == "" {
		keyed := p.Rates.stepInto(p.unplaced.Ultimate, 0)
		shifted := p.Rates.stepInto(p.unplaced.Ultimate, years)
		switch {
		case isSmooth(shifted) && !isSmooth(keyed):
			chosen = AfterSelect
			p.Notes = append(p.Notes, fmt.Sprintf("The ultimate column states no age. "+
				"It follows on from year %d, so it is read at the issue age plus %d.", years, years))
		case isSmooth(keyed) && !isSmooth(shifted):
			chosen = AsKeyed
			p.Notes = append(p.Notes, "The ultimate column states no age. "+
				"It follows on from the select rates only at its row's own age, so it is read there.")
		default:
			return &Question{ChooseUltimateAge, fmt.Sprintf(
				"the ultimate column does not state its age. Is a row's rate for that attained age, or for its issue age plus %d?", years)}
		}
	}
	for cell := range p.unplaced.Cells() {
		if chosen == AfterSelect {
			cell.Age += years
		}
		if err := p.Rates.Put(cell); err != nil {
			return field.Refuse(p.Place, "ultimate %v", err)
		}
	}
	return nil
}

// stepInto is the median ratio of the first ultimate rate to the last select one, with the ultimate ages raised by
// shift. It is 0 when no issue age has both.
func (r *Rates) stepInto(ultimate Ultimate, shift int) float64 {
	years := r.SelectYears()
	var ratios []float64
	for _, row := range r.Select {
		last := at(row.ByYear, years-1)
		next := at(ultimate.ByAge, row.IssueAge+years-shift-ultimate.FromAge)
		if last.Value > 0 && next.Value > 0 {
			ratios = append(ratios, next.Value/last.Value)
		}
	}
	if len(ratios) == 0 {
		return 0
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// Mortality rises about a tenth a year, and by somewhat more as selection wears off.
func isSmooth(step float64) bool { return step >= 0.95 && step <= 1.5 }
func isJump(step float64) bool   { return step > 2 || (step > 0 && step < 0.7) }
