//go:build unix

package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestTheFirstReleasesPoliciesGetTheTermsOfTheirBordereaux(t *testing.T) {
	ctx := t.Context()
	url, c := firstReleasesDesk(t)
	c.run(t, "migrate").ok(t)
	upgraded, err := app.Open(ctx, url, func() time.Time { return time.Date(2027, time.March, 20, 12, 0, 0, 0, time.UTC) })
	require.NoError(t, err)
	defer upgraded.Close()
	manager := app.Actor{User: access.User{Roles: []access.Role{access.Manager}}}
	manager.ID = testdb.Column[int64](t, url, `SELECT id FROM users WHERE 'manager' = ANY (roles)`)[0]
	require.NoError(t, upgraded.RunMaintenance(ctx))
	assert.Zero(t, testdb.Count(t, url, "statement_lines"))
	require.NoError(t, upgraded.StartBilling(ctx, manager, civil.MonthOf(2027, time.March)))
	require.NoError(t, upgraded.RunMaintenance(ctx))

	// Each row has a policy, and a bordereau line's amount at risk, premium and allowance in cents.
	released := testdb.Column[[]int64](t, url, `SELECT ARRAY [p.id, at_risk_cents, premium_cents, allowance_cents]
		FROM activity JOIN policies p USING (case_id) WHERE kind = 'ceded' ORDER BY activity.id`)
	require.Len(t, released, testdb.Count(t, url, "policy_cessions"))
	unmatched := 0
	for _, told := range released {
		r, err := upgraded.Policy(ctx, manager, told[0])
		require.NoError(t, err)
		course, err := r.Course(r.Terms.PolicyDate)
		require.NoError(t, err)
		require.Len(t, course.Lines, 1)
		first := course.Lines[0]
		assert.Empty(t, first.Problem)
		assert.InDelta(t, told[1], int64(first.Basis.AtRisk)*100, 50)
		assert.InDelta(t, told[2], first.StandardCents+first.TableExtraCents+first.FlatExtraCents+first.FeeCents, 1)
		assert.InDelta(t, told[3], -first.AllowanceCents, 1)

		decided, err := upgraded.Decided(ctx, manager, desk.Ref(r.Case), r.Terms.Decision)
		require.NoError(t, err)
		billing, err := inforce.BillingTermsOf(decided.Pricing.Worksheet, decided.Record.Choice)
		require.NoError(t, err)
		require.Len(t, r.Lines, 2)
		assert.Equal(t, inforce.TakenOver, r.Lines[0].Kind)
		assert.Positive(t, r.Lines[1].NetCents())
		assert.InDelta(t, billing[0].Bill(2).NetCents(), r.Lines[1].NetCents()-r.Lines[1].PremiumTaxCents, 1)
		if r.Lines[1].Identity.Unmatched() {
			unmatched++
		}
	}
	assert.Equal(t, 1, unmatched, "the erased life's")
	assert.Contains(t, c.run(t, "trail", "verify").ok(t), "the trail is sound")
	assert.Contains(t, c.run(t, "trail", "replay").ok(t), "with 0 differences")
}
