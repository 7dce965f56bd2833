package ratetable

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// changedWorkbook has sheets of rates for men and women at ages 60 to 62, under a title, in A1:C5.
func changedWorkbook(t *testing.T, change func(book *excelize.File) error, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetName("Sheet1", sheets[0]))
	for _, name := range sheets {
		_, err := book.NewSheet(name)
		require.NoError(t, errors.Join(err,
			book.SetCellStr(name, "A1", "Sample rates"),
			book.SetSheetRow(name, "A2", &[]string{"Age", "Male", "Female"}),
			book.SetSheetRow(name, "A3", &[]float64{60, 4.125, 3}),
			book.SetSheetRow(name, "A4", &[]float64{61, 4.5, 3.3}),
			book.SetSheetRow(name, "A5", &[]float64{62, 5, 3.6})))
	}
	require.NoError(t, change(book))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.String()
}

func TestWhatIsHiddenIsSaid(t *testing.T) {
	tables := tablesIn(t, changedWorkbook(t, func(book *excelize.File) error {
		return errors.Join(book.SetRowVisible("New", 4, false), book.SetColVisible("New", "C", false), book.SetSheetVisible("Old", false))
	}, "New", "Old"))
	require.Len(t, tables, 4)
	assert.Equal(t, []float64{4.125, 4.5, 5}, path(tables[0], 60, 3))
	assert.Equal(t, []string{`Hidden in the workbook, and read all the same: sheet "New", row 4.`}, tables[0].Notes)
	assert.Contains(t, strings.Join(tables[1].Notes, " "), "column C")
	assert.Contains(t, tables[2].Notes[0], `Sheet "Old" is hidden`)
	assert.Equal(t, []bool{false, true, true}, []bool{tables[0].Hidden, tables[1].Hidden, tables[2].Hidden})
}

func TestAFormulaWithNoValueIsNeverABlank(t *testing.T) {
	withFormulas := func(cells ...string) string {
		return changedWorkbook(t, func(book *excelize.File) (err error) {
			for _, cell := range cells {
				err = errors.Join(err, book.SetCellValue("Rates", cell, nil), book.SetCellFormula("Rates", cell, "1+1"))
			}
			return err
		}, "Rates")
	}
	for _, cells := range [][]string{{"B5"}, {"B3", "B4", "B5"}, {"B5", "A5", "C5"}, {"B2"}, {"A3", "A4", "A5"}} {
		_, err := ReadTable(t.Context(), []byte(withFormulas(cells...)), Choices{Table: "1"})
		assert.ErrorContains(t, err, ": holds a formula with no stored value", cells)
		assert.ErrorContains(t, err, "cell "+cells[0][:1], cells)
	}
	assert.Contains(t, tableIn(t, withFormulas("B5"), Choices{Table: "Female"}).Notes[0], "cell B5")

	_, err := ReadTable(t.Context(), []byte("Age,Male,Female\n60,#REF!,3\n61,#REF!,4\n"), Choices{Table: "1"})
	assert.ErrorContains(t, err, "cell B2: holds the error #REF!")
}

func TestACellKeepsItsMeaning(t *testing.T) {
	merged := changedWorkbook(t, func(book *excelize.File) error {
		return errors.Join(book.MergeCell("Rates", "B3", "B4"), book.MergeCell("Rates", "A1", "C1"))
	}, "Rates")
	table := tableIn(t, merged, Choices{Table: "Male", Decimal: DecimalComma})
	assert.Equal(t, "Sample rates, Male", table.Name)
	assert.Equal(t, []float64{4.125, 4.125, 5}, path(table, 60, 3), "a stored number has no decimal mark to mistake")

	for want, change := range map[string]func(*excelize.File) error{
		`"1 May 2026" is not a number`: func(book *excelize.File) error {
			return book.SetCellValue("Rates", "B4", time.Date(2026, time.May, 1, 0, 0, 0, 0, time.UTC))
		},
		`"TRUE" is not a number`: func(book *excelize.File) error { return book.SetCellBool("Rates", "B4", true) },
	} {
		_, err := ReadTable(t.Context(), []byte(changedWorkbook(t, change, "Rates")), Choices{Table: "Male"})
		assert.ErrorContains(t, err, want)
	}
}

func TestEachSheetHasItsOwnAgeBasis(t *testing.T) {
	tables := tablesIn(t, changedWorkbook(t, func(book *excelize.File) error {
		return errors.Join(
			book.SetCellStr("One", "A1", "Age nearest birthday"), book.SetCellStr("Two", "A1", "ALB"),
			book.SetCellStr("Four ANB", "A1", "Age last birthday"))
	}, "One", "Two", "Three_ALB", "Four ANB"))
	require.Len(t, tables, 8)
	for i, want := range []AgeBasis{NearestBirthday, LastBirthday, LastBirthday, ""} {
		assert.Equal(t, want, tables[2*i].AgeBasis, tables[2*i].Name)
	}
	assert.Contains(t, tables[6].Notes[0], "both the nearest and the last birthday")
}
