package app_test

import (
	"strings"
	"sync"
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
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// On a man of 45 at Table 4 the sample library keeps $1,000,000. Its pool binds $10,000,000, with a jumbo limit of $50,000,000.
const samplePool library.Key = "sample-pool"

type pooledCase struct {
	testdesk.Case
	t *testing.T
}

// unsent opens a case that has been sent to nobody, and has no cover with other companies.
func unsent(t *testing.T, d *testdesk.Desk, name string, face money.Dollars, changes ...func(*app.NewCase)) pooledCase {
	application := testdesk.Application(name, face)
	application.SendTo = nil
	application.OtherCoverKnown = true
	for _, change := range changes {
		change(&application)
	}
	return pooledCase{d.Open(application), t}
}

func (c pooledCase) cover() *desk.AutomaticCover { return c.View().Automatic.Of(samplePool) }

func (c pooledCase) test(code desk.CoverTestCode) desk.CoverTest {
	for _, test := range c.cover().Tests {
		if test.Code == code {
			return test
		}
	}
	return desk.CoverTest{}
}

// reviewed confirms everything, on the worksheet that the case shows now.
func (c pooledCase) reviewed() desk.AutomaticChoice {
	choice := desk.AutomaticChoice{Pool: samplePool, Confirmed: desk.Confirmations}
	if priced := c.cover().Pricing; priced != nil {
		choice.Worksheet = priced.Hash()
	}
	return choice
}

func (c pooledCase) place(choice desk.AutomaticChoice) error {
	return c.PlaceAutomatically(c.t.Context(), c.Uma, c.At(), choice)
}

func (c pooledCase) placed() pooledCase {
	require.NoError(c.t, c.place(c.reviewed()))
	return c
}

func (c pooledCase) taken() pooledCase {
	require.NoError(c.t, c.TakePool(c.t.Context(), c.Uma, c.At(), c.reviewed()))
	return c
}

func (c pooledCase) sentTo(reinsurers ...library.Key) pooledCase {
	require.NoError(c.t, c.Shop(c.t.Context(), c.Uma, c.At(), reinsurers, time.Time{}))
	return c
}

func (c pooledCase) closed(outcome desk.State) pooledCase {
	require.NoError(c.t, c.CloseCase(c.t.Context(), c.Uma, c.At(), outcome, 0, ""))
	return c
}

func (c pooledCase) issued(references ...string) pooledCase {
	view := c.View()
	details := desk.IssueDetails{Number: "P-" + string(c.Ref), IssuedOn: view.Act.Today(), References: references}
	at := app.CaseRevision{Ref: c.Ref, Seen: view.Revision}
	require.NoError(c.t, c.PutInForce(c.t.Context(), c.Uma, at, len(view.Decisions), details))
	return c
}

// doubts lists those on record, which the queue and the API read.
func (c pooledCase) doubts() (codes []desk.CoverTestCode) {
	stored, err := c.App.Case(c.t.Context(), c.Uma, c.Ref)
	require.NoError(c.t, err)
	for _, doubt := range stored.CoverDoubts {
		codes = append(codes, doubt.Code)
	}
	return codes
}

func cededByName(d *desk.Decision) map[string]money.Dollars {
	amounts := map[string]money.Dollars{}
	for _, cession := range d.Cessions {
		amounts[cession.Name] = cession.Ceded
	}
	return amounts
}

func TestPlacingAutomaticallyTwiceCorrectedAndNotTaken(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Al Pool", 4_000_001)
	require.Equal(t, desk.QualifiesWholly, c.cover().Qualifies)
	assert.Len(t, c.cover().ToConfirm(), 3)
	assert.Contains(t, c.View().ShoppingWarning(), "gives that up")

	choice := c.reviewed()
	unconfirmed := choice
	unconfirmed.Confirmed = []desk.CoverTestCode{desk.CoverUnderwriting, desk.CoverShoppedOutside}
	require.ErrorContains(t, c.place(unconfirmed), "resides where")
	require.ErrorContains(t, d.TakePool(t.Context(), d.Uma, c.At(), choice), "nothing to shop")
	require.NoError(t, c.place(choice))
	require.NoError(t, c.place(choice), "the same again")
	require.ErrorContains(t, d.PlaceAutomatically(t.Context(), d.Ulrich, c.At(), choice), "already decided")

	view := c.View()
	assert.Equal(t, desk.Accepted, view.State)
	assert.Empty(t, view.Submissions)
	assert.Empty(t, view.Notices)
	assert.Empty(t, view.StepWarnings())
	assert.Equal(t, []desk.Step{desk.StepPlace}, view.Steps(view.Act))
	assert.True(t, view.Decision().WhollyAutomatic())
	assert.True(t, view.Record.Origin.Automatic, "it bears the lower expense")
	assert.Len(t, view.Record.CoverTests, 8)
	assert.Equal(t, map[string]money.Dollars{
		"Alder Sample Re (automatic)": 1_500_001, "Elm Sample Re (automatic)": 750_000, "Hazel Sample Re (automatic)": 750_000,
	}, cededByName(view.Decision()))
	assert.True(t, view.AgentLetter().Stands)
	assert.NotContains(t, view.AgentLetter().Text, "Sample Re")
	assert.NotNil(t, view.Overview(&d.Uma.User).Answer)
	recorded, err := d.Decided(t.Context(), d.Uma, c.Ref, 1)
	require.NoError(t, err)
	assert.Equal(t, "Confirmed: residence", recorded.Event.Changes[1].Field)

	c.issued("A-1", "E-1", "H-1")
	assert.True(t, c.View().Policy.Cessions[0].Automatic)

	// Shopping the life after issue undoes neither the cession nor its correction.
	d.Pass(48 * time.Hour)
	unsent(t, d, "Al Pool", 500_000).sentTo("cedar")
	assert.Empty(t, c.doubts())
	require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "The face was mistyped."))
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 5_000_000 }))
	assert.Equal(t, desk.CoverFailed, c.test(desk.CoverLookBack).Outcome, "but more face is a new risk")
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 3_000_000 }))
	assert.Equal(t, []string{"A-1", "E-1", "H-1"}, c.placed().View().IssueDetailsSoFar().References)
	assert.Empty(t, c.doubts())
	assert.Empty(t, c.issued().closed(desk.NotTaken).View().Notices)
	requireSoundAndReplaying(t, d, 2)
}

