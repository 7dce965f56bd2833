package app_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func elmsReplies(t *testing.T, d *testdesk.Desk, p monthly.Period) string {
	return scoreOf(t, d, p, "Elm", "Offered", "Declined", "Requirements", "No capacity", medianDays)
}

func TestACorrectedReplyCountsOnlyAsItsCorrection(t *testing.T) {
	for name, test := range map[string]struct {
		first, second         string
		askedAgain, backdated bool
		want                  string
	}{
		"a decline to no capacity":   {first: "decline", second: "no capacity", want: "0 | 0 | 0 | 1 | 2.0"},
		"a decline to requirements":  {first: "decline", second: "Need APS", want: "0 | 0 | 1 | 0 | –"},
		"no capacity to a decline":   {first: "no capacity", second: "decline", want: "0 | 1 | 0 | 0 | 2.0"},
		"an offer to a decline":      {first: "T4", second: "decline", backdated: true, want: "0 | 1 | 0 | 0 | 1.0"},
		"a change of mind":           {first: "decline", second: "T4", want: "1 | 1 | 0 | 0 | 2.0"},
		"an offer that is withdrawn": {first: "T4", second: "decline", want: "1 | 1 | 0 | 0 | 2.0"},
		"after we asked again":       {first: "decline", second: "Need APS", askedAgain: true, want: "0 | 1 | 1 | 0 | 2.0"},
	} {
		t.Run(name, func(t *testing.T) {
			d := testdesk.New(t)
			c := d.Open(testdesk.Application("Sam Sample", 2_000_000))
			d.Reach(inMarch(4))
			c.Reply("elm", test.first)
			d.Reach(inMarch(9))
			if test.askedAgain {
				require.NoError(t, d.FollowUp(t.Context(), d.Uma, c.At(), "elm", inMarch(5)))
			}
			second := c.Answer("elm", test.second)
			if test.backdated {
				second.ReceivedAt = inMarch(3)
				second.Late = desk.Correction
			}
			require.NoError(t, d.RecordReply(t.Context(), d.Uma, c.At(), second))
			assert.Equal(t, test.want, elmsReplies(t, d, march))
		})
	}
}

// misreadAsDecline stores words as a decline, as the first reader did.
func misreadAsDecline(t *testing.T, d *testdesk.Desk, name, words string) testdesk.Case {
	c := d.Open(testdesk.Application(name, 2_000_000))
	answer := c.Answer("elm", "decline")
	answer.Words = words
	answer.Reading = desk.Unchecked
	require.NoError(t, d.RecordReply(t.Context(), d.Uma, c.At(), answer))
	testdb.Exec(t, d.URL, `UPDATE cases SET recheck = true WHERE ref = '`+string(c.Ref)+`'`)
	return c
}

func TestAnOldDeclinePutRightLeavesLaterPeriodsAndTheirLists(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	waiting := misreadAsDecline(t, d, "Ann Sample", "No offer until APS received")
	rider := misreadAsDecline(t, d, "Bob Sample", "Decline ADB")
	upheld := misreadAsDecline(t, d, "Cat Sample", "Decline, no capacity")
	closeMarch(t, d)
	require.NoError(t, d.RunMaintenance(ctx))
	require.NoError(t, d.SettleReading(ctx, d.Uma, waiting.At(), "elm", true))
	rider.Reply("elm", "T4")
	require.NoError(t, d.SettleReading(ctx, d.Uma, upheld.At(), "elm", false))

	assert.Equal(t, "0 | 3 | 0 | 0 | 0.0", elmsReplies(t, d, march))
	assert.Equal(t, "0 | 3 | 0 | 0 | 0.0", elmsReplies(t, d, march.Within(3)))
	assert.Equal(t, "1 | 0 | 1 | 0 | –", elmsReplies(t, d, april))
	assert.Equal(t, "1 | 1 | 1 | 0 | 0.0", elmsReplies(t, d, april.Within(12)))
	declines := activity.Query{Kinds: []activity.Kind{activity.Declined}, From: march.First, To: april.First}
	list, err := d.CasesBehind(ctx, d.Maria, declines, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, []string{string(upheld.Ref)}, columnsOf(t, list.Table, "Case"))
	assert.Equal(t, 1, list.Count)

	require.NoError(t, d.FollowUp(ctx, d.Uma, waiting.At(), "elm", d.Now()))
	d.Pass(2 * day)
	waiting.Reply("elm", "decline")
	assert.Equal(t, "1 | 1 | 1 | 0 | 2.0", elmsReplies(t, d, april), "the true decline counts, with the days since we sent the evidence")
	requireSound(t, d)
}

