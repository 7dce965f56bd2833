//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/migrations"
)

// BenchmarkUpgrade takes a sound desk of 100,000 cases from v1.0.0 to today's schema. Run it with -benchtime 1x -v.
func BenchmarkUpgrade(b *testing.B) {
	server := testdb.Durable(b)
	testdb.Exec(b, server.URL, `DROP SCHEMA public CASCADE; CREATE SCHEMA public`)
	url := server.URL
	loadFirstRelease(b, url)
	grow, err := os.ReadFile("testdata/grow_first_release.sql")
	require.NoError(b, err)
	testdb.Exec(b, url, "SET facdesk.cases = 100000;\n"+string(grow))
	testdb.Lengthen(b, url, "%", 1_700_000)
	stateCopiedCases(b, url)
	testdb.Exec(b, url, `VACUUM ANALYZE`)
	const size = `SELECT pg_size_pretty(pg_database_size(current_database()))`
	b.Log(testdb.Count(b, url, "cases"), "cases,", testdb.Count(b, url, "trail"), "entries,", testdb.Column[string](b, url, size))

	for b.Loop() {
		upgraded := facdesk(b, "", "migrate", "--database-url", url, "--key-file", filepath.Join(b.TempDir(), "signing.key"))
		upgraded.ok(b)
		require.NotContains(b, upgraded.err, "unsound")
	}
	b.Log("afterwards", testdb.Column[string](b, url, size))
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB-from-system")
}

// stateCopiedCases gives each copy the entry that v1.0.0 would check it against.
func stateCopiedCases(b *testing.B, url string) {
	database, err := db.Connect(b.Context(), url)
	require.NoError(b, err)
	defer database.Close()
	var entries []*trail.Entry
	require.NoError(b, database.Read(b.Context(), func(tx *db.Tx) error {
		return tx.FirstReleaseStates(func(name, state string) error {
			if strings.HasPrefix(name, "FAC-") {
				entries = append(entries, &trail.Entry{Kind: "case.noted", Case: name, Facts: state})
			}
			return nil
		})
	}))
	for batch := range slices.Chunk(entries, 1000) {
		require.NoError(b, database.Write(b.Context(), func(tx *db.Tx) error {
			books, err := tx.LockBooks()
			require.NoError(b, err)
			return books.Append(batch, &trail.RowChanges{})
		}))
	}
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
