package app_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func withElm(d *testdesk.Desk, name string) testdesk.Case {
	application := testdesk.Application(name, 2_000_000)
	application.SendTo = []library.Key{"elm"}
	return d.Open(application)
}

func stepsOf(c testdesk.Case) []desk.Step {
	file := c.View()
	return file.Progress(file.Act).StepsOn(file.Act.Today())
}

func TestEveryOpenCaseIsInTheQueueWithItsTrueNextStep(t *testing.T) {
	d := testdesk.New(t)
	for words, want := range map[string]struct {
		step desk.Step
		tray desk.Tray
	}{
		"T4":                          {desk.StepDecide, desk.ToDecide},
		"T4 subj to EKG":              {desk.StepAwaitFinal, desk.OnReplies},
		"decline":                     {desk.StepShopOrClose, desk.NoOffer},
		"No capacity":                 {desk.StepShopOrClose, desk.NoOffer},
		"No offer until APS received": {desk.StepSendRequirements, desk.ToSupply},
		"PP 6 mos":                    {desk.StepAwaitDate, desk.OnReplies},
	} {
		c := withElm(d, words).Reply("elm", words)
		assert.Equal(t, []desk.Step{want.step}, stepsOf(c), words)
		assert.Equal(t, []desk.Tray{want.tray}, traysOf(t, c), words)
	}

	void := d.Offered("Void").Decided().Reply("elm", "T6")
	assert.Equal(t, []desk.Step{desk.StepDecideAgain}, stepsOf(void))
	listed := must(d.FindCases(t.Context(), d.Uma, desk.Filter{Words: "Void"}))[0].Cases[0]
	assert.Equal(t, "Elm Sample Re's offer changed", listed.VoidBecause)

	outdated := d.Offered("Outdated")
	require.NoError(t, outdated.Amend(withFace(2_500_000)))
	assert.Equal(t, []desk.Step{desk.StepReconfirm}, stepsOf(outdated.Decided()), "and not to accept")

	expired := withElm(d, "Expired").Reply("elm", "T4 good for 20 days")
	d.Pass(21 * day)
	require.NoError(t, d.RunMaintenance(t.Context()))
	require.Equal(t, desk.Expired, expired.View().State)
	assert.Equal(t, []desk.Tray{desk.NoOffer}, traysOf(t, expired))
	require.NoError(t, d.ClearDiary(t.Context(), d.Uma, expired.At()))
	assert.Empty(t, traysOf(t, expired))
	requireSound(t, d)
}

func TestRequirementsAreOursToSend(t *testing.T) {
	c := withElm(testdesk.New(t), "Sam Sample")
	require.NoError(t, c.Chase(t.Context(), c.Uma, c.At(), "elm"))
	c.Pass(day)
	c.Reply("elm", "Need APS before we can offer")
	require.ErrorContains(t, c.Chase(t.Context(), c.Uma, c.At(), "elm"), "waiting for us")
	assert.NotContains(t, c.View().Outcomes(c.View().Act.Today()), desk.AllDeclined)
	require.ErrorContains(t, c.FollowUp(t.Context(), c.Uma, c.At(), "elm", c.Now().Add(-day)), "must be from the reply")

	c.Pass(5 * day)
	for range 2 {
		require.NoError(t, c.FollowUp(t.Context(), c.Uma, c.At(), "elm", c.Now()))
	}
	assert.Equal(t, []desk.Step{desk.StepAwaitReply}, stepsOf(c))
	pauses := c.View().Submission("elm").Pauses()
	require.Len(t, pauses, 1)
	assert.InDelta(t, 5*24, pauses[0].Until.Sub(pauses[0].From).Hours(), 0.01)
	require.NoError(t, c.Chase(t.Context(), c.Uma, c.At(), "elm"))

	c.Reply("elm", "Need APS before we can offer")
	assert.Equal(t, []desk.Step{desk.StepSendRequirements}, stepsOf(c), "the same words again are a new request")
	requireSound(t, c.Desk)
}

