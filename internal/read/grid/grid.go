// Package grid reads pay scales, allowances and limits from the grids that they are in treaties, and sets them out as grids again.
//
// Each figure takes the headings above it, those to its left, and any that stand alone on an earlier row. What can be read two ways
// is refused, with its cell and a question.
package grid

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Limits on a grid. A real one has about 300 figures.
const (
	MaxFileBytes = 4 << 20
	maxTextBytes = 300 << 10
	maxCells     = 20_000
	maxFaults    = 12
)

// cell is one place in a grid. Its text is empty for a blank.
type cell struct {
	column, row int
	text        string
}

func (c cell) name() string { return sheet.CellName(c.column, c.row) }

type row []cell

func (r row) at(index int) cell {
	if index < len(r) {
		return r[index]
	}
	return cell{column: r[0].column + index, row: r[0].row}
}

func (r row) filled() row {
	return slices.DeleteFunc(slices.Clone(r), func(c cell) bool { return c.text == "" })
}

// reader is the work of reading one grid.
type reader struct {
	// isLimits is set for amounts by age and rating. Otherwise the figures are percents.
	isLimits   bool
	scale      Scale
	vocabulary Vocabulary
	classWords []string
	headings   map[string]heading
	faults     field.Problems
	faulty     []cell
	notes      []string
}

// ask refuses a cell, unless it has been refused already.
func (r *reader) ask(c cell, format string, args ...any) {
	if slices.Contains(r.faulty, c) || len(r.faults) > maxFaults {
		return
	}
	r.faulty = append(r.faulty, c)
	switch {
	case len(r.faults) == maxFaults:
		r.faults.Add("", "more cells have faults, which will be listed once these are mended")
	case c.text == "":
		r.faults.Add("", "cell %s is blank, and %s", c.name(), fmt.Sprintf(format, args...))
	default:
		r.faults.Add("", "cell %s, “%.60s”, %s", c.name(), c.text, fmt.Sprintf(format, args...))
	}
}

func (r *reader) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(r.notes) < maxFaults && !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}

var errTooLarge = field.Refuse("", "has more than %d cells or %d KiB of text, which is the limit for a grid", maxCells, maxTextBytes>>10)

// dittoMark is a cell of one quotation mark, which would otherwise start a quoted cell and swallow the next.
var dittoMark = regexp.MustCompile(`(?m)[\t|;] *" *(?:[\t|;]|\r?$)`)

// open parts text at the first mark that many of its lines have. A space is never one, since headings have spaces in them.
func open(data []byte) (*sheet.Book, error) {
	start, _ := io.ReadAll(io.LimitReader(sheet.Decode(data), maxTextBytes)) // the decoders replace what they cannot read
	if at := dittoMark.FindIndex(start); at != nil && !bytes.HasPrefix(data, []byte("PK")) {
		line := 1 + bytes.Count(start[:at[0]], []byte("\n"))
		return nil, field.Refuse("", "row %d has a ditto mark. Write the figure itself", line)
	}
	lines := map[rune]int{}
	most := 0
	const marks = "\t|;,"
	for line := range strings.Lines(string(start)) {
		for _, mark := range marks {
			if strings.ContainsRune(line, mark) {
				lines[mark]++
				most = max(most, lines[mark])
			}
		}
	}
	separator := marks[strings.IndexFunc(marks, func(mark rune) bool { return 2*lines[mark] > most || most == 0 })]
	return sheet.Read(context.Background(), data, sheet.Options{Separator: rune(separator)})
}

var spacedFigures = regexp.MustCompile(`(?m)(?:^| )[\d$][\d,.]*[%kM]? +[\d$][\d,.]*[%kM]?\s*$`)

// split leaves out blank rows, and the blank columns on the left.
func split(text string) ([]row, error) {
	if len(text) > maxTextBytes {
		return nil, errTooLarge
	}
	book, err := open([]byte(text))
	if err != nil {
		return nil, err
	}
	if !strings.ContainsAny(text, "\t|;") && spacedFigures.MatchString(text) {
		return nil, field.Refuse("", "has only spaces between its cells. Paste it from a spreadsheet, or put a | between the cells")
	}
	var rows []row
	margin, cells := sheet.MaxColumns, 0
	for _, read := range book.Sheets[0].Rows {
		cells += read.Width()
		if cells > maxCells {
			return nil, errTooLarge
		}
		var r row
		for column, value := range read.Values() {
			r = append(r, cell{column: column, row: read.Number, text: typed.Line(value)})
		}
		if filled := r.filled(); len(filled) > 0 {
			margin = min(margin, filled[0].column)
			rows = append(rows, r[:filled[len(filled)-1].column+1])
		}
	}
	for i, r := range rows {
		rows[i] = r[margin:]
	}
	return rows, nil
}

// Text gives a workbook or a delimited file as the text that pasting its cells would give. Of several sheets, each comes under its name.
func Text(data []byte) (string, error) {
	book, err := open(data)
	if err != nil {
		return "", err
	}
	sheets := slices.DeleteFunc(book.Sheets, func(s *sheet.Sheet) bool { return s.Hidden || len(s.Rows) == 0 })
	if len(sheets) == 0 {
		return "", field.Refuse("", "the file has no cells to read")
	}
	var text strings.Builder
	for _, s := range sheets {
		if len(sheets) > 1 {
			text.WriteString(sheetMark + typed.Line(s.Name) + "\n")
		}
		if err := writeSheet(&text, s); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// sheetMark starts the row that names a sheet. Headings do not carry past it.
const sheetMark = "Sheet: "

func writeSheet(text *strings.Builder, s *sheet.Sheet) error {
	written := 0
	for _, r := range s.Rows {
		values, err := rowText(r)
		if err != nil {
			return err
		}
		// Blank rows are kept, so that a fault names the cell that the spreadsheet does.
		text.WriteString(strings.Repeat("\t\n", r.Number-written-1))
		text.WriteString(strings.Join(values, "\t") + "\n")
		written = r.Number
		if text.Len() > maxTextBytes {
			return errTooLarge
		}
	}
	return nil
}

func rowText(r sheet.Row) ([]string, error) {
	var values []string
	starts := 0
	for column := range r.Width() {
		c := r.Cell(column)
		name := sheet.CellName(column, r.Number)
		switch {
		case c.Type == sheet.Blank:
		case c.Hidden:
			return nil, field.Refuse("", "cell %s is hidden. Is it part of the grid? Show it, or delete it", name)
		case c.Type == sheet.Date:
			return nil, field.Refuse("", "cell %s holds the date %s. If a band such as 2-10 was meant, write 2 to 10", name, c.Shown())
		case c.Fault() != "":
			return nil, field.Refuse("", "cell %s %s", name, c.Fault())
		case c.Merge != sheet.MergedFromLeft:
			starts++
		}
		values = append(values, cellText(c))
	}
	if starts == 1 { // a title that is merged across the grid is still one heading
		values = values[:slices.IndexFunc(values, func(value string) bool { return value != "" })+1]
	}
	return values, nil
}

func cellText(c sheet.Cell) string {
	if c.Type == sheet.Percent {
		return percentText(100 * c.Number())
	}
	return strings.ReplaceAll(typed.Line(c.Value), `"`, "”")
}
