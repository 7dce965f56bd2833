package ratetable

import (
	"fmt"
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
	// hasOpenYear is set once a year such as 3+ has moved rates from their issue age to their attained age.
	hasOpenYear bool
	percents    int
	first       Cell
	column      int // where it is a column of its own
	keying      selectKeying
	sight       sight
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
		b.year = b.age // the Society heads both axes Row\Column
		b.age = none
	}
	for index := b.first; index < min(b.end, len(b.header.Cells)); index++ {
		if b.header.stored(index).Type == sheet.Uncalculated {
			return nil, b.sheet.unreadable(b.header, index)
		}
	}
	if b.age != none && b.year != none && r.holdsCalendarYears(b.year) {
		b.year = none // each year's rates are a table of their own
	}
	r.notes = slices.Clone(b.interruptions)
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
	labels := []string{r.gridName, class, c.name}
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
			if err = r.sheet.unreadable(row, index); err == nil {
				err = r.sheet.fault(row, index, "%.40q is not %s, yet the row has rates", row.Cell(index), what)
			}
		}
		if slices.Contains(r.intervals, index) {
			s.to = s.from
		}
		return s
	}
	yearText := row.Cell(r.year)
	stated := Kind(strings.ToLower(row.Cell(r.kind)))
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
		p.hasOpenYear = true
		return UltimateCell, span{from: ages.from + years.from - 1, to: ages.to + years.from - 1}, span{}, &p.Rates, err
	}
	return SelectCell, ages, years, &p.Rates, err
}

func (r *blockReader) fromOne(years span) span {
	years.from = years.from + 1 - r.yearFrom
	years.to = years.to + 1 - r.yearFrom
	return years
}
