package testdesk

import (
	"fmt"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
)

// AsIfIssuedEarlier leaves every case's policy as an upgrade finds it: with no terms, events or lines.
func (d *Desk) AsIfIssuedEarlier() {
	d.AsIfUpgraded(`TRUNCATE policy_terms, policy_events, policy_accounts, statement_lines, policy_diary CASCADE;
		INSERT INTO policy_diary (policy_id, unpriced, waiting)
		SELECT p.id, false, true FROM policies p JOIN cases c ON c.id = case_id WHERE state IN ('in_force', 'lapsed', 'claimed')`)
}

// Lapsed has Uma record today's lapse of the case's policy.
func (c Case) Lapsed() Case {
	require.NoError(c.t, c.CloseCase(c.t.Context(), c.Uma, c.At(), desk.Lapsed, 0, ""))
	return c
}

// EraseInForce leaves the case's policy in force on an erased life, which an earlier release allowed.
func (c Case) EraseInForce(lifeID int64) {
	c.AsIfUpgraded(fmt.Sprint(`UPDATE lives SET birth = NULL WHERE id = `, lifeID)) // a life that is erased already can be erased again
	require.NoError(c.t, c.EraseLife(c.t.Context(), c.Maria, lifeID))
}
