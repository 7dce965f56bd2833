package app_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func addPolicy(t *testing.T, c testdesk.Case, number string, kept money.Dollars) {
	policy := inforce.Policy{Number: number, Face: 5_000_000, Retained: kept}
	require.NoError(t, c.SaveOutsidePolicy(t.Context(), c.Uma, c.View().Life.ID, policy))
}

func traysOf(t *testing.T, c testdesk.Case) (trays []desk.Tray) {
	var filters []desk.Filter
	for _, tray := range desk.Trays {
		filters = append(filters, desk.Filter{Tray: tray})
	}
	listings, err := c.FindCases(t.Context(), c.Uma, filters...)
	require.NoError(t, err)
	for _, listing := range listings {
		if slices.ContainsFunc(listing.Cases, func(s desk.Summary) bool { return s.Ref == c.Ref }) {
			trays = append(trays, listing.Tray)
		}
	}
	return trays
}

func warningsOf(c testdesk.Case) string { return strings.Join(c.View().StepWarnings(), "\n") }

func excessesOf(t *testing.T, c testdesk.Case) []desk.Excess {
	life, err := c.LifeView(t.Context(), c.Uma, c.View().Life.ID)
	require.NoError(t, err)
	return life.Retention.Excesses()
}

// termsWith names a sample reinsurer by its first word.
func termsWith(reinsurer string, percent float64, retained money.Dollars) *placement.Terms {
	return &placement.Terms{
		IssueRating: pricing.Rating{Percent: percent},
		Reinsurers:  []string{reinsurer + " Sample Re"},
		Retained:    retained,
	}
}

func markInForce(t *testing.T, c testdesk.Case, at app.CaseRevision) error {
	file := c.View()
	details := desk.IssueDetails{Number: "P-" + string(c.Ref), IssuedOn: file.Act.Today()}
	return c.PutInForce(t.Context(), c.Uma, at, len(file.Decisions), details)
}

func requireSound(t *testing.T, d *testdesk.Desk) {
	_, err := d.VerifyTrail(t.Context(), d.Audrey)
	require.NoError(t, err)
}

func TestMoreKeptOnTheLifeVoidsADecisionThatNobodyIsBoundTo(t *testing.T) {
	d := testdesk.New(t)
	small := func(name string) testdesk.Case {
		application := testdesk.Application(name, 600_000)
		application.SendTo = nil
		return d.Open(application)
	}
	proposed := func(name string) testdesk.Case {
		c := keeping(d, name)
		terms := termsWith("Alder", 225, 900_000)
		choice := desk.Choice{Worksheet: c.View().Live.Hash(), Terms: terms, Reason: "Caution"}
		require.NoError(t, c.Decide(t.Context(), c.Uma, c.At(), choice))
		return c
	}
	for stage, start := range map[string]func(string) testdesk.Case{
		"decided":      func(name string) testdesk.Case { return keeping(d, name).Decided() },
		"kept in full": func(name string) testdesk.Case { return small(name).Decided() },
		"proposed":     proposed,
	} {
		byPolicy := start(stage + " policy")
		addPolicy(t, byPolicy, stage, 1_000_000)
		byMerge := start(stage + " merge")
		other := keeping(d, stage+" other").InForce()
		require.NoError(t, d.MergeLives(t.Context(), d.Uma, byMerge.View().Life.ID, other.View().Life.ID))

		for _, c := range []testdesk.Case{byPolicy, byMerge} {
			file := c.View()
			require.Nil(t, file.Decision(), stage)
			assert.Contains(t, file.Decisions[0].EndCause, "against a limit of $1,000,000")
			assert.Error(t, c.TryAccept())
			assert.Error(t, markInForce(t, c, c.At()))
			assert.Zero(t, file.Live.Worksheet.RetentionLimit)
			assert.Empty(t, excessesOf(t, c))
			assert.NotEmpty(t, traysOf(t, c))
		}
		assert.Empty(t, other.View().Breaches)
	}
	requireSound(t, d)
}

