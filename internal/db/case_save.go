package db

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// TakeRefs uses up the next of a year's case numbers, with no gaps, and gives the last.
func (t *Tx) TakeRefs(year, count int) (desk.Ref, error) {
	number, err := one(t, sole[int], `INSERT INTO case_numbers (year, last) VALUES ($1, $2)
		ON CONFLICT (year) DO UPDATE SET last = case_numbers.last + $2 RETURNING last`, year, count)
	return desk.Ref(fmt.Sprintf("FAC-%d-%04d", year, number)), err
}

// SaveCase stores a case and its parts, and gives a new one its ID. Columns that never change are written only once.
func (t *Tx) SaveCase(c *desk.Case, act desk.Act) error {
	search := searchText(c)
	if err := t.saveCaseRow(c, c.Progress(act), search); err != nil {
		return fmt.Errorf("storing case %s: %w", c.Ref, err)
	}
	if c.Policy.Face != 0 {
		owners := row{{"case_id", c.ID}, {"life_id", c.Life.ID}, {"second_life_id", secondLifeID(c)}}
		if err := t.savePolicy(&c.Policy, owners); err != nil {
			return fmt.Errorf("storing the policy of %s: %w", c.Ref, err)
		}
	}
	stored := t.takeStoredParts(c)
	var batch pgx.Batch
	queuePolicyCessions(&batch, &c.Policy)
	batch.Queue(`INSERT INTO case_words AS w (case_id, words) VALUES ($1, $2)
		ON CONFLICT (case_id) DO UPDATE SET words = $2 WHERE w.words <> $2`, c.ID, search)
	for position, s := range c.Submissions {
		if !stored.submissions[stateOfSubmission(s)] {
			queueSubmission(&batch, c, position, s)
		}
		queueReplies(&batch, c, s, stored)
		queueMarks(&batch, c, s)
	}
	for _, d := range c.Decisions {
		queueDecision(&batch, c, d)
	}
	queueNotices(&batch, c, stored)
	for i, n := range c.Notes {
		notes := row{{"case_id", c.ID}, {"number", i + 1}, {"user_id", n.By.ID}, {"at", n.At}, {"text", n.Text}}
		notes.queue(&batch, "notes", "case_id, number", nil)
	}
	if err := t.tx.SendBatch(t.ctx, &batch).Close(); err != nil {
		return fmt.Errorf("storing the parts of case %s: %w", c.Ref, err)
	}
	return nil
}

// searchText starts with the first life's name, by which lists are sorted.
func searchText(c *desk.Case) string {
	born := func(life desk.Life) string { return life.Birth.String() + " " + life.Birth.ISO() }
	words := []string{c.Life.Name, string(c.Ref), c.Application, c.Policy.Number, c.Agent, c.Impairment, born(c.Life)}
	if c.SecondLife != nil {
		words = append(words, c.SecondLife.Name, born(*c.SecondLife))
	}
	return typed.Folded(strings.Join(words, " "))
}

func secondLifeID(c *desk.Case) *int64 {
	if c.SecondLife == nil {
		return nil
	}
	return &c.SecondLife.ID
}

func (t *Tx) saveCaseRow(c *desk.Case, p desk.Progress, search string) (err error) {
	values := row{
		{"life_id", c.Life.ID}, {"second_life_id", secondLifeID(c)}, {"application", c.Application}, {"product", c.Product},
		{"class", c.Class}, {"face", c.Face}, {"applied_on", c.AppliedOn}, {"policy_date", c.PolicyDate}, {"own_rating", c.OwnRating},
		{"actual_rating", c.ActualRating}, {"actual_reason", c.ActualReason}, {"other_cover", c.OtherCover},
		{"no_other_cover", c.HasNoOtherCover()}, {"impairment_code", c.ImpairmentCode},
		{"impairment", c.Impairment}, {"agent", c.Agent}, {"underwriter_id", c.Underwriter.ID}, {"state", c.State},
		{"opened_at", c.OpenedAt}, {"revision", c.Revision}, {"terms_revision", c.TermsRevision}, {"breaches", orEmpty(c.Breaches)},
		{"diary_cleared_at", c.DiaryClearedAt}, {"correcting", c.Correcting}, {"risk_changed_at", c.RiskChangedAt},
		{"second_class", c.SecondClass}, {"benefit_option", c.Funding.Option}, {"premium_years", c.Funding.PremiumYears},
		{"funded_to_age", c.Funding.FundedToAge}, {"former_life_ids", orEmpty(c.FormerLives)}, {"before_upgrade", c.BeforeUpgrade},
		{"pool", c.Pool}, {"pool_taken_at", c.PoolTakenAt}, {"cover_doubts", orEmpty(c.CoverDoubts)},

		{"held", c.Retained()}, {"sent", p.Sent}, {"waiting", p.Waiting}, {"offers", p.Offers}, {"due_notices", p.DueNotices},
		{"deadline", p.Deadline}, {"next_expiry", p.NextExpiry}, {"steps", orEmpty(p.Steps)}, {"diary", p.Diary},
		{"search_text", search}, {"queries", len(c.Queries())}, {"held_growth", c.CountedKept() - c.Retained()},
	}
	if c.ID == 0 {
		c.ID, err = t.addForID("cases", append(values, row{{"ref", c.Ref}}...))
		return err
	}
	return t.set("cases", c.ID, values)
}

