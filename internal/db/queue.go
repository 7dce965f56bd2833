package db

import (
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
)

const (
	// isQueued takes today as $1, and is answered from the index queued_cases.
	isQueued = `(steps <> '{}' OR due_notices > 0 OR queries > 0 OR diary <= $1)`

	// These bound the queue's work on an Inbox that has been left to fill.
	mailInQueue        = 200
	lettersSearchedFor = 20_000
)

// QueueEntries lists the cases that wait for anything. Given a user, it may leave out others' cases, and counts those that it does.
func (t *Tx) QueueEntries(today civil.Date, only *access.User) (entries []desk.QueueEntry, leftOut int, err error) {
	mail, err := t.waitingMail()
	if err != nil {
		return nil, 0, fmt.Errorf("finding the cases that have mail: %w", err)
	}
	withMail := make([]int64, len(mail))
	mailByCase := map[int64][]desk.WaitingMail{}
	for i, m := range mail {
		withMail[i] = m.CaseID
		mailByCase[m.CaseID] = append(mailByCase[m.CaseID], m)
	}
	isWanted := `true`
	if only != nil {
		approves := only.Can(access.ApproveOverrides)
		isWanted = fmt.Sprintf(`(underwriter_id = %d OR %t AND %s)`, only.ID, approves, hasStep(desk.ApproverSteps...))
		leftOut, err = one(t, sole[int], `SELECT count(*) FROM cases WHERE `+isQueued+` AND NOT `+isWanted, today)
		if err != nil {
			return nil, 0, fmt.Errorf("counting the queue: %w", err)
		}
	}
	entries, err = t.queueEntries(selectEntries+isQueued+` AND `+isWanted+`
		UNION ALL `+selectEntries+`id = ANY ($2) AND `+isQueued+` IS NOT TRUE`, today, withMail)
	if err != nil {
		return nil, 0, fmt.Errorf("listing the queue: %w", err)
	}
	for i := range entries {
		entries[i].Mail = mailByCase[entries[i].CaseID]
	}
	return entries, leftOut, nil
}

// selectEntries gives its dates as civil.Date counts them.
const selectEntries = `SELECT id, underwriter_id, state, array_to_string(steps, ' '), ` +
	`coalesce(deadline - date '0001-01-01' + 1, 0), coalesce(diary - date '0001-01-01' + 1, 0), due_notices, queries FROM cases WHERE `

// queueEntries scans plain numbers and strings, since a queue has thousands of rows and the driver is slow to fill other types.
// Entries with the same steps share their list.
func (t *Tx) queueEntries(sql string, args ...any) (entries []desk.QueueEntry, err error) {
	rows, err := t.tx.Query(t.ctx, sql, args...)
	if err != nil {
		return nil, err
	}
	var e desk.QueueEntry
	var state, steps string
	var deadline, diary int32
	stepLists := map[string][]desk.Step{}
	into := []any{&e.CaseID, &e.UnderwriterID, &state, &steps, &deadline, &diary, &e.DueNotices, &e.Queries}
	_, err = pgx.ForEachRow(rows, into, func() error {
		if stepLists[steps] == nil {
			for step := range strings.FieldsSeq(steps) {
				stepLists[steps] = append(stepLists[steps], desk.Step(step))
			}
		}
		e.State = desk.State(state)
		e.Steps = stepLists[steps]
		e.Deadline = civil.Date(deadline)
		e.Diary = civil.Date(diary)
		entries = append(entries, e)
		return nil
	})
	return entries, err
}

// waitingMail goes by references alone. Matching by name takes loading cases for each item, which is left to the Inbox.
func (t *Tx) waitingMail() ([]desk.WaitingMail, error) {
	return many(t, func(m *desk.WaitingMail) []any { return []any{&m.CaseID, &m.ItemID, &m.AddedAt} }, `
		SELECT c.id, i.id, added_at FROM (
			SELECT id, added_at, case_refs, added_for || ARRAY (
				SELECT upper(translate(found[1], ' ', '-')) FROM regexp_matches(left(words, $2), '\mfac \d{4} \d+', 'g') AS found) AS refs
			FROM inbox_items WHERE status = 'waiting' ORDER BY id LIMIT $1) AS i
		JOIN cases c ON ref = ANY (refs) AND ref <> ALL (case_refs) ORDER BY i.id`, mailInQueue, lettersSearchedFor)
}

// CasesByID loads some cases, in no order.
func (t *Tx) CasesByID(ids []int64) ([]*desk.Case, error) { return t.cases(`c.id = ANY ($1)`, ids) }

// HasCases says whether the desk has any.
func (t *Tx) HasCases() (bool, error) { return one(t, sole[bool], `SELECT EXISTS (SELECT FROM cases)`) }
