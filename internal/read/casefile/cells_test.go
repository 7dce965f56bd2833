package casefile

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
)

var lateInTheYear = desk.Act{At: time.Date(2026, time.December, 24, 15, 0, 0, 0, time.UTC)}

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return string(data)
}

func contentsOf(t *testing.T, file string) *Contents {
	t.Helper()
	contents, err := ReadFile(t.Context(), []byte(file), lateInTheYear, Options{})
	require.NoError(t, err)
	return contents
}

func firstRow(t *testing.T, file string) *Row {
	t.Helper()
	return contentsOf(t, file).Rows[0]
}

func policies(rows ...string) string { return string(InForce.CSV()) + strings.Join(rows, "\n") + "\n" }

func said(notes []string) string { return strings.Join(notes, "\n") }

// caseBook has two sound cases in A2:I3, before it is changed.
func caseBook(t *testing.T, change func(book caseSheet) error) string {
	t.Helper()
	book := caseSheet{excelize.NewFile()}
	require.NoError(t, errors.Join(
		book.SetSheetName("Sheet1", "Cases"),
		book.SetSheetRow("Cases", "A1", new(Cases.Titles())),
		book.SetSheetRow("Cases", "A2", &[]string{"A-1", "Ann Sample", "1970-04-25", "F", "Term", "NT", "1M", "2026-12-01", "T4"}),
		book.SetSheetRow("Cases", "A3", &[]string{"A-2", "Bea Sample", "1968-11-03", "F", "Term", "NT", "2M", "2026-12-01", "T2"}),
		change(book)))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.String()
}

type caseSheet struct{ *excelize.File }

func (s caseSheet) setNumber(cell string, value float64, format string) error {
	style, err := s.NewStyle(&excelize.Style{CustomNumFmt: &format})
	return errors.Join(err, s.SetCellFloat("Cases", cell, value, -1, 64), s.SetCellStyle("Cases", cell, cell, style))
}

func withNumber(t *testing.T, cell string, value float64, format string) *Row {
	t.Helper()
	return firstRow(t, caseBook(t, func(book caseSheet) error { return book.setNumber(cell, value, format) }))
}

func TestAFileHasOneDateOrder(t *testing.T) {
	contents := contentsOf(t, sample(t, "import-day-first.csv"))
	assert.Equal(t, "3 Nov 1968", contents.Rows[1].Life.Birth.String())
	assert.Equal(t, "2 Dec 2026", contents.Rows[1].Terms.AppliedOn.String())
	assert.Equal(t, DayFirst, contents.DateOrder)
	assert.False(t, contents.DateOrderAssumed)
	assert.Contains(t, contents.Notes[0], "day first, as 25/04/1970 (Cases, row 2) must be")

	open := "P1,Ann,03/11/1968,F,5000,0,"
	assert.Equal(t, "3 Nov 1968", firstRow(t, policies(open, "P2,Bea,1970-01-01,F,5000,0,30.11.2020 09:00")).Life.Birth.String(),
		"a later row, in another column, shows the order")
	dayFirstDesk := lateInTheYear
	dayFirstDesk.Settings.DayFirst = true
	contents, err := ReadFile(t.Context(), []byte(policies(open, "P2,Bea,4/25/1970,F,5000,0,")), dayFirstDesk, Options{})
	require.NoError(t, err)
	assert.Equal(t, "11 Mar 1968", contents.Rows[0].Life.Birth.String())

	assumed := contentsOf(t, policies(open))
	assert.True(t, assumed.DateOrderAssumed)
	assert.Contains(t, assumed.Notes[0], "is 11 March")
	assert.Empty(t, contentsOf(t, policies("P1,Ann,1968-11-03,F,5000,0,")).Notes)
}