func TestADiaryDateBringsACaseBack(t *testing.T) {
	d := testdesk.New(t)
	open := withElm(d, "Open").Reply("elm", "Postpone until 2 Jun 2026")
	closed := withElm(d, "Closed").Reply("elm", "PP 3 mos")
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, closed.At(), desk.Postponed, 0, ""))
	placed := withElm(d, "Placed").Reply("elm", "T4, reconsider in 3 months").InForce()
	loser := d.Offered("Loser").Reply("cedar", "T2, reconsider in 3 months").InForce()

	d.Pass(91 * day)
	for _, c := range []testdesk.Case{open, closed, placed} {
		assert.NotContains(t, traysOf(t, c), desk.InDiary)
	}
	d.Pass(day)
	for _, c := range []testdesk.Case{open, closed, placed} {
		assert.Contains(t, traysOf(t, c), desk.InDiary)
		assert.Equal(t, []desk.Step{desk.StepDiary}, stepsOf(c))
	}
	assert.NotContains(t, traysOf(t, loser), desk.InDiary)
	assert.NotContains(t, traysOf(t, open), desk.OnReplies)

	require.NoError(t, d.FollowUp(t.Context(), d.Uma, open.At(), "elm", d.Now()))
	assert.Equal(t, []desk.Tray{desk.OnReplies}, traysOf(t, open))
	require.NoError(t, d.ClearDiary(t.Context(), d.Uma, closed.At()))
	placed.EraseInForce(placed.View().Life.ID)
	assert.NotContains(t, append(traysOf(t, closed), traysOf(t, placed)...), desk.InDiary)
	requireSound(t, d)
}

func TestExclusionsGoWithTheOfferAndNeverIntoMailOrTheChain(t *testing.T) {
	d := testdesk.New(t)
	c := withElm(d, "Sam Sample").Reply("elm", "T5 with aviation exclusion").Reply("elm", "T4").InForce()
	file := c.View()
	assert.Contains(t, strings.Join(file.Exclusions(file.Placement()), ""), "aviation")
	notice := file.LastNotice("elm", desk.Acceptance)
	assert.Contains(t, notice.Text, "aviation")
	assert.Contains(t, notice.Brief, "with its exclusions")
	assert.NotContains(t, notice.Brief, "aviation")
	assert.Zero(t, testdb.Count(t, d.URL, "trail WHERE convert_from(body, 'UTF8') LIKE '%aviation%'"))

	require.NoError(t, c.Lapsed().EraseLife(t.Context(), d.Maria, file.Life.ID))
	assert.Zero(t, testdb.Count(t, d.URL, "replies r WHERE r::text LIKE '%aviation%'"))
	assert.Empty(t, warningsOf(c))
	requireSound(t, d)
}

func TestAReplyReceivedBeforeTheLastOneGetsAQuestion(t *testing.T) {
	c := withElm(testdesk.New(t), "Sam Sample")
	c.Pass(10 * day)
	c.Reply("elm", "T4")
	stamped := c.View().Submission("elm").Latest().Expires
	record := func(late desk.LateEntry) error {
		answer := c.Answer("elm", "T6")
		answer.ReceivedAt = c.View().OpenedAt.Add(2 * day)
		answer.Late = late
		return c.RecordReply(t.Context(), c.Uma, c.At(), answer)
	}
	require.ErrorContains(t, record(""), "Say whether it is only for the record")
	undated := c.Answer("elm", "T6")
	undated.Late = desk.ForTheRecord
	require.ErrorContains(t, c.RecordReply(t.Context(), c.Uma, c.At(), undated), "only to be filed", "or it would count")
	for range 2 {
		require.NoError(t, record(desk.ForTheRecord))
	}
	s := c.View().Submission("elm")
	assert.Equal(t, "T4", s.Latest().Words)
	assert.Len(t, s.Earlier, 1)

	require.NoError(t, record(desk.Correction))
	latest := c.View().Submission("elm").Latest()
	assert.Equal(t, "T6", latest.Words)
	assert.Equal(t, stamped.AddDays(-8), latest.Expires, "the days to accept run from the true date")
	requireSound(t, c.Desk)
	testdb.Exec(t, c.URL, `UPDATE replies SET rating = '{"percent": 100}' WHERE number < 0`)
	_, err := c.VerifyTrail(t.Context(), c.Audrey)
	assert.Error(t, err)
}

