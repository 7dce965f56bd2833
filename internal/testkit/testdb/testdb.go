// Package testdb gives each test its own database, in one throwaway PostgreSQL per package.
package testdb

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/localpg"
	"github.com/facdesk/facdesk/internal/testkit"
)

// serverVariable names a server to use in place of a private one, by a superuser's address.
const serverVariable = "FACDESK_TEST_DATABASE_URL"

var (
	// prefix keeps this run's databases and role apart from any other's on the same server.
	prefix      = "facdesk_test_" + strings.ToLower(rand.Text()[:10])
	servingRole = prefix + "_serving"
	// servingPassword is for a server that asks for one.
	servingPassword = rand.Text()
	template        = prefix + "_template"

	clones  atomic.Int64
	cleanUp = func() {}
	// start gives the address of a database from which others can be made.
	start = sync.OnceValues(func() (string, error) {
		admin, err := findServer()
		if err != nil {
			return "", err
		}
		if err := run(admin, "CREATE DATABASE "+template+" TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'"); err != nil {
			return "", fmt.Errorf("creating the template database: %w", err)
		}
		return admin, prepare(context.Background(), withDatabase(admin, template))
	})
)

func findServer() (admin string, err error) {
	if given := os.Getenv(serverVariable); given != "" {
		if !strings.Contains(given, "://") || parse(given) == nil {
			return "", errors.New(serverVariable + " must be like postgres://postgres:PASSWORD@localhost/postgres")
		}
		cleanUp = func() { dropAll(given) }
		return given, nil
	}
	folder, err := os.MkdirTemp("", "facdesk-test-")
	if err != nil {
		return "", err
	}
	cleanUp = func() { _ = os.RemoveAll(folder) }
	cluster, err := localpg.Start(context.Background(), options(folder, true))
	if err != nil {
		return "", err
	}
	cleanUp = func() { cluster.Stop(); _ = os.RemoveAll(folder) }
	return cluster.URL("postgres"), nil
}

// dropAll removes what this run made on a server that is not its own.
func dropAll(admin string) {
	drop := func(what string) {
		if err := run(admin, "DROP "+what); err != nil {
			fmt.Fprintln(os.Stderr, "removing the tests' databases:", err)
		}
	}
	drop("DATABASE IF EXISTS " + template + " WITH (FORCE)")
	for number := range clones.Load() {
		drop("DATABASE IF EXISTS " + cloneName(number+1) + " WITH (FORCE)")
	}
	drop("ROLE IF EXISTS " + servingRole)
}

func cloneName(number int64) string { return fmt.Sprintf("%s_%d", prefix, number) }

func parse(address string) *url.URL {
	parsed, _ := url.Parse(address)
	return parsed
}

func withDatabase(address, name string) string {
	parsed := parse(address)
	parsed.Path = "/" + name
	return parsed.String()
}

func run(address, sql string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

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

func prepare(ctx context.Context, address string) error {
	if err := run(address, fmt.Sprintf("CREATE ROLE %s LOGIN PASSWORD '%s'", servingRole, servingPassword)); err != nil {
		return fmt.Errorf("creating the serving role: %w", err)
	}
	database, err := db.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer database.Close()
	if err := database.Migrate(ctx, nil); err != nil { // a new database needs no upgrade
		return fmt.Errorf("setting up the schema: %w", err)
	}
	return database.Grant(ctx, servingRole)
}

// Serving turns an owner's address into that of a role with the least privilege.
func Serving(address string) string {
	parsed := parse(address)
	parsed.User = url.UserPassword(servingRole, servingPassword)
	return parsed.String()
}

// Main runs a package's tests, and then removes the cluster.
func Main(m *testing.M) {
	status := m.Run()
	cleanUp()
	os.Exit(status)
}

// URL is the address of a new database that has the schema and nothing else.
func URL(t testing.TB) string { return clone(t, template) }

// Blank is the address of a new database that has not even the schema.
func Blank(t testing.TB) string { return clone(t, "template0") }

// Snapshot is a database that is filled once for a package's tests, each of which gets a copy.
type Snapshot struct {
	filling sync.Mutex
	name    string
}

// URL is the address of a new copy. The first call has fill write to a database with the schema, and fill must leave no connection open.
func (s *Snapshot) URL(t testing.TB, fill func(url string)) string {
	t.Helper()
	return clone(t, s.filled(t, fill))
}

// filled keeps nothing from a fill that stopped its test, so the next test tries again and fails with the cause.
func (s *Snapshot) filled(t testing.TB, fill func(url string)) (name string) {
	t.Helper()
	s.filling.Lock()
	defer s.filling.Unlock()
	if s.name == "" {
		admin, name := create(t, template)
		fill(withDatabase(admin, name))
		s.name = name
	}
	return s.name
}

// clone drops its database when the test ends, or autovacuum would visit it and checkpoints would write it out.
func clone(t testing.TB, template string) string {
	t.Helper()
	admin, name := create(t, template)
	t.Cleanup(func() { assert.NoError(t, run(admin, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)")) })
	return withDatabase(admin, name)
}

func create(t testing.TB, template string) (admin, name string) {
	t.Helper()
	admin, err := start()
	if errors.Is(err, localpg.ErrNotInstalled) && runtime.GOOS == "windows" {
		testkit.Missing(t, "a PostgreSQL 15 or later, with a superuser's address in "+serverVariable)
	}
	require.NoError(t, err)
	name = cloneName(clones.Add(1))
	Exec(t, admin, "CREATE DATABASE "+name+" TEMPLATE "+template+" ENCODING 'UTF8' LOCALE 'C' STRATEGY FILE_COPY")
	return admin, name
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
