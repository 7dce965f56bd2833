package testdesk

import (
	_ "embed"
	"fmt"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

//go:embed copy_policy.sql
var copyPolicy string

// FillPolicies adds a case in force, and some copies of its policy.
func (d *Desk) FillPolicies(copies int) { d.Offered("Seed Sample").InForce().CopyPolicy(copies) }

// CopyPolicy copies a policy that has just been issued, with its first year's lines, which stay in the month that they were booked in.
// A copy's number is S- and its ID. Their policy dates go back a day each, for a year, so a twelfth of them renew each month.
// The copies are not sealed: a test that verifies the trail calls AsIfUpgraded first.
func (c Case) CopyPolicy(copies int) {
	settings := fmt.Sprintf("SET facdesk.policy = %d; SET facdesk.copies = %d;\n", c.View().Policy.ID, copies)
	testdb.Exec(c.t, c.URL, settings+copyPolicy)
}
