package desk

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

// On the fixture's life the insurer keeps $1,000,000. The pool binds $10,000,000, with a jumbo limit of $50,000,000.
const samplePool library.Key = "sample-pool"

// newPoolable is a draft on a life that has no cover with other companies.
func newPoolable(t *testing.T, face money.Dollars) *fixture {
	f := newDraft(t).setFace(face)
	f.OtherCoverKnown = true
	return f
}

func (f *fixture) facts(prior Prior, histories ...LifeHistory) CoverFacts {
	prior.Reinsurers = f.reinsurers
	return CoverFacts{Act: f.act(), Library: f.lib, Prior: prior, Histories: histories}
}

func (f *fixture) coverBeside(prior Prior, histories ...LifeHistory) *AutomaticCover {
	best, err := f.AutomaticCover(f.facts(prior, histories...))
	require.NoError(f.t, err)
	return best
}

func (f *fixture) cover() *AutomaticCover { return f.coverBeside(Prior{}) }

func (f *fixture) allConfirmed() AutomaticChoice {
	choice := AutomaticChoice{Pool: samplePool, Confirmed: Confirmations}
	if priced := f.cover().Of(samplePool).Pricing; priced != nil {
		choice.Worksheet = priced.Hash()
	}
	return choice
}

func (f *fixture) tryPlace(choice AutomaticChoice) error {
	return f.PlaceAutomatically(f.act(), f.Revision, f.lib, f.cover(), choice)
}

func (f *fixture) tryTakePool() error {
	return f.TakePool(f.act(), f.Revision, f.cover(), f.allConfirmed())
}

// barred lists the sample pool's tests that keep a case out, each with how it came out.
func barred(best *AutomaticCover) (tests []string) {
	for _, test := range best.Of(samplePool).Barring() {
		tests = append(tests, string(test.Code)+" "+string(test.Outcome))
	}
	return tests
}

func priorHeldBy(reinsurer library.Key, ceded money.Dollars) Prior {
	return Prior{Held: []library.Holding{{Reinsurer: reinsurer, Ceded: ceded}}}
}

// shoppedOn is the history of a life whose other case went out on a day, and was withdrawn.
func shoppedOn(day civil.Date) LifeHistory {
	other := &Case{Ref: "FAC-2021-0007", Life: Life{ID: 1}, State: Withdrawn, Submissions: []*Submission{{SentAt: noonOf(day)}}}
	return LifeHistory{Life: 1, Cases: []*Case{other}}
}

func TestAPoolTakesAllOfACaseOrPartOfItOrNothing(t *testing.T) {
	for face, want := range map[money.Dollars]struct {
		how           Qualification
		ceded, toShop money.Dollars
	}{
		1_000_000:  {NothingToCede, 0, 0},
		4_000_001:  {QualifiesWholly, 3_000_001, 0},
		11_000_000: {QualifiesWholly, 10_000_000, 0},
		12_000_000: {QualifiesPartly, 10_000_000, 1_000_000},
	} {
		cover := newPoolable(t, face).cover()
		assert.Equal(t, samplePool, cover.Pool, face)
		assert.Equal(t, want.how, cover.Qualifies, face)
		assert.Equal(t, []money.Dollars{want.ceded, want.toShop}, []money.Dollars{cover.Ceded, cover.ToShop}, face)
		assert.Equal(t, want.how == QualifiesWholly, cover.Pricing != nil, face)
		assert.Equal(t, want.how == NothingToCede, cover.ShoppingWarning() == "", face)
	}
}

func TestOnlyWhatItsMembersMayHoldCountsAgainstAPool(t *testing.T) {
	f := newPoolable(t, 2_000_000)
	assert.Empty(t, barred(f.coverBeside(priorHeldBy("elm", 9_000_000))))
	assert.Empty(t, barred(f.coverBeside(priorHeldBy("cedar", 10_000_000))), "it is no member")
	assert.Equal(t, []string{"binding_limit failed"}, barred(f.coverBeside(priorHeldBy("elm", 10_000_000))))
	assert.Equal(t, []string{"binding_limit cannot_be_made"}, barred(f.coverBeside(Prior{Untraced: 10_000_000})))
	assert.True(t, f.cover().Of("treaty.alder").Available())
	assert.False(t, f.coverBeside(priorHeldBy("cedar", 1)).Of("treaty.alder").Available(), "against a treaty's limit everyone counts")
}

