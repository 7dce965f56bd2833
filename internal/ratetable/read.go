package ratetable

import (
	"bytes"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// Limits on a file. Real files are far smaller.
const (
	MaxFileBytes     = 32 << 20
	MaxUnzippedBytes = 128 << 20
	MaxCells         = 2_000_000
	MaxTables        = 1000
	MaxXMLDepth      = 32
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
		return []Answer{{"The comma is the decimal mark", string(DecimalComma)}, {"The comma separates thousands", string(DecimalPoint)}}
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
}

// Read is ReadFile with no context.
func Read(data []byte, choices Choices) (*File, error) {
	return ReadFile(context.Background(), data, choices)
}

// ReadOne is ReadTable with no context.
func ReadOne(data []byte, choices Choices) (*Table, error) {
	return ReadTable(context.Background(), data, choices)
}

// ReadFile finds the tables in XTbML, a workbook or delimited text, which it tells apart by content. With a *Question
// it also gives the file, whose sheets help to answer it.
func ReadFile(ctx context.Context, data []byte, choices Choices) (*File, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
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
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		sheets, err := readWorkbook(data)
		if err != nil {
			return nil, err
		}
		return readSheets(&File{Format: "Excel workbook", Sheets: sheets}, choices)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, field.Refuse("", "this is an old .xls workbook, or one with a password: save it as .xlsx with no password")
	case bytes.HasPrefix(data, []byte("%PDF")):
		return nil, field.Refuse("", "this is a PDF: copy its table into a spreadsheet, or ask for the rates as a workbook")
	}
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		return readXTbML(text, choices)
	}
	sheet, format, err := readDelimited(text, figuresInRow)
	if err != nil {
		return nil, err
	}
	return readSheets(&File{Format: format, Sheets: []*Sheet{sheet}}, choices)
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

// Pick finds a table by its number, its name, or a part of its name that no other has.
func (f *File) Pick(choice string) (*Table, error) {
	if choice == "" && len(f.Tables) == 1 {
		return f.Tables[0], nil
	}
	if number, err := strconv.Atoi(choice); err == nil && number >= 1 && number <= len(f.Tables) {
		return f.Tables[number-1], nil
	}
	var matches []*Table
	list := ""
	for i, table := range f.Tables {
		if choice != "" && strings.EqualFold(table.Name, choice) {
			return table, nil
		}
		if choice != "" && strings.Contains(strings.ToLower(table.Name), strings.ToLower(choice)) {
			matches = append(matches, table)
		}
		list += fmt.Sprintf("\n  %d  %s", i+1, table.Name)
	}
	if len(matches) == 1 {
		return matches[0], nil
	}
	text := fmt.Sprintf("the file holds %d tables. Which one?", len(f.Tables))
	if choice != "" {
		text = fmt.Sprintf("%q does not name exactly one of the file's tables. Which one?", choice)
	}
	return nil, &Question{ChooseTable, text + list}
}
