package testdesk

// AsIfIssuedEarlier leaves every case's policy as an upgrade finds it: with no terms, events or lines.
func (d *Desk) AsIfIssuedEarlier() {
	d.AsIfUpgraded(`TRUNCATE policy_terms, policy_events, policy_accounts, statement_lines, policy_diary CASCADE;
		INSERT INTO policy_diary (policy_id, unpriced, waiting)
		SELECT p.id, false, true FROM policies p JOIN cases c ON c.id = case_id WHERE state IN ('in_force', 'lapsed', 'claimed')`)
}
