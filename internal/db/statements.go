package db

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
)

func sumsOfMovement(m *inforce.Movement) row {
	return row{{"sum(count)", &m.Count}, {"sum(at_risk)::bigint", &m.AtRisk}, {"sum(ceded)::bigint", &m.Ceded}}
}

var openingFields = selecting(func(o *monthly.Opening) row {
	return slices.Concat(row{{"reinsurer", &o.Reinsurer}}, sumsOfMovement(&o.Movement))
})

// StatementOpenings adds up what each reinsurer had in force when a month began.
func (t *Tx) StatementOpenings(month civil.Month) ([]monthly.Opening, error) {
	return many(t, openingFields.into, `SELECT `+openingFields.list+` FROM statement_lines WHERE month < $1 GROUP BY reinsurer`, month)
}

// stillUnpriced picks a line l that lacks figures, and was not taken back by the month $2.
const stillUnpriced = `CASE WHEN problem <> '' AND NOT reversal THEN NOT EXISTS (SELECT FROM statement_lines later
	WHERE later.policy_id = l.policy_id AND later.id > l.id AND later.month <= $2 AND later.reversal
		AND (later.reinsurer, later.automatic, later.kind, later.event, later.year) = (l.reinsurer, l.automatic, l.kind, l.event, l.year)
	OFFSET 0) END`

func keyOfLineSum(s *monthly.LineSum) row {
	return row{
		{"reinsurer", &s.Reinsurer}, {"basis ->> 'treaty'", &s.Treaty}, {"(basis ->> 'version')::integer", &s.Version},
		{"kind", &s.Kind}, {"automatic", &s.Automatic}, {"year = 1", &s.FirstYear}, {"reversal", &s.Reversal},
	}
}

var lineSumFields = selecting(func(s *monthly.LineSum) row {
	amounts := fieldsOfLineAmounts(&s.Amounts)
	for i := range amounts {
		amounts[i].column = "sum(" + amounts[i].column + ")::bigint"
	}
	counts := row{{"count(*)", &s.Lines}, {"count(*) FILTER (WHERE " + stillUnpriced + ")", &s.Unpriced}}
	return slices.Concat(keyOfLineSum(s), counts, amounts, sumsOfMovement(&s.Movement))
})

// StatementSums adds up a period's lines.
func (t *Tx) StatementSums(p monthly.Period) ([]monthly.LineSum, error) {
	key := keyOfLineSum(&monthly.LineSum{}).names("")
	return many(t, lineSumFields.into, `SELECT `+lineSumFields.list+` FROM statement_lines l WHERE month BETWEEN $1 AND $2
		GROUP BY `+key+` ORDER BY `+key, planAfresh, p.First, p.Last())
}

// Window is a run of a list's rows. With no limit it has all that are left.
type Window struct{ Skip, Limit int }

// Cursor gives a query's rows one by one, so that they need not all be held. The query runs when they are first asked for.
type Cursor[T any] struct {
	query func() (pgx.Rows, error)
	into  columns[T]
	// Err says why the rows ended early, if they did.
	Err error
}

// All is the rows.
func (c *Cursor[T]) All(yield func(T) bool) {
	rows, err := c.query()
	if err != nil {
		c.Err = err
		return
	}
	defer rows.Close()
	for rows.Next() {
		var value T
		c.Err = rows.Scan(c.into(&value)...)
		if c.Err != nil || !yield(value) {
			return
		}
	}
	c.Err = rows.Err()
}

// StatementLines gives one reinsurer's, by section and then as they were booked.
func (t *Tx) StatementLines(p monthly.Period, reinsurer library.Key, window Window) *Cursor[inforce.Line] {
	var kinds []string
	var sections []int
	for _, kind := range inforce.LineKinds {
		kinds = append(kinds, string(kind))
		sections = append(sections, monthly.SectionNumber(kind))
	}
	return &Cursor[inforce.Line]{into: statementLineFields.into, query: func() (pgx.Rows, error) {
		return t.tx.Query(t.ctx, `SELECT `+statementLineFields.list+` FROM statement_lines WHERE month BETWEEN $1 AND $2 AND reinsurer = $3
			ORDER BY ($4::integer[])[array_position($5::text[], kind)], id OFFSET $6 LIMIT nullif($7::bigint, 0)`,
			p.First, p.Last(), reinsurer, sections, kinds, window.Skip, window.Limit)
	}}
}

