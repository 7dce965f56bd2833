package app_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func withOtherCover(amount money.Dollars) func(*app.NewCase) {
	return func(n *app.NewCase) { n.OtherCover = amount }
}

func TestWhatAnotherCaseSaysOfTheLifeCountsTowardsAutomaticCover(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)

	// The two faces come to $7,000,000, which leaves $43,000,000 of the jumbo limit.
	c := unsent(t, d, "Cora Cover", 3_000_000)
	other := unsent(t, d, "Cora Cover", 4_000_000, withOtherCover(43_000_000))
	assert.Empty(t, c.placed().doubts())
	require.NoError(t, other.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OtherCover++ }))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverJumbo}, c.doubts())
	require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "The other cover is in doubt."))
	require.ErrorContains(t, c.place(c.reviewed()), "That would make $50,000,001 in all")
	other.closed(desk.Withdrawn)
	assert.Equal(t, desk.QualifiesWholly, c.cover().Qualifies)
	assert.Contains(t, c.test(desk.CoverUnderwriting).Text, string(other.Ref)+" gives $43,000,001 with other companies")

	c = unsent(t, d, "Dirk Declined", 3_000_000)
	other = unsent(t, d, "Dirk Declined", 2_000_000, func(n *app.NewCase) { n.OwnRating = nil })
	require.ErrorContains(t, c.place(c.reviewed()), "would decline the same life on "+string(other.Ref))
	require.NoError(t, other.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.OwnRating = &pricing.Rating{Percent: 500} }))
	assert.Equal(t, desk.QualifiesWholly, c.cover().Qualifies)
	assert.Contains(t, c.test(desk.CoverUnderwriting).Text, string(other.Ref)+" rates the life Table 16")
	assert.NotContains(t, other.test(desk.CoverUnderwriting).Text, string(c.Ref), "a better rating elsewhere is no concern")

	// At their faces these come to $45,000,000.
	c = unsent(t, d, "Ina Creasing", 3_000_000, withOtherCover(35_000_000))
	other = unsent(t, d, "Ina Creasing", 7_000_000, func(n *app.NewCase) { n.Product = "universal-life" })
	assert.Equal(t, desk.CoverPassed, c.test(desk.CoverJumbo).Outcome)
	require.NoError(t, other.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Funding.Option = pricing.IncreasingBenefit }))
	assert.Equal(t, desk.CoverFailed, c.test(desk.CoverJumbo).Outcome)
	assert.Contains(t, other.test(desk.CoverBinding).Text, "times the face")

	shrunk := unsent(t, d, "Shawn Shrunk", 25_000_000, func(n *app.NewCase) { n.OwnRating = &pricing.Rating{Percent: 150} })
	shrunk.taken().sentTo("cedar").Reply("cedar", "Decline")
	require.NoError(t, shrunk.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 2_000_000 }))
	assert.Equal(t, desk.QualifiesWholly, shrunk.cover().Qualifies)
	assert.False(t, shrunk.cover().Shaved, "a reinsurer has seen the true rating")
	assert.Contains(t, shrunk.test(desk.CoverLookBack).Text, "This case was sent out")
	requireSoundAndReplaying(t, d, 1)
}

func TestApprovingAPoolPutsTheCasesThatItReachesInTheQueue(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	whole := unsent(t, d, "Lib Rary", 4_000_000).placed()
	part := unsent(t, d, "Pat Part", 12_000_000).taken().sentTo("cedar")
	part.Reply("cedar", "T4").Decided()
	assert.Equal(t, "Issue at Table 4. Cede $3,000,000 to the automatic pool and keep $1,000,000.",
		desk.DescribePlacement(whole.View().Placement()))
	assert.Contains(t, desk.DescribePlacement(part.View().Placement()),
		"$1,000,000 to Cedar Sample Re and $10,000,000 to the automatic pool")

	applied := whole.View().AppliedOn
	original := *allVersionsOf(t, d).On(applied).PoolVersion(samplePool, "term-20").Item.(*library.Pool)
	queuedAfter := func(daysLater int, change func(*library.Pool)) int {
		pool := original
		change(&pool)
		approveDrafts(t, d, draftEntry(t, d, samplePool, applied.AddDays(daysLater), &pool))
		listings, err := d.FindCases(t.Context(), d.Uma, desk.Filter{Tray: desk.NotCovered})
		require.NoError(t, err)
		return len(listings[0].Cases)
	}
	toElm := func(pool *library.Pool) { pool.Members = []library.PoolMember{{Reinsurer: "elm", Percent: 100}} }
	assert.Zero(t, queuedAfter(1, toElm))
	assert.Equal(t, 2, queuedAfter(0, toElm))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverTerms}, whole.doubts())
	assert.Equal(t, 1, queuedAfter(0, func(pool *library.Pool) { pool.ShopsExcess = false }))
	assert.Equal(t, 1, queuedAfter(0, func(pool *library.Pool) {
		pool.BindingLimits = library.Limits{{UpToTables: 16, Amount: new(money.Dollars(9_999_999))}}
	}))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverBinding}, part.doubts())
	assert.Zero(t, queuedAfter(0, func(*library.Pool) {}))
	requireSoundAndReplaying(t, d, 2)
}

