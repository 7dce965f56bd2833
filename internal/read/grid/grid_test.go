package grid_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/grid"
)

var vocabulary = grid.Vocabulary{Products: []grid.Product{{Key: "term-20", Product: &library.Product{
	Name: "Term 20",
	ClassOrder: []library.ClassRank{
		{Class: "preferred_plus", Next: "preferred", Names: []string{"elite"}},
		{Class: "preferred", Next: "nonsmoker"},
		{Class: "nonsmoker"},
		{Class: "preferred_smoker", Next: "smoker"},
		{Class: "smoker"},
	},
}}}}

// pasted is a grid as a spreadsheet gives it, from one with slashes between its rows and bars between its cells.
func pasted(text string) string { return strings.NewReplacer(" // ", "\r\n", "|", "\t").Replace(text) }

func listed(table grid.Table) string {
	var figures []string
	for _, figure := range table.Figures {
		figures = append(figures, figure.Place+"="+figure.Value)
	}
	return strings.Join(figures, "; ")
}

func readScale(text string) (grid.Table, error) {
	rows, _, err := grid.ReadScale(text, vocabulary, grid.Pay)
	if err != nil {
		return grid.Table{}, err
	}
	return grid.ScaleTable(rows, vocabulary), nil
}

func readLimits(text string) (grid.Table, error) {
	rows, _, err := grid.ReadLimits(text)
	if err != nil {
		return grid.Table{}, err
	}
	return grid.LimitsTable(rows), nil
}

func checkReadings(t *testing.T, read func(string) (grid.Table, error), cases [][2]string) {
	for _, c := range cases {
		table, err := read(pasted(c[0]))
		if !assert.NoError(t, err, c[0]) {
			continue
		}
		assert.Equal(t, c[1], listed(table), c[0])
		again, err := read(table.Text())
		assert.NoError(t, err, table.Text())
		assert.ElementsMatch(t, table.Figures, again.Figures, table.Text())
	}
}

func TestScalesAreReadAsTreatiesSetThemOut(t *testing.T) {
	const byAge = "Ages 18 to 45, Year 1=0%; Ages 18 to 45, Year 2=90%; Ages 46 and on, Year 1=10%; Ages 46 and on, Year 2=95.5%"
	checkReadings(t, readScale, [][2]string{
		{"95", "All years=95%"},
		{"Year 1|Years 2+ // 0|95", "Year 1=0%; Years 2 and on=95%"},
		{"First year, 100% // Renewal, 18%", "Year 1=100%; Years 2 and on=18%"},
		{"Policy year|Pay // 1|0 // 2|80 // 3-10|90", "Year 1=0%; Year 2=80%; Years 3 to 10=90%"},
		{"Issue age|Year 1|Year 2 // 18-45|0|90 // 46+|10|95.5", byAge},
		{"Exhibit C //  // |Policy year // Issue age|1|2 // 18–45|0%|90% // Over 45|10%|95,5 %", byAge},
		{"|Duration| // |1|2 // Ages 18-45|0|90 // 46 and over|10|95.5", byAge},
		{`Age \ Year|1|2 // 18-45|0|90 // 46+|10|95.5`, byAge},
		{"Issue age|1|2 // 18-45|0|90 // 46+|10|95.5", byAge},
		{"||Policy year|1|2 // ||Issue age // ||18-45|0|90 // ||46+|10|95.5", byAge},
		{"Policy year|1|2+ // Male|0|90 // F|N/A|80", "Male, Year 1=0%; Male, Years 2 and on=90%; Female, Years 2 and on=80%"},
		{"|Non-Tobacco|||Tobacco // Year|Elite|Pref|Std|Preferred|Standard // 2+|50|60|70|80|90",
			"Preferred plus, Years 2 and on=50%; Preferred, Years 2 and on=60%; Nonsmoker, Years 2 and on=70%; " +
				"Preferred smoker, Years 2 and on=80%; Smoker, Years 2 and on=90%"},
		{"Sex|Class|Pay // Male|Pref+ NT|50 // |SM|60 // Female|Any|70",
			"Male, Preferred plus, All years=50%; Male, Smoker, All years=60%; Female, All years=70%"},
		{"Sex|Class|Pay // F|NS|40 // Male|Smoker| // Male|Preferred|50",
			"Female, Nonsmoker, All years=40%; Male, Preferred, All years=50%"},
		{"MNS|FSM // 50|60", "Male, Nonsmoker, All years=50%; Female, Smoker, All years=60%"},
		{"Term 20 // Male // Age|Level|Post-level // 45|50|200 // Female // Age|Level|Post-level // 45|40|",
			"Term 20, Male, Age 45, Level=50%; Term 20, Male, Age 45, After level=200%; Term 20, Female, Age 45, Level=40%"},
		{"Year 1|Years 2+|After level // 0|90|250", "Year 1, level=0%; Years 2 and on, level=90%; After level=250%"},
		{"Face|Pay // Under $250,000|99 // 250k to under 1M|95 // $1M+|90",
			"$0 to $249,999, All years=99%; $250,000 to $999,999, All years=95%; $1,000,000 and over, All years=90%"},
	})
	rows, notes, err := grid.ReadScale(pasted("Class Standard Plus|Class 2 // 50|60"), vocabulary, grid.Allowances)
	require.NoError(t, err)
	assert.Equal(t, []library.Class{"standard_plus", "2"}, []library.Class{rows[0].Class, rows[1].Class})
	assert.Contains(t, notes[0], "No product has the class standard plus")
}

