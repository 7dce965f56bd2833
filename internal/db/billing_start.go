package db

import (
	"errors"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
)

// BillingStart loads the choice of a first month, if it has been made, and counts the policies that wait.
func (t *Tx) BillingStart() (inforce.BillingStart, error) {
	start, err := one(t, func(s *inforce.BillingStart) []any { return []any{&s.Month, &s.ChosenBy, &s.ChosenAt} },
		`SELECT month, name, chosen_at FROM billing_start JOIN users ON id = chosen_by`)
	if err != nil && !errors.Is(err, ErrNotFound) {
		return start, err
	}
	start.Waiting, err = one(t, sole[int], `SELECT count(*) FROM policy_diary WHERE waiting`)
	return start, err
}

// FirstBillingMonth is the one that was chosen, or none.
func (t *Tx) FirstBillingMonth() (civil.Month, error) {
	return one(t, sole[civil.Month], `SELECT coalesce(max(month), 0) FROM billing_start`)
}

// SaveBillingStart stores the choice, which is made once.
func (t *Tx) SaveBillingStart(month civil.Month, act desk.Act) error {
	return t.add("billing_start", row{{"sole", true}, {"month", month}, {"chosen_by", act.By.ID}, {"chosen_at", act.At}})
}

// PoliciesToTakeOver lists some of an earlier release's that can move on: to their terms, or to a first month that has been chosen.
func (t *Tx) PoliciesToTakeOver(most int) ([]int64, error) {
	return many(t, sole[int64], `SELECT policy_id FROM policy_diary LEFT JOIN policy_terms USING (policy_id)
		WHERE waiting AND (terms IS NULL OR EXISTS (SELECT FROM billing_start) AND NOT terms ? 'withdrawn')
		ORDER BY policy_id LIMIT $1`, most)
}
