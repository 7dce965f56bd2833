package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Retention is the most that the insurer keeps on one life.
type Retention struct {
	// FlatExtraPerTable is the flat extra per 1,000 that counts as one table, for this look-up alone. With 0, none counts.
	FlatExtraPerTable float64        `json:"flat_extra_per_table,omitzero"`
	Limits            []RetentionRow `json:"limit"`
}

// RetentionRow is the limit at some issue ages, for ratings up to a number of tables and above the next row down.
type RetentionRow struct {
	IssueAges  Band           `json:"issue_ages,omitzero"`
	UpToTables float64        `json:"up_to_tables"`
	Amount     *money.Dollars `json:"amount"`
}

const maxRetentionTables = 99

// Kind is KindRetention.
func (*Retention) Kind() Kind { return KindRetention }

func (*Retention) references() []reference { return nil }

// Problems lists what is wrong with the schedule.
func (s *Retention) Problems() field.Problems {
	var ps field.Problems
	ps.Within("flat_extra_per_table", s.FlatExtraPerTable, 0, 100)
	ps.Count("limit", len(s.Limits), 1, MaxRows)
	for i, row := range s.Limits[:min(len(s.Limits), MaxRows)] {
		var inner field.Problems
		row.IssueAges.check(&inner, "issue_ages")
		if !(row.UpToTables >= 0 && row.UpToTables <= maxRetentionTables) {
			inner.Add("up_to_tables", "must be a number of tables from 0 to %d, such as 4 for 200%%", maxRetentionTables)
		}
		if row.Amount == nil {
			inner.Add("amount", "is required")
		} else {
			inner.Within("amount", float64(*row.Amount), 0, float64(money.Max))
		}
		clashes := func(other RetentionRow) bool {
			return other.UpToTables == row.UpToTables && other.IssueAges.overlaps(row.IssueAges)
		}
		if earlier := slices.IndexFunc(s.Limits[:i], clashes); earlier >= 0 {
			inner.Add("issue_ages", "overlaps row %d at the same rating", earlier+1)
		}
		ps.NestAt("limit", i, inner)
	}
	return ps
}

// Tables is a rating with its flat extras counted as tables.
func (s *Retention) Tables(rating pricing.Rating) float64 {
	if s.FlatExtraPerTable == 0 {
		return rating.Tables()
	}
	return tidy(rating.Tables() + rating.Flat(1)/s.FlatExtraPerTable)
}

// Limit is nothing above the schedule's highest rating. An age that the schedule leaves out has no answer.
func (s *Retention) Limit(issueAge int, tables float64) (limit money.Dollars, ok bool) {
	var band *RetentionRow
	for i := range s.Limits {
		row := &s.Limits[i]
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
