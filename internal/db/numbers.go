package db

import (
	"github.com/facdesk/facdesk/internal/desk"
)

// Letter case does not make another policy or application number. Where one is stored both ways, the exact spelling wins.

// LockNumber keeps two commands from giving out the same policy or application number at once.
func (t *Tx) LockNumber(number string) error {
	const numbers = 0x464143 // a space of locks apart from Lock's
	return t.exec(`SELECT pg_advisory_xact_lock($1, hashtext(lower($2)))`, numbers, number)
}

// CaseOfApplication finds a case by the insurer's own number for it, or by its reference.
func (t *Tx) CaseOfApplication(application string) (desk.Ref, error) {
	return one(t, sole[desk.Ref], `SELECT ref FROM cases WHERE (lower(application) = lower($1) AND application <> '') OR ref = upper($1)
		ORDER BY application = $1 DESC, id LIMIT 1`, application)
}

// PolicyOwner is where a policy number is on file.
type PolicyOwner struct {
	LifeID int64
	// Case is empty for a policy that did not come through the desk.
	Case   desk.Ref
	Number string // as stored
}

const policyNumbers = `(SELECT life_id, case_id, number FROM policies WHERE number <> '')`

// numbersByLife has a policy on two lives twice.
const numbersByLife = `(SELECT life_id, number FROM policies WHERE number <> ''
	UNION ALL SELECT second_life_id, number FROM policies WHERE number <> '' AND second_life_id IS NOT NULL)`

// PolicyOwner finds a policy number.
func (t *Tx) PolicyOwner(number string) (PolicyOwner, error) {
	return one(t, func(o *PolicyOwner) []any { return []any{&o.LifeID, &o.Case, &o.Number} },
		`SELECT life_id, coalesce((SELECT ref FROM cases WHERE id = case_id), ''), number
			FROM `+policyNumbers+` AS p WHERE lower(number) = lower($1) ORDER BY number = $1 DESC, number LIMIT 1`, number)
}

// countedNumbers leaves out the policies from outside the desk that take no retention.
const countedNumbers = `(SELECT life_id, number FROM policies
	WHERE number <> '' AND (case_id IS NOT NULL OR retained > 0 AND ended_on IS NULL))`

// TwinNumbers lists a life's policy numbers that are counted again, on any life, in other letter case.
func (t *Tx) TwinNumbers(lifeID int64) ([]string, error) {
	return many(t, sole[string], `SELECT number FROM `+countedNumbers+` AS own WHERE life_id = $1
		AND (SELECT count(*) FROM `+countedNumbers+` AS other WHERE lower(other.number) = lower(own.number)) > 1 ORDER BY number`, lifeID)
}

// livesWithTwinNumbers picks the lives that have any. The desk's own policies cannot share a number letter for letter, so one of
// each pair is from outside or has small letters. An index finds those few.
const livesWithTwinNumbers = `id IN (SELECT unnest(array_agg(life_id)) FROM ` + countedNumbers + ` AS p
	WHERE lower(number) = ANY (ARRAY (SELECT lower(number) FROM policies WHERE case_id IS NULL OR number <> upper(number)))
	GROUP BY lower(number) HAVING count(*) > 1)`

// NumbersOf lists a life's application numbers, and its policy numbers.
func (t *Tx) NumbersOf(lifeID int64) (applications, policies []string, err error) {
	err = t.tx.QueryRow(t.ctx, `SELECT ARRAY (SELECT application FROM cases WHERE `+onLife+` AND application <> ''),
		ARRAY (SELECT number FROM `+numbersByLife+` AS p WHERE life_id = $1)`, lifeID).Scan(&applications, &policies)
	return applications, policies, err
}
