package ratetable

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

const sixColumns = "60,1.1,1.2,1.3,0.7,0.8,0.9\n61,1.2,1.3,1.4,0.8,0.9,1.0\n"

func TestYearsRepeatedUnderEachSexAreTwoTables(t *testing.T) {
	for why, headings := range map[string]string{
		"at the left edge":    ",Male,,,Female,,\nAge,1,2,3,1,2,3\n",
		"in the middle":       ",,Male,,,Female,\nAge,1,2,3,1,2,3\n",
		"over every column":   ",Male,Male,Male,Female,Female,Female\nAge,Yr 1,Yr 2,Yr 3,Yr 1,Yr 2,Yr 3\n",
		"age in the top row":  "Age,Male,,,Female,,\n,1,2,3,1,2,3\n",
		"a word for the axis": ",Male,,,Female,,\n,Policy year,,,Policy year,,\nAge,1,2,3,1,2,3\n",
	} {
		text := headings + sixColumns
		require.Equal(t, []string{"Male", "Female"}, namesIn(t, text), why)
		assert.Equal(t, []float64{1.2, 1.3, 1.4}, path(tableIn(t, text, Choices{Table: "Male"}), 61, 3), why)
		assert.Equal(t, []float64{0.8, 0.9, 1.0}, path(tableIn(t, text, Choices{Table: "Female"}), 61, 3), why)
	}
}

func TestGridsSideBySideKeepTheirOwnNameBasisAndUltimateRates(t *testing.T) {
	tables := tablesIn(t, "Sample rates\n,Male ANB,,,Female ALB,,\nIssue age,1,2,3+,1,2,3+\n"+sixColumns)
	require.Len(t, tables, 2)
	assert.Equal(t, "Sample rates, Female ALB", tables[1].Name)
	assert.Equal(t, []AgeBasis{NearestBirthday, LastBirthday}, []AgeBasis{tables[0].AgeBasis, tables[1].AgeBasis})
	assert.Equal(t, []float64{0.7, 0.8, 0.9, 1.0}, path(tables[1], 60, 4))

	const classes = ",Male,,,,Female,,,\n,NS,,SM,,NS,,SM,\nAge,1,2,1,2,1,2,1,2\n60,1,2,3,4,5,6,7,8\n"
	assert.Equal(t, []string{"Male NS", "Male SM", "Female NS", "Female SM"}, namesIn(t, classes))
	assert.Equal(t, []float64{5, 6}, path(tableIn(t, classes, Choices{Table: "Female NS"}), 60, 2))
}

func TestRepeatedYearsWithNoNamesOfTheirOwnAreAFault(t *testing.T) {
	for _, above := range []string{"", ",Male,,,,,\n", ",Male,,,Male,,\n"} {
		_, err := ReadTable(t.Context(), []byte(above+"Age,1,2,3,1,2,3\n"+sixColumns), Choices{})
		assert.ErrorContains(t, err, "year 1 is given twice", above)
	}
}

func TestHeadingsOnTwoRowsThatLostTheirMerging(t *testing.T) {
	table := tableIn(t, "Issue age,Policy year,,Ultimate,Attained age\n,1,2,,\n60,1.1,1.2,1.3,62\n61,1.2,1.3,1.4,63\n", Choices{})
	assert.Equal(t, []float64{1.1, 1.2, 1.3, 1.4}, path(table, 60, 4))
	turned := tableIn(t, "Policy year,Issue age,\n,60,61\n1,1.1,1.2\n2,1.3,1.4\n", Choices{})
	assert.Equal(t, []float64{1.2, 1.4}, path(turned, 61, 2))
}

func TestNumberedColumnsThatAreNotYears(t *testing.T) {
	const rates = "60,1.1,1.2\n61,1.3,1.4\n"
	for headings, second := range map[string]string{
		",Table rating,\nAge,1,2\n": "Table rating, 2",
		",Face band,\nAge,1,2\n":    "Face band, 2",
		",Term,\nAge,10,20\n":       "Term, 20",
	} {
		assert.Equal(t, []float64{1.2, 1.4}, path(tableIn(t, headings+rates, Choices{Table: second}), 60, 2), headings)
	}
	for _, heading := range []string{"Term", "Band 1", "Table 4"} {
		assert.Equal(t, []float64{1.1, 1.2}, path(tableIn(t, ","+heading+",\nAge,1,2\n"+rates, Choices{}), 60, 2), heading)
	}
}

func TestThereafterIsTheUltimateColumn(t *testing.T) {
	table := tableIn(t, "Issue age,1,2,Thereafter\n60,1.1,1.2,1.3\n61,1.2,1.3,1.4\n62,1.3,1.4,1.5\n", Choices{UltimateAge: AfterSelect})
	assert.Equal(t, []float64{1.1, 1.2, 1.3, 1.4}, path(table, 60, 4))
}

func TestOtherUnitsAndPeriodsAreSaid(t *testing.T) {
	const rates = "\nAge,Rate\n60,1.1\n61,1.2\n"
	for title, want := range map[string]string{
		"Per 10000":                "per 10000",
		`"Deaths per 100,000"`:     "per 100,000",
		`"Per $1,000,000"`:         "per $1,000,000",
		"Quarterly rates per 1000": "quarterly",
		"Semi-annual per 1000":     "semi-annual",
	} {
		table := tableIn(t, title+rates, Choices{})
		assert.Empty(t, table.Unit, title)
		assert.Contains(t, strings.ToLower(strings.Join(table.Notes, " ")), want)
	}
	for title, want := range map[string]Unit{"Rates per $100 of face": Percent, "Rates per 1000": PerThousand} {
		table := tableIn(t, title+rates, Choices{})
		assert.Equal(t, want, table.Unit)
		assert.Empty(t, table.Notes)
	}
}

func TestNotesAwayFromTheHeadingsAreQuoted(t *testing.T) {
	const rates = "Per 1000 ANB\nAge,Rate\n60,1.1\n61,1.2\n\n"
	for _, note := range []string{"All rates are monthly", "Ages are age last birthday", "Note: rates are per $100"} {
		assert.Contains(t, strings.Join(tableIn(t, rates+note, Choices{}).Notes, " "), "The note in row 6 says “"+note)
	}
	assert.Empty(t, tableIn(t, rates+"Rates are per 1000 and age nearest birthday", Choices{}).Notes, "it adds nothing")

	workbook := changedWorkbook(t, func(book *excelize.File) error {
		if _, err := book.NewSheet("Cover"); err != nil {
			return err
		}
		return book.SetCellStr("Cover", "A2", "All sheets are ALB")
	}, "Rates")
	for _, choices := range []Choices{{Table: "Male"}, {Table: "Male", Sheet: "Rates"}} {
		assert.Contains(t, strings.Join(tableIn(t, workbook, choices).Notes, " "), `sheet "Cover", row 2 says “All sheets are ALB”`)
	}
}
