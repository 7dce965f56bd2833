package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// undecidedView is the case as a page gets it, before any decision.
func (f *fixture) undecidedView() *CaseView {
	return &CaseView{Case: f.Case, Act: f.act(), Library: f.lib, Reinsurers: f.reinsurers, Live: f.price()}
}

func userWithRole(person access.Person, role access.Role) *access.User {
	return &access.User{Person: person, Roles: []access.Role{role}}
}

func TestOffersAreListedWinnerFirstWithWhatWouldWin(t *testing.T) {
	f := newDraft(t).shop("birch", "alder", "cedar", "elm").reply("alder", "T4").reply("cedar", "T2 subj to EKG").reply("elm", "T4")
	offers := f.undecidedView().OfferViews()
	require.Len(t, offers, 4)
	winner := offers[0]
	loser := offers[1]
	waiting := offers[2]
	conditional := offers[3]

	assert.Equal(t, library.Key("elm"), winner.Reinsurer)
	assert.True(t, winner.Placed)
	assert.NotNil(t, winner.Cession)
	assert.Nil(t, winner.Counter)
	assert.Equal(t, PartNoReply, waiting.Part)
	assert.True(t, waiting.WorthChasing)
	assert.Equal(t, PartPricedIfFinal, conditional.Part)
	assert.NotNil(t, conditional.Result)

	assert.Equal(t, PartPriced, loser.Part)
	require.NotZero(t, loser.Counter.RatePercent)
	winsAt := func(ratePercent float64) bool {
		revised := incoming("alder", "")
		revised.Quote = Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200}, RatePercent: ratePercent}
		f.must(f.RecordReply(f.act(), f.Revision, f.lib, revised))
		return f.price().ResultOf("alder").Verdict == placement.Recommended
	}
	assert.False(t, winsAt(loser.Counter.RatePercent+1))
	assert.True(t, winsAt(loser.Counter.RatePercent))
}

func TestTheNextActionDependsOnTheCaseAndTheUser(t *testing.T) {
	underwriter := userWithRole(uma, access.Underwriter)
	actuary := userWithRole(akira, access.Actuary)
	for _, test := range []struct {
		state State
		user  *access.User
		want  ActionKind
	}{
		{Draft, underwriter, ActionShop},
		{Shopped, underwriter, ActionDecide},
		{Shopped, actuary, ActionNone},
		{AwaitingApproval, actuary, ActionApprove},
		{AwaitingApproval, userWithRole(uma, access.Actuary), ActionNone},
		{Decided, underwriter, ActionAccept},
		{Accepted, underwriter, ActionSendNotices},
		{InForce, underwriter, ActionNone},
	} {
		view := newInState(t, test.state).undecidedView()
		assert.Equal(t, test.want, view.NextAction(test.user).Kind, "%s, for %s", test.state, test.user.RoleNames())
	}
}

func TestTriedTermsAreComparedOnTheMortalityTried(t *testing.T) {
	f := newOffered(t)
	view := f.undecidedView()
	worse := pricing.Rating{Percent: 300}
	own, err := view.TryTerms(view.StartingTerms(), worse)
	require.NoError(t, err)
	assert.True(t, own.OtherMortality)
	assert.Less(t, own.Placement.PVProfit, view.Placement().PVProfit)
	assert.Zero(t, own.GainOverOwn)

	other, err := view.TryTerms(*f.bestWith("alder"), worse)
	require.NoError(t, err)
	assert.InDelta(t, other.Placement.PVProfit-own.Placement.PVProfit, other.GainOverOwn, 0.01)
	assert.Equal(t, 200.0, view.Live.Worksheet.ActualRating.Percent, "the case's own worksheet is untouched")
}

func TestNobodyReviewsTheirOwnDecision(t *testing.T) {
	f := newOffered(t).override("alder")
	f.must(f.tryApprove())
	reviewers := []access.Person{akira, maria}
	turnOf := func(who access.Person) ReviewTurn {
		return f.ReviewTurnOf(f.Decision(), userWithRole(who, access.Actuary), reviewers)
	}
	assert.Equal(t, ReviewTurn{Status: Unreviewed, MayQuery: true, MaySignOff: true}, turnOf(maria))
	assert.True(t, turnOf(akira).MayQuery)
	assert.False(t, turnOf(akira).MaySignOff, "Akira approved it")
	assert.False(t, turnOf(uma).MayQuery)
	assert.False(t, turnOf(uma).MaySignOff)
}
