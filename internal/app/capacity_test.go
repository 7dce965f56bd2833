package app_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// whereElmTakesAll is a desk on which Elm's treaty lets the insurer keep nothing.
func whereElmTakesAll(t *testing.T) *testdesk.Desk {
	d := testdesk.New(t)
	today := civil.Of(d.Now())
	treaty := *allVersionsOf(t, d).On(today).TreatyByKey("elm")
	treaty.MinRetention = 0
	approveDrafts(t, d, draftEntry(t, d, "elm", today, &treaty))
	return d
}

// needingElm cedes all of $3,000,000 to Elm, whose capacity is $5,000,000. The insurer would decline it, so it keeps nothing.
func needingElm(d *testdesk.Desk, name string) testdesk.Case {
	application := testdesk.Application(name, 3_000_000)
	application.OwnRating = nil
	return d.Open(application).Reply("elm", "T4")
}

func TestTwoCasesOnOneLifeNeverExceedAReinsurersCapacity(t *testing.T) {
	d := whereElmTakesAll(t)
	for round := range 5 {
		first := needingElm(d, fmt.Sprint("Life ", round))
		second := needingElm(d, fmt.Sprint("Life ", round))
		require.Zero(t, first.View().Placement().Retained, "or retention would settle the race")
		worked, failures := atOnce(deciding(t, first, d.Uma), deciding(t, second, d.Ulrich))
		require.Equal(t, 1, worked)
		assert.ErrorContains(t, failures[0], "a reinsurer's capacity")
	}
}

func TestCapacityIsHeldFromTheDecisionUntilThePolicyEnds(t *testing.T) {
	d := whereElmTakesAll(t)
	ctx := t.Context()
	first := needingElm(d, "Sam Sample")
	second := needingElm(d, "Sam Sample")
	held := func() []library.Holding { return second.View().Live.Origin.Held }
	all := []library.Holding{{Reinsurer: "elm", Ceded: 3_000_000}}
	assert.Empty(t, held())
	first.InForce()
	assert.Equal(t, all, held())
	assert.EqualValues(t, 2_000_000, *second.View().Live.Worksheet.Offers[0].Capacity)
	assert.Empty(t, first.View().Prior.Held, "a case does not count itself")

	reopenToCorrect(t, first)
	assert.Equal(t, all, held())
	first.Decided()
	assert.Equal(t, all, held(), "the correction and the policy are one cession")
	require.NoError(t, d.CloseCase(ctx, d.Uma, first.At(), desk.NotTaken, 0, ""))
	assert.Empty(t, held())

	duplicate := needingElm(d, "Samuel Sample").Decided()
	require.NoError(t, d.MergeLives(ctx, d.Uma, second.Decided().View().Life.ID, duplicate.View().Life.ID))
	assert.Contains(t, strings.Join(second.View().StepWarnings(), " "), "leaves it $2,000,000 of capacity")
}

func TestAReinsurerStaysOverCapacityUntilThatIsMended(t *testing.T) {
	d := whereElmTakesAll(t)
	ctx := t.Context()
	first := needingElm(d, "Jens Yarrow").Decided()
	second := needingElm(d, "Jens Yarow").Decided()
	life := first.View().Life.ID
	duplicate := second.View().Life.ID
	assert.Contains(t, fmt.Sprint(must(d.MergeEffects(ctx, d.Uma, life, duplicate))), "would have $6,000,000 on this life")
	require.NoError(t, d.MergeLives(ctx, d.Uma, life, duplicate))

	const over = "Elm Sample Re has $6,000,000 on this life, which is over its capacity"
	for _, c := range []testdesk.Case{first, second} {
		assert.Contains(t, warningsOf(c), over)
		require.NoError(t, c.TryAccept())
		assert.Contains(t, warningsOf(c), over)
		require.NoError(t, markInForce(t, c, c.At()))
		assert.Contains(t, fmt.Sprint(c.View().Warnings()), over)
		assert.Contains(t, fmt.Sprint(must(d.History(ctx, d.Uma, c.Ref))), over, "the trail records that it went ahead")
	}
	assert.Len(t, must(d.LifeView(ctx, d.Uma, life)).OverCapacity, 1)
	listed, _, err := d.PageOfCases(ctx, d.Uma, app.CasePage{Limit: 5})
	require.NoError(t, err)
	assert.Equal(t, desk.CapacityExceeded, listed[0].Cautions(civil.Of(d.Now()), nil)[0].Code)

	require.NoError(t, d.CloseCase(ctx, d.Uma, first.At(), desk.Lapsed, 0, ""))
	assert.NotContains(t, warningsOf(second), "capacity")
	assert.Empty(t, must(d.LifeView(ctx, d.Uma, life)).OverCapacity)
	requireSound(t, d)
}

func TestAnOverrideOrANamedAmountIsNoExcessOverCapacity(t *testing.T) {
	d := whereElmTakesAll(t)
	requireNone := func(cases ...testdesk.Case) {
		t.Helper()
		for _, c := range cases {
			require.Empty(t, c.View().OverCapacity)
		}
	}
	first := needingElm(d, "Sam Sample").Decided()
	overridden := needingElm(d, "Sam Sample")
	overrideWith(t, overridden, termsWith("Elm", 200, 0))
	requireNone(first, overridden)

	named := needingElm(d, "Samuel Sample").Reply("elm", "T4 up to $3M").Decided()
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, first.View().Life.ID, named.View().Life.ID))
	requireNone(first, overridden, named)
}

