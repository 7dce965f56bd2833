// Package db loads and stores. It holds all the SQL, and no rules.
package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/facdesk/facdesk/migrations"
)

// ErrNotFound means that there is no such row.
var ErrNotFound = errors.New("not found")

// DB is a database.
type DB struct {
	pool *pgxpool.Pool
	// outer is set when every transaction is part of a larger one.
	outer pgx.Tx
	*shared
}

// shared is what outlasts a transaction.
type shared struct {
	items        sync.Map // decoded library items, by kind and hash
	approved     atomic.Pointer[approvedUpTo]
	sealedTables atomic.Pointer[[]*SealedTable]
	jobs         *river.Client[pgx.Tx]
	// writers all queue for the trail's head, so they may hold only some of the connections. Pages then never wait behind them.
	writers chan struct{}
}

const (
	connectTimeout = 5 * time.Second
	connections    = 10
	// applicationName ends with the schema that the program is for, so that a newer one can see who else is there.
	applicationName = "facdesk schema "
	// An instance that vanishes while it holds the trail's head would stop all the others, so PostgreSQL must notice soon.
	sessionSettings = `SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
		SET idle_in_transaction_session_timeout = '2min'; SET jit = off`
)

// Connect leaves the schema as it is.
func Connect(ctx context.Context, url string) (*DB, error) {
	// The driver would take the first for its defaults, and quote part of the second's password as a host.
	scheme, rest, isURL := strings.Cut(url, "://")
	authority, _, _ := strings.Cut(rest, "/")
	if isURL && scheme != "postgres" && scheme != "postgresql" && !strings.Contains(scheme, "=") {
		return nil, errors.New("the database URL must begin with postgres://")
	} else if strings.Count(authority, "@") > 1 {
		return nil, errors.New("the database URL has an @ in its user or password: write that as %40")
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, fmt.Errorf("the database URL cannot be read: %w", err)
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = connections
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, connectTimeout)
	config.PingTimeout = connectTimeout
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, fmt.Sprintf("%s; SET application_name = '%s%d'", sessionSettings, applicationName, migrations.Latest()))
		return err
	}
	d := &DB{shared: &shared{writers: make(chan struct{}, max(1, config.MaxConns*2/5))}}
	if d.jobs, err = river.NewClient(riverpgxv5.New(nil), &river.Config{PollOnly: true}); err != nil {
		return nil, err
	}
	if d.pool, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	if err := d.checkServer(ctx); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

func (d *DB) checkServer(ctx context.Context) error {
	var encoding string
	var version int
	const sql = `SELECT current_setting('server_encoding'), current_setting('server_version_num')::integer / 10000`
	err := d.pool.QueryRow(ctx, sql).Scan(&encoding, &version)
	switch {
	case err != nil:
		return fmt.Errorf("cannot reach PostgreSQL: %w", err)
	case version < 15:
		return fmt.Errorf("the server is PostgreSQL %d, and Facdesk needs 15 or later", version)
	case encoding != "UTF8":
		return fmt.Errorf("the database has the encoding %s, but names need UTF8: create it with ENCODING 'UTF8'", encoding)
	}
	return nil
}

// Close waits for work in hand.
func (d *DB) Close() { d.pool.Close() }

// Connections says how many are in use, and how many there may be.
func (d *DB) Connections() (busy, most int) {
	stat := d.pool.Stat()
	return int(stat.AcquiredConns()), int(stat.MaxConns())
}

// Tx is one transaction. It carries its context, since it never outlives the call that began it.
type Tx struct {
	ctx    context.Context
	tx     pgx.Tx
	locked lockedCase
	*shared
}