func TestWhatCannotBeTestedDoesNotQualify(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Jo Jumbo", 4_000_000, func(n *app.NewCase) { n.OtherCoverKnown = false })
	assert.Equal(t, desk.CoverCannotBeMade, c.test(desk.CoverJumbo).Outcome)
	assert.Contains(t, c.View().ShoppingWarning(), "may qualify")
	require.ErrorContains(t, c.place(c.reviewed()), "Cover with other companies is not known")

	unsent(t, d, "Jo Jumbo", 1_000_000) // applied for with us
	for otherCover, want := range map[money.Dollars]desk.CoverOutcome{45_000_000: desk.CoverPassed, 45_000_001: desk.CoverFailed} {
		require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover = otherCover }))
		assert.Equal(t, want, c.test(desk.CoverJumbo).Outcome, otherCover)
	}

	declined := unsent(t, d, "Dee Clined", 4_000_000, func(n *app.NewCase) { n.OwnRating = nil })
	assert.Equal(t, desk.CoverFailed, declined.test(desk.CoverOwnRating).Outcome)
	assert.Empty(t, declined.View().ShoppingWarning())
	assert.Equal(t, desk.NothingToCede, unsent(t, d, "Sam Small", 1_000_000).cover().Qualifies)

	old := unsent(t, d, "Olaf Old", 9_000_000, func(n *app.NewCase) {
		n.Product = "whole-life"
		n.Life.Birth = civil.On(1950, time.January, 10)
		n.OwnRating = &pricing.Rating{Percent: 400}
	})
	assert.False(t, old.View().Automatic.Available(), "76 at Table 12, with any pool")

	outside := unsent(t, d, "Otto Side", 4_000_000)
	policy := inforce.Policy{Number: "X-1", Face: 8_000_000}
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, outside.View().Life.ID, policy))
	assert.EqualValues(t, 2_000_000, outside.cover().Ceded, "the pool may hold all that was ceded of it")
	policy.Face = 10_000_000
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, outside.View().Life.ID, policy))
	assert.Equal(t, desk.CoverCannotBeMade, outside.test(desk.CoverBinding).Outcome)
}

