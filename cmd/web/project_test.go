package main

import (
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func planWorksheet(name string) string {
	return "../../internal/placement/testdata/plans/" + name + ".json"
}

func projectPlan(t *testing.T, name, flags string) result {
	return facdesk(t, "", append([]string{"project", planWorksheet(name)}, strings.Fields(flags)...)...)
}

func (r result) firstYear(t *testing.T, column string) float64 {
	rows, err := csv.NewReader(strings.NewReader(r.ok(t))).ReadAll()
	require.NoError(t, err)
	value, err := strconv.ParseFloat(rows[1][slices.Index(rows[0], column)], 64)
	require.NoError(t, err)
	return value
}

func TestEveryPlanIsPlacedProjectedAndLaidOut(t *testing.T) {
	paths, err := filepath.Glob(planWorksheet("*"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		assert.Contains(t, facdesk(t, "", "place", path).ok(t), `"issue_rating"`)
		assert.Contains(t, facdesk(t, "", "project", path).ok(t), ",distributable,asset_share,account_value\n", "a new column goes last")
		facdesk(t, "", "workbook", path, "--out", filepath.Join(t.TempDir(), "case.xlsx")).ok(t)
	}
}

func TestProjectAtAGivenPremium(t *testing.T) {
	solved := projectPlan(t, "universal-level", "--issue 200")
	premium := solved.firstYear(t, "premium")
	assert.Equal(t, solved.ok(t), projectPlan(t, "universal-level", fmt.Sprintf("--issue 200 --premium %.3f", premium)).ok(t))
	more := projectPlan(t, "universal-level", "--issue 200 --premium 90")
	assert.InDelta(t, 90, more.firstYear(t, "premium"), 1e-9)
	assert.Greater(t, more.firstYear(t, "account_value"), solved.firstYear(t, "account_value"))

	projectPlan(t, "universal-level", "--premium 1").refused(t, "premium: is too little: the account runs out in year 1")
	projectPlan(t, "universal-level", "--premium NaN").refused(t, "premium")
	projectPlan(t, "coinsurance-whole-life", "--premium 30").refused(t, "only for universal life")
}

func TestProjectInAClass(t *testing.T) {
	premium := func(flags string) float64 {
		return projectPlan(t, "class-climbs-to-the-next", flags).firstYear(t, "premium")
	}
	assert.Less(t, premium("--issue 100 --class preferred"), premium("--issue 100 --class standard"))
	projectPlan(t, "class-climbs-to-the-next", "--issue 200 --class preferred").refused(t, "preferred takes no tables")
	projectPlan(t, "class-climbs-to-the-next", "--class elite").refused(t, `is "elite", but the classes are`)
	projectPlan(t, "universal-level", "--class smoker").refused(t, "lists no classes")
}

func TestProjectOnTwoLives(t *testing.T) {
	premium := func(flags string) float64 { return projectPlan(t, "two-lives", flags).firstYear(t, "premium") }
	standard := premium("--issue 100 --second-issue 100")
	rated := premium("--issue 100 --second-issue 200")
	assert.Greater(t, rated, standard)
	assert.Greater(t, premium("--issue 100 --second-issue 200 --second-flat 5x3"), rated)
	assert.Greater(t, premium("--issue 100 --second-uninsurable"), rated)
	assert.Greater(t, premium("--uninsurable --second-issue 200"), rated)

	projectPlan(t, "two-lives", "--uninsurable --second-uninsurable").refused(t, "cannot hold for both lives")
	projectPlan(t, "two-lives", "--uninsurable --issue 150").refused(t, "--uninsurable stands in place of --issue")
	projectPlan(t, "two-lives", "--second-flat five").refused(t, "--second-flat")
	projectPlan(t, "universal-level", "--second-issue 150").refused(t, "the worksheet has one")
	projectPlan(t, "universal-level", "--uninsurable").refused(t, "only for one of two lives")
}
