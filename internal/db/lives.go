package db

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
)

func fieldsOfLife(l *desk.Life) row {
	return row{
		{"l.id", &l.ID}, {"l.name", &l.Name}, {"l.birth", &l.Birth}, {"l.sex", &l.Sex}, {"coalesce(l.merged_into, 0)", &l.MergedInto},
	}
}

var (
	lifeFields  = selecting(fieldsOfLife)
	selectLives = `SELECT ` + lifeFields.list + ` FROM lives l `
)

// foldedName is the same for Ann Lee and for LEE, ANN.
func foldedName(name string) string {
	return strings.Join(slices.Sorted(slices.Values(strings.Fields(typed.Folded(name)))), " ")
}

// Life loads a life.
func (t *Tx) Life(id int64) (desk.Life, error) {
	return one(t, lifeFields.into, selectLives+`WHERE id = $1`, id)
}

// LockLife locks a life, or the one that it has been merged into. That serialises all work on its cases and retention.
func (t *Tx) LockLife(id int64) (desk.Life, error) {
	life, err := one(t, lifeFields.into, selectLives+`WHERE id = $1 FOR UPDATE`, id)
	if err == nil && life.MergedInto != 0 {
		return t.LockLife(life.MergedInto)
	}
	return life, err
}

// SameLives lists the lives with the same name, birthday and sex. One that has been merged stands for the life that it proved to be.
func (t *Tx) SameLives(life desk.Life) ([]int64, error) {
	// The stored name is folded for searching, which is too loose to tell people apart.
	born, err := many(t, lifeFields.into, selectLives+`WHERE birth = $1 AND sex = $2 ORDER BY id`, life.Birth, life.Sex)
	var ids []int64
	for _, other := range born {
		if id := cmp.Or(other.MergedInto, other.ID); life.SameAs(other) && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids, err
}

// Namesakes lists the other lives with the same name or the same birthday.
func (t *Tx) Namesakes(life desk.Life) ([]desk.Life, error) {
	return many(t, lifeFields.into, selectLives+`WHERE (folded_name = $1 OR birth = $2) AND id <> $3 AND merged_into IS NULL ORDER BY id`,
		foldedName(life.Name), life.Birth, life.ID)
}

// SaveLife stores a life, and gives a new one its ID.
func (t *Tx) SaveLife(l *desk.Life) (err error) {
	values := row{{"name", l.Name}, {"folded_name", foldedName(l.Name)}, {"birth", l.Birth}, {"sex", l.Sex}}
	if l.ID == 0 {
		l.ID, err = t.addForID("lives", values)
		return err
	}
	return t.set("lives", l.ID, values)
}

// MergeLife points a life at the one that it proved to be, and moves its policies from outside the desk. A case moves its own.
func (t *Tx) MergeLife(from, into int64) error {
	return t.exec(`WITH moved AS (UPDATE policies SET life_id = CASE life_id WHEN $1 THEN $2 ELSE life_id END,
			second_life_id = CASE second_life_id WHEN $1 THEN $2 ELSE second_life_id END WHERE `+onLife+` AND case_id IS NULL)
		UPDATE lives SET merged_into = $2 WHERE id = $1 OR merged_into = $1`, from, into)
}

// onLife picks the cases or policies that have the life $1 as either of theirs.
const onLife = `(life_id = $1 OR second_life_id = $1)`

// CasesOf lists a life's cases.
func (t *Tx) CasesOf(lifeID int64) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE `+onLife+` ORDER BY id`, lifeID)
}

// heldOnLife sums by reinsurer what is in force or awarded on the life $1, apart from the case $2. A policy that is being
// corrected has both, and the more counts.
const heldOnLife = `SELECT jsonb_agg(jsonb_build_object('reinsurer', reinsurer, 'ceded', ceded, 'growth', ultimate - ceded)
		ORDER BY reinsurer COLLATE "C") FROM (
	SELECT reinsurer, sum(ceded) AS ceded, sum(ultimate) AS ultimate FROM (
		SELECT reinsurer, max(ceded) AS ceded, max(floor(ceded * multiple)::bigint) AS ultimate FROM (
			SELECT p.id AS policy_id, NULL::bigint AS case_id, reinsurer, automatic, ceded, 1::float8 AS multiple
				FROM policies p JOIN policy_cessions ON policy_id = p.id
				WHERE ` + onLife + ` AND p.case_id IS NULL AND until_on IS NULL AND ended_on IS NULL
			UNION ALL SELECT NULL, c.id, reinsurer, automatic, ceded, greatest(1, ultimate_multiple)
				FROM cases c JOIN decisions d ON d.case_id = c.id AND ended_at IS NULL
				JOIN policy_cessions ON policy_id = (SELECT id FROM policies WHERE case_id = c.id) AND until_on IS NULL
				WHERE ` + onLife + ` AND c.id <> $2 AND state = 'in_force'
			UNION ALL SELECT NULL, c.id, reinsurer, automatic, ceded, greatest(1, ultimate_multiple)
				FROM cases c JOIN decisions d ON d.case_id = c.id
				JOIN cessions x ON (x.case_id, x.decision) = (d.case_id, d.number)
				WHERE ` + onLife + ` AND c.id <> $2 AND state NOT IN ('in_force', 'lapsed', 'claimed')
				AND (ended_at IS NULL OR d.number = correcting)
		) AS parts GROUP BY policy_id, case_id, reinsurer, automatic
	) AS by_policy GROUP BY reinsurer) AS by_reinsurer`

// LivesCededTwice picks the lives on which some reinsurer has a standing cession from more than one case or imported policy.
func (t *Tx) LivesCededTwice(lifeIDs []int64) ([]int64, error) {
	return many(t, sole[int64], `SELECT l.id FROM unnest(`+unseen(`$1::bigint[]`)+`) AS l (id) WHERE EXISTS (SELECT FROM (
		SELECT reinsurer, c.id AS source
			FROM cases c JOIN decisions d ON d.case_id = c.id JOIN cessions x ON (x.case_id, x.decision) = (d.case_id, d.number)
			WHERE (life_id = l.id OR second_life_id = l.id) AND (ended_at IS NULL OR d.number = correcting)
		UNION ALL SELECT reinsurer, -p.id FROM policies p JOIN policy_cessions ON policy_id = p.id
			WHERE (life_id = l.id OR second_life_id = l.id) AND case_id IS NULL AND until_on IS NULL) AS ceded
		GROUP BY reinsurer HAVING count(DISTINCT source) > 1)`, lifeIDs)
}

// CasesOnLife loads all of a life's cases.
func (t *Tx) CasesOnLife(lifeID int64) ([]*desk.Case, error) {
	return t.cases(onLife+` ORDER BY c.id`, lifeID)
}

// OtherCasesNaming loads the cases that a life is on or was taken off, under its own ID or that of a duplicate merged into it.
func (t *Tx) OtherCasesNaming(lifeID, exceptCaseID int64) ([]*desk.Case, error) {
	return t.cases(`c.id <> $2 AND (`+onLife+` OR former_life_ids <> '{}'
		AND former_life_ids && ARRAY (SELECT id FROM lives WHERE id = $1 OR merged_into = $1)) ORDER BY c.id`, lifeID, exceptCaseID)
}

// CasesCededAutomatically lists those of some lives whose standing decision cedes to a pool, and whose policy has not ended.
func (t *Tx) CasesCededAutomatically(lifeIDs []int64) ([]desk.Ref, error) {
	lives := unseen(`$1::bigint[]`)
	return many(t, sole[desk.Ref], `SELECT ref FROM cases c JOIN decisions d ON d.case_id = c.id
		WHERE (life_id = ANY (`+lives+`) OR second_life_id = ANY (`+lives+`))
		AND d.pool <> '' AND ended_at IS NULL AND state NOT IN ('lapsed', 'claimed') ORDER BY c.id`, lifeIDs)
}

// OpenCasesCededAutomatically lists those applied for from a date on, whose standing decision cedes to a pool and is not yet in force.
func (t *Tx) OpenCasesCededAutomatically(from civil.Date) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases c JOIN decisions d ON d.case_id = c.id
		WHERE state = ANY ($2) AND applied_on >= $1 AND d.pool <> '' AND ended_at IS NULL ORDER BY c.id`, from, desk.Open)
}

