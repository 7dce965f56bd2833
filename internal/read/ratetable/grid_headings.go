package ratetable

import (
	"regexp"
	"slices"
)

// withHeadingsFrom completes the lower of two rows of headings, where Age stands a row above the years 1, 2, 3.
// A merged cell does the same in a workbook, and is lost when that is saved as text.
func (r Row) withHeadingsFrom(above Row) Row {
	first := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
	if first < 1 || above.Number != r.Number-1 || !roleOf(above.Cell(first-1)).isAxis() {
		return r
	}
	start, hasStart := spanOf(r.Cell(first))
	next, hasNext := spanOf(r.Cell(first + 1))
	// Columns that have a heading each are only being numbered.
	sharesHeading := above.Cell(first+1) == "" || above.Cell(first+1) == above.Cell(first) || above.Cell(first) == ""
	if !hasStart || !hasNext || next.from <= start.from || !sharesHeading {
		return r
	}
	cells := make([]string, max(len(r.Cells), len(above.Cells)))
	copy(cells, r.Cells)
	for column, cell := range above.Cells {
		if cells[column] == "" {
			cells[column] = cell
		}
	}
	r.Cells = cells
	return r
}

// rowsOverHeader lists the lines that sit directly on the headings, from the nearest up.
func (b *block) rowsOverHeader() []Row {
	var rows []Row
	for _, row := range slices.Backward(b.titles) {
		if row.Number != b.header.Number-len(rows)-1 || !b.isGroupRow(row) {
			break
		}
		rows = append(rows, row)
	}
	return rows
}

// gridStarts lists the columns at which the years, or the ages across, begin and begin again.
func (b *block) gridStarts() []int {
	axis := max(b.age, b.year)
	first, counted := spanOf(b.header.Cell(axis + 1))
	hasOneAxis := (b.age == none) != (b.year == none)
	if !counted || !hasOneAxis || b.hasHeadingsBefore(axis) {
		return nil
	}
	var starts []int
	for column := axis + 1; column < min(b.end, len(b.header.Cells)) && len(starts) <= MaxTables; column++ {
		if s, ok := spanOf(b.header.Cell(column)); ok && s == first {
			starts = append(starts, column)
		}
	}
	return starts
}

// grids splits a block whose years start again under another heading, as in Male 1 2 3, Female 1 2 3.
// Unless each run of years has a name of its own, the block stays whole, and its repeated years are a fault.
func (b *block) grids() []*block {
	if grids := b.gridsOfNamedYears(); grids != nil {
		return grids
	}
	starts := b.gridStarts()
	if len(starts) < 2 {
		return []*block{b}
	}
	ends := append(slices.Clone(starts[1:]), b.end)
	names := make([]string, len(starts))
	for _, row := range b.rowsOverHeader() {
		carried := ""
		for i, start := range starts {
			heading, column := headingBetween(row, start, ends[i])
			switch column {
			case none:
				heading = carried
			case start:
				carried = heading // written at its left edge, it may span the grids that follow
			default:
				carried = ""
			}
			names[i] = squeeze(clip(heading+" "+names[i], maxLabelLength))
		}
	}
	grids := make([]*block, len(starts))
	for i, name := range names {
		if name == "" || slices.Contains(names[:i], name) {
			return []*block{b}
		}
		grid := new(*b)
		grid.gridName = name
		grid.first = starts[i]
		grid.end = ends[i]
		grids[i] = grid
	}
	return grids
}

// headingBetween finds a row's first words within some columns, other than those that only name an axis.
func headingBetween(row Row, start, end int) (heading string, column int) {
	for column := start; column < min(end, len(row.Cells)); column++ {
		cell := row.Cell(column)
		if cell != "" && !roleOf(cell).isAxis() && !saysUltimate.MatchString(cell) {
			return cell, column
		}
	}
	return "", none
}

var (
	headsOtherNumbers = regexp.MustCompile(
		`^((table |substandard )?ratings?|tables|((face|amount|size|face amount) )?bands?|((risk|rate) )?class(es)?)$`)
	headsTableRating = regexp.MustCompile(`^T[ -]?\d+$`)
	headsTerms       = regexp.MustCompile(`^(level |policy )?(terms?|period|term period)( in)?( years)?$`)
)

// shortestTerm tells lengths of term from the policy years of a product that is called Term.
const shortestTerm = 5

// numbersOtherThanYears spots columns 1, 2, 3 under a heading such as Table rating, each of which is a table of its own.
func (b *block) numbersOtherThanYears() bool {
	rows := b.rowsOverHeader()
	if len(rows) == 0 || b.age == none || b.gridName != "" {
		return false
	}
	text, _ := headingBetween(rows[0], b.age+1, b.end)
	heading := plainHeading(text)
	label := b.header.Cell(b.age + 1)
	first, counted := spanOf(label)
	if headsTerms.MatchString(heading) {
		return counted && first.from >= shortestTerm
	}
	return headsOtherNumbers.MatchString(heading) && isNumber(label)
}
