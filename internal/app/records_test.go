package app_test

import (
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAnErasureLeavesNoSaltThatCouldConfirmAGuess(t *testing.T) {
	d := fullDesk(t)
	testdesk.Case{Desk: d, Ref: "FAC-2026-0001"}.Lapsed()
	for _, ref := range []desk.Ref{"FAC-2026-0002", "FAC-2026-0004"} {
		require.NoError(t, d.CloseCase(t.Context(), d.Uma, app.CaseRevision{Ref: ref, Seen: app.Latest}, desk.Withdrawn, 0, ""))
	}
	claimed := testdesk.Case{Desk: d, Ref: "FAC-2026-0003"}
	require.NoError(t, claimed.Enter(reversalOfEvent(1)))
	claimed.Lapsed()
	var salts []string
	const salted = `SELECT table_name::text FROM information_schema.columns WHERE table_schema = 'public' AND udt_name = 'uuid'
		AND table_name <> 'extract_parts'` // a part loses its numbers, and its salt, as it is booked
	for _, table := range testdb.Column[string](t, d.URL, salted) {
		sql := `SELECT salt::text FROM ` + table
		if table == "activity" {
			sql += ` WHERE identity IS NOT NULL` // the rest hold only figures
		}
		found := testdb.Column[string](t, d.URL, sql)
		require.NotEmpty(t, found, table)
		salts = append(salts, found...)
	}
	for _, life := range testdb.Column[int64](t, d.URL, `SELECT id FROM lives ORDER BY id`) {
		require.NoError(t, d.EraseLife(t.Context(), d.Maria, life))
	}
	for _, salt := range salts {
		requireNowhere(t, d.URL, true, salt)
		assert.Zero(t, testdb.Count(t, d.URL, `trail_rows WHERE position('\x`+strings.ReplaceAll(salt, "-", "")+`' IN changes) > 0`))
	}
	requireSound(t, d)
}

func TestACaseOnTwoLivesLocksThemInOrderOfID(t *testing.T) {
	d := testdesk.New(t)
	first := d.Offered("Ann Sample")
	second := d.Offered("Ben Sample").InForce()
	d.AsIfUpgraded(`UPDATE cases SET second_life_id = 1 WHERE life_id = 2`)
	require.Equal(t, "Ann Sample", second.View().SecondLife.Name)
	assert.Nil(t, first.View().SecondLife)

	other, err := pgx.Connect(t.Context(), d.URL)
	require.NoError(t, err)
	defer other.Close(t.Context())
	must(other.Exec(t.Context(), `BEGIN; SELECT FROM lives WHERE id = 1 FOR UPDATE`))
	noted := make(chan error)
	go func() { noted <- d.AddNote(t.Context(), d.Uma, second.At(), "A note") }()
	awaitLockWaiters(t, d, 1, noted)
	_, err = other.Exec(t.Context(), `SELECT FROM lives WHERE id = 2 FOR UPDATE NOWAIT; COMMIT`)
	assert.NoError(t, err, "it waits for the lower ID before it takes the higher")
	require.NoError(t, <-noted)
	assert.Equal(t, 1, testdb.Count(t, d.URL, `policies WHERE (life_id, second_life_id) = (2, 1)`))
	requireSound(t, d)
}

// awaitLockWaiters returns once some commands wait for a lock, and fails if one ends first.
func awaitLockWaiters(t *testing.T, d *testdesk.Desk, count int, ended <-chan error) {
	t.Helper()
	for testdb.Count(t, d.URL, `pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) < count {
		select {
		case err := <-ended:
			require.Fail(t, "the command did not wait for its lock", "%v", err)
		case <-time.After(10 * time.Millisecond):
		}
	}
}