func TestAnUpgradeSaysWhatItChangedAndLeavesTheDecision(t *testing.T) {
	d := whereElmTakesAll(t)
	untouched := d.Offered("Kit Example")
	first := needingElm(d, "Sam Sample").Decided()
	second := needingElm(d, "Samuel Sample").Decided()
	decision := second.View().Decision()
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, first.View().Life.ID, second.View().Life.ID))
	assert.Empty(t, second.View().UpgradeChange)

	d.AsIfUpgraded(`UPDATE cases SET before_upgrade = true, recheck = true`)
	require.NoError(t, d.RunMaintenance(t.Context()))
	view := second.View()
	assert.Contains(t, view.UpgradeChange, "Under the earlier rules: Issue at")
	assert.Contains(t, view.UpgradeChange, "Now: No placement. The recorded decision stands")
	assert.Equal(t, decision, view.Decision())
	assert.Equal(t, view.UpgradeChange, must(d.History(t.Context(), d.Uma, second.Ref))[0].Summary)
	assert.Empty(t, untouched.View().UpgradeChange)
	require.NoError(t, second.TryAccept())
	assert.Empty(t, second.View().UpgradeChange)
	requireSound(t, d)
}

func TestOnlyPagesInsistOnConsent(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample")
	overrideWith(t, c, termsWith("Cedar", 200, 0))
	assert.ErrorContains(t, d.AcceptWithConsent(ctx, d.Uma, c.At(), 1, 0), "Record the consent before accepting")
	require.NoError(t, c.TryAccept())
	assert.Contains(t, traysOf(t, c), desk.ToConsent)
	shown := func(view *desk.CaseView) string { return fmt.Sprint(view.ViewOf(view.Placement()).Warnings) }
	assert.Contains(t, shown(c.View()), "must consent")
	require.NoError(t, d.RecordConsent(ctx, d.Uma, c.At(), 1, "cedar", 0, "Spoke to Quill"))
	assert.NotContains(t, shown(c.View()), "must consent")
	assert.Contains(t, fmt.Sprint(c.View().Record.Choice.Warnings), "must consent", "the record is as it was")
	assert.NotContains(t, traysOf(t, c), desk.ToConsent)
	consent := c.View().Decision().ConsentOf("cedar")
	assert.Equal(t, d.Uma.Person, consent.By)
	assert.Equal(t, "Spoke to Quill", consent.Note)

	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.NotTaken, 0, ""))
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	requireNowhere(t, d.URL, true, "Quill")
	requireSound(t, d)
}

func TestTheUpgradeAsksForConsentOnlyWhereNothingIsAccepted(t *testing.T) {
	d := testdesk.New(t)
	decided := d.Offered("Ann Sample")
	accepted := d.Offered("Ben Example")
	asOffered := override(t, d.Offered("Cy Mockup"))
	overrideWith(t, decided, termsWith("Cedar", 200, 0))
	overrideWith(t, accepted, termsWith("Cedar", 200, 0))
	require.NoError(t, accepted.TryAccept())

	migration := must(os.ReadFile("../../migrations/0009_plans.up.sql"))
	marking := regexp.MustCompile(`(?s)UPDATE cessions .*?;`).Find(migration)
	d.AsIfUpgraded(`UPDATE cessions SET needs_consent = false; ` + string(marking))
	assert.Len(t, decided.View().MissingConsents(), 1)
	assert.Empty(t, accepted.View().MissingConsents())
	assert.Empty(t, asOffered.View().MissingConsents())
}

func TestAnIncreasingBenefitCountsAtItsHighestOnLaterCases(t *testing.T) {
	d := testdesk.New(t)
	today := civil.Of(d.Now())
	schedule := *allVersionsOf(t, d).On(today).Find(library.KindRetention, library.SoleKey).Item.(*library.Retention)
	schedule.CountsUltimate = true
	approveDrafts(t, d, draftEntry(t, d, library.SoleKey, today, &schedule))
	application := testdesk.Application("Sam Sample", 3_000_000)
	application.Product = "universal-life"
	application.Funding.Option = pricing.IncreasingBenefit
	growing := d.Open(application).Reply("alder", "T4")
	most := growing.View().Live.Worksheet.RetentionLimit
	require.Less(t, most, money.Dollars(900_000))
	overrideWith(t, growing, termsWith("Alder", 200, most))
	require.NoError(t, growing.TryAccept())

	assert.InDelta(t, 1_000_000, int64(d.Offered("Sam Sample").View().Prior.Kept), 10)
	assert.Nil(t, growing.View().Excess)
	addPolicy(t, growing, "OLD-1", 1_000)
	require.NotNil(t, growing.View().OpenBreach())
	assert.InDelta(t, 1_001_000, int64(growing.View().OpenBreach().Kept), 10)
	requireSound(t, d)
}

func TestAnIncreasingBenefitIsHeldAtItsHighestByATreatyThatCountsThat(t *testing.T) {
	d := testdesk.New(t)
	today := civil.Of(d.Now())
	treaty := *allVersionsOf(t, d).On(today).TreatyByKey("elm")
	treaty.CountsUltimate = true
	approveDrafts(t, d, draftEntry(t, d, "elm", today, &treaty))
	application := testdesk.Application("Sam Sample", 1_500_000)
	application.Product = "universal-life"
	application.Funding.Option = pricing.IncreasingBenefit
	first := d.Open(application).Reply("elm", "T4").InForce().View().Decision()
	require.Greater(t, first.UltimateMultiple, 1.2)

	ultimate := float64(first.Cessions[0].Ceded) * first.UltimateMultiple
	left := needingElm(d, "Sam Sample").View().Live.Worksheet.Offers[0].Capacity
	assert.InDelta(t, 5_000_000-ultimate, float64(*left), 1)
}
