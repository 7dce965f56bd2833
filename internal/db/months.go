package db

import (
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly"
)

// statementMonths steps through the index, since there are few months and many lines.
const statementMonths = `SELECT month FROM (WITH RECURSIVE found (month) AS (SELECT min(month) FROM statement_lines
	UNION ALL SELECT (SELECT min(month) FROM statement_lines WHERE month > found.month) FROM found WHERE month IS NOT NULL)
	TABLE found) AS billed WHERE month IS NOT NULL`

// Months lists, newest first, those that have activity or are closed.
func (t *Tx) Months() ([]monthly.MonthStatus, error) {
	return many(t, func(m *monthly.MonthStatus) []any { return []any{&m.Month, &m.Hash, &m.ClosedBy, &m.ClosedAt} },
		`SELECT month, coalesce(hash, ''), coalesce(name, ''), closed_at
		FROM (SELECT month FROM activity_totals UNION `+statementMonths+`) AS active
			FULL JOIN closed_months USING (month) LEFT JOIN users ON id = closed_by ORDER BY month DESC`)
}

// FrozenReport loads a closed month's report.
func (t *Tx) FrozenReport(month civil.Month) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT report FROM closed_months WHERE month = $1`, month)
}

// CloseMonth freezes a report.
func (t *Tx) CloseMonth(month civil.Month, report []byte, act desk.Act) error {
	return t.add("closed_months", row{
		{"month", month}, {"report", report}, {"hash", checksum.SHA256(report)}, {"closed_by", act.By.ID}, {"closed_at", act.At},
	})
}

// LastClosedMonth is none before the first close.
func (t *Tx) LastClosedMonth() (civil.Month, error) {
	return one(t, sole[civil.Month], `SELECT coalesce(max(month), 0) FROM closed_months`)
}
