package monthly

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// stored is a row with what the database knows of it and of its case.
type stored struct {
	activity.Row
	month civil.Month
	// shopped is the month of its case's cohort, if that is not its own. Ended is that in which an ongoing row ended, if it has.
	shopped, ended civil.Month
	caseOpen       bool
}

func (s stored) key(by activity.Group) string {
	switch by {
	case activity.ByMonth:
		return fmt.Sprint(int(s.month))
	case activity.ByReinsurer:
		return string(s.Reinsurer)
	case activity.ByDays:
		return fmt.Sprint(s.Reinsurer, "/", s.Days)
	case activity.ByState:
		return string(s.State)
	case activity.ByRating:
		return s.Rating
	case activity.ByPrice:
		return s.price()
	case activity.ByBandAndPrice:
		return s.Rating + "/" + s.price()
	}
	return ""
}

func (s stored) price() string {
	if s.Terms == nil || s.Terms.LowestPremiumCents == 0 {
		return activity.UnknownPrice
	}
	return []string{activity.Cheaper, activity.SamePrice, activity.Dearer}[1+cmp.Compare(s.Terms.ExtraPremiumCents, 0)]
}

func (s stored) total(key string) activity.Total {
	total := activity.Total{Kind: s.Kind, Key: key, Label: key, Count: 1, Amounts: s.Amounts}
	if s.Terms != nil {
		sign := int64(cmp.Compare(s.Face, 0))
		total.LowestPremiumCents = sign * s.Terms.LowestPremiumCents
		total.ExtraPremiumCents = sign * s.Terms.ExtraPremiumCents
	}
	return total
}

func (s stored) answers(q activity.Query) bool {
	switch {
	case s.month < q.From || s.month > q.To:
		return false
	case q.Kinds != nil && !slices.Contains(q.Kinds, s.Kind):
		return false
	case q.Ongoing && s.ended != 0 && s.ended <= q.To:
		return false
	case q.StillOpen && !s.caseOpen:
		return false
	case q.Key != "" && q.Key != s.key(q.By):
		return false
	}
	return cmp.Or(s.shopped, s.month) >= q.SentFrom
}

// booksOf answers queries from some rows, on 10 April 2026.
func booksOf(rows ...stored) *Books {
	books := &Books{
		Act:        desk.Act{At: april.First().AddDays(9).Time(), Settings: company.Settings{Company: "Sample Life", TimeZone: "UTC"}},
		Reinsurers: []library.Reinsurer{{Key: "alder", Name: "Alder"}, {Key: "cedar", Name: "Cedar"}, {Key: "elm", Name: "Elm"}},
	}
	books.ByImpairment = func(_, _ civil.Month) (ImpairmentCounts, error) { return ImpairmentCounts{}, nil }
	books.Decisions = func([]int64) ([]ExceptionDecision, error) { return nil, nil }
	books.Totals = func(q activity.Query) (totals []activity.Total, _ error) {
		for _, row := range rows {
			if row.answers(q) {
				totals = append(totals, row.total(row.key(q.By)))
			}
		}
		return totals, nil
	}
	books.Rows = func(q activity.Query, skip, limit int) (booked []activity.Booked, _ error) {
		for i, row := range rows {
			if row.answers(q) {
				ref := desk.Ref(fmt.Sprint("FAC-", i+1))
				booked = append(booked, activity.Booked{ID: int64(i), Month: row.month, Ref: ref, Row: row.Row})
			}
		}
		booked = booked[skip:]
		if limit > 0 {
			booked = booked[:min(limit, len(booked))]
		}
		return booked, nil
	}
	return books
}

func reportOf(t *testing.T, typed string, rows ...stored) *Report {
	report, err := booksOf(rows...).Report(period(t, typed))
	require.NoError(t, err)
	return report
}

func tableIn(t *testing.T, r *Report, name string) *render.Table {
	tables := r.Document.Tables()
	index := slices.IndexFunc(tables, func(table *render.Table) bool { return table.Name == name })
	require.GreaterOrEqual(t, index, 0, name)
	return tables[index]
}

// lines writes a table's rows and its total as people see them.
func lines(table *render.Table) (all []string) {
	for _, row := range append(slices.Clone(table.Rows), table.Total) {
		var cells []string
		for _, cell := range row {
			cells = append(cells, cell.String())
		}
		if row != nil {
			all = append(all, strings.Join(cells, " | "))
		}
	}
	return all
}
