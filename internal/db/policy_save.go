package db

import (
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// PolicyChange is what a command has added to a policy's record. Its lines are booked when the command ends.
type PolicyChange struct {
	Record       *inforce.Record
	TermsChanged bool
	Events       []inforce.Event
	Accounts     []inforce.Account
	DueOn        civil.Date
	Unpriced     bool
}

// SavePolicyChanges stores them in one round trip. If versions have been approved since the policies were loaded, they stay due,
// since this would otherwise write over the approval's mark.
func (t *Tx) SavePolicyChanges(changes []PolicyChange, today civil.Date) error {
	if len(changes) == 0 {
		return nil
	}
	var batch pgx.Batch
	batch.Queue(`SELECT pg_advisory_xact_lock_shared($1)`, lockDiary)
	ids := make([]int64, len(changes))
	versionsSeen := len(changes[0].Record.Catalogue)
	for i, change := range changes {
		change.queue(&batch)
		ids[i] = change.Record.Policy.ID
		versionsSeen = min(versionsSeen, len(change.Record.Catalogue))
	}
	batch.Queue(markDue+`policy_id = ANY ($2) AND (SELECT count(*) FROM library_versions WHERE status = 'approved') > $3`,
		today, ids, versionsSeen)
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return fmt.Errorf("storing policies' terms and events: %w", err)
	}
	return nil
}

func (c PolicyChange) queue(batch *pgx.Batch) {
	id := c.Record.Policy.ID
	policy := row{{"policy_id", id}}
	if c.TermsChanged {
		policy.queue(batch, "policy_terms", "policy_id", row{{"terms", c.Record.Terms}})
	}
	for _, e := range c.Events {
		var user *int64
		if e.By.ID != 0 {
			user = &e.By.ID
		}
		event := row{
			{"policy_id", id}, {"number", e.Number}, {"kind", e.Kind}, {"applies_on", e.On}, {"user_id", user},
			{"entered_at", e.EnteredAt}, {"entered_on", e.EnteredOn}, {"details", e.Details}, {"private", e.Private},
		}
		batch.Queue(event.insert("policy_events"), event.args()...)
	}
	for _, account := range c.Accounts {
		year := row{{"policy_id", id}, {"year", c.Record.Terms.YearOn(account.On)}}
		year.queue(batch, "policy_accounts", "policy_id, year", row{{"valued_on", account.On}, {"cents", account.Cents}})
	}
	diary := row{{"due_on", c.DueOn}, {"unpriced", c.Unpriced}, {"waiting", c.Record.Terms.Takeover.Waiting}}
	policy.queue(batch, "policy_diary", "policy_id", diary)
}

// PoliciesDue lists some of those whose diary date has come, in order after an ID.
func (t *Tx) PoliciesDue(today civil.Date, afterID int64, most int) ([]int64, error) {
	return many(t, sole[int64], `SELECT policy_id FROM policy_diary WHERE due_on <= $1 AND policy_id > $2 ORDER BY policy_id LIMIT $3`,
		today, afterID, most)
}

const markDue = `UPDATE policy_diary SET due_on = $1 WHERE (due_on IS NULL OR due_on > $1) AND `

// MarkPoliciesDue has the next run of renewals look at the policies that have an unpriced line, or a cession under some treaties.
// It waits for the commands that are storing policies, and later ones wait for it.
func (t *Tx) MarkPoliciesDue(today civil.Date, treaties []library.Key) error {
	if err := t.Lock(lockDiary); err != nil {
		return err
	}
	if err := t.exec(markDue+`unpriced`, today); err != nil || len(treaties) == 0 {
		return err
	}
	return t.exec(markDue+`policy_id IN (SELECT policy_id FROM policy_terms, jsonb_array_elements(terms -> 'cessions') AS cession
		WHERE cession ->> 'treaty' = ANY ($2))`, today, treaties)
}
