package db

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgerrcode"
)

// ErrMailInHand means that another worker is still sending a mail of the same case, or to the same user.
var ErrMailInHand = errors.New("another worker has the mail in hand")

// mailTurns is the first of an advisory lock's two keys, which keeps these locks apart from every Lock.
const mailTurns int32 = 0x4641434d

// TakeMailTurn makes the caller the only sender of a mail, and of its case's others, so that a withdrawal cannot
// overtake an acceptance. The lock is on a connection of its own, outside the pool and any transaction. So a slow mail
// server holds up nobody at the desk, and a crash frees the turn at once.
func (d *DB) TakeMailTurn(ctx context.Context, id int64) (release func(), err error) {
	pooled, err := d.pool.Acquire(ctx)
	if err != nil {
		return nil, fmt.Errorf("connecting to send mail %d: %w", id, err)
	}
	conn := pooled.Hijack()
	release = func() { _ = conn.Close(context.WithoutCancel(ctx)) }
	_, err = conn.Exec(ctx, `SET idle_session_timeout = 0; SET lock_timeout = '10s'`)
	if err == nil {
		_, err = conn.Exec(ctx, `SELECT pg_advisory_lock($1, (coalesce(case_id, -user_id) % 2147483647)::integer)
			FROM mails WHERE id = $2`, mailTurns, id)
	}
	if err == nil {
		return release, nil
	}
	release()
	if hasCode(err, pgerrcode.LockNotAvailable) {
		return nil, ErrMailInHand
	}
	return nil, fmt.Errorf("waiting to send mail %d: %w", id, err)
}