// CasesWithCoverInDoubt lists those of a life, other than lapsed ones, that have a doubt about their automatic cover on record.
func (t *Tx) CasesWithCoverInDoubt(lifeID int64) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE `+onLife+`
		AND cover_doubts <> '[]' AND state <> 'lapsed' ORDER BY id`, lifeID)
}

// HasCasesOrPolicies says whether anything is on record of a life.
func (t *Tx) HasCasesOrPolicies(lifeID int64) (bool, error) {
	return one(t, sole[bool], `SELECT EXISTS (SELECT FROM cases WHERE `+onLife+` OR former_life_ids <> '{}' AND $1 = ANY (former_life_ids))
		OR EXISTS (SELECT FROM policies WHERE `+onLife+`)`, lifeID)
}

// Exposure sums what the insurer has on a life, apart from one case.
func (t *Tx) Exposure(lifeID, exceptCaseID int64) (desk.Exposure, error) {
	return one(t, func(e *desk.Exposure) []any {
		return []any{&e.Kept, &e.Cover, &e.CoverGrowth, &e.Untraced, &e.Claimed, &e.Held}
	},
		`SELECT coalesce(sum(kept), 0)::bigint, coalesce(sum(face), 0)::bigint,
			coalesce(sum(floor(face * multiple)::bigint - face), 0)::bigint, coalesce(sum(untraced), 0)::bigint,
			EXISTS (SELECT FROM policies WHERE `+onLife+` AND case_id IS DISTINCT FROM $2 AND end_cause = 'claimed'),
			(`+heldOnLife+`) FROM (
			SELECT held + held_growth AS kept, 0 AS untraced,
				CASE state WHEN 'in_force' THEN (SELECT face FROM policies WHERE case_id = cases.id) ELSE face END AS face,
				greatest(1, (SELECT ultimate_multiple FROM decisions WHERE case_id = cases.id AND ended_at IS NULL)) AS multiple
				FROM cases WHERE `+onLife+` AND id <> $2 AND (state = ANY ($3) OR state = 'in_force')
			UNION ALL SELECT retained, face - retained - (SELECT coalesce(sum(ceded), 0) FROM policy_cessions
					WHERE policy_id = outside.id AND until_on IS NULL), face, 1
				FROM `+outsidePolicies+` WHERE `+onLife+` AND ended_on IS NULL) AS cover`,
		lifeID, exceptCaseID, desk.Open)
}

// ofListedLife picks the cases that have the life l as either of theirs.
const ofListedLife = ` FROM cases WHERE life_id = l.id OR second_life_id = l.id`

// FindLives gives a page of the lives that match, by name, and one more if there is a next page.
func (t *Tx) FindLives(f desk.LifeFilter) ([]desk.LifeSummary, error) {
	w := where{sql: `merged_into IS NULL AND birth IS NOT NULL`}
	if f.WithoutCases {
		w.sql += ` AND id = ANY (ARRAY (SELECT life_id FROM ` + outsideByLife + `))
			AND NOT EXISTS (SELECT` + ofListedLife + `)`
	}
	if f.WithTwinNumbers {
		w.sql += ` AND ` + livesWithTwinNumbers
	}
	numbered := `id IN (SELECT life_id FROM ` + numbersByLife + ` AS p WHERE %s)`
	if f.WithoutCases {
		numbered = `id IN (SELECT life_id FROM ` + outsideByLife + ` WHERE %s)`
	}
	for word := range strings.FieldsSeq(typed.Folded(f.Words)) {
		inIdentity := `strpos(folded_name || lower(to_char(birth, ' FMDD Mon YYYY MM DD')), %[1]s) > 0`
		inNumber := fmt.Sprintf(numbered, `strpos(lower(number), %[1]s) > 0`)
		w.and(true, `(`+inIdentity+` OR `+inNumber+`)`, word)
	}
	w.and(f.PolicyNumber != "", fmt.Sprintf(numbered, `lower(number) = lower(%s)`), f.PolicyNumber)
	w.and(f.AfterID != 0, `id > %s`, f.AfterID)
	w.and(f.IDs != nil, `id = ANY (%s)`, f.IDs)
	order := `lower(name), id`
	if f.ByID {
		order = `id`
	}
	page := fmt.Sprintf(`SELECT * FROM lives l WHERE %s ORDER BY %s LIMIT %d OFFSET %d`, w.sql, order, f.Size+1, max(0, f.Page-1)*f.Size)
	return many(t, lifeSummaryFields.into, `SELECT `+lifeSummaryFields.list+` FROM (`+page+`) AS l ORDER BY `+order, w.plannedAfresh()...)
}

var lifeSummaryFields = selecting(func(s *desk.LifeSummary) row {
	const onCases = `(SELECT coalesce(sum(held + held_growth), 0)` + ofListedLife + `)`
	const outside = `(SELECT coalesce(sum(retained), 0) FROM ` + outsidePolicies + `
		WHERE (life_id = l.id OR second_life_id = l.id) AND ended_on IS NULL)`
	return slices.Concat(fieldsOfLife(&s.Life), row{
		{`(SELECT count(*)` + ofListedLife + `)`, &s.Cases},
		{`ARRAY (SELECT number FROM ` + numbersByLife + ` AS p WHERE life_id = l.id ORDER BY number)`, &s.Policies},
		{`(` + onCases + ` + ` + outside + `)::bigint`, &s.Kept},
	})
})
