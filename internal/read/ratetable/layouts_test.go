package ratetable

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return string(data)
}

func tableIn(t *testing.T, text string, choices Choices) *Table {
	t.Helper()
	table, err := ReadTable(t.Context(), []byte(text), choices)
	require.NoError(t, err, "%.300q", text)
	return table
}

func tablesIn(t *testing.T, text string) []*Table {
	t.Helper()
	file, err := ReadFile(t.Context(), []byte(text), Choices{})
	require.NoError(t, err, "%.300q", text)
	return file.Tables
}

func namesIn(t *testing.T, text string) []string {
	t.Helper()
	var names []string
	for _, table := range tablesIn(t, text) {
		names = append(names, table.Name)
	}
	return names
}

func path(table *Table, issueAge, years int) []float64 {
	var values []float64
	for _, rate := range table.Rates.Path(issueAge, years) {
		values = append(values, rate.Value)
	}
	return values
}

func askedFor(t *testing.T, text string, choices Choices) Choice {
	t.Helper()
	_, err := ReadTable(t.Context(), []byte(text), choices)
	var question *Question
	require.ErrorAs(t, err, &question)
	return question.Choice
}

func TestSelectRatesByAttainedAge(t *testing.T) {
	grid := sample(t, "table-grid-headed-attained-age.csv")
	for name, text := range map[string]string{
		"headed so":        grid,
		"with its basis":   strings.Replace(grid, "Attained age", "Attained age (ALB)", 1),
		"with both axes":   strings.Replace(grid, "Attained age", `Att. age \ Duration`, 1),
		"on two rows":      strings.Replace(grid, "Attained age", "Attained\nAge", 1),
		"UK notation":      sample(t, "table-uk-select-by-attained-age.csv"),
		"ages across":      "Duration / Attained age,60,61,62\n1,0.0040,0.0044,0.0049\n2,0.0052,0.0058,0.0064\n3,0.0061,0.0068,0.0075\n",
		"ultimate column":  strings.Replace(grid, "Duration 3", "Ultimate", 1),
		"one rate a row":   "Attained age,Year,Rate\n60,1,0.0040\n61,2,0.0058\n62,3+,0.0075\n",
		"open last column": strings.Replace(grid, "Duration 3", "3+", 1),
	} {
		table := tableIn(t, text, Choices{})
		assert.Equal(t, []float64{0.0040, 0.0058, 0.0075}, path(table, 60, 3), name)
		assert.Nil(t, table.Doubt, name)
	}
	young := tableIn(t, "Attained age,1,2\n0,0.004,0.005\n1,0.001,0.002\n", Choices{})
	assert.Equal(t, []float64{0.004, 0.002}, path(young, 0, 2))
	assert.Contains(t, young.Notes, beforeBirth)
}

func TestAnUnnamedAgeIsAssumedAloudOrAskedAbout(t *testing.T) {
	uk := sample(t, "table-uk-select-by-attained-age.csv")
	byNotation := tableIn(t, uk, Choices{})
	assert.Equal(t, 0.0075, byNotation.Rates.UltimateAt(62).Value)
	require.Len(t, byNotation.Assumptions, 1)
	assert.Equal(t, string(ByIssueAge), byNotation.Assumptions[0].Other.Value)
	assert.Equal(t, []float64{0.0040, 0.0052, 0.0061}, path(tableIn(t, uk, Choices{SelectAge: ByIssueAge}), 60, 3))

	bare := strings.Replace(sample(t, "table-grid-headed-attained-age.csv"), "Attained age", "Age", 1)
	assumed := tableIn(t, bare, Choices{})
	assert.Equal(t, []float64{0.0040, 0.0052, 0.0061}, path(assumed, 60, 3))
	require.Len(t, assumed.Assumptions, 1)
	other := tableIn(t, bare, Choices{SelectAge: SelectAge(assumed.Assumptions[0].Other.Value)})
	assert.Equal(t, []float64{0.0040, 0.0058, 0.0075}, path(other, 60, 3))
	assert.Empty(t, other.Assumptions)
	assert.Empty(t, tableIn(t, cleanGrid, Choices{}).Assumptions)

	_, untitled, _ := strings.Cut(uk, "\n")
	for _, text := range []string{untitled, "Rates by attained age\n" + bare} {
		doubt := tableIn(t, text, Choices{}).Doubt
		require.NotNil(t, doubt, text)
		assert.Equal(t, ChooseSelectAge, doubt.Choice)
		assert.Nil(t, tableIn(t, text, Choices{SelectAge: ByAttainedAge}).Doubt)
	}
}

