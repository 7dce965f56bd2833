package report

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// XLSXType is a workbook's media type.
const XLSXType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// book keeps the first error, so that laying a sheet out need not stop to check.
type book struct {
	*excelize.File
	styles map[look]int
	err    error
}

// look is all that tells one cell's style from another's.
type look struct {
	format             string
	bold, wrap, header bool
	input              bool
}

func newBook() *book { return &book{File: excelize.NewFile(), styles: map[look]int{}} }

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Bold: l.bold || l.header}, Alignment: &excelize.Alignment{WrapText: l.wrap || l.header, Vertical: "top"}}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	if l.header {
		style.Font.Color, style.Fill = "FFFFFF", excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"12263A"}}
	} else if l.input {
		style.Font.Color, style.Fill = "0000C0", excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFF9E5"}}
	}
	id, err := b.NewStyle(style)
	b.check(err)
	b.styles[l] = id
	return id
}

// sheet adds a sheet, under a name that a workbook allows and does not have yet.
func (b *book) sheet(name string) string {
	name = strings.Trim(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) {
			return ' '
		}
		return r
	}, fmt.Sprintf("%.27s", name)), " '")
	unique := cmp.Or(name, "Sheet")
	for n := 2; ; n++ {
		if index, _ := b.GetSheetIndex(unique); index < 0 {
			break
		}
		unique = fmt.Sprint(name, " ", n)
	}
	if b.SheetCount == 1 && b.GetSheetName(0) == "Sheet1" {
		b.check(b.SetSheetName("Sheet1", unique))
	} else {
		_, err := b.NewSheet(unique)
		b.check(err)
	}
	return unique
}

func (b *book) bytes() ([]byte, error) {
	defer b.Close()
	if b.err != nil {
		return nil, b.err
	}
	data, err := b.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row) // the columns here are far below the limit
	return name
}

var frozenHeader = &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}

// XLSX gives each table a sheet, with real numbers and dates, a frozen header and filters.
func XLSX(tables ...*Table) ([]byte, error) {
	b := newBook()
	for _, t := range tables {
		b.table(t)
	}
	return b.bytes()
}

const widestColumn = 70

func (b *book) table(t *Table) {
	sheet := b.sheet(t.Name)
	b.check(b.AutoFilter(sheet, "A1:"+cellName(len(t.Columns)-1, len(t.Rows)+1), nil))
	b.check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
	b.check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	stream, err := b.NewStreamWriter(sheet)
	if b.check(err); b.err != nil {
		return
	}
	rows, header := t.allRows(), make([]any, len(t.Columns))
	for column, title := range t.Columns {
		width := min(utf8.RuneCountInString(title)+3, 18)
		for _, row := range rows[:min(len(rows), 200)] {
			width = max(width, utf8.RuneCountInString(row[column].String()))
		}
		b.check(stream.SetColWidth(column+1, column+1, float64(min(width+3, widestColumn))))
		header[column] = excelize.Cell{Value: title, StyleID: b.style(look{header: true})}
	}
	b.check(stream.SetPanes(frozenHeader))
	b.check(stream.SetRow("A1", header))
	for i, row := range rows {
		cells := make([]any, len(row))
		for column, cell := range row {
			cells[column] = b.cell(cell, i == len(t.Rows))
		}
		b.check(stream.SetRow(cellName(0, i+2), cells))
	}
	if t.Note != "" {
		b.check(stream.SetRow(cellName(0, len(rows)+3), []any{t.Note}))
	}
	b.check(stream.Flush())
}

// cell writes text as a string, which a spreadsheet never runs.
func (b *book) cell(c Cell, bold bool) excelize.Cell {
	digits := strings.TrimSuffix("0."+strings.Repeat("0", c.Decimals), ".")
	out, l := excelize.Cell{Value: c.Number}, look{bold: bold}
	switch c.Unit {
	case inNumbers:
		l.format = "#,##" + digits
	case inDollars:
		l.format = `"$"#,##` + digits
	case inShares:
		l.format = digits + "%"
	case inDays:
		out.Value, l.format = c.time(), "d mmm yyyy"
	case inMoments:
		out.Value, l.format = c.time(), "d mmm yyyy hh:mm:ss"
	default:
		out.Value, l.format, l.wrap = c.String(), "@", len(c.Text) > widestColumn
	}
	out.StyleID = b.style(l)
	return out
}