func TestABreachAfterAcceptanceWaitsForAnAnswer(t *testing.T) {
	d := testdesk.New(t)
	c := keeping(d, "Sam Sample").Accepted()
	oldPage := app.CaseRevision{Ref: c.Ref, Seen: c.View().Revision}
	addPolicy(t, c, "OLD-1", 1_000_000)
	assert.Contains(t, warningsOf(c), "$2,000,000 is kept on this life, against a limit of $1,000,000")
	require.ErrorAs(t, markInForce(t, c, oldPage), new(*app.Stale), "a page drawn before the warning cannot go past it")
	require.NoError(t, markInForce(t, c, c.At()))
	assert.Contains(t, traysOf(t, c), desk.InBreach)

	require.ErrorAs(t, c.AnswerBreach(t.Context(), c.Uma, c.At(), 2_000_000, "Mine"), new(app.Forbidden))
	require.ErrorContains(t, c.AnswerBreach(t.Context(), c.Maria, c.At(), 2_000_000, ""), "answer: is required")
	require.ErrorAs(t, c.AnswerBreach(t.Context(), c.Maria, c.At(), 1_500_000, "A smaller one"), new(*app.Stale))
	require.NoError(t, c.AnswerBreach(t.Context(), c.Maria, c.At(), 2_000_000, "The board has agreed"))
	assert.NotContains(t, traysOf(t, c), desk.InBreach)
	assert.Equal(t, desk.Approved, excessesOf(t, c)[0].Outcome)

	addPolicy(t, c, "OLD-2", 1)
	assert.EqualValues(t, 2_000_001, c.View().OpenBreach().Kept, "an answer covers no more than it saw")
	addPolicy(t, c, "OLD-2", 0)
	assert.Nil(t, c.View().OpenBreach(), "a correction ends it")
	assert.Empty(t, warningsOf(c))
	requireSound(t, d)
}

func TestABreachEndsWhenTheOtherPolicyDoes(t *testing.T) {
	d := testdesk.New(t)
	first, second := keeping(d, "Samuel Sample").InForce(), keeping(d, "Sam Sample").InForce()
	require.Equal(t, []desk.Life{first.View().Life}, second.View().Duplicates)
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, first.View().Life.ID, second.View().Life.ID))
	assert.Empty(t, second.View().Duplicates)
	assert.Equal(t, []desk.Excess{{Ref: second.Ref, Kept: 2_000_000, Limit: 1_000_000, Outcome: desk.NeedsAnswer}}, excessesOf(t, first))
	require.NotNil(t, second.View().OpenBreach())

	require.NoError(t, first.CloseCase(t.Context(), d.Uma, first.At(), desk.Lapsed, 0, ""))
	assert.Nil(t, second.View().OpenBreach())
}

func TestACorrectedAgeIsHeldToItsOwnLimit(t *testing.T) {
	c := keeping(testdesk.New(t), "Sam Sample").InForce()
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = life.Birth.AddMonths(-12 * 23) }))
	assert.EqualValues(t, 500_000, c.View().OpenBreach().Limit)
}

func TestTwoCasesDecidedAsRecommendedAreNoBreach(t *testing.T) {
	d := testdesk.New(t)
	worse := testdesk.Application("Sam Sample", 3_000_000)
	worse.OwnRating = &pricing.Rating{Percent: 300}
	first := d.Open(worse).Reply("alder", "T10").Decided()
	second := keeping(d, "Sam Sample").Accepted()
	require.EqualValues(t, 500_000, first.View().Retained())
	require.EqualValues(t, 500_000, second.View().Retained())
	assert.NotContains(t, warningsOf(first)+warningsOf(second), "breached")
	assert.Empty(t, excessesOf(t, first))
	assert.NoError(t, first.TryAccept())
}

// A release before the rule could store this, and the server may not have looked at the case since.
func TestAnExcessFromBeforeTheUpgradeIsCaughtAtEachStep(t *testing.T) {
	d := testdesk.New(t)
	decided := keeping(d, "Decided").Decided()
	accepted := keeping(d, "Accepted").Accepted()
	d.AsIfUpgraded(`INSERT INTO policies (life_id, number, face, retained, end_cause)
		SELECT id, name, 1000000, 1000000, '' FROM lives; UPDATE cases SET recheck = true`)
	require.ErrorContains(t, decided.TryAccept(), "Retention is breached")
	assert.Contains(t, warningsOf(accepted), "Retention is breached")

	require.NoError(t, d.RunMaintenance(t.Context()))
	assert.Nil(t, decided.View().Decision())
	assert.Contains(t, traysOf(t, accepted), desk.InBreach)
	assert.Zero(t, testdb.Count(t, d.URL, "cases WHERE recheck"))
	requireSound(t, d)
}

