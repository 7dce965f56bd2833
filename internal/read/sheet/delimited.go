package sheet

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

type separator struct {
	mark   rune
	format string
}

var comma = separator{',', "CSV"}

// separators are tried in this order, since a comma may also be a decimal mark and a space part of a heading.
var separators = []separator{
	{'\t', "Tab-separated text"}, {';', "Semicolon-separated text"}, {'|', "Bar-separated text"}, comma, {' ', "Space-separated text"},
}

func readDelimited(ctx context.Context, data []byte, options Options) (*Book, error) {
	chosen := chooseSeparator(ctx, opening(data), options)
	used := &budget{otherBytes: len(data)}
	sheet, err := split(ctx, Decode(data), chosen.mark, options, used)
	if err != nil {
		return nil, err
	}
	if len(sheet.Rows) == 0 {
		return nil, field.Refuse("", "the file is empty")
	}
	return &Book{Format: chosen.format, Separator: chosen.mark, Sheets: []*Sheet{sheet}, HeldBytes: used.heldBytes()}, nil
}

func chooseSeparator(ctx context.Context, sample string, options Options) separator {
	best := comma
	bestScore := 0
	for _, candidate := range separators {
		if candidate.mark == options.Separator {
			return candidate
		}
		// The rows before a fault still count, so that the fault is reported under the right separator.
		trial, _ := split(ctx, strings.NewReader(sample), candidate.mark, options, &budget{})
		score := 0
		for _, row := range trial.Rows {
			if options.Fits != nil && options.Fits(row) {
				score++
			}
		}
		if score > bestScore+bestScore/2 {
			best = candidate
			bestScore = score
		}
	}
	return best
}

// split gives the rows so far with any error.
func split(ctx context.Context, text io.Reader, mark rune, options Options, used *budget) (*Sheet, error) {
	sheet := &Sheet{}
	builder := rowBuilder{budget: used}
	records := newRecordReader(ctx, text, mark, options)
	for {
		fields, err := records.next()
		if errors.Is(err, io.EOF) {
			return sheet, nil
		}
		if err != nil {
			return sheet, err
		}
		for column, text := range fields {
			if err := builder.put(column, delimitedCell(text)); err != nil {
				return sheet, err
			}
		}
		if err := builder.appendTo(sheet, records.row, false); err != nil {
			return sheet, err
		}
	}
}

var errorValues = []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}

// quotedFormula is how exports keep a spreadsheet from taking ="00417" for a number.
var quotedFormula = regexp.MustCompile(`^="([^"]*)"$`)

func delimitedCell(text string) Cell {
	if strings.HasPrefix(text, `="`) {
		text = quotedFormula.ReplaceAllString(text, "$1")
	}
	return errorOrText(text)
}

// errorOrText knows an error that was exported, or pasted as a value.
func errorOrText(text string) Cell {
	cell := textCell(text)
	if strings.HasPrefix(cell.Value, "#") && slices.Contains(errorValues, cell.Value) {
		cell.Type = Error
	}
	return cell
}

// recordReader hands encoding/csv one line at a time. It so knows each record's own text, can bound it, and can count
// the blank lines that encoding/csv skips.
type recordReader struct {
	ctx       context.Context
	lines     *bufio.Reader
	csv       *csv.Reader
	mark      rune
	joinWords func(string) string

	row        int    // of the record in hand
	raw        []byte // its text so far
	handed     int    // how much of raw encoding/csv has been given
	marksAbove int    // separators in the record before it
}

func newRecordReader(ctx context.Context, text io.Reader, mark rune, options Options) *recordReader {
	r := &recordReader{ctx: ctx, lines: bufio.NewReader(text), mark: mark, joinWords: options.JoinWords}
	r.csv = newCSVReader(r, mark)
	r.csv.LazyQuotes = true
	r.csv.ReuseRecord = true
	return r
}

func newCSVReader(text io.Reader, mark rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma = mark
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = mark != '\t'
	return reader
}

func (r *recordReader) next() ([]string, error) {
	r.row++
	r.raw = r.raw[:0]
	r.handed = 0
	if r.mark == ' ' {
		return r.nextSpaced()
	}
	fields, err := r.csv.Read()
	if err != nil {
		return nil, err
	}
	if r.swallowsRows() {
		return nil, r.unclosedQuote()
	}
	r.marksAbove = len(fields) - 1
	return fields, nil
}

func (r *recordReader) nextSpaced() ([]string, error) {
	if err := r.readLine(); err != nil {
		return nil, err
	}
	line := string(r.raw)
	if r.joinWords != nil {
		line = r.joinWords(line)
	}
	return strings.Fields(line), nil
}

// Read gives encoding/csv no more than the rest of the current line.
func (r *recordReader) Read(buffer []byte) (int, error) {
	if r.handed == len(r.raw) {
		if err := r.readLine(); err != nil {
			return 0, err
		}
	}
	count := copy(buffer, r.raw[r.handed:])
	r.handed += count
	return count, nil
}

// readLine adds a line to the record, passing over blank lines before its first.
func (r *recordReader) readLine() error {
	before := len(r.raw)
	for {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		piece, err := r.lines.ReadSlice('\n')
		if len(r.raw) == 0 && string(piece) == "\n" {
			r.row++
			continue
		}
		r.raw = append(r.raw, piece...)
		switch {
		case bytes.IndexByte(piece, 0) >= 0:
			return field.Refuse("", "the file is not text or an .xlsx workbook: "+saveAsWorkbook)
		case len(r.raw) > maxRowBytes && before > 0:
			return r.unclosedQuote()
		case len(r.raw) > maxRowBytes:
			return field.Refuse("", "row %d is longer than %d MiB, which is the limit", r.row, maxRowBytes>>20)
		case errors.Is(err, bufio.ErrBufferFull):
		case errors.Is(err, io.EOF) && len(r.raw) > before:
			return nil
		default:
			return err
		}
	}
}

func (r *recordReader) unclosedQuote() error {
	return field.Refuse("", "row %d opens a quotation mark that is not closed, which would hide the rows after it", r.row)
}

var figure = regexp.MustCompile(`^\s*\$?-?[\d.,]*\d%?\s*$`)

// swallowsRows tells a stray quotation mark from a cell of several lines. Either its quoting is unsound, or a second
// stray mark closes it and the lines between are shaped like rows.
func (r *recordReader) swallowsRows() bool {
	record := bytes.TrimSpace(r.raw)
	if bytes.IndexByte(record, '\n') < 0 {
		return false
	}
	strict := newCSVReader(bytes.NewReader(r.raw), r.mark)
	if _, err := strict.Read(); errors.Is(err, csv.ErrQuote) {
		return true
	}
	mark := string(r.mark)
	lines := strings.Split(string(record), "\n")
	allLikeRows := r.marksAbove >= 3
	for index, line := range lines {
		allLikeRows = allLikeRows && strings.Count(line, mark) >= r.marksAbove
		fields := strings.SplitN(line, mark, 3)
		if index > 0 && len(fields) > 1 && figure.MatchString(fields[0]) && figure.MatchString(strings.Trim(fields[1], `"`)) {
			return true
		}
	}
	return allLikeRows
}
