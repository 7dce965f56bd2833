//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/migrations"
)

// firstReleasesDesk has the data of v1.0.0 in its own schema, which a restore would upgrade.
func firstReleasesDesk(t *testing.T) (url string, c company) {
	url, c.flags = emptyCompany(t)
	loadFirstRelease(t, url)
	// This would have the first case checked again, whatever a test did to it.
	testdb.Exec(t, url, `DELETE FROM holdings`)
	return url, c
}

func loadFirstRelease(t testing.TB, url string) {
	data, err := os.ReadFile(releases + "/v1.0.0/desk.zip")
	require.NoError(t, err)
	file, err := backup.Check(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	for _, name := range migrations.Names()[:file.Schema] {
		sql, err := fs.ReadFile(migrations.Files, name)
		require.NoError(t, err)
		testdb.Exec(t, url, string(sql))
	}
	testdb.Exec(t, url, fmt.Sprintf(`CREATE TABLE schema_migrations AS SELECT %d::bigint AS version, false AS dirty`, file.Schema))
	testdb.Exec(t, url, `TRUNCATE settings, trail_head`)
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	for _, table := range file.Tables {
		load := fmt.Sprintf(`COPY %s (%s) FROM STDIN`, table.Name, strings.Join(table.Columns, ", "))
		require.NoError(t, file.Read(table.Part, func(rows io.Reader) error {
			_, err := conn.PgConn().CopyFrom(t.Context(), rows, load)
			return err
		}))
	}
	for _, sequence := range file.Sequences {
		testdb.Exec(t, url, fmt.Sprintf(`SELECT setval('%s', %d)`, sequence.Name, max(1, sequence.Last)))
	}
}

func TestAnUpgradeBooksTheCorrectionsThatReachedNoBordereau(t *testing.T) {
	for name, test := range map[string]struct {
		told  string
		lines int
	}{
		"nothing":       {`{}`, 0},
		"name":          {`{"name": "Zoe Sampel"}`, 2},
		"date of birth": {`{"birth": "1981-10-01"}`, 2},
		"reference":     {`{"reference": "E-1"}`, 2},
	} {
		t.Run(name, func(t *testing.T) {
			url, c := firstReleasesDesk(t)
			testdb.Exec(t, url, `UPDATE activity SET identity = identity || '`+test.told+`' WHERE identity IS NOT NULL`)
			bordereau := c.command("report", "2026-04", "--reinsurer", "elm", "--format", "csv", "--out", "-")
			assert.Contains(t, facdesk(t, "", bordereau...).err, "has not been served since its upgrade")
			assert.Equal(t, test.lines/2, testdb.Count(t, url, "cases WHERE id = 1 AND recheck"))

			desk, err := app.Open(t.Context(), url, func() time.Time { return time.Date(2026, time.April, 3, 12, 0, 0, 0, time.UTC) })
			require.NoError(t, err)
			defer desk.Close()
			require.NoError(t, desk.RunMaintenance(t.Context()))
			after := facdesk(t, "", bordereau...)
			assert.Empty(t, after.err)
			assert.Equal(t, test.lines, strings.Count(after.ok(t), "\nFAC-"))
			assert.Equal(t, test.lines/2, strings.Count(after.ok(t), "Corrected,Zoë O'Sample,1981-01-10,Male,45,P-FAC-2026-0001,,"))
			assert.Contains(t, c.run(t, "trail", "verify").ok(t), "the trail is sound")
		})
	}
}

func TestAnUpgradeLooksAgainAtAPolicyThatRestsOnMoreThanABareRating(t *testing.T) {
	for words, marked := range map[string]int{"T4": 0, "Table 4": 0, "T4 due to cotinine, smoker rates": 1, "T4,smoker": 1} {
		url, c := firstReleasesDesk(t)
		testdb.Exec(t, url, `UPDATE replies SET words = '`+words+`' WHERE case_id = 1 AND reinsurer = 'elm'`)
		c.run(t, "migrate").ok(t)
		assert.Equal(t, marked, testdb.Count(t, url, "cases WHERE id = 1 AND recheck"), words)
	}
}

func TestAnUpgradeEndsALinkThatWentToAnAddressSinceCorrected(t *testing.T) {
	url, c := firstReleasesDesk(t)
	testdb.Exec(t, url, `INSERT INTO links (token_hash, user_id, expires_at)
		SELECT int8send(id), id, now() + interval '70 hours' FROM users WHERE id <= 4`)
	change := func(user int, field, ago string) {
		testdb.Exec(t, url, fmt.Sprintf(`INSERT INTO trail (seq, previous, hash, body, at, kind, actor, case_ref, life_id, reinsurer)
			VALUES (900%[1]d, '', '', '{"user": %[1]d}', now() - interval '%[3]s', 'user.changed', 1, '', 0, '');
			INSERT INTO trail_private (seq, salt, text)
			VALUES (900%[1]d, '', '[{"field": "%[2]s", "before": "a", "after": "b"}]')`, user, field, ago))
	}
	change(2, "Email", "1 hour")
	change(3, "Email", "3 hours")
	change(4, "Name", "1 hour")
	c.run(t, "migrate").ok(t)
	assert.Equal(t, []int{1, 3, 4}, testdb.Column[int](t, url, `SELECT user_id FROM links ORDER BY 1`))
}

func TestAnUpgradeSealsWhatTheFirstReleaseLeftOutInOneEntry(t *testing.T) {
	url, c := firstReleasesDesk(t)
	entries := testdb.Count(t, url, "trail")
	const revisions = `SELECT revision FROM cases ORDER BY id`
	before := testdb.Column[int](t, url, revisions)
	for range 2 {
		assert.NotContains(t, c.run(t, "migrate").err, "unsound")
	}
	assert.Equal(t, entries+1, testdb.Count(t, url, "trail"))
	assert.Equal(t, before, testdb.Column[int](t, url, revisions))
	c.run(t, "trail", "verify").ok(t)

	testdb.Exec(t, url, `UPDATE replies SET words = 'T8' WHERE case_id = 1 AND reinsurer = 'elm'`)
	assert.Contains(t, c.run(t, "trail", "verify").err, "reinsurer elm, number 1 has been altered in words")
	firstRelease := `SET application_name = 'facdesk schema 5'; INSERT INTO trail SELECT * FROM trail WHERE false`
	assert.ErrorContains(t, testdb.Try(t, url, firstRelease), "the database has been upgraded")
}

func TestAnUpgradeDoesNotSealOverDamage(t *testing.T) {
	for edit, want := range map[string]string{
		`UPDATE replies SET rating = '{"percent": 125}' WHERE case_id = 1`: "FAC-2026-0001 is not as this entry left it",
		`UPDATE cases SET held = held + 1 WHERE id = 1`:                    "the retention held by FAC-2026-0001",
		`UPDATE users SET roles = '{manager,actuary}' WHERE id = 2`:        "user/2 is not as this entry left it",
		`UPDATE settings SET override_approval = NOT override_approval`:    "settings is not as this entry left it",
		`UPDATE activity SET premium_cents = 1 WHERE kind = 'ceded'`:       "differs from activity in premium_cents",
		`UPDATE trail_private SET text = '[]' WHERE seq = 3`:               "entry 3: its private text does not match",
	} {
		url, c := firstReleasesDesk(t)
		testdb.Exec(t, url, edit)
		upgraded := c.run(t, "migrate")
		upgraded.ok(t)
		assert.Contains(t, upgraded.err, "The trail was unsound before the upgrade")
		assert.Contains(t, upgraded.err, want)
		verified := c.run(t, "trail", "verify")
		assert.Contains(t, verified.out, "before the fault")
		assert.Contains(t, verified.err, want)
	}
}

func TestAnUpgradeThatIsCutOffLeavesTheDeskAsItWas(t *testing.T) {
	url, c := firstReleasesDesk(t)
	// The upgrade's own entry is its last step.
	testdb.Exec(t, url, `CREATE FUNCTION crash() RETURNS trigger LANGUAGE plpgsql AS
		'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); PERFORM pg_sleep(5); END';
		CREATE TRIGGER crash AFTER INSERT ON trail EXECUTE FUNCTION crash()`)
	c.run(t, "migrate").refused(t, "failed, and was undone")
	assert.Equal(t, 1, testdb.Count(t, url, "schema_migrations WHERE version = 5 AND NOT dirty"))
	assert.Positive(t, testdb.Count(t, url, "cases WHERE policy_number <> ''"))

	testdb.Exec(t, url, `DROP TRIGGER crash ON trail`)
	c.run(t, "migrate").ok(t)
	c.run(t, "trail", "verify").ok(t)
}

func TestAnUpgradeTakesInTheCasesInForceAndThePoliciesFromOutside(t *testing.T) {
	url, c := firstReleasesDesk(t)
	testdb.Exec(t, url, `INSERT INTO holdings (life_id, policy, face, kept, ended) VALUES (1, 'OLD-2', 900, 300, '2025-01-01');
		UPDATE cessions SET reference = 'E-' || case_id WHERE case_id IN (SELECT id FROM cases WHERE state = 'in_force')`)
	before := testdb.Column[string](t, url, `SELECT concat_ws(' ', life_id, policy_number, issued_on, face, held,
			(SELECT string_agg(concat_ws(' ', reinsurer, ceded, reference, policy_date), ' ') FROM cessions WHERE case_id = cases.id))
		FROM cases WHERE state = 'in_force' UNION SELECT concat_ws(' ', life_id, policy, face, kept, ended) FROM holdings`)
	require.Greater(t, len(before), 1)
	c.run(t, "migrate").ok(t)
	after := testdb.Column[string](t, url, `SELECT concat_ws(' ', life_id, number, issued_on, face, retained, ended_on,
		(SELECT string_agg(concat_ws(' ', reinsurer, ceded, reference, from_on, until_on), ' ')
			FROM policy_cessions WHERE policy_id = id))
		FROM policies`)
	assert.ElementsMatch(t, before, after)
	confirmed := testdb.Column[bool](t, url, `SELECT DISTINCT no_other_cover FROM cases WHERE other_cover = 0`)
	assert.Equal(t, []bool{false}, confirmed, "v1.0.0 stored 0 for a blank, so nobody has said that there is no other cover")
}
