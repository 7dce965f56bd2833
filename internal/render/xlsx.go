package render

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// XLSXType is a workbook's media type.
const XLSXType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// Book holds the first error, so that laying a sheet out need not stop to check.
type Book struct {
	*excelize.File
	styles map[Look]int
	Err    error
}

// Look is all that tells one cell's style from another's.
type Look struct {
	Format             string
	Bold, Wrap, Header bool
	Input              bool
}

func (l Look) style() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Bold: l.Bold || l.Header},
		Alignment: &excelize.Alignment{WrapText: l.Wrap || l.Header, Vertical: "top"},
	}
	if l.Format != "" {
		style.CustomNumFmt = &l.Format
	}
	if l.Header {
		style.Font.Color = "FFFFFF"
		style.Fill = solidFill("12263A")
	} else if l.Input {
		style.Font.Color = "0000C0"
		style.Fill = solidFill("FFF9E5")
	}
	return style
}

func solidFill(rgb string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{rgb}}
}

// NewBook starts an empty one.
func NewBook() *Book { return &Book{File: excelize.NewFile(), styles: map[Look]int{}} }

// Check notes an error, unless there has been one already.
func (b *Book) Check(err error) { b.Err = cmp.Or(b.Err, err) }

// Style gives the ID of a style, and adds it at its first use.
func (b *Book) Style(l Look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	id, err := b.NewStyle(l.style())
	b.Check(err)
	b.styles[l] = id
	return id
}

var notInSheetNames = strings.NewReplacer(":", " ", `\`, " ", "/", " ", "?", " ", "*", " ", "[", " ", "]", " ")

// AddSheet adds a sheet, under a name that a workbook allows and does not have yet.
func (b *Book) AddSheet(name string) string {
	name = notInSheetNames.Replace(fmt.Sprintf("%.27s", name))
	name = strings.Trim(name, " '")
	unique := cmp.Or(name, "Sheet")
	for n := 2; ; n++ {
		if index, _ := b.GetSheetIndex(unique); index < 0 {
			break
		}
		unique = fmt.Sprint(name, " ", n)
	}
	if b.SheetCount == 1 && b.GetSheetName(0) == "Sheet1" {
		b.Check(b.SetSheetName("Sheet1", unique))
	} else {
		_, err := b.NewSheet(unique)
		b.Check(err)
	}
	return unique
}

// Bytes gives the file, or the first error, and closes the book.
func (b *Book) Bytes() ([]byte, error) {
	defer b.Close()
	if b.Err != nil {
		return nil, fmt.Errorf("laying out the workbook: %w", b.Err)
	}
	data, err := b.WriteToBuffer()
	if err != nil {
		return nil, fmt.Errorf("writing the workbook: %w", err)
	}
	return sortedZip(data.Bytes())
}

// sortedZip puts an archive's files in order of name. The library writes the sheets in a map's order, so that the same
// workbook would otherwise have different bytes each time.
func sortedZip(archive []byte) ([]byte, error) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, fmt.Errorf("reading the workbook back: %w", err)
	}
	slices.SortFunc(reader.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	var sorted bytes.Buffer
	writer := zip.NewWriter(&sorted)
	for _, file := range reader.File {
		if err := writer.Copy(file); err != nil {
			return nil, fmt.Errorf("copying %s of the workbook: %w", file.Name, err)
		}
	}
	if err := writer.Close(); err != nil {
		return nil, fmt.Errorf("finishing the workbook: %w", err)
	}
	return sorted.Bytes(), nil
}

// CellName takes a column from 0 and a row from 1.
func CellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row) // the columns here are far below the limit
	return name
}

var frozenHeader = &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}

// XLSX gives each table a sheet, with real numbers and dates, a frozen header and filters.
func XLSX(tables ...*Table) ([]byte, error) {
	b := NewBook()
	for _, t := range tables {
		b.table(t)
	}
	return b.Bytes()
}

const (
	widestColumn = 70
	rowsMeasured = 200
)

func (b *Book) table(t *Table) {
	sheet := b.AddSheet(t.Name)
	b.Check(b.AutoFilter(sheet, "A1:"+CellName(len(t.Columns)-1, t.rowCount()+1), nil))
	b.Check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
	b.Check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	stream, err := b.NewStreamWriter(sheet)
	b.Check(err)
	if b.Err != nil {
		return
	}
	var waiting [][]Cell
	written := 0
	writeWaiting := func() {
		if written == 0 {
			b.head(stream, t.Columns, waiting)
		}
		for _, row := range waiting {
			cells := make([]any, len(row))
			for column, cell := range row {
				cells[column] = b.cell(cell, written == t.rowCount())
			}
			b.Check(stream.SetRow(CellName(0, written+2), cells, excelize.RowOpts{Height: wrappedHeight(row)}))
			written++
		}
		waiting = waiting[:0]
	}
	for row := range t.eachRow {
		waiting = append(waiting, row)
		if len(waiting) == rowsMeasured {
			writeWaiting()
		}
	}
	writeWaiting()
	if t.Note != "" {
		b.Check(stream.SetRow(CellName(0, written+3), []any{t.Note}))
	}
	b.Check(stream.Flush())
}

func isWrapped(c Cell) bool { return len(c.Text) > widestColumn }

// wrappedHeight is in points, or 0 for a row of one line. Not every spreadsheet makes a row taller for wrapped text by itself.
func wrappedHeight(row []Cell) float64 {
	const linePoints, lettersInLine = 15, widestColumn * 9 / 10 // words do not fill a line
	lines := 0
	for _, cell := range row {
		if isWrapped(cell) {
			lines = max(lines, 1+utf8.RuneCountInString(cell.Text)/lettersInLine+strings.Count(cell.Text, "\n"))
		}
	}
	return float64(min(lines*linePoints, excelize.MaxRowHeight))
}

// head sets the columns' widths by the first rows, and writes their titles.
func (b *Book) head(stream *excelize.StreamWriter, titles []string, firstRows [][]Cell) {
	header := make([]any, len(titles))
	for column, title := range titles {
		width := min(utf8.RuneCountInString(title)+3, 18)
		for _, row := range firstRows {
			width = max(width, utf8.RuneCountInString(row[column].String()))
		}
		b.Check(stream.SetColWidth(column+1, column+1, float64(min(width+3, widestColumn))))
		header[column] = excelize.Cell{Value: title, StyleID: b.Style(Look{Header: true})}
	}
	b.Check(stream.SetPanes(frozenHeader))
	b.Check(stream.SetRow("A1", header))
}

// cell writes text as a string, which a spreadsheet never runs.
func (b *Book) cell(c Cell, bold bool) excelize.Cell {
	digits := strings.TrimSuffix("0."+strings.Repeat("0", c.Decimals), ".")
	out := excelize.Cell{Value: c.Number}
	l := Look{Bold: bold}
	switch c.Unit {
	case inNumbers:
		l.Format = "#,##" + digits
	case inYears:
		l.Format = "0"
	case inDollars:
		l.Format = `"$"#,##` + digits
	case inShares:
		l.Format = digits + "%"
	case inDays:
		out.Value = c.time()
		l.Format = "d mmm yyyy"
	case inMoments:
		out.Value = c.time()
		l.Format = "d mmm yyyy hh:mm:ss"
	default:
		out.Value = c.String()
		l.Format = "@"
		l.Wrap = isWrapped(c)
	}
	out.StyleID = b.Style(l)
	return out
}
