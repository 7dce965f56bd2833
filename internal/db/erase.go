package db

import (
	"fmt"

	"github.com/jackc/pgx/v5"
)

// newSalt cuts an erased row off from its old seals, which could otherwise confirm a guess at what it held.
const newSalt = `, salt = gen_random_uuid()`

// namesLaterSecond picks a bordereau's line that names the person who took an erased life's place on the case.
const namesLaterSecond = `EXISTS (SELECT FROM cases c JOIN lives l ON l.id = c.second_life_id
	WHERE c.id = activity.case_id AND l.name = identity ->> 'second_name' AND l.birth = (identity ->> 'second_birth')::date)`

// lineNamesErasedSecond picks a statement's line whose second life is one of $1, or was until another person took its place.
const lineNamesErasedSecond = `EXISTS (SELECT FROM policies p LEFT JOIN cases c ON c.id = p.case_id
	LEFT JOIN lives l ON l.id = p.second_life_id WHERE p.id = policy_id AND (p.second_life_id = ANY ($1) OR c.former_life_ids && $1
		AND (l.name, l.birth) IS DISTINCT FROM (identity ->> 'second_name', (identity ->> 'second_birth')::date)))`

// EraseLife blanks a life's identity and all text typed about it, in the live tables and beside the trail. That takes in
// the whole of a case that it shares or once shared with another life. It gives the life's ID with those of the duplicates
// merged into it. Each case must then be saved, to rewrite its words for searching.
func (t *Tx) EraseLife(id int64) ([]int64, error) {
	lives, err := many(t, sole[int64], `UPDATE lives SET name = 'Erased', folded_name = '', birth = NULL`+newSalt+`
		WHERE id = $1 OR merged_into = $1 RETURNING id`, id)
	if err != nil {
		return nil, fmt.Errorf("erasing life %d: %w", id, err)
	}
	const (
		ofLife     = ` WHERE life_id = ANY ($1)`
		asSecond   = `(second_life_id = ANY ($1) OR former_life_ids <> '{}' AND former_life_ids && $1)`
		namingLife = ofLife + ` OR ` + asSecond
		ofCases    = ` WHERE case_id IN (SELECT id FROM cases` + namingLife + `)`
		onPolicies = ofLife + ` OR second_life_id = ANY ($1) OR case_id = ANY (ARRAY (SELECT id FROM cases WHERE ` + asSecond + `))`
		ofPolicies = ` WHERE policy_id IN (SELECT id FROM policies` + onPolicies + `)`
	)
	var batch pgx.Batch
	for _, sql := range []string{
		`UPDATE cases SET application = '', actual_reason = '', impairment = '', impairment_code = ''` + newSalt + namingLife,
		`UPDATE policies SET number = CASE WHEN case_id IS NULL THEN 'erased ' || id ELSE '' END` + newSalt + onPolicies,
		`UPDATE policy_cessions SET reference = ''` + newSalt + ofPolicies,
		`UPDATE policy_terms SET terms = terms #- '{impairment}' #- '{takeover, billed_on, impairment}'` + newSalt + ofPolicies,
		`UPDATE policy_events SET private = '{}'` + newSalt + ofPolicies,
		// A statement's line loses its numbers, and the half that names the erased life.
		`UPDATE statement_lines SET identity = identity - '{policy, former_policy, reference}'::text[]` + newSalt + ofPolicies,
		`UPDATE statement_lines SET identity = identity - 'birth' || '{"name": "Erased"}'
			WHERE policy_id IN (SELECT id FROM policies` + ofLife + `)`,
		`UPDATE statement_lines SET identity = identity - 'second_birth' || '{"second_name": "Erased"}'` + ofPolicies + `
			AND identity ? 'second_name' AND ` + lineNamesErasedSecond,
		`UPDATE replies SET words = '', letter_name = '', conditions = '{}', exclusions = '{}'` + newSalt + ofCases,
		`UPDATE earlier_assessments SET impairment_code = ''` + newSalt + ofCases,
		`UPDATE reply_marks SET reason = ''` + newSalt + ofCases,
		`UPDATE decisions SET reason = ''` + newSalt + ofCases,
		`UPDATE consents SET note = ''` + newSalt + ofCases,
		`UPDATE notices SET text = 'Erased.'` + newSalt + ofCases,
		`UPDATE notes SET text = ''` + newSalt + ofCases,
		`UPDATE reviews SET text = ''` + newSalt + ofCases,
		`UPDATE papers SET name = '', hash = '', file = '', withdrawn_reason = ''` + newSalt + ofCases,
		`UPDATE claim_steps SET note = ''` + newSalt + ofPolicies,
		`UPDATE reconsiderations SET private = '{}'` + newSalt + ofPolicies,
		`DELETE FROM paper_chunks` + ofCases,
		`DELETE FROM paper_uploads` + ofCases,
		// A bordereau's line loses the erased life's half, then its numbers, and is blank once nobody is left on it.
		`UPDATE activity SET identity = identity - 'birth' || '{"name": "Erased"}'` + newSalt + `
			WHERE case_id IN (SELECT id FROM cases` + ofLife + `) AND identity IS NOT NULL`,
		`UPDATE activity SET identity = identity - 'second_birth' || '{"second_name": "Erased"}'` + newSalt + `
			WHERE case_id IN (SELECT id FROM cases WHERE ` + asSecond + `) AND identity ? 'second_name' AND NOT ` + namesLaterSecond,
		`UPDATE activity SET identity = CASE WHEN identity ?| '{birth, second_birth}'
			THEN identity - 'exclusions' || '{"policy": "", "reference": ""}' END` + newSalt + ofCases + ` AND identity IS NOT NULL`,
		`DELETE FROM letters` + ofCases,
		`DELETE FROM trail_private WHERE seq IN (SELECT seq FROM trail` + ofLife + ` AND life_id <> 0)`,
		`DELETE FROM trail_private WHERE seq IN (
			SELECT seq FROM trail WHERE case_ref <> '' AND case_ref IN (SELECT ref FROM cases WHERE ` + asSecond + `))`,
	} {
		batch.Queue(sql, lives)
	}
	batch.Queue(`DELETE FROM uploads`) // an import that awaits its preview may name the life
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return nil, fmt.Errorf("erasing the records of life %d: %w", id, err)
	}
	return lives, nil
}
