package db

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

const amountColumns = `face, kept, ceded, profit_cents, goal_cents, gain_cents, at_risk_cents, premium_cents, allowance_cents, saved, offered, implied`

func intoAmounts(a *activity.Amounts) []any {
	return []any{&a.Face, &a.Kept, &a.Ceded, &a.ProfitCents, &a.GoalCents, &a.GainCents, &a.AtRiskCents, &a.PremiumCents, &a.AllowanceCents, &a.Saved, &a.Offered, &a.Implied}
}

// eachAmount lists a piece of SQL for each amount, with @ for its column.
func eachAmount(piece string) string {
	columns := strings.Split(amountColumns, ", ")
	for i, column := range columns {
		columns[i] = strings.ReplaceAll(piece, "@", column)
	}
	return strings.Join(columns, ", ")
}

const forEver = math.MaxInt32

var bookRow = `WITH booked AS (
		INSERT INTO activity (case_id, month, until_month, cohort, kind, reinsurer, days, state, age, rating, agent, underwriter_id, policy, identity, ` + amountColumns + `)
		VALUES ($1, $2, $3, CASE WHEN $4 = 'shopped' THEN $2 ELSE coalesce((SELECT month FROM activity WHERE case_id = $1 AND kind = 'shopped'), 0) END,
			$4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25) RETURNING *)
	INSERT INTO activity_totals AS t SELECT month, cohort, kind, reinsurer, days, 1, ` + amountColumns + ` FROM booked
	ON CONFLICT (month, kind, reinsurer, cohort, days) DO UPDATE SET count = t.count + 1, ` + eachAmount(`@ = t.@ + EXCLUDED.@`)

// Book adds a case's activity to what Append stores.
func (b *Books) Book(caseID int64, month civil.Month, change activity.Change) {
	for _, end := range change.Ends { // one by one, since a list would be planned afresh each time
		b.bookings.Queue(`UPDATE activity SET until_month = $2 WHERE case_id = $1 AND kind = $3 AND until_month = $4 AND $5 IN ('', reinsurer)`,
			caseID, month, end.Kind, forEver, end.Reinsurer)
	}
	for _, strike := range change.Strikes {
		b.bookings.Queue(`UPDATE activity SET struck_month = $2
			WHERE case_id = $1 AND kind = $3 AND struck_month IS NULL AND $4 IN ('', reinsurer)`,
			caseID, month, strike.Kind, strike.Reinsurer)
	}
	for _, r := range change.Rows {
		until := month
		if r.Stands {
			until = forEver
		}
		b.bookings.Queue(bookRow, append([]any{caseID, month, until, r.Kind, r.Reinsurer, r.Days, r.State, r.Age, r.Rating, r.Agent, r.Underwriter, r.Policy, r.Identity},
			intoAmounts(&r.Amounts)...)...)
	}
}

// groupSQL gives a part's key, and its label in terms of the columns key and label.
func groupSQL(by activity.Group) (key, label string) {
	switch by {
	case activity.ByMonth:
		return `month::text`, `''`
	case activity.ByReinsurer:
		return `reinsurer`, `coalesce((SELECT name FROM reinsurers r WHERE r.key = part.key), '')`
	case activity.ByDays:
		return `reinsurer || '/' || days`, `''`
	case activity.ByState:
		return `state`, `replace(key, '_', ' ')`
	case activity.ByAge:
		return `(age / 10 * 10)::text`, `lpad(key, 2, '0') || ' to ' || (key::integer + 9)`
	case activity.ByRating:
		return `rating`, `key`
	case activity.ByAgent:
		return `left(md5(agent), 16)`, `coalesce(nullif(agent, ''), 'None given')` // an address may not hold a name
	case activity.ByUnderwriter:
		return `underwriter_id::text`, `(SELECT name FROM users WHERE id = key::bigint)`
	}
	return `''`, `''`
}

