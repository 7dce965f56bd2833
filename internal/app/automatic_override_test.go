package app_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAnOverrideWithAPoolIsApprovedAndThenAccepted(t *testing.T) {
	d := testdesk.New(t)
	c := unsent(t, d, "Ova Ride", 4_000_000)
	choice := c.reviewed()
	terms := c.cover().Pricing.Result.Recommendation.Terms()
	choice.Terms = &terms
	choice.Reason = "The agent asked."
	terms.IssueRating = pricing.Rating{Percent: 150}
	require.ErrorContains(t, c.place(choice), "the pool is not bound")
	terms.IssueRating = pricing.Rating{Percent: 400}
	require.NoError(t, c.place(choice))
	require.NoError(t, c.place(choice), "the same again")
	require.Equal(t, desk.AwaitingApproval, c.View().State)

	require.NoError(t, d.ResolveOverride(t.Context(), d.Maria, c.At(), 1, true, ""))
	view := c.View()
	assert.Nil(t, view.Outbid())
	assert.Equal(t, []desk.Step{desk.StepAccept}, view.Steps(view.Act))
	_, err := view.TryTerms(view.StartingTerms(), pricing.Rating{Percent: 300})
	require.NoError(t, err)
	require.NoError(t, d.AcceptWithConsent(t.Context(), d.Uma, c.At(), 1, 0))
	c.EraseInForce(c.issued().View().Life.ID)
	assert.Empty(t, c.View().Warnings())
	requireSoundAndReplaying(t, d, 1)
}
