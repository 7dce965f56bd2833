// Package testdb gives each test its own database, in one throwaway PostgreSQL per package.
package testdb

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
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
		cluster, err := localpg.Start(context.Background(), options(folder, true))
		if err != nil {
			return nil, err
		}
		cleanUp = func() { cluster.Stop(); _ = os.RemoveAll(folder) }
		return cluster, prepare(context.Background(), cluster.URL("template1"))
	})
)

func options(folder string, throwaway bool) localpg.Options {
	return localpg.Options{
		DataDir: folder, Bin: os.Getenv("FACDESK_POSTGRES_BIN"), Fetch: true, Throwaway: throwaway, Shared: !throwaway,
		Say: func(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) },
	}
}

// Server is one test's own PostgreSQL, which writes to disk as a real one does, and is started again if it is killed.
type Server struct {
	*localpg.Cluster
	Folder string
	// URL is the owner's address for its one database.
	URL string
}

// Durable starts one, with the schema.
func Durable(t testing.TB) *Server {
	s := &Server{Folder: t.TempDir()}
	s.Start(t)
	t.Cleanup(func() { s.Stop() })
	s.URL = s.Cluster.URL("postgres")
	require.NoError(t, prepare(t.Context(), s.URL))
	return s
}

// Start brings it back after Stop.
func (s *Server) Start(t testing.TB) {
	var err error
	s.Cluster, err = localpg.Start(t.Context(), options(s.Folder, false))
	require.NoError(t, err)
}

const servingRole = "facdesk_serving"

func prepare(ctx context.Context, url string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	template, err := db.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer template.Close()
	_, err = conn.Exec(ctx, "CREATE ROLE "+servingRole+" LOGIN")
	return errors.Join(err, template.Migrate(ctx), template.Grant(ctx, servingRole))
}

// Serving turns an owner's address into that of a role with the least privilege.
func Serving(url string) string { return strings.Replace(url, "//facdesk@", "//"+servingRole+"@", 1) }

// Main runs a package's tests, and then removes the cluster.
func Main(m *testing.M) {
	status := m.Run()
	cleanUp()
	os.Exit(status)
}

// URL is the address of a new database that has the schema and nothing else.
func URL(t testing.TB) string { return clone(t, "template1") }

// Blank is the address of a new database that has not even the schema.
func Blank(t testing.TB) string { return clone(t, "template0") }

func clone(t testing.TB, template string) string {
	t.Helper()
	cluster, err := start()
	require.NoError(t, err)
	name := fmt.Sprintf("test_%d", clones.Add(1))
	Exec(t, cluster.URL("postgres"), "CREATE DATABASE "+name+" TEMPLATE "+template)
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

// Column runs a query that gives one column.
func Column[T any](t testing.TB, url, sql string) []T {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	rows, _ := conn.Query(t.Context(), sql) // collecting reports the error
	values, err := pgx.CollectRows(rows, pgx.RowTo[T])
	require.NoError(t, err)
	return values
}

// Count says how many rows a table, with any condition after it, has.
func Count(t testing.TB, url, from string) int {
	t.Helper()
	return Column[int](t, url, "SELECT count(*) FROM "+from)[0]
}
