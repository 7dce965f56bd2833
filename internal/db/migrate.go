package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database"
	migratepgx "github.com/golang-migrate/migrate/v4/database/pgx/v5"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/facdesk/facdesk/migrations"
)

// NewerSchema is the version of a schema that a later Facdesk wrote.
type NewerSchema int

func (n NewerSchema) Error() string {
	return fmt.Sprintf("the database has schema %d, which is newer than the %d of this version of Facdesk: upgrade Facdesk",
		int(n), migrations.Latest())
}

// schema gives the schema's version, which is 0 before the first migration.
func (t *Tx) schema() (version int, dirty bool, err error) {
	if exists, err := one(t, sole[bool], `SELECT to_regclass('schema_migrations') IS NOT NULL`); err != nil || !exists {
		return 0, false, err
	}
	version, err = one(t, func(version *int) []any { return []any{version, &dirty} },
		`SELECT coalesce(max(version), 0), coalesce(bool_or(dirty), false) FROM schema_migrations`)
	if err == nil && version > migrations.Latest() {
		err = NewerSchema(version)
	}
	return version, dirty, err
}

// Current says whether the schema is this program's. It fails if the database does not answer, or has a newer one.
func (d *DB) Current(ctx context.Context) (current bool, err error) {
	err = d.Read(ctx, func(t *Tx) error {
		version, dirty, err := t.schema()
		current = version == migrations.Latest() && !dirty
		return err
	})
	return current, err
}

// Outdated gives the version of a desk's schema that awaits an upgrade, or else 0, and says whether an older program is using it.
func (d *DB) Outdated(ctx context.Context) (version int, inUse bool, err error) {
	err = d.Read(ctx, func(t *Tx) (err error) {
		if version, _, err = t.schema(); err != nil || version == migrations.Latest() {
			version = 0
			return err
		}
		inUse, err = one(t, sole[bool], `SELECT EXISTS (SELECT FROM pg_stat_activity
			WHERE datname = current_database() AND application_name = $1)`,
			fmt.Sprint(applicationName, version))
		return err
	})
	if hasCode(err, pgerrcode.InsufficientPrivilege) {
		err = errNotOwner
	}
	return version, inUse, err
}

// Upgrade takes a desk from a released schema to today's. All its transactions commit as one.
type Upgrade func(inner *DB, schema int) error

