package render

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"strings"
	"unicode/utf8"
)

// guarded stops a spreadsheet from running text as a formula.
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
		err := w.WriteAll(append(records, plainRecord(t.header())))
		for row := range t.eachRow {
			err = cmp.Or(err, w.Write(plainRecord(row)))
		}
		w.Flush()
		if err != nil {
			return nil, fmt.Errorf("writing %s as CSV: %w", t.Name, err)
		}
	}
	// Excel takes a file with no byte-order mark for its own code page, which matters only beyond ASCII.
	if utf8.RuneCount(out.Bytes()) != out.Len() {
		return append([]byte("\ufeff"), out.Bytes()...), nil
	}
	return out.Bytes(), nil
}

func plainRecord(row []Cell) []string {
	record := make([]string, len(row))
	for column, cell := range row {
		record[column] = cell.plain()
	}
	return record
}
