package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/migrations"
)

// notBackedUp would let old secrets back in, or is only work in hand. River's tables are left out too: mails has their news.
var notBackedUp = []string{"schema_migrations", "sessions", "links", "sign_in_attempts", "uploads"}

// copySettings make COPY's text the same on any server, and let a long copy run.
const copySettings = `SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 3;
	SET LOCAL client_encoding = UTF8; SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`

// backedUp reads the tables from the catalogue, so that a new one cannot be forgotten. Each follows those it refers to.
func (t *Tx) backedUp() (ordered []backup.Table, err error) {
	type table struct {
		backup.Table
		needs []string
	}
	left, err := many(t, func(t *table) []any { return []any{&t.Name, &t.Columns, &t.needs} }, `SELECT relname::text,
			ARRAY (SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
			ARRAY (SELECT p.relname::text FROM pg_constraint JOIN pg_class p ON p.oid = confrelid WHERE conrelid = c.oid AND confrelid <> c.oid)
		FROM pg_class c WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema())) AND relname NOT LIKE 'river\_%' AND relname <> ALL ($1)
		ORDER BY relname COLLATE "C"`, notBackedUp)
	for len(left) > 0 && err == nil {
		i := slices.IndexFunc(left, func(next table) bool {
			return !slices.ContainsFunc(left, func(other table) bool { return slices.Contains(next.needs, other.Name) })
		})
		if i < 0 {
			return nil, fmt.Errorf("the table %s is in a ring of references", left[0].Name)
		}
		ordered, left = append(ordered, left[i].Table), slices.Delete(left, i, i+1)
	}
	return ordered, err
}

func copyTarget(table backup.Table) string {
	columns := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		columns[i] = pgx.Identifier{column}.Sanitize()
	}
	return pgx.Identifier{table.Name}.Sanitize() + " (" + strings.Join(columns, ", ") + ")"
}

// Dump writes every table as it stood at one moment. It holds up no writer.
func (d *DB) Dump(ctx context.Context, w *backup.Writer) error {
	return d.Read(ctx, func(t *Tx) error {
		version, dirty, err := t.schema()
		if err != nil {
			return err
		} else if version == 0 || dirty {
			return errors.New("the database holds no desk, or one whose upgrade did not finish")
		}
		tables, tablesErr := t.backedUp()
		head, headErr := t.TrailHead()
		w.Schema, w.TrailSeq, w.TrailHash = version, head.Seq, head.Hash.String()
		w.Sequences, err = many(t, func(s *backup.Sequence) []any { return []any{&s.Name, &s.Last} },
			`SELECT relname::text, last FROM (SELECT relname, pg_sequence_last_value(oid) AS last FROM pg_class
				WHERE relkind = 'S' AND relnamespace = to_regnamespace(quote_ident(current_schema())) AND relname NOT LIKE 'river\_%' OFFSET 0) AS s WHERE last IS NOT NULL ORDER BY 1`)
		err = errors.Join(tablesErr, headErr, err, t.exec(copySettings))
		for i := 0; i < len(tables) && err == nil; i++ {
			err = w.AddTable(tables[i], func(out io.Writer) error {
				_, err := t.tx.Conn().PgConn().CopyTo(ctx, out, `COPY `+copyTarget(tables[i])+` TO STDOUT`)
				return err
			})
		}
		return err
	})
}

// Load fills an empty database from a backup, and upgrades it. It is for use within Atomically, so that nothing stays if anything fails.
func (d *DB) Load(ctx context.Context, file *backup.File) error {
	return d.Write(ctx, func(t *Tx) error {
		if file.Schema > migrations.Latest() {
			return fmt.Errorf("the backup has schema %d, which is newer than this version of Facdesk: upgrade Facdesk", file.Schema)
		}
		if err := errors.Join(t.exec(copySettings), t.Lock(lockSchema)); err != nil {
			return err
		}
		if err := t.readyFor(file.Schema); hasCode(err, pgerrcode.InsufficientPrivilege) {
			return errRestoreTakesOwner
		} else if err != nil {
			return err
		}
		if err := t.loadTables(file); err != nil {
			return err
		}
		if err := t.migrate(file.Schema, migrations.Latest()); err != nil {
			return err
		}
		return t.exec(`ANALYZE`)
	})
}

// ErrNotEmpty refuses to restore over anything.
var ErrNotEmpty = errors.New("the database is not empty: restore only into a new one")

var errRestoreTakesOwner = errors.New("restoring takes the database's owner, and not the role that serves")

// readyFor gives a blank database a version of the schema, and accepts one that has that version and no more.
func (t *Tx) readyFor(version int) error {
	found, dirty, schemaErr := t.schema()
	tables, err := t.backedUp()
	switch err := errors.Join(schemaErr, err); {
	case err != nil:
		return err
	case found == 0 && len(tables) == 0:
		return t.migrate(0, version)
	case found != version || dirty:
		return ErrNotEmpty
	}
	if owner, err := t.Owner(); err != nil || !owner {
		return cmp.Or(err, errRestoreTakesOwner)
	}
	used, err := one(t, sole[bool], `SELECT seq > 0 OR EXISTS (SELECT FROM users) FROM trail_head FOR UPDATE`)
	if used {
		return ErrNotEmpty
	}
	return err
}

// migrate does as golang-migrate does, but within this transaction.
func (t *Tx) migrate(from, to int) error {
	for _, name := range migrations.Names()[from:to] {
		sql, err := fs.ReadFile(migrations.Files, name)
		if err == nil {
			err = t.exec(string(sql))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return t.exec(fmt.Sprintf(`CREATE TABLE IF NOT EXISTS schema_migrations (version bigint NOT NULL PRIMARY KEY, dirty boolean NOT NULL);
		DELETE FROM schema_migrations; INSERT INTO schema_migrations VALUES (%d, false)`, to))
}

func (t *Tx) loadTables(file *backup.File) error {
	wanted, err := t.backedUp()
	if err != nil {
		return err
	}
	for _, table := range wanted {
		if !slices.ContainsFunc(file.Tables, func(t backup.Table) bool { return t.Name == table.Name && slices.Equal(t.Columns, table.Columns) }) {
			return fmt.Errorf("the backup is partial: it lacks the table %s, or some of its columns", table.Name)
		}
	}
	if len(file.Tables) != len(wanted) {
		return errors.New("the backup has tables that are not the desk's")
	}
	err = t.exec(`DELETE FROM settings; DELETE FROM trail_head`) // the schema starts each with a row
	for i := 0; i < len(file.Tables) && err == nil; i++ {
		err = file.Read(file.Tables[i].Part, func(in io.Reader) error {
			_, err := t.tx.Conn().PgConn().CopyFrom(t.ctx, in, `COPY `+copyTarget(file.Tables[i])+` FROM STDIN`)
			return err
		})
	}
	for i := 0; i < len(file.Sequences) && err == nil; i++ {
		err = t.exec(`SELECT setval(quote_ident($1), $2)`, file.Sequences[i].Name, file.Sequences[i].Last)
	}
	return err
}