func TestWhatCouldBeReadTwoWaysIsAskedAboutByCell(t *testing.T) {
	for text, want := range map[string]string{
		"|1|2-10 // 18-45|0|90":                         "cell A2, “18-45”, could be issue ages or policy years",
		"Policy year|1|2-10 // 18-45|0|90":              "cell B1, “1”, has nothing to say what it counts",
		`Year \ Age|1|2 // 18-45|0|90`:                  "has nothing to say what it counts",
		"Year 1|Years 2+ // 0|0.95":                     "cell B2, “0.95”, could be 0.95% or 95%",
		"Year 1|Years 2+ // -|95":                       "cell A2, “-”, could mean 0% or no terms",
		"Age|Year 1|Years 2+ // 45|0|9O":                "cell C2, “9O”, is not a percent",
		"Age|Year 1|Years 2+ // 45|0|$95":               "cell C2, “$95”, is not a percent",
		"Age|Year 1|Years 2+ // 45|0|9500":              "must be from 0% to 2000%",
		"Years 1-10|Years 10+ // 50|95":                 "cell B2, “95”, overlaps cell A2",
		"Year 1|Years 2+ // 18-45|0|95":                 "cell C2, “95”, has no heading above it",
		"Class|Year 1 // Standard|50":                   "cell A2, “Standard”, gives the class “standard”. Which is that?",
		"Class|Year 1 // Smoker/Nonsmoker|50":           "Which is that?",
		"Class|Year 1 // Preferred / Standard NT|50":    "Which is that?",
		"Class|Year 1 // Gold|50":                       "cell A2, “Gold”, is not a heading",
		"Attained age|Year 1 // 18-45|50":               "cell A1, “Attained age”, is not a heading",
		"Age|10-Feb // 45|50":                           "cell B1, “10-Feb”, is not a heading",
		"Male // Sex|Year 1 // Female|50":               "but so does cell A1",
		"Exhibit for male lives only // Year 1|50":      "cell A1, “Exhibit for male lives only”, may bear on the figures",
		"Year 1|50 // Other business // Year 2|60":      "cell A2, “Other business”, stands between figures",
		"Face|Pay // $250,000|50":                       "is not a band of faces",
		"Face|Pay // 100-249|50":                        "is not a band of faces",
		"Age|Year 1 // 45-18|50":                        "runs downwards",
		"Age|Year 1|Year 2 // 18-45|50|60 // |55|65":    "cell A3 is blank, and its row of figures needs a heading",
		"Year 1 Years 2+ // 0 95":                       "only spaces between its cells",
		"Age|Year 1 // " + strings.Repeat("1|1\n", 1e5): "which is the limit",
	} {
		_, err := readScale(pasted(text))
		assert.ErrorContains(t, err, want, "%.80s", text)
	}
}

