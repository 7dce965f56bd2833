package app_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func profitAndCost(record *desk.DecisionRecord) string {
	profit := record.Choice.PVProfit
	return money.Whole(profit) + " | " + money.Whole(record.Result.Recommendation.PVProfit-profit)
}

func TestWhatCustomersPayAndWhatAnOverrideCostsComeFromTheDecisionThatTookEffect(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	placeAtTableFour := func(c testdesk.Case, number int) *desk.DecisionRecord {
		choice := desk.Choice{Worksheet: c.View().Live.Hash(), Terms: termsWith("Elm", 200, 200_000), Reason: "Margin"}
		require.NoError(t, c.Decide(ctx, c.Uma, c.At(), choice))
		require.NoError(t, d.ResolveOverride(ctx, d.Maria, c.At(), number, true, ""))
		require.NoError(t, c.TryAccept())
		putInForce(t, c)
		return c.View().Record
	}
	findings := func() []monthly.Finding {
		dashboard, err := d.Dashboard(ctx, d.Maria)
		require.NoError(t, err)
		return dashboard.Gain.Findings()
	}
	kept := override(t, d.Offered("Ann Sample"))
	require.NoError(t, d.ResolveOverride(ctx, d.Maria, kept.At(), 1, false, "Too costly"))
	record := placeAtTableFour(kept, 2)
	reversed := d.Offered("Bob Sample")
	placeAtTableFour(reversed, 1)
	require.NoError(t, d.CloseCase(ctx, d.Uma, reversed.At(), desk.NotTaken, 0, "Free look"))

	want := fmt.Sprintf("%s | Override | $2,000,000 | Table 4 | Nonsmoker | %s | Uma | Maria", kept.Ref, profitAndCost(record))
	assert.Equal(t, want, tableOf(t, reportOf(t, d, march), "Exception list")[0])

	sheet := kept.View().Recorded.Worksheet
	premiums := func(p *placement.Placement) float64 { return must(sheet.Ledger(p.Trial(sheet))).PVPremiums * 2_000 }
	extra := premiums(record.Choice) - premiums(record.Result.Methods.Aggressive)
	require.Positive(t, extra)
	assert.InDelta(t, extra, findings()[1].Figure.Number, 0.02)
	assert.InDelta(t, -record.Choice.PVProfit/10, findings()[2].Figure.Number, 0.02)

	testdb.Exec(t, d.URL, `UPDATE activity SET policy = NULL WHERE kind IN ('placed', 'reversed')`) // as v1.0.0 booked them
	assert.Equal(t, "Not recorded", findings()[1].Figure.String())
}
