package db

import (
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// LockCase locks a case's lives and then the case, and loads it. Two lives are locked in order of ID, so that two cases
// on the same pair cannot each wait for the other.
func (t *Tx) LockCase(ref desk.Ref) (*desk.Case, error) {
	lifeIDs, err := many(t, sole[int64], `SELECT life FROM cases, unnest(ARRAY [life_id, second_life_id]) AS life
		WHERE ref = $1 AND life IS NOT NULL ORDER BY life`, ref)
	if err != nil {
		return nil, err
	}
	for _, id := range lifeIDs {
		if _, err := t.LockLife(id); err != nil {
			return nil, err
		}
	}
	return t.soleCase(`c.ref = $1 FOR UPDATE OF c`, ref)
}

// Case loads a case.
func (t *Tx) Case(ref desk.Ref) (*desk.Case, error) { return t.soleCase(`c.ref = $1`, ref) }

// CasesRetaining loads a life's cases that keep something, or have had a breach of retention.
func (t *Tx) CasesRetaining(lifeID int64) ([]*desk.Case, error) {
	return t.cases(`c.life_id = $1 AND (c.held > 0 OR c.breaches <> '[]') ORDER BY c.id`, lifeID)
}

// CasePage picks cases for a program, in the order opened. Each zero field matches any.
type CasePage struct {
	States                    []desk.State
	Application, PolicyNumber string
	Reinsurer                 library.Key
	Step                      desk.Step
	Today                     civil.Date
	// Entries commit in order, so no change can slip in behind ChangedAfter.
	ChangedAfter trail.Bookmark
	AfterID      int64
	Limit        int
}

// PageOfCases loads the cases that match.
func (t *Tx) PageOfCases(p CasePage) ([]*desk.Case, error) {
	w := where{sql: `c.id > $1`, args: []any{p.AfterID}}
	w.and(len(p.States) > 0, `state = ANY (%s)`, p.States)
	w.and(p.Application != "", `lower(application) = lower(%s) AND application <> ''`, p.Application)
	w.and(p.PolicyNumber != "", `c.id IN (SELECT case_id FROM policies WHERE lower(number) = lower(%s))`, p.PolicyNumber)
	w.and(p.Step != "" && p.Step != desk.StepDiary, `steps <> '{}' AND %s = ANY (steps)`, p.Step)
	w.and(p.Step == desk.StepDiary, `diary <= %s AND NOT `+hasStep(desk.StepExtend), p.Today)
	w.and(p.Step == desk.StepAwaitDate, `diary > %s`, p.Today)
	w.and(p.Reinsurer != "", `EXISTS (SELECT FROM submissions WHERE case_id = c.id AND reinsurer = %s)`, p.Reinsurer)
	w.and(p.ChangedAfter.Seq != 0, `ref IN (SELECT case_ref FROM trail WHERE seq > %[1]s AND case_ref <> '' AND kind <> 'file.downloaded'
		UNION SELECT ref FROM trail JOIN cases USING (life_id) WHERE seq > %[1]s AND kind = 'life.erased')`, p.ChangedAfter.Seq)
	return t.cases(fmt.Sprintf(`%s ORDER BY c.id LIMIT %d`, w.sql, p.Limit), append([]any{planAfresh}, w.args...)...)
}

// RecentCases loads, newest first, the cases that are open or were applied for from a date on.
func (t *Tx) RecentCases(from civil.Date, limit int) ([]*desk.Case, error) {
	return t.cases(`(c.state = ANY ($1) OR c.applied_on >= $2) ORDER BY c.state = ANY ($1) DESC, c.id DESC LIMIT $3`, desk.Open, from, limit)
}

// CasesAppliedFor loads those of a period.
func (t *Tx) CasesAppliedFor(from, to civil.Date, limit int) ([]*desk.Case, error) {
	return t.cases(`c.applied_on BETWEEN $1 AND $2 ORDER BY c.id LIMIT $3`, from, to, limit)
}

func (t *Tx) soleCase(condition string, ref desk.Ref) (*desk.Case, error) {
	cases, err := t.cases(condition, ref)
	if err != nil {
		return nil, err
	} else if len(cases) == 0 {
		return nil, ErrNotFound
	}
	return cases[0], nil
}

func (t *Tx) cases(condition string, args ...any) ([]*desk.Case, error) {
	rows, err := many(t, func(c *desk.Case) []any {
		return append(intoLife(&c.Life), &c.ID, &c.Ref, &c.Application, &c.Product, &c.Class, &c.Face, &c.AppliedOn, &c.PolicyDate, &c.OwnRating,
			&c.ActualRating, &c.ActualReason, &c.OtherCover, &c.Impairment, &c.Agent, &c.Underwriter.ID, &c.Underwriter.Name, &c.State, &c.OpenedAt,
			&c.Revision, &c.TermsRevision, &c.Breaches, &c.DiaryClearedAt,
			&c.Correcting, &c.RiskChangedAt)
	}, `SELECT `+lifeColumns+`, c.id, ref, application, product, class, face, applied_on, policy_date, own_rating,
			actual_rating, actual_reason, other_cover, impairment, agent, u.id, u.name, state, opened_at,
			c.revision, terms_revision, breaches, diary_cleared_at, correcting, risk_changed_at
		FROM cases c JOIN lives l ON l.id = c.life_id JOIN users u ON u.id = c.underwriter_id WHERE `+condition, args...)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	cases, parts := make([]*desk.Case, len(rows)), caseParts{byID: map[int64]*desk.Case{}}
	for i := range rows {
		cases[i], parts.byID[rows[i].ID], parts.ids = &rows[i], &rows[i], append(parts.ids, rows[i].ID)
		rows[i].StoredRevision = rows[i].Revision
	}
	parts.queueSecondLife()
	parts.queuePolicy()
	parts.queueOffers()
	parts.queueDecisions()
	parts.queueTexts()
	return cases, t.tx.SendBatch(t.ctx, &parts.batch).Close()
}

// caseParts loads the parts of many cases in one round trip.
type caseParts struct {
	batch pgx.Batch
	ids   []int64
	byID  map[int64]*desk.Case
}

// queuePart runs a query whose first column is the case's ID, and hands each row to its case.
func queuePart[T any](p *caseParts, sql string, into columns[T], add func(*desk.Case, *T)) {
	var ids any = p.ids
	if len(p.ids) == 1 { // PostgreSQL plans afresh for each list, which takes longer than reading one case
		sql, ids = strings.Replace(sql, "ANY ($1)", "$1", 1), p.ids[0]
	}
	p.batch.Queue(sql, ids).Query(func(rows pgx.Rows) error {
		for rows.Next() {
			var caseID int64
			part := new(T)
			if err := rows.Scan(append([]any{&caseID}, into(part)...)...); err != nil {
				return err
			}
			add(p.byID[caseID], part)
		}
		return rows.Err()
	})
}

func (p *caseParts) queueSecondLife() {
	queuePart(p, `SELECT c.id, `+lifeColumns+` FROM cases c JOIN lives l ON l.id = second_life_id WHERE c.id = ANY ($1)`, intoLife,
		func(c *desk.Case, life *desk.Life) { c.SecondLife = life })
}

func (p *caseParts) queueOffers() {
	queuePart(p, `SELECT case_id, reinsurer, name, sent_at, face, outdated, expiry_noted, changed_at
		FROM submissions JOIN reinsurers ON key = reinsurer WHERE case_id = ANY ($1) ORDER BY position`,
		func(s *desk.Submission) []any {
			return []any{&s.Reinsurer, &s.Name, &s.SentAt, &s.Face, &s.Outdated, &s.ExpiryNoted, &s.ChangedAt}
		},
		func(c *desk.Case, s *desk.Submission) { c.Submissions = append(c.Submissions, s) })

	var reinsurer library.Key
	var number int
	queuePart(p, `SELECT case_id, reinsurer, number, kind, rating, conditional, class, rate_percent, capacity, postpone_months, words, received_at,
			expires, u.id, u.name, entered_at, r.revision, letter_name, letter_hash, letter_bytes,
			postpone_until, reconsider_months, reconsider_on, conditions, exclusions, followed_up_at, reading
		FROM replies r JOIN users u ON u.id = entered_by WHERE case_id = ANY ($1) ORDER BY abs(number)`,
		func(r *desk.Reply) []any {
			r.Letter = &desk.Letter{}
			return []any{&reinsurer, &number, &r.Kind, &r.Rating, &r.Conditional, &r.Class, &r.RatePercent, &r.Capacity, &r.PostponeMonths, &r.Words, &r.ReceivedAt,
				&r.Expires, &r.EnteredBy.ID, &r.EnteredBy.Name, &r.EnteredAt, &r.Revision, &r.Letter.Name, &r.Letter.Hash, &r.Letter.Bytes,
				&r.PostponeUntil, &r.ReconsiderMonths, &r.ReconsiderOn, &r.Conditions, &r.Exclusions, &r.FollowedUpAt, &r.Reading}
		},
		func(c *desk.Case, r *desk.Reply) {
			if r.Letter.Hash == "" {
				r.Letter = nil
			}
			switch s := c.Submission(reinsurer); {
			case s == nil:
			case number < 0:
				s.Earlier = append(s.Earlier, *r)
			default:
				s.Replies = append(s.Replies, *r)
			}
		})
}

func (p *caseParts) queueDecisions() {
	queuePart(p, `SELECT case_id, number, issue_rating, reduced_commission, retained, profit_cents, worksheet, override, reason, d.id, d.name, decided_at,
			coalesce(a.id, 0), coalesce(a.name, ''), approved_at, accepted_on, place_by, ended_at, end_cause, flags, kept_in_full, kept_since, rejected
		FROM decisions JOIN users d ON d.id = decided_by LEFT JOIN users a ON a.id = approved_by WHERE case_id = ANY ($1) ORDER BY number`,
		func(d *desk.Decision) []any {
			return []any{&d.Number, &d.IssueRating, &d.ReducedCommission, &d.Retained, &d.ProfitCents, &d.Worksheet, &d.Override, &d.Reason, &d.DecidedBy.ID,
				&d.DecidedBy.Name, &d.DecidedAt, &d.ApprovedBy.ID, &d.ApprovedBy.Name, &d.ApprovedAt, &d.AcceptedOn, &d.PlaceBy, &d.EndedAt, &d.EndCause, &d.Flags,
				&d.KeptInFull, &d.KeptSince, &d.Rejected}
		},
		func(c *desk.Case, d *desk.Decision) { c.Decisions = append(c.Decisions, d) })

	var number int
	queuePart(p, `SELECT case_id, decision, step, u.id, u.name, at, text FROM reviews JOIN users u ON u.id = user_id WHERE case_id = ANY ($1) ORDER BY number`,
		func(r *desk.Review) []any { return []any{&number, &r.Step, &r.By.ID, &r.By.Name, &r.At, &r.Text} },
		func(c *desk.Case, r *desk.Review) {
			if number >= 1 && number <= len(c.Decisions) {
				c.Decisions[number-1].Reviews = append(c.Decisions[number-1].Reviews, *r)
			}
		})
	queuePart(p, `SELECT case_id, decision, reinsurer, name, reply, ceded
		FROM cessions JOIN reinsurers ON key = reinsurer WHERE case_id = ANY ($1) ORDER BY position`,
		func(c *desk.Cession) []any {
			return []any{&number, &c.Reinsurer, &c.Name, &c.Reply, &c.Ceded}
		},
		func(c *desk.Case, cession *desk.Cession) {
			for _, d := range c.Decisions {
				if d.Number == number {
					d.Cessions = append(d.Cessions, *cession)
				}
			}
		})
}

func (p *caseParts) queueTexts() {
	queuePart(p, `SELECT case_id, number, kind, reinsurer, text, written_at, sent_on, cancelled, brief,
			coalesce((SELECT state FROM mails m WHERE (m.case_id, notice) = (n.case_id, number)), '') FROM notices n WHERE case_id = ANY ($1) ORDER BY number`,
		func(n *desk.Notice) []any {
			return []any{&n.Number, &n.Kind, &n.Reinsurer, &n.Text, &n.WrittenAt, &n.SentOn, &n.Cancelled, &n.Brief, &n.Mail}
		},
		func(c *desk.Case, n *desk.Notice) { c.Notices = append(c.Notices, n) })
	queuePart(p, `SELECT case_id, u.id, u.name, at, text FROM notes JOIN users u ON u.id = user_id WHERE case_id = ANY ($1) ORDER BY number`,
		func(n *desk.Note) []any { return []any{&n.By.ID, &n.By.Name, &n.At, &n.Text} },
		func(c *desk.Case, n *desk.Note) { c.Notes = append(c.Notes, *n) })
}
