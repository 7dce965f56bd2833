package db

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/migrations"
)

// layout is what a backup of one version of the schema holds.
type layout struct {
	tables    []tableLayout
	sequences []string
}

type tableLayout struct {
	backup.Table
	// needs are the tables that it refers to.
	needs []string
}

// recordedLayouts lets a backup be checked with no database. A test holds it to what the migrations make.
//
//go:embed backup_layouts.txt
var recordedLayouts string

// A line is SCHEMA table NAME COLUMNS NEEDS, or SCHEMA sequence NAME. Lists are joined by commas.
func recordedLayout(schema int) layout {
	var recorded layout
	isComma := func(r rune) bool { return r == ',' }
	for line := range strings.Lines(recordedLayouts) {
		words := append(strings.Fields(line), "")
		if words[0] != strconv.Itoa(schema) {
			continue
		}
		if words[1] == "sequence" {
			recorded.sequences = append(recorded.sequences, words[2])
			continue
		}
		table := backup.Table{Name: words[2], Columns: strings.FieldsFunc(words[3], isComma)}
		recorded.tables = append(recorded.tables, tableLayout{Table: table, needs: strings.FieldsFunc(words[4], isComma)})
	}
	return recorded
}

// CheckLayout refuses, with no database, a backup whose manifest Load would refuse.
func CheckLayout(manifest backup.Manifest) error {
	if err := checkSchemaKnown(manifest); err != nil {
		return err
	}
	return recordedLayout(manifest.Schema).check(manifest)
}

func checkSchemaKnown(manifest backup.Manifest) error {
	if manifest.Schema > migrations.Latest() {
		return fmt.Errorf("the backup has schema %d, which is newer than this version of Facdesk: upgrade Facdesk", manifest.Schema)
	}
	return nil
}

func (l layout) check(manifest backup.Manifest) error {
	position := func(name string) int {
		return slices.IndexFunc(manifest.Tables, func(table backup.Table) bool { return table.Name == name })
	}
	for _, wanted := range l.tables {
		at := position(wanted.Name)
		if at < 0 || !slices.Equal(manifest.Tables[at].Columns, wanted.Columns) {
			return fmt.Errorf("the backup is partial: it lacks the table %s, or some of its columns", wanted.Name)
		}
		for _, needed := range wanted.needs {
			if position(needed) > at {
				return fmt.Errorf("the backup lists the table %s before %s, which it refers to", wanted.Name, needed)
			}
		}
	}
	for i, table := range manifest.Tables {
		known := slices.ContainsFunc(l.tables, func(wanted tableLayout) bool { return wanted.Name == table.Name })
		if !known || position(table.Name) != i {
			return fmt.Errorf("the backup has the table %q, which is not the desk's or is there twice", table.Name)
		}
	}
	for _, sequence := range manifest.Sequences {
		if !slices.Contains(l.sequences, sequence.Name) || sequence.Last < 1 {
			return fmt.Errorf("the backup has the sequence %q at %d, which is not one of the desk's", sequence.Name, sequence.Last)
		}
	}
	return nil
}

// inDeskSchema picks the relations c that lie in the desk's schema and belong to no extension. Managed servers put
// extensions there, whose tables and views are not the desk's to back up or to grant.
const inDeskSchema = `c.relnamespace = to_regnamespace(quote_ident(current_schema())) AND NOT EXISTS (
	SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')`

// notBackedUp would let old secrets back in, or is only work in hand. River's tables are left out too: mails has their news.
var notBackedUp = []string{"schema_migrations", "sessions", "links", "sign_in_attempts", "uploads", "paper_uploads"}

// layout reads the catalogue, so that a new table cannot be forgotten. Each table follows those that it refers to.
func (t *Tx) layout() (layout, error) {
	var live layout
	left, err := many(t, func(t *tableLayout) []any { return []any{&t.Name, &t.Columns, &t.needs} }, `SELECT relname::text,
			ARRAY (SELECT attname::text FROM pg_attribute
				WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
			ARRAY (SELECT DISTINCT p.relname::text COLLATE "C" FROM pg_constraint JOIN pg_class p ON p.oid = confrelid
				WHERE conrelid = c.oid AND confrelid <> c.oid ORDER BY 1)
		FROM pg_class c WHERE relkind = 'r' AND `+inDeskSchema+` AND relname NOT LIKE 'river\_%' AND relname <> ALL ($1)
		ORDER BY relname COLLATE "C"`, notBackedUp)
	if err != nil {
		return live, fmt.Errorf("listing the tables: %w", err)
	}
	for len(left) > 0 {
		i := slices.IndexFunc(left, func(next tableLayout) bool {
			return !slices.ContainsFunc(left, func(other tableLayout) bool { return slices.Contains(next.needs, other.Name) })
		})
		if i < 0 {
			return live, fmt.Errorf("the table %s is in a ring of references", left[0].Name)
		}
		live.tables = append(live.tables, left[i])
		left = slices.Delete(left, i, i+1)
	}
	live.sequences, err = many(t, sole[string], `SELECT relname::text FROM pg_class c
		WHERE relkind = 'S' AND `+inDeskSchema+` AND relname NOT LIKE 'river\_%' ORDER BY relname COLLATE "C"`)
	return live, err
}
