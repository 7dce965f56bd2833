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
	data, err := os.ReadFile(releases + "/v1.0.0/desk.zip")
	require.NoError(t, err)
	file, err := backup.Check(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	url, c.flags = emptyCompany(t)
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
	// This would have the first case checked again, whatever a test did to it.
	testdb.Exec(t, url, `DELETE FROM holdings`)
	return url, c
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
			assert.Contains(t, facdesk(t, "", c.command("trail", "verify")...).ok(t), "the trail is sound")
		})
	}
}

func TestAnUpgradeLooksAgainAtAPolicyThatRestsOnMoreThanABareRating(t *testing.T) {
	for words, marked := range map[string]int{"T4": 0, "Table 4": 0, "T4 due to cotinine, smoker rates": 1, "T4,smoker": 1} {
		url, c := firstReleasesDesk(t)
		testdb.Exec(t, url, `UPDATE replies SET words = '`+words+`' WHERE case_id = 1 AND reinsurer = 'elm'`)
		facdesk(t, "", c.command("migrate")...).ok(t)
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
	facdesk(t, "", c.command("migrate")...).ok(t)
	assert.Equal(t, []int{1, 3, 4}, testdb.Column[int](t, url, `SELECT user_id FROM links ORDER BY 1`))
}
