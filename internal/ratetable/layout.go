package ratetable

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

const none = -1

// block is one run of rows under one set of headings. A sheet may stack several, or set them side by side.
type block struct {
	sheet   *Sheet
	numbers numbers
	titles  []Row // the lines above the headings
	header  Row
	rows    []Row

	first, end      int // its columns
	age, year, kind int // the columns that key a row, or none
	attained        int // a second column of ages, or none
	agesAttained    bool
}

// findBlocks cuts a sheet at each row of headings.
func findBlocks(sheet *Sheet, choices Choices, firstColumn int) ([]*block, error) {
	figures := numbersOf(sheet, choices.Decimal)
	var (
		blocks, open []*block
		titles, rows []Row
	)
	closeOpen := func() {
		for _, b := range open {
			if b.rows = rows; len(rows) > 0 {
				blocks = append(blocks, b)
			}
		}
	}
	for index, row := range sheet.Rows {
		started := blocksUnder(row, sheet.Rows[index+1:])
		if index == 0 && choices.Rows != "" {
			started = nil
		}
		if started == nil && open == nil && choices.Rows != "" && (choices.Range != "" || isDataRow(row)) {
			b := newBlock(firstColumn)
			b.pointAt(choices.Rows, firstColumn)
			started = []*block{b}
			if _, keyed := spanOf(row.Cell(firstColumn)); keyed {
				b.sheet, b.numbers, b.end, b.header = sheet, figures, maxColumns, Row{Number: row.Number}
				open, rows = started, []Row{row}
				continue
			}
		}
		switch {
		case started != nil:
			closeOpen()
			if len(rows) == 0 && len(open) > 0 {
				titles = slices.Concat(open[0].titles, []Row{open[0].header}, titles)
			}
			for _, b := range started {
				b.sheet, b.numbers, b.header, b.titles = sheet, figures, row, titles[max(0, len(titles)-maxTitles):]
			}
			open, titles, rows = started, nil, nil
		case open != nil && holdsRates(open, row):
			if len(titles) > 0 && len(rows) > 0 && open[0].startsOver(rows[0], row) {
				closeOpen()
				open, rows = underTitles(open, titles), nil
			}
			rows, titles = append(rows, row), nil
		default:
			titles = append(titles, row)
		}
		if len(blocks) > 20*MaxTables {
			return nil, tooManyTables
		}
	}
	closeOpen()
	return blocks, nil
}

// startsOver spots a second table that has a title of its own but shares the first one's headings.
func (b *block) startsOver(first, row Row) bool {
	return first.Cell(b.age) == row.Cell(b.age) && first.Cell(b.year) == row.Cell(b.year)
}

func underTitles(blocks []*block, titles []Row) []*block {
	copies := make([]*block, len(blocks))
	for i, b := range blocks {
		copies[i] = new(*b)
		copies[i].titles = titles[max(0, len(titles)-maxTitles):]
	}
	return copies
}

var tooManyTables = field.Refuse("", "the file has more than %d tables, which is the limit", MaxTables)

const (
	maxColumns = 1 << 30
	maxTitles  = 40
)

func newBlock(first int) *block {
	return &block{first: first, end: maxColumns, age: none, year: none, kind: none, attained: none}
}

func (b *block) pointAt(axis Axis, column int) {
	if axis == YearsDown {
		b.year = column
	} else {
		b.age = column
	}
}

func isDataRow(row Row) bool {
	_, keyed := spanOf(row.Cell(0))
	return keyed && slices.ContainsFunc(row.Cells[1:], isNumber)
}

// holdsRates tells a row of the table, sound or not, from a title, a note or a page number.
func holdsRates(open []*block, row Row) bool {
	// A full row whose first column is text of its own is a row of rates, whatever that text says.
	full := row.filled() > 2 && row.filled() >= open[0].header.filled() && open[0].header.Cell(0) != "" && roleOf(open[0].header.Cell(0)) == figures
	if label := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]; !isNumber(label) && !full {
		label = strings.ToLower(label)
		if strings.HasSuffix(label, ":") || slices.ContainsFunc(notRates, func(word string) bool { return strings.HasPrefix(label, word) }) {
			return false
		}
	}
	for _, b := range open {
		_, hasAge := spanOf(row.Cell(b.age))
		_, hasYear := spanOf(row.Cell(b.year))
		if hasAge || hasYear {
			return true
		}
	}
	if open[0].sheet.spaced {
		return isNumber(row.Cell(len(row.Cells)-1)) && len(row.Cells) == len(open[0].header.Cells)
	}
	return slices.ContainsFunc(row.Cells[min(max(open[0].age, open[0].year)+1, len(row.Cells)):], isNumber)
}

