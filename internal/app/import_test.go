package app_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func filledTemplate(t *testing.T, d *testdesk.Desk, change func(*excelize.File)) *casefile.Contents {
	var template bytes.Buffer
	require.NoError(t, casefile.WriteWorkbook(&template))
	book, err := excelize.OpenReader(&template)
	require.NoError(t, err)
	born := time.Date(1981, time.January, 10, 0, 0, 0, 0, time.UTC)
	application := []any{
		"A-1", "José Sample", born, "M", "Sample Term 20", "NT", 2000000, "2/2/2026", "Table 4", nil, "=1+1", nil, "ulrich@example.com",
	}
	for _, row := range []struct {
		sheet, at string
		cells     []any
	}{
		{"Cases", "A2", application},
		{"Offers", "A2", []any{"A-1", "Elm", "T4 + $5/M x 3", "3 Feb 2026", time.Date(2026, time.February, 5, 9, 30, 0, 0, time.UTC)}},
		{"Offers", "A3", []any{"A-1", "alder sample re", nil, "3 Feb 2026"}},
		{"In force", "A2", []any{"007", "SAMPLE, JOSE", "1/10/81", "male", "$500k", "300,000"}},
	} {
		require.NoError(t, book.SetSheetRow(row.sheet, row.at, &row.cells))
	}
	change(book)
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	act, err := d.CurrentAct(t.Context())
	require.NoError(t, err)
	contents, err := casefile.ReadFile(t.Context(), data.Bytes(), act, casefile.Options{})
	require.NoError(t, err)
	return contents
}

func countCases(t *testing.T, d *testdesk.Desk) int {
	listings, err := d.FindCases(t.Context(), d.Uma, desk.Filter{})
	require.NoError(t, err)
	return listings[0].Total
}

func TestImportingTwiceAddsNothing(t *testing.T) {
	d := testdesk.New(t)
	contents := filledTemplate(t, d, func(*excelize.File) {})
	preview, err := d.PreviewImport(t.Context(), d.Uma, contents)
	require.NoError(t, err)
	require.Equal(t, 4, preview.Count(casefile.New), preview)
	require.Zero(t, countCases(t, d), "a preview saves nothing")

	results, err := d.ImportCases(t.Context(), d.Uma, contents)
	require.NoError(t, err)
	assert.Equal(t, 4, results.CountSaved(casefile.New))
	for i := range results {
		results[i].Saved = false
	}
	assert.Equal(t, preview, results)
	c := testdesk.Case{Desk: d, Ref: "FAC-2026-0001"}
	file := c.View()
	assert.Equal(t, "Ulrich", file.Underwriter.Name)
	assert.Equal(t, "10 Jan 1981", file.Life.Birth.String())
	assert.EqualValues(t, 300_000, file.Limits.Kept)
	assert.Equal(t, "2026-02-05 09:30", file.Submission("elm").Latest().ReceivedAt.UTC().Format("2006-01-02 15:04"))
	assert.Nil(t, file.Submission("alder").Latest())

	before := c.Reply("elm", "T2").View().Revision
	results, err = d.ImportCases(t.Context(), d.Uma, contents)
	require.NoError(t, err)
	assert.Equal(t, 4, results.Count(casefile.Unchanged))
	assert.Equal(t, before, c.View().Revision)
}

func TestABadRowIsNamedAndNothingIsImported(t *testing.T) {
	d := testdesk.New(t)
	results, err := d.ImportCases(t.Context(), d.Uma, filledTemplate(t, d, func(book *excelize.File) {
		require.NoError(t, book.SetCellValue("Offers", "C3", "T2 or T4"))
		require.NoError(t, book.SetCellValue("In force", "C2", "13/13/1981"))
	}))
	require.ErrorContains(t, err, "Nothing was imported")
	assert.Zero(t, countCases(t, d))
	assert.Equal(t, 2, results.Count(casefile.Problem))
	assert.Equal(t, "In force, row 2", results[0].Place)
	assert.Contains(t, results[0].Text, "Date of birth:")
	assert.Contains(t, results[3].Text, "gives two ratings")
}