func TestTheJumboLimitCountsAllCoverAndNeedsAFigure(t *testing.T) {
	f := newPoolable(t, 4_000_000)
	f.OtherCover = 40_000_000
	assert.Empty(t, barred(f.coverBeside(Prior{Cover: 6_000_000})))
	over := f.coverBeside(Prior{Cover: 6_000_001})
	assert.Equal(t, []string{"jumbo_limit failed"}, barred(over))
	assert.Empty(t, over.ShoppingWarning())

	unknown := newDraft(t).cover()
	assert.Equal(t, []string{"jumbo_limit cannot_be_made"}, barred(unknown))
	assert.False(t, unknown.Available())
	assert.Contains(t, unknown.ShoppingWarning(), "may qualify")
}

func TestTheLookBackIncludesItsFirstDayAndRevisedSheets(t *testing.T) {
	f := newPoolable(t, 4_000_000)
	firstDay := civil.On(2021, time.March, 2)
	assert.Equal(t, []string{"look_back failed"}, barred(f.coverBeside(Prior{}, shoppedOn(firstDay))))
	earlier := shoppedOn(firstDay - 1)
	assert.Empty(t, barred(f.coverBeside(Prior{}, earlier)))
	earlier.Cases[0].Notices = []*Notice{{Kind: RevisedSheet, SentOn: firstDay}}
	assert.Equal(t, []string{"look_back failed"}, barred(f.coverBeside(Prior{}, earlier)))
	assert.Equal(t, []string{"look_back failed"}, barred(f.shop("cedar").cover()), "the case's own shopping counts")
}

func TestALifeThatWouldBeDeclinedNeverQualifies(t *testing.T) {
	f := newPoolable(t, 4_000_000)
	f.OwnRating = nil
	assert.Equal(t, []string{"own_rating failed"}, barred(f.cover()))
	assertRefused(t, f.tryPlace(f.allConfirmed()), "", "would decline")
}

func TestPlacingNeedsEveryConfirmationAndTheWorksheetThatWasSeen(t *testing.T) {
	f := newPoolable(t, 4_000_003)
	assert.Len(t, f.cover().ToConfirm(), 3)
	assert.Len(t, f.coverBeside(Prior{}, LifeHistory{Life: 1, Lookalikes: []int64{7}}).ToConfirm(), 4)
	choice := f.allConfirmed()
	choice.Confirmed = []CoverTestCode{CoverUnderwriting, CoverResidence}
	assertRefused(t, f.tryPlace(choice), "confirmed", "outside the desk")
	choice = f.allConfirmed()
	choice.Worksheet = "another"
	require.ErrorIs(t, f.tryPlace(choice), ErrStale)
	choice.Pool = "no-such-pool"
	assertRefused(t, f.tryPlace(choice), "pool", "there is no pool")
	assertRefused(t, f.tryTakePool(), "", "nothing to shop")

	f.must(f.tryPlace(f.allConfirmed()))
	assert.Equal(t, Accepted, f.State)
	assert.Empty(t, f.Notices)
	d := f.Decision()
	assert.True(t, d.WhollyAutomatic())
	total := d.Retained
	for _, cession := range d.Cessions {
		total += cession.Ceded
	}
	assert.Equal(t, f.Face, total)

	assert.Nil(t, f.ClosedAutomatic())
	assert.Same(t, d, f.close(NotTaken).ClosedAutomatic())
	assert.Nil(t, f.reopen().shop("cedar").close(Withdrawn).ClosedAutomatic(), "it was shopped since")
}