func TestAnOfferThatWasMisreadIsNoOfferOnceItsNewReadingIsTaken(t *testing.T) {
	d := testdesk.New(t)
	c := misread(t, d, "No offer until APS received")
	require.NoError(t, d.RunMaintenance(t.Context()))
	require.NoError(t, d.SettleReading(t.Context(), d.Uma, c.At(), "elm", true))
	assert.Equal(t, "0 | 0 | 1 | 0 | –", elmsReplies(t, d, march))
}

func TestTheDigestTellsOfABreach(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	c := d.Offered("Sam Sample").InForce()
	addOutsidePolicy(t, c, "OLD-1")
	d.Reach(inMarch(3))
	require.NoError(t, d.RunMaintenance(t.Context()))
	d.DeliverMail()
	for _, who := range []app.Actor{d.Uma, d.Akira, d.Maria} {
		require.Len(t, box.To(who.Email), 1)
		assert.Regexp(t, `Breaches of retention awaiting an answer: 1\s+`+string(c.Ref), box.To(who.Email)[0].Body)
	}
	assert.Empty(t, box.To(d.Ulrich.Email))
}

func TestAPolicyIsCountedAsPlacedOnce(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	corrected := d.Offered("Sam Sample").InForce()
	lost := d.Offered("Kit Example")
	require.NoError(t, d.CloseCase(ctx, d.Uma, lost.At(), desk.NotTaken, 0, ""))
	placeAgain := func() {
		require.NoError(t, d.Reopen(ctx, d.Uma, corrected.At(), "The terms were wrong"))
		corrected.Reply("elm", "T4 reconfirmed").InForce()
	}
	placeAgain()
	closeMarch(t, d)
	placeAgain()

	r := reportOf(t, d, april.Within(12))
	assert.Subset(t, tableOf(t, r, "Summary"), []string{
		"Policies placed | 1 | 0", "Placements reversed | 2 | 0", "Placed again | 2 | 0", "Face placed | $2,000,000 | $0",
	})
	assert.Contains(t, r.Document.Sections[0].Lines[0], "1 policy was placed, 2 reversed and 2 placed again. The net is $2,000,000 of face")
	assert.Contains(t, tableOf(t, r, "Not taken by agent"), "All | 1 | 1 | 50.0%")
	assert.Contains(t, tableOf(t, r, "Placement"), "All cases | 2 | 0 | 50.0% | 2 | 0 | 50.0%")
	assert.Equal(t, []string{"1 | $2,000,000"}, columnsOf(t, named(t, r.Document.Tables(), "Exposure by age"), "Policies", "Face"))
	assert.Subset(t, columnsOf(t, named(t, r.Document.Tables(), "Trend"), "Month", "Placed", "Face placed"),
		[]string{"Mar 2026 | 1 | $2,000,000", "Apr 2026 | 0 | $0"})

	require.NoError(t, d.CloseCase(ctx, d.Uma, corrected.At(), desk.NotTaken, 0, ""))
	r = reportOf(t, d, april.Within(12))
	assert.Contains(t, tableOf(t, r, "Summary"), "Face placed | $0 | $0")
	assert.Empty(t, named(t, r.Document.Tables(), "Exposure by age").Rows)
}

func TestWhatARecheckFindsIsBookedAndLoggedOnce(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	renamed := d.Offered("Sam Sample").InForce()
	d.AsIfUpgraded(`UPDATE activity SET identity = jsonb_set(identity, '{name}', '"Sam Sampel"') WHERE identity IS NOT NULL`)
	d.Offered("Kit Example").InForce()
	doubted := misreadAsDecline(t, d, "Ann Sample", "No offer until APS received")
	closeMarch(t, d)
	testdb.Exec(t, d.URL, `UPDATE cases SET recheck = true`)
	_, before, err := d.PageOfCases(ctx, d.Maria, app.CasePage{Limit: 10})
	require.NoError(t, err)
	var instances sync.WaitGroup
	for range 3 {
		instances.Go(func() { assert.NoError(t, d.RunMaintenance(ctx)) })
	}
	instances.Wait()

	correction := []string{"Reversal: to correct | Sam Sampel", "Corrected | Sam Sample"}
	assert.Equal(t, correction, bordereauOf(t, d, april, "elm", "Line", "Life"))
	assert.Equal(t, []string{"bordereau.corrected " + string(renamed.Ref), "offer.doubted " + string(doubted.Ref)},
		testdb.Column[string](t, d.URL, `SELECT kind || ' ' || case_ref FROM trail
			WHERE kind IN ('offer.doubted', 'bordereau.corrected') ORDER BY 1`))
	changed, _, err := d.PageOfCases(ctx, d.Maria, app.CasePage{Limit: 10, ChangedAfter: before.Bookmark()})
	require.NoError(t, err)
	assert.Len(t, changed, 2)
	requireSound(t, d)
}
