package db

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/read/typed"
)

const (
	policiesWithLives = `policies p LEFT JOIN lives l ON l.id = p.life_id LEFT JOIN lives s ON s.id = p.second_life_id`
	policyHasTerms    = `EXISTS (SELECT FROM policy_terms WHERE policy_id = p.id)`
	policyIsUnpriced  = `EXISTS (SELECT FROM policy_diary WHERE policy_id = p.id AND unpriced)`
	// The erased lives are found first, by their index, since they are few.
	erasedLifeIDs     = `ARRAY (SELECT id FROM lives WHERE birth IS NULL)`
	policyIsUnmatched = `(p.life_id = ANY (` + erasedLifeIDs + `) OR p.second_life_id = ANY (` + erasedLifeIDs + `))
		AND EXISTS (SELECT FROM policy_cessions WHERE policy_id = p.id AND until_on IS NULL) AND ` + policyHasTerms
)

var policyStatusSQL = map[inforce.Status]string{
	inforce.StatusInForce:  `p.ended_on IS NULL AND p.end_cause = ''`,
	inforce.StatusEnded:    `p.ended_on IS NOT NULL AND p.end_cause IN ('', 'lapsed')`,
	inforce.StatusClaimed:  `p.end_cause = 'claimed'`,
	inforce.StatusNotTaken: `p.end_cause = 'not_taken'`,
}

var policyConcernSQL = map[inforce.Concern]string{
	inforce.HasUnpricedLines: policyIsUnpriced,
	inforce.IsUnmatched:      policyIsUnmatched,
	inforce.LacksADeath:      `p.id IN (SELECT lacking.id ` + unrecordedDeaths + `)`,
	inforce.HasNoTerms:       `NOT ` + policyHasTerms,
}

// FindPolicies gives a page of those that match, and one more if there is a next page.
func (t *Tx) FindPolicies(f inforce.PolicyFilter) ([]inforce.PolicySummary, error) {
	w := where{sql: `true`}
	for _, condition := range []string{policyStatusSQL[f.Status], policyConcernSQL[f.Concern]} {
		if condition != "" {
			w.sql += ` AND ` + condition
		}
	}
	w.and(f.Reinsurer != "", `EXISTS (SELECT FROM policy_cessions WHERE policy_id = p.id AND reinsurer = %s)`, f.Reinsurer)
	w.and(f.Number != "", `lower(p.number) = lower(%s)`, f.Number)
	w.and(f.AfterID != 0, `p.id > %s`, f.AfterID)
	w.and(f.IDs != nil, `p.id = ANY (%s)`, f.IDs)
	order := `p.id DESC`
	if f.ByID {
		order = `p.id`
	}
	if f.Words != "" {
		w.and(true, `(strpos(lower(p.number), lower(%[1]s)) > 0
			OR p.id IN (SELECT policy_id FROM policy_events WHERE `+hadNumber+` = lower(%[1]s))`, f.Words)
		order = fmt.Sprintf(`lower(p.number) = lower($%d) DESC, `, len(w.args)) + order
		words := strings.Fields(typed.Folded(f.Words))
		w.sql += fmt.Sprintf(` OR %t`, len(words) > 0)
		for _, word := range words {
			w.and(true, `(strpos(l.folded_name, %[1]s) > 0 OR strpos(s.folded_name, %[1]s) > 0)`, word)
		}
		w.sql += `)`
	}
	page := fmt.Sprintf(`SELECT p.* FROM %s WHERE %s ORDER BY %s LIMIT %d OFFSET %d`,
		policiesWithLives, w.sql, order, f.Size+1, max(0, f.Page-1)*f.Size)
	sql := `SELECT ` + policySummaryFields.list + ` FROM (` + page + `) AS p ORDER BY ` + order
	return many(t, policySummaryFields.into, sql, w.plannedAfresh()...)
}

var policySummaryFields = selecting(func(s *inforce.PolicySummary) row {
	const ofLives = ` FROM lives WHERE id IN (p.life_id, p.second_life_id)`
	return slices.Concat(fieldsOfPolicy(&s.Policy), row{
		{`ARRAY (SELECT name` + ofLives + ` ORDER BY id <> p.life_id)`, &s.Names},
		{`ARRAY (SELECT DISTINCT name FROM policy_cessions JOIN reinsurers ON key = reinsurer
			WHERE policy_id = p.id AND (until_on IS NULL OR until_on > from_on OR until_on >= p.ended_on) ORDER BY name)`, &s.Reinsurers},
		{`EXISTS (SELECT` + ofLives + ` AND birth IS NULL)`, &s.Erased},
		{policyHasTerms, &s.HasTerms},
		{policyIsUnpriced, &s.Unpriced},
	})
})

// PolicyConcerns counts the policies that need attention.
func (t *Tx) PolicyConcerns() (inforce.PolicyConcerns, error) {
	return one(t, func(c *inforce.PolicyConcerns) []any { return []any{&c.Unpriced, &c.Unmatched, &c.LackingADeath} },
		`SELECT (SELECT count(*) FROM policy_diary WHERE unpriced), (SELECT count(*) FROM policies p WHERE `+policyIsUnmatched+`),
			(SELECT count(DISTINCT lacking.id) `+unrecordedDeaths+`)`)
}
