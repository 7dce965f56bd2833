package audit

import (
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/render"
)

type formulaBook struct{ *render.Book }

// Workbook lays a placement out as live formulas, with their values stored for viewers that do not calculate.
func Workbook(title string, w *placement.Worksheet, chosen *placement.Placement) ([]byte, error) {
	b := formulaBook{render.NewBook()}
	lead := []string{
		title,
		"As made: " + desk.DescribePlacement(chosen),
		"Change any blue cell here, on Yearly or on Rated, and the Ledger and the results follow. " +
			"Yearly figures are per 1,000 issued unless marked $.",
		"",
		"Results",
	}
	p := newProjection(w, chosen, len(lead)+1)
	for _, name := range []string{sheetInputs, sheetLedger, sheetYearly, sheetRated, sheetWorking} {
		b.AddSheet(name)
	}
	b.inputs(p, lead, chosen)
	for _, name := range []string{sheetLedger, sheetYearly, sheetRated, sheetWorking} {
		b.yearly(p, name)
	}
	return b.Bytes()
}

func (b formulaBook) variable(p *projection, v *variable, t int) excelize.Cell {
	value := p.value(v, t)
	cell := excelize.Cell{Value: value, StyleID: b.Style(render.Look{Format: v.format, Input: v.formula == nil})}
	if v.formula != nil {
		cell.Formula = p.write(v.formula, t, t, v.sheet)
	} else if v.choices != nil {
		cell.Value = v.choices[int(value)]
	}
	return cell
}

func (b formulaBook) inputs(p *projection, lead []string, chosen *placement.Placement) {
	rows := make([][]any, p.next[sheetInputs]+1)
	for i, line := range lead {
		rows[i+1] = []any{excelize.Cell{Value: line, StyleID: b.Style(render.Look{Bold: i == 0 || i == len(lead)-1})}}
	}
	for _, v := range p.all {
		if v.yearly {
			continue
		}
		rows[v.row] = []any{v.label, b.variable(p, v, 0), v.name}
		b.Check(b.SetDefinedName(&excelize.DefinedName{Name: v.name, RefersTo: fmt.Sprintf("%s!$B$%d", sheetInputs, v.row)}))
		if v.choices != nil {
			list := excelize.NewDataValidation(false)
			list.Sqref = render.CellName(1, v.row)
			b.Check(list.SetDropList(v.choices))
			b.Check(b.AddDataValidation(sheetInputs, list))
		}
	}
	returnRow := p.byName["break_even_year"].row + 1
	rows[returnRow] = b.returnOnCapital(p, chosen)
	rows[returnRow+2] = []any{excelize.Cell{Value: "Inputs", StyleID: b.Style(render.Look{Bold: true})}}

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
	for t := range p.years {
		row := []any{t + 1}
		for _, v := range columns {
			row = append(row, b.variable(p, v, t))
		}
		b.Check(stream.SetRow(render.CellName(0, t+2), row))
	}
	b.Check(stream.Flush())
}
