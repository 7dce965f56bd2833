package ratetable

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// Sheet is cells as text, from a workbook or a delimited file. Rows that are empty are left out.
type Sheet struct {
	Name string
	Rows []Row
	// DayZero is what a workbook counts its dates from. Text has none.
	DayZero civil.Date
	// spaced text cannot show where a blank cell lies.
	spaced bool
	// commaLikely is set for semicolons, which are used where the comma is the decimal mark.
	commaLikely bool
}

// Row is one line of a sheet.
type Row struct {
	Number int // from 1, as a spreadsheet shows it
	Cells  []string
}

// Cell is the text in a column counted from 0.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

func (r Row) text() string { return squeeze(strings.Join(r.Cells, " ")) }

func (r Row) filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// add keeps a row that has anything in it, and charges its width to the budget of cells.
func (s *Sheet) add(number int, cells []string, budget *int) error {
	if *budget -= max(1, len(cells)); *budget < 0 {
		return field.Refuse("", "the file has more than %d cells, which is the limit", MaxCells)
	}
	width := 0
	for i := range cells {
		if cells[i] = strings.TrimSpace(norm.NFC.String(narrow(cells[i]))); cells[i] != "" {
			width = i + 1
		}
	}
	if width > 0 {
		s.Rows = append(s.Rows, Row{Number: number, Cells: cells[:width]})
	}
	return nil
}

// narrow turns full-width digits and letters into plain ones.
func narrow(cell string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, cell)
}

// ColumnName is the letter that a spreadsheet gives a column counted from 0.
func ColumnName(column int) string {
	name, err := excelize.ColumnNumberToName(column + 1)
	if err != nil {
		return "column " + strconv.Itoa(column+1) + ", row "
	}
	return name
}

func (s *Sheet) prefix() string {
	if s.Name == "" {
		return ""
	}
	return fmt.Sprintf("sheet %q, ", s.Name)
}

func (s *Sheet) fault(row Row, column int, format string, args ...any) error {
	return field.Refuse(fmt.Sprintf("%srow %d, cell %s%d", s.prefix(), row.Number, ColumnName(column), row.Number), format, args...)
}

// crop blanks everything outside a range such as B4:F80, keeping each cell's address.
func (s *Sheet) crop(cells string) (cropped *Sheet, firstColumn int, err error) {
	from, to, _ := strings.Cut(strings.ReplaceAll(cells, "$", ""), ":")
	left, top, fromErr := excelize.CellNameToCoordinates(strings.TrimSpace(from))
	right, bottom, toErr := excelize.CellNameToCoordinates(strings.TrimSpace(to))
	if fromErr != nil || toErr != nil || right <= left || bottom < top {
		return nil, 0, field.Refuse("range", "%.40q is not a range of two or more columns, such as B4:F80", cells)
	}
	cropped = &Sheet{Name: s.Name, commaLikely: s.commaLikely}
	for _, row := range s.Rows {
		kept := Row{Number: row.Number, Cells: make([]string, min(right, len(row.Cells)))}
		for column := left - 1; column < len(kept.Cells); column++ {
			kept.Cells[column] = row.Cells[column]
		}
		if row.Number >= top && row.Number <= bottom && kept.filled() > 0 {
			cropped.Rows = append(cropped.Rows, kept)
		}
	}
	return cropped, left - 1, nil
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }
