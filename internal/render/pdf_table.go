package render

import "strings"

const (
	cellPadding = 1.4
	rowLine     = 3.7
)

// columnWidths gives each column its longest word or figure, and shares what is left among those that would wrap.
// It says whether the table fits at this size of type.
func (p *pdf) columnWidths(t *Table, size float64) (widths []float64, fits bool) {
	const longestWord = 30.0 // a longer one is broken
	least, wanted := make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	measure := func(column int, text string, whole bool) {
		text = p.drawable(text)
		width := p.GetStringWidth(text) + 2*cellPadding + 0.1
		if wanted[column] = max(wanted[column], width); whole {
			least[column] = max(least[column], width)
		}
		for word := range strings.FieldsSeq(text) {
			least[column] = max(least[column], min(longestWord, p.GetStringWidth(word)+2*cellPadding+0.1))
		}
	}
	p.font("B", size, ink)
	for column, title := range t.Columns {
		measure(column, title, false)
		wanted[column] = least[column]
	}
	for _, row := range t.allRows() {
		for column, cell := range row {
			measure(column, cell.String(), cell.Unit != inText)
		}
	}
	spare, asked := p.width, 0.0
	for column := range least {
		wanted[column] = min(wanted[column], p.width*0.7)
		spare, asked = spare-least[column], asked+wanted[column]-least[column]
	}
	for column := range least {
		switch {
		case spare < 0:
			widths = append(widths, least[column]*p.width/(p.width-spare))
		case spare < asked:
			widths = append(widths, least[column]+spare*(wanted[column]-least[column])/asked)
		default:
			widths = append(widths, wanted[column]+(spare-asked)/float64(len(least)))
		}
	}
	return widths, spare >= min(asked, 10)
}

// table repeats its header on each page.
func (p *pdf) table(t *Table, titled bool) {
	p.gap(2)
	if p.room(26); titled {
		p.font("B", 9, ink)
		p.paragraph(t.Title, 0, 5.5)
	}
	size := 8.0
	widths, fits := p.columnWidths(t, size)
	for !fits && size > 6 {
		size -= 0.5
		widths, fits = p.columnWidths(t, size)
	}
	titles := make([]Cell, len(t.Columns))
	for column, title := range t.Columns {
		titles[column] = Text(title)
	}
	var row func(cells []Cell, style string, header bool)
	row = func(cells []Cell, style string, header bool) {
		p.font(style, size, ink)
		lines, count := make([][]string, len(cells)), 1
		for column, cell := range cells {
			lines[column] = p.wrap(cell.String(), widths[column]-2*cellPadding)
			count = max(count, len(lines[column]))
		}
		newPage := func(height float64) {
			if p.room(height) && !header {
				row(titles, "B", true)
				p.font(style, size, ink)
			}
		}
		if newPage(min(80, float64(count)*rowLine+1.6)); header {
			p.fill(wash, margin, p.GetY(), p.width, float64(count)*rowLine+1.6)
		}
		p.gap(0.8)
		for line := range count {
			newPage(rowLine)
			x := margin
			for column, texts := range lines {
				if line < len(texts) && column > 0 && t.Numeric(column) {
					p.Text(x+widths[column]-cellPadding-p.GetStringWidth(texts[line]), p.GetY()+2.8, texts[line])
				} else if line < len(texts) {
					p.Text(x+cellPadding, p.GetY()+2.8, texts[line])
				}
				x += widths[column]
			}
			p.gap(rowLine)
		}
		p.gap(0.8)
		p.fill(rule, margin, p.GetY(), p.width, 0.15)
	}
	row(titles, "B", true)
	for _, cells := range t.Rows {
		row(cells, "", false)
	}
	if t.Total != nil {
		row(t.Total, "B", false)
	}
	if p.font("", 7.5, soft); t.Note != "" {
		p.gap(1)
		p.paragraph(t.Note, 0, 3.6)
	}
}
