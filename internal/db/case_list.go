package db

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// inTray may use $1, which is today.
func inTray(tray desk.Tray) string {
	switch tray {
	case desk.Expiring:
		return fmt.Sprintf(`state IN ('shopped', 'awaiting_approval', 'decided', 'accepted') AND deadline <= $1::date + %d`, desk.ExpiringDays)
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

func orderBy(order desk.Order, reversed bool) string {
	column, descending, nulls := `opened_at`, true, ``
	switch order {
	case desk.ByDeadline:
		column, descending, nulls = `deadline`, false, ` NULLS LAST`
	case desk.ByFace:
		column = `face`
	case desk.ByName:
		column, descending = `left(search_text, 60)`, false
	case desk.ByState:
		column, descending = `state`, false
	case desk.ByUnderwriter:
		column, descending = `array_position(ARRAY (SELECT id FROM users ORDER BY lower(name), id), underwriter_id)`, false
	}
	if descending != reversed {
		return column + ` DESC` + nulls + `, c.id DESC`
	}
	return column + `, c.id`
}

func caseWhere(f desk.Filter, today civil.Date) where {
	w := where{sql: `$1::date IS NOT NULL AND ` + inTray(f.Tray), args: []any{today}}
	for word := range strings.FieldsSeq(typed.Folded(f.Words)) {
		w.and(true, `(strpos(search_text, %[1]s) > 0 
			OR life_id IN (SELECT life_id FROM `+outsidePolicies+` WHERE strpos(lower(number), %[1]s) > 0))`, word)
	}
	w.and(len(f.States) > 0, `state = ANY (%s)`, f.States)
	w.and(f.Underwriter != 0, `underwriter_id = %s`, f.Underwriter)
	w.and(f.Product != "", `product = %s`, f.Product)
	w.and(f.Life != 0, `life_id = %s`, f.Life)
	w.and(f.Reinsurer != "", `EXISTS (SELECT FROM submissions WHERE case_id = c.id AND reinsurer = %s)`, f.Reinsurer)
	return w
}

const maxCandidates = 5000

// candidates narrows a search to the cases that have every run of three letters in its words. Words that are too short
// or too common for that are left to a scan, which soon fills its page.
func (t *Tx) candidates(text string) (ids []int64, narrowed bool, err error) {
	words := strings.Fields(typed.Folded(text))
	if !slices.ContainsFunc(words, func(word string) bool { return utf8.RuneCountInString(word) >= 3 }) {
		return nil, false, nil
	}
	ids, err = many(t, sole[int64], `SELECT case_id FROM case_words WHERE trigrams(words) @> trigrams($1)
		UNION ALL SELECT id FROM cases WHERE life_id = ANY (ARRAY (
			SELECT life_id FROM `+outsidePolicies+`, unnest($2::text[]) AS word WHERE strpos(lower(number), word) > 0))
		LIMIT $3`, planAfresh, strings.Join(words, " "), words, maxCandidates)
	return ids, len(ids) < maxCandidates, err
}

// FindCases gives one page of the cases that match, and how many match, as far as the filter has them counted.
func (t *Tx) FindCases(f desk.Filter, today civil.Date) (page []desk.Summary, total int, err error) {
	w := caseWhere(f, today)
	if ids, narrowed, err := t.candidates(f.Words); err != nil {
		return nil, 0, err
	} else if narrowed {
		w.and(true, `id = ANY (%s)`, ids)
	}
	total, err = one(t, sole[int], fmt.Sprintf(`SELECT count(*) FROM (SELECT FROM cases c WHERE %s LIMIT nullif(%d, 0)) AS matching`, w.sql, f.CountedTo()), w.args...)
	if err != nil || total == 0 {
		return nil, 0, err
	}
	size, order := cmp.Or(f.Size, total), orderBy(f.Order, f.Reversed)
	page, err = many(t, func(s *desk.Summary) []any {
		return append(intoLife(&s.Life), &s.Ref, &s.Product, &s.Class, &s.Face, &s.Held, &s.OwnRating, &s.State, &s.Underwriter, &s.OpenedAt,
			&s.Sent, &s.Waiting, &s.Offers, &s.DueNotices, &s.Deadline, &s.Steps, &s.Diary, &s.VoidBecause)
	}, fmt.Sprintf(`SELECT `+lifeColumns+`, ref,
			coalesce((SELECT name FROM library_versions WHERE kind = 'product' AND key = product AND status = 'approved' ORDER BY number DESC LIMIT 1), product),
			class, face, held, own_rating, state, u.name, opened_at, sent, waiting, offers, due_notices, deadline, steps, diary,
			coalesce((SELECT end_cause FROM decisions WHERE case_id = c.id AND state IN ('draft', 'shopped') ORDER BY number DESC LIMIT 1), '')
		FROM (SELECT id FROM cases c WHERE %s ORDER BY %s LIMIT %d OFFSET %d) AS page
			JOIN cases c USING (id) JOIN lives l ON l.id = life_id JOIN users u ON u.id = underwriter_id ORDER BY %[2]s`, w.sql, order, size, max(0, f.Page-1)*size), w.args...)
	return page, total, err
}

// CasesPastExpiry lists those with an offer that has run out unnoticed.
func (t *Tx) CasesPastExpiry(today civil.Date) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE next_expiry < $1 ORDER BY id`, today)
}