func TestARevisionKeepsTheLastOffersLimitsWhateverCameBetween(t *testing.T) {
	d := testdesk.New(t)
	for _, between := range []string{"Need APS", "PP 3 mos", "No capacity"} {
		c := withElm(d, between).Reply("elm", "T4 smoker, up to $1M, aviation exclusion, subj to APS")
		c.Reply("elm", between).Reply("elm", "T4")
		latest := c.View().Submission("elm").Latest()
		assert.Equal(t, "Table 4 (200%), as smoker, up to $1,000,000. Restrictions: aviation exclusion", latest.InFull())
	}

	file := withElm(d, "Lifted").Reply("elm", "T4 smoker with aviation exclusion").View()
	read := func(words string, late desk.LateEntry) (desk.Reply, error) {
		incoming := desk.Incoming{Reinsurer: "elm", Reply: desk.Reply{Words: words}, Late: late}
		reply, _, err := file.ReadIncoming(file.Act, file.Library, incoming, file.Act.Today())
		return reply, err
	}
	for _, words := range []string{"T3, aviation exclusion removed", "T3 with no exclusions", "T3 due to no more aviation"} {
		_, err := read(words, "")
		assert.Error(t, err, words)
	}
	assert.Len(t, must(read("T3 due to build", "")).Exclusions, 1)
	assert.Equal(t, "Table 6 (250%)", must(read("T6", desk.Correction)).InFull(), "a correction takes nothing from the slip")
}

func TestAnExtensionOutlastsARevision(t *testing.T) {
	d := testdesk.New(t)
	for _, first := range []string{"T4", "T4 subj to EKG"} {
		c := withElm(d, first).Reply("elm", first).Reply("elm", "extended to 1 Dec 2026").Reply("elm", "T3")
		assert.Equal(t, "1 Dec 2026", c.View().Submission("elm").Latest().Expires.String(), first)
	}
}

// misread stores words with the terms of a plain Table 4, as the first reader did.
func misread(t *testing.T, d *testdesk.Desk, words string) testdesk.Case {
	c := withElm(d, words)
	answer := c.Answer("elm", "T4")
	answer.Words = words
	answer.Reading = desk.Unchecked
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), answer))
	testdb.Exec(t, d.URL, `UPDATE cases SET recheck = true WHERE ref = '`+string(c.Ref)+`'`)
	return c
}

func TestStoredWordsThatNowReadDifferentlyArePointedOutAndNotChanged(t *testing.T) {
	d := testdesk.New(t)
	conditional := misread(t, d, "T4 due to diabetes, subj to EKG")
	smoker := misread(t, d, "T4 due to cotinine, smoker rates")
	question := misread(t, d, "T4 perm plans only, decline for term")
	right := misread(t, d, "T4 due to diabetes")
	require.NoError(t, d.RunMaintenance(t.Context()))
	for _, c := range []testdesk.Case{conditional, smoker, question} {
		assert.Contains(t, traysOf(t, c), desk.ToCheck)
		assert.Equal(t, "Table 4 (200%)", c.View().Submission("elm").Latest().String())
	}
	assert.Equal(t, []desk.Tray{desk.ToDecide}, traysOf(t, right))

	require.ErrorContains(t, conditional.Decided().TryAccept(), "its words do not say so")
	require.NoError(t, d.SettleReading(t.Context(), d.Uma, conditional.At(), "elm", true))
	assert.Nil(t, conditional.View().Decision())
	assert.Equal(t, []desk.Step{desk.StepAwaitFinal}, stepsOf(conditional))

	assert.Contains(t, warningsOf(smoker.Decided()), "would now be read differently")
	require.NoError(t, d.SettleReading(t.Context(), d.Uma, smoker.At(), "elm", false))
	assert.Equal(t, []desk.Step{desk.StepAccept}, stepsOf(smoker))
	require.ErrorContains(t, d.SettleReading(t.Context(), d.Uma, smoker.At(), "elm", true), "not in doubt")
	assert.ErrorContains(t, d.SettleReading(t.Context(), d.Uma, question.At(), "elm", true), "need an answer")
	requireSound(t, d)
}

func TestAMisreadingIsNotLostBehindAnExtensionOrAClosing(t *testing.T) {
	d := testdesk.New(t)
	const words = "T4 due to diabetes, subj to EKG"
	file := misread(t, d, words).View()
	_, _, err := file.ReadReply(file.Act, file.Library, "elm", "extended to 1 Dec 2026", file.Act.Today())
	require.ErrorContains(t, err, "check it first")

	c := withElm(d, "Extended long ago").Reply("elm", "T4").Reply("elm", "extended to 1 Dec 2026")
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, c.At(), desk.Withdrawn, 0, ""))
	d.AsIfUpgraded(`UPDATE replies SET reading = 'unchecked', words = CASE number WHEN 1 THEN '` + words + `' ELSE words END`)
	require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "It is wanted after all"))
	require.Contains(t, traysOf(t, c), desk.ToCheck)
	require.NoError(t, d.SettleReading(t.Context(), d.Uma, c.At(), "elm", true))
	latest := c.View().Submission("elm").Latest()
	assert.True(t, latest.Conditional)
	assert.Equal(t, "1 Dec 2026", latest.Expires.String())
}

