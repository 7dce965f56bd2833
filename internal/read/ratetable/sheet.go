package ratetable

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// Sheet is cells as text, from a workbook or a delimited file. Rows that are empty are left out.
type Sheet struct {
	Name   string
	Rows   []Row
	hidden bool
	// spaced text cannot show where a blank cell lies.
	spaced bool
	// commaLikely is set for semicolons, which are used where the comma is the decimal mark.
	commaLikely bool
}

// Row is one line of a sheet.
type Row struct {
	Number int // from 1, as a spreadsheet shows it
	Cells  []string
	source *sheet.Row // nil in a row of headings that the file does not have
}

// Cell is the text in a column counted from 0.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// stored is the cell with its type. It is blank wherever the text is.
func (r Row) stored(column int) sheet.Cell {
	if r.source == nil || r.Cell(column) == "" {
		return sheet.Cell{}
	}
	return r.source.Cell(column)
}

// isUnreadable spots an error, or a formula with no stored value.
func (r Row) isUnreadable(column int) bool {
	kind := r.stored(column).Type
	return kind == sheet.Error || kind == sheet.Uncalculated
}

// maxTitleLength is as much of a row as is searched for what it says.
const maxTitleLength = 2000

func (r Row) text() string { return squeeze(clip(strings.Join(r.Cells, " "), maxTitleLength)) }

func (r Row) filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

var twoWordHeading = regexp.MustCompile(
	`(?i)\b(issue|attained|att\.?|entry|policy|calendar|exact) (age|year)\b|\b(yr|year|dur|durations?) (\d+\+?)`)

func readCells(work *effort, data []byte) (*File, error) {
	book, err := sheet.Read(work.ctx, data, sheet.Options{
		Fits:      hasFiguresSideBySide,
		JoinWords: func(line string) string { return twoWordHeading.ReplaceAllString(line, "$1${3}_$2$4") },
	})
	if err != nil {
		return nil, err
	}
	work.heldBytes = book.HeldBytes
	file := &File{Format: book.Format}
	for _, source := range book.Sheets {
		s := &Sheet{Name: source.Name, hidden: source.Hidden, spaced: book.Separator == ' ', commaLikely: book.Separator == ';'}
		s.Rows = make([]Row, 0, len(source.Rows))
		for i := range source.Rows {
			if err := work.check(); err != nil {
				return nil, err
			}
			if row := rowOf(&source.Rows[i]); len(row.Cells) > 0 {
				s.Rows = append(s.Rows, row)
			}
		}
		file.Sheets = append(file.Sheets, s)
	}
	return file, nil
}

func hasFiguresSideBySide(row sheet.Row) bool {
	return len(slices.DeleteFunc(row.Values(), func(cell string) bool { return !isNumber(cell) })) >= 2
}

func rowOf(source *sheet.Row) Row {
	cells := make([]string, source.Width())
	width := 0
	for column := range cells {
		cells[column] = textOf(source.Cell(column))
		if cells[column] != "" {
			width = column + 1
		}
	}
	return Row{Number: source.Number, Cells: cells[:width], source: source}
}

// textOf gives the stored value, since 0.00035 may be shown as 0.000.
func textOf(cell sheet.Cell) string {
	switch {
	case cell.Type == sheet.Uncalculated:
		return "(formula)"
	case cell.Merge == sheet.MergedFromLeft && !isNumber(cell.Value):
		return "" // a title is written once, however many columns it spans
	case cell.Type == sheet.Date:
		// A band such as 1-4 that a spreadsheet took for a date must not pass for the rate 46,026.
		moment, _ := cell.Time()
		return moment.Format("2 Jan 2006")
	}
	return cell.Value
}

// ColumnName is the letter that a spreadsheet gives a column counted from 0.
func ColumnName(column int) string { return sheet.ColumnName(column) }

func (s *Sheet) prefix() string {
	if s.Name == "" {
		return ""
	}
	return fmt.Sprintf("sheet %q, ", s.Name)
}

func (s *Sheet) fault(row Row, column int, format string, args ...any) error {
	return field.Refuse(fmt.Sprintf("%srow %d, cell %s", s.prefix(), row.Number, sheet.CellName(column, row.Number)), format, args...)
}

// unreadable is the fault of a cell that holds an error or a formula with no stored value, and nil for any other.
func (s *Sheet) unreadable(row Row, column int) error {
	if !row.isUnreadable(column) {
		return nil
	}
	return s.fault(row, column, "%s", row.stored(column).Fault())
}

// firstUncalculated is the fault of the first formula with no stored value, or nil.
func (s *Sheet) firstUncalculated() error {
	for _, row := range s.Rows {
		for column := range row.Cells {
			if row.stored(column).Type == sheet.Uncalculated {
				return s.unreadable(row, column)
			}
		}
	}
	return nil
}

// crop blanks everything outside a range such as B4:F80, keeping each cell's address.
func (s *Sheet) crop(cells string) (cropped *Sheet, firstColumn int, err error) {
	from, to, _ := strings.Cut(strings.ReplaceAll(cells, "$", ""), ":")
	left, top, fromErr := excelize.CellNameToCoordinates(strings.TrimSpace(from))
	right, bottom, toErr := excelize.CellNameToCoordinates(strings.TrimSpace(to))
	if fromErr != nil || toErr != nil || right <= left || bottom < top {
		return nil, 0, field.Refuse("range", "%.40q is not a range of two or more columns, such as B4:F80", cells)
	}
	cropped = &Sheet{Name: s.Name, hidden: s.hidden, commaLikely: s.commaLikely}
	for _, row := range s.Rows {
		if row.Number < top || row.Number > bottom || len(row.Cells) < left {
			continue
		}
		row.Cells = row.Cells[:min(right, len(row.Cells))]
		if left > 1 {
			row.Cells = slices.Clone(row.Cells)
			clear(row.Cells[:left-1])
		}
		if row.filled() > 0 {
			cropped.Rows = append(cropped.Rows, row)
		}
	}
	return cropped, left - 1, nil
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

// clip keeps a text's first characters.
func clip(text string, length int) string {
	if len(text) <= length {
		return text
	}
	return fmt.Sprintf("%.*s", length, text)
}
