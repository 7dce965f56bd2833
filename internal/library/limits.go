package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// Limits is a grid of amounts by issue age and rating, such as a retention schedule or a treaty's capacity.
type Limits []LimitRow

// LimitRow is the limit at some issue ages, for ratings up to a number of tables and above the next row down.
type LimitRow struct {
	IssueAges  Band           `json:"issue_ages,omitzero"`
	UpToTables float64        `json:"up_to_tables"`
	Amount     *money.Dollars `json:"amount"`
}

// MaxLimitTables is the highest rating that a grid can name.
const MaxLimitTables = 99

// At is nothing above the grid's highest rating. An age that the grid leaves out has no answer.
func (rows Limits) At(issueAge int, tables float64) (limit money.Dollars, ok bool) {
	var band *LimitRow
	for i := range rows {
		row := &rows[i]
		if !row.IssueAges.has(issueAge) {
			continue
		}
		ok = true
		if tables <= row.UpToTables && (band == nil || row.UpToTables < band.UpToTables) {
			band = row
			limit = *row.Amount
		}
	}
	return limit, ok
}

// RatedLife is a life as a grid of limits sees it. An uninsurable life is above every table.
type RatedLife struct {
	IssueAge int
	Tables   float64
}

// Highest is the higher of the lives' limits. An age that the grid leaves out has none.
func (rows Limits) Highest(lives ...RatedLife) money.Dollars {
	var highest money.Dollars
	for _, life := range lives {
		limit, _ := rows.At(life.IssueAge, life.Tables)
		highest = max(highest, limit)
	}
	return highest
}

func (rows Limits) check(ps *field.Problems, name string, least int) {
	ps.Count(name, len(rows), least, MaxRows)
	for i, row := range rows[:min(len(rows), MaxRows)] {
		var inner field.Problems
		row.IssueAges.check(&inner, "issue_ages")
		if !(row.UpToTables >= 0 && row.UpToTables <= MaxLimitTables) {
			inner.Add("up_to_tables", "must be a number of tables from 0 to %d, such as 4 for 200%%", MaxLimitTables)
		}
		if row.Amount == nil {
			inner.Add("amount", "is required")
		} else {
			inner.Within("amount", float64(*row.Amount), 0, float64(money.Max))
		}
		clashes := func(other LimitRow) bool {
			return other.UpToTables == row.UpToTables && other.IssueAges.Overlaps(row.IssueAges)
		}
		if earlier := slices.IndexFunc(rows[:i], clashes); earlier >= 0 {
			inner.Add("issue_ages", "overlaps row %d at the same rating", earlier+1)
		}
		ps.NestAt(name, i, inner)
	}
}
