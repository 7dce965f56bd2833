package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/trail"
)

func TestChoosingTheRecommendedTermsIsNoOverride(t *testing.T) {
	f := newOffered(t)
	f.must(f.tryDecide(Choice{Terms: new(f.price().Result.Recommendation.Terms())}))
	assert.False(t, f.Decision().Override)
	assert.Equal(t, Decided, f.State)
}

func TestAnOverrideNeedsAReasonAndEachBrokenLimitAccepted(t *testing.T) {
	f := newOffered(t)
	err := f.tryDecide(Choice{Terms: f.keepingAll()})
	assertRefused(t, err, "reason", "is required for an override")
	assertRefused(t, err, "breaches", "accept this to go ahead")
	require.Empty(t, f.Decisions)

	f.must(tryKeepingAll(f))
	assert.Equal(t, AwaitingApproval, f.State)
	assert.Equal(t, KeptInFull, f.must(f.tryApprove()).State)
}

func TestAnOverrideTakesEffectAtOnceWithApprovalOff(t *testing.T) {
	f := newOffered(t)
	f.settings.OverrideApproval = false
	assert.Equal(t, Decided, f.override("alder").State)
	assert.Contains(t, f.Decision().Flags, FlagOverride)
}

func TestASecondPersonApprovesAnOverrideOnce(t *testing.T) {
	f := newInState(t, AwaitingApproval)
	assertRefused(t, f.ResolveOverride(f.act(), 1, true, "", nil), "", "someone else must approve")
	assert.Equal(t, []trail.Kind{KindApproved}, f.logged(func() { f.must(f.tryApprove()) }))
	assert.Equal(t, Decided, f.State)
	assert.Equal(t, akira, f.Decision().ApprovedBy)

	require.ErrorIs(t, f.tryApprove(), ErrStale)
	assert.ErrorIs(t, f.ResolveOverride(f.actBy(maria), 1, false, "Too dear.", nil), ErrStale)
}

func TestRejectingAnOverrideNeedsAReasonAndEndsIt(t *testing.T) {
	f := newInState(t, AwaitingApproval)
	assertRefused(t, f.ResolveOverride(f.actBy(akira), 1, false, "", nil), "reason", "is required")
	f.must(f.ResolveOverride(f.actBy(akira), 1, false, "Too dear.", nil))
	assert.Equal(t, Shopped, f.State)
	assert.True(t, f.Decisions[0].Rejected)
	assert.Nil(t, f.Decision())
	assert.ErrorIs(t, f.tryApprove(), ErrStale)
}

func TestAnApprovalIsOnlyOfTheDecisionThatWasSeen(t *testing.T) {
	f := newInState(t, AwaitingApproval).reply("alder", "T5")
	require.Equal(t, Shopped, f.State)
	assert.False(t, f.Decisions[0].Rejected, "it is void, which is not the same")
	f.override("alder")
	assert.ErrorIs(t, f.ResolveOverride(f.actBy(akira), 1, true, "", nil), ErrStale)
}

func TestAnOverrideWithoutRoomInRetentionCanOnlyBeRejected(t *testing.T) {
	f := newInState(t, AwaitingApproval)
	excess := &Excess{Kept: 1_200_000, Limit: 1_000_000, Outcome: VoidsDecision}
	assertRefused(t, f.ResolveOverride(f.actBy(akira), 1, true, "", excess), "", "Retention is breached")
	assert.NoError(t, f.ResolveOverride(f.actBy(akira), 1, false, "No room.", excess))
}