func TestTheLookBackCountsEverySubmissionUpToItsEdge(t *testing.T) {
	d := testdesk.New(t)
	first := unsent(t, d, "Lou Back", 4_000_000).sentTo("cedar") // on 2 March 2026
	assert.Contains(t, first.test(desk.CoverLookBack).Text, "this case on 2 Mar 2026")
	require.ErrorContains(t, first.place(first.reviewed()), "does not qualify")
	first.closed(desk.Withdrawn)

	d.Reach(time.Date(2031, time.March, 2, 15, 0, 0, 0, time.UTC))
	onTheDay := unsent(t, d, "Lou Back", 4_000_000)
	assert.Equal(t, desk.CoverFailed, onTheDay.test(desk.CoverLookBack).Outcome)
	assert.Contains(t, onTheDay.test(desk.CoverLookBack).Text, string(first.Ref))
	d.Pass(24 * time.Hour)
	assert.Equal(t, desk.CoverFailed, onTheDay.test(desk.CoverLookBack).Outcome, "it runs from the application date")
	dayAfter := unsent(t, d, "Lou Back", 1_500_000)
	assert.Equal(t, desk.CoverPassed, dayAfter.test(desk.CoverLookBack).Outcome)
	assert.False(t, dayAfter.View().Automatic.Of("treaty.alder").Available(), "a treaty's limit looks back for good")
}

func TestTheLookBackFollowsASecondLifeOffItsCaseAndThroughAMerge(t *testing.T) {
	d := testdesk.New(t)
	wife := desk.Life{Name: "Wilma Joint", Birth: civil.On(1983, time.May, 4), Sex: library.Female}
	joint := unsent(t, d, "Hal Joint", 4_000_000, func(n *app.NewCase) {
		n.Product = "survivorship"
		n.SecondLife = &wife
		n.SecondClass = n.Class
		n.OwnRating = &pricing.Rating{Percent: 200, Second: &pricing.Rating{Percent: 100}}
	})
	joint.sentTo(joint.View().Unshopped()[0].Key)
	view := joint.View()
	another := desk.Life{Name: "Nora Next", Birth: civil.On(1984, time.June, 5), Sex: library.Female}
	require.NoError(t, d.AmendCaseWithAnother(t.Context(), d.Uma, joint.At(), view.Life, another, false, view.Terms))

	maiden := unsent(t, d, "Mina Maiden", 4_000_000, func(n *app.NewCase) { n.Life.Birth, n.Life.Sex = wife.Birth, wife.Sex })
	assert.Equal(t, desk.CoverPassed, maiden.test(desk.CoverLookBack).Outcome)
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, maiden.View().Life.ID, view.SecondLife.ID))
	assert.Contains(t, maiden.test(desk.CoverLookBack).Text, string(joint.Ref))
}

func TestAMergeShowsThatABoundCaseDidNotQualify(t *testing.T) {
	d := testdesk.New(t)
	shopped := unsent(t, d, "Robert Merge", 2_000_000).sentTo("cedar").closed(desk.Withdrawn)
	c := unsent(t, d, "Bob Merge", 4_000_000)
	choice := c.reviewed()
	choice.Confirmed = []desk.CoverTestCode{desk.CoverUnderwriting, desk.CoverResidence, desk.CoverShoppedOutside}
	require.ErrorContains(t, c.place(choice), "possible duplicate")
	before := c.placed().View()

	effects, err := d.MergeEffects(t.Context(), d.Uma, before.Life.ID, shopped.View().Life.ID)
	require.NoError(t, err)
	assert.Contains(t, strings.Join(effects, " "), "will be tested again")
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, before.Life.ID, shopped.View().Life.ID))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverLookBack}, c.doubts())
	view := c.View()
	assert.Contains(t, strings.Join(view.StepWarnings(), " "), "does not qualify for its automatic cover")
	listings, err := d.FindCases(t.Context(), d.Uma, desk.Filter{Tray: desk.NotCovered})
	require.NoError(t, err)
	assert.Len(t, listings[0].Cases, 1)

	details := desk.IssueDetails{Number: "P-1", IssuedOn: view.Act.Today()}
	require.Error(t, d.PutInForce(t.Context(), d.Uma, app.CaseRevision{Ref: c.Ref, Seen: before.Revision}, 1, details),
		"from a page that had no warning")
	assert.Equal(t, []desk.CoverTestCode{desk.CoverLookBack}, c.issued().doubts(), "and the warning stays")
	requireSoundAndReplaying(t, d, 1)
}

