package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/pricing"
)

// The sheets that every workbook of live formulas has.
const (
	sheetInputs  = "Inputs"
	sheetLedger  = "Ledger"
	sheetYearly  = "Yearly"
	sheetRated   = "Rated"
	sheetWorking = "Working"
)

const (
	asDollars = `"$"#,##0.00`
	asPercent = "0.00%"
	asFigure  = "0.000000"
)

// projection is the model of docs/model.md as formulas, written apart from the engine so that each checks the other.
type projection struct {
	formulas
	// next is the last row of Inputs that is taken, or the last column of another sheet.
	next map[string]int
	// sheets are those with a row for each year, in order.
	sheets    []yearlySheet
	headings  []heading
	returnRow int
}

type yearlySheet struct {
	name  string
	years int
}

// heading is a line of Inputs.
type heading struct {
	row  int
	text string
}

func (p *projection) addSheet(name string, years int) {
	p.sheets = append(p.sheets, yearlySheet{name: name, years: years})
}

func (p *projection) yearsOn(sheet string) int {
	return p.sheets[slices.IndexFunc(p.sheets, func(s yearlySheet) bool { return s.name == sheet })].years
}

// nameYears lets formulas read a sheet's first column.
func (p *projection) nameYears(sheet, name string) {
	v := &variable{name: name, sheet: sheet, years: p.yearsOn(sheet)}
	for year := 1; year <= v.years; year++ {
		v.values = append(v.values, float64(year))
	}
	p.byName[name] = v
}

// heading leaves a blank line before it.
func (p *projection) heading(text string) {
	p.next[sheetInputs] += 2
	p.headings = append(p.headings, heading{row: p.next[sheetInputs], text: text})
}

// single adds a line to Inputs: a value to change, or with a formula a result.
func (p *projection) single(name, label, format, formula string, value float64) *variable {
	p.next[sheetInputs]++
	v := &variable{name: name, label: label, sheet: sheetInputs, row: p.next[sheetInputs], format: format, values: []float64{value}}
	p.add(v, formula)
	return v
}

func (p *projection) input(name, label string, value float64) { p.single(name, label, "", "", value) }

func (p *projection) choice(name, label, value string, choices ...string) {
	label += " (" + strings.Join(choices, ", ") + ")"
	index := max(0, slices.Index(choices, value))
	v := p.single(name, label, "", "", float64(index))
	v.choices = choices
}

func (p *projection) flag(name, label string, set bool) {
	value := "no"
	if set {
		value = "yes"
	}
	p.choice(name, label, value, "no", "yes")
}

// answer is a result that reads yes or no.
func (p *projection) answer(name, label, formula string) {
	p.single(name, label, "", formula, 0).choices = []string{"no", "yes"}
}

func (p *projection) column(sheet, name, label, formula string) *variable {
	p.next[sheet]++
	v := &variable{name: name, label: label, sheet: sheet, column: p.next[sheet], years: p.yearsOn(sheet), format: asFigure}
	p.add(v, formula)
	return v
}

func (p *projection) series(sheet, name, label string, series pricing.Series) {
	v := p.column(sheet, name, label, "")
	v.format = ""
	for year := 1; year <= v.years; year++ {
		v.values = append(v.values, series.At(year))
	}
}

// sumOver joins a term for each of n things, with # standing for its number.
func sumOver(n int, term string) string {
	if n == 0 {
		return "(0)"
	}
	var terms []string
	for i := 1; i <= n; i++ {
		terms = append(terms, strings.ReplaceAll(term, "#", fmt.Sprint(i)))
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// naming gives a function that puts a name in place of each @ in a formula.
func naming(name string) func(string) string { return strings.NewReplacer("@", name).Replace }

// numbering does the same for a number and each #.
func numbering(number int) func(string) string {
	return strings.NewReplacer("#", fmt.Sprint(number)).Replace
}
