package app_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func redate(t *testing.T, c testdesk.Case, words string, receivedAt time.Time) {
	answer := c.Answer("elm", words)
	answer.ReceivedAt = receivedAt
	answer.Late = desk.Correction
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), answer))
}

func sendDue(t *testing.T, c testdesk.Case) {
	for _, notice := range c.View().DueNotices() {
		require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{notice.Number}, 0))
	}
}

func dueTo(c testdesk.Case, reinsurer library.Key) (kinds []desk.NoticeKind) {
	for _, notice := range c.View().DueNotices() {
		if notice.Reinsurer == reinsurer {
			kinds = append(kinds, notice.Kind)
		}
	}
	return kinds
}

func diaryOf(c testdesk.Case) (dates []string) {
	file := c.View()
	for _, date := range file.Diary(file.Act.Settings) {
		dates = append(dates, date.On.ISO())
	}
	return dates
}

func TestAReplyRedatedToBeforeTheRevisedSheetNoLongerReconfirms(t *testing.T) {
	d := testdesk.New(t)
	for daysBack, outdated := range map[time.Duration]bool{1: false, 3: true, 5: true} {
		c := withElm(d, daysBack.String())
		d.Pass(2 * day)
		require.NoError(t, c.Amend(withFace(5_000_000)))
		d.Pass(2 * day)
		sendDue(t, c)
		d.Pass(2 * day)
		c.Reply("elm", "T4").Decided()
		redate(t, c, "T4", d.Now().Add(-daysBack*day))
		assert.Equal(t, outdated, c.TryAccept() != nil, "%d days back", daysBack)
	}
	requireSound(t, d)
}

func TestARedatedReplyIsStillFollowedUp(t *testing.T) {
	c := withElm(testdesk.New(t), "Sam Sample")
	c.Pass(3 * day)
	c.Reply("elm", "Need APS")
	require.NoError(t, c.FollowUp(t.Context(), c.Uma, c.At(), "elm", time.Time{}))
	redate(t, c, "Need APS", c.Now().Add(-day))
	assert.Equal(t, []desk.Step{desk.StepAwaitReply}, stepsOf(c))
	requireSound(t, c.Desk)
}

func TestAReinsurerBackInTheRunningGetsTheRevisedSheet(t *testing.T) {
	d := testdesk.New(t)
	declined := func(name string) testdesk.Case {
		c := withElm(d, name).Reply("elm", "decline")
		require.NoError(t, c.Amend(withFace(5_000_000)))
		require.Empty(t, dueTo(c, "elm"))
		return c
	}
	asked := declined("Asked")
	require.NoError(t, d.FollowUp(t.Context(), d.Uma, asked.At(), "elm", time.Time{}))
	offered := declined("Offered").Reply("elm", "T6")
	reopened := withElm(d, "Reopened").Reply("elm", "T4")
	require.NoError(t, reopened.Amend(withFace(5_000_000)))
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, reopened.At(), desk.Withdrawn, 0, ""))
	require.NoError(t, d.Reopen(t.Context(), d.Uma, reopened.At(), "The agent is back"))

	for _, c := range []testdesk.Case{asked, offered, reopened} {
		assert.Equal(t, []desk.NoticeKind{desk.RevisedSheet}, dueTo(c, "elm"), c.View().Life.Name)
		sendDue(t, c)
		require.NoError(t, d.AddNote(t.Context(), d.Uma, c.At(), "Once is enough"))
		assert.Empty(t, dueTo(c, "elm"))
	}
	requireSound(t, d)
}

func TestTheDayToReconsiderDoesNotDrift(t *testing.T) {
	d := testdesk.New(t)
	months := withElm(d, "Months").Reply("elm", "T4, reconsider in 12 months")
	dated := withElm(d, "Dated").Reply("elm", "T4, reconsider on 1 Apr 2026")
	d.Pass(40 * day)
	for _, words := range []string{"T4 good for 200 days", "T3"} {
		assert.Equal(t, []string{"2027-03-02"}, diaryOf(months.Reply("elm", words)), words)
		assert.Equal(t, []string{"2026-04-01"}, diaryOf(dated.Reply("elm", words)), words)
	}
	assert.Equal(t, []string{"2026-10-11"}, diaryOf(months.Reply("elm", "T3, reconsider in 6 months")))
	require.NoError(t, d.ClearDiary(t.Context(), d.Uma, dated.At()))
	assert.Empty(t, diaryOf(dated.Reply("elm", "T2")))
}

func TestClearingTheDiaryHidesNoDateThatIsEnteredLater(t *testing.T) {
	c := testdesk.New(t).Open(testdesk.Application("Sam Sample", 2_000_000)).Reply("elm", "PP 3 mos")
	sent := c.Now()
	c.Pass(100 * day)
	require.NoError(t, c.ClearDiary(t.Context(), c.Uma, c.At()))
	late := c.Answer("alder", "PP 2 mos")
	late.ReceivedAt = sent
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), late))
	assert.Equal(t, []string{"2026-05-02"}, diaryOf(c))
	assert.Contains(t, traysOf(t, c), desk.InDiary)
}

