package db

import (
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/trail"
)

// Books is the trail and the reports' rows, under the lock on the trail's head. Every other writer waits on that lock
// until the commit, so it is taken last, and what is written under it goes in batches.
type Books struct {
	t    *Tx
	head trail.Head
}

func (t *Tx) queueLock(batch *pgx.Batch) *Books {
	b := &Books{t: t}
	batch.Queue(`SELECT seq, hash FROM trail_head FOR UPDATE`).QueryRow(func(row pgx.Row) error { return row.Scan(intoHead(&b.head)...) })
	return b
}

// LockBooks takes the lock. While it is held nothing else is appended, booked or closed.
func (t *Tx) LockBooks() (*Books, error) {
	var batch pgx.Batch
	b := t.queueLock(&batch)
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return nil, fmt.Errorf("locking the trail's head: %w", err)
	}
	return b, nil
}

// LockAndBook takes the lock, books a command's activity in the first open month from one on, and takes its changed rows.
func (t *Tx) LockAndBook(month civil.Month, bookings []Booking, changes *trail.RowChanges) (*Books, error) {
	var batch pgx.Batch
	b := t.queueLock(&batch)
	if len(bookings) > 0 {
		batch.Queue(setBookingMonth, month) // a statement of its own, so that it sees a close that held the lock meanwhile
	}
	for _, booking := range bookings {
		booking.queue(&batch)
	}
	if err := t.sendForChangedRows(&batch, changes); err != nil {
		return nil, fmt.Errorf("booking for the reports: %w", err)
	}
	return b, nil
}

// Append chains a command's entries. The last of them seals the rows that it changed.
func (b *Books) Append(entries []*trail.Entry, changes *trail.RowChanges) error {
	if b.head.Seq == 0 {
		if err := b.adoptSettings(changes); err != nil {
			return err
		}
	}
	var batch pgx.Batch
	if part := changes.Encode(); len(part) > 0 {
		entries[len(entries)-1].Rows = trail.HashRows("", part)
		batch.Queue(insertRowsPart, b.head.Seq+int64(len(entries)), 1, part)
	}
	return b.chain(&batch, entries)
}

// SettingsTable has the only row that is there before a desk's first entry.
const SettingsTable = "settings"

func (b *Books) adoptSettings(changes *trail.RowChanges) error {
	settings, err := b.t.sealedTable(SettingsTable)
	if err != nil {
		return err
	}
	return b.t.LiveRows(settings, changes.Adopt)
}

// AppendUpgrade chains an entry that seals every row afresh.
func (b *Books) AppendUpgrade(entry *trail.Entry) (err error) {
	entry.Rows, err = b.t.sealAllRows(b.head.Seq + 1)
	if err != nil {
		return err
	}
	return b.chain(&pgx.Batch{}, []*trail.Entry{entry})
}

func (b *Books) chain(batch *pgx.Batch, entries []*trail.Entry) error {
	for _, e := range entries {
		link, err := b.head.Append(e)
		if err != nil {
			return fmt.Errorf("encoding the entry %s: %w", e.Kind, err)
		}
		b.head = link.Head
		stored := row{
			{"seq", link.Seq}, {"previous", link.Previous[:]}, {"hash", link.Hash[:]}, {"body", link.Body},
			{"at", e.At}, {"kind", e.Kind}, {"actor", e.Actor}, {"case_ref", e.Case}, {"life_id", e.Life}, {"reinsurer", e.Reinsurer},
		}
		batch.Queue(stored.insert("trail"), stored.args()...)
		if link.Text != nil {
			batch.Queue(`INSERT INTO trail_private (seq, salt, text) VALUES ($1, $2, $3)`, link.Seq, link.Salt, link.Text)
		}
	}
	batch.Queue(`UPDATE trail_head SET seq = $1, hash = $2`, b.head.Seq, b.head.Hash[:])
	if err := b.t.tx.SendBatch(b.t.ctx, batch).Close(); err != nil {
		return fmt.Errorf("appending to the trail: %w", err)
	}
	return nil
}
