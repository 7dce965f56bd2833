package db

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgerrcode"
)

// The reasons that a database which answers cannot store a change.
var (
	ErrNoSpace  = errors.New("the database's disk is full")
	ErrReadOnly = errors.New("the database is read-only, as a standby is, or a managed one whose disk is nearly full")
)

// spill makes PostgreSQL write about a megabyte to a new file beside the data, which it then deletes. A trial row
// would prove nothing, since it could fit in a page that is there already.
const spill = `SET LOCAL temp_tablespaces = ''; SET LOCAL work_mem = '64kB'; SELECT count(*) FROM generate_series(1, 70000)`

// CheckWritable says why a change would fail now, or gives nil. It stores nothing, and needs no privilege.
func (d *DB) CheckWritable(ctx context.Context) error {
	err := d.Touch(ctx, func(t *Tx) error {
		readOnly, err := one(t, sole[bool], `SELECT current_setting('transaction_read_only')::boolean`)
		if err != nil {
			return err
		}
		if readOnly {
			return ErrReadOnly
		}
		return t.exec(spill)
	})
	if hasCode(err, pgerrcode.DiskFull) || hasCode(err, pgerrcode.ConfigurationLimitExceeded) {
		// Not wrapped, so that it is not taken for a database that is down.
		return fmt.Errorf("%w (%s)", ErrNoSpace, err.Error())
	}
	return err
}
