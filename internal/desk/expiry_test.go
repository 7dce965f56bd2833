package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/trail"
)

func TestAnOfferIsGoodThroughItsLastDay(t *testing.T) {
	f := newDecided(t)
	assert.Equal(t, openedOn+daysToAccept, f.FirstExpiry())
	assert.Equal(t, Accepted, f.passDays(daysToAccept).accept().State)
	assert.Empty(t, f.logged(func() { f.passDays(1) }), "an accepted offer does not expire")
}

func TestAnExpiryVoidsTheDecisionAndIsNotedOnce(t *testing.T) {
	f := newShopped(t).reply("alder", "T4").reply("elm", "T4 valid 30 days").decide()
	assert.Equal(t, []trail.Kind{"offer.expired", "decision.lapsed"}, f.logged(func() { f.passDays(31) }))
	assert.Equal(t, Shopped, f.State)
	assert.Empty(t, f.logged(func() { f.passDays(1) }))
	assert.Equal(t, openedOn+daysToAccept, f.FirstExpiry())
}

func TestAnExpiredOfferCannotBeAcceptedBeforeTheDeskNotesIt(t *testing.T) {
	f := newDecided(t)
	f.now = f.now.AddDate(0, 0, daysToAccept+1)
	assertRefused(t, f.tryAccept(), "", "Elm Sample Re's offer is expired")
	assert.Equal(t, []Step{StepExtend}, f.Steps(f.act()))
}

func TestACaseExpiresOnlyWhenNothingMoreCanCome(t *testing.T) {
	awaiting := newShopped(t).reply("elm", "T4").passDays(daysToAccept + 1)
	assert.Equal(t, Shopped, awaiting.State)

	correcting := newInForce(t).reopen().passDays(daysToAccept + 1)
	assert.Equal(t, Shopped, correcting.State, "its policy is still in force")
}

func TestAnExtensionBringsAnExpiredCaseBack(t *testing.T) {
	f := newInState(t, Expired)
	assert.Equal(t, Expired, f.reply("alder", "decline").State)
	assert.Equal(t, Shopped, f.reply("elm", "extended to 2026-09-18").State)
	assert.Equal(t, Accepted, f.decide().accept().State)
}

func TestAReopenedCaseDoesNotExpireAgainAtOnce(t *testing.T) {
	f := newInState(t, Withdrawn).passDays(daysToAccept + 1).reopen().passDays(1)
	assert.Equal(t, Shopped, f.State)
}
