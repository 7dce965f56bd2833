package render

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/testkit"
)

func TestTextStaysTextAndNumbersStayNumbers(t *testing.T) {
	table := &Table{Name: "a/b", Title: "T", Columns: []string{"=Text", "Amount", "Date", "Ratio"}}
	texts := []string{"=1+1", "+50", "-2", "@SUM(A1)", " =1"}
	for _, text := range texts {
		table.Add(Text(text), Cents(-1050), Date(civil.On(2026, time.March, 2)), Ratio(1, 0))
	}
	csv, err := CSV(table)
	require.NoError(t, err)
	const start = "\ufeff'=Text,Amount,Date,Ratio\n'=1+1,-10.50,2026-03-02,–\n'+50,"
	assert.Equal(t, start, string(csv[:len(start)]))
	assert.Equal(t, len(texts)+1, strings.Count(string(csv), "'"))

	data, err := XLSX(table)
	require.NoError(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(testkit.Recalculated(t, map[string][]byte{"book": data})["book"]))
	require.NoError(t, err)
	rows, err := book.GetRows("a b", excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	for i, text := range texts {
		assert.Equal(t, []string{text, "-10.5", "46083", "–"}, rows[i+1])
	}
}

func TestNamesInAnyScriptDoNotFailAPDF(t *testing.T) {
	names := []string{"Zoë Nguyễn", "Ольга Παπαδοπούλου", "李明", "محمد", "अनिल", "🙂\x00\u202e", strings.Repeat("W", 300)}
	table := &Table{Title: "Names", Columns: []string{"Name"}}
	for _, name := range names {
		table.Add(Text(name))
	}
	section := SectionOf(table)
	section.Lines = names
	data, err := PDF(&Document{Title: strings.Join(names[:6], " "), Sections: []Section{section}}, time.Now())
	require.NoError(t, err)
	text := testkit.Poppler(t, data, "pdftotext", "{}", "-")
	for _, want := range []string{"Zoë Nguyễn", "Ольга Παπαδοπούλου", "[U+674E][U+660E]", "Unicode numbers", "Page 1 of 1"} {
		assert.Contains(t, text, want)
	}
	assert.Equal(t, 600, strings.Count(text, "W"))
}

func TestARowIsAsTallAsItsWrappedText(t *testing.T) {
	table := &Table{Name: "About", Columns: []string{"Words"}}
	for _, words := range []int{1, 30, 3000} {
		table.Add(Text(strings.Repeat("word ", words)))
	}
	data, err := XLSX(table)
	require.NoError(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	require.NoError(t, err)
	for row, want := range map[int]float64{2: 15, 3: 45, 4: excelize.MaxRowHeight} {
		height, err := book.GetRowHeight("About", row)
		require.NoError(t, err)
		assert.Equal(t, want, height, row)
	}
}
