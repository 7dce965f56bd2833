package db

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
)

var extractSummaryFields = selecting(func(s *extract.Summary) row {
	return row{
		{"p.id", &s.ID}, {"p.number", &s.Number}, {"face", &s.Face}, {"issued_on", &s.IssuedOn}, {"ended_on", &s.EndedOn},
		{"end_cause = 'not_taken'", &s.NotTaken},
		{"ARRAY [life_id, second_life_id] && ARRAY (SELECT id FROM lives WHERE birth IS NULL)", &s.Erased},
		{"(terms ->> 'policy_date')::date", &s.PolicyDate}, {"coalesce(terms -> 'risk' ->> 'product', '')", &s.Product},
		{"valued_on", &s.LastAccount.On}, {"coalesce(cents, 0)", &s.LastAccount.Cents},
	}
})

// ExtractSummaries has one for every policy, in order.
func (t *Tx) ExtractSummaries() ([]extract.Summary, error) {
	summaries, err := many(t, extractSummaryFields.into, `SELECT `+extractSummaryFields.list+` FROM policies p
		LEFT JOIN policy_terms t ON t.policy_id = p.id
		LEFT JOIN (SELECT DISTINCT ON (policy_id) * FROM policy_accounts ORDER BY policy_id, year DESC) a ON a.policy_id = p.id
		ORDER BY p.id`)
	if err != nil {
		return nil, fmt.Errorf("listing the policies: %w", err)
	}
	if err := t.summariseEvents(summaries); err != nil {
		return nil, fmt.Errorf("reading the policies' events: %w", err)
	}
	return summaries, nil
}

// summariseEvents holds one policy's at a time.
func (t *Tx) summariseEvents(summaries []extract.Summary) error {
	rows, err := t.tx.Query(t.ctx, `SELECT policy_id, `+eventFields.list+` FROM policy_events ORDER BY policy_id, number`)
	if err != nil {
		return err
	}
	defer rows.Close()
	var policy int64
	var events inforce.Events
	summarise := func() {
		i, found := slices.BinarySearchFunc(summaries, policy, func(s extract.Summary, id int64) int { return cmp.Compare(s.ID, id) })
		if found {
			summaries[i].TakeEvents(events)
		}
		events = events[:0]
	}
	for rows.Next() {
		var id int64
		var e inforce.Event
		if err := rows.Scan(append([]any{&id}, eventFields.into(&e)...)...); err != nil {
			return err
		}
		if id != policy {
			summarise()
			policy = id
		}
		events = append(events, e)
	}
	summarise()
	return rows.Err()
}

// StepsOvertaken counts the steps whose policies have had an event since they were planned.
func (t *Tx) StepsOvertaken(steps []extract.Implied) (int, error) {
	ids := make([]int64, len(steps))
	seen := make([]int, len(steps))
	for i, step := range steps {
		ids[i] = step.Policy
		seen[i] = step.Seen.Events
	}
	return one(t, sole[int], `SELECT count(*) FROM unnest($1::bigint[], $2::integer[]) AS planned (id, seen)
		JOIN policy_events ON policy_id = id AND number = seen + 1`, ids, seen)
}

// PolicyNumbersOf has no entry for a policy whose first life has been erased.
func (t *Tx) PolicyNumbersOf(ids []int64) (map[int64]string, error) {
	const sql = `SELECT p.id, number FROM policies p JOIN lives l ON l.id = life_id WHERE p.id = ANY ($1) AND birth IS NOT NULL`
	rows, _ := t.tx.Query(t.ctx, sql, ids) // ForEachRow reports the error
	numbers := make(map[int64]string, len(ids))
	var id int64
	var number string
	_, err := pgx.ForEachRow(rows, []any{&id, &number}, func() error {
		numbers[id] = number
		return nil
	})
	return numbers, err
}

// PolicyYears is where a policy's years begin, and the last that has a line.
type PolicyYears struct {
	ID         int64
	PolicyDate civil.Date
	LastBilled int
}

// LockPolicyYears locks some policies as LockPolicies does, and loads nothing else of them. It leaves out those with no terms.
func (t *Tx) LockPolicyYears(ids []int64) ([]PolicyYears, error) {
	if err := t.lockPolicies(ids); err != nil {
		return nil, err
	}
	return many(t, func(y *PolicyYears) []any { return []any{&y.ID, &y.PolicyDate, &y.LastBilled} },
		`SELECT policy_id, (terms ->> 'policy_date')::date,
			(SELECT coalesce(max(year), 0) FROM statement_lines l WHERE l.policy_id = t.policy_id)
		FROM policy_terms t WHERE policy_id = ANY ($1) ORDER BY policy_id`, ids)
}

// YearsAccount is the account of one policy year.
type YearsAccount struct {
	Policy int64
	Year   int
	Cents  int64
}

// SaveAccounts stores some of one day, except where the year has a later one. No line may depend on them yet.
func (t *Tx) SaveAccounts(on civil.Date, accounts []YearsAccount) error {
	var ids, cents []int64
	var years []int
	for _, account := range accounts {
		ids = append(ids, account.Policy)
		years = append(years, account.Year)
		cents = append(cents, account.Cents)
	}
	return t.exec(`INSERT INTO policy_accounts AS stored (policy_id, year, cents, valued_on)
		SELECT *, $4 FROM unnest($1::bigint[], $2::integer[], $3::bigint[])
		ON CONFLICT (policy_id, year) DO UPDATE SET (valued_on, cents) = (EXCLUDED.valued_on, EXCLUDED.cents)
		WHERE stored.valued_on <= EXCLUDED.valued_on`, ids, years, cents, on)
}
