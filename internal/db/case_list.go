package db

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// inTray may use $1, which is today.
func inTray(tray desk.Tray) string {
	switch tray {
	case desk.Expiring:
		const hasDeadline = `state IN ('shopped', 'awaiting_approval', 'decided', 'accepted')`
		return fmt.Sprintf(hasDeadline+` AND deadline <= $1::date + %d`, desk.ExpiringDays)
	case desk.ToNotify:
		return `due_notices > 0`
	case desk.ToAnswer:
		return `queries > 0`
	case desk.InDiary:
		return `diary <= $1 AND NOT ` + hasStep(desk.StepExtend)
	case desk.OnReplies:
		postponed := hasStep(desk.StepAwaitDate) + ` AND diary > $1`
		return `steps <> '{}' AND (` + hasStep(desk.StepAwaitReply, desk.StepAwaitFinal) + ` OR ` + postponed + `)`
	}
	if steps := tray.Steps(); steps != nil {
		return `steps <> '{}' AND ` + hasStep(steps...) // the first part picks the index
	}
	return `true`
}

func hasStep(steps ...desk.Step) string {
	codes := make([]string, len(steps))
	for i, step := range steps {
		codes[i] = string(step)
	}
	return `steps && '{` + strings.Join(codes, ",") + `}'`
}

// orderBy puts the newest and the largest first, unless the order is reversed.
func orderBy(order desk.Order, reversed bool) string {
	column := sortColumn(order)
	largestFirst := column == `opened_at` || column == `face`
	switch {
	case largestFirst == reversed:
		return column + `, c.id`
	case order == desk.ByDeadline:
		return column + ` DESC NULLS LAST, c.id DESC`
	}
	return column + ` DESC, c.id DESC`
}

func sortColumn(order desk.Order) string {
	switch order {
	case desk.ByDeadline:
		return `deadline`
	case desk.ByFace:
		return `face`
	case desk.ByName:
		return `left(search_text, 60)`
	case desk.ByState:
		return `state`
	case desk.ByUnderwriter:
		return `array_position(ARRAY (SELECT id FROM users ORDER BY lower(name), id), underwriter_id)`
	}
	return `opened_at`
}

func caseWhere(f desk.Filter, today civil.Date) where {
	w := where{sql: `$1::date IS NOT NULL AND ` + inTray(f.Tray), args: []any{today}}
	for word := range strings.FieldsSeq(typed.Folded(f.Words)) {
		const numbered = `(SELECT life_id FROM ` + outsideByLife + ` WHERE strpos(lower(number), %[1]s) > 0)`
		w.and(true, `(strpos(search_text, %[1]s) > 0 OR life_id IN `+numbered+` OR second_life_id IN `+numbered+`)`, word)
	}
	w.and(len(f.States) > 0, `state = ANY (%s)`, f.States)
	w.and(f.Underwriter != 0, `underwriter_id = %s`, f.Underwriter)
	w.and(f.Product != "", `product = %s`, f.Product)
	w.and(f.Life != 0, `(life_id = %[1]s OR second_life_id = %[1]s)`, f.Life)
	w.and(f.FormerLife != 0, `former_life_ids <> '{}'
		AND former_life_ids && ARRAY (SELECT id FROM lives WHERE id = %[1]s OR merged_into = %[1]s)`, f.FormerLife)
	w.and(f.Reinsurer != "", `EXISTS (SELECT FROM submissions WHERE case_id = c.id AND reinsurer = %s)`, f.Reinsurer)
	return w
}

const maxCandidates = 5000

// candidates narrows a search to the cases that have every run of three letters in its words. Words that are too short
// or too common for that are left to a scan, which soon fills its page. The subquery hides from the planner how common
// they are, or it would pass over the index and work out each case's runs afresh.
func (t *Tx) candidates(text string) (ids []int64, narrowed bool, err error) {
	words := strings.Fields(typed.Folded(text))
	if !hasTrigram(words) {
		return nil, false, nil
	}
	ids, err = many(t, sole[int64], `WITH numbered AS (
			SELECT life_id FROM `+outsideByLife+`, unnest($2::text[]) AS word WHERE strpos(lower(number), word) > 0)
		SELECT case_id FROM case_words WHERE trigrams(words) @> (SELECT trigrams($1))
		UNION ALL SELECT id FROM cases WHERE life_id = ANY (ARRAY (TABLE numbered))
		UNION ALL SELECT id FROM cases WHERE second_life_id = ANY (ARRAY (TABLE numbered))
		LIMIT $3`, planAfresh, strings.Join(words, " "), words, maxCandidates)
	return ids, len(ids) < maxCandidates, err
}

