package casefile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// MaxRows bounds one import, which is a single transaction.
const MaxRows = 5000

// Contents is a file's rows, in the order of importing.
type Contents struct {
	Rows []*Row
	// Notes say what was left out, what was hidden, and how dates were read.
	Notes []string
	// DateOrder is how a date such as 3/4/1961 was read. It is empty when no date could be read two ways.
	DateOrder DateOrder
	// DateOrderAssumed is set when nothing in the file or the options settled the order, so that the desk's own was taken.
	DateOrderAssumed bool
}

// Options settle what a file leaves open.
type Options struct {
	DateOrder DateOrder
	// Library is today's. Without it, every heading that a layout has is read, even over a column that is the file's own.
	Library *library.Library
}

// ReadFile finds the sheets that have a layout's headings. A fault within a row stays with that row.
func ReadFile(ctx context.Context, data []byte, act desk.Act, options Options) (*Contents, error) {
	var problems field.Problems
	field.OneOf(&problems, "date_order", options.DateOrder, "", DayFirst, MonthFirst)
	if len(problems) > 0 {
		return nil, problems
	}
	book, err := sheet.Read(ctx, data, sheet.Options{Fits: isHeadings})
	if err != nil {
		return nil, err
	}
	contents := &Contents{}
	tables, err := contents.findTables(ctx, book, Layouts, MaxRows, ownColumnFinder{act: act, lib: options.Library})
	if err != nil {
		return nil, err
	}
	dates, err := contents.settleDateOrder(tables, act.Calendar(), options.DateOrder)
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		for _, cells := range t.rows {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			reader := &cellReader{Row: &Row{Layout: t.layout, Place: t.placeOf(cells)}, table: t, cells: cells, act: act, dates: dates}
			reader.read()
			reader.checkWidth()
			contents.Rows = append(contents.Rows, reader.Row)
		}
	}
	slices.SortStableFunc(contents.Rows, func(a, b *Row) int { return slices.Index(Layouts, a.Layout) - slices.Index(Layouts, b.Layout) })
	return contents, nil
}

// Squeezed is text without case, accents, punctuation or spaces, for matching names.
func Squeezed(text string) string { return strings.ReplaceAll(typed.Folded(text), " ", "") }

// maxNotes bounds what is said of one file.
const maxNotes = 200

func (c *Contents) note(format string, args ...any) {
	switch {
	case len(c.Notes) < maxNotes:
		c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
	case len(c.Notes) == maxNotes:
		c.Notes = append(c.Notes, "There are more notes than can be listed. Remove the sheets and columns that are not needed.")
	}
}

func (c *Contents) findTables(
	ctx context.Context, book *sheet.Book, layouts []*Layout, maxRows int, own ownColumnFinder,
) ([]*table, error) {
	var tables []*table
	rows := 0
	for _, s := range book.Sheets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t, err := tableIn(book, s, layouts, maxRows, own)
		if err != nil {
			return nil, err
		}
		if t == nil {
			if len(s.Rows) > 0 {
				c.note("%s has no headings like the templates', so it is left out.", nameOf(s))
			}
			continue
		}
		rows += len(t.rows)
		if rows > maxRows {
			return nil, field.Refuse("", "It has more than %d rows, which is the limit. Split it into several files.", maxRows)
		}
		c.noteHidden(t)
		c.noteUnused(t)
		tables = append(tables, t)
	}
	if rows == 0 {
		return nil, field.Refuse("", "It has no rows to import. Each sheet needs the headings of a template, and rows below them.")
	}
	return tables, nil
}

func (c *Contents) noteHidden(t *table) {
	if t.sheet.Hidden && len(t.rows) > 0 {
		c.note("%s is hidden in the workbook, and is imported all the same.", nameOf(t.sheet))
	}
	var rows, columns []int
	for _, row := range t.rows {
		if row.Hidden {
			rows = append(rows, row.Number)
		}
	}
	for _, column := range slices.Sorted(slices.Values(t.at)) {
		if t.headings.Cell(column).Hidden && !t.headings.Hidden {
			columns = append(columns, column)
		}
	}
	if len(rows) > 0 {
		c.note("%s: hidden, and imported all the same: %s.", nameOf(t.sheet), sheet.RowList(rows))
	}
	if len(columns) > 0 {
		c.note("%s: hidden, and imported all the same: %s.", nameOf(t.sheet), sheet.ColumnList(columns))
	}
}

func (c *Contents) noteUnused(t *table) {
	for column := range t.headings.Width() {
		if len(c.Notes) > maxNotes {
			return
		}
		holdsValue := func(row sheet.Row) bool { return ownText(row.Cell(column)) != "" }
		switch heading := ownText(t.headings.Cell(column)); {
		case slices.Contains(t.at, column):
		case t.leftOut[column] != "":
			c.note("%s: the column %.60q is not used, since %s.", nameOf(t.sheet), heading, t.leftOut[column])
		case heading != "":
			c.note("%s: the column %.60q is not used.", nameOf(t.sheet), heading)
		case slices.ContainsFunc(t.rows, holdsValue):
			c.note("%s: column %s has no heading, and is not used.", nameOf(t.sheet), sheet.ColumnName(column))
		}
	}
}
