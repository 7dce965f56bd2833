package app_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// fillAfterIssue gives a desk a first month of billing, and a policy with terms, lines, an event and an account. It has lapsed.
func fillAfterIssue(t *testing.T, d *testdesk.Desk) {
	d.Offered("Pat Example").InForce().Lapsed()
	d.AsIfUpgraded(`UPDATE policy_diary SET waiting = true;
		INSERT INTO policy_accounts SELECT policy_id, 1, '2026-03-02', 100 FROM policy_terms ON CONFLICT DO NOTHING`)
	require.NoError(t, d.StartBilling(t.Context(), d.Maria, march.First))
}

func reducedTo(d *testdesk.Desk, face money.Dollars) inforce.Event {
	return inforce.Event{Kind: inforce.Reduction, On: civil.Of(d.Now()), Details: inforce.Details{Face: face}}
}

func reversalOfEvent(number int) inforce.Event {
	return inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: number}, Private: inforce.Private{Note: "A mistake"}}
}

func kindsOfLines(lines []inforce.Line) (kinds []inforce.Kind) {
	for _, line := range lines {
		kinds = append(kinds, line.Kind)
	}
	return kinds
}

func TestACaseItsLifeAndTheReportsFollowThePolicy(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample")
	overrideWith(t, c, termsWith("Elm", 200, 400_000))
	require.NoError(t, c.TryAccept())
	require.NoError(t, markInForce(t, c, c.At()))
	lifeID := c.View().Life.ID
	closeMarch(t, d)
	requireInStep := func(policies string, face, kept money.Dollars) {
		t.Helper()
		life := must(d.LifeView(ctx, d.Uma, lifeID))
		assert.Equal(t, kept, life.Exposure.Kept)
		assert.Equal(t, face, life.Exposure.Cover)
		tables := reportOf(t, d, april).Document.Tables()
		if face == 0 {
			assert.Empty(t, life.Exposure.Held)
			assert.Empty(t, named(t, tables, "Exposure by age").Rows)
			return
		}
		assert.Equal(t, face, life.FaceOf(life.Cases[0]))
		assert.Equal(t, []library.Holding{{Reinsurer: "elm", Ceded: face - kept}}, life.Exposure.Held)
		assert.Equal(t, []string{policies + " | " + face.String() + " | " + kept.String()},
			columnsOf(t, named(t, tables, "Exposure by age"), "Policies", "Face", "Kept"))
		assert.Equal(t, []string{policies + " | " + (face - kept).String()},
			columnsOf(t, named(t, tables, "Exposure by reinsurer"), "Cessions", "Ceded"))
		assert.Equal(t, policies, scoreOf(t, d, april, "Elm", "In force"))
	}

	require.NoError(t, c.Enter(reducedTo(d, 1_000_000)))
	requireInStep("1", 1_000_000, 200_000)
	assert.ErrorContains(t, d.Reopen(ctx, d.Uma, c.At(), "Wrong"), "reduction of 6 Apr 2026 rests on the policy's terms")
	assert.ErrorContains(t, d.CloseCase(ctx, d.Uma, c.At(), desk.NotTaken, 0, ""), "so it was taken")
	assert.ErrorContains(t, d.CloseCase(ctx, d.Uma, c.At(), desk.Lapsed, march.First.Last(), ""), "reduction of 6 Apr 2026 could not stand")
	c.Lapsed()
	requireInStep("0", 0, 0)
	require.NoError(t, c.Enter(reversalOfEvent(2)))
	assert.Equal(t, desk.InForce, c.View().State)
	requireInStep("1", 1_000_000, 200_000)
	conversion := inforce.Event{Kind: inforce.Conversion, On: civil.Of(d.Now()), Private: inforce.Private{NewNumber: "NEW-1"}}
	require.NoError(t, c.Enter(conversion))
	assert.Equal(t, "NEW-1", c.View().Policy.Number)
	assert.Empty(t, must(d.Bordereau(ctx, d.Maria, april, "elm")).Lines, "events are on no bordereau")
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Samuel Sample" }))
	assert.Len(t, must(d.Bordereau(ctx, d.Maria, april, "elm")).Lines, 2)
	requireInStep("1", 1_000_000, 200_000)

	// The room that the reduction freed is used, so taking the reduction back breaches retention.
	limit := c.View().Record.Origin.ScheduleLimit
	keepOutside(t, d, lifeID, "OLD-1", limit-200_000)
	assert.Nil(t, c.View().OpenBreach())
	at := app.PolicyRevision{ID: c.View().Policy.ID, Seen: app.Latest}
	preview := must(d.PreviewPolicyStep(ctx, d.Anita, at, inforce.Step{Event: reversalOfEvent(1)}))
	assert.Contains(t, strings.Join(preview.Warnings, " "), "breach of retention")
	require.NoError(t, c.Enter(reversalOfEvent(1)))
	require.NotNil(t, c.View().OpenBreach())
	assert.Equal(t, limit+200_000, c.View().OpenBreach().Kept)

	assert.Subset(t, tableOf(t, reportOf(t, d, april.Within(12)), "Summary"), []string{"Policies placed | 1 | 0", "Placed again | 0 | 0"})
	require.NoError(t, c.Enter(reversalOfEvent(4)))
	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.NotTaken, 0, ""))
	assert.Empty(t, inforce.StandingLines(c.Policy().Lines))
	assert.Empty(t, named(t, reportOf(t, d, april).Document.Tables(), "Exposure by reinsurer").Rows)
	requireSoundAndReplaying(t, d, 1)
}