// Write commits if work returns nil, and otherwise rolls back.
func (d *DB) Write(ctx context.Context, work func(*Tx) error) error {
	if d.outer == nil {
		select {
		case d.writers <- struct{}{}:
			defer func() { <-d.writers }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return d.run(ctx, pgx.TxOptions{BeginQuery: beginSealing}, work)
}

// Touch is Write for a slight change to what is not sealed, which stays out of the trail, and so need not wait its turn.
func (d *DB) Touch(ctx context.Context, work func(*Tx) error) error {
	return d.run(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, work)
}

// Read sees the database as it stood at one moment.
func (d *DB) Read(ctx context.Context, work func(*Tx) error) error {
	return d.run(ctx, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, work)
}

func (d *DB) run(ctx context.Context, options pgx.TxOptions, work func(*Tx) error) error {
	within := func(tx pgx.Tx) error { return work(&Tx{ctx: ctx, tx: tx, shared: d.shared}) }
	if d.outer != nil {
		return within(d.outer)
	}
	err := pgx.BeginTxFunc(ctx, d.pool, options, within)
	if Unreachable(err) {
		d.pool.Reset() // the other connections went the same way, and would each fail a request
	}
	return err
}

// Atomically makes many transactions, one after another, commit as one. Work must fail if any of them does.
func (d *DB) Atomically(ctx context.Context, work func(*DB) error) error {
	return d.Write(ctx, func(t *Tx) error { return work(&DB{pool: d.pool, outer: t.tx, shared: d.shared}) })
}

// IsAtomic says that all work shares one transaction, and so cannot be done side by side.
func (d *DB) IsAtomic() bool { return d.outer != nil }

// Lock names something that only one transaction at a time may change.
type Lock int64

// The locks. Each is taken before any row's.
const (
	LockUsers Lock = 0x46414300 + iota
	LockLibrary
	LockLives
	LockSignIn
	LockKeys
	lockSchema
	LockExtracts
	lockDiary
)

// Lock waits for a lock, and holds it to the end of the transaction.
func (t *Tx) Lock(lock Lock) error { return t.exec(`SELECT pg_advisory_xact_lock($1)`, lock) }

// Unreachable says whether an error from here means that the database is down, or went down part way.
func Unreachable(err error) bool {
	_, refused := errors.AsType[*pgconn.ConnectError](err)
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok && !refused {
		return pgerrcode.IsConnectionException(failure.Code) || pgerrcode.IsInsufficientResources(failure.Code) ||
			strings.HasPrefix(failure.Code, "57P") || failure.Code == pgerrcode.ReadOnlySQLTransaction // a standby, after a failover
	}
	_, cut := errors.AsType[*net.OpError](err)
	return refused || cut || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
}

// Collided says whether a transaction failed only because another was at the same rows, so that it can be tried again.
func (d *DB) Collided(err error) bool {
	return d.outer == nil && (hasCode(err, pgerrcode.DeadlockDetected) || hasCode(err, pgerrcode.UniqueViolation))
}

func hasCode(err error, code string) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == code
}

func (t *Tx) exec(sql string, args ...any) error {
	_, err := t.tx.Exec(t.ctx, sql, args...)
	return err
}

// columns gives the places that one row's columns are scanned into.
type columns[T any] func(*T) []any

func collect[T any](rows pgx.Rows, into columns[T]) ([]T, error) {
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (value T, err error) {
		err = row.Scan(into(&value)...)
		return value, err
	})
}

// unseen hides a parameter, such as $1::date, from the planner. It then keeps one plan, where it would make a new one for each call.
func unseen(parameter string) string {
	_, cast, _ := strings.Cut(parameter, "::")
	return `(SELECT ` + parameter + `)::` + cast
}

func many[T any](t *Tx, into columns[T], sql string, args ...any) ([]T, error) {
	rows, err := t.tx.Query(t.ctx, sql, args...)
	if err != nil {
		return nil, err
	}
	return collect(rows, into)
}

func one[T any](t *Tx, into columns[T], sql string, args ...any) (value T, err error) {
	err = t.tx.QueryRow(t.ctx, sql, args...).Scan(into(&value)...)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNotFound
	}
	return value, err
}

func sole[T any](value *T) []any { return []any{value} }

// where builds a condition whose values all travel as parameters.
type where struct {
	sql  string
	args []any
}

// and adds a condition if it is wanted. The condition has %[1]s for its value.
func (w *where) and(wanted bool, condition string, value any) {
	if wanted {
		w.args = append(w.args, value)
		w.sql += " AND " + fmt.Sprintf(condition, fmt.Sprintf("$%d", len(w.args)))
	}
}

// plannedAfresh gives the values for a query whose best plan depends on them.
func (w *where) plannedAfresh() []any { return append([]any{planAfresh}, w.args...) }
