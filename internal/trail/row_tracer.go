package trail

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
)

// RowTracer names the row and the columns that a RowTally has found to differ. Give it the changes again, and then the live rows.
type RowTracer struct {
	table   *Table
	follows func(key string) bool
	last    map[string]sealed
	fault   *RowFault
}

type sealed struct {
	seq  int64
	seal Seal
}

// RowFault is a row that is not as the trail has it.
type RowFault struct {
	Table *Table
	Key   string
	// Sealed is the last entry that sealed the row as it should be, or 0 for a row that was added behind the desk's back.
	Sealed int64
	// Found is the entry whose command found the row altered, or 0 if none has written it since.
	Found   int64
	Gone    bool
	Columns []string
}

// Change takes in what an entry says.
func (t *RowTracer) Change(seq int64, change RowChange) {
	if change.Table != t.table.Name || !t.follows(change.Key) {
		return
	}
	t.compare(change.Key, change.Before, seq)
	if len(change.After) > 0 {
		t.last[change.Key] = sealed{seq, bytes.Clone(change.After)}
	}
}

// Live takes in a row as it stands.
func (t *RowTracer) Live(row Row) {
	if t.follows(row.Key) {
		t.compare(row.Key, row.Seal(), 0)
	}
}

func (t *RowTracer) compare(key string, found Seal, foundBy int64) {
	last := t.last[key]
	delete(t.last, key)
	if t.fault != nil || bytes.Equal(last.seal, found) {
		return
	}
	t.fault = &RowFault{Table: t.table, Key: key, Sealed: last.seq, Found: foundBy, Gone: len(found) == 0}
	t.fault.Columns = t.table.changedColumns(last.seal, found)
}

// Fault is the first that was met, or else a row that was sealed and is not live.
func (t *RowTracer) Fault() RowFault {
	if t.fault != nil {
		return *t.fault
	}
	missing := RowFault{Table: t.table, Gone: true}
	if keys := slices.Sorted(maps.Keys(t.last)); len(keys) > 0 {
		missing.Key = keys[0]
		missing.Sealed = t.last[missing.Key].seq
	}
	return missing
}

// KeyValue is that of one of the key's columns, or is empty if the key has no such column.
func (f RowFault) KeyValue(column string) string {
	values := strings.SplitN(f.Key, "/", len(f.Table.Key))
	if at := slices.Index(f.Table.Key, column); at >= 0 && at < len(values) {
		return values[at]
	}
	return ""
}

// Damage words the fault. CaseRef is that of the case that the row is part of, if that is known.
func (f RowFault) Damage(caseRef string) *Damage {
	var key []string
	for _, column := range f.Table.Key {
		key = append(key, column+" "+f.KeyValue(column))
	}
	record := fmt.Sprintf("the row of %s with %s", f.Table.Name, strings.Join(key, ", "))
	if caseRef != "" {
		record = "in case " + caseRef + ", " + record
	}
	var what string
	switch {
	case f.Sealed == 0:
		what = "is not in the trail"
	case f.Gone:
		what = "is gone"
	case len(f.Columns) == 0:
		what = "has been altered"
	default:
		what = "has been altered in " + prose.Join(f.Columns)
	}
	if f.Found != 0 {
		what += fmt.Sprintf(", as the command of entry %d found", f.Found)
	}
	return &Damage{Seq: f.Sealed, Live: true, Cause: record + " " + what}
}