func TestACorrectedLifeReachesItsPoliciesUntilItIsErased(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Quentin Quill").InForce()
	older := testdesk.Application("Quentin Quil", 2_000_000)
	older.Life.Birth = civil.On(1976, time.January, 10)
	right := d.Open(older).Reply("elm", "T4").InForce()
	d.Reach(time.Date(2027, time.June, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(ctx))
	c.Lapsed()

	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Quinn Quill" }))
	lines := c.Policy().Lines
	assert.Equal(t, []inforce.Kind{inforce.NewBusiness, inforce.Renewal, inforce.Lapse, inforce.Correction}, kindsOfLines(lines))
	assert.Equal(t, "Quinn Quill", lines[3].Identity.Name)

	lifeID := right.View().Life.ID
	assert.Contains(t, strings.Join(must(d.MergeEffects(ctx, d.Uma, lifeID, c.View().Life.ID)), " "), "will be billed again")
	require.NoError(t, d.MergeLives(ctx, d.Uma, lifeID, c.View().Life.ID))
	rebilled := c.Policy()
	assert.Equal(t, 50, rebilled.Terms.Risk.Age.Nearest)
	assert.Zero(t, rebilled.Terms.DecidedYears)
	renewal := inforce.StandingLines(rebilled.Lines)[1]
	sameAge := right.Policy().Lines[1]
	assert.Greater(t, renewal.StandardCents, lines[1].StandardCents)
	assert.InEpsilon(t, float64(sameAge.StandardCents)/float64(sameAge.Basis.AtRisk),
		float64(renewal.StandardCents)/float64(renewal.Basis.AtRisk), 1e-5, "it is billed at the rate for 50")

	assert.ErrorContains(t, d.EraseLife(ctx, d.Maria, lifeID), "has a cession in force")
	death := inforce.Event{Kind: inforce.Death, On: civil.Of(d.Now()), Private: inforce.Private{Note: "Quill's widow rang"}}
	require.NoError(t, right.Enter(death))
	assert.Equal(t, desk.Claimed, right.View().State)
	assert.ErrorContains(t, d.EraseLife(ctx, d.Maria, lifeID), "not yet recovered")
	require.NoError(t, right.Enter(reversalOfEvent(1)))
	require.NoError(t, right.Lapsed().EraseLife(ctx, d.Maria, lifeID))
	for _, secret := range []string{"Quil", "1976-01-10", "1981-01-10", "P-FAC"} {
		requireNowhere(t, d.URL, true, secret)
	}
	requireSoundAndReplaying(t, d, 2)
}

func TestAClaimOnTwoLivesTakesTheFirstDeathsOwnDate(t *testing.T) {
	d := testdesk.New(t)
	c := keepingOnTwo(t, d.Open(onTwoLives("Ann Sample", "Ben Example")), 0)
	require.NoError(t, c.TryAccept())
	require.NoError(t, markInForce(t, c, c.At()))
	d.Reach(inMarch(20))
	claim := func(first desk.FirstDeath) error {
		return d.CloseAsSecondDeath(t.Context(), d.Uma, c.At(), first, 0, "")
	}
	assert.ErrorContains(t, claim(desk.FirstDeath{}), "first_death_on: is required")
	assert.ErrorContains(t, claim(desk.FirstDeath{Life: desk.TheSecondLife, On: civil.Of(inMarch(21))}), "to the second death")
	require.NoError(t, claim(desk.FirstDeath{Life: desk.TheSecondLife, On: civil.Of(inMarch(9))}))
	r := c.Policy()
	assert.Equal(t, []inforce.Kind{inforce.NewBusiness, inforce.FirstDeath, inforce.Death}, kindsOfLines(r.Lines))
	assert.Equal(t, []int{1, 0}, []int{r.Events[0].Life, r.Events[1].Life})
	assert.Equal(t, []civil.Date{civil.Of(inMarch(9)), civil.Of(inMarch(20))}, []civil.Date{r.Events[0].On, r.Events[1].On})
	assert.Negative(t, r.Lines[2].BenefitCents)
	requireSound(t, d)
}

func TestThePoliciesOfAnEarlierReleaseAreBilledFromTheMonthChosen(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	assert.ErrorContains(t, d.StartBilling(ctx, d.Maria, march.First), "No policy waits")
	kept := d.Offered("Ann Sample").InForce()
	ended := d.Offered("Ben Sample").InForce().Lapsed()
	touched := d.Offered("Cy Sample").InForce()
	notTaken := d.Offered("Di Sample").InForce()
	nearerNext := testdesk.Application("Ed Sample", 2_000_000)
	nearerNext.Life.Birth = civil.On(1980, time.May, 10)
	erased := d.Open(nearerNext).Reply("elm", "T4").InForce()
	renewalAsDecided := must(erased.Policy().Course(civil.On(2027, time.March, 2))).Lines[1].Amounts
	erased.EraseInForce(erased.View().Life.ID)
	d.AsIfIssuedEarlier()
	closeMarch(t, d)

	// Commands reach these before the maintenance job does.
	require.NoError(t, d.CloseCase(ctx, d.Uma, notTaken.At(), desk.NotTaken, 0, ""))
	require.NoError(t, touched.Enter(reducedTo(d, 1_000_000)))
	d.Reach(time.Date(2028, time.March, 10, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RunMaintenance(ctx))
	assert.Equal(t, inforce.Lapse, ended.Policy().Events[0].Kind)
	require.NoError(t, d.CloseCase(ctx, d.Uma, touched.At(), desk.Lapsed, civil.On(2028, time.February, 1), ""))
	assert.Zero(t, testdb.Count(t, d.URL, "statement_lines"))
	assert.Equal(t, 4, must(d.BillingStart(ctx, d.Anita)).Waiting)

	first := civil.MonthOf(2028, time.March)
	assert.ErrorContains(t, d.StartBilling(ctx, d.Maria, march.First), "after the last month closed")
	assert.ErrorAs(t, d.StartBilling(ctx, d.Anita, first), new(app.Forbidden))
	for range 2 {
		require.NoError(t, d.StartBilling(ctx, d.Maria, first))
		require.NoError(t, d.RunMaintenance(ctx))
	}
	assert.ErrorContains(t, d.StartBilling(ctx, d.Maria, first+1), "Maria has already chosen March 2028")
	assert.Zero(t, must(d.BillingStart(ctx, d.Anita)).Waiting)
	assert.Equal(t, []inforce.Kind{inforce.TakenOver, inforce.Renewal}, kindsOfLines(kept.Policy().Lines))
	assert.Equal(t, 3, kept.Policy().Lines[1].Year)
	assert.Equal(t, []inforce.Kind{inforce.TakenOver, inforce.Lapse}, kindsOfLines(touched.Policy().Lines), "it was entered in March")
	assert.Empty(t, ended.Policy().Lines)
	assert.Empty(t, notTaken.Policy().Lines)
	assert.True(t, erased.Policy().Lines[1].Identity.Unmatched())
	assert.Equal(t, renewalAsDecided, must(erased.Policy().Course(civil.On(2027, time.March, 2))).Lines[1].Amounts)
	requireSoundAndReplaying(t, d, 5)
}

func TestATreatyThatAppliesToBusinessInForceRebillsItsPoliciesOnApproval(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample").InForce()
	d.Reach(time.Date(2027, time.June, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(t.Context()))
	key := c.Policy().Terms.Cessions[0].Treaty
	amended := *c.Policy().Library().TreatyByKey(key)
	amended.InForce.AppliesToInForce = true
	amended.Fee = 77
	approveDrafts(t, d, draftEntry(t, d, key, civil.On(2027, time.January, 1), &amended))
	require.NoError(t, d.RaiseRenewals(t.Context()))
	lines := c.Policy().Lines
	require.Len(t, lines, 4)
	assert.EqualValues(t, 7700, lines[3].FeeCents)

	// The next approval comes while a run of renewals is storing what it billed on the last.
	d.Reach(time.Date(2028, time.June, 1, 12, 0, 0, 0, time.UTC))
	later := amended
	later.Fee = 88
	drafts := draftEntry(t, d, key, civil.On(2028, time.January, 1), &later)
	other := must(pgx.Connect(t.Context(), d.URL))
	defer other.Close(t.Context())
	must(other.Exec(t.Context(), `BEGIN; SELECT FROM policy_diary FOR UPDATE`))
	done := make(chan error, 2)
	go func() { done <- d.RaiseRenewals(t.Context()) }()
	awaitLockWaiters(t, d, 1, done)
	go func() { done <- d.ApproveDrafts(t.Context(), d.Maria, drafts.IDs(), drafts.Fingerprint()) }()
	awaitLockWaiters(t, d, 2, done)
	must(other.Exec(t.Context(), `COMMIT`))
	require.NoError(t, errors.Join(<-done, <-done))
	require.NoError(t, d.RaiseRenewals(t.Context()))
	lines = c.Policy().Lines
	assert.EqualValues(t, 8800, lines[len(lines)-1].FeeCents)
}
