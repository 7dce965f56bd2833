package ratetable

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/sheet"
)

// column is one column of figures, with what its heading adds to each row's keys.
type column struct {
	index    int
	name     string // when it is a table of its own
	across   *span  // the policy years, or issue ages, that it stands for
	ultimate bool
}

// part is a table as one block gives it, before the blocks of a page break are joined.
type part struct {
	*Table
	key string // its class and column, to match it across blocks
	// unplaced is ultimate rates by the age on their row, while it is unknown which age that is.
	unplaced Rates
	percents int
	first    Cell
	column   int // where it is a column of its own
	keying   selectKeying
	sight    sight
}

// maxNotes bounds what is said of one table.
const maxNotes = 50

func (t *Table) note(text string) {
	if len(t.Notes) < 2*maxNotes && !slices.Contains(t.Notes, text) {
		t.Notes = append(t.Notes, text)
	}
}

type blockReader struct {
	*block
	columns  []column
	classes  []int
	yearFrom int // 0 where durations are counted from 0
	notes    []string
	parts    []*part
	byPlace  map[partPlace]*part
	work     *effort
	keying   selectKeying
	// intervals are the columns whose ages or years are written like 60-61, 61-62.
	intervals []int
}

// partPlace tells one block's tables apart. A class may be typed in either case, but lx and Lx are two columns.
type partPlace struct {
	class  string
	column int
}

