package app_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func inMarch(day int) time.Time { return time.Date(2026, time.March, day, 12, 30, 0, 0, time.UTC) }

const medianDays = "Reply, median days"

func TestRequirementsAndNoCapacityAreNoDeclines(t *testing.T) {
	d := testdesk.New(t)
	c := d.Open(testdesk.Application("Sam Sample", 2_000_000))
	score := func(name string) string {
		return scoreOf(t, d, march, name, "Offered", "Declined", "Requirements", "No capacity", medianDays)
	}
	d.Reach(inMarch(4))
	c.Reply("alder", "Need APS").Reply("cedar", "no capacity").Reply("elm", "decline")
	assert.Equal(t, "0 | 0 | 1 | 0 | –", score("Alder"))
	assert.Equal(t, "0 | 0 | 0 | 1 | 2.0", score("Cedar"))
	assert.Equal(t, "0 | 1 | 0 | 0 | 2.0", score("Elm"))

	d.Reach(inMarch(16))
	require.NoError(t, d.FollowUp(t.Context(), d.Uma, c.At(), "alder", time.Time{}))
	d.Reach(inMarch(19))
	c.Reply("alder", "T4")
	assert.Equal(t, "1 | 0 | 1 | 0 | 5.0", score("Alder"), "two days before it asked, and three after we sent")
}

func TestACorrectedDateCorrectsTheReplyTime(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	c := d.Open(testdesk.Application("Sam Sample", 2_000_000))
	d.Reach(inMarch(12))
	c.Reply("alder", "T4").Reply("elm", "T4")
	require.NoError(t, d.CorrectSent(ctx, d.Uma, c.At(), "alder", inMarch(9)))
	assert.Equal(t, "1 | 3.0 | 3.0", scoreOf(t, d, march, "Alder", "Offered", medianDays, "Reply, 90th percentile"))
	sooner := c.Answer("elm", "T2")
	sooner.ReceivedAt = inMarch(3)
	sooner.Late = desk.ForTheRecord
	require.NoError(t, d.RecordReply(ctx, d.Uma, c.At(), sooner))
	assert.Equal(t, "1 | 1.0", scoreOf(t, d, march, "Elm", "Offered", medianDays), "a reply that was filed late came first")

	closeMarch(t, d)
	other := d.Open(testdesk.Application("Kit Example", 2_000_000))
	d.Pass(3 * day)
	other.Reply("alder", "T4")
	require.NoError(t, d.CorrectSent(ctx, d.Uma, c.At(), "alder", inMarch(11)))
	assert.Equal(t, "3.0", scoreOf(t, d, march, "Alder", medianDays))
	assert.Equal(t, "3.0", scoreOf(t, d, april, "Alder", medianDays), "April has only its own reply")
	assert.Equal(t, "2.0", scoreOf(t, d, april.Within(12), "Alder", medianDays))
}

// addOutsidePolicy has $900,000 more kept on a case's life.
func addOutsidePolicy(t *testing.T, c testdesk.Case, number string) {
	policy := inforce.Policy{Number: number, Face: 900_000, Retained: 900_000}
	require.NoError(t, c.SaveOutsidePolicy(t.Context(), c.Uma, c.View().Life.ID, policy))
}

func TestABreachIsReportedUntilItIsAnswered(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	c := d.Offered("Sam Sample").InForce()
	listed := func(p monthly.Period) []string { return tableOf(t, reportOf(t, d, p), "Retention breaches") }
	onDashboard := func() float64 {
		dashboard, err := d.Dashboard(ctx, d.Maria)
		require.NoError(t, err)
		return dashboard.Breaches.Number
	}
	assert.Empty(t, listed(march))
	addOutsidePolicy(t, c, "OLD-1")
	inClosedMonth := []string{"FAC-2026-0001 | Mar 2026 | $2,000,000 | $100,000"}
	closeMarch(t, d)
	assert.Equal(t, inClosedMonth, listed(april))
	file, err := reportOf(t, d, april).Document.As("csv", d.Now())
	require.NoError(t, err)
	assert.Contains(t, string(file), "A breach of retention on FAC-2026-0001 is unanswered.")

	addOutsidePolicy(t, c, "OLD-2")
	assert.Equal(t, []string{"FAC-2026-0001 | Apr 2026 | $2,000,000 | $1,000,000"}, listed(april))
	assert.InDelta(t, 1, onDashboard(), 0)
	breaches := activity.Query{Kinds: []activity.Kind{activity.Breach}, To: april.First, Ongoing: true}
	behind, err := d.CasesBehind(ctx, d.Maria, breaches, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, []string{"$1,000,000"}, columnsOf(t, behind.Table, "Kept above the limit"))
	require.NoError(t, d.AnswerBreach(ctx, d.Maria, c.At(), 2_000_000, "The excess is ceded automatically"))
	assert.Empty(t, listed(april))
	assert.Zero(t, onDashboard())
	assert.Equal(t, inClosedMonth, listed(march))
}

func TestCorrectingTermsReversesThePlacementButIsNotNotTaken(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	same := d.Offered("Sam Sample").InForce()
	moved := d.Offered("Kit Example").InForce()
	closeMarch(t, d)
	for _, c := range []testdesk.Case{same, moved} {
		require.NoError(t, d.Reopen(ctx, d.Uma, c.At(), "The terms were wrong"))
	}
	assert.Equal(t, "0", scoreOf(t, d, april, "Elm", "In force"))
	require.NoError(t, same.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 1_500_000 }))
	same.Reply("elm", "T4 reconfirmed").InForce()
	moved.Reply("elm", "decline")
	for _, s := range moved.View().Submissions[:2] {
		require.NoError(t, d.Reconfirm(ctx, d.Uma, moved.At(), s.Reinsurer))
	}
	moved.InForce()

	assert.Equal(t, []string{
		"FAC-2026-0001 | Reversal: to correct | -$2,000,000", "FAC-2026-0002 | Reversal: to correct | -$2,000,000",
		"FAC-2026-0001 | Corrected | $1,500,000",
	}, bordereauOf(t, d, april, "elm", "Case", "Line", "Face"))
	assert.Equal(t, []string{"FAC-2026-0002 | New"}, bordereauOf(t, d, april, "alder", "Case", "Line"))
	r := reportOf(t, d, april)
	assert.Subset(t, tableOf(t, r, "Summary"), []string{
		"Not taken | 0 | 0 | 0", "Placements reversed | 2 | 0 | 2", "Face placed | -$500,000 | $4,000,000 | $3,500,000",
	})
	assert.Subset(t, tableOf(t, r, "Placement"), []string{
		"Elm Sample Re | 0 | 0 | – | 2 | 0 | 50.0%", "All cases | 0 | 0 | – | 2 | 0 | 100.0%",
	})
	assert.Equal(t, "1", scoreOf(t, d, april, "Elm", "In force"))
}