func queueSubmission(batch *pgx.Batch, c *desk.Case, position int, s *desk.Submission) {
	submission := row{{"case_id", c.ID}, {"reinsurer", s.Reinsurer}, {"position", position}}
	submission.queue(batch, "submissions", "case_id, reinsurer", row{
		{"sent_at", s.SentAt}, {"face", s.Face}, {"outdated", s.Outdated}, {"expiry_noted", s.ExpiryNoted}, {"changed_at", s.ChangedAt},
	})
}

func queueReplies(batch *pgx.Batch, c *desk.Case, s *desk.Submission, stored storedParts) {
	// Of the replies already stored, only the last can have changed, unless a mark has let another count.
	first := slices.IndexFunc(s.Replies, func(r desk.Reply) bool { return r.Revision > c.StoredRevision })
	if len(s.Marks) > 0 {
		first = 1
	} else if first < 0 {
		first = len(s.Replies)
	}
	for number := max(1, first); number <= len(s.Replies); number++ {
		if !stored.replies[stateOfReply(s, number)] {
			queueReply(batch, c, s, number)
		}
	}
	for i, reply := range s.Earlier {
		if reply.Revision > c.StoredRevision {
			queueReply(batch, c, s, -(i + 1))
		}
	}
}

func queueReply(batch *pgx.Batch, c *desk.Case, s *desk.Submission, number int) {
	r := s.Reply(number)
	letter := cmp.Or(r.Letter, &desk.Letter{})
	reply := row{
		{"case_id", c.ID}, {"reinsurer", s.Reinsurer}, {"number", number}, {"kind", r.Kind}, {"rating", r.Rating},
		{"conditional", r.Conditional}, {"class", r.Class}, {"rate_percent", r.RatePercent}, {"capacity", r.Capacity},
		{"postpone_months", r.PostponeMonths}, {"postpone_until", r.PostponeUntil}, {"reconsider_months", r.ReconsiderMonths},
		{"reconsider_on", r.ReconsiderOn}, {"conditions", orEmpty(r.Conditions)}, {"exclusions", orEmpty(r.Exclusions)}, {"words", r.Words},
		{"received_at", r.ReceivedAt}, {"expires", r.Expires}, {"entered_by", r.EnteredBy.ID}, {"entered_at", r.EnteredAt},
		{"revision", r.Revision}, {"letter_name", letter.Name}, {"letter_hash", letter.Hash}, {"letter_bytes", letter.Bytes},
	}
	reply.queue(batch, "replies", "case_id, reinsurer, number", row{{"followed_up_at", r.FollowedUpAt}, {"reading", r.Reading}})
}

func queueMarks(batch *pgx.Batch, c *desk.Case, s *desk.Submission) {
	for i, m := range s.Marks {
		if m.Revision <= c.StoredRevision {
			continue
		}
		mark := row{
			{"case_id", c.ID}, {"reinsurer", s.Reinsurer}, {"number", i + 1}, {"kind", m.Kind}, {"reply", m.Reply},
			{"condition", m.Condition}, {"beside", m.Beside}, {"reason", m.Reason}, {"user_id", m.By.ID}, {"at", m.At},
			{"revision", m.Revision},
		}
		mark.queue(batch, "reply_marks", "case_id, reinsurer, number", nil)
	}
}

