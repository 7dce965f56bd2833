package db

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// hadNumber begins a comparison with the number that a policy had before an event. Its first part picks the index.
const hadNumber = `private ->> 'former_number' <> '' AND lower(private ->> 'former_number')`

var numberMatchFields = selecting(func(m *desk.NumberMatch) row {
	const names = `ARRAY (SELECT name FROM lives
		WHERE id IN (coalesce(p.life_id, c.life_id), coalesce(p.second_life_id, c.second_life_id))
		ORDER BY id <> coalesce(p.life_id, c.life_id))`
	return row{
		{"kind", &m.Kind}, {"coalesce(p.id, 0)", &m.PolicyID}, {"coalesce(ref, '')", &m.Case},
		{"coalesce(p.number, '')", &m.PolicyNumber}, {"reinsurer", &m.Reinsurer}, {names, &m.Names},
	}
})

// MatchNumber lists some of the policies that have a whole number, in any letter case, and before them the cases if they are wanted.
func (t *Tx) MatchNumber(number string, withCases bool, limit int) ([]desk.NumberMatch, error) {
	return many(t, numberMatchFields.into, `SELECT `+numberMatchFields.list+` FROM (
		SELECT 1 AS rank, 'case_reference' AS kind, id AS of_case, NULL::bigint AS of_policy, '' AS reinsurer
			FROM cases WHERE $3 AND ref = $2
		UNION SELECT 2, 'application_number', id, NULL, '' FROM cases WHERE $3 AND application <> '' AND lower(application) = lower($1)
		UNION SELECT 3, 'policy_number', NULL, id, '' FROM policies WHERE lower(number) = lower($1)
		UNION SELECT 4, 'former_policy_number', NULL, policy_id, '' FROM policy_events WHERE `+hadNumber+` = lower($1)
		UNION SELECT 5, 'reinsurer_reference', NULL, policy_id, name FROM policy_cessions JOIN reinsurers ON key = reinsurer
			WHERE reference <> '' AND lower(reference) = lower($1)
		ORDER BY rank, of_case, of_policy LIMIT $4) AS matched
		LEFT JOIN policies p ON p.id = of_policy LEFT JOIN cases c ON c.id = coalesce(of_case, p.case_id)
		ORDER BY rank, of_case, of_policy`, number, desk.RefIn(number), withCases, limit)
}

// hasTrigram says that some word is long enough for the indexes of runs of three letters.
func hasTrigram(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return utf8.RuneCountInString(word) >= 3 })
}

// LivesNamed finds some of the lives whose name has all of some words, and first those with just that name.
// A word of one or two letters must begin a word of the name.
func (t *Tx) LivesNamed(text string, limit int) ([]int64, error) {
	words := strings.Fields(typed.Folded(text))
	if len(words) == 0 {
		return nil, nil
	}
	const isListed = `merged_into IS NULL AND birth IS NOT NULL`
	w := where{sql: isListed + ` AND folded_name <> $1`, args: []any{foldedName(text)}}
	w.and(hasTrigram(words), `trigrams(folded_name) @> trigrams(%s)`, strings.Join(words, " "))
	for _, word := range words {
		if !hasTrigram([]string{word}) {
			word = " " + word
		}
		w.and(true, `strpos(' ' || folded_name, %s) > 0`, word)
	}
	return many(t, sole[int64], fmt.Sprintf(`SELECT id FROM lives WHERE %s AND folded_name = $1
		UNION ALL SELECT id FROM lives WHERE %s LIMIT %d`, isListed, w.sql, limit), w.plannedAfresh()...)
}

// PoliciesLike finds some of the policies that are on any of some lives, in their order, or else have some text in their number.
func (t *Tx) PoliciesLike(text string, lifeIDs []int64, limit int) ([]int64, error) {
	return many(t, sole[int64], `SELECT id FROM (
		SELECT id, least(array_position($2::bigint[], life_id), array_position($2, second_life_id)) AS rank FROM policies
			WHERE life_id = ANY ($2) OR second_life_id = ANY ($2)
		UNION ALL (SELECT id, NULL FROM policies
			WHERE $3 AND trigrams(lower(number)) @> trigrams(lower($1)) AND strpos(lower(number), lower($1)) > 0 LIMIT $4)
		) AS found GROUP BY id ORDER BY min(rank), id DESC LIMIT $4`,
		planAfresh, text, orEmpty(lifeIDs), hasTrigram(strings.Fields(text)), limit)
}
