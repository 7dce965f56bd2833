package server

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func TestARatingTypedAfterTheCheckIsShownBeforeItIsRecorded(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := s.Offered("Sam Sample").InForce()
	id := c.View().Policy.ID
	require.NoError(t, s.OpenReconsideration(t.Context(), s.Uma, id, reconsider.InsuredAsked, ""))
	decide := templates.ToReconsideration(id).URL + "/decide"
	typed := uma.get(decide).form(t, "rating", "Std", "reason", "To keep the customer", "do", "record")
	shown := uma.post(decide, typed).says(t, "Here are the figures for Standard", "Nothing is recorded yet")
	assert.NotContains(t, shown.words(), "There is a problem")

	cession := inforce.CessionKey{Reinsurer: c.View().Decision().Cessions[0].Reinsurer}
	require.NoError(t, s.RecordReconsideredReply(t.Context(), s.Uma, id, cession, "Std"))
	shown = uma.post(decide, shown.form(t, "do", "record")).says(t, "There is a problem", "so nothing was saved")
	assert.Equal(t, "The decision is recorded.", uma.post(decide, shown.form(t, "do", "record")).receipt())
}
