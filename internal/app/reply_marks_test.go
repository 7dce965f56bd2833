package app_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAStruckReplyLeavesTheOpenReportsAndNotAClosedMonth(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample").Decided().Reply("elm", "T3").Decided()
	closeMarch(t, d)
	closed := reportOf(t, d, march).Document.Tables()
	year := monthly.Period{First: march.First - 2, Months: 12}
	score := func() string { return scoreOf(t, d, year, "Elm", "Offered", "Won") }
	require.Equal(t, "1 | 2", score())

	require.NoError(t, d.StrikeReply(ctx, d.Uma, c.At(), "elm", 2, "Meant for Kit Example"))
	assert.Equal(t, desk.Shopped, c.View().State)
	assert.Equal(t, "1 | 1", score(), "the first decision was on a version that stands")
	require.NoError(t, d.StrikeReply(ctx, d.Uma, c.At(), "elm", 1, "Meant for Kit Example"))
	assert.Equal(t, "0 | 0", score())
	const elmCounted = `activity WHERE reinsurer = 'elm' AND kind <> 'sent' AND struck_month IS NULL`
	assert.Zero(t, testdb.Count(t, d.URL, elmCounted))
	assert.Equal(t, closed, reportOf(t, d, march).Document.Tables())
	requireSoundAndReplaying(t, d, 2)

	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.Withdrawn, 0, ""))
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	requireNowhere(t, d.URL, true, "Kit Example")
	requireSound(t, d)
}

func TestADecisionIsStaleOnceAnotherExclusionIsChosenAtTheSamePrice(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample")
	other := c.Answer("elm", "T4 with aviation exclusion")
	other.Alternative = desk.Another
	require.NoError(t, d.RecordReply(ctx, d.Uma, c.At(), other))
	require.NoError(t, d.ChooseAlternative(ctx, d.Uma, c.At(), "elm", 1))
	reviewed := c.View()
	require.NoError(t, d.ChooseAlternative(ctx, d.Uma, c.At(), "elm", 2))
	err := d.Decide(ctx, d.Uma, app.CaseRevision{Ref: c.Ref, Seen: reviewed.Revision}, desk.Choice{Worksheet: c.View().Live.Hash()})
	assert.ErrorAs(t, err, new(*app.Stale))
}

func TestABordereauGivesAnOffersExclusionsUntilTheLifeIsErased(t *testing.T) {
	d := testdesk.New(t)
	d.Offered("Kit Example").InForce()
	c := d.Offered("Sam Sample").Reply("elm", "T4 with aviation exclusion").InForce()
	assert.Equal(t, []string{"New | ", "New | aviation exclusion"}, bordereauOf(t, d, march, "elm", "Line", "Exclusions"))
	closeMarch(t, d)
	require.NoError(t, c.Lapsed().EraseLife(t.Context(), d.Maria, c.View().Life.ID))
	requireNowhere(t, d.URL, true, "aviation exclusion")
	requireSound(t, d)
}
