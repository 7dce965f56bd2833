package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
)

func TestClosingTellsEachReinsurerOnceAndFreesTheRetention(t *testing.T) {
	for state, want := range map[State][]string{
		Draft:    nil,
		Decided:  {"close_out alder", "close_out cedar", "close_out elm"},
		Accepted: {"withdrawal elm", "close_out alder", "close_out cedar"},
		InForce:  {"withdrawal elm"},
	} {
		f := newInState(t, state).close(NotTaken)
		assert.Equal(t, want, f.due(), state)
		assert.Nil(t, f.Decision(), state)
		assert.Zero(t, f.Retained(), state)
	}
}

func TestACaseIsAllDeclinedOnlyWhenEveryReinsurerHasRefused(t *testing.T) {
	f := newShopped(t).reply("alder", "decline").reply("cedar", "No capacity")
	assertRefused(t, f.Close(f.act(), AllDeclined, 0, ""), "outcome", "must be one of")
	assert.Equal(t, AllDeclined, f.reply("elm", "decline").close(AllDeclined).State)
}

func TestALapseOrAClaimEndsThePolicyAndItsCessionsOnItsDay(t *testing.T) {
	for outcome, cause := range map[State]inforce.EndCause{Lapsed: inforce.Lapsed, Claimed: inforce.Claimed} {
		f := newInForce(t).passDays(400)
		assertRefused(t, f.Close(f.act(), outcome, openedOn-1, ""), "on", "must be from the issue date")
		assertRefused(t, f.Close(f.act(), outcome, openedOn+401, ""), "on", "to today")

		f.must(f.Close(f.act(), outcome, openedOn+365, ""))
		assert.Equal(t, cause, f.Policy.EndCause)
		assert.Equal(t, openedOn+365, f.Policy.EndedOn)
		assert.Equal(t, openedOn+365, f.Policy.Cessions[0].Until)
		assert.Zero(t, f.Retained())
		assert.Empty(t, f.due(), "the bordereau tells the reinsurer")
	}
}

func TestALapseLeavesACorrectedCessionTakenBack(t *testing.T) {
	f := newInForce(t).reopen().decide().accept().putInForce().passDays(30).close(Lapsed)
	require.Len(t, f.Policy.Cessions, 2)
	assert.Equal(t, openedOn, f.Policy.Cessions[0].Until)
	assert.Equal(t, openedOn+30, f.Policy.Cessions[1].Until)
}

func TestAPolicyThatIsNotTakenNeverCoveredAnyone(t *testing.T) {
	for name, f := range map[string]*fixture{
		"in force":                     newInForce(t),
		"being corrected":              newInForce(t).reopen(),
		"with a correction accepted":   newInForce(t).reopen().decide().accept(),
		"with a correction kept whole": newInForce(t).reopen().reply("elm", "T16").setFace(100_000).decide(),
	} {
		f.passDays(10).close(NotTaken)
		assert.Equal(t, inforce.NotTaken, f.Policy.EndCause, name)
		assert.Zero(t, f.Policy.EndedOn, name)
		assert.Equal(t, openedOn, f.Policy.Cessions[0].Until, name)
		assert.Zero(t, f.Correcting, name)
		assert.Zero(t, f.Retained(), name)
		assert.Equal(t, []string{"withdrawal elm"}, f.due(), name)
	}
}

func TestACaseThatWasNotTakenCanBeIssuedAgain(t *testing.T) {
	f := newInForce(t).close(NotTaken).reopen()
	assert.Empty(t, f.Policy.Number)
	assert.False(t, f.Policy.InForce())
	assert.Equal(t, IssueDetails{References: []string{""}}, f.decide().accept().IssueDetailsSoFar())

	f.putInForce()
	assert.True(t, f.Policy.InForce())
	require.Len(t, f.Policy.Cessions, 2)
	assert.Equal(t, openedOn, f.Policy.Cessions[0].Until)
	assert.Zero(t, f.Policy.Cessions[1].Until)
}

func TestReopeningNeedsAReasonAFreshPageAndALife(t *testing.T) {
	f := newAccepted(t)
	assertRefused(t, f.Reopen(f.act(), f.Revision, " "), "reason", "is required")
	require.ErrorIs(t, f.Reopen(f.act(), f.Revision-1, "New records."), ErrStale)
	f.Life = Life{ID: f.Life.ID}
	assertRefused(t, f.tryReopen(), "", "has been erased")
}

func TestACaseThatWasNeverShoppedReopensAsADraft(t *testing.T) {
	assert.Equal(t, Draft, newDraft(t).close(Withdrawn).reopen().State)
}
