package db

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/facdesk/facdesk/internal/trail"
)

// FirstSealedSchema is the first whose trail seals rows.
const FirstSealedSchema = 8

// SealedTable is one whose rows the trail seals.
type SealedTable struct {
	trail.Table
	columns []tableColumn // all of them, sealed or not
}

type tableColumn struct {
	name          string
	sealed, inKey bool
}

// SealedTables reads the catalogue, so that no column can be forgotten. A table follows those that it was made after.
func (t *Tx) SealedTables() ([]*SealedTable, error) {
	type described struct {
		name         string
		columns, key []string
	}
	found, err := many(t, func(d *described) []any { return []any{&d.name, &d.columns, &d.key} }, `SELECT relname::text,
			ARRAY (SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum),
			ARRAY (SELECT attname::text FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
				WHERE indrelid = c.oid AND indisprimary ORDER BY attnum)
		FROM pg_class c WHERE `+inDeskSchema+` AND EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = 'sealed')
		ORDER BY c.oid`)
	if err != nil {
		return nil, fmt.Errorf("listing the sealed tables: %w", err)
	}
	var tables []*SealedTable
	for _, d := range found {
		table := &SealedTable{Table: trail.Table{Name: d.name, Key: d.key}}
		for _, name := range d.columns {
			column := tableColumn{name: name, sealed: isSealed(d.name, name), inKey: slices.Contains(d.key, name)}
			table.columns = append(table.columns, column)
			if column.sealed {
				table.Columns = append(table.Columns, name)
			}
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// sealedTable reads the catalogue only once, since the schema does not change under a running program.
func (t *Tx) sealedTable(name string) (*SealedTable, error) {
	tables := t.sealedTables.Load()
	if tables == nil {
		loaded, err := t.SealedTables()
		if err != nil {
			return nil, err
		}
		tables = &loaded
		t.sealedTables.Store(tables)
	}
	for _, table := range *tables {
		if table.Name == name {
			return table, nil
		}
	}
	return nil, fmt.Errorf("the table %s is not among the sealed ones", name)
}

// selectRecords gives each row as the trigger does. A column that is not sealed is left empty, since it may be large.
func (s *SealedTable) selectRecords() string {
	values := make([]string, len(s.columns))
	for i, column := range s.columns {
		values[i] = `NULL::bytea`
		if column.sealed {
			values[i] = pgx.Identifier{column.name}.Sanitize()
		}
	}
	return `SELECT record_send(ROW (` + strings.Join(values, ", ") + `)) FROM ` + pgx.Identifier{s.Name}.Sanitize()
}

// visitRecord reads a row in PostgreSQL's binary form, which no setting or version changes: a count of the columns, and then
// each one's type, length and bytes. It passes over a study that is not saved.
func (s *SealedTable) visitRecord(record []byte, visit func(trail.Row)) error {
	if int(binary.BigEndian.Uint32(record)) != len(s.columns) {
		return fmt.Errorf("the columns of %s have changed since this program started", s.Name)
	}
	record = record[4:]
	row := trail.Row{Table: &s.Table, Values: make([][]byte, 0, len(s.Columns))}
	for _, column := range s.columns {
		typeID := binary.BigEndian.Uint32(record)
		length := int32(binary.BigEndian.Uint32(record[4:]))
		record = record[8:]
		var value []byte
		if length >= 0 {
			value = record[:length]
			record = record[length:]
		}
		if s.Name == studiesTable && column.name == studyNameColumn && len(value) == 0 {
			return nil
		}
		if column.sealed {
			row.Values = append(row.Values, value)
		}
		if column.inKey {
			row.Key += "/" + keyText(typeID, value)
		}
	}
	row.Key = strings.TrimPrefix(row.Key, "/")
	visit(row)
	return nil
}

func keyText(typeID uint32, value []byte) string {
	switch typeID {
	case pgtype.Int8OID:
		return strconv.FormatInt(int64(binary.BigEndian.Uint64(value)), 10)
	case pgtype.Int4OID:
		return strconv.Itoa(int(int32(binary.BigEndian.Uint32(value))))
	case pgtype.BoolOID:
		return strconv.FormatBool(value[0] != 0)
	}
	return string(value)
}
