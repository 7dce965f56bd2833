package db

import "github.com/jackc/pgx/v5"

// EraseLife blanks a life's identity and all text typed about it, in the live tables and beside the trail. It gives
// the life's ID with those of the duplicates merged into it. Each case must then be saved, to rewrite its words for searching.
func (t *Tx) EraseLife(id int64) ([]int64, error) {
	lives, err := many(t, sole[int64], `UPDATE lives SET name = 'Erased', folded_name = '', birth = NULL WHERE id = $1 OR merged_into = $1 RETURNING id`, id)
	if err != nil {
		return nil, err
	}
	const ofLife = ` WHERE case_id IN (SELECT id FROM cases WHERE life_id = ANY ($1))`
	var batch pgx.Batch
	for _, sql := range []string{
		`UPDATE cases SET application = '', actual_reason = '', impairment = '' WHERE life_id = ANY ($1)`,
		`UPDATE policies SET number = CASE WHEN case_id IS NULL THEN 'erased ' || id ELSE '' END WHERE life_id = ANY ($1)`,
		`UPDATE replies SET words = '', letter_name = '', conditions = '{}', exclusions = '{}'` + ofLife,
		`UPDATE decisions SET reason = ''` + ofLife,
		`UPDATE policy_cessions SET reference = '' WHERE policy_id IN (SELECT id FROM policies WHERE life_id = ANY ($1))`,
		`UPDATE notices SET text = 'Erased.'` + ofLife,
		`UPDATE notes SET text = ''` + ofLife,
		`UPDATE reviews SET text = ''` + ofLife,
		`UPDATE activity SET identity = NULL` + ofLife + ` AND identity IS NOT NULL`,
		`DELETE FROM letters` + ofLife,
		`DELETE FROM trail_private WHERE seq IN (SELECT seq FROM trail WHERE life_id = ANY ($1) AND life_id <> 0)`,
	} {
		batch.Queue(sql, lives)
	}
	batch.Queue(`DELETE FROM uploads`) // an import that awaits its preview may name the life
	return lives, t.tx.SendBatch(t.ctx, &batch).Close()
}
