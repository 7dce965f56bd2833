package render

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
)

// Table is figures laid out once, for a page, a PDF, a workbook and CSV alike.
type Table struct {
	// Name is short enough for a sheet's tab.
	Name    string   `json:"name"`
	Title   string   `json:"title"`
	Note    string   `json:"note,omitzero"`
	Columns []string `json:"columns"`
	Rows    [][]Cell `json:"rows"`
	Total   []Cell   `json:"total,omitempty"`
	// Remarks, if there are any, has one for each row, perhaps empty. A PDF sets it beneath its row.
	Remarks []string `json:"remarks,omitempty"`
	// Stream stands in for Rows in a workbook or CSV that has too many to hold.
	Stream *Stream `json:"-"`
}

// Stream is rows that are made as they are written. It is read once.
type Stream struct {
	Count int
	Rows  iter.Seq[[]Cell]
}

func (t *Table) rowCount() int {
	if t.Stream != nil {
		return t.Stream.Count
	}
	return len(t.Rows)
}

// eachRow is allRows for a table that may have a stream.
func (t *Table) eachRow(yield func([]Cell) bool) {
	if t.Stream != nil {
		for row := range t.Stream.Rows {
			if !yield(row) {
				return
			}
		}
	}
	slices.Values(t.AllRows())(yield)
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// NoRows is what a document says in place of a table that IsEmpty.
const NoRows = "There are none."

// IsEmpty says that the table has only its column heads.
func (t *Table) IsEmpty() bool { return t.rowCount() == 0 && t.Total == nil }

// Remark is a row's, or is empty.
func (t *Table) Remark(row int) string {
	if row >= len(t.Remarks) {
		return ""
	}
	return t.Remarks[row]
}

func (t *Table) header() []Cell {
	titles := make([]Cell, len(t.Columns))
	for column, title := range t.Columns {
		titles[column] = Text(title)
	}
	return titles
}

// AllRows ends with the total, if there is one.
func (t *Table) AllRows() [][]Cell {
	if t.Total == nil {
		return t.Rows
	}
	return append(slices.Clip(t.Rows), t.Total)
}

// Numeric says whether a column holds figures, and so is set to the right.
func (t *Table) Numeric(column int) bool {
	for _, row := range t.Rows {
		if unit := row[column].Unit; unit != inText {
			return unit != inDays && unit != inMoments
		}
	}
	return false
}

// Unit is how a cell's number is written.
type Unit string

const (
	inText    Unit = ""
	inNumbers Unit = "number"
	inDollars Unit = "dollars"
	inShares  Unit = "share"
	inYears   Unit = "year"
	inDays    Unit = "date"
	inMoments Unit = "moment"
	// inNothing is a figure that does not exist, such as a ratio with no denominator.
	inNothing Unit = "none"
)

// Cell is text, or a number with its unit.
type Cell struct {
	Text     string  `json:"text,omitzero"`
	Number   float64 `json:"number,omitzero"`
	Unit     Unit    `json:"unit,omitzero"`
	Decimals int     `json:"decimals,omitzero"`
	// Link is where the cell leads on a page.
	Link string `json:"link,omitzero"`
	// Under is short lines of detail, which a page or a PDF sets beneath the value.
	Under string `json:"under,omitzero"`
}

// Dash is a figure that does not exist.
var Dash = Cell{Unit: inNothing}

// Text is words.
func Text[T ~string](text T) Cell { return Cell{Text: string(text)} }

// Count is a whole number.
func Count(n int) Cell { return Number(float64(n), 0) }

// Year is a calendar year, which has no comma.
func Year(year int) Cell { return Cell{Number: float64(year), Unit: inYears} }

// Number is shown to some decimals, and stored in full.
func Number(value float64, decimals int) Cell {
	return Cell{Number: value + 0, Unit: inNumbers, Decimals: decimals}
}

// Dollars is shown to the dollar.
func Dollars[T ~int64 | ~float64](amount T) Cell {
	return Cell{Number: float64(amount) + 0, Unit: inDollars}
}

// Cents is an exact amount, shown to the cent.
func Cents(cents int64) Cell { return Cell{Number: float64(cents) / 100, Unit: inDollars, Decimals: 2} }

// Share is shown as a percent.
func Share(share float64) Cell { return Cell{Number: share + 0, Unit: inShares, Decimals: 1} }

// Ratio is a share, or a dash when there is no denominator.
func Ratio[T ~int | ~int64 | ~float64](part, whole T) Cell {
	if whole == 0 {
		return Dash
	}
	return Share(float64(part) / float64(whole))
}

// Date is blank for no date.
func Date(date civil.Date) Cell {
	if date == 0 {
		return Cell{}
	}
	return Cell{Number: float64(date), Unit: inDays}
}

// Moment is the time on the clock in t's own zone, to the second.
func Moment(t time.Time) Cell {
	_, offset := t.Zone()
	return Cell{Number: float64(t.Unix() + int64(offset)), Unit: inMoments}
}

// To gives the cell a link, unless it is a dash.
func (c Cell) To(link string) Cell {
	if c.Unit != inNothing {
		c.Link = link
	}
	return c
}

// Over gives the cell those lines of detail that are not empty.
func (c Cell) Over(details ...string) Cell {
	c.Under = strings.Join(slices.DeleteFunc(details, func(detail string) bool { return detail == "" }), "\n")
	return c
}

func (c Cell) time() time.Time {
	if c.Unit == inDays {
		return civil.Date(c.Number).Time()
	}
	return time.Unix(int64(c.Number), 0).UTC()
}

// String is the cell for people.
func (c Cell) String() string {
	switch c.Unit {
	case inNumbers:
		return money.Grouped(c.Number, c.Decimals)
	case inYears:
		return strconv.Itoa(int(c.Number))
	case inDollars:
		if c.Decimals == 0 {
			return money.Whole(c.Number)
		}
		return money.Exact(c.Number)
	case inShares:
		return money.Grouped(c.Number*100, c.Decimals) + "%"
	case inDays:
		return civil.Date(c.Number).String()
	case inMoments:
		return c.time().Format("2 Jan 2006 15:04")
	case inNothing:
		return "–"
	}
	return c.Text
}

// Value is the cell for programs that know text from numbers. A blank or a dash is empty.
func (c Cell) Value() (text string, isNumber bool) {
	if c.Unit == inText || c.Unit == inNothing {
		return c.Text, false
	}
	return c.plain(), c.Unit != inDays && c.Unit != inMoments
}

// plain is the cell for CSV.
func (c Cell) plain() string {
	switch c.Unit {
	case inText:
		return guarded(c.Text)
	case inDays:
		return civil.Date(c.Number).ISO()
	case inMoments:
		return c.time().Format(time.DateTime)
	case inNothing:
		return "–"
	case inDollars:
		if c.Decimals > 0 || c.Number != math.Trunc(c.Number) {
			return strconv.FormatFloat(money.ToCent(c.Number), 'f', 2, 64)
		}
	}
	return money.Plain(c.Number)
}