func TestDatesInBothOrdersAreAskedAbout(t *testing.T) {
	mixed := []byte(policies("P1,Ann,03/11/1968,F,5000,0,", "P2,Bea,25/04/1970,F,5000,0,", "P3,Cy,04/25/1970,M,5000,0,"))
	_, err := ReadFile(t.Context(), mixed, lateInTheYear, Options{})
	var question *DateOrderQuestion
	require.ErrorAs(t, err, &question)
	assert.Contains(t, question.Text, "04/25/1970 (In force, row 4)")

	contents, err := ReadFile(t.Context(), mixed, lateInTheYear, Options{DateOrder: DayFirst})
	require.NoError(t, err)
	assert.Equal(t, "3 Nov 1968", contents.Rows[0].Life.Birth.String())
	assert.Contains(t, contents.Rows[2].Problems.Of("birth"), "is month first, but the file's dates are read day first")
	_, err = ReadFile(t.Context(), mixed, lateInTheYear, Options{DateOrder: "sideways"})
	assert.ErrorContains(t, err, "date_order")

	_, err = ReadFile(t.Context(), []byte(policies("P1,Ann,03.11.1968,F,5000,0,")), lateInTheYear, Options{})
	assert.ErrorAs(t, err, &question, "points suggest the day first, and the desk the month")

	reply := firstRow(t, string(Offers.CSV())+"A-1,Elm,T4 good until 3/4/2027,25/11/2026,,\n")
	assert.Contains(t, reply.Problems.Of("words"), `"3/4/2027" could be read two ways`)
}

func TestDatesThatASpreadsheetSwapped(t *testing.T) {
	const march11th1968 = 24908
	row := firstRow(t, caseBook(t, func(book caseSheet) error {
		return errors.Join(book.setNumber("C2", march11th1968, "m/d/yyyy"), book.SetCellStr("Cases", "C3", "25/04/1970"))
	}))
	assert.Contains(t, row.Problems.Of("birth"), "may have swapped the day and month of 3 Nov 1968")
}

func TestAnEndThatCannotBe(t *testing.T) {
	beforeBirth := firstRow(t, sample(t, "import-ended-before-birth.csv"))
	assert.Contains(t, beforeBirth.Problems.Of("ended"), "1 Jun 1945 is before the date of birth")
	for ended, want := range map[string]string{
		"1/1/1900": "before the date of birth", "2026-12-25": "in the future", "6/1/28": "in the future",
		"12/31/99": "may be 1999, or 9999",
		"9:30":     "is not a date", "today": "is not a date", "2019": "only a year",
	} {
		assert.Contains(t, firstRow(t, policies("P1,Ann,1975-07-19,F,5000,0,"+ended)).Problems.Of("ended"), want, ended)
	}
	assert.Empty(t, firstRow(t, policies("P1,Ann,1975-07-19,F,5000,0,2026-12-24")).Problems)
}

func TestMergedCells(t *testing.T) {
	rows := contentsOf(t, sample(t, "import-merged-own-rating.xlsx")).Rows
	assert.Equal(t, "T4", rows[1].OwnRating)
	assert.Equal(t, []string{"Own rating is merged with the row above, and has its value: T4."}, rows[1].Notes)

	rows = contentsOf(t, caseBook(t, func(book caseSheet) error {
		return errors.Join(book.MergeCell("Cases", "B2", "B3"), book.MergeCell("Cases", "G2", "G3"), book.MergeCell("Cases", "H2", "I2"))
	})).Rows
	assert.Contains(t, rows[0].Problems.Of("own_rating"), "cell I2 is merged with the column on its left")
	assert.Equal(t, "Ann Sample", rows[1].Life.Name)
	assert.Contains(t, rows[1].Problems.Of("face"), "each row's amount or their total")
}