// FindCases gives for each filter one page of the cases that match, and how many match, as far as the filter has them counted.
// All are counted in one round trip, and listed in another.
func (t *Tx) FindCases(today civil.Date, filters ...desk.Filter) ([]desk.Listing, error) {
	listings := make([]desk.Listing, len(filters))
	conditions := make([]where, len(filters))
	var counts, pages pgx.Batch
	for i, f := range filters {
		ids, narrowed, err := t.candidates(f.Words)
		if err != nil {
			return nil, fmt.Errorf("searching for the words: %w", err)
		}
		listings[i].Filter = f
		conditions[i] = caseWhere(f, today)
		conditions[i].and(narrowed, `id = ANY (%s)`, ids)
		queueCount(&counts, &listings[i], conditions[i])
	}
	if err := t.tx.SendBatch(t.ctx, &counts).Close(); err != nil {
		return nil, fmt.Errorf("counting cases: %w", err)
	}
	for i := range listings {
		if listings[i].Total > 0 {
			queuePage(&pages, &listings[i], conditions[i])
		}
	}
	if pages.Len() == 0 {
		return listings, nil
	}
	if err := t.tx.SendBatch(t.ctx, &pages).Close(); err != nil {
		return nil, fmt.Errorf("listing cases: %w", err)
	}
	return listings, nil
}

func queueCount(batch *pgx.Batch, l *desk.Listing, w where) {
	counted := fmt.Sprintf(`SELECT FROM cases c WHERE %s LIMIT nullif(%d, 0)`, w.sql, l.CountedTo())
	batch.Queue(`SELECT count(*) FROM (`+counted+`) AS matching`, w.args...).QueryRow(func(row pgx.Row) error { return row.Scan(&l.Total) })
}

func queuePage(batch *pgx.Batch, l *desk.Listing, w where) {
	size := cmp.Or(l.Size, l.Total)
	order := orderBy(l.Order, l.Reversed)
	pageIDs := fmt.Sprintf(`SELECT id FROM cases c WHERE %s ORDER BY %s LIMIT %d OFFSET %d`, w.sql, order, size, max(0, l.Page-1)*size)
	sql := `SELECT ` + summaryFields.list + ` FROM (` + pageIDs + `) AS page
		JOIN cases c USING (id) JOIN lives l ON l.id = life_id JOIN users u ON u.id = underwriter_id ORDER BY ` + order
	batch.Queue(sql, w.args...).Query(func(rows pgx.Rows) (err error) {
		l.Cases, err = collect(rows, summaryFields.into)
		return err
	})
}

var summaryFields = selecting(func(s *desk.Summary) row {
	const productName = `coalesce((SELECT name FROM library_versions
		WHERE kind = 'product' AND key = product AND status = 'approved' ORDER BY number DESC LIMIT 1), product)`
	const voidBecause = `coalesce((SELECT end_cause FROM decisions
		WHERE case_id = c.id AND state IN ('draft', 'shopped') ORDER BY number DESC LIMIT 1), '')`
	const secondLife = `(SELECT jsonb_build_object('ID', id, 'Name', name, 'Birth', birth, 'Sex', sex)
		FROM lives WHERE id = second_life_id)`
	return slices.Concat(fieldsOfLife(&s.Life), row{
		{secondLife, &s.SecondLife}, {"second_class", &s.SecondClass},
		{"ref", &s.Ref}, {productName, &s.Product}, {"class", &s.Class}, {"face", &s.Face}, {"held", &s.Retained},
		{"own_rating", &s.OwnRating}, {"state", &s.State}, {"u.name", &s.Underwriter}, {"opened_at", &s.OpenedAt},
		{"sent", &s.Sent}, {"waiting", &s.Waiting}, {"offers", &s.Offers}, {"due_notices", &s.DueNotices},
		{"deadline", &s.Deadline}, {"steps", &s.Steps}, {"diary", &s.Diary}, {voidBecause, &s.VoidBecause},
	})
})

// CasesPastExpiry lists those with an offer that has run out unnoticed.
func (t *Tx) CasesPastExpiry(today civil.Date) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE next_expiry < $1 ORDER BY id`, today)
}
