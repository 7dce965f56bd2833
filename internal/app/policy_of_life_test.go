package app_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAnImportedPolicyCountsOnItsSecondLifeAndFollowsIt(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	must(d.ImportCessions(ctx, d.Anita, d.Cessions(march.First.First(), strings.Replace(jointPolicy, ",,,,,", ",,,,Diabetes,", 1))))
	policy := func() *inforce.Record { return must(d.Policy(ctx, d.Anita, 1)) }
	at := app.PolicyRevision{ID: 1, Seen: app.Latest}
	first := policy().Lives[0]
	second := policy().Lives[1]
	exposure := must(d.LifeView(ctx, d.Uma, second.ID)).Exposure
	held := []library.Holding{{Reinsurer: "elm", Ceded: 2_000_000}}
	assert.Equal(t, desk.Exposure{Kept: 1_000_000, Cover: 3_000_000, Held: held}, exposure)
	assert.ErrorContains(t, d.SaveOutsidePolicy(ctx, d.Uma, first.ID, inforce.Policy{Number: "p-2", Face: 1}), "changes only by an event")
	assert.ErrorContains(t, d.MergeLives(ctx, d.Uma, first.ID, second.ID), "two lives on policy P-2")
	assert.ErrorContains(t, d.EraseLife(ctx, d.Maria, second.ID), "has a cession in force")

	application := testdesk.Application("Cyd Quill", 2_000_000)
	application.Life.Birth = civil.On(1962, 4, 5)
	duplicate := d.Open(application)
	require.NoError(t, d.CloseCase(ctx, d.Uma, duplicate.At(), desk.Withdrawn, 0, ""))
	survivorID := duplicate.View().Life.ID
	require.NoError(t, d.MergeLives(ctx, d.Uma, survivorID, second.ID))
	assert.Equal(t, library.Insured{Sex: library.Male, Class: "nonsmoker", Age: library.Age{Nearest: 50, Last: 49}},
		*policy().Terms.Risk.Second)

	require.NoError(t, d.EnterEvent(ctx, d.Anita, at, inforce.Event{Kind: inforce.Lapse, On: civil.Of(d.Now())}))
	assert.Equal(t, desk.Exposure{}, must(d.LifeView(ctx, d.Uma, survivorID)).Exposure)
	keepOutside(t, d, survivorID, "OLD-1", 4_000_000)
	preview := must(d.PreviewPolicyStep(ctx, d.Anita, at, inforce.Step{Event: reversalOfEvent(1)}))
	assert.Contains(t, strings.Join(preview.Warnings, " "), "$5,000,000 would be kept on this life")

	require.NotEmpty(t, policy().Terms.Takeover.BilledOn.Impairment)
	require.NoError(t, d.EraseLife(ctx, d.Maria, survivorID))
	assert.Empty(t, policy().Terms.Impairment+policy().Terms.Takeover.BilledOn.Impairment, "a code tells of health")
	assert.ErrorContains(t, d.EnterEvent(ctx, d.Anita, at, reversalOfEvent(1)), "cannot come back in force")
	require.NotEmpty(t, policy().Lines)
	for _, line := range policy().Lines {
		assert.Equal(t, inforce.Identity{Name: first.Name, Birth: first.Birth, SecondName: "Erased"}, line.Identity)
	}
	for _, secret := range []string{"Quill", "Cy Sample", "1952-04-05"} {
		requireNowhere(t, d.URL, true, secret)
	}
	requireSound(t, d)
}

func TestALaterReductionPutsNoAutomaticCoverInDoubt(t *testing.T) {
	d := testdesk.New(t)
	earlier := unsent(t, d, "Sam Sample", 2_000_000).placed().issued()
	later := unsent(t, d, "Sam Sample", 1_000_000).placed().issued()
	assert.Len(t, earlier.Policy().Lines, len(earlier.View().Decision().Cessions), "each member of the pool is billed")
	require.NoError(t, earlier.Enter(reducedTo(d, 500_000)))
	assert.Empty(t, later.doubts())
	members := named(t, reportOf(t, d, march).Document.Tables(), "Shares in pools, in force")
	life := must(d.LifeView(t.Context(), d.Uma, later.View().Life.ID))
	assert.EqualValues(t, 1_500_000, life.Exposure.Cover)
	assert.InDelta(t, float64(life.Exposure.Cover-life.Exposure.Kept), members.Total[2].Number, 0)
}
