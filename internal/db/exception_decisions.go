package db

import "github.com/facdesk/facdesk/internal/monthly"

var exceptionDecisionFields = selecting(func(d *monthly.ExceptionDecision) row {
	return row{
		{"e.id", &d.RowID}, {"d.profit_cents", &d.ProfitCents}, {"d.cost", &d.CostDollars},
		{"(SELECT name FROM users WHERE id = d.decided_by)", &d.DecidedBy},
		{"coalesce((SELECT name FROM users WHERE id = d.approved_by), '')", &d.ApprovedBy},
	}
})

// ExceptionDecisions finds the decision that had last taken effect when each of some rows of activity was booked. A row does not name it,
// but each decision that takes effect books one row of 'decided', before its exceptions.
func (t *Tx) ExceptionDecisions(rowIDs []int64) ([]monthly.ExceptionDecision, error) {
	return many(t, exceptionDecisionFields.into, `SELECT `+exceptionDecisionFields.list+` FROM activity e, LATERAL (
			SELECT profit_cents, decided_by, approved_by, cost, row_number() OVER (ORDER BY number) AS turn
			FROM (SELECT row_number() OVER (ORDER BY seq) AS number, body FROM trail
					WHERE case_ref = (SELECT ref FROM cases WHERE id = e.case_id) AND case_ref <> '' AND kind = 'case.decided') AS entry
				JOIN decisions USING (number),
				json_to_record(CASE WHEN override THEN convert_from(body, 'UTF8')::json -> 'record' ELSE '{}' END)
					AS record (cost float8, needs_approval boolean)
			WHERE case_id = e.case_id AND (approved_at IS NOT NULL OR needs_approval IS NOT TRUE)) AS d
		WHERE e.id = ANY ($1)
			AND d.turn = (SELECT count(*) FROM activity WHERE case_id = e.case_id AND kind = 'decided' AND id < e.id)`, rowIDs)
}
