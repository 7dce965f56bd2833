package render

import "strings"

const (
	cellPadding  = 1.4
	rowLine      = 3.7
	remarkIndent = 5.0
)

// columnNeeds is the width of a column's longest word or figure, and the width at which nothing in it would wrap.
type columnNeeds struct{ least, wanted float64 }

func (p *pdf) measure(needs *columnNeeds, cell Cell) {
	const longestWord = 30.0 // a longer one is broken
	padded := func(text string) float64 { return p.GetStringWidth(text) + 2*cellPadding + 0.1 }
	text := p.drawable(cell.String())
	width := padded(text)
	if cell.Under != "" && cell.Unit == inText {
		width = min(width, longestWord) // one long name may wrap, so that every other row need not
	}
	for detail := range strings.Lines(p.drawable(cell.Under)) {
		needs.least = max(needs.least, min(longestWord, padded(strings.TrimSpace(detail))))
		needs.wanted = max(needs.wanted, needs.least)
	}
	needs.wanted = max(needs.wanted, width)
	if cell.Unit != inText {
		needs.least = max(needs.least, width)
	}
	for word := range strings.FieldsSeq(text) {
		needs.least = max(needs.least, min(longestWord, padded(word)))
	}
}

func (p *pdf) measureColumns(t *Table, size float64) []columnNeeds {
	p.font("B", size, ink)
	needs := make([]columnNeeds, len(t.Columns))
	for column, title := range t.Columns {
		p.measure(&needs[column], Text(title))
		needs[column].wanted = needs[column].least // a title may always wrap
	}
	for _, row := range t.AllRows() {
		for column, cell := range row {
			p.measure(&needs[column], cell)
		}
	}
	for column := range needs {
		needs[column].wanted = min(needs[column].wanted, p.width*0.7)
	}
	return needs
}

// columnWidths gives each column the least that it needs, and shares what is left among those that would wrap.
// It says whether the table fits at this size of type.
func (p *pdf) columnWidths(t *Table, size float64) (widths []float64, fits bool) {
	needs := p.measureColumns(t, size)
	spare := p.width
	asked := 0.0
	for _, column := range needs {
		spare -= column.least
		asked = asked + column.wanted - column.least
	}
	for _, column := range needs {
		switch {
		case spare < 0:
			widths = append(widths, column.least*p.width/(p.width-spare))
		case spare < asked:
			widths = append(widths, column.least+spare*(column.wanted-column.least)/asked)
		default:
			widths = append(widths, column.wanted+(spare-asked)/float64(len(needs)))
		}
	}
	return widths, spare >= min(asked, 10)
}

// tableLayout is a table with its size of type and its widths chosen.
type tableLayout struct {
	*Table
	size   float64
	widths []float64
}

// layOut takes the largest type at which a table fits, down to a limit.
func (p *pdf) layOut(t *Table) tableLayout {
	const largest, smallest = 8.0, 6.0
	for size := largest; ; size -= 0.5 {
		widths, fits := p.columnWidths(t, size)
		if fits || size <= smallest {
			return tableLayout{Table: t, size: size, widths: widths}
		}
	}
}

type rowKind int

const (
	headerRow rowKind = iota
	bodyRow
	totalRow
)

func (k rowKind) fontStyle() string {
	if k == bodyRow {
		return ""
	}
	return "B"
}

const tableTitleHeight = 5.5

// unbrokenHeight is the room that a table needs to start on a page: all of a short one, and the first rows of a long one.
func (p *pdf) unbrokenHeight(t *Table) float64 {
	const mostRows, mostHeight, firstRows = 13, 90.0, 36.0
	if t.IsEmpty() {
		return tableTitleHeight + 2*lineHeight
	}
	if len(t.Rows) > mostRows {
		return firstRows
	}
	layout := p.layOut(t)
	height := tableTitleHeight + p.wrapRow(layout, t.header(), headerRow, "").height() + p.noteHeight(t)
	for i, cells := range t.Rows {
		height += p.wrapRow(layout, cells, bodyRow, t.Remark(i)).height()
	}
	if t.Total != nil {
		height += p.wrapRow(layout, t.Total, totalRow, "").height()
	}
	if height > mostHeight {
		return firstRows
	}
	return height
}

const noteLine = 3.6

func (p *pdf) noteHeight(t *Table) float64 {
	if t.Note == "" {
		return 0
	}
	p.font("", 7.5, soft)
	return 1 + noteLine*float64(len(p.wrap(t.Note, p.width)))
}

