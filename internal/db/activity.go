package db

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/monthly/activity"
)

func fieldsOfAmounts(a *activity.Amounts) row {
	return row{
		{"face", &a.Face}, {"kept", &a.Kept}, {"ceded", &a.Ceded}, {"profit_cents", &a.ProfitCents}, {"goal_cents", &a.GoalCents},
		{"gain_cents", &a.GainCents}, {"at_risk_cents", &a.AtRiskCents}, {"premium_cents", &a.PremiumCents},
		{"allowance_cents", &a.AllowanceCents}, {"saved", &a.Saved}, {"offered", &a.Offered}, {"implied", &a.Implied},
	}
}

var amountColumns = selecting(fieldsOfAmounts).list

// eachAmount lists a piece of SQL for each amount, with @ for its column.
func eachAmount(piece string) string {
	columns := strings.Split(amountColumns, ", ")
	for i, column := range columns {
		columns[i] = strings.ReplaceAll(piece, "@", column)
	}
	return strings.Join(columns, ", ")
}

const forEver = math.MaxInt32

func fieldsOfRow(r *activity.Row) row {
	return slices.Concat(row{
		{"kind", &r.Kind}, {"reinsurer", &r.Reinsurer}, {"days", &r.Days}, {"state", &r.State}, {"age", &r.Age}, {"rating", &r.Rating},
		{"agent", &r.Agent}, {"underwriter_id", &r.Underwriter}, {"policy", &r.Terms}, {"identity", &r.Identity},
	}, fieldsOfAmounts(&r.Amounts))
}

const totalKey = `month, cohort, kind, reinsurer, days`

const (
	bandSQL   = `CASE WHEN starts_with(rating, 'Two lives') THEN 'Two lives' ELSE rating END`
	isDearer  = `(policy -> 'extra_premium_cents')::bigint > 0`
	isCheaper = `(policy -> 'extra_premium_cents')::bigint < 0`
	isPriced  = `policy ? 'lowest_premium_cents'`
	priceSQL  = `CASE WHEN ` + isDearer + ` THEN '` + activity.Dearer + `' WHEN ` + isCheaper + ` THEN '` + activity.Cheaper + `'
		WHEN ` + isPriced + ` THEN '` + activity.SamePrice + `' ELSE '` + activity.UnknownPrice + `' END`
)

// sumOfTerm adds up an amount in the placements' terms, where a reversal repeats it and does not negate it.
func sumOfTerm(by activity.Group, name string) string {
	if by != activity.ByPrice && by != activity.ByBandAndPrice {
		return `0::bigint AS ` + name
	}
	return fmt.Sprintf(`coalesce(sum(CASE WHEN face < 0 THEN -1 ELSE 1 END * (policy -> '%[1]s')::bigint), 0)::bigint AS %[1]s`, name)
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
	case activity.ByBand:
		return bandSQL, `key`
	case activity.ByPrice:
		return priceSQL, `key`
	case activity.ByBandAndPrice:
		return bandSQL + ` || '/' || ` + priceSQL, `''`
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
	w.and(q.Ongoing, `until_month > month AND until_month > %s`, q.To)
	w.and(q.StillOpen, `case_id = ANY (ARRAY (SELECT case_id FROM activity
		WHERE kind = 'open' AND until_month > month AND month <= $1 AND until_month > %s))`, q.To)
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

// planAfresh has a query planned for its own values, since the best plan for one month is not that for five years.
const planAfresh = pgx.QueryExecModeCacheDescribe

// ActivityTotals adds up the rows of a query, by kind and part.
func (t *Tx) ActivityTotals(q activity.Query) ([]activity.Total, error) {
	source, count := totalsSource(q)
	agent := `''`
	if q.By == activity.ByAgent {
		agent = `min(agent)`
	}
	amount := `sum(@)::bigint AS @`
	if q.CountOnly {
		amount = `0::bigint AS @`
	}
	w := activityWhere(q)
	key, label := groupSQL(q.By)
	premiums := sumOfTerm(q.By, "lowest_premium_cents") + `, ` + sumOfTerm(q.By, "extra_premium_cents")
	grouping := `1, 2`
	if q.By == activity.ByBandAndPrice {
		// Grouped by the key itself, PostgreSQL expects thousands of parts, and sorts. This way a key may come more than once.
		grouping = `kind, rating, ` + isDearer + `, ` + isCheaper + `, ` + isPriced
	}
	parts := fmt.Sprintf(`SELECT kind, (%s)::text AS key, %s AS agent, %s AS count, %s, %s FROM %s WHERE %s GROUP BY %s`,
		key, agent, count, eachAmount(amount), premiums, source, w.sql, grouping)
	fields := selecting(func(total *activity.Total) row {
		named := row{{"kind", &total.Kind}, {"key", &total.Key}, {label, &total.Label}, {"count", &total.Count}}
		terms := row{{"lowest_premium_cents", &total.LowestPremiumCents}, {"extra_premium_cents", &total.ExtraPremiumCents}}
		return slices.Concat(named, fieldsOfAmounts(&total.Amounts), terms)
	})
	return many(t, fields.into, `SELECT `+fields.list+` FROM (`+parts+`) AS part`, w.plannedAfresh()...)
}

// totalsSource picks the least that can answer a query, and says how to count it.
func totalsSource(q activity.Query) (source, count string) {
	summedAlready := []activity.Group{"", activity.ByMonth, activity.ByReinsurer, activity.ByDays}
	switch {
	case q.Ongoing || q.StillOpen:
		return `activity`, `count(*)` // such rows are never struck out, and are counted from an index alone
	case !hasRetimings(q) && slices.Contains(summedAlready, q.By):
		return countedTotals, `sum(count)::bigint`
	}
	return countedRows, `count(*)`
}

var bookedFields = selecting(func(b *activity.Booked) row {
	named := row{{"id", &b.ID}, {"month", &b.Month}, {"(SELECT ref FROM cases c WHERE c.id = case_id)", &b.Ref}}
	return slices.Concat(named, fieldsOfRow(&b.Row))
})

func (t *Tx) booked(source string, w where, limit string) ([]activity.Booked, error) {
	page := `SELECT * FROM ` + source + ` WHERE ` + w.sql + ` ORDER BY month, id ` + limit
	return many(t, bookedFields.into, `SELECT `+bookedFields.list+` FROM (`+page+`) AS page ORDER BY month, id`, w.plannedAfresh()...)
}

// ActivityRows lists the rows of a query in the order booked. With no limit it lists them all.
func (t *Tx) ActivityRows(q activity.Query, skip, limit int) ([]activity.Booked, error) {
	return t.booked(countedRows, activityWhere(q), fmt.Sprintf(`LIMIT nullif(%d, 0) OFFSET %d`, limit, skip))
}

// CaseActivity lists a case's rows of some kinds, in the order booked.
func (t *Tx) CaseActivity(caseID int64, kinds []activity.Kind) ([]activity.Booked, error) {
	return t.booked(`activity`, where{`case_id = $1 AND kind = ANY ($2)`, []any{caseID, kinds}}, "")
}