func TestCalendarYearsAreNotPolicyYears(t *testing.T) {
	one := sample(t, "table-calendar-year-column.csv")
	assert.Equal(t, 0.0071, tableIn(t, one, Choices{}).Rates.UltimateAt(60).Value)
	two := one + "2022,60,0.0069\n2022,61,0.0076\n"
	for _, text := range []string{
		two, strings.Replace(two, "Year", "Calendar year", 1), "Age,Year,qx\n60,2021,0.0071\n60,2022,0.0069\n",
		"Age,2021,2022\n60,0.0071,0.0069\n", "Period,Age,qx\n2019-2021,60,0.0071\n2022-2024,60,0.0069\n",
	} {
		assert.Equal(t, ChooseTable, askedFor(t, text, Choices{}), text)
		assert.Equal(t, 0.0069, tableIn(t, text, Choices{Table: "2022"}).Rates.UltimateAt(60).Value, text)
	}
	_, err := ReadTable(t.Context(), []byte("Year,Rate\n2021,0.1\n2022,0.2\n"), Choices{})
	assert.ErrorContains(t, err, "2021 is a calendar year")
}

func TestEachTableHasANameOfItsOwn(t *testing.T) {
	assert.Equal(t, []string{"q(x)", "l(x)", "e(x)"}, namesIn(t, sample(t, "table-long-title.csv")))
	assert.Equal(t, []string{"qx", "lx", "Lx"}, namesIn(t, sample(t, "table-lx-and-Lx.csv")))
	assert.Equal(t, []string{"Rate, column B", "Rate, column C"}, namesIn(t, "Age,Rate,Rate\n60,1,2\n61,2,3\n"))
	assert.Equal(t, []string{"Rates, table 1", "Rates, table 2"}, namesIn(t, strings.Repeat("Rates\nAge,q\n60,1\n61,2\n", 2)))

	classes := sample(t, "table-class-under-sex.csv")
	for _, text := range []string{
		classes, strings.Replace(classes, "Male,,Female,", "Male,Male,Female,Female", 1), strings.Replace(classes, "\n,", "\nx,", 1),
	} {
		assert.Len(t, tablesIn(t, text), 4)
		assert.Equal(t, 9.2, tableIn(t, text, Choices{Table: "Male Smoker"}).Rates.UltimateAt(60).Value)
	}
	assert.Equal(t, []string{"Male Nonsmoker", "Male Smoker", "Female Nonsmoker", "Female Smoker"}, namesIn(t, classes))
	assert.Equal(t, []string{"Nonsmoker", "Smoker"}, namesIn(t, "Age,Nonsmoker,Smoker\n60,4.1,9.2\n61,4.5,10\n"))
	assert.Equal(t, []string{"0, Rate", "1, Rate"}, namesIn(t, "Age,Smoker,Rate\n60,0,4.1\n60,1,9.2\n"))
	units := tablesIn(t, "Age,Male,Female\n,per 1000,per 1000\n60,4.1,3.0\n")
	assert.Equal(t, Description{Name: "Female", Unit: PerThousand}, units[1].Description)
}

func TestShortNamesCanBeToldApart(t *testing.T) {
	var names []string
	for _, class := range []string{"Nonsmoker Male", "Nonsmoker Female", "Smoker Male", "Smoker Female"} {
		names = append(names, "2017 Loaded CSO Smoker Distinct "+class+" ANB")
	}
	seen := map[string]bool{}
	for _, name := range names {
		short := ShortName(name, names, 31)
		assert.LessOrEqual(t, len([]rune(short)), 31, short)
		seen[short] = true
	}
	assert.Len(t, seen, 4)
	alike := []string{"Sample rates of 2025 for all the classes", "Sample rates of 2026 for all the classes"}
	assert.Equal(t, alike[0], ShortName(alike[0], alike, 20))
}

func TestTheClosestNameWins(t *testing.T) {
	sexes := sample(t, "table-male-female.csv")
	assert.Equal(t, 0.0040, tableIn(t, sexes, Choices{Table: "Male"}).Rates.UltimateAt(60).Value)
	assert.Equal(t, 0.0028, tableIn(t, sexes, Choices{Table: "fem"}).Rates.UltimateAt(60).Value)
	assert.Equal(t, 89680.0, tableIn(t, sample(t, "table-lx-and-Lx.csv"), Choices{Table: "Lx"}).Rates.UltimateAt(60).Value)
	assert.Equal(t, 2.0, tableIn(t, "Age,Male Non-smoker,Male Smoker\n60,1,2\n", Choices{Table: "smoker"}).Rates.UltimateAt(60).Value)
	assert.Equal(t, ChooseTable, askedFor(t, "Age,Female,Unisex\n60,1,2\n", Choices{Table: "Male"}))
	assert.Equal(t, ChooseTable, askedFor(t, sample(t, "table-lx-and-Lx.csv"), Choices{Table: "LX"}))
}