func (p *pdf) tableTitle(title string) {
	p.font("B", 9, ink)
	p.paragraph(title, 0, tableTitleHeight)
}

func (p *pdf) table(t *Table, titled bool) {
	p.gap(2)
	newPage := p.makeRoom(p.unbrokenHeight(t))
	if titled || newPage {
		p.tableTitle(t.Title)
	}
	if t.IsEmpty() {
		p.font("", 9, soft)
		p.paragraph(NoRows, 0, lineHeight)
	} else {
		p.rows(p.layOut(t))
	}
	if t.Note != "" {
		p.font("", 7.5, soft)
		p.gap(1)
		p.paragraph(t.Note, 0, noteLine)
	}
}

func (p *pdf) rows(t tableLayout) {
	p.row(t, t.header(), headerRow, "")
	for i, cells := range t.Rows {
		if i == len(t.Rows)-1 { // so that a total or a note is never alone on a page
			p.makeRoomInTable(t, bodyRow, 4*rowLine+p.noteHeight(t.Table))
		}
		p.row(t, cells, bodyRow, t.Remark(i))
	}
	if t.Total != nil {
		p.row(t, t.Total, totalRow, "")
	}
}

// wrappedRow has the lines of each cell, and of the remark beneath them.
type wrappedRow struct {
	cells     [][]string
	lineCount int
	remark    []string
}

func (r wrappedRow) height() float64 { return float64(r.lineCount+len(r.remark))*rowLine + 1.6 }

// wrapRow leaves the row's font set.
func (p *pdf) wrapRow(t tableLayout, cells []Cell, kind rowKind, remark string) wrappedRow {
	p.font(kind.fontStyle(), t.size, ink)
	row := wrappedRow{cells: make([][]string, len(cells)), lineCount: 1}
	for column, cell := range cells {
		row.cells[column] = p.wrap(cell.String(), t.widths[column]-2*cellPadding)
		if cell.Under != "" {
			row.cells[column] = append(row.cells[column], p.wrap(cell.Under, t.widths[column]-2*cellPadding)...)
		}
		row.lineCount = max(row.lineCount, len(row.cells[column]))
	}
	if remark != "" {
		row.remark = p.wrap(remark, p.width-remarkIndent)
	}
	return row
}

func (p *pdf) row(t tableLayout, cells []Cell, kind rowKind, remark string) {
	wrapped := p.wrapRow(t, cells, kind, remark)
	height := wrapped.height()
	p.makeRoomInTable(t, kind, min(80, height))
	if kind == headerRow {
		p.fill(wash, margin, p.GetY(), p.width, height)
	}
	p.gap(0.8)
	for first := 0; first < wrapped.lineCount; first += linesKeptTogether {
		count := min(linesKeptTogether, wrapped.lineCount-first)
		p.makeRoomInTable(t, kind, float64(count)*rowLine)
		p.rowLines(t, wrapped.cells, first, count)
	}
	for _, line := range wrapped.remark {
		p.makeRoomInTable(t, kind, rowLine)
		p.font("", t.size, accent)
		p.Text(margin+remarkIndent, p.GetY()+2.8, line)
		p.gap(rowLine)
	}
	p.gap(0.8)
	p.fill(rule, margin, p.GetY(), p.width, 0.15)
}

// makeRoomInTable repeats the title and the header on a new page.
func (p *pdf) makeRoomInTable(t tableLayout, kind rowKind, height float64) {
	newPage := p.makeRoom(height)
	if newPage && kind != headerRow {
		p.tableTitle(t.Title + ", continued")
		p.row(t, t.header(), headerRow, "")
		p.font(kind.fontStyle(), t.size, ink)
	}
}

// linesKeptTogether is the most lines of a row that are never parted by a page's end.
const linesKeptTogether = 12

// rowLines sets some lines of a row, a cell at a time, so that a wrapped cell is copied or read aloud in one piece.
func (p *pdf) rowLines(t tableLayout, wrapped [][]string, first, count int) {
	left := margin
	for column, lines := range wrapped {
		for line := first; line < min(first+count, len(lines)); line++ {
			x := left + cellPadding
			if column > 0 && t.Numeric(column) {
				x = left + t.widths[column] - cellPadding - p.GetStringWidth(lines[line])
			}
			p.Text(x, p.GetY()+2.8+float64(line-first)*rowLine, lines[line])
		}
		left += t.widths[column]
	}
	p.gap(float64(count) * rowLine)
}
