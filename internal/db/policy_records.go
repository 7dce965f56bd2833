package db

import (
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/inforce"
)

// LockPolicies locks the lives of some policies in order, as work on their cases does, and then the policies. It loads them by ID.
func (t *Tx) LockPolicies(ids []int64) ([]*inforce.Record, error) {
	if err := t.lockPolicies(ids); err != nil {
		return nil, err
	}
	return t.PolicyRecords(ids)
}

func (t *Tx) lockPolicies(ids []int64) error {
	var batch pgx.Batch
	batch.Queue(`SELECT FROM lives WHERE id = ANY (ARRAY (
		SELECT unnest(ARRAY [life_id, second_life_id]) FROM policies WHERE id = ANY ($1))) ORDER BY id FOR UPDATE`, ids)
	batch.Queue(`SELECT FROM policies WHERE id = ANY ($1) ORDER BY id FOR NO KEY UPDATE`, ids)
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return fmt.Errorf("locking policies: %w", err)
	}
	return nil
}

// FirstPolicies gives the IDs of those that were stored first.
func (t *Tx) FirstPolicies(limit int) ([]int64, error) {
	return many(t, sole[int64], `SELECT id FROM policies ORDER BY id LIMIT $1`, limit)
}

// PolicyRecord loads one policy whole.
func (t *Tx) PolicyRecord(id int64) (*inforce.Record, error) {
	records, err := t.PolicyRecords([]int64{id})
	if err != nil {
		return nil, err
	}
	if len(records) == 0 {
		return nil, ErrNotFound
	}
	return records[0], nil
}

// PolicyRecords loads some policies whole, by ID, in one round trip.
func (t *Tx) PolicyRecords(ids []int64) ([]*inforce.Record, error) {
	catalogue, err := t.ApprovedVersions()
	if err != nil {
		return nil, err
	}
	reinsurers, err := t.Reinsurers()
	if err != nil {
		return nil, err
	}
	load := policyLoad{ids: ids, byID: make(map[int64]*inforce.Record, len(ids))}
	var records []*inforce.Record
	load.batch.Queue(`SELECT `+recordFields.list+` FROM policies p WHERE id = ANY ($1) ORDER BY id`, ids).Query(func(rows pgx.Rows) error {
		for rows.Next() {
			r := &inforce.Record{Catalogue: catalogue, Reinsurers: reinsurers}
			if err := rows.Scan(recordFields.into(r)...); err != nil {
				return err
			}
			records = append(records, r)
			load.byID[r.Policy.ID] = r
		}
		return rows.Err()
	})
	queuePolicyPart(&load, insuredFields, insuredLives, `position`, func(r *inforce.Record) *[]inforce.Life { return &r.Lives })
	queuePolicyPart(&load, policyCessionFields, `policy_cessions`, `number`,
		func(r *inforce.Record) *[]inforce.Cession { return &r.Policy.Cessions })
	queuePolicyPart(&load, eventFields, `policy_events`, `number`,
		func(r *inforce.Record) *[]inforce.Event { return (*[]inforce.Event)(&r.Events) })
	queuePolicyPart(&load, accountFields, `policy_accounts`, `year`, func(r *inforce.Record) *[]inforce.Account { return &r.Accounts })
	queuePolicyPart(&load, statementLineFields, `statement_lines`, `id`, func(r *inforce.Record) *[]inforce.Line { return &r.Lines })
	if err := t.tx.SendBatch(t.ctx, &load.batch).Close(); err != nil {
		return nil, fmt.Errorf("loading policies: %w", err)
	}
	return records, nil
}

type policyLoad struct {
	batch pgx.Batch
	ids   []int64
	byID  map[int64]*inforce.Record
}

// queuePolicyPart reads the rows of a table that has a policy_id into a list on each record.
func queuePolicyPart[T any](load *policyLoad, fields selection[T], from, order string, list func(*inforce.Record) *[]T) {
	sql := `SELECT policy_id, ` + fields.list + ` FROM ` + from + ` WHERE policy_id = ANY ($1) ORDER BY ` + order
	load.batch.Queue(sql, load.ids).Query(func(rows pgx.Rows) error {
		for rows.Next() {
			var id int64
			var part T
			if err := rows.Scan(append([]any{&id}, fields.into(&part)...)...); err != nil {
				return err
			}
			if r := load.byID[id]; r != nil {
				*list(r) = append(*list(r), part)
			}
		}
		return rows.Err()
	})
}

var recordFields = selecting(func(r *inforce.Record) row {
	return slices.Concat(fieldsOfPolicy(&r.Policy), row{
		{`coalesce((SELECT ref FROM cases WHERE id = p.case_id), '')`, &r.Case},
		{`(SELECT terms FROM policy_terms WHERE policy_id = p.id)`, &r.Terms},
	})
})

const insuredLives = `(SELECT p.id AS policy_id, position, l.* FROM policies p,
	unnest(ARRAY [life_id, second_life_id]) WITH ORDINALITY AS insured (id, position),
	LATERAL (SELECT * FROM lives WHERE id = insured.id OFFSET 0) AS l) AS insured`

var insuredFields = selecting(func(l *inforce.Life) row {
	return row{{"id", &l.ID}, {"name", &l.Name}, {"birth", &l.Birth}, {"sex", &l.Sex}}
})

var eventFields = selecting(func(e *inforce.Event) row {
	return row{
		{"number", &e.Number}, {"kind", &e.Kind}, {"applies_on", &e.On}, {"coalesce(user_id, 0)", &e.By.ID},
		{"coalesce((SELECT name FROM users WHERE id = user_id), '')", &e.By.Name},
		{"entered_at", &e.EnteredAt}, {"entered_on", &e.EnteredOn}, {"details", &e.Details}, {"private", &e.Private},
	}
})

var accountFields = selecting(func(a *inforce.Account) row { return row{{"valued_on", &a.On}, {"cents", &a.Cents}} })
