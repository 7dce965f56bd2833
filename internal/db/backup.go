package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/migrations"
)

// copySettings make COPY's text the same on any server, and let a long copy run.
const copySettings = `SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 3;
	SET LOCAL client_encoding = UTF8; SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`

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
		live, err := t.describeFor(&w.Manifest)
		if err != nil {
			return err
		}
		if err := t.exec(copySettings); err != nil {
			return err
		}
		for _, table := range live.tables {
			err := w.AddTable(table.Table, func(out io.Writer) error {
				_, err := t.tx.Conn().PgConn().CopyTo(ctx, out, `COPY `+copyTarget(table.Table)+` TO STDOUT`)
				return err
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// describeFor gives a manifest the schema, the trail's head and the sequences, and gives the tables to be written.
func (t *Tx) describeFor(manifest *backup.Manifest) (layout, error) {
	version, dirty, err := t.schema()
	if err != nil {
		return layout{}, err
	}
	if version == 0 || dirty {
		return layout{}, errors.New("the database holds no desk, or one whose upgrade did not finish")
	}
	manifest.Schema = version
	head, err := t.TrailHead()
	if err != nil {
		return layout{}, fmt.Errorf("loading the trail's head: %w", err)
	}
	manifest.TrailSeq = head.Seq
	manifest.TrailHash = head.Hash.String()
	live, err := t.layout()
	if err != nil {
		return live, err
	}
	manifest.Sequences, err = many(t, func(s *backup.Sequence) []any { return []any{&s.Name, &s.Last} },
		`SELECT name, last FROM unnest($1::text[]) AS name, pg_sequence_last_value(quote_ident(name)::regclass) AS last
			WHERE last IS NOT NULL ORDER BY name`, live.sequences)
	return live, err
}

// Load fills an empty database from a backup, in the backup's schema.
// It is for use within Atomically, so that nothing stays if anything fails.
func (d *DB) Load(ctx context.Context, file *backup.File) error {
	return d.Write(ctx, func(t *Tx) error {
		if err := checkSchemaKnown(file.Manifest); err != nil {
			return err
		}
		if err := t.exec(copySettings); err != nil {
			return err
		}
		if err := t.Lock(lockSchema); err != nil {
			return err
		}
		if err := t.readyFor(file.Schema); hasCode(err, pgerrcode.InsufficientPrivilege) {
			return errRestoreTakesOwner
		} else if err != nil {
			return err
		}
		if err := t.withoutSealing(func() error { return t.loadTables(file) }); err != nil {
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
	found, dirty, err := t.schema()
	if err != nil {
		return err
	}
	live, err := t.layout()
	switch {
	case err != nil:
		return err
	case found == 0 && len(live.tables) == 0:
		if err := t.checkMayCreate(); err != nil {
			return err
		}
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
	wanted, err := t.layout()
	if err != nil {
		return err
	}
	if err := wanted.check(file.Manifest); err != nil {
		return err
	}
	if err := t.exec(`DELETE FROM settings; DELETE FROM trail_head`); err != nil { // the schema starts each with a row
		return err
	}
	for _, table := range file.Tables {
		err := file.Read(table.Part, func(in io.Reader) error {
			_, err := t.tx.Conn().PgConn().CopyFrom(t.ctx, in, `COPY `+copyTarget(table)+` FROM STDIN`)
			return err
		})
		if err != nil {
			return err
		}
	}
	for _, sequence := range file.Sequences {
		if err := t.exec(`SELECT setval(quote_ident($1), $2)`, sequence.Name, sequence.Last); err != nil {
			return fmt.Errorf("setting the sequence %s: %w", sequence.Name, err)
		}
	}
	return nil
}
