package db

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// EndOfTime is a moment after all that has been entered, whatever another instance's clock said.
var EndOfTime = time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)

// AnsweredCase is one reinsurer's replies on a case with one life, with no more of them than Submission.Opinion needs.
type AnsweredCase struct {
	ID         int64
	Class      library.Class
	OwnRating  *pricing.Rating
	Impairment library.Key
	Submission desk.Submission
}

// CasesChangedSince lists those that the trail names after some entry. An erasure names only the life.
func (t *Tx) CasesChangedSince(seq int64) ([]int64, error) {
	return many(t, sole[int64], `SELECT id FROM cases WHERE ref = ANY (ARRAY (SELECT DISTINCT case_ref FROM trail WHERE seq > $1))
		UNION SELECT id FROM cases WHERE life_id = ANY (ARRAY (SELECT life_id FROM trail WHERE kind = 'life.erased' AND seq > $1))`,
		planAfresh, seq)
}

// CasesChangedAfter lists those that the trail names after some moment.
func (t *Tx) CasesChangedAfter(moment time.Time) ([]int64, error) {
	return many(t, sole[int64], `SELECT id FROM cases WHERE ref = ANY (ARRAY (SELECT DISTINCT case_ref FROM trail WHERE at > $1))`,
		planAfresh, moment)
}

// EachAnsweredCase goes through some cases as they stood at a moment, or with nil through all. One case's come together.
// What visit is given is used again for the next.
func (t *Tx) EachAnsweredCase(ids []int64, asOf time.Time, visit func(*AnsweredCase)) error {
	marks, err := t.marksAsOf(ids, asOf)
	if err != nil {
		return fmt.Errorf("loading the marks on replies: %w", err)
	}
	rows, err := t.tx.Query(t.ctx, `WITH assessed AS (
			SELECT c.id, c.class AS applied_class,
				CASE WHEN e.case_id IS NULL THEN c.own_rating ELSE e.own_rating END AS own_rating,
				coalesce(e.impairment_code, c.impairment_code) AS impairment_code,
				coalesce(e.two_lives, c.second_life_id IS NOT NULL) AS two_lives
			FROM cases c LEFT JOIN LATERAL (SELECT * FROM earlier_assessments e WHERE $3 AND e.case_id = c.id AND $2 < (
				SELECT at FROM trail WHERE case_ref = c.ref AND case_ref <> '' AND seq > e.after_seq ORDER BY seq LIMIT 1)
				ORDER BY after_seq LIMIT 1) e ON true
			WHERE $1::bigint[] IS NULL OR c.id = ANY ($1))
		SELECT id, applied_class, coalesce(own_rating, 'null')::text, impairment_code,
			reinsurer, kind, rating::text, class, conditional, expires, received_at, revision
		FROM assessed JOIN replies ON case_id = id WHERE NOT two_lives AND number > 0 AND entered_at <= $2
		ORDER BY case_id, reinsurer, number`, planAfresh, ids, asOf, asOf.Before(EndOfTime))
	if err != nil {
		return fmt.Errorf("loading the replies: %w", err)
	}
	var held AnsweredCase
	release := func() {
		if len(held.Submission.Replies) == 0 {
			return
		}
		for _, mark := range marks[submissionKey{held.ID, held.Submission.Reinsurer}] {
			held.Submission.AddMark(mark)
		}
		visit(&held)
	}
	ratings := decodedRatings{}
	var id int64
	var applied, own, impairment, reinsurer, kind, offered, offeredClass string
	var reply desk.Reply
	into := []any{
		&id, &applied, &own, &impairment,
		&reinsurer, &kind, &offered, &offeredClass, &reply.Conditional, &reply.Expires, &reply.ReceivedAt, &reply.Revision,
	}
	_, err = pgx.ForEachRow(rows, into, func() (err error) {
		if id != held.ID || library.Key(reinsurer) != held.Submission.Reinsurer {
			release()
			submission := desk.Submission{Reinsurer: library.Key(reinsurer), Replies: held.Submission.Replies[:0]}
			held = AnsweredCase{ID: id, Class: library.Class(applied), Impairment: library.Key(impairment), Submission: submission}
			if held.OwnRating, err = ratings.of(own); err != nil {
				return err
			}
		}
		rating, err := ratings.of(offered)
		if rating != nil {
			reply.Kind = desk.ReplyKind(kind)
			reply.Rating = *rating
			reply.Class = library.Class(offeredClass)
			held.Submission.Replies = append(held.Submission.Replies, reply)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("reading the replies: %w", err)
	}
	release()
	return nil
}

// decodedRatings saves reading the same few ratings for each of many rows.
type decodedRatings map[string]*pricing.Rating

func (d decodedRatings) of(stored string) (rating *pricing.Rating, err error) {
	rating, known := d[stored]
	if !known {
		err = json.Unmarshal([]byte(stored), &rating)
		d[stored] = rating
	}
	return rating, err
}

type submissionKey struct {
	caseID    int64
	reinsurer library.Key
}

func (t *Tx) marksAsOf(ids []int64, asOf time.Time) (map[submissionKey][]desk.Mark, error) {
	type keyedMark struct {
		submissionKey
		desk.Mark
	}
	into := func(m *keyedMark) []any {
		return []any{&m.caseID, &m.reinsurer, &m.Kind, &m.Reply, &m.Beside, &m.Revision}
	}
	all, err := many(t, into, `SELECT case_id, reinsurer, kind, reply, beside, revision FROM reply_marks
		WHERE ($1::bigint[] IS NULL OR case_id = ANY ($1)) AND at <= $2 AND condition = 0 ORDER BY number`, planAfresh, ids, asOf)
	marks := map[submissionKey][]desk.Mark{}
	for _, m := range all {
		marks[m.submissionKey] = append(marks[m.submissionKey], m.Mark)
	}
	return marks, err
}
