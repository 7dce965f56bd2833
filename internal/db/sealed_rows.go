package db

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/facdesk/facdesk/internal/trail"
)

// The trigger note_changed_row gathers rows only while sealing is on.
const (
	beginSealing = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL facdesk.sealing = on`
	takeChanged  = `SELECT coalesce(current_setting('facdesk.changed_rows', true), ''), set_config('facdesk.changed_rows', '', true)`
)

// withoutSealing is for loading and migrating, after which the rows are sealed all together or have been already.
func (t *Tx) withoutSealing(work func() error) error {
	if err := t.exec(`SET LOCAL facdesk.sealing = off`); err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	return t.exec(`SET LOCAL facdesk.sealing = on`)
}

// TakeChangedRows adds the rows that the transaction has written since it was last asked.
func (t *Tx) TakeChangedRows(changes *trail.RowChanges) error {
	return t.sendForChangedRows(&pgx.Batch{}, changes)
}

// sendForChangedRows is TakeChangedRows at the end of a batch, which saves a round trip.
func (t *Tx) sendForChangedRows(batch *pgx.Batch, changes *trail.RowChanges) error {
	var noted string
	batch.Queue(takeChanged).QueryRow(func(row pgx.Row) error { return row.Scan(&noted, nil) })
	if err := t.tx.SendBatch(t.ctx, batch).Close(); err != nil {
		return err
	}
	for line := range strings.SplitSeq(noted, ";") {
		name, records, isRow := strings.Cut(line, ",")
		if !isRow {
			continue
		}
		before, after, _ := strings.Cut(records, ",")
		if err := t.visitNoted(name, before, changes.Removed); err != nil {
			return err
		}
		if err := t.visitNoted(name, after, changes.Stored); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tx) visitNoted(tableName, hexRecord string, visit func(trail.Row)) error {
	if hexRecord == "" {
		return nil
	}
	table, err := t.sealedTable(tableName)
	if err != nil {
		return err
	}
	record, err := hex.DecodeString(hexRecord)
	if err != nil {
		return fmt.Errorf("reading a changed row of %s: %w", tableName, err)
	}
	return table.visitRecord(record, visit)
}

// LiveRows hands over each row of a table. Its values last only as long as the call.
func (t *Tx) LiveRows(table *SealedTable, visit func(trail.Row)) error {
	if _, err := t.visitRecords(table, table.selectRecords(), visit); err != nil {
		return fmt.Errorf("reading %s: %w", table.Name, err)
	}
	return nil
}

func (t *Tx) visitRecords(table *SealedTable, sql string, visit func(trail.Row)) (count int, err error) {
	rows, err := t.tx.Query(t.ctx, sql, planAfresh)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	for rows.Next() {
		count++
		if err := table.visitRecord(rows.RawValues()[0], visit); err != nil {
			return count, err
		}
	}
	return count, rows.Err()
}

// rowsPerPart keeps the memory that sealing a whole desk takes from growing with it.
const rowsPerPart = 5000

// sealAllRows stores the seal of every live row under an entry's number, and gives the hash for that entry.
func (t *Tx) sealAllRows(seq int64) (hash string, err error) {
	tables, err := t.SealedTables()
	if err != nil {
		return "", err
	}
	parts := 0
	for _, table := range tables {
		err := t.inParts(table, func(part []byte) error {
			parts++
			hash = trail.HashRows(hash, part)
			return t.exec(insertRowsPart, seq, parts, part)
		})
		if err != nil {
			return "", fmt.Errorf("sealing %s: %w", table.Name, err)
		}
	}
	return hash, nil
}

const insertRowsPart = `INSERT INTO trail_rows (seq, part, changes) VALUES ($1, $2, $3)`

// inParts uses a cursor, since one connection cannot write while it reads.
func (t *Tx) inParts(table *SealedTable, store func(part []byte) error) error {
	if err := t.exec(`DECLARE live NO SCROLL CURSOR FOR ` + table.selectRecords()); err != nil {
		return err
	}
	for {
		var part []byte
		count, err := t.visitRecords(table, fmt.Sprintf(`FETCH %d FROM live`, rowsPerPart), func(row trail.Row) {
			part = trail.RowChange{Table: table.Name, Key: row.Key, After: row.Seal()}.AppendTo(part)
		})
		if err != nil {
			return err
		}
		if count == 0 {
			return t.exec(`CLOSE live`)
		}
		if len(part) == 0 {
			continue
		}
		if err := store(part); err != nil {
			return err
		}
	}
}

// SealedParts hands over the stored seals of all entries, in order. A part lasts only as long as the call.
func (t *Tx) SealedParts(visit func(seq int64, number int, part []byte) error) error {
	rows, _ := t.tx.Query(t.ctx, `SELECT seq, part, changes FROM trail_rows ORDER BY seq, part`) // ForEachRow reports the error
	var seq int64
	var number int
	var part pgtype.DriverBytes
	_, err := pgx.ForEachRow(rows, []any{&seq, &number, &part}, func() error { return visit(seq, number, part) })
	return err
}

// CaseOfRow gives the reference of the case that a row is part of, or is empty if it has none or that cannot be told.
func (t *Tx) CaseOfRow(fault trail.RowFault) (string, error) {
	caseID := `$1::bigint`
	id := fault.KeyValue("case_id")
	switch fault.Table.Name {
	case "cases":
		id = fault.Key
	case "activity", "policies":
		caseID = `(SELECT case_id FROM ` + fault.Table.Name + ` WHERE id = $1::bigint)`
		id = fault.Key
	case "policy_cessions":
		caseID = `(SELECT case_id FROM policies WHERE id = $1::bigint)`
		id = fault.KeyValue("policy_id")
	}
	number, _ := strconv.ParseInt(id, 10, 64) // no case has the ID 0
	return one(t, sole[string], `SELECT coalesce((SELECT ref FROM cases WHERE id = `+caseID+` LIMIT 1), '')`, number)
}