func queueDecision(batch *pgx.Batch, c *desk.Case, d *desk.Decision) {
	var approver *int64
	if d.ApprovedBy.ID != 0 {
		approver = &d.ApprovedBy.ID
	}
	decision := row{
		{"case_id", c.ID}, {"number", d.Number}, {"issue_rating", d.IssueRating}, {"reduced_commission", d.ReducedCommission},
		{"retained", d.Retained}, {"profit_cents", d.ProfitCents}, {"worksheet", d.Worksheet}, {"override", d.Override},
		{"reason", d.Reason}, {"decided_by", d.DecidedBy.ID}, {"decided_at", d.DecidedAt}, {"flags", d.Flags},
		{"class_warning", d.ClassWarning}, {"kept_multiple", d.KeptMultiple}, {"ultimate_multiple", d.UltimateMultiple}, {"pool", d.Pool},
	}
	decision.queue(batch, "decisions", "case_id, number", row{
		{"approved_by", approver}, {"approved_at", d.ApprovedAt}, {"accepted_on", d.AcceptedOn}, {"place_by", d.PlaceBy},
		{"kept_in_full", d.KeptInFull}, {"ended_at", d.EndedAt}, {"end_cause", d.EndCause}, {"review", c.ReviewOf(d)},
		{"kept_since", d.KeptSince}, {"rejected", d.Rejected},
	})
	for i, r := range d.Reviews {
		review := row{
			{"case_id", c.ID}, {"decision", d.Number}, {"number", i + 1},
			{"step", r.Step}, {"user_id", r.By.ID}, {"at", r.At}, {"text", r.Text},
		}
		review.queue(batch, "reviews", "case_id, decision, number", nil)
	}
	for position, x := range d.Cessions {
		reply := &x.Reply
		if x.Automatic {
			reply = nil
		}
		cession := row{
			{"case_id", c.ID}, {"decision", d.Number}, {"position", position},
			{"reinsurer", x.Reinsurer}, {"reply", reply}, {"automatic", x.Automatic}, {"ceded", x.Ceded}, {"needs_consent", x.NeedsConsent},
		}
		cession.queue(batch, "cessions", "case_id, decision, position", nil)
	}
	for _, x := range d.Consents {
		consent := row{{"case_id", c.ID}, {"decision", d.Number}, {"reinsurer", x.Reinsurer}}
		consent.queue(batch, "consents", "case_id, decision, reinsurer", row{
			{"given_on", x.On}, {"note", x.Note}, {"user_id", x.By.ID}, {"at", x.At},
		})
	}
}

func queueNotices(batch *pgx.Batch, c *desk.Case, stored storedParts) {
	for _, n := range c.Notices {
		if stored.notices[stateOfNotice(n)] {
			continue
		}
		notice := row{
			{"case_id", c.ID}, {"number", n.Number}, {"kind", n.Kind}, {"reinsurer", n.Reinsurer},
			{"text", n.Text}, {"brief", n.Brief}, {"written_at", n.WrittenAt},
		}
		notice.queue(batch, "notices", "case_id, number", row{{"sent_on", n.SentOn}, {"cancelled", n.Cancelled}})
	}
	if slices.ContainsFunc(c.Notices, func(n *desk.Notice) bool { return n.Brief != "" && !n.Due() }) {
		// A notice that was cancelled, or sent by hand, needs no mail.
		batch.Queue(`UPDATE mails m SET state = 'dropped' FROM notices n
			WHERE m.case_id = $1 AND (n.case_id, n.number) = (m.case_id, m.notice)
			AND m.state NOT IN ('sent', 'dropped') AND (n.cancelled OR n.sent_on IS NOT NULL)`, c.ID)
	}
}

// CasesToRecheck lists those that an upgrade has marked, the open ones first.
func (t *Tx) CasesToRecheck() ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE recheck ORDER BY steps = '{}', id`)
}

// MarkRechecked takes that mark away, and says whether the case had it.
func (t *Tx) MarkRechecked(ref desk.Ref) (bool, error) {
	return one(t, sole[bool], `WITH marked AS (UPDATE cases SET recheck = false WHERE ref = $1 AND recheck RETURNING id)
		SELECT EXISTS (SELECT FROM marked)`, ref)
}