func TestWhatIsLearnedAfterBindingRaisesAndEndsDoubts(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Lars Late", 8_000_000).placed()
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover = 42_000_001 }))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverJumbo}, c.doubts())
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover = 1_000_000 }))
	assert.Empty(t, c.doubts())

	born := c.View().Life.Birth
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = civil.On(1958, time.January, 10) }))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverBinding}, c.doubts())
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = born }))
	assert.Empty(t, c.doubts())

	// This one keeps nothing, since the first has all the retention.
	second := unsent(t, d, "Lars Late", 2_000_000).placed()
	third := unsent(t, d, "Lars Late", 500_000)
	assert.Contains(t, third.View().ShoppingWarning(), string(c.Ref)+", on the same life")
	c.closed(desk.NotTaken)
	assert.Equal(t, []desk.CoverTestCode{desk.CoverRetention}, second.doubts())
	third.sentTo("cedar")
	assert.Equal(t, []desk.CoverTestCode{desk.CoverRetention, desk.CoverLookBack}, second.doubts())
	require.NoError(t, d.Reopen(t.Context(), d.Uma, second.At(), "It did not qualify."))
	assert.Empty(t, second.doubts())

	shaved := unsent(t, d, "Shay Vedd", 2_000_000, func(n *app.NewCase) { n.OwnRating = &pricing.Rating{Percent: 150} })
	require.True(t, shaved.cover().Shaved)
	require.NoError(t, shaved.placed().Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = civil.On(1964, time.January, 10) }))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverOwnRating}, shaved.doubts())
	requireSoundAndReplaying(t, d, 3)
}

func TestTwoCasesRaceForOneLifesBindingLimit(t *testing.T) {
	d := testdesk.New(t)
	cases := []pooledCase{unsent(t, d, "Ray Sing", 7_000_000), unsent(t, d, "Ray Sing", 7_000_000)}
	choices := []desk.AutomaticChoice{cases[0].reviewed(), cases[1].reviewed()}
	errs := make([]error, 2)
	var both sync.WaitGroup
	for i, c := range cases {
		both.Go(func() { errs[i] = c.place(choices[i]) })
	}
	both.Wait()
	loser := 0
	if errs[0] == nil {
		loser = 1
	}
	require.NoError(t, errs[1-loser])
	require.ErrorContains(t, errs[loser], "can take only $4,000,000")
	assert.Empty(t, cases[1-loser].doubts())

	// A worksheet that was reviewed before the other case took the retention is refused too.
	one, other := unsent(t, d, "Stan Stale", 3_000_000), unsent(t, d, "Stan Stale", 3_000_000)
	early := other.reviewed()
	one.placed()
	var stale *app.Stale
	require.ErrorAs(t, other.place(early), &stale)
	assert.Zero(t, other.placed().View().Decision().Retained)
	assert.Empty(t, one.doubts())
	assert.Empty(t, other.doubts())
}