func TestNothingBecomesADeclineUnsaid(t *testing.T) {
	formula := firstRow(t, sample(t, "import-formula-no-value.xlsx"))
	assert.Contains(t, formula.Problems.Of("own_rating"), "cell I2 holds a formula with no stored")
	withRating := func(text string) string {
		return caseBook(t, func(b caseSheet) error { return b.SetCellStr("Cases", "I2", text) })
	}
	for _, blank := range []string{"", "  ", "\u00ad"} {
		row := firstRow(t, withRating(blank))
		assert.Empty(t, row.Problems)
		assert.Contains(t, said(row.Notes), "Own rating is blank, which means that we would decline")
	}
	assert.Contains(t, firstRow(t, withRating("#N/A")).Problems.Of("own_rating"), "cell I2 holds the error #N/A")
	assert.Contains(t, firstRow(t, withRating("-")).Problems.Of("own_rating"), "has no rating")

	noColumn := caseBook(t, func(book caseSheet) error { return book.RemoveCol("Cases", "I") })
	_, err := ReadFile(t.Context(), []byte(noColumn), lateInTheYear, Options{})
	assert.ErrorContains(t, err, `has no column headed "Own rating"`)
}

func TestANumberThatIsNotADate(t *testing.T) {
	assert.Contains(t, firstRow(t, sample(t, "import-birth-year-only.xlsx")).Problems.Of("birth"), "1961 is only a year")
	assert.Contains(t, withNumber(t, "C2", 1961, "m/d/yyyy").Problems.Of("birth"), "only a year")
	assert.Contains(t, withNumber(t, "C2", 45, "General").Problems.Of("birth"), "is not a date")
	assert.Contains(t, withNumber(t, "C2", 22341, "mmm-yy").Problems.Of("birth"), "shows Mar-61, with no day")
	assert.Equal(t, "4 Mar 1961", withNumber(t, "C2", 19610304, "General").Life.Birth.String())
	counted := withNumber(t, "C2", 25683, "General")
	assert.Equal(t, "25 Apr 1970", counted.Life.Birth.String())
	assert.Contains(t, said(counted.Notes), "count of days")
}

func TestIdentifiersStayText(t *testing.T) {
	assert.Contains(t, firstRow(t, sample(t, "import-mangled-policy-number.csv")).Problems.Of("policy"), "its digits are lost")
	assert.Equal(t, "0004417", firstRow(t, sample(t, "import-padded-number.xlsx")).Terms.Application)
	long := caseBook(t, func(book caseSheet) error { return book.SetCellStr("Cases", "A2", "2026122500000017") })
	assert.Equal(t, "2026122500000017", firstRow(t, long).Terms.Application)

	for format, want := range map[string]string{
		"General": "123456789012", "0.00E+00": "123456789012", "#,##0": "123456789012", "0.00": "123456789012",
		`"A-"0`: "A-123456789012", "0000-0000-0000": "1234-5678-9012",
	} {
		assert.Equal(t, want, withNumber(t, "A2", 123456789012, format).Terms.Application, format)
	}
	assert.Contains(t, withNumber(t, "A2", 2026122500000017, "0").Problems.Of("application"), "only 15 digits")
	assert.Contains(t, withNumber(t, "A2", 46359, "d-mmm").Problems.Of("application"), "holds a date")
	for typed, want := range map[string]string{"007": "007", `"=""007"""`: "007", `="007"`: "007", "12E5": "12E5"} {
		assert.Equal(t, want, firstRow(t, policies(typed+",Ann,1975-07-19,F,5000,0,")).Policy.Number)
	}
}

func TestARatingIsReadAsItsCellMeans(t *testing.T) {
	assert.Equal(t, "200%", firstRow(t, sample(t, "import-percent-cell.xlsx")).OwnRating)
	assert.Equal(t, "137.5%", withNumber(t, "I2", 1.375, "0%").OwnRating)
	assert.Equal(t, "T4", withNumber(t, "I2", 4, `"T"0`).OwnRating)
	assert.Contains(t, withNumber(t, "I2", 46057, "d-mmm").Problems.Of("own_rating"), "holds a date")
}