func TestSayingWhatTheRowsAreKeepsTheHeadings(t *testing.T) {
	grid := sample(t, "table-blank-corner.csv")
	for _, text := range []string{grid, "Age" + grid, "Life" + grid, "Sample rates\n" + grid} {
		table := tableIn(t, text, Choices{Rows: AgesDown})
		assert.Equal(t, []float64{0.0040, 0.0058, 0.0075}, path(table, 60, 3), text)
	}
	assert.Equal(t, ChooseRange, askedFor(t, grid, Choices{}))
	assert.Equal(t, ChooseRows, tableIn(t, ",Yr 1,Yr 2\n60,1,2\n", Choices{}).Assumptions[0].Choice)
	turned := "Sample rates\n,0,1\n1,0.1,0.2\n2,0.3,0.4\n"
	assert.Equal(t, []float64{0.2, 0.4}, path(tableIn(t, turned, Choices{Rows: YearsDown}), 1, 2))
	assert.Equal(t, 2.0, tableIn(t, "Alter,M,F\n60,1,2\n", Choices{Rows: AgesDown, Table: "F"}).Rates.UltimateAt(60).Value)
}

func TestOtherHeadingsForAge(t *testing.T) {
	for heading, basis := range map[string]AgeBasis{
		"ANB": NearestBirthday, "ALB": LastBirthday, "Exact age": "", "Age next birthday": "", "Age at last birthday": LastBirthday,
		"Age (nearest)": NearestBirthday, "Age in years": "",
	} {
		tables := tablesIn(t, strings.Replace(sample(t, "table-age-headed-anb.csv"), "ANB", heading, 1))
		require.Len(t, tables, 2, heading)
		assert.Equal(t, Description{Name: "Female", AgeBasis: basis}, tables[1].Description, heading)
		assert.Equal(t, 0.0031, tables[1].Rates.UltimateAt(61).Value, heading)
		assert.Equal(t, heading == "Age next birthday", len(tables[1].Notes) > 0, heading)
	}
	both := tablesIn(t, "Age,ANB,ALB\n60,4,5\n61,5,6\n")
	require.Len(t, both, 2)
	assert.Equal(t, []AgeBasis{NearestBirthday, LastBirthday}, []AgeBasis{both[0].AgeBasis, both[1].AgeBasis})
}

func TestIntervalsOfOneYear(t *testing.T) {
	intervals := sample(t, "table-age-intervals.csv")
	for _, text := range []string{intervals, strings.ReplaceAll(intervals, "-", "–"), strings.ReplaceAll(intervals, "-", " to ")} {
		assert.Equal(t, []float64{0.0110, 0.0119, 0.0128, 0.0138, 0}, path(tableIn(t, text, Choices{}), 60, 5))
	}
	assert.Equal(t, []float64{0.1, 0.2, 0}, path(tableIn(t, "Duration,Lapse\n0-1,0.1\n1-2,0.2\n", Choices{}), 40, 3))
	assert.Equal(t, []float64{0.1, 0.2, 0}, path(tableIn(t, "Issue age,0-1,1-2\n40,0.1,0.2\n", Choices{}), 40, 3))
	assert.Equal(t, []float64{1, 1, 2, 2}, path(tableIn(t, "Age,Rate\n60-61,1\n62-63,2\n", Choices{}), 60, 4), "bands stay bands")
	_, err := ReadTable(t.Context(), []byte("Age,nqx\n60-65,0.05\n65-70,0.08\n"), Choices{})
	assert.ErrorContains(t, err, "age 65 is given twice")
}

func TestBandsCannotMultiplyIntoUnboundedRates(t *testing.T) {
	var text strings.Builder
	text.WriteString("Class,Age,Year,Rate\n")
	for class := range MaxTables {
		fmt.Fprintf(&text, "C%d,0-130,131,0.1\n", class)
	}
	_, err := ReadFile(t.Context(), []byte(text.String()), Choices{})
	assert.ErrorContains(t, err, "rates, which is the limit")
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, data := range [][]byte{[]byte(cleanGrid), []byte(smallXTbML), workbookOf(t, 1, 2)} {
		_, err := ReadFile(ctx, data, Choices{})
		assert.ErrorIs(t, err, context.Canceled)
	}
}
