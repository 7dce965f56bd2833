package app_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// needingElm cedes all of $3,000,000 to Elm, whose capacity is $5,000,000. The insurer would decline it, so it keeps nothing.
func needingElm(d *testdesk.Desk, name string) testdesk.Case {
	application := testdesk.Application(name, 3_000_000)
	application.OwnRating = nil
	return d.Open(application).Reply("elm", "T4")
}

func TestTwoCasesOnOneLifeNeverExceedAReinsurersCapacity(t *testing.T) {
	d := testdesk.New(t)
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
	d := testdesk.New(t)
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

func TestAnUpgradeSaysWhatItChangedAndLeavesTheDecision(t *testing.T) {
	d := testdesk.New(t)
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
	require.NoError(t, d.RecordConsent(ctx, d.Uma, c.At(), 1, "cedar", 0, "Spoke to Quill"))
	assert.NotContains(t, traysOf(t, c), desk.ToConsent)
	consent := c.View().Decision().ConsentOf("cedar")
	assert.Equal(t, d.Uma.Person, consent.By)
	assert.Equal(t, "Spoke to Quill", consent.Note)

	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.NotTaken, 0, ""))
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	requireNowhere(t, d.URL, true, "Quill")
	requireSound(t, d)
}