func TestAClaimDoesNotEndADoubtAndShoppingWarnsOfOtherCases(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	first := unsent(t, d, "Robert Twice", 7_000_000).placed().issued()
	d.Pass(time.Hour)
	second := unsent(t, d, "Bob Twice", 7_000_000).placed().issued()
	lifeID := first.View().Life.ID
	require.NoError(t, d.MergeLives(t.Context(), d.Uma, lifeID, second.View().Life.ID))
	assert.Equal(t, []desk.CoverTestCode{desk.CoverBinding}, second.doubts())
	life, err := d.LifeView(t.Context(), d.Uma, lifeID)
	require.NoError(t, err)
	assert.Equal(t, []desk.Ref{second.Ref}, life.CoverInDoubt)
	d.Pass(48 * time.Hour)
	first.closed(desk.Claimed)
	assert.Equal(t, []desk.CoverTestCode{desk.CoverBinding}, second.doubts())
	recorded, err := d.Decided(t.Context(), d.Uma, second.Ref, 1)
	require.NoError(t, err)
	points := audit.DecisionDocument(second.closed(desk.Claimed).View(), recorded).Sections[0].Points
	assert.Contains(t, strings.Join(points, " "), "in doubt. The pool would hold $12,000,000")
	assert.NotContains(t, strings.Join(second.View().Warnings(), " "), "Give up the pool")

	single := unsent(t, d, "Hal Joint", 4_000_000)
	joint := unsent(t, d, "Hal Joint", 4_000_000, func(n *app.NewCase) {
		n.Product = "survivorship"
		n.SecondLife = &desk.Life{Name: "Wilma Joint", Birth: civil.On(1983, time.May, 4), Sex: library.Female}
		n.SecondClass = n.Class
		n.OwnRating = &pricing.Rating{Percent: 200, Second: &pricing.Rating{Percent: 100}}
	})
	assert.Contains(t, joint.View().ShoppingWarning(), string(single.Ref)+", on the same life, is still a draft")

	choice := single.reviewed()
	terms := single.cover().Pricing.Result.Recommendation.Terms()
	terms.IssueRating = pricing.Rating{Percent: 400}
	choice.Terms = &terms
	choice.Reason = "The agent asked."
	require.NoError(t, single.place(choice))
	assert.Contains(t, single.View().ShoppingWarning(), "The decision cedes this case automatically")
	assert.Contains(t, joint.View().ShoppingWarning(), string(single.Ref)+", on the same life, counts on automatic cover")
}

func TestOfTwoPoolsTheOneThatDoesMoreComesFirst(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	whole := unsent(t, d, "Win Whole", 4_000_000)
	part := unsent(t, d, "Pat Part", 30_000_000)
	applied := whole.View().AppliedOn
	dearer := *allVersionsOf(t, d).On(applied).PoolVersion(samplePool, "term-20").Item.(*library.Pool)
	dearer.Name = "A Dearer Pool"
	dearer.Members = []library.PoolMember{{Reinsurer: "cedar", Percent: 100}}
	dearer.BindingLimits = library.Limits{{UpToTables: 16, Amount: new(money.Dollars(5_000_000))}}
	approveDrafts(t, d, draftEntry(t, d, "a-dearer-pool", applied, &dearer))

	best := whole.View().Automatic
	assert.Equal(t, samplePool, best.Pool)
	assert.Less(t, best.Of("a-dearer-pool").Pricing.Result.Recommendation.PVProfit, best.Pricing.Result.Recommendation.PVProfit)
	best = part.View().Automatic
	assert.Equal(t, samplePool, best.Pool)
	assert.Equal(t, desk.QualifiesPartly, best.Of("a-dearer-pool").Qualifies)
}
