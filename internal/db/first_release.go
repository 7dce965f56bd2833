package db

import (
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// FirstReleaseSchema is that of v1.0.0, whose trail has a hash of some columns of each thing, and no seals of rows.
const FirstReleaseSchema = 5

// FirstReleaseStates hands over the name and the state of each thing, as v1.0.0 put them in its trail.
// It reads that release's schema, so that nothing here changes with today's records.
func (t *Tx) FirstReleaseStates(visit func(name, state string) error) error {
	rows, _ := t.tx.Query(t.ctx, `SELECT ref, encode(sha256(convert_to(`+firstReleaseCase+`, 'UTF8')), 'hex') FROM cases c
		UNION ALL SELECT format('version %s of %s %s', number, kind, key), hash || `+isoDate(`effective`)+`
			FROM library_versions WHERE status = 'approved'
		UNION ALL SELECT 'user/' || id, format('[%s] disabled:%s', array_to_string(roles, ' '), disabled::text) FROM users
		UNION ALL SELECT 'study/' || id, encode(sha256(inputs || result), 'hex') FROM studies WHERE name <> ''
		UNION ALL SELECT 'month/' || to_char(make_date(month / 12, month % 12 + 1, 1), 'YYYY-MM'), hash FROM closed_months
		UNION ALL SELECT 'settings', format('library_approval:%s override_approval:%s sample:%s',
			library_approval::text, override_approval::text, sample::text) FROM settings WHERE revision > 0`,
	) // going through the rows reports the error
	var name string
	var state pgtype.Text
	_, err := pgx.ForEachRow(rows, []any{&name, &state}, func() error { return visit(name, state.String) })
	return err
}

// FirstReleaseAltered words the first fault that v1.0.0 looked for beside those states, or is empty.
func (t *Tx) FirstReleaseAltered() (string, error) {
	return one(t, sole[string], `SELECT coalesce(
		(SELECT 'the worksheet of ' || ref FROM decisions JOIN cases ON id = case_id
			WHERE NOT EXISTS (SELECT FROM worksheets WHERE hash = worksheet) LIMIT 1) || ' is gone',
		(SELECT 'the retention held by ' || ref FROM cases
			LEFT JOIN decisions ON case_id = id AND ended_at IS NULL AND state NOT IN ('lapsed', 'claimed')
			WHERE held <> coalesce(retained, 0) LIMIT 1) || ' has been altered', '')`)
}

// The text that was hashed has a line for the case and for each of its parts.
var (
	firstReleaseCase = `concat(` + hashedLine(`'case'`, `ref`, `life_id`, `state`, `product`, `class`, `face`, isoDate(`applied_on`),
		isoDate(`policy_date`), ratingText(`own_rating`), ratingText(`actual_rating`), `other_cover`, `underwriter_id`,
		microseconds(`opened_at`), isoDate(`issued_on`), isoDate(`ended_on`)) + `,
		(SELECT string_agg(` + firstReleaseSubmission + `, '' ORDER BY position) FROM submissions s WHERE case_id = c.id),
		(SELECT string_agg(` + firstReleaseDecision + `, '' ORDER BY number) FROM decisions d WHERE case_id = c.id),
		(SELECT string_agg(` + firstReleaseNotice + `, '' ORDER BY number) FROM notices WHERE case_id = c.id))`

	firstReleaseSubmission = `concat(` + hashedLine(`'submission'`, `reinsurer`, microseconds(`sent_at`), `face`, `outdated::text`) + `,
		(SELECT string_agg(` + firstReleaseReply + `, '' ORDER BY number) FROM replies WHERE case_id = c.id AND reinsurer = s.reinsurer))`

	firstReleaseReply = hashedLine(`'reply'`, `kind`, ratingText(`rating`), `conditional::text`, `class`, `rate_percent`,
		`coalesce(capacity, -1)`, `postpone_months`, microseconds(`received_at`), isoDate(`expires`), `entered_by`,
		microseconds(`entered_at`), `coalesce(nullif(letter_hash, ''), '-')`)

	firstReleaseDecision = `concat(` + hashedLine(`'decision'`, ratingText(`issue_rating`), `reduced_commission::text`, `retained`,
		`profit_cents`, `worksheet`, `override::text`, `decided_by`, microseconds(`decided_at`), `coalesce(approved_by, 0)`,
		microseconds(`approved_at`), isoDate(`accepted_on`), isoDate(`place_by`), microseconds(`ended_at`),
		`'[' || array_to_string(flags, ' ') || ']'`) + `,
		(SELECT string_agg(` + hashedLine(`'review'`, `step`, `user_id`, microseconds(`at`)) + `, '' ORDER BY number)
			FROM reviews WHERE case_id = c.id AND decision = d.number),
		(SELECT string_agg(` + hashedLine(`'cession'`, `reinsurer`, `reply`, `ceded`) + `, '' ORDER BY position)
			FROM cessions WHERE case_id = c.id AND decision = d.number))`

	firstReleaseNotice = hashedLine(`'notice'`, `kind`, `reinsurer`, isoDate(`sent_on`), `cancelled::text`)
)

func hashedLine(values ...string) string {
	return `concat_ws(' ', ` + strings.Join(values, ", ") + `) || chr(10)`
}

func isoDate(column string) string { return `coalesce(to_char(` + column + `, 'YYYY-MM-DD'), '')` }

func microseconds(column string) string {
	return `coalesce((extract(epoch FROM ` + column + `) * 1000000)::bigint, 0)`
}

func ratingText(column string) string {
	return fmt.Sprintf(`coalesce((%[1]s ->> 'percent')::float8::text || coalesce((
		SELECT string_agg(concat('+', (extra ->> 'per_thousand')::float8, 'x', extra ->> 'years'), '' ORDER BY place)
		FROM jsonb_array_elements(%[1]s -> 'flat_extras') WITH ORDINALITY AS extras (extra, place)), ''), '-')`, column)
}
