package sheet

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/read/markup"
)

// worksheetReader follows the XML of one sheet.
type worksheetReader struct {
	*workbook
	sheet   *Sheet
	builder rowBuilder
	merges  []area

	hiddenColumns [MaxColumns]bool
	columnsSized  int

	inData    bool
	row       int
	rowHidden bool
	column    int
	inCell    bool
	cell      storedCell
	text      richText
}

// storedCell is what the XML says of a cell, besides its text.
type storedCell struct {
	kind                 string
	style                int
	hasFormula, hasValue bool
}

func (w *workbook) readWorksheet(part *zip.File, sheet *Sheet) error {
	r := &worksheetReader{workbook: w, sheet: sheet, builder: rowBuilder{budget: w.budget, formats: w.formats}}
	if err := w.walk(part, visitor{start: r.start, text: r.text.add, end: r.end}); err != nil {
		return err
	}
	return r.spreadMerges()
}

func (r *worksheetReader) start(element xml.StartElement) error {
	switch name := element.Name.Local; {
	case r.inCell:
		r.text.start(name)
		r.cell.hasFormula = r.cell.hasFormula || name == "f"
		r.cell.hasValue = r.cell.hasValue || name == "v" || name == "is"
	case name == "sheetData":
		r.inData = true
	case name == "row" && r.inData:
		return r.startRow(element)
	case name == "c" && r.inData:
		return r.startCell(element)
	case name == "col":
		r.sizeColumns(element)
	case name == "mergeCell":
		return r.addMerge(markup.Attribute(element, "ref"))
	}
	return nil
}

func (r *worksheetReader) end(name string) error {
	switch {
	case r.inCell && name == "c":
		r.inCell = false
		return r.endCell()
	case r.inCell:
		r.text.end(name)
	case name == "row" && r.inData:
		return r.builder.appendTo(r.sheet, r.row, r.rowHidden)
	case name == "sheetData":
		r.inData = false
	}
	return nil
}

// isHidden takes a row of no height, or a column of no width, as hidden too.
func isHidden(element xml.StartElement, sizeAttribute string) bool {
	if isSet(element, "hidden") {
		return true
	}
	stated := markup.Attribute(element, sizeAttribute)
	if stated == "" {
		return false
	}
	size, err := strconv.ParseFloat(stated, 64)
	return err == nil && size == 0
}

func (r *worksheetReader) sizeColumns(element xml.StartElement) {
	first, _ := strconv.Atoi(markup.Attribute(element, "min"))
	last, _ := strconv.Atoi(markup.Attribute(element, "max"))
	if !isHidden(element, "width") {
		return
	}
	// A sound sheet sizes each column once, so the count only stops one that repeats itself.
	for column := max(first, 1); column <= min(last, MaxColumns) && r.columnsSized < 4*MaxColumns; column++ {
		r.hiddenColumns[column-1] = true
		r.columnsSized++
	}
}

func (r *worksheetReader) startRow(element xml.StartElement) error {
	number := r.row + 1
	if stated := markup.Attribute(element, "r"); stated != "" {
		number, _ = strconv.Atoi(stated)
	}
	if number <= r.row || number > excelize.TotalRows || len(r.builder.cells) > 0 {
		return fmt.Errorf("the row after row %d is out of order", r.row)
	}
	r.row = number
	r.rowHidden = isHidden(element, "ht")
	r.column = -1
	return nil
}

func (r *worksheetReader) startCell(element xml.StartElement) error {
	column := r.column + 1
	if stated := markup.Attribute(element, "r"); stated != "" {
		fromOne, row, err := excelize.CellNameToCoordinates(stated)
		if err != nil || row != r.row {
			return fmt.Errorf("row %d has a cell named %.20q", r.row, stated)
		}
		column = fromOne - 1
	}
	if column <= r.column || column >= MaxColumns {
		return fmt.Errorf("the cells of row %d are out of order", r.row)
	}
	r.column = column
	r.inCell = true
	r.cell = storedCell{kind: markup.Attribute(element, "t")}
	if style := markup.Attribute(element, "s"); style != "" {
		r.cell.style, _ = strconv.Atoi(style)
	}
	return nil
}

func (r *worksheetReader) endCell() error {
	cell, err := r.interpret(r.text.take())
	if err != nil {
		return fmt.Errorf("cell %s %w", CellName(r.column, r.row), err)
	}
	cell.Formula = r.cell.hasFormula
	cell.Hidden = r.hiddenColumns[r.column]
	return r.builder.put(r.column, cell)
}

func (r *worksheetReader) interpret(stored string) (Cell, error) {
	stored = strings.TrimSpace(stored)
	if r.lacksResult(stored) {
		return Cell{Type: Uncalculated}, nil
	}
	if stored == "" {
		return Cell{}, nil
	}
	switch r.cell.kind {
	case "s":
		index, err := strconv.Atoi(stored)
		text, known := r.strings.at(index)
		if err != nil || !known {
			return Cell{}, fmt.Errorf("refers to a text, %.20q, that is missing", stored)
		}
		return errorOrText(text), nil
	case "str", "inlineStr":
		return errorOrText(stored), nil
	case "e":
		return Cell{Type: Error, Value: stored}, nil
	case "b":
		if stored == "0" || stored == "false" {
			return Cell{Type: Boolean, Value: "FALSE"}, nil
		}
		return Cell{Type: Boolean, Value: "TRUE"}, nil
	case "d":
		return r.isoDateCell(stored), nil
	}
	return r.numberCell(stored), nil
}

// lacksResult tells a formula that was never calculated from one whose result is empty text.
func (r *worksheetReader) lacksResult(stored string) bool {
	if !r.cell.hasFormula {
		return false
	}
	if stored == "" {
		return !r.cell.hasValue || r.cell.kind != "str" || r.neverCalculated
	}
	return r.neverCalculated && stored == "0"
}

func (r *worksheetReader) numberCell(stored string) Cell {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || strings.Trim(stored, "0123456789.eE+-") != "" {
		return errorOrText(stored)
	}
	cell := Cell{Value: stored}
	if len(stored) > keptDigits || strings.ContainsAny(stored, "eE") || strings.HasSuffix(stored, ".0") {
		cell.Value = toKeptDigits(number)
	}
	if r.cell.style >= 0 && r.cell.style < len(r.styleFormats) {
		cell.format = r.styleFormats[r.cell.style]
	}
	cell.Type = r.formats.list[cell.format].kind
	return cell
}

// keptDigits is how many a spreadsheet keeps, though it writes 17: 0.00035 can be stored as 3.4999999999999994E-4.
const keptDigits = 15

func toKeptDigits(number float64) string {
	rounded := strconv.FormatFloat(number, 'g', keptDigits, 64)
	if size := math.Abs(number); size < 1e-9 || size >= 1e21 || !strings.Contains(rounded, "e") {
		return rounded
	}
	number, _ = strconv.ParseFloat(rounded, 64)
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// isoDateCell reads a date as Strict Open XML stores it. Without a date's format it stays text, which is as clear.
func (r *worksheetReader) isoDateCell(stored string) Cell {
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z"} {
		moment, err := time.Parse(layout, stored)
		if err != nil {
			continue
		}
		days := float64(moment.Unix()-r.formats.dayZero().Unix()) / secondsPerDay
		if cell := r.numberCell(toKeptDigits(days)); cell.Type == Date && days >= 0 {
			return cell
		}
	}
	return textCell(stored)
}
