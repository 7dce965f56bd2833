package casefile

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// ExtractFile is a file's rows. Its Contents has only what is said of the file as a whole.
type ExtractFile struct {
	Contents
	Rows []extract.Row
}

// extractDate is the layout's field for the row's date. As any policy's end, it is surveyed for the order of day and month.
const extractDate = "ended"

// place gives the table a layout, from the mapped headings.
func (s *ExtractSheet) place(mapped extract.Headings) error {
	t := s.table
	t.layout = &Layout{Name: "Extract"}
	t.at = nil
	for _, column := range mapped.Columns() {
		name := column.Field
		if name == "date" {
			name = extractDate
		}
		t.layout.Columns = append(t.layout.Columns, Column{Field: name, Title: column.Title})
		switch places := s.placesOf(*column.Heading); {
		case len(places) == 1:
			t.at = append(t.at, places[0])
		case len(places) > 1:
			return field.Refuse("", "%s, row %d, has two columns headed %q. Rename one.",
				nameOf(t.sheet), t.headings.Number, *column.Heading)
		case *column.Heading != "":
			return field.Refuse("", "%s, row %d, has no column headed %q, which the mapping has for %s.",
				nameOf(t.sheet), t.headings.Number, *column.Heading, strings.ToLower(column.Title))
		case column.Required:
			return field.Refuse("", "The columns of the extract have not been mapped yet.")
		default:
			t.at = append(t.at, -1)
		}
	}
	return nil
}

// Read takes the rows by some headings. A fault within a row stays with that row.
func (s *ExtractSheet) Read(ctx context.Context, mapped extract.Headings, act desk.Act, order DateOrder) (*ExtractFile, error) {
	var problems field.Problems
	field.OneOf(&problems, "date_order", order, "", DayFirst, MonthFirst)
	if len(problems) > 0 {
		return nil, problems
	}
	if err := s.place(mapped); err != nil {
		return nil, err
	}
	t := s.table
	file := &ExtractFile{Contents: s.notes, Rows: make([]extract.Row, len(t.rows))}
	file.noteHidden(t)
	dates, err := file.settleDateOrder([]*table{t}, act.Calendar(), order)
	if err != nil {
		return nil, err
	}
	reader := &cellReader{Row: &Row{Layout: t.layout}, table: t, act: act, dates: dates}
	for i, cells := range t.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reader.cells = cells
		file.Rows[i] = reader.readExtractRow()
	}
	return file, nil
}

func (r *cellReader) readExtractRow() extract.Row {
	r.Notes = nil
	row := extract.Row{
		Place:     r.cells.Number,
		Number:    optional(r, "number", r.identifier),
		Code:      optional(r, "status", r.words),
		Face:      optional(r, "face", r.amount),
		NewNumber: optional(r, "new_number", r.identifier),
		Life:      optional(r, "life", r.words),
	}
	r.checkWidth()
	reading := extract.Reading{Fault: r.takeProblems()}
	row.On = optional(r, extractDate, r.statusDate)
	reading.DateFault = r.takeProblems()
	reading.Notes = r.Notes
	row.AccountCents = optional(r, "account", r.cents)
	reading.AccountFault = r.takeProblems()
	if reading.Fault+reading.DateFault+reading.AccountFault != "" || len(reading.Notes) > 0 {
		row.Reading = &reading
	}
	return row
}

func (r *cellReader) takeProblems() string {
	if len(r.Problems) == 0 {
		return ""
	}
	text := r.Explain(r.Problems)
	r.Problems = nil
	return text
}

// noDate is what policy systems write in the place of one.
var noDate = regexp.MustCompile(`^[0/.\- ]+$`)

func (r *cellReader) statusDate(c cell) (civil.Date, error) {
	if noDate.MatchString(c.Value) || neverEnds.MatchString(c.Value) {
		return 0, nil
	}
	return r.dateOnly(c, r.dates.calendar.PastDate)
}

func (r *cellReader) cents(c cell) (*int64, error) {
	if c.Merge == sheet.MergedFromAbove {
		return nil, fmt.Errorf("cell %s is merged with the row above. Unmerge them", c.address)
	}
	exact, err := r.exactAmount(c)
	if err == nil && (exact < 0 || exact > float64(money.Max)) {
		err = fmt.Errorf("must be from $0 to %s, not %.30s", money.Max, c.Value)
	}
	return new(money.Cents(exact)), err
}