func TestShoppingTheExcessKeepsThePoolUntilItIsGivenUp(t *testing.T) {
	f := newPoolable(t, 12_000_000)
	assertRefused(t, f.tryPlace(f.allConfirmed()), "", "can take only $10,000,000")
	assert.Equal(t, []trail.Kind{"pool.taken"}, f.logged(func() { f.must(f.tryTakePool()).must(f.tryTakePool()) }))
	assert.Empty(t, f.cover().ShoppingWarning())
	assert.Empty(t, barred(f.shop("cedar").cover()))
	assertRefused(t, f.DecideWithPool(f.act(), f.coverBeside(Prior{}, shoppedOn(openedOn)), nil, Choice{}), "", "Give up the pool")

	require.ErrorIs(t, f.GiveUpPool(f.act(), f.Revision-1, f.lib), ErrStale)
	assert.Contains(t, f.logged(func() { f.must(f.GiveUpPool(f.act(), f.Revision, f.lib)) }), trail.Kind("pool.given_up"))
	assert.True(t, f.Submission("cedar").Outdated, "it was asked only about the excess")
	assertRefused(t, f.tryTakePool(), "", "this case on")
}

func TestATakenPoolSurvivesAHigherOwnRatingButNotALowerOne(t *testing.T) {
	for percent, want := range map[float64]library.Key{225: samplePool, 175: ""} {
		f := newPoolable(t, 12_000_000)
		f.must(f.tryTakePool())
		f.must(f.tryAmend(func(terms *Terms) { terms.OwnRating = &pricing.Rating{Percent: percent} }))
		assert.Equal(t, want, f.Pool, percent)
	}
}

func TestADoubtIsRecordedOnceAndCleared(t *testing.T) {
	f := newPoolable(t, 8_000_000)
	origin := f.cover().Pricing.Origin
	f.must(f.tryPlace(f.allConfirmed()))
	retest := func(histories ...LifeHistory) *AutomaticCover {
		cover, err := f.CoverAsDecided(f.facts(Prior{}, histories...), origin)
		require.NoError(t, err)
		return cover
	}
	follow := func(histories ...LifeHistory) []trail.Kind {
		return f.logged(func() { f.FollowCover(retest(histories...)) })
	}
	assert.Empty(t, follow())
	assert.Equal(t, []trail.Kind{"pool.doubted"}, follow(shoppedOn(openedOn)))
	assert.Empty(t, follow(shoppedOn(openedOn)))
	assert.Contains(t, f.cautionCodes(), CoverInDoubt)
	assert.Equal(t, []trail.Kind{"pool.doubt_cleared"}, follow())

	outside := LifeHistory{Life: 1, Outside: []inforce.Policy{{Face: 3_000_001}}}
	assert.Equal(t, []string{"binding_limit cannot_be_made"}, barred(retest(outside)))
	outside.Outside[0].EndedOn = openedOn
	assert.Empty(t, barred(retest(outside)))

	withNoPool := &CaseView{Case: newDraft(t).Case, Act: f.act(), OtherCases: []*Case{f.Case, f.Case}}
	assert.Equal(t, string(f.Ref)+", on the same life, counts on automatic cover and is not yet in force. "+
		"Sending this case out disqualifies it.", withNoPool.ShoppingWarning())
	assert.NotEmpty(t, barred(retest(shoppedOn(openedOn+1))))
	f.must(f.tryPutInForce(IssueDetails{Number: "P-1", IssuedOn: f.today(), References: []string{"A", "E", "H"}}))
	assert.Empty(t, barred(retest(shoppedOn(openedOn+1))), "shopping after issue undoes nothing")
	assert.NotEmpty(t, barred(retest(shoppedOn(f.today()))))
	assert.Contains(t, withNoPool.ShoppingWarning(), "on or before that day disqualifies it")
	withNoPool.Act.At = noonOf(f.today() + 1)
	assert.Empty(t, withNoPool.ShoppingWarning())
}
