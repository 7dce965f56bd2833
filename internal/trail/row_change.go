package trail

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
)

// RowChange is what one command did to one row. Before is empty for a row that it added, and After for one that it deleted.
type RowChange struct {
	Table, Key    string
	Before, After Seal
}

// RowChanges gathers a command's writes. Only a row's first and last states are kept, so nothing in between is ever sealed.
type RowChanges struct {
	list     []RowChange
	position map[rowName]int
}

type rowName struct{ table, key string }

func (c *RowChanges) changeOf(row Row) (change *RowChange, first bool) {
	name := rowName{row.Table.Name, row.Key}
	position, known := c.position[name]
	if !known {
		if c.position == nil {
			c.position = map[rowName]int{}
		}
		position = len(c.list)
		c.position[name] = position
		c.list = append(c.list, RowChange{Table: name.table, Key: name.key})
	}
	return &c.list[position], !known
}

// Removed notes a row as it was before an update or a deletion.
func (c *RowChanges) Removed(row Row) {
	change, first := c.changeOf(row)
	if first {
		change.Before = row.Seal()
	}
	change.After = nil
}

// Stored notes a row as an insertion or an update left it.
func (c *RowChanges) Stored(row Row) {
	change, _ := c.changeOf(row)
	change.After = row.Seal()
}

// Adopt notes a row that the trail has not heard of, as if the command had added it.
func (c *RowChanges) Adopt(row Row) {
	change, _ := c.changeOf(row)
	change.Before = nil
	change.After = row.Seal()
}

// Tables names those in which a row has changed.
func (c *RowChanges) Tables() []string {
	var tables []string
	for _, change := range c.list {
		if !bytes.Equal(change.Before, change.After) && !slices.Contains(tables, change.Table) {
			tables = append(tables, change.Table)
		}
	}
	return tables
}

// Encode gives the changes as they are stored, and is empty when every row is as it was.
func (c *RowChanges) Encode() []byte {
	var part []byte
	for _, change := range c.list {
		if !bytes.Equal(change.Before, change.After) {
			part = change.AppendTo(part)
		}
	}
	return part
}

// AppendTo encodes the change as four fields, each after its length.
func (c RowChange) AppendTo(part []byte) []byte {
	for _, field := range [][]byte{[]byte(c.Table), []byte(c.Key), c.Before, c.After} {
		part = binary.AppendUvarint(part, uint64(len(field)))
		part = append(part, field...)
	}
	return part
}

var errUnreadableRows = errors.New("the seals of its rows cannot be read")

// ReadRowChanges hands over each change in a stored part. The seals share the part's memory.
func ReadRowChanges(part []byte, visit func(RowChange)) error {
	for len(part) > 0 {
		var fields [4][]byte
		for i := range fields {
			length, used := binary.Uvarint(part)
			if used <= 0 || length > uint64(len(part)-used) {
				return errUnreadableRows
			}
			fields[i] = part[used:][:length]
			part = part[used:][length:]
		}
		change := RowChange{Table: string(fields[0]), Key: string(fields[1]), Before: fields[2], After: fields[3]}
		if change.Before.cutShort() || change.After.cutShort() {
			return errUnreadableRows
		}
		visit(change)
	}
	return nil
}

func (s Seal) cutShort() bool { return len(s) > 0 && len(s) < rowHashBytes }

// HashRows gives an entry's Rows: the hash of those so far, which is empty at first, followed by one more part.
func HashRows(soFar string, part []byte) string {
	hash := sha256.New()
	hash.Write([]byte(soFar))
	hash.Write(part)
	return hex.EncodeToString(hash.Sum(nil))
}