func activityWhere(q activity.Query) where {
	w := where{sql: `month <= $1`, args: []any{q.To}}
	key, _ := groupSQL(q.By)
	w.and(q.From != 0, `month >= %s`, q.From)
	w.and(q.Kinds != nil, `kind = ANY (%s)`, q.Kinds)
	w.and(q.SentFrom != 0, `cohort >= %s`, q.SentFrom)
	w.and(q.Standing, `until_month > month AND until_month > %s`, q.To)
	w.and(q.StillOpen, `case_id = ANY (ARRAY (SELECT case_id FROM activity WHERE kind = 'open' AND until_month > month AND month <= $1 AND until_month > %s))`, q.To)
	w.and(q.Key != "", key+` = %s`, q.Key)
	w.and(hasRetimings(q), `EXISTS (SELECT FROM activity reply WHERE reply.case_id = activity.case_id
		AND reply.kind = 'replied' AND reply.reinsurer = activity.reinsurer AND reply.id <= activity.id AND reply.month >= %s)`, q.From)
	return w
}

// These leave out the rows that were struck out by the end of the query's last month, which is its first argument.
var (
	countedRows   = `(SELECT * FROM activity WHERE struck_month IS NULL OR struck_month > $1) AS activity`
	countedTotals = `(SELECT month, cohort, kind, reinsurer, days, count, ` + amountColumns + ` FROM activity_totals UNION ALL
		SELECT month, cohort, kind, reinsurer, days, -1, ` + eachAmount(`-@`) + ` FROM activity WHERE struck_month <= $1) AS totals`
)

func hasRetimings(q activity.Query) bool { return slices.Contains(q.Kinds, activity.Retimed) }

// Each query is planned for its own months, since the best plan for one month is not that for five years.
const planAfresh = pgx.QueryExecModeDescribeExec

// ActivityTotals adds up the rows of a query, by kind and part.
func (t *Tx) ActivityTotals(q activity.Query) ([]activity.Total, error) {
	source, count, agent := countedRows, `count(*)`, `min(agent)`
	needsRows := q.Standing || q.StillOpen || hasRetimings(q)
	if !needsRows && slices.Contains([]activity.Group{"", activity.ByMonth, activity.ByReinsurer, activity.ByDays}, q.By) {
		source, count = countedTotals, `sum(count)::bigint`
	}
	if q.Standing || q.StillOpen {
		source = `activity` // such rows are never struck out, and are counted from an index alone
	}
	if q.By != activity.ByAgent {
		agent = `''`
	}
	amount := `sum(@)::bigint AS @`
	if q.CountOnly {
		amount = `0::bigint AS @`
	}
	w := activityWhere(q)
	key, label := groupSQL(q.By)
	return many(t, func(total *activity.Total) []any {
		return append([]any{&total.Kind, &total.Key, &total.Label, &total.Count}, intoAmounts(&total.Amounts)...)
	}, fmt.Sprintf(`SELECT kind, key, %s, count, %s FROM (SELECT kind, %s::text AS key, %s AS agent, %s AS count, %s FROM %s WHERE %s GROUP BY 1, 2) AS part`,
		label, amountColumns, "("+key+")", agent, count, eachAmount(amount), source, w.sql), append([]any{planAfresh}, w.args...)...)
}

func (t *Tx) booked(source string, w where, tail string) ([]activity.Booked, error) {
	return many(t, func(b *activity.Booked) []any {
		return append([]any{&b.ID, &b.Month, &b.Ref, &b.Kind, &b.Reinsurer, &b.Days, &b.State, &b.Age, &b.Rating, &b.Agent, &b.Underwriter, &b.Policy, &b.Identity},
			intoAmounts(&b.Amounts)...)
	}, `SELECT id, month, (SELECT ref FROM cases c WHERE c.id = case_id), kind, reinsurer, days, state, age, rating, agent, underwriter_id, policy, identity, `+amountColumns+`
		FROM (SELECT * FROM `+source+` WHERE `+w.sql+` ORDER BY month, id `+tail+`) AS page ORDER BY month, id`,
		append([]any{planAfresh}, w.args...)...)
}

// ActivityRows lists the rows of a query in the order booked. With no limit it lists them all.
func (t *Tx) ActivityRows(q activity.Query, skip, limit int) ([]activity.Booked, error) {
	return t.booked(countedRows, activityWhere(q), fmt.Sprintf(`LIMIT nullif(%d, 0) OFFSET %d`, limit, skip))
}

// CaseActivity lists a case's rows of some kinds, in the order booked.
func (t *Tx) CaseActivity(caseID int64, kinds []activity.Kind) ([]activity.Booked, error) {
	return t.booked(`activity`, where{`case_id = $1 AND kind = ANY ($2)`, []any{caseID, kinds}}, "")
}
