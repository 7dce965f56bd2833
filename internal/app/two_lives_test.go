package app_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// onTwoLives is a survivorship case on two people whom testdesk.Application would find again by name.
func onTwoLives(first, second string) app.NewCase {
	application := testdesk.Application(first, 3_000_000)
	application.SecondLife = new(testdesk.Application(second, 0).Life)
	application.Product = "survivorship"
	application.SecondClass = "nonsmoker"
	application.OwnRating = &pricing.Rating{Percent: 200, Second: &pricing.Rating{Percent: 150}}
	return application
}

// keepingOnTwo decides to keep an amount of a case on two lives.
func keepingOnTwo(t *testing.T, c testdesk.Case, kept money.Dollars) testdesk.Case {
	terms := &placement.Terms{IssueRating: *c.View().OwnRating, Reinsurers: []string{"Alder Sample Re"}, Retained: kept}
	overrideWith(t, c.Reply("alder", "T4 / T2"), terms)
	return c
}

func keepOutside(t *testing.T, d *testdesk.Desk, lifeID int64, number string, kept money.Dollars) {
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, lifeID, inforce.Policy{Number: number, Face: 5_000_000, Retained: kept}))
}

func refsOf(t *testing.T, d *testdesk.Desk, filter desk.Filter) (refs []desk.Ref) {
	for _, c := range must(d.FindCases(t.Context(), d.Uma, filter))[0].Cases {
		refs = append(refs, c.Ref)
	}
	return refs
}

func TestWhatIsKeptOnTwoLivesCountsAgainstBoth(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	application := onTwoLives("Ann Sample", "Ben Example")
	application.Funding = library.Funding{Option: pricing.LevelBenefit, PremiumYears: 20, FundedToAge: 100}
	joint := d.Open(application)
	view := joint.View()
	ann := view.Life.ID
	ben := view.SecondLife.ID
	assert.Equal(t, application.Funding, view.Funding)
	keepOutside(t, d, ann, "OLD-1", 100_000)
	keepOutside(t, d, ben, "OLD-2", 300_000)
	assert.EqualValues(t, 300_000, joint.View().Live.Origin.AlreadyKept, "the more of the two")

	require.NoError(t, keepingOnTwo(t, joint, 600_000).TryAccept())
	single := d.Offered("Ben Example").View()
	assert.EqualValues(t, 900_000, single.Prior.Kept)
	assert.EqualValues(t, 8_000_000, single.Limits.Cover)
	assert.Equal(t, []library.Holding{{Reinsurer: "alder", Ceded: 2_400_000}}, single.Prior.Held)
	life := must(d.LifeView(ctx, d.Uma, ben))
	require.Len(t, life.Cases, 2)
	assert.Equal(t, view.SecondLife, life.Cases[1].SecondLife)
	assert.EqualValues(t, 900_000, must(d.FindLives(ctx, d.Uma, desk.LifeFilter{Words: "ben", Size: 5}))[0].Kept)
	assert.Equal(t, []desk.Ref{joint.Ref}, refsOf(t, d, desk.Filter{Words: "ann example"}))
	assert.Contains(t, refsOf(t, d, desk.Filter{Words: "OLD-2"}), joint.Ref)

	keepOutside(t, d, ben, "OLD-2", 500_000)
	require.NotNil(t, joint.View().OpenBreach())
	const onSecond = "$1,100,000 is kept on the second life, against a limit of $1,000,000"
	assert.Contains(t, warningsOf(joint), onSecond)
	assert.Contains(t, must(d.History(ctx, d.Uma, joint.Ref))[0].Summary, onSecond)
	keepOutside(t, d, ann, "OLD-1", 50_000)
	assert.EqualValues(t, 1_100_000, joint.View().OpenBreach().Kept, "room on one life does not end the breach on the other")
	keepOutside(t, d, ben, "OLD-2", 400_000)
	assert.Nil(t, joint.View().OpenBreach())
	requireSoundAndReplaying(t, d, 1)
}

func TestMoreKeptOnTheSecondLifeVoidsADecision(t *testing.T) {
	d := testdesk.New(t)
	joint := keepingOnTwo(t, d.Open(onTwoLives("Ann Sample", "Ben Example")), 600_000)
	keepOutside(t, d, joint.View().SecondLife.ID, "OLD-1", 500_000)
	assert.Nil(t, joint.View().Decision())
}

