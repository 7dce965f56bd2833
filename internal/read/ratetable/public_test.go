package ratetable

import (
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
)

func public(t *testing.T, name string, choices Choices) *Table {
	t.Helper()
	table, err := ReadTable(t.Context(), testkit.Table(t, name), choices)
	require.NoError(t, err, name)
	return table
}

func TestEveryPublicFileLoadsOrSaysWhatItIs(t *testing.T) {
	refused := map[string]string{"t1158.xml": "claim termination", "t1440.xml": "improvement", "t2975.xml": "abridged"}
	files, err := os.ReadDir(testkit.TablePath(t, ""))
	require.NoError(t, err)
	require.Greater(t, len(files), 30)
	for _, entry := range files {
		name := entry.Name()
		choices := Choices{}
		if name == "README.md" {
			continue
		}
		if what, ok := refused[name]; ok {
			_, err := ReadTable(t.Context(), testkit.Table(t, name), choices)
			assert.ErrorContains(t, err, what)
			continue
		}
		if name == "yrt-grid.csv" {
			choices.UltimateAge = AsKeyed
		}
		file, err := ReadFile(t.Context(), testkit.Table(t, name), choices)
		require.NoError(t, err, name)
		require.NotEmpty(t, file.Tables, name)
		for _, table := range file.Tables {
			require.NoError(t, table.Fault, name)
			assert.Positive(t, table.Rates.Count(), name)
		}
	}
}

func TestKnownFigures(t *testing.T) {
	for _, c := range []struct {
		file      string
		choices   Choices
		age, year int
		want      Rate
	}{
		{"t3265.xml", Choices{}, 45, 1, Rate{0.00035, true}},
		{"t3265.xml", Choices{}, 45, 25, Rate{0.01021, true}},
		{"t3265.xml", Choices{}, 45, 26, Rate{0.01147, true}},
		{"t3265.xml", Choices{}, 45, 76, Rate{0.5, true}},
		{"t3265.xml", Choices{}, 17, 1, Rate{}},
		{"t42.xml", Choices{}, 35, 11, Rate{0.00455, true}},
		{"t1076.xml", Choices{}, 15, 1, Rate{}},
		{"t1076.xml", Choices{}, 15, 2, Rate{0.00036, true}},
		{"t3601.xml", Choices{}, 45, 16, Rate{0.01189, true}},
		{"t3601-ultimate-by-issue-age.xml", Choices{UltimateAge: AfterSelect}, 45, 16, Rate{0.01189, true}},
		{"t1447.xml", Choices{}, 16, 1, Rate{0.00043, true}},
		{"t1041.xml", Choices{}, 18, 2, Rate{0.00065, true}},
		{"t352.xml", Choices{}, 13, 1, Rate{}},
		{"t887.xml", Choices{}, 5, 2, Rate{0.00027, true}},
		{"t750.xml", Choices{}, 40, 2, Rate{0.06, true}},
		{"treaty-grid.csv", Choices{}, 70, 16, Rate{126.68, true}},
		{"yrt-grid.csv", Choices{UltimateAge: AfterSelect}, 25, 4, Rate{1, true}},
		{"yrt-grid.csv", Choices{UltimateAge: AsKeyed}, 25, 3, Rate{0.6, true}},
		{"charges-long.csv", Choices{}, 35, 2, Rate{0.107167, true}},
		{"charges-wide.csv", Choices{Table: "YRT70-F29"}, 29, 2, Rate{2.11, true}},
		{"rp2014-workbook.xlsx", Choices{Table: "1"}, 18, 2, Rate{0.000369, true}},
	} {
		assert.Equal(t, c.want, public(t, c.file, c.choices).Rates.Path(c.age, c.year)[c.year-1], "%+v", c)
	}
}

func TestTheSocietysThreeFormsAgree(t *testing.T) {
	for _, pair := range [][2]string{
		{"t3265.xml", "t3265.csv"}, {"t3265.xml", "t3265.xlsx"},
		{"t1076.xml", "t1076.csv"}, {"t1076.xml", "t1076.xlsx"},
		{"t42.xml", "t42.csv"},
	} {
		want, got := public(t, pair[0], Choices{}), public(t, pair[1], Choices{})
		assert.Equal(t, slices.Collect(want.Rates.Cells()), slices.Collect(got.Rates.Cells()), pair[1])
	}
}

func TestAFiledScheduleMatchesItsBaseTable(t *testing.T) {
	grid := public(t, "treaty-grid.csv", Choices{})
	base := public(t, "t362.xml", Choices{})
	for _, age := range []int{4, 70} {
		for year, rate := range grid.Rates.Path(age, 16) {
			assert.InDelta(t, base.Rates.Path(age, 16)[year].Value*1000, rate.Value, 1e-9)
		}
	}
}

func TestUltimateRatesKeyedByIssueAgeAreCaught(t *testing.T) {
	assert.Nil(t, public(t, "t3601.xml", Choices{}).Doubt)
	doubt := public(t, "t3601-ultimate-by-issue-age.xml", Choices{}).Doubt
	require.NotNil(t, doubt)
	assert.Equal(t, ChooseUltimateAge, doubt.Choice)
}
