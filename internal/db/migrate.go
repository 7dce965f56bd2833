package db

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/golang-migrate/migrate/v4"
	migratepgx "github.com/golang-migrate/migrate/v4/database/pgx/v5"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/facdesk/facdesk/migrations"
)

const connectTimeout = 5 * time.Second

func migrateUp(ctx context.Context, config *pgx.ConnConfig) (err error) {
	conn := stdlib.OpenDB(*config)
	defer conn.Close()
	// One connection, so that the timeout below covers golang-migrate's lock, which would otherwise wait for ever.
	conn.SetMaxOpenConns(1)
	var encoding string
	if err := conn.QueryRowContext(ctx, `SELECT current_setting('server_encoding') FROM set_config('lock_timeout', '60s', false)`).Scan(&encoding); err != nil {
		return fmt.Errorf("cannot reach PostgreSQL: %w", err)
	}
	if encoding != "UTF8" {
		return fmt.Errorf("the database has the encoding %s, but names need UTF8: create it with ENCODING 'UTF8'", encoding)
	}
	source, err := iofs.New(migrations.Files, ".")
	if err != nil {
		return err
	}
	driver, err := migratepgx.WithInstance(conn, &migratepgx.Config{})
	if err != nil {
		return err
	}
	m, err := migrate.NewWithInstance("iofs", source, "pgx", driver)
	if err != nil {
		return err
	}
	defer m.Close()
	m.LockTimeout = 90 * time.Second

	switch err := m.Up(); {
	case errors.Is(err, fs.ErrNotExist):
		version, _, _ := m.Version()
		return fmt.Errorf("the database has schema %d, which is newer than this version of Facdesk: upgrade Facdesk", version)
	case errors.As(err, &migrate.ErrDirty{}):
		return fmt.Errorf("an earlier upgrade of the schema did not finish (%w): see docs/running.md", err)
	case err != nil && !errors.Is(err, migrate.ErrNoChange):
		return fmt.Errorf("upgrading the schema: %w", err)
	}
	return nil
}
