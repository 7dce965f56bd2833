package casefile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/ratetable"
	"github.com/facdesk/facdesk/internal/typed"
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
}

// Read is ReadFile with no context and no options.
func Read(data []byte, act desk.Act) (*Contents, error) {
	return ReadFile(context.Background(), data, act, Options{})
}

// ReadFile finds the sheets that have a layout's headings. A fault within a row stays with that row.
func ReadFile(ctx context.Context, data []byte, act desk.Act, _ Options) (*Contents, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	sheets, err := ratetable.ReadCells(data, isHeadings)
	if err != nil {
		return nil, err
	}
	contents := &Contents{}
	for _, sheet := range sheets {
		if err := contents.read(sheet, act); err != nil {
			return nil, err
		}
	}
	if len(contents.Rows) == 0 {
		return nil, field.Refuse("", "It has no rows to import. Each sheet needs the headings of a template, and rows below them.")
	}
	slices.SortStableFunc(contents.Rows, func(a, b *Row) int { return slices.Index(Layouts, a.Layout) - slices.Index(Layouts, b.Layout) })
	return contents, nil
}

// Squeezed is text without case, accents, punctuation or spaces, for matching names.
func Squeezed(text string) string { return strings.ReplaceAll(typed.Folded(text), " ", "") }

// headings says where each of a layout's columns lies, or -1.
type headings struct {
	layout *Layout
	at     []int
	found  int
}

func (c Column) heads(cell string) bool {
	return Squeezed(cell) == Squeezed(c.Title) || slices.Contains(c.Also, Squeezed(cell))
}

func headingsOf(row ratetable.Row) (best headings) {
	for _, layout := range Layouts {
		h := headings{layout: layout}
		for _, column := range layout.Columns {
			if h.at = append(h.at, slices.IndexFunc(row.Cells, column.heads)); h.at[len(h.at)-1] >= 0 {
				h.found++
			}
		}
		if h.found > best.found {
			best = h
		}
	}
	return best
}

func isHeadings(row ratetable.Row) bool {
	return row.Number <= linesAboveHeadings && headingsOf(row).found >= 3
}

// linesAboveHeadings is how far down the headings are looked for.
const linesAboveHeadings = 30

func (c *Contents) read(sheet *ratetable.Sheet, act desk.Act) error {
	where := "The file"
	if sheet.Name != "" {
		where = fmt.Sprintf("Sheet %q", sheet.Name)
	}
	start := slices.IndexFunc(sheet.Rows, isHeadings)
	if start < 0 {
		if len(sheet.Rows) > 0 {
			c.Notes = append(c.Notes, where+" has no headings like the templates', so it is left out.")
		}
		return nil
	}
	top := sheet.Rows[start]
	h := headingsOf(top)
	for i, column := range h.layout.Columns {
		if column.Required && h.at[i] < 0 {
			return field.Refuse("", "%s, row %d, has no column headed %q.", where, top.Number, column.Title)
		} else if h.at[i] >= 0 && slices.ContainsFunc(top.Cells[h.at[i]+1:], column.heads) {
			return field.Refuse("", "%s, row %d, has two columns that could be %q. Rename one.", where, top.Number, column.Title)
		}
	}
	for i, cell := range top.Cells {
		if cell != "" && !slices.Contains(h.at, i) {
			c.Notes = append(c.Notes, fmt.Sprintf("%s: the column %.60q is not used.", where, cell))
		}
	}
	for _, cells := range sheet.Rows[start+1:] {
		if slices.Equal(cells.Cells, top.Cells) {
			continue // repeated at a page break
		}
		if len(c.Rows) == MaxRows {
			return field.Refuse("", "It has more than %d rows, which is the limit. Split it into several files.", MaxRows)
		}
		row := &Row{Layout: h.layout, Place: fmt.Sprintf("%s, row %d", h.layout.Name, cells.Number)}
		(&cellReader{Row: row, cells: cells, at: h.at, act: act, dayZero: sheet.DayZero}).read()
		if len(cells.Cells) > len(top.Cells) {
			row.Problems.Add("", "It has more cells than there are headings. Is there a comma in a value that is not in quotes?")
		}
		c.Rows = append(c.Rows, row)
	}
	return nil
}