func (b *block) read(work *effort, choices Choices) ([]*part, error) {
	r := &blockReader{block: b, work: work, yearFrom: 1, byPlace: map[partPlace]*part{}}
	if strings.HasPrefix(strings.ToLower(b.label("->id:")), "du") && b.age != none {
		b.age, b.year = none, b.age // the Society heads both axes Row\Column
	}
	for index := b.first; index < min(b.end, len(b.header.Cells)); index++ {
		if b.header.stored(index).Type == sheet.Uncalculated {
			return nil, b.sheet.unreadable(b.header, index)
		}
	}
	if b.age != none && b.year != none && r.holdsCalendarYears(b.year) {
		b.year = none // each year's rates are a table of their own
	}
	r.findIntervals()
	if err := r.classifyColumns(); err != nil {
		return nil, err
	}
	r.keying = r.keyingOf(choices.SelectAge)
	var above Row
	for _, row := range b.rows {
		if b.sheet.spaced && len(b.header.Cells) > 0 && len(row.Cells) != len(b.header.Cells) {
			return nil, b.sheet.fault(row, 0, "the row has %d cells under %d headings, and spaces cannot show which is blank",
				len(row.Cells), len(b.header.Cells))
		}
		row = r.fillDown(row, above)
		if err := r.readRow(row); err != nil {
			return nil, err
		}
		above = row
	}
	slices.SortStableFunc(r.parts, func(a, b *part) int { return a.column - b.column })
	for _, p := range r.parts {
		p.noteHidden(b.sheet)
	}
	return r.parts, nil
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

// fillDown repeats a class, or the issue age of a table with one rate a row, that is written only where it changes.
func (r *blockReader) fillDown(row, above Row) Row {
	repeated := r.classes
	if r.age != none && r.year != none && r.kind == none {
		repeated = append(slices.Clone(repeated), r.age)
	}
	for _, index := range repeated {
		if row.Cell(index) == "" && index < len(row.Cells) {
			row.Cells = slices.Clone(row.Cells)
			row.Cells[index] = above.Cell(index)
		}
	}
	return row
}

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
	for index, width := r.first, r.width(); index < width; index++ {
		if index == r.age || index == r.year || index == r.kind {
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
		namesClass := numbers == 0 && len(others)+len(r.columns) == 0 && heading != "" && index < width-1 && !saysRemark.MatchString(heading)
		switch {
		case counted && s.to <= MaxYear && (r.age == none) != (r.year == none):
			r.columns = append(r.columns, column{index: index, across: &s, ultimate: s.open && r.age != none})
		case numbers+words == 0:
		case r.isClassColumn(index), namesClass, r.isCalendarColumn(index):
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
	// The Society's exports put a lone 1 over rates by age, and it is not a year.
	if len(r.columns) == 1 && len(others) == 0 && isNumber(r.header.Cell(r.columns[0].index)) && r.columns[0].across.from <= 1 {
		r.columns = []column{{index: r.columns[0].index}}
		return nil
	}
	r.findFirstYear()
	if len(r.columns) == 0 {
		r.columns = slices.DeleteFunc(others, func(c column) bool { return c.index == r.attained })
		return nil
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
		r.yearFrom, r.notes = 0, append(r.notes, yearsFromZero)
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

func (r *blockReader) partFor(class string, c column) (*part, error) {
	standsAlone := c.across == nil && !c.ultimate
	at := partPlace{class: strings.ToLower(class), column: none}
	if standsAlone {
		at.column = c.index
	}
	if p := r.byPlace[at]; p != nil {
		return p, nil
	}
	if len(r.parts) == MaxTables {
		return nil, tooManyTables
	}
	place := fmt.Sprintf("%srows %d to %d", r.sheet.prefix(), r.header.Number, r.rows[len(r.rows)-1].Number)
	p := &part{key: r.keyOf(class, c), keying: r.keying, Table: &Table{Place: place, Notes: slices.Clone(r.notes)}}
	if standsAlone {
		p.column = c.index
		p.Place += ", column " + ColumnName(c.index)
	}
	if r.axisAssumed {
		text := "The first column has no heading. It is read as ages, with policy years across."
		p.Assumptions = []Assumption{{text, ChooseRows, Answer{"Read it as policy years", string(YearsDown)}}}
	}
	r.parts = append(r.parts, p)
	r.byPlace[at] = p
	return p, nil
}

// keyOf adds the column's letter where its heading is missing, or is another column's too.
func (r *blockReader) keyOf(class string, c column) string {
	labels := []string{class, c.name}
	isAmbiguous := slices.ContainsFunc(r.columns, func(other column) bool {
		return other.index != c.index && (c.name == "" || other.name == c.name)
	})
	if c.across == nil && !c.ultimate && isAmbiguous {
		labels = append(labels, "column "+ColumnName(c.index))
	}
	return strings.Join(slices.DeleteFunc(labels, func(label string) bool { return label == "" }), ", ")
}

func (r *blockReader) readRow(row Row) error {
	labels := make([]string, len(r.classes))
	for i, index := range r.classes {
		if err := r.sheet.unreadable(row, index); err != nil {
			return err
		}
		labels[i] = clip(row.Cell(index), maxLabelLength)
	}
	class := squeeze(clip(strings.Join(labels, " "), maxLabelLength))
	var p *part
	for _, c := range r.columns {
		if isBlank(row.Cell(c.index)) {
			continue
		}
		if p == nil || (c.across == nil && !c.ultimate) {
			var err error
			if p, err = r.partFor(class, c); err != nil {
				return err
			}
		}
		if p.Fault == nil {
			p.Fault = r.readCell(p, row, c)
			p.sight.record(row, c.index)
		}
		if err := r.work.check(); err != nil {
			return err
		}
	}
	return nil
}

func (r *blockReader) readCell(p *part, row Row, c column) error {
	rate, err := r.numbers.read(r.sheet, row, c.index)
	if err != nil {
		return err
	}
	kind, ages, years, into, err := r.locate(p, row, c)
	if err != nil {
		return err
	}
	if row.stored(c.index).Merge == sheet.MergedFromAbove || row.stored(c.index).Merge == sheet.MergedFromLeft {
		p.note("Some rates are in merged cells. Each is read for every age and year that it spans.")
	}
	if ages.open && kind != YearCell {
		p.note(fmt.Sprintf("%.20q is read as age %d alone, so later ages have no rate.", fmt.Sprint(ages.from, "+"), ages.from))
	}
	if c.across == nil && !c.ultimate && r.year == none && saysIssue.MatchString(r.header.Cell(r.age)) {
		p.note("There is one rate for each issue age. As premiums they stay level for the life of a policy; " +
			"as anything else they are read by attained age.")
	}
	percent := strings.Contains(row.Cell(c.index), "%")
	if p.first.Kind == "" {
		p.first = Cell{Kind: kind, Age: ages.from, Year: years.from}
	} else if percent != (p.percents > 0) && rate != 0 {
		return r.sheet.fault(row, c.index, "%q: some rates have a percent sign and some do not", row.Cell(c.index))
	}
	if percent {
		p.percents++
	}
	for age := ages.from; age <= ages.to; age++ {
		for year := years.from; year <= years.to; year++ {
			cell := Cell{Kind: kind, Age: age, Year: year, Rate: rate}
			if kind == SelectCell && r.keying.age == ByAttainedAge {
				cell.Age -= year - 1
			}
			if cell.Age < 0 && year <= MaxYear {
				p.note(beforeBirth)
				r.work.rates++
				continue
			}
			if err := r.work.put(into, cell); err != nil {
				return r.sheet.fault(row, c.index, "%v", err)
			}
		}
	}
	return nil
}

// locate works out the ages and years that a cell's row and column give it.
func (r *blockReader) locate(p *part, row Row, c column) (kind Kind, ages, years span, into *Rates, err error) {
	key := func(index int, what string) span {
		s, ok := spanOf(row.Cell(index))
		if !ok && err == nil {
			err = cmp.Or(r.sheet.unreadable(row, index), r.sheet.fault(row, index, "%.40q is not %s, yet the row has rates", row.Cell(index), what))
		}
		if slices.Contains(r.intervals, index) {
			s.to = s.from
		}
		return s
	}
	yearText, stated := row.Cell(r.year), Kind(strings.ToLower(row.Cell(r.kind)))
	switch {
	case stated == UltimateCell:
		ages = key(r.age, "an age")
		return UltimateCell, ages, span{}, &p.Rates, err
	case c.ultimate && r.attained != none:
		ages = key(r.attained, "an attained age")
		return UltimateCell, ages, span{}, &p.Rates, err
	case r.age != none && stated != YearCell:
		ages = key(r.age, "an age")
	case c.across != nil:
		ages = *c.across
	default:
		years = key(r.year, "a policy year")
		return YearCell, span{}, r.fromOne(years), &p.Rates, err
	}

	switch {
	case r.year == none && c.across == nil && !c.ultimate:
		return UltimateCell, ages, span{}, &p.Rates, err
	case (c.ultimate && c.across == nil) || saysUltimate.MatchString(yearText):
		if r.keying.age == ByAttainedAge {
			return UltimateCell, ages, span{}, &p.Rates, err
		}
		return UltimateCell, ages, span{}, &p.unplaced, err
	case r.year == none:
		years = r.fromOne(*c.across)
	default:
		years = r.fromOne(key(r.year, "a policy year"))
	}
	if years.open && r.keying.age == ByAttainedAge {
		return UltimateCell, ages, span{}, &p.Rates, err
	}
	if years.open {
		return UltimateCell, span{from: ages.from + years.from - 1, to: ages.to + years.from - 1}, span{}, &p.Rates, err
	}
	return SelectCell, ages, years, &p.Rates, err
}

func (r *blockReader) fromOne(years span) span {
	years.from, years.to = years.from+1-r.yearFrom, years.to+1-r.yearFrom
	return years
}
