package ratetable

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

func (r *blockReader) count(index int) (numbers, words int) {
	for _, row := range r.rows {
		if cell := row.Cell(index); isNumber(cell) || row.isUnreadable(index) {
			numbers++
		} else if !isBlank(cell) {
			words++
		}
	}
	return numbers, words
}

func (r *blockReader) classifyColumns() error {
	var others, beforeAxes []column
	intervalsAcross := areIntervals(slices.Values(r.header.Cells))
	notYears := r.numbersOtherThanYears()
	for index, width := r.first, r.width(); index < width; index++ {
		if index == r.age || index == r.year || index == r.kind || r.isOtherGrids(index) {
			continue
		}
		if len(r.columns)+len(others)+len(r.classes) > MaxTables {
			return tooManyTables
		}
		if err := r.work.check(); err != nil {
			return err
		}
		heading := r.header.Cell(index)
		numbers, words := r.count(index)
		s, counted := spanOf(heading)
		if intervalsAcross {
			s.to = s.from
		}
		beforeRates := len(others)+len(r.columns) == 0 && index < width-1
		namesClass := numbers == 0 && beforeRates && heading != "" && !saysRemark.MatchString(heading)
		switch {
		case counted && !notYears && s.to <= MaxYear && (r.age == none) != (r.year == none):
			r.columns = append(r.columns, column{index: index, across: &s, ultimate: s.open && r.age != none})
		case numbers+words == 0:
		case r.isClassColumn(index), namesClass, r.isCalendarColumn(index), numbers == 0 && r.holdsClasses(index):
			r.classes = append(r.classes, index)
		case numbers > 0 && index > min(r.age+1, r.year+1)-1 && (index > max(r.age, r.year) || heading != ""):
			others = append(others, column{index: index, name: r.columnName(index)})
		case numbers > 0 && heading != "":
			beforeAxes = append(beforeAxes, column{index: index, name: r.columnName(index)})
		}
	}
	// Figures left of the ages are usually row numbers, and are the rates only when there are no others.
	if len(others)+len(r.columns) == 0 {
		others = beforeAxes
	}
	// The Society's exports put a lone 1 over rates by age, and it is not a year. Nor is the lone duration of its UK ultimate tables.
	isLoneNumber := len(r.columns) == 1 && len(others) == 0 && isNumber(r.header.Cell(r.columns[0].index))
	if isLoneNumber && (r.columns[0].across.from <= 1 || (r.isSocietyExport() && r.age != none)) {
		r.columns = []column{{index: r.columns[0].index}}
		return nil
	}
	r.findFirstYear()
	if len(r.columns) == 0 {
		r.columns = slices.DeleteFunc(others, func(c column) bool { return c.index == r.attained })
		return nil
	}
	if r.age != none && headsTableRating.MatchString(r.header.Cell(r.columns[0].index)) {
		r.notes = append(r.notes, "Headings such as T1 are read as policy years. If they are table ratings, head them Table 1, Table 2.")
	}
	return r.classifyBesideGrid(others)
}

func (r *blockReader) findFirstYear() {
	zero := r.year == none && slices.ContainsFunc(r.columns, func(c column) bool { return c.across.from == 0 })
	for _, row := range r.rows {
		s, ok := spanOf(row.Cell(r.year))
		zero = zero || (ok && s.from == 0)
	}
	if zero {
		r.yearFrom = 0
		r.notes = append(r.notes, yearsFromZero)
	}
}

// classifyBesideGrid finds the ultimate rates and their ages. One heading may span both, so the figures decide.
func (r *blockReader) classifyBesideGrid(others []column) error {
	headed := r.attained
	r.attained = none
	for _, c := range others {
		heading := r.header.Cell(c.index)
		if r.age != none && (c.index == headed || heading == "") && r.holdsAges(c.index) {
			r.attained = c.index
		}
	}
	for _, c := range others {
		heading := r.header.Cell(c.index)
		afterYears := !slices.ContainsFunc(r.columns, func(year column) bool { return year.index > c.index })
		besideAges := r.attained != none && (c.index == headed || (heading == "" && afterYears))
		switch hasUltimate := slices.ContainsFunc(r.columns, func(c column) bool { return c.ultimate }); {
		case c.index == r.attained:
		case r.age != none && !hasUltimate && (besideAges || saysUltimate.MatchString(heading)):
			r.columns = append(r.columns, column{index: c.index, ultimate: true})
		case heading == "":
			row := r.rows[slices.IndexFunc(r.rows, func(row Row) bool { return isNumber(row.Cell(c.index)) || row.isUnreadable(c.index) })]
			return cmp.Or(r.sheet.unreadable(row, c.index), r.sheet.fault(row, c.index, "has a figure, but its column has no heading"))
		case len(r.notes) < maxNotes:
			r.notes = append(r.notes, fmt.Sprintf("Column %s, %.40q, is not a policy year and was left out.", ColumnName(c.index), heading))
		}
	}
	return nil
}

func (r *blockReader) holdsAges(index int) bool {
	for _, row := range r.rows {
		issueAge, _ := spanOf(row.Cell(r.age))
		if age, ok := spanOf(row.Cell(index)); !isBlank(row.Cell(index)) && (!ok || age.from < issueAge.from || age.from > 2*MaxAge) {
			return false
		}
	}
	return true
}

func (r *blockReader) cellsOf(index int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range r.rows {
			if !yield(row.Cell(index)) {
				return
			}
		}
	}
}

func (r *blockReader) holdsCalendarYears(index int) bool {
	found := false
	for cell := range r.cellsOf(index) {
		if cell == "" {
			continue
		}
		years, ok := spanOf(cell)
		if !calendarPeriod.MatchString(cell) && (!ok || !isCalendarYear(years.from)) {
			return false
		}
		found = true
	}
	return found
}

// isClassColumn tells a column of classes from the rates of one, since Smoker can head either. A class may be a code
// such as 1 or 2, but a code does not have a fraction, and whether one smokes takes few codes.
func (r *blockReader) isClassColumn(index int) bool {
	heading := r.header.Cell(index)
	if roleOf(heading) != classColumn {
		return false
	}
	numbers, words := r.count(index)
	if words > numbers {
		return true
	}
	for cell := range r.cellsOf(index) {
		code, isWhole := spanOf(cell)
		if isNumber(cell) && (!isWhole || (code.from > 2 && saysSmoker.MatchString(heading))) {
			return false
		}
	}
	return true
}

// isCalendarColumn needs a heading that says so, since a count of deaths can also be near 2,000.
func (r *blockReader) isCalendarColumn(index int) bool {
	return r.age != none && saysCalendar.MatchString(r.header.Cell(index)) && r.holdsCalendarYears(index)
}

const intervalsNote = "Ages or years written like 60-61, 61-62 are each read as the one year that starts at the first figure."

func (r *blockReader) findIntervals() {
	for _, index := range []int{r.age, r.year} {
		if areIntervals(r.cellsOf(index)) {
			r.intervals = append(r.intervals, index)
		}
	}
	if len(r.intervals) > 0 || areIntervals(slices.Values(r.header.Cells)) {
		r.notes = append(r.notes, intervalsNote)
	}
}
