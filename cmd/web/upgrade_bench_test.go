//go:build unix

package main

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/trail"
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
				entries = append(entries, &trail.Entry{Kind: "case.noted", Case: name, StateAfter: state})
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
