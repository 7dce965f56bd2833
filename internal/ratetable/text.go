package ratetable

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/facdesk/facdesk/internal/field"
)

// decodeText takes UTF-8, UTF-16 or Windows-1252, with any line ends.
func decodeText(data []byte) (string, error) {
	var decoder *encoding.Decoder
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 3 && data[1] == 0 && data[3] == 0:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 3 && data[0] == 0 && data[2] == 0:
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	case !utf8.Valid(data):
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
		decoder = charmap.Windows1252.NewDecoder()
	}
	if decoder != nil {
		var err error
		if data, err = decoder.Bytes(data); err != nil {
			return "", field.Refuse("", "the file's text cannot be decoded: %v", err)
		}
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\f", "", "\x1a", "", "\u200b", "").Replace(string(data))
	switch {
	case strings.TrimSpace(text) == "":
		return "", field.Refuse("", "the file is empty")
	case strings.Contains(text, "\x00"):
		return "", field.Refuse("", "the file is not text, XTbML or an .xlsx workbook")
	}
	return text, nil
}

// separators are tried in this order, since a comma may also be a decimal mark and a space part of a heading.
var separators = []struct {
	mark   rune
	format string
}{{'\t', "Tab-separated text"}, {';', "Semicolon-separated text"}, {'|', "Bar-separated text"}, {',', "CSV"}, {' ', "Space-separated text"}}

// figuresInRow scores a row of rates by whether it has numbers side by side.
func figuresInRow(row Row) bool {
	return len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !isNumber(cell) })) >= 2
}

// readDelimited takes the separator that gives the most rows that fit.
func readDelimited(text string, fits func(Row) bool) (sheet *Sheet, format string, err error) {
	best, bestScore := separators[3], 0
	sample := text[:min(len(text), 64<<10)]
	for _, separator := range separators {
		trial, err := split(sample, separator.mark)
		if err != nil {
			continue
		}
		score := 0
		for _, row := range trial.Rows {
			if fits(row) {
				score++
			}
		}
		if score > bestScore+bestScore/2 {
			best, bestScore = separator, score
		}
	}
	sheet, err = split(text, best.mark)
	return sheet, best.format, err
}

// maxLineBytes stops one endless line from being split into more cells than the limit allows.
const maxLineBytes = 1 << 20

var twoWordHeading = regexp.MustCompile(`(?i)\b(issue|attained|att\.?|entry|policy) (age|year)\b|\b(yr|year|dur|duration) (\d+\+?)`)

func split(text string, separator rune) (*Sheet, error) {
	sheet, budget, number := &Sheet{spaced: separator == ' ', commaLikely: separator == ';'}, MaxCells, 0
	for line := range strings.Lines(text) {
		if number++; len(line) > maxLineBytes {
			return nil, field.Refuse("", "line %d is longer than %d MiB, which is the limit", number, maxLineBytes>>20)
		}
		if sheet.spaced {
			if err := sheet.add(number, strings.Fields(twoWordHeading.ReplaceAllString(line, "$1${3}_$2$4")), &budget); err != nil {
				return nil, err
			}
		}
	}
	if sheet.spaced {
		return sheet, nil
	}

	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return sheet, nil
		}
		if err != nil {
			return nil, field.Refuse("", "the text cannot be split into cells: %v", err)
		}
		line, _ := reader.FieldPos(0)
		if swallowsRows(cells, separator) {
			return nil, field.Refuse("", "row %d opens a quotation mark that is not closed, which would hide the rows after it", line)
		}
		if err := sheet.add(line, cells, &budget); err != nil {
			return nil, err
		}
	}
}

// swallowsRows spots a quoted cell whose later lines are rows of figures.
func swallowsRows(cells []string, separator rune) bool {
	for _, cell := range cells {
		_, rest, _ := strings.Cut(cell, "\n")
		for line := range strings.Lines(rest) {
			if parts := strings.SplitN(line, string(separator), 3); len(parts) > 1 && isNumber(strings.TrimSpace(parts[0])) && isNumber(strings.TrimSpace(parts[1])) {
				return true
			}
		}
	}
	return false
}
