package db

import (
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/trail"
)

// Books is the trail and the reports' rows, under the lock on the trail's head. Every other writer waits on that lock
// until the commit, so it is taken last, and all that is written under it goes in one round trip.
type Books struct {
	// LastClosed is the last month closed, or none.
	LastClosed civil.Month
	t          *Tx
	head       trail.Head
	batch      pgx.Batch
}

// LockBooks takes the lock. While it is held nothing else is appended, booked or closed.
func (t *Tx) LockBooks() (*Books, error) {
	b := &Books{t: t}
	var batch pgx.Batch
	batch.Queue(`SELECT seq, hash FROM trail_head FOR UPDATE`).QueryRow(func(row pgx.Row) error { return row.Scan(intoHead(&b.head)...) })
	// A statement of its own, so that it sees a close that held the lock meanwhile.
	batch.Queue(`SELECT coalesce(max(month), 0) FROM closed_months`).QueryRow(func(row pgx.Row) error { return row.Scan(&b.LastClosed) })
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return nil, fmt.Errorf("locking the trail's head: %w", err)
	}
	return b, nil
}

// Append chains entries, and stores them with all that has been booked.
func (b *Books) Append(entries []*trail.Entry) error {
	for _, e := range entries {
		link, err := b.head.Append(e)
		if err != nil {
			return err
		}
		b.head = link.Head
		b.batch.Queue(`INSERT INTO trail VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
			link.Seq, link.Previous[:], link.Hash[:], link.Body, e.At, e.Kind, e.Actor, e.Case, e.Life, e.Reinsurer)
		if link.Text != nil {
			b.batch.Queue(`INSERT INTO trail_private VALUES ($1, $2, $3)`, link.Seq, link.Salt, link.Text)
		}
	}
	b.batch.Queue(`UPDATE trail_head SET seq = $1, hash = $2`, b.head.Seq, b.head.Hash[:])
	return b.t.tx.SendBatch(b.t.ctx, &b.batch).Close()
}