func TestOnlyAReplyAfterTheRevisedSheetReconfirms(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	c.Pass(day)
	beforeTheRise := c.Now()
	c.Pass(day)
	require.NoError(t, c.Amend(withFace(5_000_000)))
	require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{4, 5, 6}, 0))
	outdated := func() bool { return c.View().NeedsReconfirming(c.View().Submission("elm")) }

	old := c.Answer("elm", "T3")
	old.ReceivedAt = beforeTheRise
	old.Reconfirms = true
	require.ErrorContains(t, c.RecordReply(t.Context(), c.Uma, c.At(), old), "before the case changed")
	old.Reconfirms = false
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), old))
	assert.True(t, outdated())
	assert.Contains(t, traysOf(t, c), desk.ToReconfirm)
	assert.Contains(t, strings.Join(c.View().WarningsOn(must(c.View().Live.Review(nil, company.Settings{}))), " "), "must reconfirm")

	c.Reply("elm", "decline")
	assert.False(t, outdated())
	require.NoError(t, c.Amend(withFace(6_000_000)))
	c.Reply("elm", "T6")
	assert.True(t, outdated(), "a reinsurer that had declined was sent no sheet for the second rise")
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAChangeUnderAnAcceptedOfferIsWarnedOf(t *testing.T) {
	d := testdesk.New(t)
	for _, words := range []string{"decline", "T8", "T4 subj to EKG", "T4 with aviation exclusion", "No capacity", "T4 up to $1M"} {
		c := d.Offered(words).Accepted()
		oldPage := app.CaseRevision{Ref: c.Ref, Seen: c.View().Revision}
		assert.Contains(t, warningsOf(c.Reply("elm", words)), "Elm Sample Re's reply has changed since its offer was accepted", words)
		assert.Contains(t, traysOf(t, c), desk.ToCheck)
		require.ErrorAs(t, markInForce(t, c, oldPage), new(*app.Stale))
		require.NoError(t, markInForce(t, c, c.At()))
		assert.Equal(t, "Despite the warning", must(c.History(t.Context(), c.Uma, c.Ref))[0].Private[1].Field)
	}
	c := d.Offered("Unchanged").Accepted().Reply("elm", "T4 good for 200 days").Reply("alder", "decline")
	assert.Empty(t, warningsOf(c))
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth -= 3 }))
	assert.Contains(t, warningsOf(c), "must reconfirm")
	require.NoError(t, c.Reconfirm(t.Context(), c.Uma, c.At(), "elm"))
	assert.Empty(t, warningsOf(c))
}

func TestADifferentOverrideWithTheSameReasonIsStale(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	at := app.CaseRevision{Ref: c.Ref, Seen: c.View().Revision}
	hash := c.View().Live.Hash()
	decide := func(percent float64, reinsurer string, kept money.Dollars) error {
		terms := termsWith(reinsurer, percent, kept)
		return c.Decide(t.Context(), c.Uma, at, desk.Choice{Worksheet: hash, Terms: terms, Reason: "Service"})
	}
	require.NoError(t, decide(200, "Alder", 200_000))
	require.NoError(t, decide(200, "Alder", 200_000), "the very same is a repeat")
	for _, err := range []error{decide(200, "Alder", 300_000), decide(175, "Alder", 200_000), decide(200, "Elm", 200_000)} {
		assert.ErrorAs(t, err, new(*app.Stale))
	}
}

func TestAPolicyInForceIsReopenedToCorrectItsTerms(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").InForce()
	policy := desk.IssueDetails{Number: "P-1", IssuedOn: c.View().Act.Today(), References: []string{"E-9"}}
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), 1, policy))
	c.Pass(130 * day)
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "The face was mistyped"))
	told := c.View().LastNotice("elm", desk.Withdrawal).Text
	assert.Contains(t, told, "its terms need correcting")
	assert.NotContains(t, told, "not taken")

	require.NoError(t, c.Amend(withFace(1_500_000)), "although its offers have expired since")
	file := c.Reply("elm", "T4").Accepted().View()
	require.Equal(t, policy, file.IssueDetailsSoFar())
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), 2, policy))
	assert.Equal(t, desk.InForce, c.View().State)
	assert.Zero(t, testdb.Count(t, c.URL, "activity WHERE kind = 'not_taken'"))
	assert.Equal(t, []int{1_500_000}, testdb.Column[int](t, c.URL,
		"SELECT sum(face)::integer FROM activity WHERE kind IN ('placed', 'placed_again', 'reversed')"))
}