func TestLimitsAreReadByAgeAndRating(t *testing.T) {
	const want = "Ages 0 to 65, Up to table 4=$2,000,000; Ages 0 to 65, Up to table 8=$750,000; Ages 66 to 80, Up to table 4=$500,000"
	checkReadings(t, readLimits, [][2]string{
		{"Issue age|Std-T4|Tables 5 to 8 // 0-65|$2,000,000|750k // 66-80|0.5M|", want},
		{"|Standard - Table D|E-H // 0-65|2M|750000 // 66-80|500,000", want},
		{"|Table rating // Age|0-4|5-8 // Up to 65|2M|750k // 66-80|500k", want},
		{"Ages|100%-200%|225% to 300% // 0-65|2M|750k // 66-80|500k", want},
		{"Rating|Ages 0-65|66-80 // A-D|2M|N/A", "Ages 0 to 65, Up to table 4=$2,000,000; Ages 66 to 80, Up to table 4=$0"},
		{"Age|Retention // 18-65|$1M", "Ages 18 to 65, Up to table 99=$1,000,000"},
		{"Standard|500k // Over table 8|100k // T1-T8|200k", "Standard=$500,000; Up to table 99=$100,000; Up to table 8=$200,000"},
	})
	for text, want := range map[string]string{
		"Age|Std-T4|T4-T8 // 0-65|2M|1M":            "cell C2, “1M”, overlaps cell B2",
		"Age|Std-T4 // 0-65|2M // 65-80|1M":         "cell B3, “1M”, overlaps cell B2",
		"Age|Std-T4|T5-T8 // 0-65||1M":              "cell B2 is blank, and a higher rating has a limit",
		"Age|Std-T4 // 0-65|2,000":                  "could be in dollars, thousands or millions",
		"In thousands // Age|Std-T4 // 0-65|$2,000": "may bear on the figures",
		"Age|Std-T4 // 0-65|$2,000":                 "could be in dollars, thousands or millions",
		"Age|Std-T4 // 0-65|No limit":               "cell B2, “No limit”",
		"Age|Male|Female // 0-65|2M|1M":             "cell B1, “Male”, is not a heading",
		"Age|AA-BB // 0-65|2M":                      "is not a heading",
	} {
		_, err := readLimits(pasted(text))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestALimitThatARatingSharesWithTheNextIsWrittenSo(t *testing.T) {
	young, old := library.Band{To: new(65)}, library.Band{From: 66}
	amount := new(money.Dollars(100_000))
	rows := library.Limits{
		{IssueAges: young, UpToTables: 4, Amount: amount}, {IssueAges: old, UpToTables: 16, Amount: amount},
	}
	table := grid.LimitsTable(rows)
	assert.Equal(t, [][]string{{"Ages 0 to 65", "$100,000", ""}, {"Ages 66 and on", "As next", "$100,000"}}, table.Rows)
	again, _, err := grid.ReadLimits(table.Text())
	require.NoError(t, err)
	assert.Equal(t, rows, again)
}

func TestAWorkbookWithMergedHeadingsAndASheetForEachSex(t *testing.T) {
	book := excelize.NewFile()
	asPercent, err := book.NewStyle(&excelize.Style{NumFmt: 9})
	require.NoError(t, err)
	require.NoError(t, book.SetSheetName("Sheet1", "Male"))
	_, err = book.NewSheet("Female")
	require.NoError(t, err)
	for i, name := range []string{"Male", "Female"} {
		for number, values := range [][]any{
			{"Exhibit B"}, {"Issue age", "Nonsmoker", nil, "Smoker"}, {nil, "Year 1", "Years 2+", "Year 1", "Years 2+"},
			{"18-80", 0, 0.57 + float64(i), 0, 1.1},
		} {
			require.NoError(t, book.SetSheetRow(name, fmt.Sprint("A", number+1), &values))
		}
		for _, merged := range [][2]string{{"A1", "E1"}, {"A2", "A3"}, {"B2", "C2"}, {"D2", "E2"}} {
			require.NoError(t, book.MergeCell(name, merged[0], merged[1]))
		}
		require.NoError(t, book.SetCellStyle(name, "B4", "E4", asPercent))
	}
	text := func() (string, error) {
		data, err := book.WriteToBuffer()
		require.NoError(t, err)
		return grid.Text(data.Bytes())
	}
	cells, err := text()
	require.NoError(t, err)
	table, err := readScale(cells)
	require.NoError(t, err)
	assert.Equal(t, [][]string{
		{"Male", "Nonsmoker", "Ages 18 to 80", "0%", "57%"}, {"Male", "Smoker", "Ages 18 to 80", "0%", "110%"},
		{"Female", "Nonsmoker", "Ages 18 to 80", "0%", "157%"}, {"Female", "Smoker", "Ages 18 to 80", "0%", "110%"},
	}, table.Rows)

	require.NoError(t, book.SetRowVisible("Male", 4, false))
	_, err = text()
	assert.ErrorContains(t, err, "cell A4 is hidden")
}

func FuzzGrid(f *testing.F) {
	f.Add(pasted("|Male||Female // Age|NS|SM|NS|SM // 18-45|50|60|70|80"))
	f.Add(pasted("Issue age|Std-T4|Tables 5 to 8 // 0-65|$2,000,000|750k"))
	f.Fuzz(func(t *testing.T, text string) {
		if table, err := readLimits(text); err == nil {
			again, err := readLimits(table.Text())
			require.NoError(t, err, table.Text())
			require.ElementsMatch(t, table.Figures, again.Figures)
		}
		if table, err := readScale(text); err == nil {
			require.NotEmpty(t, table.Figures)
		}
	})
}

func TestAGridThatWouldBeReadAsSomethingElseIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"Allowances // |Year 1|Years 2+ // Nonsmoker|100%|45%":                             "45% is a pay percentage of 55%",
		"YRT discounts // Year 1|Years 2+ // 100%|45%":                                     "says that these are given back",
		`Class|Year 1|Years 2+ // Nonsmoker|0%|90% // Smoker|"|180%`:                       "row 3 has a ditto mark",
		"Class|Year 1|Years 2+ // Nonsmoker|0|92 // Smoker|0|1.85":                         "could be 1.85% or 185%",
		"|Level||After level| // Class|Year 1|Years 2+|Year 1|Years 2+ // NS|0|90|200|300": "years count from issue",
	} {
		_, err := readScale(pasted(text))
		assert.ErrorContains(t, err, want, text)
	}
	_, _, err := grid.ReadScale(pasted("Pay percentages // Year 1|Years 2+ // 0%|55%"), vocabulary, grid.Allowances)
	assert.ErrorContains(t, err, "says that these are paid")
	_, _, err = grid.ReadLimits(pasted(`Issue age|Std-T4|T5-T8 // 0-60|$5M|$3M // 61-70|"|$1M`))
	assert.ErrorContains(t, err, "row 3 has a ditto mark")
}
