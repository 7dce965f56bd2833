// Package testdb gives each test its own database, in one throwaway PostgreSQL per package.
package testdb

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/localpg"
)

var (
	clones  atomic.Int64
	cleanUp = func() {}
	start   = sync.OnceValues(func() (*localpg.Cluster, error) {
		folder, err := os.MkdirTemp("", "facdesk-test-")
		if err != nil {
			return nil, err
		}
		cluster, err := localpg.Start(context.Background(), localpg.Options{
			DataDir: folder, Bin: os.Getenv("FACDESK_POSTGRES_BIN"), Fetch: true, Throwaway: true,
			Say: func(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) },
		})
		if err != nil {
			return nil, err
		}
		cleanUp = func() { cluster.Stop(); _ = os.RemoveAll(folder) }
		template, err := db.Open(context.Background(), cluster.URL("template1"))
		if err == nil {
			template.Close()
		}
		return cluster, err
	})
)

// Main runs a package's tests, and then removes the cluster.
func Main(m *testing.M) {
	status := m.Run()
	cleanUp()
	os.Exit(status)
}

// URL is the address of a new database that has the schema and nothing else.
func URL(t testing.TB) string {
	t.Helper()
	cluster, err := start()
	require.NoError(t, err)
	name := fmt.Sprintf("test_%d", clones.Add(1))
	Exec(t, cluster.URL("postgres"), "CREATE DATABASE "+name)
	return cluster.URL(name)
}

// Try runs SQL as the database's owner.
func Try(t testing.TB, url, sql string) error {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), sql)
	return err
}

// Exec is Try for SQL that must work.
func Exec(t testing.TB, url, sql string) {
	t.Helper()
	require.NoError(t, Try(t, url, sql))
}
