package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/facdesk/facdesk/internal/field"
)

// Row is one row of a sheet. Its cells are packed, at eight bytes each besides their text.
type Row struct {
	// Number is from 1, as a spreadsheet shows it.
	Number int
	Hidden bool

	values  string
	cells   []packedCell
	formats *formats
}

type packedCell struct {
	end    uint32 // of its value, within the row's values
	format uint16
	kind   Type
	flags  uint8
}

// The flags of a packed cell. The lowest two bits are its Merge.
const (
	mergeBits        = 3
	formulaFlag      = 4
	hiddenColumnFlag = 8
)

// Width is one past the last column that holds something.
func (r Row) Width() int { return len(r.cells) }

// Cell is the cell in a column counted from 0. Outside the row it is blank.
func (r Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.cells) {
		return Cell{Hidden: r.Hidden}
	}
	packed := r.cells[column]
	start := uint32(0)
	if column > 0 {
		start = r.cells[column-1].end
	}
	return Cell{
		Type:    packed.kind,
		Value:   r.values[start:packed.end],
		Merge:   Merge(packed.flags & mergeBits),
		Formula: packed.flags&formulaFlag != 0,
		Hidden:  r.Hidden || packed.flags&hiddenColumnFlag != 0,
		format:  packed.format,
		formats: r.formats,
	}
}

// Values lists the cells' stored values.
func (r Row) Values() []string {
	values := make([]string, r.Width())
	for column := range values {
		values[column] = r.Cell(column).Value
	}
	return values
}

// rowBuilder gathers cells from left to right, and charges them to the file's budget.
type rowBuilder struct {
	budget  *budget
	formats *formats
	values  []byte
	cells   []packedCell
}

// put adds a cell to the right of those already there. Cell.Hidden says whether its column is.
func (b *rowBuilder) put(column int, cell Cell) error {
	if cell.Type == Blank {
		return nil
	}
	if column >= MaxColumns {
		return overLimit(MaxColumns, "columns")
	}
	b.budget.cells += column + 1 - len(b.cells)
	b.budget.textBytes += len(cell.Value)
	if err := b.budget.check(); err != nil {
		return err
	}
	for len(b.cells) < column {
		b.cells = append(b.cells, packedCell{end: uint32(len(b.values))})
	}
	flags := uint8(cell.Merge)
	if cell.Formula {
		flags |= formulaFlag
	}
	if cell.Hidden {
		flags |= hiddenColumnFlag
	}
	b.values = append(b.values, cell.Value...)
	if len(b.values) > maxRowBytes {
		return field.Refuse("", "a row has more than %d MiB of text, which is the limit", maxRowBytes>>20)
	}
	b.cells = append(b.cells, packedCell{end: uint32(len(b.values)), format: cell.format, kind: cell.Type, flags: flags})
	return nil
}

const maxRowBytes = 1 << 20

// take gives the row so far, and starts another.
func (b *rowBuilder) take(number int, hidden bool) Row {
	row := Row{Number: number, Hidden: hidden, values: string(b.values), cells: slices.Clone(b.cells), formats: b.formats}
	b.values = b.values[:0]
	b.cells = b.cells[:0]
	return row
}

// appendTo ends the row, and adds it to a sheet if it holds anything.
func (b *rowBuilder) appendTo(sheet *Sheet, number int, hidden bool) error {
	if len(b.cells) == 0 {
		return nil
	}
	sheet.Rows = append(sheet.Rows, b.take(number, hidden))
	b.budget.rows++
	return b.budget.check()
}

// textCell trims text, and gives full-width letters and accents their usual form.
func textCell(text string) Cell {
	text = strings.TrimSpace(norm.NFC.String(strings.Map(plainRune, text)))
	if text == "" {
		return Cell{}
	}
	return Cell{Type: Text, Value: text}
}

func plainRune(r rune) rune {
	switch {
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r == '\u200b', r == '\ufeff':
		return -1
	}
	return r
}
