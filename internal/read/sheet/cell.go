package sheet

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

// Type is what a cell holds.
type Type uint8

// The types. Delimited text has only Blank, Text and Error.
const (
	Blank Type = iota
	Text
	Number
	// Percent is a number shown as a percentage: the value of 200% is 2.
	Percent
	// Date is a count of days shown as a date or a time.
	Date
	Boolean
	// Error is such as #N/A.
	Error
	// Uncalculated is a formula with no stored value, as programs other than spreadsheets write them.
	Uncalculated
)

// Merge is a cell's part in a merged range.
type Merge uint8

// The parts. Every cell of a range has the type and value of its first.
const (
	NotMerged Merge = iota
	MergeStart
	// MergedFromAbove is below the range's first cell.
	MergedFromAbove
	// MergedFromLeft is in a later column of the range.
	MergedFromLeft
)

// Cell is one cell. The zero Cell is blank.
type Cell struct {
	Type Type
	// Value is what is stored: trimmed text, or a number to the 15 digits that a spreadsheet keeps.
	Value   string
	Merge   Merge
	Formula bool
	// Hidden is set when the cell's row or column is.
	Hidden bool

	format  uint16
	formats *formats
}

// IsNumeric says whether the cell stores a number, however it is shown.
func (c Cell) IsNumeric() bool { return c.Type == Number || c.Type == Percent || c.Type == Date }

// Number is the stored number, or 0.
func (c Cell) Number() float64 {
	if !c.IsNumeric() {
		return 0
	}
	number, _ := strconv.ParseFloat(c.Value, 64) // checked when the cell was read
	return number
}

// Shown is the text that a spreadsheet shows in a column that is wide enough. A number with no format has all its digits.
func (c Cell) Shown() string {
	if !c.IsNumeric() || c.format == generalFormat {
		return c.Value
	}
	return c.formats.show(c)
}

// ShowsDay says whether a date is shown with its day of the month, unlike Mar-61.
func (c Cell) ShowsDay() bool { return c.Type == Date && c.formats.list[c.format].showsDay }

// lastSerial is 31 December 9999.
const lastSerial = 2_958_465

// Time reads a workbook's cell as a count of days, to the second. The zone is UTC, in place of none.
func (c Cell) Time() (time.Time, bool) {
	days, err := strconv.ParseFloat(c.Value, 64)
	inRange := days >= 0 && days < lastSerial+1
	if err != nil || !inRange || c.formats == nil {
		return time.Time{}, false
	}
	whole, fraction := math.Modf(days)
	seconds := math.Round(fraction * secondsPerDay)
	return c.formats.dayZero().AddDate(0, 0, int(whole)).Add(time.Duration(seconds) * time.Second), true
}

const secondsPerDay = 24 * 60 * 60

// Fault says why a cell has no usable value, in words that follow its name. It is empty for a sound cell.
func (c Cell) Fault() string {
	switch c.Type {
	case Error:
		return fmt.Sprintf("holds the error %.20s", c.Value)
	case Uncalculated:
		return "holds a formula with no stored value: open the workbook in a spreadsheet, recalculate it and save it"
	}
	return ""
}

// ColumnName is the letter that a spreadsheet gives a column counted from 0.
func ColumnName(column int) string {
	name, err := excelize.ColumnNumberToName(column + 1)
	if err != nil {
		return "?"
	}
	return name
}

// CellName is such as B4, for a column counted from 0 and a row counted from 1.
func CellName(column, row int) string { return ColumnName(column) + strconv.Itoa(row) }
