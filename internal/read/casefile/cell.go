package casefile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// cellReader fills a Row from its cells.
type cellReader struct {
	*Row
	table *table
	cells sheet.Row
	act   desk.Act
	dates dateRules
}

// cell is one cell of a row, with what it is called.
type cell struct {
	sheet.Cell
	column  int
	address string // such as C7
	title   string // of its column in the layout
}

func (r *cellReader) find(name string) cell {
	index := slices.IndexFunc(r.Layout.Columns, func(c Column) bool { return c.Field == name })
	column := r.table.at[index]
	found := cell{Cell: r.cells.Cell(column), column: column, title: r.Layout.Columns[index].Title}
	found.address = sheet.CellName(column, r.cells.Number)
	found.Value = typed.Line(found.Value)
	if found.Type == sheet.Text && found.Value == "" {
		found.Type = sheet.Blank
	}
	return found
}

func (r *cellReader) blank(name string) bool { return r.find(name).Type == sheet.Blank }

func (r *cellReader) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func required[T any](r *cellReader, name string, read func(cell) (T, error)) T {
	if r.blank(name) {
		r.Problems.Add(name, "is required")
	}
	return optional(r, name, read)
}

// optional gives the zero value for a blank, and for a cell with a problem, which it records.
func optional[T any](r *cellReader, name string, read func(cell) (T, error)) T {
	var none T
	c := r.find(name)
	switch {
	case c.Type == sheet.Blank:
		return none
	case c.Fault() != "":
		r.Problems.Add(name, "cell %s %s", c.address, c.Fault())
		return none
	case c.Merge == sheet.MergedFromLeft:
		r.Problems.Add(name, "cell %s is merged with the column on its left. Unmerge them, and give each its own value", c.address)
		return none
	}
	value, err := read(c)
	if err != nil {
		r.Problems.Add(name, "%v", err)
		return none
	}
	if c.Merge == sheet.MergedFromAbove {
		r.note("%s is merged with the row above, and has its value: %.60s.", c.title, c.Shown())
	}
	return value
}

func (r *cellReader) checkWidth() {
	for column := r.table.headings.Width(); column < r.cells.Width(); column++ {
		if extra := r.cells.Cell(column); extra.Type == sheet.Blank || extra.Merge == sheet.MergedFromLeft {
			continue
		}
		if r.table.book.Separator == 0 {
			r.Problems.Add("", "Cell %s has no heading. Give its column one, or clear it.", sheet.CellName(column, r.cells.Number))
		} else {
			r.Problems.Add("", "It has more cells than there are headings. Is there a comma in a value that is not in quotes?")
		}
		return
	}
}

// words reads a cell as it is shown, except that a format is not allowed to round a figure.
func (r *cellReader) words(c cell) (string, error) {
	switch c.Type {
	case sheet.Date:
		return "", fmt.Errorf("cell %s holds a date, %.30s. If the spreadsheet made one of what was typed, "+
			"format the cell as text and type it again", c.address, c.Shown())
	case sheet.Percent:
		return strconv.FormatFloat(c.Number()*100, 'g', 12, 64) + "%", nil
	case sheet.Number:
		shown := typed.Line(c.Shown())
		if !holdsDigitsOf(shown, c.Value) {
			return c.Value, nil
		}
		return shown, nil
	}
	return c.Value, nil
}

// holdsDigitsOf says whether a format has left a number's digits whole, however it pads or punctuates them.
func holdsDigitsOf(shown, stored string) bool {
	digits := func(text string) string {
		return strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, text)
	}
	return strings.Contains(digits(shown), strings.TrimLeft(digits(stored), "0"))
}

// scientific is how a spreadsheet shows, and saves as CSV, a number of twelve digits or more.
var scientific = regexp.MustCompile(`^\d([.,]\d+)?[eE]\+\d+$|^\d[.,]\d+[eE]\d\d$`)

// leastInexact is the first number with more digits than a spreadsheet keeps.
const leastInexact = 1e15

// identifier reads a policy or application number, which is text even when it is all digits.
func (r *cellReader) identifier(c cell) (string, error) {
	const remedy = "Format the column as text, and fill it again from the source"
	if c.Type == sheet.Text && scientific.MatchString(c.Value) {
		return "", fmt.Errorf("%.30s is a long number that a spreadsheet has shortened, and its digits are lost. %s", c.Value, remedy)
	}
	if c.Type != sheet.Number {
		return r.words(c)
	}
	if math.Abs(c.Number()) >= leastInexact {
		return "", fmt.Errorf("cell %s holds it as a number, of which a spreadsheet keeps only 15 digits, so the rest are lost. %s",
			c.address, remedy)
	}
	shown, err := r.words(c)
	// Thousands, decimals and exponents are how a quantity is dressed, and no part of an identifier.
	_, quantityErr := typed.Number(shown)
	isQuantity := quantityErr == nil && !strings.HasPrefix(shown, "0") && c.Number() == math.Trunc(c.Number())
	if isQuantity || scientific.MatchString(shown) {
		return c.Value, err
	}
	if shown != c.Value {
		r.note("%s is read as it is shown, %.60s, though the cell stores %s.", c.title, shown, c.Value)
	}
	return shown, err
}

// rating leaves the words unread, since the classes that they may name are the product's.
func (r *cellReader) rating(c cell) (string, error) {
	text, err := r.words(c)
	if err == nil && Squeezed(text) == "" {
		return "", errors.New("has no rating in it. Write a rating, or Decline")
	}
	return text, err
}
