package render

import (
	"bytes"
	"encoding/csv"
	"strings"
	"unicode/utf8"
)

// guarded keeps a spreadsheet from running text as a formula.
func guarded(text string) string {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
		return "'" + text
	}
	return text
}

// CSV writes one table as it is, or several one after another, each under its title.
func CSV(tables ...*Table) ([]byte, error) {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	for i, t := range tables {
		var records [][]string
		if i > 0 {
			records = append(records, nil)
		}
		if len(tables) > 1 {
			records = append(records, []string{guarded(t.Title)})
		}
		header := make([]string, len(t.Columns))
		for column, title := range t.Columns {
			header[column] = guarded(title)
		}
		records = append(records, header)
		for _, row := range t.allRows() {
			record := make([]string, len(row))
			for column, cell := range row {
				record[column] = cell.plain()
			}
			records = append(records, record)
		}
		if err := w.WriteAll(records); err != nil {
			return nil, err
		}
	}
	// Excel takes a file with no byte-order mark for its own code page, which matters only beyond ASCII.
	if utf8.RuneCount(out.Bytes()) != out.Len() {
		return append([]byte("\ufeff"), out.Bytes()...), nil
	}
	return out.Bytes(), nil
}

func (t *Table) allRows() [][]Cell {
	if t.Total == nil {
		return t.Rows
	}
	return append(t.Rows[:len(t.Rows):len(t.Rows)], t.Total)
}
