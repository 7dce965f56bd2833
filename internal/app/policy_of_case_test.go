package app_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// fillAfterIssue gives a desk a first month of billing, and a policy with terms, lines, an event and an account.
func fillAfterIssue(t *testing.T, d *testdesk.Desk) {
	c := d.Offered("Pat Example").InForce()
	d.AsIfUpgraded(`UPDATE policy_diary SET waiting = true;
		INSERT INTO policy_accounts SELECT policy_id, 1, '2026-03-02', 100 FROM policy_terms`)
	require.NoError(t, d.StartBilling(t.Context(), d.Maria, march.First))
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Reduction, On: march.First.First() + 1, Details: inforce.Details{Face: 1_000_000}}))
}
