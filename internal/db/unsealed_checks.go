package db

import (
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// FirstAltered words the first fault in what is Hashed or Derived, or is empty. Constraints prevent some of these, but whoever
// owns the database can drop those.
func (t *Tx) FirstAltered() (string, error) {
	for _, check := range []func() (string, error){t.alteredContent, t.alteredTotals, t.alteredWords} {
		fault, err := check()
		if err != nil || fault != "" {
			return fault, err
		}
	}
	return "", nil
}

func (t *Tx) alteredContent() (string, error) {
	for _, ruling := range Rulings {
		if ruling.Treatment != Hashed {
			continue
		}
		// A desk is also verified before an upgrade, when it may not have the table yet.
		exists, err := one(t, sole[bool], `SELECT to_regclass($1) IS NOT NULL`, ruling.Table)
		if err != nil {
			return "", fmt.Errorf("looking for %s: %w", ruling.Table, err)
		}
		if !exists {
			continue
		}
		hash, err := one(t, sole[string], fmt.Sprintf(`SELECT coalesce(hash, '') FROM %s
			WHERE hash IS DISTINCT FROM encode(sha256(%s), 'hex') LIMIT 1`, ruling.Table, ruling.Column))
		if errors.Is(err, ErrNotFound) {
			continue
		}
		if err != nil {
			return "", fmt.Errorf("checking the hashes in %s: %w", ruling.Table, err)
		}
		return fmt.Sprintf("the row of %s with hash %s has been altered in %s or hash", ruling.Table, hash, ruling.Column), nil
	}
	return "", nil
}

func (t *Tx) alteredTotals() (string, error) {
	sums := `SELECT ` + totalKey + `, count(*) AS count, ` + eachAmount(`sum(@)::bigint AS @`) + ` FROM activity GROUP BY ` + totalKey
	return t.alteredCopy("activity_totals", strings.Split(totalKey, ", "), "activity", sums)
}

func (t *Tx) alteredWords() (string, error) {
	return t.alteredCopy("case_words", []string{"case_id"}, "cases", `SELECT id AS case_id, search_text AS words FROM cases`)
}

// alteredCopy compares a table with a query that works out what it should hold.
func (t *Tx) alteredCopy(table string, key []string, source, query string) (string, error) {
	var keyWords []string
	for _, column := range key {
		keyWords = append(keyWords, fmt.Sprintf(`'%[1]s ' || %[1]s`, column))
	}
	var rowName string
	var stored, expected bool
	var columns []string
	err := t.tx.QueryRow(t.ctx, fmt.Sprintf(`SELECT concat_ws(', ', %s), stored IS NOT NULL, expected IS NOT NULL,
			ARRAY (SELECT key FROM jsonb_each(stored) WHERE value IS DISTINCT FROM expected -> key ORDER BY key)
		FROM (SELECT %[2]s, to_jsonb(s) AS stored FROM %[3]s s) AS s
			FULL JOIN (SELECT %[2]s, to_jsonb(e) AS expected FROM (%[4]s) AS e) AS e USING (%[2]s)
		WHERE stored IS DISTINCT FROM expected LIMIT 1`, strings.Join(keyWords, ", "), strings.Join(key, ", "), table, query),
	).Scan(&rowName, &stored, &expected, &columns)
	record := "the row of " + table + " with " + rowName
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return "", nil
	case err != nil:
		return "", fmt.Errorf("checking %s against %s: %w", table, source, err)
	case !stored:
		return record + " is gone", nil
	case !expected:
		return record + " has nothing behind it in " + source, nil
	}
	return record + " differs from " + source + " in " + prose.Join(columns), nil
}

// FirstStray words the first row beside the trail that has no entry, or that should be there and is not. It is empty if all is well.
func (t *Tx) FirstStray() (string, error) {
	fault, err := one(t, sole[string], `SELECT coalesce(
		(SELECT 'the row of checkpoints with seq ' || seq || ' is gone' FROM trail t
			WHERE kind = $1 AND NOT EXISTS (SELECT FROM checkpoints WHERE seq = t.seq) LIMIT 1),
		(SELECT 'the row of checkpoints with seq ' || seq || ' has been altered in at' FROM checkpoints
			WHERE at <> date_trunc('second', at) LIMIT 1),
		(SELECT 'the row of trail_private with seq ' || seq || ' has no entry' FROM trail_private
			WHERE seq < 1 OR seq > (SELECT max(seq) FROM trail_head) LIMIT 1),
		(SELECT 'trail_head has been altered in sole' FROM trail_head HAVING count(*) <> 1 OR NOT bool_and(sole)),
		'')`, trail.KindCheckpoint)
	if err != nil {
		return "", fmt.Errorf("checking the rows beside the trail: %w", err)
	}
	return fault, nil
}
