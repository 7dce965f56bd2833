package ratetable

import (
	"context"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/markup"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// Limits on a file. Real files are far smaller.
const (
	MaxFileBytes     = sheet.MaxFileBytes
	MaxUnzippedBytes = sheet.MaxUnzippedBytes
	MaxCells         = sheet.MaxCells
	MaxTables        = 1000
	MaxXMLDepth      = markup.MaxDepth
	// MaxRates counts all of a file's tables, with bands spread over their ages and years, and with the gaps between rates.
	MaxRates = 2_000_000
)

// UltimateAge settles which attained age an ultimate rate belongs to.
type UltimateAge string

// The readings of an ultimate rate.
const (
	// AsKeyed takes the age beside the rate as the attained age.
	AsKeyed UltimateAge = "attained"
	// AfterSelect takes it as the issue age, so that the rate is for the first year after the select period.
	AfterSelect UltimateAge = "issue"
)

// SelectAge settles which age keys the rows of a select table.
type SelectAge string

// The readings of a select table's ages.
const (
	// ByIssueAge has one life's rates along each row.
	ByIssueAge SelectAge = "issue"
	// ByAttainedAge has them down a diagonal, as tables published in the UK do.
	ByAttainedAge SelectAge = "attained"
)

// Axis says what runs down a table's first column.
type Axis string

// The axes.
const (
	AgesDown  Axis = "ages"
	YearsDown Axis = "years"
)

// Decimal is the mark before a number's fraction.
type Decimal string

// The decimal marks.
const (
	DecimalPoint Decimal = "point"
	DecimalComma Decimal = "comma"
)

// Choices settle what a file leaves open. All are optional.
type Choices struct {
	// Table picks one of several, by its number from 1 or by its name.
	Table string `json:"table,omitzero"`
	Sheet string `json:"sheet,omitzero"`
	// Range, such as B4:F80, has the ages or years in its first column, and any headings in its first row.
	Range       string      `json:"range,omitzero"`
	Rows        Axis        `json:"rows,omitzero"`
	UltimateAge UltimateAge `json:"ultimate_age,omitzero"`
	SelectAge   SelectAge   `json:"select_age,omitzero"`
	Decimal     Decimal     `json:"decimal,omitzero"`
}

// Choice names one of the Choices.
type Choice string

// The choices that a reader can ask for.
const (
	ChooseTable       Choice = "table"
	ChooseRange       Choice = "range"
	ChooseRows        Choice = "rows"
	ChooseUltimateAge Choice = "ultimate_age"
	ChooseSelectAge   Choice = "select_age"
	ChooseDecimal     Choice = "decimal"
)

// Question is the error for a file that can be read in more than one way.
type Question struct {
	Choice Choice
	Text   string
}

func (q *Question) Error() string { return q.Text }

// Answer is a value for one of the Choices, with the words that offer it.
type Answer struct {
	Label, Value string
}

// Answers lists the replies to the question. A table or a range has no fixed ones.
func (q *Question) Answers() []Answer {
	switch q.Choice {
	case ChooseUltimateAge:
		return []Answer{{"By attained age", string(AsKeyed)}, {"By issue age", string(AfterSelect)}}
	case ChooseSelectAge:
		return []Answer{{"The ages are issue ages", string(ByIssueAge)}, {"The ages are attained ages", string(ByAttainedAge)}}
	case ChooseDecimal:
		return []Answer{{"The comma separates thousands", string(DecimalPoint)}, {"The comma is the decimal mark", string(DecimalComma)}}
	}
	return nil
}

// Assumption is the usual reading of something that a file leaves open. It does not stop a table from being saved.
type Assumption struct {
	Text   string
	Choice Choice
	Other  Answer // the reading that was not taken
}

// File is what was found in one file.
type File struct {
	Format string
	Tables []*Table
	// Sheets are the cells as read, for a person to point at. XTbML has none.
	Sheets []*Sheet
}

// Table is one table of a file.
type Table struct {
	Description
	Place string // where in the file it lies
	Rates Rates
	Notes []string // how the reader took something that the file does not spell out
	// Assumptions are to be shown with the Notes, each with a way to choose the other reading.
	Assumptions []Assumption
	// Hidden is set when the table's sheet, or all of its cells, cannot be seen in the workbook.
	Hidden bool
	// Fault is why this table cannot be used, and may be a *Question. The file's other tables may be sound.
	Fault error
	// Doubt is set when the file's own labels look wrong. The rates follow the labels; nothing should be saved unasked.
	Doubt *Question

	caption string // what the file calls this table, among others of one name
}

// ReadFile finds the tables in XTbML, a workbook or delimited text, which it tells apart by content. With a *Question
// it also gives the file, whose sheets help to answer it.
func ReadFile(ctx context.Context, data []byte, choices Choices) (*File, error) {
	var ps field.Problems
	field.OneOf(&ps, "select_age", choices.SelectAge, "", ByIssueAge, ByAttainedAge)
	field.OneOf(&ps, "rows", choices.Rows, "", AgesDown, YearsDown)
	field.OneOf(&ps, "ultimate_age", choices.UltimateAge, "", AsKeyed, AfterSelect)
	field.OneOf(&ps, "decimal", choices.Decimal, "", DecimalPoint, DecimalComma)
	switch {
	case len(ps) > 0:
		return nil, ps
	case len(data) > MaxFileBytes:
		return nil, field.Refuse("", "the file is larger than %d MiB, which is the limit", MaxFileBytes>>20)
	case isXTbML(data):
		file, err := readXTbML(ctx, data, choices)
		if ctx.Err() != nil {
			return file, ctx.Err()
		}
		return file, err
	}
	work := &effort{ctx: ctx}
	file, err := readCells(work, data)
	if err != nil {
		return nil, err
	}
	return readSheets(work, file, choices)
}

// effort stops a reading whose context has ended, or whose tables outgrow the limit.
type effort struct {
	ctx   context.Context
	rates int
	// heldBytes is the memory that the file's cells take.
	heldBytes int
}

// bytesPerRate allows for the room that a growing list keeps spare.
const bytesPerRate = 21

func (e *effort) check() error {
	if e.rates > MaxRates {
		return field.Refuse("", "the file's tables span more than %d rates, which is the limit", MaxRates)
	}
	if e.heldBytes+e.rates*bytesPerRate > sheet.MaxHeldBytes {
		return sheet.ErrTooMuch
	}
	return e.ctx.Err()
}

// put adds a rate, and charges for it and for any gap that it opens.
func (e *effort) put(into *Rates, cell Cell) error {
	before := into.lineLength(cell)
	err := into.Put(cell)
	e.rates += max(1, into.lineLength(cell)-before)
	return err
}

// ReadTable gives the file's only table, or the chosen one.
func ReadTable(ctx context.Context, data []byte, choices Choices) (*Table, error) {
	file, err := ReadFile(ctx, data, choices)
	if err != nil {
		return nil, err
	}
	table, err := file.Pick(choices.Table)
	if err != nil {
		return nil, err
	}
	return table, table.Fault
}
