package render

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheSameDocumentAndTimeGiveTheSameBytes(t *testing.T) {
	document := &Document{Title: "Zoë's figures", Subtitle: "In several sheets, and both fonts"}
	for i := range 12 {
		table := &Table{Name: fmt.Sprint("Table ", i), Title: "Ольга", Columns: []string{"Name", "Amount"}}
		table.Add(Text("Παπαδοπούλου"), Cents(int64(i)))
		document.Sections = append(document.Sections, Section{Title: table.Name, Tables: []*Table{table}})
	}
	file := func(format string) []byte {
		data, err := document.As(format, time.Date(2001, time.February, 3, 4, 5, 6, 0, time.UTC))
		require.NoError(t, err)
		return data
	}
	for _, format := range []string{"pdf", "xlsx", "csv"} {
		first := file(format)
		for range 20 { // a map's order differs from one run to the next
			require.True(t, bytes.Equal(first, file(format)), format)
		}
	}
	assert.Equal(t, 2, bytes.Count(file("pdf"), []byte("(D:20010203040506)")), "as made and as modified")
}