func TestTheFormsOfAnExtract(t *testing.T) {
	rows := contentsOf(t, sample(t, "import-extract-forms.csv")).Rows
	for i, kept := range []money.Dollars{250_000, 250_000, 250_000, 166_667, 0, 250_000} {
		assert.Empty(t, rows[i].Problems)
		assert.Equal(t, "19 Jul 1975", rows[i].Life.Birth.String())
		assert.Equal(t, kept, rows[i].Policy.Retained)
		assert.Zero(t, rows[i].Policy.EndedOn)
	}
	assert.EqualValues(t, 2_000_000, rows[5].Policy.Face)
	assert.Equal(t, []string{"Amount kept, 166666.67, is rounded to $166,667."}, rows[3].Notes)

	for _, line := range []string{
		"P1,Ann,7/19/75 12:00:00 AM,F,2.000000E+06, $ -   ,9999-12-31 23:59:59.997",
		"P1,Ann,1975-07-19T00:00:00-05:00,F,2000000.000,0.00,NULL",
		`P1,Ann,19JUL1975,F,"2.000.000,00",-,99991231`,
	} {
		row := firstRow(t, policies(line))
		assert.Empty(t, row.Problems, line)
		assert.Equal(t, inforce.Policy{Number: "P1", Face: 2_000_000}, row.Policy, line)
		assert.Equal(t, "19 Jul 1975", row.Life.Birth.String(), line)
	}
	offer := firstRow(t, string(Offers.CSV())+"A-1,Elm,T4,2026-12-01 00:00:00.000,2026-12-01T09:30:00-05:00,\n")
	zone := lateInTheYear.Settings.Zone()
	assert.WithinDuration(t, time.Date(2026, time.December, 1, 12, 0, 0, 0, zone), offer.SentAt, 0)
	assert.WithinDuration(t, time.Date(2026, time.December, 1, 14, 30, 0, 0, time.UTC), offer.ReceivedAt, 0)
}

func TestAFigureThatIsNotDollars(t *testing.T) {
	assert.EqualValues(t, 166_667, withNumber(t, "G2", 166666.667, "General").Terms.Face)
	assert.Contains(t, withNumber(t, "G2", 1, "0%").Problems.Of("face"), "shows 100%")
	assert.Contains(t, withNumber(t, "G2", 2.5, "General").Problems.Of("face"), "too small")
	assert.Contains(t, withNumber(t, "G2", 2, `"$"0"M"`).Problems.Of("face"), "shows $2M but stores 2")
	assert.Contains(t, withNumber(t, "G2", -5000, "General").Problems.Of("face"), "must be from $0")
}

func TestWhatIsHiddenIsSaid(t *testing.T) {
	contents := contentsOf(t, caseBook(t, func(book caseSheet) error {
		old, err := book.NewSheet("Last year")
		return errors.Join(err, book.CopySheet(0, old), book.SetSheetVisible("Last year", false),
			book.SetRowVisible("Cases", 3, false), book.SetColVisible("Cases", "I", false))
	}))
	assert.Equal(t, []string{
		`Sheet "Cases": hidden, and imported all the same: row 3.`,
		`Sheet "Cases": hidden, and imported all the same: column I.`,
		`Sheet "Last year" is hidden in the workbook, and is imported all the same.`,
	}, contents.Notes)
	assert.Empty(t, contents.Rows[0].Notes)
	assert.Contains(t, said(contents.Rows[1].Notes), "hidden")
	assert.Equal(t, `Cases, sheet "Last year", row 2`, contents.Rows[2].Place)
}

func TestRowsAreNumberedAsInASpreadsheet(t *testing.T) {
	rows := contentsOf(t, policies("P1,\"Ann\nB.\nSample\",1975-07-19,F,5000,0,", "", "P2,Bea,never,F,5000,0,")).Rows
	assert.Equal(t, "Ann B. Sample", rows[0].Life.Name)
	assert.Equal(t, "In force, row 4", rows[1].Place)
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ReadFile(ctx, []byte(clean), act, Options{})
	assert.ErrorIs(t, err, context.Canceled)
}
