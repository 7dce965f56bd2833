package library_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

func tableByAge(unit ratetable.Unit, fromAge int, values ...float64) *library.Table {
	table := &library.Table{Description: ratetable.Description{Unit: unit, Content: ratetable.Mortality}}
	table.Rates.Ultimate.FromAge = fromAge
	for _, value := range values {
		table.Rates.Ultimate.ByAge = append(table.Rates.Ultimate.ByAge, ratetable.Rate{Value: value, Given: true})
	}
	return table
}

func TestOldRatesBesideNewInAnotherUnit(t *testing.T) {
	before := tableByAge(ratetable.Probability, 40, 0.001, 0.0011, 0.002, 0.004, 0)
	after := tableByAge(ratetable.PerThousand, 41, 1.1, 2.2, 3, 5, 6, 7)
	change := library.CompareRates(before, after)
	assert.Equal(t, [4]int{3, 1, 2, 1}, [4]int{change.Changed, change.Unchanged, change.Added, change.Removed})
	assert.Equal(t, "attained ages 45 to 46", library.SpanWords(change.Gained))
	assert.Equal(t, "attained age 40", library.SpanWords(change.Lost))
	for want, pair := range map[float64]*library.RatePair{-0.25: change.Largest(), 0: change.Median, 0.1: change.Highest} {
		rise, ok := pair.Rise()
		require.True(t, ok)
		assert.Equal(t, want, rise)
	}
	assert.Equal(t, 2.0, change.Sample[1].Before.Value)
	assert.Equal(t, []library.RisePoint{{At: 41}, {At: 42, Rise: 0.1}, {At: 43, Rise: -0.25}}, change.Curves()[0].Points)

	wasSelect := tableByAge(ratetable.PerThousand, 42, 2, 4)
	wasSelect.Rates.Select = []ratetable.SelectRow{{IssueAge: 41, ByYear: []ratetable.Rate{{Value: 0.55, Given: true}}}}
	assert.Equal(t, []library.RisePoint{{At: 41, Rise: 1}, {At: 42, Rise: 0.1}, {At: 43, Rise: -0.25}},
		library.CompareRates(wasSelect, after).Curves()[0].Points, "a table by attained age replaces a select one")

	assert.True(t, library.CompareRates(before, tableByAge(ratetable.PerThousand, 40, 1, 1.1, 2, 4, 0)).Same())
	assert.Nil(t, library.CompareRates(before, tableByAge(ratetable.PerThousand, 60, 9)).Largest(), "no age in common")
}

func TestSuggestingWhatATableReplaces(t *testing.T) {
	var targets []library.Target
	for _, name := range []string{
		"Elm 2025 male nonsmoker", "Elm 2025 female nonsmoker", "Elm 2025 male smoker", "Oak male nonsmoker",
		"2017 CSO Smoker Distinct Nonsmoker Female", "2017 CSO Smoker Distinct Smoker Female",
	} {
		ref := library.Ref{Kind: library.KindTable, Key: library.KeyFor(name), Name: name}
		targets = append(targets, library.Target{Version: &library.Version{Ref: ref, Item: tableByAge(ratetable.Probability, 40, 0.001)}})
	}
	elm := &library.Version{Ref: library.Ref{Kind: library.KindTreaty}, Item: &library.Treaty{}}
	for _, c := range []struct {
		why, file    string
		from         *library.Version
		sheets, want []string
	}{
		{
			"codes, in another order", "r.xlsx", elm,
			[]string{"FNS", "MS", "Male Non-Tobacco"}, []string{targets[1].Name, targets[2].Name, targets[0].Name},
		},
		{"a class that the treaty lacks", "r.xlsx", elm, []string{"Female smoker", "Male preferred NS", "Notes"}, []string{"", "", ""}},
		{"two sheets fit one table", "r.xlsx", elm, []string{"M NS ANB", "M NS ALB"}, []string{"", ""}},
		{"the same name beats a like one", "r.xlsx", elm, []string{"M NS", "elm 2025 Male Nonsmoker"}, []string{"", targets[0].Name}},
		{"the file names the reinsurer", "Oak 2026.xlsx", nil, []string{"Male NS"}, []string{targets[3].Name}},
		{"nothing names the reinsurer", "r.xlsx", nil, []string{"Male NS"}, []string{""}},
		{"two tables fit one sheet", "Elm and Oak.xlsx", nil, []string{"Male NS"}, []string{""}},
		{"a family's name", "t.xml", nil, []string{"2025 CSO Smoker Distinct Nonsmoker Female"}, []string{targets[4].Name}},
	} {
		var uploads []library.Uploaded
		for _, sheet := range c.sheets {
			uploads = append(uploads, library.Uploaded{FileName: c.file, Description: ratetable.Description{Name: sheet}})
		}
		related := 0
		if c.from != nil {
			related = 3
		}
		got := make([]string, len(uploads))
		for i, suggestion := range library.Suggest(uploads, c.from, targets, related) {
			if suggestion.Target != nil {
				got[i] = suggestion.Target.Name
			}
		}
		assert.Equal(t, c.want, got, c.why)
	}
}
