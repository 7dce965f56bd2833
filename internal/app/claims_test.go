package app_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// claimAndReconsider gives a desk a reconsideration, and a step on a claim.
func claimAndReconsider(t *testing.T, d *testdesk.Desk) {
	c := d.Offered("Max Example").InForce()
	id := c.View().Policy.ID
	today := c.View().Act.Today()
	require.NoError(t, d.OpenReconsideration(t.Context(), d.Anita, id, "insured_asked", "Has lost weight"))
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Death, On: today}))
	require.NoError(t, d.RecordClaimStep(t.Context(), d.Anita, id, claim.Step{Kind: claim.NoticeSent, Reinsurer: "elm", On: today}, false))
}

func TestAClaimFromTheDeathToItsLastDollarAndBack(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Open(testdesk.Application("Kit Example", 2_000_000)).Reply("elm", "T4, excluding aviation").InForce()
	id := c.View().Policy.ID
	lifeID := c.View().Life.ID
	owed := int64(c.Policy().Terms.Cessions[0].Ceded) * 100
	d.Reach(time.Date(2026, time.October, 1, 12, 0, 0, 0, time.UTC))
	died := civil.On(2026, time.August, 1)
	record := func(kind claim.StepKind, cents int64, confirmed bool) error {
		step := claim.Step{Kind: kind, Reinsurer: "elm", On: died.AddDays(20), Cents: cents, Note: "About Kit"}
		return d.RecordClaimStep(ctx, d.Anita, id, step, confirmed)
	}
	reverse := func(number int, reason string) error {
		return d.RecordClaimStep(ctx, d.Anita, id, claim.Step{Kind: claim.Reversal, Reverses: number, Note: reason}, false)
	}
	// The list and the bar on erasure are in SQL, and must agree with the claim at every turn.
	balanceIs := func(cents int64) *claim.Share {
		t.Helper()
		share := must(d.Claim(ctx, d.Audrey, id)).Share("elm")
		assert.Equal(t, cents, share.BalanceCents())
		assert.Equal(t, cents != 0, len(must(d.OpenClaims(ctx, d.Audrey))) == 1)
		assert.Equal(t, cents != 0, must(d.LifeView(ctx, d.Uma, lifeID)).HasUnrecoveredClaim)
		return share
	}
	assert.ErrorContains(t, record(claim.NoticeSent, 0, false), "has no part in a claim")

	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.Claimed, died, ""))
	assert.Equal(t, []string{"excluding aviation"}, balanceIs(owed).Exclusions)
	assert.Equal(t, 61, must(d.OpenClaims(ctx, d.Audrey))[0].Days)
	costs := inforce.Details{InterestCents: 1_000_000, ExpensesCents: 200_000}
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.ClaimCosts, On: died.AddDays(10), Details: costs}))
	withCosts := owed + 1_200_000*owed/200_000_000
	balanceIs(withCosts)

	lines := len(c.Policy().Lines)
	require.NoError(t, record(claim.NoticeSent, 0, false))
	require.NoError(t, record(claim.Recovered, 50_000_001, false))
	assert.ErrorContains(t, record(claim.Recovered, 50_000_001, false), "is on record already")
	assert.ErrorContains(t, record(claim.Recovered, withCosts, false), "is more than the")
	assert.ErrorContains(t, record(claim.WrittenOff, withCosts, true), "still to be recovered")
	assert.ErrorContains(t, record(claim.PaidBack, 50_000_002, true), "that has come in")
	assert.ErrorIs(t, d.RecordClaimStep(ctx, d.Uma, id, claim.Step{}, false), app.Forbidden("change policies after issue"))
	require.NoError(t, record(claim.Recovered, withCosts, true))
	balanceIs(-50_000_001)
	assert.ErrorContains(t, reverse(3, ""), "note")
	require.NoError(t, reverse(3, "Another claim's"))
	assert.ErrorContains(t, reverse(3, "Again"), "was reversed already")
	require.NoError(t, record(claim.WrittenOff, withCosts-50_000_001, false))
	assert.Equal(t, claim.Settled, balanceIs(0).Status())
	assert.Len(t, c.Policy().Lines, lines, "no step moves a statement")

	require.NoError(t, c.Enter(reversalOf(2)))
	balanceIs(0)
	require.NoError(t, c.Enter(reversalOf(1)))
	assert.Equal(t, claim.OwedBack, balanceIs(-50_000_001).Status())
	assert.ErrorContains(t, record(claim.ProofsSent, 0, false), "The death was reversed")
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Death, On: died.AddDays(1)}))
	assert.Zero(t, balanceIs(owed-50_000_001).NoticeOn, "money carries over to a corrected death, and a notice or a write-off does not")

	assert.Error(t, d.EraseLife(ctx, d.Maria, lifeID))
	require.NoError(t, record(claim.Recovered, owed-50_000_001, false))
	balanceIs(0)
	require.NoError(t, d.EraseLife(ctx, d.Maria, lifeID))
	assert.Equal(t, []string{""}, testdb.Column[string](t, d.URL, `SELECT DISTINCT note FROM claim_steps`))

	const policy = "P-1,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,2000000,500000,T4,Elm,Fac,1500000,T2"
	id = d.TakeOver(civil.On(2026, time.November, 1), policy)[0]
	imported := app.PolicyRevision{ID: id, Seen: app.Latest}
	require.NoError(t, d.EnterEvent(ctx, d.Anita, imported, inforce.Event{Kind: inforce.Death, On: died}))
	d.Reach(time.Date(2026, time.December, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(ctx))
	before := must(d.Claim(ctx, d.Audrey, id)).Share("elm")
	assert.Equal(t, claim.NotChased, before.Status())
	assert.EqualValues(t, 150_000_000, before.Elsewhere.BenefitCents)
	assert.ErrorContains(t, record(claim.Recovered, 100, true), "did not bill this death")
	require.NoError(t, d.EnterEvent(ctx, d.Anita, imported, reversalOf(1)))
	assert.Empty(t, must(d.OpenClaims(ctx, d.Audrey)))
	requireSound(t, d)
}