func TestAPoolTakesItsLimitAndAMemberWinsTheRest(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Pat Part", 8_000_000)
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, c.View().Life.ID, inforce.Policy{Number: "X-1", Face: 4_000_000}))
	assert.Contains(t, c.View().ShoppingWarning(), "if you take the pool first")
	c.taken().taken()
	assert.Empty(t, c.View().ShoppingWarning())
	c.sentTo("elm", "cedar").Reply("elm", "T4, up to $5M").Reply("cedar", "Decline")
	assert.Contains(t, c.View().Notices[0].Text, "Sought: the part above")
	assert.Len(t, c.View().OfferViews(), 2)

	require.NoError(t, c.Case.Decided().Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover = 40_000_000 }))
	require.ErrorContains(t, c.TryAccept(), "above the jumbo limit")
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover = 0 }))
	require.NoError(t, c.TryAccept())

	view := c.View()
	assert.Equal(t, map[string]money.Dollars{
		"Elm Sample Re": 1_000_000, "Alder Sample Re (automatic)": 3_000_000,
		"Elm Sample Re (automatic)": 1_500_000, "Hazel Sample Re (automatic)": 1_500_000,
	}, cededByName(view.Decision()))
	assert.Empty(t, view.StepWarnings())
	require.Len(t, view.DueNotices(), 1)
	assert.Contains(t, view.DueNotices()[0].Text, "Ceded to you: $1,000,000")
	life, err := d.LifeView(t.Context(), d.Uma, view.Life.ID)
	require.NoError(t, err)
	assert.Contains(t, life.Exposure.Held, library.Holding{Reinsurer: "elm", Ceded: 2_500_000})

	references, err := view.ReferencesWith(view.Decision(), []desk.KeyedReference{
		{Reinsurer: "elm", Reference: "F-1"}, {Reinsurer: "elm", Reference: "A-1", Automatic: true},
	})
	require.NoError(t, err)
	assert.Subset(t, references, []string{"F-1", "A-1"})
	assert.Equal(t, references, c.issued(references...).View().IssueDetailsSoFar().References)
	withdrawals := c.closed(desk.NotTaken).View().DueNotices()
	require.Len(t, withdrawals, 1)
	assert.Contains(t, withdrawals[0].Text, "which ceded $1,000,000")
	requireSoundAndReplaying(t, d, 1)
}

func TestATakenPoolIsTestedAtTheDecisionAndCanBeGivenUp(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Gil Vupp", 12_000_000).taken().sentTo("cedar")
	c.Reply("cedar", "T4, up to $20M")
	reviewed := desk.Choice{Worksheet: c.View().Live.Hash()}
	unsent(t, d, "Gil Vupp", 500_000).sentTo("elm")
	assert.Contains(t, strings.Join(c.View().RecommendationWarnings(), " "), "Give up the pool")
	require.ErrorContains(t, d.Decide(t.Context(), d.Uma, c.At(), reviewed), "Give up the pool")

	require.NoError(t, d.GiveUpPool(t.Context(), d.Uma, c.At()))
	require.NoError(t, d.GiveUpPool(t.Context(), d.Uma, c.At()), "again")
	view := c.View()
	assert.Nil(t, view.Live.Worksheet.Pool)
	assert.True(t, view.NeedsReconfirming(view.Submission("cedar")), "it was asked only about the excess")
	assert.NotContains(t, view.LastNotice("cedar", desk.RevisedSheet).Text, "Sought")
	require.ErrorContains(t, d.TakePool(t.Context(), d.Uma, c.At(), c.reviewed()), "this case on")

	lowered := unsent(t, d, "Lowell Ered", 12_000_000).taken().sentTo("cedar")
	require.NoError(t, lowered.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OwnRating = &pricing.Rating{Percent: 150} }))
	assert.False(t, lowered.View().Automatic.Available(), "a rating that falls after shopping does not bring the whole case in")

	d.Pass(48 * time.Hour)
	sentEarlier := unsent(t, d, "Earl Lier", 12_000_000, func(n *app.NewCase) { n.AppliedOn = civil.On(2026, time.March, 2) }).taken()
	require.NoError(t, d.Shop(t.Context(), d.Uma, sentEarlier.At(), []library.Key{"cedar"}, d.Now().Add(-24*time.Hour)))
	assert.Equal(t, desk.CoverFailed, sentEarlier.test(desk.CoverLookBack).Outcome, "it went out before the pool was taken")
	requireSound(t, d)
}