func TestAPolicyInForceIsDoubtedOnlyForItsPriceOrItsConditions(t *testing.T) {
	d := testdesk.New(t)
	for words, doubted := range map[string]bool{
		"T4 due to cotinine, smoker rates":     true,
		"T4 due to diabetes, subj to EKG":      true,
		"T4, no ADB":                           false,
		"T4 perm plans only, decline for term": false,
	} {
		c := withElm(d, words).Reply("elm", "T4").InForce()
		d.AsIfUpgraded(`UPDATE replies SET reading = 'unchecked', words = '` + words + `' WHERE words = 'T4';
			UPDATE cases SET recheck = true`)
		require.NoError(t, d.RunMaintenance(t.Context()))
		assert.Equal(t, doubted, slices.Contains(traysOf(t, c), desk.ToCheck), words)
		assert.Equal(t, doubted, strings.Contains(warningsOf(c), "Check it beside its offer"), words)
		require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "To correct it"))
		assert.Contains(t, traysOf(t, c), desk.ToCheck, words)
	}
}

func TestASearchIsBounded(t *testing.T) {
	d := testdesk.New(t)
	words := strings.Repeat("word ", 30_000)
	_, err := d.FindCases(t.Context(), d.Uma, desk.Filter{Words: words})
	require.ErrorContains(t, err, "the limit is 200")
	_, err = d.FindLives(t.Context(), d.Uma, desk.LifeFilter{Words: words})
	assert.ErrorContains(t, err, "the limit is 200")
}

func reviewing(t *testing.T, c testdesk.Case, by app.Actor, step desk.ReviewStep, text string) error {
	return c.Review(t.Context(), by, c.At(), 1, len(c.View().Decisions[0].Reviews), step, text)
}

func TestAFlaggedCaseKeptInFullStaysToBeReviewed(t *testing.T) {
	d := testdesk.New(t)
	for _, leave := range []func(testdesk.Case) error{
		func(c testdesk.Case) error { return c.CloseCase(t.Context(), c.Uma, c.At(), desk.NotTaken, 0, "") },
		func(c testdesk.Case) error { return c.Reopen(t.Context(), c.Uma, c.At(), "Wrong face") },
	} {
		application := testdesk.Application(d.Now().String(), 300_000)
		application.SendTo = nil
		application.ActualRating = application.OwnRating
		application.ActualReason = "A second opinion"
		c := d.Open(application).Decided()
		require.NoError(t, markInForce(t, c, c.At()))
		require.NoError(t, leave(c))
	}
	_, total, err := d.ReviewQueue(t.Context(), d.Akira, []desk.ReviewStep{desk.Unreviewed}, "", 1)
	require.NoError(t, err)
	assert.Equal(t, 2, total)
}

func TestWhoeverApprovesAnOverrideLeavesItsReviewToAnother(t *testing.T) {
	d := testdesk.New(t)
	approved := func(name string) testdesk.Case {
		c := override(t, d.Offered(name))
		require.NoError(t, c.ResolveOverride(t.Context(), d.Akira, c.At(), 1, true, "For the relationship"))
		return c
	}
	require.NoError(t, reviewing(t, approved("With one actuary"), d.Akira, desk.SignedOff, ""))
	another := d.Add("Anya", access.Actuary)
	c := approved("With two")
	require.ErrorContains(t, reviewing(t, c, d.Akira, desk.SignedOff, ""), "You approved this override")
	require.NoError(t, reviewing(t, c, d.Akira, desk.Queried, "A second thought"))
	assert.NoError(t, reviewing(t, c, another, desk.SignedOff, ""))
}

func TestErasingALifeClosesItsQuery(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").InForce()
	require.NoError(t, reviewing(t, c, c.Akira, desk.Queried, "Why Elm?"))
	require.Contains(t, traysOf(t, c), desk.ToAnswer)
	require.NoError(t, c.Lapsed().EraseLife(t.Context(), c.Maria, c.View().Life.ID))
	assert.NotContains(t, traysOf(t, c), desk.ToAnswer)
	assert.Zero(t, testdb.Count(t, c.URL, "decisions WHERE review = 'queried'"))
	require.ErrorContains(t, reviewing(t, c, c.Uma, desk.Answered, "To what?"), "no query")

	require.NoError(t, reviewing(t, c, c.Akira, desk.Queried, "Asked again"))
	assert.Contains(t, traysOf(t, c), desk.ToAnswer)
}
