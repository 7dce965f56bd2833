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
	// subheadings are the lines between the headings and the first rates.
	subheadings []Row
	// sections are the lines under the headings, such as Male, that say whose rates follow.
	sections []Row
	lives    lives
	// interruptions are notes of the lines that stand between its rows.
	interruptions []string
	rows          []Row

	first, end      int // its columns
	age, year, kind int // the columns that key a row, or none
	attained        int // a second column of ages, or none
	agesAttained    bool
	// axisAssumed is set when nothing heads the first column, which is then taken for ages.
	axisAssumed bool
	// gridName is the heading, such as Male, over one of several grids that share a column of ages.
	gridName string
	// owners is the name of each column's grid, where the headings themselves give it.
	owners []string
}

// findBlocks cuts a sheet at each row of headings.
func findBlocks(work *effort, sheet *Sheet, choices Choices, firstColumn int) ([]*block, error) {
	figures := numbersOf(sheet, choices.Decimal)
	var (
		blocks, open []*block
		titles, rows []Row
	)
	// Rows are gathered in one array, of which each block keeps a part.
	rows = make([]Row, 0, len(sheet.Rows))
	closeOpen := func() {
		for _, b := range open {
			b.rows = rows
			if len(rows) > 0 {
				blocks = append(blocks, b.grids()...)
			}
		}
		rows = rows[len(rows):]
	}
	for index, row := range sheet.Rows {
		if err := work.check(); err != nil {
			return nil, err
		}
		titles = titles[max(0, len(titles)-maxTitles):]
		if index > 0 && len(sheet.Rows) > index+1 && choices.Range == "" {
			row = row.withHeadingsFrom(sheet.Rows[index-1])
		}
		started := blocksUnder(row, sheet.Rows[index+1:])
		if choices.Rows != "" && len(started) > 0 {
			started = obeying(choices.Rows, started, firstColumn, index == 0)
		}
		if started == nil && open == nil && choices.Rows != "" && (choices.Range != "" || isDataRow(row)) {
			b := newBlock(firstColumn)
			b.pointAt(choices.Rows, firstColumn)
			started = []*block{b}
			if _, keyed := spanOf(row.Cell(firstColumn)); keyed {
				b.sheet = sheet
				b.numbers = figures
				b.takeHeadingsFrom(titles, row)
				open = started
				titles = nil
				rows = append(rows, row)
				continue
			}
		}
		switch {
		case started != nil:
			if len(rows) == 0 && len(open) > 0 {
				titles = slices.Concat(open[0].titles, []Row{open[0].header}, titles)
			}
			closeOpen()
			for _, b := range started {
				b.sheet = sheet
				b.numbers = figures
				b.header = row
				b.titles = titles[max(0, len(titles)-maxTitles):]
			}
			open = started
			titles = nil
		case open != nil && holdsRates(open, row):
			if len(rows) == 0 {
				for _, b := range open {
					b.takeSubheadings(titles)
				}
			} else if len(titles) > 0 {
				if next := blocksAfter(open, titles, open[0].startsOver(rows[0], row)); next != nil {
					closeOpen()
					open = next
				}
			}
			rows = append(rows, row)
			titles = nil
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

// obeying makes headings yield to the user's word on what the first column holds. It gives nil where a file's first
// row says otherwise, so that the row is taken as plain headings.
func obeying(axis Axis, started []*block, firstColumn int, isFirstRow bool) []*block {
	b := started[0]
	switch {
	case b.axisAssumed:
		corner := b.age
		b.age = none
		b.axisAssumed = false
		b.pointAt(axis, corner)
	case axis == AgesDown && b.age == firstColumn, axis == YearsDown && b.year == firstColumn:
	case isFirstRow:
		return nil
	}
	return started
}

// takeHeadingsFrom uses the line above the first rates as their headings, if it has one for each column.
func (b *block) takeHeadingsFrom(above []Row, firstRates Row) {
	b.header = Row{Number: firstRates.Number}
	b.titles = above
	if len(above) == 0 {
		return
	}
	last := above[len(above)-1]
	if len(last.Cells) >= len(firstRates.Cells) && !slices.Contains(last.Cells[1:], "") && !b.sheet.spaced {
		b.header = last
		b.titles = above[:len(above)-1]
	}
}

// startsOver spots a second table that has a title of its own but shares the first one's headings.
func (b *block) startsOver(first, row Row) bool {
	return first.Cell(b.age) == row.Cell(b.age) && first.Cell(b.year) == row.Cell(b.year)
}

// blocksAfter gives the blocks that begin after some lines between rows of rates, or nil if the open ones go on.
func blocksAfter(open []*block, lines []Row, startsOver bool) []*block {
	forOtherLives := slices.ContainsFunc(open, func(b *block) bool { return b.lives.contradict(livesIn(b.ownTexts(lines)...)) })
	interruption := open[0].interruption(lines)
	var next []*block
	for _, b := range open {
		theirs := livesIn(b.ownTexts(lines)...)
		switch {
		case forOtherLives:
			next = append(next, b.underSubheadings(lines, theirs))
		case startsOver:
			retitled := new(*b)
			retitled.titles = lines
			retitled.sections = nil
			retitled.lives = theirs
			retitled.interruptions = nil
			next = append(next, retitled)
		case interruption != "" && len(b.interruptions) < maxInterruptions:
			b.interruptions = append(b.interruptions, interruption)
		}
	}
	return next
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
	header := open[0].header
	textColumn := header.Cell(0) != "" && roleOf(header.Cell(0)) == figures
	full := textColumn && row.filled() > 2 && row.filled() >= header.filled()
	label := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
	if !full && !isNumber(label) && labelsOtherThanRates(label) {
		return false
	}
	for _, b := range open {
		_, hasAge := spanOf(row.Cell(b.age))
		_, hasYear := spanOf(row.Cell(b.year))
		if hasAge || hasYear || row.isUnreadable(b.age) || row.isUnreadable(b.year) {
			return true
		}
	}
	if open[0].sheet.spaced {
		return isNumber(row.Cell(len(row.Cells)-1)) && len(row.Cells) == len(open[0].header.Cells)
	}
	return slices.ContainsFunc(row.Cells[min(max(open[0].age, open[0].year)+1, len(row.Cells)):], isNumber)
}

var notRates = []string{"table #", "page", "total", "average", "note", "source"}

func labelsOtherThanRates(label string) bool {
	label = strings.ToLower(label)
	return strings.HasSuffix(label, ":") || slices.ContainsFunc(notRates, func(word string) bool { return strings.HasPrefix(label, word) })
}

// blocksUnder reads a row as headings, if it is that.
func blocksUnder(header Row, below []Row) []*block {
	if header.filled() < 2 || len(below) == 0 || strings.Contains(header.Cell(0), "->") {
		return nil
	}
	var blocks []*block
	b := newBlock(0)
	var sawFigures, sawYears bool
	for column, cell := range header.Cells {
		role := roleOf(cell)
		if role == basisOnly {
			role = b.roleOfBasis(header, below[0].Cell(column))
		}
		if role == figures {
			if isNumber(cell) && b.age == none && b.year == none {
				return nil // a row of rates, whatever words follow
			}
			if cell != "" && (b.age != none || b.year != none) {
				_, counted := spanOf(cell)
				sawFigures = true
				sawYears = sawYears || counted
			}
			continue
		}
		hasIssueAgeOnly := b.age != none && !b.agesAttained && b.attained == none
		besideIssueAge := role == attainedAxis && hasIssueAgeOnly && (sawYears || !sawFigures || b.year != none)
		if role.isAxis() && sawFigures && !besideIssueAge {
			b.end = column
			blocks = append(blocks, b)
			b = newBlock(column)
			sawFigures = false
			sawYears = false
		}
		switch {
		case besideIssueAge:
			b.attained = column
		case role == ageAxis || role == attainedAxis:
			if b.agesAttained {
				b.attained = b.age
			}
			b.age = column
			b.agesAttained = role == attainedAxis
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
		b.axisAssumed = true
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

// roleOfBasis takes a heading such as ANB for ages, unless the block's ages are headed otherwise or rates lie beneath.
func (b *block) roleOfBasis(header Row, cellBelow string) role {
	_, isAge := spanOf(cellBelow)
	if isNumber(cellBelow) && !isAge {
		return figures
	}
	if b.age != none && roleOf(header.Cell(b.age)) != basisOnly {
		return figures
	}
	return ageAxis
}

// width is one past the last column that the block fills.
func (b *block) width() int {
	width := len(b.header.Cells)
	for _, row := range b.rows {
		width = max(width, len(row.Cells))
	}
	return min(width, b.end)
}
