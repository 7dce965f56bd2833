package db

import (
	"fmt"
	"slices"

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
	c, err := t.soleCase(`c.ref = $1 FOR UPDATE OF c`, ref)
	if err != nil {
		return nil, err
	}
	if c.SecondLife != nil && !slices.Contains(lifeIDs, c.SecondLife.ID) {
		return t.LockCase(ref) // it was put on the case while this waited
	}
	t.noteStoredParts(c)
	return c, nil
}

// Case loads a case.
func (t *Tx) Case(ref desk.Ref) (*desk.Case, error) { return t.soleCase(`c.ref = $1`, ref) }

// CasesRetaining loads a life's cases that keep something, or have had a breach of retention.
func (t *Tx) CasesRetaining(lifeID int64) ([]*desk.Case, error) {
	return t.cases(onLife+` AND (c.held > 0 OR c.breaches <> '[]') ORDER BY c.id`, lifeID)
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

const changedAfter = `ref IN (SELECT case_ref FROM trail WHERE seq > %[1]s AND case_ref <> '' AND kind <> 'file.downloaded'
	UNION SELECT ref FROM trail JOIN cases USING (life_id) WHERE seq > %[1]s AND kind = 'life.erased')`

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
	w.and(p.ChangedAfter.Seq != 0, changedAfter, p.ChangedAfter.Seq)
	return t.cases(fmt.Sprintf(`%s ORDER BY c.id LIMIT %d`, w.sql, p.Limit), w.plannedAfresh()...)
}

// RecentCases loads, newest first, the cases that are open or were applied for from a date on.
func (t *Tx) RecentCases(from civil.Date, limit int) ([]*desk.Case, error) {
	return t.cases(`(c.state = ANY ($1) OR c.applied_on >= $2)
		ORDER BY c.state = ANY ($1) DESC, c.id DESC LIMIT $3`, desk.Open, from, limit)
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

// storedCase says which of the rarer parts a case has, so that the others need no query.
type storedCase struct {
	desk.Case
	hasSecondLife, hasPolicy, hasPapers bool
}

var caseFields = selecting(func(c *storedCase) row {
	return slices.Concat(fieldsOfLife(&c.Life), row{
		{"c.id", &c.ID}, {"ref", &c.Ref}, {"application", &c.Application}, {"product", &c.Product}, {"class", &c.Class},
		{"face", &c.Face}, {"applied_on", &c.AppliedOn}, {"policy_date", &c.PolicyDate}, {"own_rating", &c.OwnRating},
		{"actual_rating", &c.ActualRating}, {"actual_reason", &c.ActualReason}, {"other_cover", &c.OtherCover},
		{"other_cover > 0 OR no_other_cover", &c.OtherCoverKnown}, {"impairment_code", &c.ImpairmentCode},
		{"impairment", &c.Impairment}, {"agent", &c.Agent}, {"u.id", &c.Underwriter.ID}, {"u.name", &c.Underwriter.Name},
		{"state", &c.State}, {"opened_at", &c.OpenedAt}, {"c.revision", &c.Revision}, {"terms_revision", &c.TermsRevision},
		{"breaches", &c.Breaches}, {"diary_cleared_at", &c.DiaryClearedAt}, {"correcting", &c.Correcting},
		{"risk_changed_at", &c.RiskChangedAt}, {"second_class", &c.SecondClass}, {"benefit_option", &c.Funding.Option},
		{"premium_years", &c.Funding.PremiumYears}, {"funded_to_age", &c.Funding.FundedToAge},
		{"nullif(former_life_ids, '{}')", &c.FormerLives}, {"before_upgrade", &c.BeforeUpgrade},
		{"pool", &c.Pool}, {"pool_taken_at", &c.PoolTakenAt}, {"nullif(cover_doubts, '[]')", &c.CoverDoubts},
		{lastDecided(`'diary'`, `(SELECT id FROM policies WHERE case_id = c.id)`), &c.Reconsidered},
		{"second_life_id IS NOT NULL", &c.hasSecondLife}, {"(SELECT count(*) > 0 FROM policies WHERE case_id = c.id)", &c.hasPolicy},
		{"(SELECT count(*) > 0 FROM papers WHERE case_id = c.id)", &c.hasPapers},
	})
})

func (t *Tx) cases(condition string, args ...any) ([]*desk.Case, error) {
	rows, err := many(t, caseFields.into, `SELECT `+caseFields.list+`
		FROM cases c JOIN lives l ON l.id = c.life_id JOIN users u ON u.id = c.underwriter_id WHERE `+condition, args...)
	if err != nil {
		return nil, fmt.Errorf("loading cases: %w", err)
	}
	var cases []*desk.Case
	for i := range rows {
		rows[i].StoredRevision = rows[i].Revision
		cases = append(cases, &rows[i].Case)
	}
	if err := t.loadParts(rows); err != nil {
		return nil, fmt.Errorf("loading the parts of cases: %w", err)
	}
	return cases, nil
}
