package ratetable

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func notesOf(table *Table) string { return strings.Join(table.Notes, " ") }

func TestOtherLivesAreAnotherTableThoughNoAgeIsRepeated(t *testing.T) {
	for why, text := range map[string]string{
		"lines between the rates": "Age,Rate\nMale\n60,1.1\nFemale\n61,0.7\n",
		"a title, then a line":    "Male\nAge,Rate\n60,1.1\nFemale\n61,0.7\n",
		"repeated headings":       "Male\nAge,Rate\n60,1.1\nFemale\nAge,Rate\n61,0.7\n",
		"under repeated headings": "Age,Rate\nMale\n60,1.1\nAge,Rate\nFemale\n61,0.7\n",
		"a column with no name":   ",Age,Rate\nMale,60,1.1\nFemale,61,0.7\n",
		"a column at the end":     "Age,Rate,Group\n60,1.1,Male\n61,0.7,Female\n",
		"over the years":          ",Male,\nIssue age,1,2\n60,1.1,1.2\n,Female,\nIssue age,1,2\n61,0.7,0.8\n",
		"side by side":            "Male,,,,Female\nIssue age,1,2,,Issue age,1,2\n60,1.1,1.2,,61,0.7,0.8\n",
		"his select, her final":   "Male\nIssue age,1,2\n60,1.1,1.2\nFemale\nAttained age,Rate\n61,0.7\n",
	} {
		require.Len(t, tablesIn(t, text), 2, why)
		assert.Equal(t, []float64{1.1}, path(tableIn(t, text, Choices{Table: "Male"}), 60, 1), why)
		female := tableIn(t, text, Choices{Table: "Female"})
		assert.Equal(t, []float64{0.7}, path(female, 61, 1), why)
		assert.Equal(t, []float64{0}, path(female, 60, 1), why)
	}
	for _, pair := range [][2]string{{"Non-smoker", "Smoker"}, {"Preferred", "Standard"}, {"Men", "Women"}} {
		assert.Equal(t, pair[:], namesIn(t, fmt.Sprintf("Age,Rate\n%s\n60,1.1\n%s\n61,0.7\n", pair[0], pair[1])))
	}
}

func TestEachSubheadingKeepsTheTitlesThatStillHold(t *testing.T) {
	const text = "Monthly\nAge,Rate\nMale\nNS\n60,1\nSM\n60,2\nFemale\nNS\n60,3\nSM\n60,4\n"
	assert.Equal(t, []string{"Monthly, Male, NS", "Monthly, Male, SM", "Monthly, Female, NS", "Monthly, Female, SM"}, namesIn(t, text))
	assert.Contains(t, notesOf(tableIn(t, text, Choices{Table: "4"})), "monthly rates")
}

func TestOtherLinesBetweenRatesAreQuoted(t *testing.T) {
	for _, between := range []string{"Plan B\n", "Plan B\nAge,Rate\n", "Age,Rate\nPlan B\n"} {
		assert.Contains(t, notesOf(tableIn(t, "Plan A\nAge,Rate\n60,1.1\n"+between+"61,1.2\n", Choices{})), "says “Plan B”", between)
	}
	for _, between := range []string{"Page 2\n", "-----\n", "Male\nAge,Rate\n", "Male (continued)\n"} {
		table := tableIn(t, "Male\nAge,Rate\n60,1.1\n"+between+"61,1.2\n", Choices{})
		assert.Equal(t, []float64{1.1, 1.2}, path(table, 60, 2), between)
		assert.Empty(t, table.Notes, between)
	}
}

func TestSelectRatesDoNotTakeTheOtherSexsUltimateSheet(t *testing.T) {
	book := excelize.NewFile()
	for _, name := range []string{"Male select", "Female select", "Male ultimate", "Female ultimate"} {
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		rows := [][]string{{"Issue age", "1", "2"}, {"60", "1.1", "1.2"}}
		if strings.HasSuffix(name, "ultimate") {
			rows = [][]string{{"Attained age", "Rate"}, {"62", "1.3"}}
		}
		require.NoError(t, book.SetSheetRow(name, "A1", &rows[0]))
		require.NoError(t, book.SetSheetRow(name, "A2", &rows[1]))
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	assert.Equal(t, []float64{1.1, 1.2, 0}, path(tableIn(t, data.String(), Choices{Table: "Female select"}), 60, 3))
}

func TestXTbMLTablesForOtherLives(t *testing.T) {
	older := strings.Replace(ultimatePart("Female", 0.2), `t="62"`, `t="63"`, 1)
	assert.Equal(t, []string{"Sample, Male", "Sample, Female"}, namesIn(t, xtbmlOf(ultimatePart("Male", 0.1), older)))
	mixed := xtbmlOf(selectPart("Male", 0.1, 0.11), ultimatePart("Female", 0.12))
	assert.Contains(t, tableIn(t, mixed, Choices{}).Notes, otherLivesNote)
}
