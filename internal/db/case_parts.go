package db

import (
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// caseParts loads the parts of many cases in one round trip.
type caseParts struct {
	batch pgx.Batch
	ids   []int64
	byID  map[int64]*desk.Case
}

func (t *Tx) loadParts(cases []storedCase) error {
	if len(cases) == 0 {
		return nil
	}
	p := &caseParts{byID: map[int64]*desk.Case{}}
	var anySecondLife, anyPolicy bool
	for i := range cases {
		c := &cases[i]
		p.ids = append(p.ids, c.ID)
		p.byID[c.ID] = &c.Case
		anySecondLife = anySecondLife || c.hasSecondLife
		anyPolicy = anyPolicy || c.hasPolicy
	}
	if anySecondLife {
		queuePart(p, lifeFields, `(SELECT id AS case_id, second_life_id FROM cases) AS c JOIN lives l ON l.id = second_life_id`, `l.id`,
			func(c *desk.Case, life *desk.Life) { c.SecondLife = life })
	}
	if anyPolicy {
		queuePart(p, policyFields, `policies`, `id`, func(c *desk.Case, policy *inforce.Policy) { c.Policy = *policy })
		queuePart(p, policyCessionFields, `policy_cessions x JOIN policies ON id = policy_id`, `x.number`,
			func(c *desk.Case, x *inforce.Cession) { c.Policy.Cessions = append(c.Policy.Cessions, *x) })
	}
	queuePart(p, submissionFields, `submissions JOIN reinsurers ON key = reinsurer`, `position`,
		func(c *desk.Case, s *desk.Submission) { c.Submissions = append(c.Submissions, s) })
	queuePart(p, replyFields, `replies r JOIN users u ON u.id = entered_by`, `abs(number)`, addReply)
	queuePart(p, markFields, `reply_marks m JOIN users u ON u.id = user_id`, `number`, addMark)
	queuePart(p, decisionFields, `decisions JOIN users d ON d.id = decided_by LEFT JOIN users a ON a.id = approved_by`, `number`,
		func(c *desk.Case, d *desk.Decision) { c.Decisions = append(c.Decisions, d) })
	queuePart(p, reviewFields, `reviews JOIN users u ON u.id = user_id`, `number`, addReview)
	queuePart(p, cessionFields, `cessions JOIN reinsurers ON key = reinsurer`, `position`, addCession)
	queuePart(p, consentFields, `consents JOIN users u ON u.id = user_id`, `at, reinsurer`, addConsent)
	queuePart(p, noticeFields, `notices n`, `number`, func(c *desk.Case, n *desk.Notice) { c.Notices = append(c.Notices, n) })
	queuePart(p, noteFields, `notes JOIN users u ON u.id = user_id`, `number`,
		func(c *desk.Case, n *desk.Note) { c.Notes = append(c.Notes, *n) })
	p.queuePapers(cases)
	return t.tx.SendBatch(t.ctx, &p.batch).Close()
}

// queuePart selects from tables that have a case_id, and hands each row to its case.
func queuePart[T any](p *caseParts, fields selection[T], from, order string, add func(*desk.Case, *T)) {
	match := `ANY ($1)`
	var ids any = p.ids
	if len(p.ids) == 1 { // PostgreSQL plans afresh for each list, which takes longer than reading one case
		match = `$1`
		ids = p.ids[0]
	}
	sql := `SELECT case_id, ` + fields.list + ` FROM ` + from + ` WHERE case_id = ` + match + ` ORDER BY ` + order
	p.batch.Queue(sql, ids).Query(func(rows pgx.Rows) error {
		for rows.Next() {
			var caseID int64
			part := new(T)
			if err := rows.Scan(append([]any{&caseID}, fields.into(part)...)...); err != nil {
				return err
			}
			add(p.byID[caseID], part)
		}
		return rows.Err()
	})
}

var submissionFields = selecting(func(s *desk.Submission) row {
	return row{
		{"reinsurer", &s.Reinsurer}, {"name", &s.Name}, {"sent_at", &s.SentAt}, {"face", &s.Face},
		{"outdated", &s.Outdated}, {"expiry_noted", &s.ExpiryNoted}, {"changed_at", &s.ChangedAt},
	}
})

type storedReply struct {
	desk.Reply
	reinsurer library.Key
	number    int
	letter    desk.Letter
}

var replyFields = selecting(func(r *storedReply) row {
	return row{
		{"reinsurer", &r.reinsurer}, {"number", &r.number}, {"kind", &r.Kind}, {"rating", &r.Rating}, {"conditional", &r.Conditional},
		{"class", &r.Class}, {"rate_percent", &r.RatePercent}, {"capacity", &r.Capacity}, {"postpone_months", &r.PostponeMonths},
		{"postpone_until", &r.PostponeUntil}, {"reconsider_months", &r.ReconsiderMonths}, {"reconsider_on", &r.ReconsiderOn},
		{"conditions", &r.Conditions}, {"exclusions", &r.Exclusions}, {"words", &r.Words}, {"received_at", &r.ReceivedAt},
		{"expires", &r.Expires}, {"u.id", &r.EnteredBy.ID}, {"u.name", &r.EnteredBy.Name}, {"entered_at", &r.EnteredAt},
		{"r.revision", &r.Revision}, {"followed_up_at", &r.FollowedUpAt}, {"reading", &r.Reading},
		{"letter_name", &r.letter.Name}, {"letter_hash", &r.letter.Hash}, {"letter_bytes", &r.letter.Bytes},
	}
})

// A part whose parent is missing is left out, here and below. Only damage can cause that, and verifying reports it.
func addReply(c *desk.Case, r *storedReply) {
	if r.letter.Hash != "" {
		r.Letter = &r.letter
	}
	switch s := c.Submission(r.reinsurer); {
	case s == nil:
	case r.number < 0:
		s.Earlier = append(s.Earlier, r.Reply)
	default:
		s.Replies = append(s.Replies, r.Reply)
	}
}

type storedMark struct {
	desk.Mark
	reinsurer library.Key
}

var markFields = selecting(func(m *storedMark) row {
	return row{
		{"reinsurer", &m.reinsurer}, {"kind", &m.Kind}, {"reply", &m.Reply}, {"condition", &m.Condition}, {"beside", &m.Beside},
		{"reason", &m.Reason}, {"u.id", &m.By.ID}, {"u.name", &m.By.Name}, {"at", &m.At}, {"m.revision", &m.Revision},
	}
})

func addMark(c *desk.Case, m *storedMark) {
	if s := c.Submission(m.reinsurer); s != nil {
		s.AddMark(m.Mark)
	}
}

var decisionFields = selecting(func(d *desk.Decision) row {
	return row{
		{"number", &d.Number}, {"issue_rating", &d.IssueRating}, {"reduced_commission", &d.ReducedCommission},
		{"retained", &d.Retained}, {"profit_cents", &d.ProfitCents}, {"worksheet", &d.Worksheet}, {"override", &d.Override},
		{"reason", &d.Reason}, {"d.id", &d.DecidedBy.ID}, {"d.name", &d.DecidedBy.Name}, {"decided_at", &d.DecidedAt},
		{"coalesce(a.id, 0)", &d.ApprovedBy.ID}, {"coalesce(a.name, '')", &d.ApprovedBy.Name}, {"approved_at", &d.ApprovedAt},
		{"accepted_on", &d.AcceptedOn}, {"place_by", &d.PlaceBy}, {"ended_at", &d.EndedAt}, {"end_cause", &d.EndCause},
		{"flags", &d.Flags}, {"kept_in_full", &d.KeptInFull}, {"kept_since", &d.KeptSince}, {"rejected", &d.Rejected},
		{"class_warning", &d.ClassWarning}, {"kept_multiple", &d.KeptMultiple}, {"ultimate_multiple", &d.UltimateMultiple},
		{"pool", &d.Pool},
	}
})

// ofDecision is a part of a case's numbered decision.
type ofDecision[T any] struct {
	decision int
	part     T
}

var reviewFields = selecting(func(r *ofDecision[desk.Review]) row {
	return row{
		{"decision", &r.decision}, {"step", &r.part.Step}, {"u.id", &r.part.By.ID}, {"u.name", &r.part.By.Name},
		{"at", &r.part.At}, {"text", &r.part.Text},
	}
})

func addReview(c *desk.Case, r *ofDecision[desk.Review]) {
	for _, d := range c.Decisions {
		if d.Number == r.decision {
			d.Reviews = append(d.Reviews, r.part)
		}
	}
}

var cessionFields = selecting(func(x *ofDecision[desk.Cession]) row {
	return row{
		{"decision", &x.decision}, {"reinsurer", &x.part.Reinsurer}, {"name", &x.part.Name}, {"automatic", &x.part.Automatic},
		{"coalesce(reply, 0)", &x.part.Reply}, {"ceded", &x.part.Ceded}, {"needs_consent", &x.part.NeedsConsent},
	}
})

func addCession(c *desk.Case, x *ofDecision[desk.Cession]) {
	if x.part.Automatic {
		x.part.Name = library.AutomaticName(x.part.Name)
	}
	for _, d := range c.Decisions {
		if d.Number == x.decision {
			d.Cessions = append(d.Cessions, x.part)
		}
	}
	if d := c.Decision(); d != nil && d.Number == x.decision && d.AcceptedOn != 0 && c.ReplyOf(x.part.OfferRef) != nil {
		c.Submission(x.part.Reinsurer).Accepted = x.part.Reply
	}
}

var consentFields = selecting(func(x *ofDecision[desk.Consent]) row {
	return row{
		{"decision", &x.decision}, {"reinsurer", &x.part.Reinsurer}, {"given_on", &x.part.On}, {"note", &x.part.Note},
		{"u.id", &x.part.By.ID}, {"u.name", &x.part.By.Name}, {"at", &x.part.At},
	}
})

func addConsent(c *desk.Case, x *ofDecision[desk.Consent]) {
	for _, d := range c.Decisions {
		if d.Number == x.decision {
			d.Consents = append(d.Consents, x.part)
		}
	}
}

var noticeFields = selecting(func(n *desk.Notice) row {
	return row{
		{"number", &n.Number}, {"kind", &n.Kind}, {"reinsurer", &n.Reinsurer}, {"text", &n.Text}, {"brief", &n.Brief},
		{"written_at", &n.WrittenAt}, {"sent_on", &n.SentOn}, {"cancelled", &n.Cancelled},
		{"coalesce((SELECT state FROM mails m WHERE (m.case_id, notice) = (n.case_id, number)), '')", &n.Mail},
	}
})

var noteFields = selecting(func(n *desk.Note) row {
	return row{{"u.id", &n.By.ID}, {"u.name", &n.By.Name}, {"at", &n.At}, {"text", &n.Text}}
})
