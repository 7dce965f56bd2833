package trail

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
)

// Table describes one whose rows are sealed.
type Table struct {
	Name string
	// Key is the columns that name a row. Columns is all those that are sealed, in order.
	Key, Columns []string
}

// SaltColumn is in each table that may hold a person's details. Erasing replaces it, and so cuts a row off from its old seals.
const SaltColumn = "salt"

// Row is a live row of a sealed table.
type Row struct {
	Table *Table
	// Key is the values of the table's key, with a slash between them.
	Key string
	// Values has the bytes of each sealed column, or nil for NULL.
	Values [][]byte
}

// Seal is the hash of a row, followed by a short mark for each column. The hash shows that a row has changed, and the marks where.
type Seal []byte

const (
	rowHashBytes = 16
	markBytes    = 2
)

type rowHash [rowHashBytes]byte

func appendValue(text, value []byte) []byte {
	if value == nil {
		return append(text, 0)
	}
	text = binary.AppendUvarint(text, uint64(len(value))+1)
	return append(text, value...)
}

func (r Row) hash() rowHash {
	var room [1024]byte // most rows fit, and so need no allocation
	text := append(room[:0], r.Table.Name...)
	for _, value := range r.Values {
		text = appendValue(text, value)
	}
	sum := sha256.Sum256(text)
	return rowHash(sum[:rowHashBytes])
}

// Seal works out the row's seal.
func (r Row) Seal() Seal {
	hash := r.hash()
	seal := append(make(Seal, 0, rowHashBytes+markBytes*len(r.Values)), hash[:]...)
	var salt []byte
	if column := slices.Index(r.Table.Columns, SaltColumn); column >= 0 {
		salt = r.Values[column]
	}
	var room [256]byte
	for column, value := range r.Values {
		text := append(room[:0], salt...)
		text = append(text, r.Table.Columns[column]...)
		mark := sha256.Sum256(appendValue(text, value))
		seal = append(seal, mark[:markBytes]...)
	}
	return seal
}

func (s Seal) hash() rowHash { return rowHash(s[:rowHashBytes]) }

// changedColumns names those whose marks differ. One change in 65,536 leaves its mark as it was, and is then not named.
func (t *Table) changedColumns(before, after Seal) []string {
	if len(before) != len(after) || len(after) != rowHashBytes+markBytes*len(t.Columns) {
		return nil
	}
	var changed []string
	for column, name := range t.Columns {
		at := rowHashBytes + markBytes*column
		if !slices.Equal(before[at:at+markBytes], after[at:at+markBytes]) {
			changed = append(changed, name)
		}
	}
	if slices.Contains(changed, SaltColumn) {
		return []string{SaltColumn} // every mark depends on it
	}
	return changed
}
