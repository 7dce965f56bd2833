package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

type formulaBook struct{ *render.Book }

// Workbook lays a placement out as live formulas, with their values stored for viewers that do not calculate.
func Workbook(title string, w *placement.Worksheet, chosen *placement.Placement) ([]byte, error) {
	lead := []string{title, "As made: " + desk.DescribePlacement(chosen), guidance(&w.Basis), planNote(w), "Results"}
	p, err := newProjection(w, chosen, len(lead)+1)
	if err != nil {
		return nil, err
	}
	b := formulaBook{render.NewBook()}
	b.AddSheet(sheetInputs)
	for _, sheet := range p.sheets {
		b.AddSheet(sheet.name)
	}
	b.inputs(p, lead, chosen)
	for _, sheet := range p.sheets {
		b.yearly(p, sheet.name)
	}
	return b.Bytes()
}

func guidance(b *pricing.Basis) string {
	sheets := "on Yearly or on Rated"
	if b.UniversalLife != nil {
		sheets = "on Yearly, on Rated or on Terms"
	}
	return "Change any blue cell here, " + sheets + ", and the Ledger and the results follow. " +
		"Yearly figures are per 1,000 issued unless marked $."
}

// planNote says what does not follow a change.
func planNote(w *placement.Worksheet) string {
	b := &w.Basis
	var notes []string
	if w.Pool != nil {
		notes = append(notes, "The amount kept and the automatic shares are fixed by "+w.Pool.Name+
			". Other amounts, or a lower issue rating, are priced here, but would not bind it.")
	}
	if b.UniversalLife != nil {
		notes = append(notes, "The two premiums are inputs. After changing a rating or a charge, "+
			"change each until it funds the policy and 0.001 less does not.")
	}
	if len(b.ClassesOf(0))+len(b.ClassesOf(1)) > 0 {
		notes = append(notes, "The policy's rates are those of the issue class, and mortality is that of the actual class.")
	}
	return strings.Join(notes, " ")
}

func (b formulaBook) variable(p *projection, v *variable, t int) excelize.Cell {
	value := p.value(v, t)
	cell := excelize.Cell{Value: value, StyleID: b.Style(render.Look{Format: v.format, Input: v.formula == nil})}
	if v.formula != nil {
		cell.Formula = p.write(v.formula, t, t, v.sheet)
	}
	if v.choices != nil {
		cell.Value = v.choices[int(value)]
	}
	if v.formula != nil && v.choices != nil {
		cell.Formula = fmt.Sprintf(`IF(%s,%q,%q)`, cell.Formula, v.choices[1], v.choices[0])
	}
	return cell
}

func (b formulaBook) inputs(p *projection, lead []string, chosen *placement.Placement) {
	rows := make([][]any, p.next[sheetInputs]+1)
	for i, line := range lead {
		rows[i+1] = []any{excelize.Cell{Value: line, StyleID: b.Style(render.Look{Bold: i == 0 || i == len(lead)-1})}}
	}
	for _, v := range p.all {
		if v.yearly() {
			continue
		}
		rows[v.row] = []any{v.label, b.variable(p, v, 0), v.name}
		b.Check(b.SetDefinedName(&excelize.DefinedName{Name: v.name, RefersTo: fmt.Sprintf("%s!$B$%d", sheetInputs, v.row)}))
		if v.choices != nil && v.formula == nil {
			list := excelize.NewDataValidation(false)
			list.Sqref = render.CellName(1, v.row)
			b.Check(list.SetDropList(v.choices))
			b.Check(b.AddDataValidation(sheetInputs, list))
		}
	}
	rows[p.returnRow] = b.returnOnCapital(p, chosen)
	for _, heading := range p.headings {
		rows[heading.row] = []any{excelize.Cell{Value: heading.text, StyleID: b.Style(render.Look{Bold: true})}}
	}

	stream, err := b.NewStreamWriter(sheetInputs)
	b.Check(err)
	if b.Err != nil {
		return
	}
	b.Check(stream.SetColWidth(1, 1, 64))
	b.Check(stream.SetColWidth(2, 3, 20))
	for number := 1; number < len(rows); number++ {
		b.Check(stream.SetRow(render.CellName(0, number), rows[number]))
	}
	b.Check(stream.Flush())
}

// returnOnCapital starts from the engine's rate, since a spreadsheet finds whichever root is nearest its guess.
func (b formulaBook) returnOnCapital(p *projection, chosen *placement.Placement) []any {
	cell := excelize.Cell{Value: "None", StyleID: b.Style(render.Look{Format: asPercent})}
	guess := 0.1
	if chosen.ROI != nil {
		guess = *chosen.ROI
		cell.Value = *chosen.ROI
	}
	flows := p.reference(p.byName["distributable"], everyYear, sheetInputs)
	cell.Formula = fmt.Sprintf(`IFERROR(IRR(%s,%.4f),"None")`, flows, guess)
	label := "Return on capital"
	if len(chosen.OtherROIRoots) > 0 {
		label += " (one of several roots)"
	}
	return []any{label, cell, "roi"}
}

func (b formulaBook) yearly(p *projection, sheet string) {
	stream, err := b.NewStreamWriter(sheet)
	b.Check(err)
	if b.Err != nil {
		return
	}
	b.Check(stream.SetColWidth(2, p.next[sheet]+1, 20))
	b.Check(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
	heading := b.Style(render.Look{Header: true})
	columns := slices.DeleteFunc(slices.Clone(p.all), func(v *variable) bool { return v.sheet != sheet })
	header := []any{excelize.Cell{Value: "year", StyleID: heading}}
	for _, v := range columns {
		header = append(header, excelize.Cell{Value: v.label, StyleID: heading})
	}
	b.Check(stream.SetRow("A1", header))
	for t := range p.yearsOn(sheet) {
		row := []any{t + 1}
		for _, v := range columns {
			row = append(row, b.variable(p, v, t))
		}
		b.Check(stream.SetRow(render.CellName(0, t+2), row))
	}
	b.Check(stream.Flush())
}
