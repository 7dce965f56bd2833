// Package db loads and stores. It holds all the SQL, and no rules.
package db

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// ErrNotFound means that there is no such row.
var ErrNotFound = errors.New("not found")

// DB is a migrated database.
type DB struct {
	pool *pgxpool.Pool
	// outer is set when every transaction is part of a larger one.
	outer pgx.Tx
	items *sync.Map // decoded library items, by kind and hash
}

// Open connects, and brings the schema up to date.
func Open(ctx context.Context, url string) (*DB, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, fmt.Errorf("the database URL cannot be read: %w", err)
	}
	config.MaxConns = max(config.MaxConns, 10)
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	if err := migrateUp(ctx, config.ConnConfig); err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	return &DB{pool: pool, items: &sync.Map{}}, err
}

// Close waits for work in hand.
func (d *DB) Close() { d.pool.Close() }

// Ping says whether the database answers.
func (d *DB) Ping(ctx context.Context) error { return d.pool.Ping(ctx) }

// Tx is one transaction. It carries its context, since it never outlives the call that began it.
type Tx struct {
	ctx   context.Context
	tx    pgx.Tx
	items *sync.Map
}

// Write commits if work returns nil, and otherwise rolls back.
func (d *DB) Write(ctx context.Context, work func(*Tx) error) error {
	return d.run(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, work)
}

// Read sees the database as it stood at one moment.
func (d *DB) Read(ctx context.Context, work func(*Tx) error) error {
	return d.run(ctx, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, work)
}

func (d *DB) run(ctx context.Context, options pgx.TxOptions, work func(*Tx) error) error {
	within := func(tx pgx.Tx) error { return work(&Tx{ctx: ctx, tx: tx, items: d.items}) }
	if d.outer != nil {
		return within(d.outer)
	}
	return pgx.BeginTxFunc(ctx, d.pool, options, within)
}

// Atomically makes many transactions, one after another, commit as one. Work must fail if any of them does.
func (d *DB) Atomically(ctx context.Context, work func(*DB) error) error {
	return d.Write(ctx, func(t *Tx) error { return work(&DB{pool: d.pool, outer: t.tx, items: d.items}) })
}

// Lock names something that only one transaction at a time may change.
type Lock int64

// The locks. Each is taken before any row's.
const (
	LockUsers Lock = 0x46414300 + iota
	LockLibrary
	LockLives
	LockSignIn
	LockKeys
)

// Lock waits for a lock, and holds it to the end of the transaction.
func (t *Tx) Lock(lock Lock) error { return t.exec(`SELECT pg_advisory_xact_lock($1)`, lock) }

// Unreachable says whether an error means that the database is down.
func Unreachable(err error) bool {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok && (failure.Code[:2] == "08" || failure.Code[:3] == "57P") {
		return true
	}
	_, refused := errors.AsType[*pgconn.ConnectError](err)
	return refused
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