func TestAPolicyBeingCorrectedStillHoldsItsRetention(t *testing.T) {
	d := testdesk.New(t)
	c := keeping(d, "Sam Sample").InForce()
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "The rating was mistyped"))
	second := keeping(d, "Sam Sample")
	assert.Zero(t, second.View().Live.Worksheet.RetentionLimit)
	assert.EqualValues(t, 1_000_000, c.View().Live.Worksheet.RetentionLimit, "its own share is still its own to decide on")
	assert.Equal(t, desk.StepCorrect, stepsOf(c)[0])
	require.ErrorContains(t, c.CloseCase(t.Context(), c.Uma, c.At(), desk.Withdrawn, 0, ""), "must be one of not_taken")

	c.Decided()
	addPolicy(t, c, "OLD-1", 500_000)
	require.ErrorContains(t, c.TryAccept(), "Retention is breached")
	assert.EqualValues(t, 1_500_000, c.View().OpenBreach().Kept, "the old decision is still in force")
	d.Pass(200 * day)
	require.NoError(t, d.RunMaintenance(t.Context()))
	assert.EqualValues(t, 1_000_000, c.View().Retained(), "it does not expire with its offers")
	requireSound(t, d)

	require.NoError(t, c.CloseCase(t.Context(), c.Uma, c.At(), desk.NotTaken, 0, ""))
	assert.Zero(t, c.View().Retained())
	assert.Nil(t, c.View().OpenBreach())
}

func TestASendingDatedBeforeTheChangeNeedsReconfirming(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	before := c.Now()
	c.Pass(3 * day)
	require.NoError(t, c.Amend(withFace(6_000_000)))
	require.NoError(t, c.Shop(t.Context(), c.Uma, c.At(), []library.Key{"hazel"}, before))
	require.NoError(t, c.Shop(t.Context(), c.Uma, c.At(), []library.Key{"birch"}, time.Time{}))
	outdated := func(key library.Key) bool { return c.View().NeedsReconfirming(c.View().Submission(key)) }
	assert.True(t, outdated("hazel"))
	assert.False(t, outdated("birch"))
	require.NoError(t, c.CorrectSent(t.Context(), c.Uma, c.At(), "birch", before))
	assert.True(t, outdated("birch"))
	requireSound(t, c.Desk)
}

func TestAChangeOfAgeVoidsACaseKeptInFull(t *testing.T) {
	application := testdesk.Application("Sam Sample", 400_000)
	application.SendTo = nil
	c := testdesk.New(t).Open(application).Decided()
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = life.Birth.AddMonths(-12 * 15) }))
	assert.Equal(t, desk.Draft, c.View().State)
}

func TestAMergeSaysWhatEachChoiceOfDetailsWouldDo(t *testing.T) {
	d := testdesk.New(t)
	young, old := testdesk.Application("Sam Sample", 400_000), testdesk.Application("Sam Sample", 3_000_000)
	young.SendTo = nil
	old.Life.Birth = old.Life.Birth.AddMonths(-12 * 23)
	placed := d.Open(old).Reply("alder", "T5").InForce()
	require.EqualValues(t, 500_000, placed.View().Retained())
	pending := d.Open(young).Decided()
	youngID := pending.View().Life.ID
	oldID := placed.View().Life.ID

	assert.Contains(t, must(d.MergeEffects(t.Context(), d.Uma, oldID, youngID))[0], "will be void")
	assert.Equal(t, []string{"If its age at issue or sex changes, policy P-FAC-2026-0001 will be billed again."},
		must(d.MergeEffects(t.Context(), d.Uma, youngID, oldID)))
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, youngID, oldID))
	assert.NotNil(t, pending.View().Decision())
}

