package app_test

import (
	"encoding/hex"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func requireSoundAndReplaying(t *testing.T, d *testdesk.Desk, decisions int) {
	_, err := d.VerifyTrail(t.Context(), d.Audrey)
	require.NoError(t, err)
	count, err := d.ReplayTrail(t.Context(), d.Audrey, func(difference string) { t.Error(difference) })
	require.NoError(t, err)
	require.Equal(t, decisions, count)
}

// requireNowhere searches every row of every table, as text and as bytes.
func requireNowhere(t *testing.T, url string, want bool, secret string) {
	err := testdb.Try(t, url, fmt.Sprintf(`DO $$ DECLARE name text; found boolean; BEGIN
		FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'public' LOOP
			EXECUTE format('SELECT EXISTS (SELECT FROM %%I r WHERE r::text ILIKE %%L OR r::text LIKE %%L)',
				name, '%%%s%%', '%%%s%%') INTO found;
			IF found THEN RAISE 'it is in %%', name; END IF;
		END LOOP; END $$`, secret, hex.EncodeToString([]byte(secret))))
	require.Equal(t, want, err == nil, "%s: %v", secret, err)
}

func TestDecisionsVerifyAndReplayAfterALibraryChangeAndAnErasure(t *testing.T) {
	d := testdesk.New(t)
	ctx, other := t.Context(), d.Offered("Other Sample").Decided()
	application := testdesk.Application("Quentin Erasable", 2_000_000)
	application.Life.Birth = civil.On(1979, time.June, 17)
	application.Impairment = "Quinsy"
	application.Application = "QAPP-1"
	c := d.Open(application).Reply("elm", "T4 note quixotic")
	letter := c.Answer("cedar", "T2")
	letter.LetterName, letter.LetterData = "quill.pdf", []byte("quarrel")
	require.NoError(t, d.RecordReply(ctx, d.Uma, c.At(), letter))
	require.NoError(t, d.AddNote(ctx, d.Uma, c.At(), "quagmire"))
	override(t, c)
	require.NoError(t, d.ResolveOverride(ctx, d.Maria, c.At(), 1, true, "quibble"))
	require.NoError(t, d.Review(ctx, d.Akira, c.At(), 1, 0, desk.Queried, "quandary"))
	life := c.View().Life.ID
	require.NoError(t, d.SaveOutsidePolicy(ctx, d.Uma, life, inforce.Policy{Number: "QPOL-1", Face: 100_000}))
	require.ErrorContains(t, d.EraseLife(ctx, d.Maria, life), "still open")
	require.NoError(t, c.TryAccept())
	issued := desk.IssueDetails{Number: "QPOL-2", IssuedOn: civil.Of(d.Now()), References: []string{"QREF"}}
	require.NoError(t, d.PutInForce(ctx, d.Uma, c.At(), 1, issued))

	drafts := draftElm(t, d, 300, civil.On(2020, time.January, 1))
	require.NoError(t, d.ApproveDrafts(ctx, d.Maria, drafts.IDs(), drafts.Fingerprint()))
	requireSoundAndReplaying(t, d, 2)

	secrets := []string{
		"Quentin", "1979-06-17", "17 Jun 1979", "Quinsy", "QAPP", "quixotic", "quill",
		"quarrel", "quagmire", "quibble", "quandary", "QPOL", "QREF", "Speed",
	}
	for _, secret := range secrets {
		requireNowhere(t, d.URL, false, secret)
	}
	require.NoError(t, c.Lapsed().EraseLife(ctx, d.Maria, life))
	for _, secret := range secrets {
		requireNowhere(t, d.URL, true, secret)
	}
	requireSoundAndReplaying(t, d, 2)
	assert.Equal(t, "Other Sample", other.View().Life.Name)
}

func TestAReplayNamesTheFigureAndBothEngines(t *testing.T) {
	file := testdesk.New(t).Offered("Sam Sample").Decided().View()
	record := file.Record
	record.Result.Engine, record.Choice.PVProfit = 0, record.Choice.PVProfit+0.01
	require.Empty(t, audit.Replay(record, file.Recorded.Worksheet), "a cent is allowed")
	record.Choice.PVProfit += 0.01
	differences := audit.Replay(record, file.Recorded.Worksheet)
	assert.Regexp(t, `^\[choice.pv_profit was \$[\d,.]+ under engine 0, and is \$[\d,.]+ under engine 1\]$`, fmt.Sprint(differences))
}

func TestTheReviewQueue(t *testing.T) {
	d := testdesk.New(t)
	ctx, both := t.Context(), d.Add("Both", access.Underwriter, access.Actuary)
	flagged := func(flag desk.Flag) int {
		_, total, err := d.ReviewQueue(ctx, d.Audrey, []desk.ReviewStep{desk.Unreviewed, desk.Answered}, flag, 1)
		require.NoError(t, err)
		return total
	}
	c := d.Offered("Sam Sample")
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) {
		terms.ActualRating, terms.ActualReason = terms.OwnRating, "Agreed"
	}))
	require.NoError(t, d.Decide(ctx, both, c.At(), desk.Choice{Worksheet: c.View().Live.Hash()}))
	assert.Equal(t, 1, flagged(desk.FlagActualRating))
	require.ErrorContains(t, d.Review(ctx, both, c.At(), 1, 0, desk.SignedOff, ""), "someone else must review")

	override(t, d.Offered("Not yet approved"))
	assert.Zero(t, flagged(desk.FlagOverride))

	for i := range 120 {
		small := testdesk.Application(fmt.Sprint("Ordinary ", i), 900_000)
		small.SendTo = nil
		d.Open(small).Decided()
	}
	assert.InDelta(t, 12, flagged(desk.FlagSample), 8, "about one in ten, and the same on every run, since the clock is")
}

func TestABackTest(t *testing.T) {
	d := testdesk.New(t)
	decided, open := d.Offered("Decided").Decided(), d.Offered("Open")
	d.Open(testdesk.Application("No offer", 2_000_000))
	today := civil.Of(d.Now())
	winners := func(test audit.BackTest) (names []string) {
		test.From, test.To = today, today
		runs, err := d.BackTest(t.Context(), d.Akira, test)
		require.NoError(t, err)
		require.Len(t, runs, 3)
		assert.Equal(t, "It has no final offer.", runs[2].Fault)
		for i, c := range []testdesk.Case{decided, open} {
			require.True(t, runs[i].Before.Same(c.View().Placement()))
			names = append(names, "none")
			if runs[i].After != nil {
				names[i] = *runs[i].After.Reinsurer
			}
		}
		return names
	}
	both := func(name string) []string { return []string{name, name} }
	assert.Equal(t, both("Elm Sample Re"), winners(audit.BackTest{}))
	assert.Equal(t, both("Cedar Sample Re"), winners(audit.BackTest{Method: placement.Aggressive}))
	assert.Equal(t, both("Alder Sample Re"), winners(audit.BackTest{Without: []library.Key{"elm"}}))
	assert.Equal(t, both("none"), winners(audit.BackTest{Goal: placement.Goal{Margin: new(0.9)}}))
	assert.Equal(t, both("Alder Sample Re"), winners(audit.BackTest{Draft: draftElm(t, d, 300, today+30)[0].ID}))
}
