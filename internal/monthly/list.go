package monthly

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// List is a page of the rows behind a figure. The table's total is that of all its pages.
type List struct {
	Title string
	Table *render.Table
	Count int
}

// column is left out of a list in which it is zero throughout.
type column struct {
	title string
	cell  func(activity.Amounts) render.Cell
	adds  bool
}

func cents(title string, of func(activity.Amounts) int64) column {
	return column{title, func(a activity.Amounts) render.Cell { return render.Cents(of(a)) }, true}
}

var listColumns = []column{
	{"Face", func(a activity.Amounts) render.Cell { return render.Dollars(a.Face) }, true},
	{"Kept", func(a activity.Amounts) render.Cell { return render.Dollars(a.Kept) }, true},
	{"Ceded", func(a activity.Amounts) render.Cell { return render.Dollars(a.Ceded) }, true},
	cents("Expected profit", func(a activity.Amounts) int64 { return a.ProfitCents }),
	cents("Profit goal", func(a activity.Amounts) int64 { return a.GoalCents }),
	cents("Gain", func(a activity.Amounts) int64 { return a.GainCents }),
	{"Tables saved", func(a activity.Amounts) render.Cell { return render.Number(float64(a.Saved)/hundredthsPerTable, 1) }, true},
	cents("Amount at risk", func(a activity.Amounts) int64 { return a.AtRiskCents }),
	cents("First-year premium", func(a activity.Amounts) int64 { return a.PremiumCents }),
	cents("Allowance", func(a activity.Amounts) int64 { return a.AllowanceCents }),
	cents("Net due", func(a activity.Amounts) int64 { return a.PremiumCents - a.AllowanceCents }),
	{"Offered (%)", func(a activity.Amounts) render.Cell { return render.Number(float64(a.Offered)/100, 0) }, false},
	{"Implied (%)", func(a activity.Amounts) render.Cell { return render.Number(float64(a.Implied)/100, 0) }, false},
}

// meanTables turns a sum of ratings into their mean, in tables above standard.
func meanTables(sum int64, count int) render.Cell {
	return render.Number((float64(sum)/float64(count)-10_000)/hundredthsPerTable, 1)
}

// List gives the rows of a query.
func (b *Books) List(q activity.Query, skip, limit int) (*List, error) {
	all := b.sums(q)
	total := all.of("", q.Kinds...)
	rows, err := b.Rows(q, skip, limit)
	if err != nil {
		return nil, err
	}
	columns := slices.DeleteFunc(slices.Clone(listColumns), func(c column) bool {
		return c.cell(total.Amounts).Number == 0 && !slices.ContainsFunc(rows, func(r activity.Booked) bool { return c.cell(r.Amounts).Number != 0 })
	})
	table := &render.Table{Name: "Cases", Title: "The cases", Columns: []string{"Case", "Event", "Entered in"}, Total: []render.Cell{render.Text("Total"), {}, {}}}
	for _, c := range columns {
		if table.Columns, table.Total = append(table.Columns, c.title), append(table.Total, render.Cell{}); c.adds {
			table.Total[len(table.Total)-1] = c.cell(total.Amounts)
		}
	}
	if slices.Equal(q.Kinds, []activity.Kind{activity.Priced}) && total.Count > 0 {
		table.Note = fmt.Sprintf("The means are %s tables offered and %s implied. A table is 25%% above the standard 100%%.", meanTables(total.Offered, total.Count), meanTables(total.Implied, total.Count))
	}
	if kept := slices.Index(table.Columns, "Kept"); kept >= 0 && slices.Equal(q.Kinds, []activity.Kind{activity.Breach}) {
		table.Columns[kept], table.Total[kept] = excessColumn, render.Cell{} // cases on one life share an excess
	}
	timed := slices.Contains(q.Kinds, activity.Replied)
	if timed {
		table.Columns, table.Total = append(table.Columns, "Working days"), append(table.Total, render.Cell{})
	}
	for _, row := range rows {
		event := prose.Words(row.Kind)
		if reinsurer := library.FindReinsurer(b.Reinsurers, row.Reinsurer); reinsurer != nil {
			event += ": " + reinsurer.Name
		} else if row.State != "" {
			event = row.State.Title()
		}
		cells := []render.Cell{render.Text(row.Ref).To("/cases/" + string(row.Ref)), render.Text(event), render.Text(row.Month.Short())}
		for _, c := range columns {
			cells = append(cells, c.cell(row.Amounts))
		}
		if timed {
			cells = append(cells, render.Count(row.Days))
		}
		table.Add(cells...)
	}
	return &List{Title: describe(q, all), Table: table, Count: total.Count}, b.err
}

func describe(q activity.Query, all sums) string {
	kinds := make([]string, len(q.Kinds))
	for i, kind := range q.Kinds {
		kinds[i] = strings.ReplaceAll(string(kind), "_", " ")
	}
	text := prose.Words(prose.Join(kinds))
	if parts := all.parts(); q.Key != "" && len(parts) == 1 {
		text += ", for " + parts[0].Label
	}
	switch {
	case q.Standing:
		text += ", standing at the end of " + q.To.String()
	case q.From == q.To:
		text += ", in " + q.To.String()
	case q.From != 0:
		text += ", from " + q.From.String() + " to " + q.To.String()
	}
	if q.SentFrom != 0 {
		text += ", on cases first shopped then"
	}
	if q.StillOpen {
		text += " and still open at the end"
	}
	return text
}