// Migrate brings the schema and River's up to date. When they are, it changes nothing, and needs no owner's rights.
func (d *DB) Migrate(ctx context.Context, upgrade Upgrade) error {
	// A connection of its own, so that the lock goes with it. Instances that start together take turns.
	conn, err := pgx.ConnectConfig(ctx, d.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer conn.Close(context.WithoutCancel(ctx))
	if _, err := conn.Exec(ctx, fmt.Sprintf(`SET lock_timeout = '10min'; SELECT pg_advisory_lock(%d)`, lockSchema)); err != nil {
		return fmt.Errorf("waiting for another upgrade of the schema: %w", err)
	}
	var version int
	err = d.Read(ctx, func(t *Tx) (err error) {
		var dirty bool
		version, dirty, err = t.schema()
		switch {
		case err != nil:
			return err
		case dirty:
			return fmt.Errorf("the upgrade to schema %d was cut off: see Upgrading in the operator's guide", version)
		case version == migrations.Latest():
			return nil
		}
		return t.checkMayCreate()
	})
	if err == nil && version < migrations.Latest() {
		err = d.migrateFrom(ctx, version, upgrade)
	}
	if err == nil {
		err = d.migrateRiver(ctx)
	}
	if hasCode(err, pgerrcode.InsufficientPrivilege) {
		return errNotOwner
	}
	return err
}

var errNotOwner = errors.New("this database role may not read, set up or upgrade the schema: " +
	"run facdesk migrate --grant-to ROLE as the database's owner")

// checkMayCreate says what to grant. On a managed server, a database's owner often does not own its public schema.
func (t *Tx) checkMayCreate() error {
	var role, schema string
	var mayCreate, servesOnly bool
	err := t.tx.QueryRow(t.ctx, `SELECT quote_ident(current_user), quote_ident(coalesce(current_schema(), 'public')),
			coalesce(has_schema_privilege(current_schema(), 'CREATE'), false),
			EXISTS (SELECT FROM pg_class WHERE oid = to_regclass('trail') AND NOT pg_has_role(relowner, 'MEMBER'))`,
	).Scan(&role, &schema, &mayCreate, &servesOnly)
	switch {
	case err != nil:
		return fmt.Errorf("reading this role's rights: %w", err)
	case servesOnly:
		return errNotOwner
	case !mayCreate:
		return fmt.Errorf("the role %[1]s may not create tables in the schema %[2]s. "+
			"If it is only to serve, run facdesk migrate --grant-to ROLE as the database's owner. "+
			"If it is meant to be the desk's owner, have the server's administrator run this in the desk's database: "+
			"GRANT CREATE ON SCHEMA %[2]s TO %[1]s; GRANT USAGE ON SCHEMA %[2]s TO %[1]s",
			role, schema)
	}
	return nil
}

// migrateFrom leaves a new database to golang-migrate. A desk with data must be checked, migrated and sealed in one transaction.
func (d *DB) migrateFrom(ctx context.Context, version int, upgrade Upgrade) error {
	unused := version == 0
	if !unused {
		err := d.pool.QueryRow(ctx, `SELECT seq = 0 AND NOT EXISTS (SELECT FROM users) FROM trail_head`).Scan(&unused)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return fmt.Errorf("looking for the desk's data: %w", err)
		}
	}
	if unused {
		return d.migrateUp(ctx)
	}
	err := d.Atomically(ctx, func(inner *DB) error { return upgrade(inner, version) })
	if err != nil {
		return fmt.Errorf("the upgrade to schema %d failed, and was undone: %w", migrations.Latest(), err)
	}
	return nil
}

// HoldCommands waits for those in hand, and keeps others from starting, since each reads the settings first.
func (t *Tx) HoldCommands() error {
	if err := t.exec(copySettings + `; SET LOCAL lock_timeout = '60s'; LOCK TABLE settings`); err != nil {
		return fmt.Errorf("waiting for the commands in hand: %w", err)
	}
	return nil
}

// MigrateFrom takes a schema to today's, within this transaction.
func (t *Tx) MigrateFrom(version int) error {
	t.sealedTables.Store(nil)
	if err := t.withoutSealing(func() error { return t.migrate(version, migrations.Latest()) }); err != nil {
		return err
	}
	return t.exec(`ANALYZE`)
}

func (d *DB) migrateUp(ctx context.Context) error {
	conn := stdlib.OpenDB(*d.pool.Config().ConnConfig)
	defer conn.Close()
	// One connection, so that the timeout below covers golang-migrate's lock, which would otherwise wait for ever.
	conn.SetMaxOpenConns(1)
	if _, err := conn.ExecContext(ctx, `SET lock_timeout = '60s'`); err != nil {
		return err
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

	err = m.Up()
	failure, _ := errors.AsType[database.Error](err)
	if refusal, ok := errors.AsType[*pgconn.PgError](failure.OrigErr); ok && refusal.Severity == "ERROR" {
		// A migration is one transaction, so one that the server refused has changed nothing, and its mark can go.
		if failed, _, err := m.Version(); err == nil && m.Force(cmp.Or(int(failed)-1, database.NilVersion)) == nil {
			return fmt.Errorf("the upgrade to schema %d failed, and was undone: %w", failed, refusal)
		}
	}
	if err != nil && !errors.Is(err, migrate.ErrNoChange) {
		return fmt.Errorf("upgrading the schema: %w", cmp.Or(failure.OrigErr, err))
	}
	return nil
}

func (d *DB) migrateRiver(ctx context.Context) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(d.pool), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	return err
}