func TestARowOlderThanADatedReplyIsOnlyFiled(t *testing.T) {
	d := testdesk.New(t)
	importFile{cases: []string{samsCase}, offers: []string{"A-1|Elm|T6|2026-02-02|2026-02-20"}}.save(t, d)
	c := firstCase(d).Reply("elm", "T4")
	older := importFile{offers: []string{"A-1|Elm|T8||2026-02-10"}}
	require.Equal(t, "New", statuses(older.save(t, d)))
	assert.Equal(t, "T4", c.View().Submission("elm").Latest().Words)
}

func reopenToCorrect(t *testing.T, c testdesk.Case) testdesk.Case {
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "A slip"))
	return c
}

func overrideWith(t *testing.T, c testdesk.Case, terms *placement.Terms) {
	live := c.View().Live
	breaches := must(live.Review(terms, company.Settings{})).BreachCodes
	choice := desk.Choice{Worksheet: live.Hash(), Terms: terms, Reason: "As issued", AcceptedLimits: breaches}
	require.NoError(t, c.Decide(t.Context(), c.Uma, c.At(), choice))
	require.NoError(t, c.ResolveOverride(t.Context(), c.Maria, c.At(), len(c.View().Decisions), true, ""))
}

func TestACorrectionFreesRetentionOnlyOnceItIsInForce(t *testing.T) {
	d := testdesk.New(t)
	c := reopenToCorrect(t, keeping(d, "Sam Sample").InForce())
	addPolicy(t, c, "OLD-1", 300_000)
	overrideWith(t, c, termsWith("Alder", 225, 400_000))
	other := keeping(d, "Sam Sample")
	assert.Zero(t, other.View().Live.Worksheet.RetentionLimit)
	assert.Contains(t, warningsOf(c), "This correction keeps $600,000 less")

	require.NoError(t, c.TryAccept(), "the breach does not bar its own cure")
	require.NoError(t, markInForce(t, c, c.At()))
	assert.Nil(t, c.View().OpenBreach())
	assert.EqualValues(t, 300_000, other.View().Live.Worksheet.RetentionLimit)
	requireSound(t, d)
}

func TestACorrectionKeepsItsPlaceBeforeLaterCases(t *testing.T) {
	d := testdesk.New(t)
	worse := testdesk.Application("Sam Sample", 3_000_000)
	worse.OwnRating = &pricing.Rating{Percent: 300}
	first := d.Open(worse).Reply("alder", "T10").InForce()
	second := keeping(d, "Sam Sample").InForce()
	for range 2 {
		file := reopenToCorrect(t, first).InForce().View()
		assert.EqualValues(t, 500_000, file.Retained())
		assert.Empty(t, excessesOf(t, first))
	}
	assert.Empty(t, second.View().Breaches)
	requireSound(t, d)
}

func TestACorrectionThatChangesNothingMovesNoFigure(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").InForce()
	const gain = "SELECT sum(gain_cents)::integer FROM activity WHERE kind IN ('placed', 'placed_again', 'reversed')"
	before := testdb.Column[int](t, c.URL, gain)
	require.Positive(t, before[0])
	c.Pass(130 * day)
	policy := desk.IssueDetails{Number: "P-1", IssuedOn: civil.On(2026, time.March, 2)}
	old := c.View().Decision()
	reopenToCorrect(t, c).Reply("elm", "T4")
	overrideWith(t, c, &placement.Terms{IssueRating: old.IssueRating, Reinsurers: []string{"Elm Sample Re"}, Retained: old.Retained})
	require.NoError(t, c.TryAccept())
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), 2, policy))
	assert.Equal(t, before, testdb.Column[int](t, c.URL, gain))
	assert.Zero(t, testdb.Count(t, c.URL, "activity WHERE kind = 'accepted_late'"))
}

func TestAPolicyNotTakenDuringItsCorrectionIsWithdrawnAndNotClosedOut(t *testing.T) {
	d := testdesk.New(t)
	for stage, advance := range map[string]func(testdesk.Case){
		"unsent":   func(testdesk.Case) {},
		"sent":     func(c testdesk.Case) { sendDue(t, c) },
		"accepted": func(c testdesk.Case) { c.Accepted() },
	} {
		c := d.Offered(stage).InForce()
		sendDue(t, c)
		advance(reopenToCorrect(t, c))
		require.NoError(t, d.CloseCase(t.Context(), d.Uma, c.At(), desk.NotTaken, 0, ""))
		assert.Equal(t, []desk.NoticeKind{desk.Withdrawal}, dueTo(c, "elm"), stage)
		assert.Contains(t, c.View().LastNotice("elm", desk.Withdrawal).Text, "issued but not taken", stage)
		assert.Empty(t, dueTo(c, "alder"), "it has been told already")
	}
}
