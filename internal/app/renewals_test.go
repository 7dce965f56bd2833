package app_test

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestRenewalsAreRaisedOnceHoweverLongTheDeskWasStopped(t *testing.T) {
	c := testdesk.New(t).Offered("Kit Example").InForce()
	kinds := func() (kinds []inforce.Kind) {
		for _, line := range c.Policy().Lines {
			kinds = append(kinds, line.Kind)
		}
		return kinds
	}
	assert.Equal(t, []inforce.Kind{inforce.NewBusiness}, kinds())

	c.Reach(time.Date(2028, time.June, 1, 12, 0, 0, 0, time.UTC))
	var instances sync.WaitGroup
	for range 3 {
		instances.Go(func() { assert.NoError(t, c.RaiseRenewals(t.Context())) })
	}
	instances.Wait()
	assert.Equal(t, []inforce.Kind{inforce.NewBusiness, inforce.Renewal, inforce.Renewal}, kinds())
	renewal := c.Policy().Lines[2]
	assert.Equal(t, civil.MonthOf(2028, time.June), renewal.Month)
	assert.Positive(t, renewal.StandardCents)
	assert.Equal(t, renewal.StandardCents, renewal.TableExtraCents, "Table 4 doubles the rate")

	require.NoError(t, c.CloseCase(t.Context(), c.Uma, c.At(), desk.Lapsed, civil.On(2028, time.January, 1), ""))
	assert.Equal(t, []inforce.Kind{inforce.Renewal, inforce.Lapse}, kinds()[3:])
	assert.Equal(t, -renewal.NetCents(), c.Policy().Lines[3].NetCents(), "a year that never began is reversed in full")

	mistake := inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: 1}, Private: inforce.Private{Note: "A mistake"}}
	require.NoError(t, c.Enter(mistake))
	assert.Equal(t, desk.InForce, c.View().State)
	assert.Len(t, inforce.StandingLines(c.Policy().Lines), 3)
	requireSound(t, c.Desk)
}
