package grid

import (
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// figure is a cell of a grid's body, which may be blank, with all that its headings say.
type figure struct {
	cell
	terms []placedTerm
}

// placedTerm is a term with the heading that gave it.
type placedTerm struct {
	term
	cell cell
	// deduced is set for a band that has no label of its own: it shares the corner's, or counts what the other band does not.
	deduced bool
}

func (f figure) term(d dimension) (placedTerm, bool) {
	index := slices.IndexFunc(f.terms, func(t placedTerm) bool { return t.dimension == d })
	if index < 0 {
		return placedTerm{}, false
	}
	return f.terms[index], true
}

func isPercent(text string) bool {
	_, err := typed.Percent(text)
	return err == nil
}

func isAmount(text string) bool {
	_, err := typed.Amount(text)
	return err == nil
}

func isNone(text string) bool {
	return slices.Contains([]string{"n/a", "na", "n.a.", "none", "nil", "not available"}, strings.ToLower(text))
}

func isDash(text string) bool {
	return slices.Contains([]string{"-", "--", "$-", "$ -"}, plainMarks.Replace(text))
}

// figures reads a grid as far as it is the same for percents and for amounts.
func (r *reader) figures(text string) ([]figure, error) {
	rows, err := split(text)
	if err != nil {
		return nil, err
	}
	for _, c := range slices.Concat(rows...) {
		if !r.isLimits && r.scale.other.MatchString(c.text) {
			r.ask(c, "%s", r.scale.question)
		}
	}
	r.headings = map[string]heading{}
	r.classWords = r.vocabulary.classWords()
	var figures []figure
	for _, b := range r.blocks(rows) {
		if len(b.body) > 0 {
			figures = append(figures, r.figuresOf(b)...)
		} else if len(b.head) > 0 {
			line := b.head[len(b.head)-1]
			r.ask(line[len(line)-1], "is not a figure, and has no figures under it")
		}
		if len(figures) > maxCells {
			return nil, errTooLarge
		}
	}
	if len(figures) == 0 && len(r.faults) == 0 {
		return nil, field.Refuse("", "has no figures")
	}
	r.checkDeduced(figures)
	return figures, r.faults.Err()
}

func (r *reader) figuresOf(b *block) []figure {
	if b.width()*(len(b.head)+len(b.body)) > maxCells {
		r.ask(b.body[0][0], "starts a grid of more than %d cells, which is the limit", maxCells)
		return nil
	}
	b.stubs = r.countStubs(b)
	var corner []placedTerm
	for index := range b.stubs {
		corner = append(corner, r.termsOf(b, column(b.head, index).filled())...)
	}
	above := b.above()
	columnTerms := make([][]placedTerm, len(above))
	for index := b.stubs; index < len(above); index++ {
		columnTerms[index] = r.termsOf(b, above[index])
	}
	var figures []figure
	for i, headings := range r.beside(b) {
		rowTerms := slices.Concat(r.termsOf(b, b.sections[i]), corner, r.termsOf(b, headings))
		for index := b.stubs; index < len(above); index++ {
			f := figure{cell: b.body[i].at(index), terms: slices.Concat(rowTerms, columnTerms[index])}
			switch {
			case len(above[index]) > 0 || len(above) == b.stubs+1:
				r.settle(&f)
				figures = append(figures, f)
			case f.text != "":
				r.ask(f.cell, "has no heading above it. Are the headings a cell out of line?")
			}
		}
	}
	return figures
}

func (r *reader) termsOf(b *block, headings []cell) []placedTerm {
	var terms []placedTerm
	for i, c := range headings {
		h := r.heading(c)
		if h.unknown {
			r.ask(c, "is not a heading that Facdesk knows. %s", r.headingHelp())
			continue
		}
		for _, t := range h.terms {
			if t.dimension == unnamed {
				t.dimension = r.counted(b, c, headings[:i])
			}
			isByCorner := h.has(unnamed) && r.hasSharedCorner(b)
			terms = append(terms, placedTerm{term: t, cell: c, deduced: isByCorner})
		}
	}
	return terms
}

func (r *reader) headingHelp() string {
	if r.isLimits {
		return "Limits go by issue age and rating, such as Ages 18-65, Std-T4, Tables 5 to 8 or A-D"
	}
	return "Write such as Ages 18-45, Years 2-10, After level, Male, $1M and over, or the name of a product or a class. " +
		"Put the word Class before one that no product has"
}

// counted finds what a bare band counts: from its label, or else from the headings in line with it.
func (r *reader) counted(b *block, c cell, earlier []cell) dimension {
	index := c.column - b.body[0][0].column
	level := slices.IndexFunc(b.head, func(line row) bool { return line[0].row == c.row })
	var labelCells, inLine row
	switch {
	case level < 0:
		labelCells = column(b.head, index)
		inLine = column(b.body, index)
	case index >= b.stubs:
		labelCells = slices.Concat(r.rowLabels(b, b.head[level]), earlier)
		inLine = b.head[level][b.stubs:]
	}
	for _, label := range slices.Backward(labelCells) {
		if h := r.heading(label); h.isLabel() && level < 0 {
			return h.labels[0] // a corner such as "Age / Year" names the rows first
		} else if h.isLabel() {
			return h.labels[len(h.labels)-1]
		}
	}
	for _, d := range []dimension{byAge, byYear, byRating} {
		if slices.ContainsFunc(inLine, func(other cell) bool { return r.heading(other).has(d) }) {
			return d
		}
	}
	return unnamed
}

// hasSharedCorner says whether one cell labels both the rows and the columns.
func (r *reader) hasSharedCorner(b *block) bool {
	return slices.ContainsFunc(column(b.head, max(0, b.stubs-1)), func(c cell) bool {
		h := r.heading(c)
		return h.isLabel() && h.labels[0] != h.labels[len(h.labels)-1]
	})
}

// rowLabels lists the labels on the left of a row of headings that are not those of the bands below them.
func (r *reader) rowLabels(b *block, line row) row {
	var found row
	for index := range b.stubs {
		h := r.heading(line.at(index))
		if !h.isLabel() || !slices.Contains([]dimension{byAge, byYear, byRating}, h.labels[len(h.labels)-1]) {
			continue
		}
		head := column(b.head, index).filled()
		isLowest := head[len(head)-1].text == line.at(index).text
		isLabelled := func(c cell) bool { return r.heading(c).has(unnamed) || r.heading(c).has(h.labels[0]) }
		if len(h.labels) > 1 || !isLowest || !slices.ContainsFunc(column(b.body, index), isLabelled) {
			found = append(found, line.at(index))
		}
	}
	return found
}

// settle names a figure's last bare band, and refuses headings that contradict each other.
func (r *reader) settle(f *figure) {
	other := byYear
	if r.isLimits {
		other = byRating
	}
	for i := range f.terms {
		t := &f.terms[i]
		if t.dimension == unnamed {
			_, hasAge := f.term(byAge)
			_, hasOther := f.term(other)
			if hasAge == hasOther {
				r.ask(t.cell, "could be issue ages or %ss. Which is it? Write the word before it, or above it", other)
				continue
			}
			t.deduced = true
			t.dimension = byAge
			if hasAge {
				t.dimension = other
			}
		}
		r.checkTerm(*f, *t, other)
	}
}

func (r *reader) checkTerm(f figure, t placedTerm, other dimension) {
	first, _ := f.term(t.dimension)
	isCounted := t.dimension == byAge || t.dimension == other
	switch {
	case t.name == "" && !isCounted && (t.dimension != byFace || r.isLimits):
		r.ask(t.cell, "is not a %s that this grid can go by. %s", t.dimension, r.headingHelp())
	case t.span.to < t.span.from:
		r.ask(t.cell, "runs downwards")
	case t.dimension == byFace && !t.span.isOfFaces():
		r.ask(t.cell, "is not a band of faces. Write both ends in dollars, such as $250,000 to $999,999, or $1M and over")
	case t.dimension == byYear && t.span.from == 0 && !t.span.noStart || t.dimension == byYear && t.span.to == 0:
		r.ask(t.cell, "was read as policy years, which start at 1. If it is ages, write Ages before it")
	case t.dimension != byClass && first.term != t.term:
		r.ask(t.cell, "gives the %s of cell %s, but so does cell %s, “%.60s”. Which holds?", t.dimension, f.name(), first.cell.name(),
			first.cell.text)
	}
}

// checkDeduced catches a label in the corner that was meant for the other side, since years and tables start low and ages do not.
func (r *reader) checkDeduced(figures []figure) {
	var deduced *placedTerm
	lowest := map[dimension]float64{byAge: math.Inf(1), byYear: math.Inf(1), byRating: math.Inf(1)}
	for _, f := range figures {
		for _, t := range f.terms {
			lowest[t.dimension] = min(lowest[t.dimension], t.span.from)
			if t.deduced && deduced == nil {
				deduced = &t
			}
		}
	}
	if deduced != nil && (min(lowest[byYear], lowest[byRating]) > 1 || lowest[byAge] == 1) {
		r.ask(deduced.cell, "has nothing to say what it counts. Write the word before it, such as Ages 18-45")
	}
}