func TestACaseJoinsTheNamesakeThatItWasOpenedOn(t *testing.T) {
	d := testdesk.New(t)
	application := testdesk.Application("John Sample", 1_000_000)
	first := d.Open(application).View().Life
	application.Namesake = true
	second := d.Open(application).View().Life
	application.Namesake = false

	_, err := d.OpenCase(t.Context(), d.Uma, application)
	require.ErrorContains(t, err, "is that of 2 people on file")
	application.Life = second
	assert.Equal(t, second.ID, d.Open(application).View().Life.ID)
	application.Life.Name = "Joan Sample"
	_, err = d.OpenCase(t.Context(), d.Uma, application)
	require.ErrorContains(t, err, "is not the life that you chose")

	require.NoError(t, d.MergeLives(t.Context(), d.Uma, second.ID, first.ID))
	assert.Equal(t, second.ID, d.Open(testdesk.Application("John Sample", 1_000_000)).View().Life.ID)
	assert.NotEqual(t, d.Offered("ゴトウ ケン").View().Life.ID, d.Offered("コトウ ゲン").View().Life.ID)
}

func TestANumberIsOneInAnyLetterCase(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample")
	other := d.Offered("Other Sample").Accepted()
	life := c.View().Life.ID
	addPolicy(t, c, "P-100", 100_000)
	again := inforce.Policy{Number: "p-100", Face: 5_000_000, Retained: 200_000}
	require.ErrorContains(t, d.AddOutsidePolicy(t.Context(), d.Uma, life, again), "P-100 is already on this life, with $100,000 kept")
	require.ErrorContains(t, d.SaveOutsidePolicy(t.Context(), d.Uma, other.View().Life.ID, again), "another life")
	require.ErrorContains(t, d.PutInForce(t.Context(), d.Uma, other.At(), 1, desk.IssueDetails{Number: "p-100"}), "is already that of")
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, life, again))
	assert.EqualValues(t, 200_000, c.View().Limits.Kept)

	testdb.Exec(t, d.URL, fmt.Sprintf(`INSERT INTO policies (life_id, number, face, retained, end_cause)
		VALUES (%d, 'p-100', 5000000, 1, '')`, life))
	assert.ElementsMatch(t, []string{"P-100", "p-100"}, must(d.LifeView(t.Context(), d.Uma, life)).Twins)
	twins := desk.LifeFilter{WithTwinNumbers: true, Size: 10}
	assert.Len(t, must(d.FindLives(t.Context(), d.Uma, twins)), 1)
	addPolicy(t, c, "p-100", 0)
	assert.Empty(t, must(d.FindLives(t.Context(), d.Uma, twins)))
	assert.EqualValues(t, 200_000, c.View().Limits.Kept, "each of two that are stored is still itself")

	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Application = "A-1" }))
	assert.ErrorContains(t, other.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Application = "a-1" }), "is already that of case")
}

func TestCommandsThatCollideAreRetriedOrRefusedByCause(t *testing.T) {
	d := testdesk.New(t)
	for round := range 6 {
		a, b := d.Offered(fmt.Sprint("A", round)).Accepted(), d.Offered(fmt.Sprint("B", round)).Accepted()
		number := fmt.Sprint("N-", round)
		today := a.View().Act.Today()
		lives := []int64{a.View().Life.ID, b.View().Life.ID}
		worked, failures := atOnce(
			func() error {
				return d.PutInForce(t.Context(), d.Uma, a.At(), 1, desk.IssueDetails{Number: number, IssuedOn: today})
			},
			func() error {
				return d.PutInForce(t.Context(), d.Uma, b.At(), 1, desk.IssueDetails{Number: number, IssuedOn: today})
			},
			func() error {
				return d.SaveOutsidePolicy(t.Context(), d.Uma, lives[1], inforce.Policy{Number: strings.ToLower(number), Face: 1})
			},
		)
		require.Equal(t, 1, worked)
		for _, err := range failures {
			assert.ErrorContains(t, err, "is already")
		}
		apply := func(c testdesk.Case) func() error {
			file := c.View()
			file.Application = number
			return func() error { return d.AmendCase(t.Context(), d.Uma, c.At(), file.Life, file.SecondLife, file.Terms) }
		}
		_, failures = atOnce(apply(a), apply(b))
		require.Len(t, failures, 1)
		assert.ErrorContains(t, failures[0], "is already that of case")

		merge := func() error { return d.MergeLives(t.Context(), d.Uma, lives[0], lives[1]) }
		note := func() error { return d.AddNote(t.Context(), d.Uma, b.At(), "Meanwhile") }
		_, failures = atOnce(merge, note, note, merge, note)
		require.Empty(t, failures)
	}
	requireSound(t, d)
}
