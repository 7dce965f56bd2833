package testdesk

import (
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/inforce"
)

// Policy loads the record of the case's.
func (c Case) Policy() *inforce.Record {
	record, err := c.App.Policy(c.t.Context(), c.Anita, c.View().Policy.ID)
	require.NoError(c.t, err)
	return record
}

// Enter has Anita record an event on the case's policy.
func (c Case) Enter(e inforce.Event) error {
	return c.EnterEvent(c.t.Context(), c.Anita, app.PolicyRevision{ID: c.View().Policy.ID, Seen: app.Latest}, e)
}