func TestTwoLivesNeverBecomeOnePerson(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	joint := d.Open(onTwoLives("Ann Sample", "Ben Example"))
	view := joint.View()
	assert.ErrorContains(t, d.MergeLives(ctx, d.Uma, view.Life.ID, view.SecondLife.ID), "one person of the two lives")
	_, err := d.MergeEffects(ctx, d.Uma, view.SecondLife.ID, view.Life.ID)
	assert.ErrorContains(t, err, "one person of the two lives")
	first, second := view.Life, *view.SecondLife
	first.ID, second.ID = 0, 0
	assert.ErrorContains(t, d.AmendCase(ctx, d.Uma, joint.At(), second, &first, view.Terms), "would swap the two lives")
	third := testdesk.Application("Cy Mockup", 0).Life
	assert.ErrorContains(t, d.AmendCase(ctx, d.Uma, joint.At(), second, &third, view.Terms), "make the second life the first")
	assert.ErrorContains(t, d.AmendCase(ctx, d.Uma, joint.At(), third, &first, view.Terms), "make the first life the second")
	single := d.Offered("Ben Example")
	assert.ErrorContains(t, single.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Ann Sample" }), string(joint.Ref))

	alias := d.Offered("Annie Sample").View().Life
	require.NoError(t, d.MergeLives(ctx, d.Uma, view.Life.ID, alias.ID))
	_, err = d.OpenCase(ctx, d.Uma, onTwoLives("Ann Sample", "Annie Sample"))
	assert.ErrorContains(t, err, "second_name: is the same person")
}

func TestEitherLifeCanBeCorrectedOrMerged(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	joint := keepingOnTwo(t, d.Open(onTwoLives("Ann Sample", "Ben Example")), 0)
	single := d.Offered("Ben Example")
	view := joint.View()
	view.Life.Name = "Anne Sample"
	view.SecondLife.Birth = civil.On(1979, time.May, 5)
	require.NoError(t, d.AmendCase(ctx, d.Uma, joint.At(), view.Life, view.SecondLife, view.Terms))
	assert.Equal(t, view.Lives(), joint.View().Lives())
	assert.Nil(t, joint.View().Decision())
	assert.Equal(t, *view.SecondLife, single.View().Life)

	survivor := d.Offered("Benjamin Example").View().Life
	require.NoError(t, d.MergeLives(ctx, d.Uma, survivor.ID, view.SecondLife.ID))
	assert.Equal(t, []desk.Life{view.Life, survivor}, joint.View().Lives())
	requireSound(t, d)
}

func TestErasingEitherLifeBlanksTheCasesThatNameIt(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	placed := keepingOnTwo(t, d.Open(onTwoLives("Ann Sample", "Zebedee Quill")), 0)
	require.NoError(t, d.AddNote(ctx, d.Uma, placed.At(), "Quill has gout"))
	second := *placed.View().SecondLife
	assert.ErrorContains(t, d.EraseLife(ctx, d.Maria, second.ID), string(placed.Ref)+" is still open")
	require.NoError(t, placed.TryAccept())
	require.NoError(t, d.PutInForce(ctx, d.Uma, placed.At(), 1, desk.IssueDetails{Number: "QUILL-1", IssuedOn: placed.View().Act.Today()}))

	former := d.Offered("Cy Sample")
	single := former.View()
	joined := onTwoLives("Cy Sample", "Zebedee Quill")
	joined.AppliedOn = single.AppliedOn
	require.NoError(t, d.AmendCase(ctx, d.Uma, former.At(), single.Life, joined.SecondLife, joined.Terms))
	assert.Equal(t, &second, former.View().SecondLife)
	require.NoError(t, d.AmendCase(ctx, d.Uma, former.At(), single.Life, nil, single.Terms))
	assert.ErrorContains(t, d.EraseLife(ctx, d.Maria, second.ID), string(former.Ref)+" is still open")
	require.NoError(t, d.CloseCase(ctx, d.Uma, former.At(), desk.Withdrawn, 0, ""))

	placed.EraseInForce(second.ID)
	requireNowhere(t, d.URL, true, "Quill")
	assert.True(t, placed.View().Erased())
	assert.Equal(t, "Ann Sample", placed.View().Life.Name)
	assert.Len(t, refsOf(t, d, desk.Filter{Life: second.ID}), 1)
	require.NoError(t, d.CloseCase(ctx, d.Uma, placed.At(), desk.Lapsed, 0, ""))
	requireSoundAndReplaying(t, d, 1)
}
