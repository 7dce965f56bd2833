package app_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestTheScorecardByImpairmentCountsEachCaseOnceAndClosedPeriodsStay(t *testing.T) {
	d := testdesk.New(t)
	// Cedar's rating is the best, and Elm wins on its rates. The second decision on a case replaces the first.
	twice := d.Offered("Twice").Decided().Reply("elm", "T3").Decided()
	declined := d.Open(testdesk.Application("Declined", 2_000_000))
	declined.Reply("alder", "decline").Reply("elm", "T6").Reply("cedar", "T2 smoker")
	late := d.Offered("Coded late")
	codeCase(t, twice, "diabetes")
	codeCase(t, declined, "diabetes")
	require.Len(t, twice.View().Decisions, 2)

	want := []string{
		"Diabetes | Elm Sample Re | 2 | 2 | 0 | 0.5 | 0 | 1 | 100.0% | Too few to tell",
		"Diabetes | Alder Sample Re | 2 | 1 | 1 | 0.0 | 0 | 0 | 0.0% | Too few to tell",
		"Diabetes | Cedar Sample Re | 2 | 2 | 0 | -2.0 | 1 | 0 | 0.0% | Too few to tell",
	}
	assert.Equal(t, want, tableOf(t, reportOf(t, d, march), "Scorecard by impairment"))
	assert.Equal(t, []string{"Diabetes | Too few to tell | 2 | 1"}, tableOf(t, reportOf(t, d, march), "Impairments"))

	d.Reach(april.First.First().Time())
	declined.Reply("elm", "T8")
	assert.Equal(t, want, tableOf(t, reportOf(t, d, march), "Scorecard by impairment"), "April's reply is not March's")
	require.NoError(t, d.CloseMonth(t.Context(), d.Maria, march.First))
	codeCase(t, late, "build")
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, declined.At(), desk.Withdrawn, 0, "Gone elsewhere"))
	require.NoError(t, d.EraseLife(t.Context(), d.Maria, declined.View().Life.ID))
	for _, closed := range []monthly.Period{march, must(monthly.ParsePeriod("2026-Q1"))} {
		assert.Equal(t, want, tableOf(t, reportOf(t, d, closed), "Scorecard by impairment"), closed)
	}
	now := must(d.ImpairmentScorecard(t.Context(), d.Maria, true))
	assert.Equal(t, []string{"Build | Too few to tell | 1 | 0", "Diabetes | Too few to tell | 1 | 1"}, lines(now.Section.Tables[0]))
	assert.Equal(t, 1, now.Uncoded)
}
