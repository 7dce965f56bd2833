package study

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

func TestThePremiumForATargetReachesItWhenTypedBack(t *testing.T) {
	in := paper[*Premium](t, KindPremium)
	atBreakEven, ps := in.test(nil)
	require.Empty(t, ps)
	in.TrialPremium = 86.46
	typed, ps := in.test(nil)
	require.Empty(t, ps)
	assert.Equal(t, atBreakEven.block.CashValue, typed.block.CashValue)
	// Half a cent of premium and of expense, over five years at interest.
	assert.InDelta(t, 353.09, typed.flow.AssetShare[in.TargetYear-1], 0.06)
}

func TestACaseThatNoMethodCanPlaceIsListedWithItsReason(t *testing.T) {
	source := sample(t, true)
	in := largeGrid(source)
	in.Cohorts = in.Cohorts[:1]
	in.Ages = pricing.Series{45}
	in.Ratings = pricing.Series{200}
	in.Faces = pricing.Series{500_000, 90_000_000}
	r := ran(t, in, source)
	require.Len(t, r.Unpriced, 1)
	assert.Contains(t, r.Unpriced[0].What, "$90,000,000")
	assert.Contains(t, strings.ToLower(r.Unpriced[0].Reason), "capacity")
	assert.EqualValues(t, 1, cell(t, r, "Methods", "No reinsurance", "Cases placed").Number)
}

func TestAGoalOutOfReachCallsForRenegotiating(t *testing.T) {
	in := paper[*Methods](t, KindMethods)
	margin := 0.9
	in.Goals = in.Goals[:1]
	in.Goals[0].Margin = &margin
	assert.Contains(t, cell(t, ran(t, in, nil), "Steps", "G. Renegotiate", "Finding").Text, "Needed: the compromise misses the goal")
}
