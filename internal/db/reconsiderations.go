package db

import (
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/reconsider"
)

type policyReconsideration struct {
	policyID int64
	reconsider.Reconsideration
}

var reconsiderationFields = selecting(func(r *policyReconsideration) row {
	return row{
		{"policy_id", &r.policyID}, {"number", &r.Number}, {"cause", &r.Cause}, {"opened_on", &r.OpenedOn}, {"replies", &r.Replies},
		{"closed_on", &r.ClosedOn}, {"decision", &r.Decision}, {"private", &r.Private},
		{`coalesce((SELECT name FROM users WHERE id = (decision ->> 'by')::bigint), '')`, &r.DecidedBy},
	}
})

// Reconsiderations loads those of some policies, by the policy's ID.
func (t *Tx) Reconsiderations(policyIDs []int64) (map[int64][]*reconsider.Reconsideration, error) {
	rows, err := many(t, reconsiderationFields.into,
		`SELECT `+reconsiderationFields.list+` FROM reconsiderations WHERE policy_id = ANY ($1) ORDER BY number`, policyIDs)
	byPolicy := map[int64][]*reconsider.Reconsideration{}
	for i := range rows {
		byPolicy[rows[i].policyID] = append(byPolicy[rows[i].policyID], &rows[i].Reconsideration)
	}
	return byPolicy, err
}

// SaveReconsideration stores one that is new, or has changed.
func (t *Tx) SaveReconsideration(policyID int64, r *reconsider.Reconsideration) error {
	var batch pgx.Batch
	fixed := row{{"policy_id", policyID}, {"number", r.Number}, {"cause", r.Cause}, {"opened_on", r.OpenedOn}}
	changing := row{{"replies", orEmpty(r.Replies)}, {"closed_on", r.ClosedOn}, {"decision", r.Decision}, {"private", r.Private}}
	fixed.queue(&batch, "reconsiderations", "policy_id, number", changing)
	return t.tx.SendBatch(t.ctx, &batch).Close()
}

// lastDecided selects a part of the latest decision on a policy's reconsiderations.
func lastDecided(part, policyID string) string {
	return `(SELECT decision -> ` + part + ` FROM reconsiderations
		WHERE policy_id = ` + policyID + ` AND decision IS NOT NULL ORDER BY number DESC LIMIT 1)`
}

// reconsiderationDiary has each policy in force with a diary date. A case's policy has the case's, which takes in a decision's.
var reconsiderationDiary = `(
	SELECT p.id AS policy_id, diary FROM cases c JOIN policies p ON p.case_id = c.id WHERE diary IS NOT NULL AND state = 'in_force'
	UNION ALL
	SELECT p.id, (` + lastDecided(`'diary' ->> 'next'`, `p.id`) + `)::date FROM policies p
		WHERE case_id IS NULL AND ended_on IS NULL AND id IN (SELECT policy_id FROM reconsiderations)) AS diaries`

// PolicyDiary is when one policy's rating is next to be looked at.
type PolicyDiary struct {
	PolicyID int64
	On       civil.Date
}

// ReconsiderationDiary gives the dates of those among some policies that have one.
func (t *Tx) ReconsiderationDiary(policyIDs []int64) ([]PolicyDiary, error) {
	return many(t, func(d *PolicyDiary) []any { return []any{&d.PolicyID, &d.On} },
		`SELECT policy_id, diary FROM `+reconsiderationDiary+` WHERE policy_id = ANY ($1)`, policyIDs)
}

// PoliciesToReconsider lists those with one open, those in force whose last decision was reversed, and then those with a diary date by some
// day, the earliest first.
func (t *Tx) PoliciesToReconsider(diaryBy civil.Date) ([]int64, error) {
	return many(t, sole[int64], `SELECT policy_id FROM (
		SELECT policy_id, 1 AS rank, opened_on AS since FROM reconsiderations WHERE closed_on IS NULL
		UNION ALL
		SELECT policy_id, 2, closed_on FROM reconsiderations r JOIN policies p ON p.id = policy_id
			WHERE ended_on IS NULL AND `+isReversed(`r.policy_id`, `(decision ->> 'event')::integer`)+`
			AND NOT EXISTS (SELECT FROM reconsiderations WHERE policy_id = r.policy_id AND number > r.number AND decision IS NOT NULL)
		UNION ALL
		SELECT policy_id, 3, diary FROM `+reconsiderationDiary+` WHERE diary <= `+unseen(`$1::date`)+`
	) AS due GROUP BY policy_id ORDER BY min(rank), min(since), policy_id`, diaryBy)
}