var notRates = []string{"table #", "page", "total", "average", "note", "source"}

// blocksUnder reads a row as headings, if it is that.
func blocksUnder(header Row, below []Row) []*block {
	if header.filled() < 2 || len(below) == 0 || strings.Contains(header.Cell(0), "->") {
		return nil
	}
	var blocks []*block
	b, sawFigures, sawYears := newBlock(0), false, false
	for column, cell := range header.Cells {
		role := roleOf(cell)
		if role == figures {
			if isNumber(cell) && b.age == none && b.year == none {
				return nil // a row of rates, whatever words follow
			}
			if cell != "" && (b.age != none || b.year != none) {
				_, counted := spanOf(cell)
				sawFigures, sawYears = true, sawYears || counted
			}
			continue
		}
		besideIssueAge := role == attainedAxis && b.age != none && !b.agesAttained && b.attained == none && (sawYears || !sawFigures || b.year != none)
		if role.isAxis() && sawFigures && !besideIssueAge {
			b.end, blocks = column, append(blocks, b)
			b, sawFigures, sawYears = newBlock(column), false, false
		}
		switch {
		case besideIssueAge:
			b.attained = column
		case role == ageAxis || role == attainedAxis:
			if b.agesAttained {
				b.attained = b.age
			}
			b.age, b.agesAttained = column, role == attainedAxis
		case role == yearAxis:
			b.year = column
		case role == kindColumn:
			b.kind = column
		}
	}
	if b.age == none && b.year == none {
		corner, ok := countsYears(header)
		if !ok {
			return nil
		}
		b.age = corner
	}
	// Headings have ages or years beneath them, after a line or two of units at most.
	blocks = append(blocks, b)
	for _, row := range below[:min(3, len(below))] {
		_, hasAge := spanOf(row.Cell(blocks[0].age))
		_, hasYear := spanOf(row.Cell(blocks[0].year))
		if hasAge || hasYear {
			return blocks
		}
		if _, isHeader := countsYears(row); isHeader {
			return nil
		}
	}
	return nil
}

// width is one past the last column that the block fills.
func (b *block) width() int {
	width := len(b.header.Cells)
	for _, row := range b.rows {
		width = max(width, len(row.Cells))
	}
	return min(width, b.end)
}

// columnName joins a column's heading to the headings merged across it in the rows just above.
func (b *block) columnName(column int) string {
	name, next := b.header.Cell(column), b.header.Number
	for i := len(b.titles) - 1; i >= 0 && b.titles[i].Number == next-1 && b.isGroupRow(b.titles[i]); i-- {
		for left := column; left >= b.first && (left == column || b.header.Cell(left) != ""); left-- {
			if group := b.titles[i].Cell(left); group != "" {
				name = group + ", " + name
				break
			}
		}
		next--
	}
	return squeeze(strings.TrimSuffix(name, ", "))
}

// isGroupRow tells headings over groups of columns from a title, which starts at the table's left edge.
func (b *block) isGroupRow(row Row) bool {
	return !strings.HasSuffix(row.Cell(0), ":") && (row.filled() > 1 || len(row.Cells) > max(b.age, b.year)+1)
}

// titleLines are the titles that say what the table is.
func (b *block) titleLines() []string {
	var lines []string
	for _, row := range b.titles {
		text := row.text()
		if roleOf(text) == figures && !b.isGroupRow(row) && !strings.HasPrefix(text, "sep=") {
			lines = append(lines, text)
		}
	}
	return lines
}

// label is the value beside a label such as "Table Name:" in the Society of Actuaries' exports.
func (b *block) label(name string) string {
	for _, row := range b.titles {
		if strings.HasSuffix(row.Cell(0), name) {
			return squeeze(row.Cell(1))
		}
	}
	return ""
}
