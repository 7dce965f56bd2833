package report

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
)

// Workbook lays a placement out as live formulas, with their values stored for viewers that do not calculate.
func Workbook(title string, w *placement.Worksheet, chosen *placement.Placement) ([]byte, error) {
	b := newBook()
	lead := []string{
		title, "As made: " + desk.Sentence(chosen),
		"Change any blue cell here, on Yearly or on Rated, and the Ledger and the results follow. Yearly figures are per 1,000 issued unless marked $.", "", "Results",
	}
	p := newProjection(w, chosen, len(lead)+1)
	for _, name := range []string{sheetInputs, sheetLedger, sheetYearly, sheetRated, sheetWorking} {
		b.sheet(name)
	}
	b.inputs(p, lead, chosen)
	for _, name := range []string{sheetLedger, sheetYearly, sheetRated, sheetWorking} {
		b.yearly(p, name)
	}
	return b.bytes()
}

func (b *book) variable(p *projection, v *variable, t int) excelize.Cell {
	value := p.value(v, t)
	cell := excelize.Cell{Value: value, StyleID: b.style(look{format: v.format, input: v.formula == nil})}
	if v.formula != nil {
		cell.Formula = p.write(v.formula, t, t, v.sheet)
	} else if v.choices != nil {
		cell.Value = v.choices[int(value)]
	}
	return cell
}

func (b *book) inputs(p *projection, lead []string, chosen *placement.Placement) {
	rows := make([][]any, p.next[sheetInputs]+1)
	for i, line := range lead {
		rows[i+1] = []any{excelize.Cell{Value: line, StyleID: b.style(look{bold: i == 0 || i == len(lead)-1})}}
	}
	for _, v := range p.all {
		if v.yearly {
			continue
		}
		rows[v.row] = []any{v.label, b.variable(p, v, 0), v.name}
		b.check(b.SetDefinedName(&excelize.DefinedName{Name: v.name, RefersTo: fmt.Sprintf("%s!$B$%d", sheetInputs, v.row)}))
		if v.choices != nil {
			list := excelize.NewDataValidation(false)
			list.Sqref = cellName(1, v.row)
			b.check(list.SetDropList(v.choices))
			b.check(b.AddDataValidation(sheetInputs, list))
		}
	}
	// A spreadsheet finds whichever root is nearest its guess, so it starts from the engine's.
	roi, guess := excelize.Cell{Value: "None", StyleID: b.style(look{format: asPercent})}, 0.1
	if chosen.ROI != nil {
		roi.Value, guess = *chosen.ROI, *chosen.ROI
	}
	roi.Formula = fmt.Sprintf(`IFERROR(IRR(%s,%.4f),"None")`, p.reference(p.byName["distributable"], everyYear, sheetInputs), guess)
	below := p.byName["break_even_year"].row + 1
	label := "Return on capital"
	if len(chosen.OtherROIRoots) > 0 {
		label += " (one of several roots)"
	}
	rows[below], rows[below+2] = []any{label, roi, "roi"}, []any{excelize.Cell{Value: "Inputs", StyleID: b.style(look{bold: true})}}

	stream, err := b.NewStreamWriter(sheetInputs)
	if b.check(err); b.err != nil {
		return
	}
	b.check(stream.SetColWidth(1, 1, 64))
	b.check(stream.SetColWidth(2, 3, 20))
	for number := 1; number < len(rows); number++ {
		b.check(stream.SetRow(cellName(0, number), rows[number]))
	}
	b.check(stream.Flush())
}

func (b *book) yearly(p *projection, sheet string) {
	stream, err := b.NewStreamWriter(sheet)
	if b.check(err); b.err != nil {
		return
	}
	b.check(stream.SetColWidth(2, p.next[sheet]+1, 20))
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
	heading := b.style(look{header: true})
	for t := -1; t < p.years; t++ {
		row := []any{t + 1}
		if t < 0 {
			row[0] = excelize.Cell{Value: "year", StyleID: heading}
		}
		for _, v := range p.all {
			if v.sheet == sheet && t < 0 {
				row = append(row, excelize.Cell{Value: v.label, StyleID: heading})
			} else if v.sheet == sheet {
				row = append(row, b.variable(p, v, t))
			}
		}
		b.check(stream.SetRow(cellName(0, t+2), row))
	}
	b.check(stream.Flush())
}
