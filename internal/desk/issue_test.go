package desk

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

func TestIssuingMakesAPolicyWhoseCessionsRunFromThePolicyDate(t *testing.T) {
	f := newAccepted(t).passDays(10).putInForce()
	retained := f.Decision().Retained
	assert.Equal(t, inforce.Policy{
		Number: "P-1", IssuedOn: openedOn + 10, Face: 2_000_000, Retained: retained,
		Cessions: []inforce.Cession{{Decision: 1, Reinsurer: "elm", Ceded: 2_000_000 - retained, Reference: "R-1", From: openedOn}},
	}, f.Policy)
	assert.True(t, f.Policy.InForce())
}

func TestAPolicyKeptInFullHasNoCessions(t *testing.T) {
	f := newInState(t, KeptInFull).putInForce()
	assert.Equal(t, inforce.Policy{Number: "P-1", IssuedOn: openedOn, Face: 500_000, Retained: 500_000}, f.Policy)
}

func TestIssuingAgainOnlyCorrectsTheDetails(t *testing.T) {
	f := newInForce(t)
	assert.Empty(t, f.logged(func() { f.putInForce() }))

	seen := f.Revision
	corrected := IssueDetails{Number: "P-2", IssuedOn: openedOn + 1, References: []string{"R-2"}}
	assert.Equal(t, []trail.Kind{"policy.corrected"}, f.passDays(1).logged(func() { f.must(f.tryPutInForce(corrected)) }))
	assert.Equal(t, corrected, f.IssueDetailsSoFar())
	assert.Len(t, f.Policy.Cessions, 1)
	assert.ErrorIs(t, f.PutInForce(f.act(), seen, 1, f.issueDetails(), nil), ErrStale)
}

func TestBadIssueDetailsAreRefused(t *testing.T) {
	for _, test := range []struct {
		details      IssueDetails
		field, words string
	}{
		{IssueDetails{IssuedOn: openedOn}, "policy_number", "is required"},
		{IssueDetails{Number: "P-1", IssuedOn: openedOn - 1}, "issued_on", "must be from 2 Mar 2026"},
		{IssueDetails{Number: "P-1", IssuedOn: openedOn + 1}, "issued_on", "to today"},
		{IssueDetails{Number: "P-1", IssuedOn: openedOn, References: []string{strings.Repeat("9", 51)}}, "reference[0]", "the limit is 50"},
	} {
		f := newAccepted(t)
		assertRefused(t, f.tryPutInForce(test.details), test.field, test.words)
		assert.Zero(t, f.Policy)
	}
}

func TestIssuingLateOrUnderACautionIsRecorded(t *testing.T) {
	f := newAccepted(t)
	seen := f.Revision
	f.reply("elm", "decline").passDays(f.lib.TreatyByKey("elm").DaysToPlace + 1)
	require.ErrorIs(t, f.PutInForce(f.act(), seen, 1, f.issueDetails(), nil), ErrStale, "the caution has not been seen")

	f.TakeEvents()
	entry := f.putInForce().TakeEvents()[0]
	assert.Equal(t, "Put the policy in force, after the last day to place it", entry.Summary)
	assert.Equal(t, "Despite the warning", entry.Private[len(entry.Private)-1].Field)
}

func TestAPolicyStaysInForceWhileItIsCorrected(t *testing.T) {
	f := newInForce(t)
	before := newInForce(t).Policy
	f.reopen().setFace(1_200_000)
	assert.Equal(t, 1, f.Correcting)
	assert.Equal(t, before.Retained, f.Retained())
	assert.Equal(t, []State{NotTaken}, f.Outcomes(f.today()))
	assert.Equal(t, before, f.decide().accept().Policy)
	assert.Equal(t, f.issueDetails(), f.IssueDetailsSoFar())
}

func TestACorrectionTakesBackTheOldCessionsAndAddsNewOnes(t *testing.T) {
	f := newInForce(t)
	oldCeded := f.Policy.Cessions[0].Ceded
	f.passDays(20).reopen()
	f.must(f.tryAmend(func(terms *Terms) {
		terms.Face = 1_200_000
		terms.PolicyDate = openedOn + 7
	}))
	f.decide().accept()
	f.must(f.tryPutInForce(f.IssueDetailsSoFar()))

	assert.Zero(t, f.Correcting)
	assert.Equal(t, f.Face, f.Policy.Face)
	assert.Equal(t, []inforce.Cession{
		{Decision: 1, Reinsurer: "elm", Ceded: oldCeded, Reference: "R-1", From: openedOn, Until: openedOn},
		{Decision: 2, Reinsurer: "elm", Ceded: f.Face - f.Policy.Retained, Reference: "R-1", From: openedOn + 7},
	}, f.Policy.Cessions)
	assert.Equal(t, &f.Decisions[0].DecidedAt, f.Decision().KeptSince, "it keeps no more, so it keeps its place on the life")
}
