package db

import "github.com/facdesk/facdesk/internal/inforce"

func fieldsOfNumbered(n *inforce.Numbered) []any { return []any{&n.PolicyID, &n.Number} }

// PolicyIDOfNumber finds a policy as PolicyOwner does.
func (t *Tx) PolicyIDOfNumber(number string) (int64, error) {
	return one(t, sole[int64], `SELECT id FROM policies WHERE number <> '' AND lower(number) = lower($1)
		ORDER BY number = $1 DESC, number LIMIT 1`, number)
}

// PoliciesNumberedLike lists the policies that have any of some numbers, whatever their letter case and leading zeros.
func (t *Tx) PoliciesNumberedLike(numbers []string) ([]inforce.Numbered, error) {
	return many(t, fieldsOfNumbered, `SELECT id, number FROM policies WHERE number <> ''
		AND ltrim(lower(number), '0') IN (SELECT ltrim(lower(given), '0') FROM unnest($1::text[]) AS given) ORDER BY id`, numbers)
}

// NumbersGivenUp lists those that policies had before a conversion or a correction.
func (t *Tx) NumbersGivenUp() ([]inforce.Numbered, error) {
	return many(t, fieldsOfNumbered, `SELECT DISTINCT policy_id, private ->> 'former_number' FROM policy_events
		WHERE private ->> 'former_number' <> '' ORDER BY 1, 2`)
}

// PoliciesDatedIn lists those with terms whose anniversary is in one of some months of the year, counted from 1.
func (t *Tx) PoliciesDatedIn(months []int) ([]int64, error) {
	return many(t, sole[int64], `SELECT policy_id FROM policy_terms
		WHERE substr(terms ->> 'policy_date', 6, 2)::int = ANY ($1) ORDER BY policy_id`, months)
}
