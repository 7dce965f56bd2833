package monthly

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// shoppedInMarch is one policy that Elm won, and pooledInMarch one that went to a pool of Elm alone.
var (
	shoppedInMarch = []stored{
		{month: march, Row: activity.Row{Kind: activity.Shopped}},
		{month: march, Row: activity.Row{Kind: activity.Sent, Reinsurer: "elm"}},
		line(march, activity.Placed, "", activity.Amounts{Face: 1000, Kept: 200, Ceded: 800, ProfitCents: 50_00, GainCents: 7_00}, nil),
		line(march, activity.Ceded, "elm", large, sam),
	}
	pooledInMarch = []stored{
		line(march, activity.Placed.AutomaticIf(true), "", activity.Amounts{Face: 500, Kept: 100, Ceded: 400, ProfitCents: 20_00}, nil),
		line(march, activity.Ceded.AutomaticIf(true), "elm", small, sam),
	}
)

func TestAnAutomaticPlacementIsBusinessButNoOutcomeOfShopping(t *testing.T) {
	without := reportOf(t, "2026-03", shoppedInMarch...)
	with := reportOf(t, "2026-03", slices.Concat(shoppedInMarch, pooledInMarch)...)
	for _, name := range []string{"Scorecard", "Placement"} {
		assert.Equal(t, tableIn(t, without, name), tableIn(t, with, name), name)
	}
	assert.Subset(t, lines(tableIn(t, with, "Summary")), []string{
		"Cases shopped | 1 | 0 | 1", "Policies placed | 2 | 0 | 2", "Face placed | $1,500 | $0 | $1,500",
		"Gain over the lowest rating | $7 | $0 | $7",
	})
	assert.Equal(t, []string{"elm | 2 | $1,200", "All | 2 | $1,200"}, lines(tableIn(t, with, "Exposure by reinsurer")))
	assert.Equal(t, []string{"elm | 1 | $400", "All | 1 | $400"}, lines(tableIn(t, with, "Shares in pools, in force")))
	assert.Equal(t, []string{
		"Placed automatically | 1 | 0 | 1", "Face placed automatically | $500 | $0 | $500",
		"Expected profit, automatic | $20 | $0 | $20", "Ceded to pools | $400 | $0 | $400",
	}, lines(tableIn(t, with, "Automatic placements")))
	assert.Equal(t, "In March 2026, 2 policies were placed, for $1,500 of face and an expected profit of $70. "+
		"Of that face, $500 was placed automatically. The rest earned $7 more than taking the lowest rating would have.",
		with.Document.Sections[0].Lines[0])
}

func TestADeskWithNoAutomaticBusinessSeesNoneOfIt(t *testing.T) {
	frozen, err := reportOf(t, "2026-03", shoppedInMarch...).Freeze(booksOf().Act)
	require.NoError(t, err)
	assert.NotRegexp(t, "(?i)automatic|pool", string(frozen))
}

func TestABordereauSaysWhichLinesAreAutomatic(t *testing.T) {
	linesOf := func(rows []stored) *render.Table {
		file, err := booksOf(rows...).BordereauFile(reportOf(t, "2026-03", rows...), Month(march), "elm")
		require.NoError(t, err)
		return file.linesTable()
	}
	table := linesOf(slices.Concat(shoppedInMarch, pooledInMarch))
	require.Equal(t, append(linesOf(shoppedInMarch).Columns, "Basis"), table.Columns)
	basis := len(table.Columns) - 1
	assert.Equal(t, "Facultative", table.Rows[0][basis].String())
	assert.Equal(t, "Automatic", table.Rows[1][basis].String())
	assert.Equal(t, "New", table.Rows[1][1].String())
}
