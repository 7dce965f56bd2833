package db

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/typed"
)

// TakeRefs uses up the next of a year's case numbers, with no gaps, and gives the last.
func (t *Tx) TakeRefs(year, count int) (desk.Ref, error) {
	number, err := one(t, sole[int], `INSERT INTO case_numbers VALUES ($1, $2) ON CONFLICT (year) DO UPDATE SET last = case_numbers.last + $2 RETURNING last`, year, count)
	return desk.Ref(fmt.Sprintf("FAC-%d-%04d", year, number)), err
}

// SaveCase stores a case and its parts, and gives a new one its ID. Columns that never change are written only once.
func (t *Tx) SaveCase(c *desk.Case, today civil.Date) error {
	const changing = `life_id, application, product, class, face, applied_on, policy_date, own_rating, actual_rating, actual_reason, other_cover,
		impairment, agent, underwriter_id, state, revision, terms_revision, policy_number, issued_on, ended_on,
		held, sent, waiting, offers, due_notices, deadline, next_expiry, search_text, opened_at, queries`
	const values = `$2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26, $27, $28, $29, $30, $31`
	sql := `UPDATE cases SET (` + changing + `) = (` + values + `) WHERE ref = $1 RETURNING id`
	if c.ID == 0 {
		sql = `INSERT INTO cases (ref, ` + changing + `) VALUES ($1, ` + values + `) RETURNING id`
	}
	p := c.Progress(today)
	search := typed.Folded(strings.Join([]string{c.Life.Name, string(c.Ref), c.Application, c.PolicyNumber, c.Agent, c.Impairment, c.Life.Birth.String(), c.Life.Birth.ISO()}, " "))
	err := t.tx.QueryRow(t.ctx, sql, c.Ref, c.Life.ID, c.Application, c.Product, c.Class, c.Face, c.AppliedOn, c.PolicyDate, c.OwnRating, c.ActualRating,
		c.ActualReason, c.OtherCover, c.Impairment, c.Agent, c.Underwriter.ID, c.State, c.Revision, c.TermsRevision, c.PolicyNumber, c.IssuedOn, c.EndedOn,
		c.Held(), p.Sent, p.Waiting, p.Offers, p.DueNotices, p.Deadline, p.NextExpiry, search, c.OpenedAt, len(c.Queries())).Scan(&c.ID)
	if err != nil {
		return err
	}

	var batch pgx.Batch
	batch.Queue(`INSERT INTO case_words AS w VALUES ($1, $2) ON CONFLICT (case_id) DO UPDATE SET words = $2 WHERE w.words <> $2`, c.ID, search)
	for position, s := range c.Submissions {
		batch.Queue(`INSERT INTO submissions AS s VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (case_id, reinsurer)
			DO UPDATE SET (face, outdated, expiry_noted) = ($5, $6, $7) WHERE (s.face, s.outdated, s.expiry_noted) <> ($5, $6, $7)`,
			c.ID, s.Reinsurer, position, s.SentAt, s.Face, s.Outdated, s.ExpiryNoted)
		for i, r := range s.Replies {
			letter := cmp.Or(r.Letter, &desk.Letter{})
			batch.Queue(`INSERT INTO replies VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19) ON CONFLICT DO NOTHING`,
				c.ID, s.Reinsurer, i+1, r.Kind, r.Rating, r.Conditional, r.Class, r.RatePercent, r.Capacity, r.PostponeMonths, r.Words, r.ReceivedAt,
				r.Expires, r.EnteredBy.ID, r.EnteredAt, r.Revision, letter.Name, letter.Hash, letter.Bytes)
		}
	}
	for _, d := range c.Decisions {
		batch.Queue(`INSERT INTO decisions VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, nullif($12::bigint, 0), $13, $14, $15, $16, $17, $18, $19)
			ON CONFLICT (case_id, number) DO UPDATE SET (approved_by, approved_at, accepted_on, place_by, ended_at, end_cause, review) =
				(EXCLUDED.approved_by, $13, $14, $15, $16, $17, $19)`,
			c.ID, d.Number, d.IssueRating, d.ReducedCommission, d.Retained, d.ProfitCents, d.Worksheet, d.Override, d.Reason, d.DecidedBy.ID, d.DecidedAt,
			d.ApprovedBy.ID, d.ApprovedAt, d.AcceptedOn, d.PlaceBy, d.EndedAt, d.EndCause, d.Flags, c.ReviewOf(d))
		for i, r := range d.Reviews {
			batch.Queue(`INSERT INTO reviews VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING`, c.ID, d.Number, i+1, r.Step, r.By.ID, r.At, r.Text)
		}
		for position, cession := range d.Cessions {
			batch.Queue(`INSERT INTO cessions AS c VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (case_id, decision, position) DO UPDATE SET reference = $7 WHERE c.reference <> $7`,
				c.ID, d.Number, position, cession.Reinsurer, cession.Reply, cession.Ceded, cession.Reference)
		}
	}
	for _, n := range c.Notices {
		batch.Queue(`INSERT INTO notices AS n VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT (case_id, number)
			DO UPDATE SET (sent_on, cancelled) = ($7, $8) WHERE (n.sent_on, n.cancelled) IS DISTINCT FROM ($7, $8)`,
			c.ID, n.Number, n.Kind, n.Reinsurer, n.Text, n.WrittenAt, n.SentOn, n.Cancelled, n.Brief)
	}
	if slices.ContainsFunc(c.Notices, func(n *desk.Notice) bool { return n.Brief != "" && !n.Due() }) {
		// A notice that was cancelled, or sent by hand, needs no mail.
		batch.Queue(`UPDATE mails m SET state = 'dropped' FROM notices n WHERE m.case_id = $1 AND (n.case_id, n.number) = (m.case_id, m.notice)
			AND m.state NOT IN ('sent', 'dropped') AND (n.cancelled OR n.sent_on IS NOT NULL)`, c.ID)
	}
	for i, n := range c.Notes {
		batch.Queue(`INSERT INTO notes VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING`, c.ID, i+1, n.By.ID, n.At, n.Text)
	}
	return t.tx.SendBatch(t.ctx, &batch).Close()
}
