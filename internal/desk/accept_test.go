package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAcceptingWritesToTheWinnerAndToTheLosersThatAreStillIn(t *testing.T) {
	f := newShopped(t).reply("alder", "decline").reply("elm", "T4").decide().passDays(3)
	f.must(f.Accept(f.act(), f.lib, 1, openedOn+1, nil))
	assert.Equal(t, []string{"acceptance elm", "close_out cedar"}, f.due())
	assert.Equal(t, openedOn+1, f.Decision().AcceptedOn)
	assert.Equal(t, openedOn.AddDays(1+f.lib.TreatyByKey("elm").DaysToPlace), f.Decision().PlaceBy)
	assert.Zero(t, f.Policy, "there is no policy before issue")
}

func TestAnAcceptanceIsDatedFromTheApprovalToToday(t *testing.T) {
	f := newInState(t, AwaitingApproval).passDays(2)
	f.must(f.tryApprove())
	assertRefused(t, f.Accept(f.act(), f.lib, 1, openedOn+1, nil), "accepted_on", "must be from the day of the decision, 4 Mar 2026")
	assertRefused(t, f.Accept(f.act(), f.lib, 1, openedOn+3, nil), "accepted_on", "to today")
}

func TestAnAcceptedDecisionOutlastsARevisedOffer(t *testing.T) {
	f := newAccepted(t).reply("elm", "T6")
	require.Equal(t, Accepted, f.State)
	assert.Equal(t, []CautionCode{OfferChanged}, f.cautionCodes())
	assert.Equal(t, []Step{StepCheckOffer, StepPlace}, f.Steps(f.act()))
	assert.Empty(t, f.reply("elm", "T4").cautionCodes(), "the accepted terms are back")
}

func TestAnExcessOverRetentionBarsAcceptance(t *testing.T) {
	f := newDecided(t)
	excess := &Excess{Kept: 1_200_000, Limit: 1_000_000, Outcome: VoidsDecision}
	assertRefused(t, f.Accept(f.act(), f.lib, 1, f.today(), excess), "", "Retention is breached")
	f.FollowRetention(f.act(), excess)
	assert.Equal(t, Shopped, f.State)
}

func TestABreachOnABoundCaseWaitsForAnAnswer(t *testing.T) {
	f := newAccepted(t)
	excess := &Excess{Kept: 1_200_000, Limit: 1_000_000, Outcome: NeedsAnswer}
	follow := func() { f.FollowRetention(f.act(), excess) }
	assert.Len(t, f.logged(follow), 1)
	assert.Empty(t, f.logged(follow))
	assert.Equal(t, []Step{StepAnswerBreach, StepPlace}, f.Steps(f.act()))

	require.ErrorIs(t, f.AnswerBreach(f.actBy(akira), 1_100_000, "It may stand."), ErrStale)
	assertRefused(t, f.AnswerBreach(f.actBy(akira), excess.Kept, " "), "answer", "is required")
	f.must(f.AnswerBreach(f.actBy(akira), excess.Kept, "It may stand."))
	assert.Nil(t, f.OpenBreach())
	assert.ErrorIs(t, f.AnswerBreach(f.actBy(akira), excess.Kept, "It may stand."), ErrStale)
}
