package monthly

import (
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// ExceptionDecision is the decision that a row of exception concerns.
type ExceptionDecision struct {
	RowID       int64
	ProfitCents int64
	// CostDollars is the profit that an override gave up against the recommendation. It is nil if there was none.
	CostDollars           *float64
	DecidedBy, ApprovedBy string
}

func (b *Books) decisionsOf(exceptions []activity.Booked) map[int64]ExceptionDecision {
	if b.err != nil || len(exceptions) == 0 {
		return nil
	}
	var ids []int64
	for _, row := range exceptions {
		if row.Kind != activity.Reopened { // that undoes a decision, and is no part of it
			ids = append(ids, row.ID)
		}
	}
	decisions, err := b.Decisions(ids)
	if err != nil {
		b.err = fmt.Errorf("finding the decisions behind the exceptions: %w", err)
	}
	byRow := map[int64]ExceptionDecision{}
	for _, decision := range decisions {
		byRow[decision.RowID] = decision
	}
	return byRow
}

// cells has the cost on the override's own row alone, so that the column can be added up.
func (d ExceptionDecision) cells(kind activity.Kind) []render.Cell {
	if d.DecidedBy == "" {
		return []render.Cell{render.Dash, render.Dash, {}, {}}
	}
	cost := render.Dash
	if kind == activity.Override && d.CostDollars != nil {
		cost = render.Dollars(*d.CostDollars)
	}
	profit := render.Dollars(float64(d.ProfitCents) / 100)
	return []render.Cell{profit, cost, render.Text(d.DecidedBy), render.Text(cmp.Or(d.ApprovedBy, "Not required"))}
}

func (b *Books) exceptionList(s span) *render.Table {
	q := s.query
	q.Kinds = activity.Exceptions
	// New columns go last, since programs may read the others by position.
	table := &render.Table{Name: "Exception list", Title: "Each exception", Columns: []string{
		"Case", "Exception", "Face", issueRatingColumn, issueClassColumn,
		"Expected profit", "Profit given up", "Decided by", "Decision approved by",
	}}
	rows := b.rows(q, 0, maxListed)
	decisions := b.decisionsOf(rows)
	for _, row := range rows {
		exception := render.Text(prose.Words(row.Kind))
		cells := []render.Cell{caseCell(row.Ref), exception, render.Dollars(row.Face), issueRatingCell(row), issueClassCell(row)}
		table.Add(append(cells, decisions[row.ID].cells(row.Kind)...)...)
	}
	if len(rows) > 0 {
		table.Note = "Profit given up is what an override earns less than the recommendation, so it is negative if it earns more. " +
			"It is a dash for other exceptions, and where nothing was recommended. Only an override can require approval."
	}
	if count := s.all(q.Kinds...).Count; count > maxListed {
		table.Note += fmt.Sprintf(" These are the first %d of %d. Each count above leads to all of its cases.", maxListed, count)
	}
	return table
}
