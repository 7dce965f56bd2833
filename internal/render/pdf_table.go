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
	for _, row := range t.allRows() {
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

func (p *pdf) table(t *Table, titled bool) {
	p.gap(2)
	p.makeRoom(26)
	if titled {
		p.font("B", 9, ink)
		p.paragraph(t.Title, 0, 5.5)
	}
	layout := p.layOut(t)
	p.row(layout, t.header(), headerRow, "")
	for i, cells := range t.Rows {
		p.row(layout, cells, bodyRow, t.Remark(i))
	}
	if t.Total != nil {
		p.row(layout, t.Total, totalRow, "")
	}
	p.font("", 7.5, soft)
	if t.Note != "" {
		p.gap(1)
		p.paragraph(t.Note, 0, 3.6)
	}
}

func (p *pdf) row(t tableLayout, cells []Cell, kind rowKind, remark string) {
	p.font(kind.fontStyle(), t.size, ink)
	wrapped := make([][]string, len(cells))
	lineCount := 1
	for column, cell := range cells {
		wrapped[column] = p.wrap(cell.String(), t.widths[column]-2*cellPadding)
		if cell.Under != "" {
			wrapped[column] = append(wrapped[column], p.wrap(cell.Under, t.widths[column]-2*cellPadding)...)
		}
		lineCount = max(lineCount, len(wrapped[column]))
	}
	var remarkLines []string
	if remark != "" {
		remarkLines = p.wrap(remark, p.width-remarkIndent)
	}
	height := float64(lineCount+len(remarkLines))*rowLine + 1.6
	p.makeRoomInTable(t, kind, min(80, height))
	if kind == headerRow {
		p.fill(wash, margin, p.GetY(), p.width, height)
	}
	p.gap(0.8)
	for line := range lineCount {
		p.makeRoomInTable(t, kind, rowLine)
		p.rowLine(t, wrapped, line)
	}
	for _, line := range remarkLines {
		p.makeRoomInTable(t, kind, rowLine)
		p.font("", t.size, accent)
		p.Text(margin+remarkIndent, p.GetY()+2.8, line)
		p.gap(rowLine)
	}
	p.gap(0.8)
	p.fill(rule, margin, p.GetY(), p.width, 0.15)
}

// makeRoomInTable repeats the header on a new page.
func (p *pdf) makeRoomInTable(t tableLayout, kind rowKind, height float64) {
	newPage := p.makeRoom(height)
	if newPage && kind != headerRow {
		p.row(t, t.header(), headerRow, "")
		p.font(kind.fontStyle(), t.size, ink)
	}
}

// rowLine sets one line of each of a row's wrapped cells.
func (p *pdf) rowLine(t tableLayout, wrapped [][]string, line int) {
	left := margin
	for column, lines := range wrapped {
		if line < len(lines) {
			x := left + cellPadding
			if column > 0 && t.Numeric(column) {
				x = left + t.widths[column] - cellPadding - p.GetStringWidth(lines[line])
			}
			p.Text(x, p.GetY()+2.8, lines[line])
		}
		left += t.widths[column]
	}
	p.gap(rowLine)
}
