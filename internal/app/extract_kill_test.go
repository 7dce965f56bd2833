package app_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// killSQL has a connection end itself at chosen writes, some of them as it commits. A sequence counts them, since none rolls back.
const killSQL = `CREATE SCHEMA kills; CREATE SEQUENCE kills.writes; CREATE SEQUENCE kills.done; CREATE TABLE kills.points (at bigint);
	CREATE FUNCTION kills.maybe() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
	DECLARE write bigint := nextval('kills.writes');
	BEGIN
		IF write IN (TABLE kills.points) THEN
			PERFORM nextval('kills.done'), pg_terminate_backend(pg_backend_pid()), pg_sleep(5);
		END IF;
		RETURN NULL;
	END $$;
	CREATE TRIGGER kill AFTER INSERT ON statement_lines FOR EACH ROW EXECUTE FUNCTION kills.maybe();
	CREATE TRIGGER kill AFTER INSERT ON policy_events FOR EACH ROW EXECUTE FUNCTION kills.maybe();
	CREATE TRIGGER kill AFTER INSERT OR UPDATE ON extract_parts FOR EACH ROW EXECUTE FUNCTION kills.maybe();
	CREATE CONSTRAINT TRIGGER kill AFTER INSERT ON trail INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION kills.maybe()`

// killAfter sets the points, counted in writes from now.
func killAfter(t *testing.T, d *testdesk.Desk, writes ...int) {
	points := strings.ReplaceAll(strings.Trim(fmt.Sprint(writes), "[]"), " ", ",")
	testdb.Exec(t, d.URL, `TRUNCATE kills.points; ALTER SEQUENCE kills.writes RESTART; INSERT INTO kills.points
		SELECT unnest(ARRAY [`+points+`])`)
}

// untilDone has two instances run a job, each starting again whenever it fails.
func untilDone(t *testing.T, job func() error) {
	var instances sync.WaitGroup
	for range 2 {
		instances.Go(func() {
			err := job()
			for tries := 0; err != nil && tries < 30; tries++ {
				err = job()
			}
			assert.NoError(t, err)
		})
	}
	instances.Wait()
}

func TestKillsDuringRenewalsAndAnExtractBillNothingTwiceAndMissNothing(t *testing.T) {
	const copies = 210
	ctx := t.Context()
	newDesk := testdesk.Prepared(func(_ testing.TB, d *testdesk.Desk) {
		d.SetUp()
		d.FillPolicies(copies)
		d.AsIfUpgraded(`SELECT`)
		d.Reach(time.Date(2027, time.April, 5, 9, 0, 0, 0, time.UTC))
	})
	var rows []string
	for id := 2; id < 2+copies; id++ {
		changes := []string{"lapsed,2027-01-15,0", "in_force,2027-03-15,1500000", "died,2027-03-20,0", "in_force,,2000000"}
		rows = append(rows, fmt.Sprintf("S-%d,%s", id, changes[id%len(changes)]))
	}
	byHand := func(d *testdesk.Desk) {
		surrender := inforce.Event{Kind: inforce.Surrender, On: civil.On(2027, time.February, 1)}
		require.NoError(t, d.EnterEvent(ctx, d.Anita, app.PolicyRevision{ID: 208, Seen: app.Latest}, surrender))
	}
	books := func(d *testdesk.Desk) []string {
		return testdb.Column[string](t, d.URL, `SELECT (to_jsonb(l) - 'id' - 'salt')::text FROM statement_lines l
			UNION ALL SELECT concat_ws(' ', policy_id, number, kind, applies_on, user_id, details - 'extract') FROM policy_events
			UNION ALL SELECT concat_ws(' ', id, face, retained, ended_on) FROM policies ORDER BY 1`)
	}
	calm := newDesk(t)
	require.NoError(t, calm.RaiseRenewals(ctx))
	e := extractOf(t, calm, civil.On(2027, time.March, 31), rows...)
	decision := extract.Decision{Accept: []extract.Question{extract.KeepMissing}}
	must(calm.DecideExtract(ctx, calm.Anita, e, decision, ""))
	byHand(calm)
	require.NoError(t, calm.FinishExtracts(ctx))

	d := newDesk(t)
	testdb.Exec(t, d.URL, killSQL)
	random := rand.New(rand.NewPCG(17, 1))
	killAfter(t, d, random.Perm(copies)[:6]...)
	untilDone(t, func() error { return d.RaiseRenewals(ctx) })
	assert.Equal(t, copies+1, testdb.Count(t, d.URL, `statement_lines WHERE kind = 'renewal'`))

	killAfter(t, d, 3) // as the decision commits
	_, err := d.DecideExtract(ctx, d.Anita, e, decision, "")
	require.Error(t, err)
	require.NoError(t, d.FinishExtracts(ctx))
	assert.Zero(t, testdb.Count(t, d.URL, `policy_events`)+testdb.Count(t, d.URL, `extracts`), "none of it is booked")

	id := must(d.DecideExtract(ctx, d.Anita, e, decision, ""))
	killAfter(t, d, 150)
	require.Error(t, d.FinishExtracts(ctx))
	partly := must(d.Extract(ctx, d.Anita, id, 0, 0))
	require.True(t, 0 < partly.StepsLeft && partly.StepsLeft < partly.Steps)
	assert.ErrorContains(t, d.CloseMonth(ctx, d.Maria, civil.MonthOf(2026, time.March)), "is still being booked")
	_, err = d.PreviewExtract(ctx, d.Anita, e)
	assert.ErrorContains(t, err, "is still being booked")
	byHand(d)
	killAfter(t, d, random.Perm(400)[:8]...)
	untilDone(t, func() error { return d.RunMaintenance(ctx) })

	assert.GreaterOrEqual(t, testdb.Column[int](t, d.URL, `SELECT last_value FROM kills.done`)[0], 15)
	assert.Equal(t, books(calm), books(d))
	booked := must(d.Extract(ctx, d.Anita, id, 0, 1000))
	assert.Contains(t, booked.Receipt(), "Booked 156 events")
	passedOver := extract.Outcome{Policy: 208, Row: 208, Kind: inforce.Lapse, On: civil.On(2027, time.January, 15)}
	passedOver.Cause = extract.ChangedByHand
	assert.Contains(t, booked.Listed, extract.Listed{Outcome: passedOver, Number: "S-208"})
	testdb.Exec(t, d.URL, `DROP SCHEMA kills CASCADE`)
	requireSound(t, d)
}