var listedCessionFields = selecting(func(c *monthly.ListedCession) row {
	// A line that is not billed again keeps the sexes and ages that it was booked with, so those come from the last one booked.
	const basis = `standing.basis || jsonb_build_object('at_risk', held.at_risk, 'ceded', held.ceded,
		'sexes', booked.basis -> 'sexes', 'issue_ages', booked.basis -> 'issue_ages')`
	return row{
		{"held.policy_id", &c.PolicyID}, {"held.reinsurer", &c.Reinsurer}, {"held.automatic", &c.Automatic},
		{"standing.year", &c.Year}, {basis, &c.Basis}, {"(SELECT identity FROM statement_lines WHERE id = held.last_id)", &c.Identity},
	}
})

// CessionsInForce gives those that the lines up to a month's end leave in force, with one reinsurer or, given no key, with all.
// A cession's terms are those of its latest line that has not been reversed.
func (t *Tx) CessionsInForce(month civil.Month, reinsurer library.Key, window Window) *Cursor[monthly.ListedCession] {
	sql := `SELECT ` + listedCessionFields.list + `
		FROM (SELECT reinsurer, policy_id, automatic, sum(at_risk) AS at_risk, sum(ceded) AS ceded,
				max(id) AS last_id, max(id) FILTER (WHERE NOT reversal) AS last_booked_id
			FROM statement_lines WHERE month <= $1 AND $2 IN ('', reinsurer) GROUP BY reinsurer, policy_id, automatic
			HAVING sum(count) > 0 ORDER BY reinsurer, policy_id, automatic OFFSET $3 LIMIT nullif($4::bigint, 0)) AS held,
		LATERAL (SELECT basis FROM statement_lines WHERE id = held.last_booked_id OFFSET 0) AS booked,
		LATERAL (SELECT year, basis FROM (SELECT DISTINCT ON (kind, event, year) id, kind, year, applies_on, reversal, basis
				FROM (SELECT * FROM statement_lines WHERE policy_id = held.policy_id OFFSET 0) AS of_policy
				WHERE reinsurer = held.reinsurer AND automatic = held.automatic AND month <= $1 AND kind <> $5
				ORDER BY kind, event, year, id DESC) AS latest
			ORDER BY reversal, year DESC, kind = $6, applies_on DESC, id DESC LIMIT 1) AS standing
		ORDER BY held.reinsurer, held.policy_id, held.automatic`
	return &Cursor[monthly.ListedCession]{into: listedCessionFields.into, query: func() (pgx.Rows, error) {
		return t.tx.Query(t.ctx, sql, month, reinsurer, window.Skip, window.Limit, inforce.Correction, inforce.TakenOver)
	}}
}

// CountStatements counts the reinsurers that have a line in a month.
func (t *Tx) CountStatements(month civil.Month) (int, error) {
	return one(t, sole[int], `SELECT count(*) FROM reinsurers r,
		LATERAL (SELECT FROM statement_lines WHERE month = $1 AND reinsurer = r.key LIMIT 1) AS line`, month)
}

// BillingGaps counts the policies that are missing from the statements up to a day.
func (t *Tx) BillingGaps(through civil.Date) (monthly.BillingGaps, error) {
	return one(t, func(g *monthly.BillingGaps) []any { return []any{&g.Unpriced, &g.Unraised, &g.Waiting} },
		`SELECT (SELECT count(*) FROM policy_diary WHERE unpriced), (SELECT count(*) FROM policy_diary WHERE due_on <= $1),
		(SELECT count(*) FROM policy_diary WHERE waiting)`, through)
}
