package grid

import (
	"regexp"
	"slices"
	"strings"
)

// block is rows of figures under one set of headings.
type block struct {
	head []row
	body []row
	// sections has, for each row of the body, the headings that stood alone above it.
	sections [][]cell
	// stubs is how many columns on the left hold headings.
	stubs int
}

// blocks parts a grid's rows into titles, headings and figures.
func (r *reader) blocks(rows []row) []*block {
	current := &block{}
	blocks := []*block{current}
	var sections []cell
	var passedOver *cell
	for i, line := range rows {
		first := line.filled()[0]
		alone := len(line.filled()) == 1
		if name, isSheet := strings.CutPrefix(first.text, sheetMark); isSheet && alone {
			current = &block{}
			blocks = append(blocks, current)
			sections = nil
			passedOver = nil
			first.text = name
		}
		switch h := r.heading(first); {
		case alone && h.unknown && !r.isFigure(first):
			r.passOver(first)
			if len(current.body) > 0 {
				passedOver = &first
			}
		case alone && len(line) == 1 && !h.isLabel() && !h.has(unnamed) && !r.isFigure(first):
			sections = r.withSection(sections, first)
		case alone && len(current.body) > 0 && len(line) == 1 && h.has(unnamed): // a row with no figures
		case r.isHeadings(current, line, rows[i+1:]):
			if len(current.body) > 0 {
				current = &block{}
				blocks = append(blocks, current)
			}
			current.head = append(current.head, line)
		default:
			if passedOver != nil {
				r.ask(*passedOver, "stands between figures, but is not a heading that Facdesk knows. Reword it, or delete it")
			}
			current.body = append(current.body, line)
			current.sections = append(current.sections, sections)
		}
	}
	return blocks
}

var (
	// A title with these words may bear on the figures, so it cannot be passed over.
	bearsOnLimits = regexp.MustCompile(`thousand|million|\b000|'000|\b(?:fe)?males?\b|smok|tobacco|\bages? \d|\btables? \d+ ?(?:-|to)`)
	bearsOnScale  = regexp.MustCompile(`\b(?:fe)?males?\b|\b(?:wo)?men\b|smok|tobacco|preferred|` +
		`\b(?:ages?|years?) \d|\blevel\b|\$ ?\d|attained`)
)

func (r *reader) passOver(title cell) {
	text := strings.Join(wordsOf(title.text), " ")
	bears := r.isLimits && bearsOnLimits.MatchString(text) || !r.isLimits && bearsOnScale.MatchString(text)
	for _, p := range r.vocabulary.Products {
		bears = bears || strings.Contains(" "+text+" ", " "+strings.Join(wordsOf(p.Name), " ")+" ")
	}
	if bears {
		r.ask(title, "may bear on the figures, but is not a heading that Facdesk knows. Cut it down to a heading, or delete it")
		return
	}
	r.note("Cell %s, “%.80s”, was taken as a title or a remark, and changes no figure.", title.name(), title.text)
}

// withSection drops the earlier sections from the first that the new one takes the place of.
func (r *reader) withSection(sections []cell, section cell) []cell {
	replaced := slices.IndexFunc(sections, func(earlier cell) bool {
		return slices.ContainsFunc(r.heading(section).terms, func(t term) bool { return r.heading(earlier).has(t.dimension) })
	})
	if replaced >= 0 {
		sections = sections[:replaced]
	}
	return append(slices.Clip(sections), section)
}

func (r *reader) isFigure(c cell) bool {
	if r.isLimits {
		return isAmount(c.text) || isNone(c.text) || isDash(c.text) || strings.EqualFold(c.text, asNext)
	}
	return isPercent(c.text) || isNone(c.text) || isDash(c.text)
}

// isHeadings tells a row of headings from one of figures, though policy years look like figures.
func (r *reader) isHeadings(b *block, line row, below []row) bool {
	last := line[len(line)-1]
	switch {
	case slices.ContainsFunc(line, func(c cell) bool { return r.heading(c).isLabel() }), r.awaitsHeadings(b):
		return true
	case !slices.ContainsFunc(line, r.isFigure): // unless it is a row of blanks, with only its own headings
		return len(b.body) == 0 || line[0].text == "" || len(line) > r.countStubs(b)
	case len(b.body) > 0 && line[0].text != "":
		return false
	case !r.isFigure(last):
		return !r.heading(last).unknown && (line[0].text == "" || len(b.head) == 0)
	}
	isCount := func(i int) bool { return count.MatchString(line.at(i).text) }
	return len(b.body) == 0 && line[0].text == "" && line.at(1).text == "1" && isCount(2) && len(below) > 0 && below[0][0].text != ""
}

// awaitsHeadings is true under a label, such as "Policy year", that stands over the figures.
func (r *reader) awaitsHeadings(b *block) bool {
	if len(b.head) == 0 || len(b.body) > 0 {
		return false
	}
	above := b.head[len(b.head)-1]
	isWider := func(other row) bool { return len(other) > len(above) }
	return len(above) > 1 && r.heading(above[len(above)-1]).isLabel() && !slices.ContainsFunc(b.head, isWider)
}

func (b *block) width() int {
	width := 0
	for _, line := range slices.Concat(b.head, b.body) {
		width = max(width, len(line))
	}
	return width
}

func column(rows []row, index int) row {
	var cells row
	for _, line := range rows {
		cells = append(cells, line.at(index))
	}
	return cells
}

func (r *reader) countStubs(b *block) int {
	isHeading := func(c cell) bool { return !r.isFigure(c) }
	for index := range b.width() - 1 {
		head, body := column(b.head, index).filled(), column(b.body, index).filled()
		switch {
		case len(head) > 0 && r.heading(head[len(head)-1]).isLabel():
		case len(head) == 0 && (index == 0 || len(body) == 0 || slices.ContainsFunc(body, isHeading)):
		case len(body) > 0 && !slices.ContainsFunc(body, r.isFigure):
		default:
			return index
		}
	}
	return b.width() - 1
}

// above gives each column of figures its headings. A heading over other headings runs on to the right, as a merged cell does.
func (b *block) above() [][]cell {
	headings := make([][]cell, b.width())
	running := make([]cell, len(b.head))
	for index := b.stubs; index < len(headings); index++ {
		for level, line := range b.head {
			if c := line.at(index); c.text != "" {
				if c.text != running[level].text {
					clear(running[level:])
				}
				running[level] = c
			} else if len(column(b.head[level:], index).filled()) == 0 {
				continue
			}
			if running[level].text != "" {
				headings[index] = append(headings[index], running[level])
			}
		}
	}
	return headings
}

// beside gives each row of figures its headings. A blank before the first of them repeats the one above, as a merged cell does.
func (r *reader) beside(b *block) [][]cell {
	headings := make([][]cell, len(b.body))
	running := make(row, b.stubs)
	for i, line := range b.body {
		first := slices.IndexFunc(line[:min(len(line), b.stubs)], func(c cell) bool { return c.text != "" })
		if first < 0 && b.stubs > 0 && len(b.body) > 1 {
			r.ask(line[0], "its row of figures needs a heading. Write Any if they are for all")
		}
		for index := range running {
			if index >= first || !slices.Equal(b.sections[i], b.sections[max(0, i-1)]) {
				running[index] = line.at(index)
			} else if running[index].text != "" {
				r.note("A blank heading on the left was read as the one above it. Write Any where all are meant.")
			}
		}
		headings[i] = running.filled()
	}
	return headings
}
