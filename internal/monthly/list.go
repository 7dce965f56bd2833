package monthly

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// List is a page of the rows behind a figure. The table's total is that of all its pages.
type List struct {
	Title string
	Table *render.Table
	Count int
	// Net says how many placements are left, where the rows have reversals among them.
	Net string
}

// amountColumn is left out of a list in which it is zero throughout.
type amountColumn struct {
	title   string
	cell    func(activity.Amounts) render.Cell
	noTotal bool
}

func dollarsColumn(title string, of func(activity.Amounts) money.Dollars) amountColumn {
	return amountColumn{title: title, cell: func(a activity.Amounts) render.Cell { return render.Dollars(of(a)) }}
}

func centsColumn(title string, of func(activity.Amounts) int64) amountColumn {
	return amountColumn{title: title, cell: func(a activity.Amounts) render.Cell { return render.Cents(of(a)) }}
}

func ratingColumn(title string, hundredths func(activity.Amounts) int64) amountColumn {
	percent := func(a activity.Amounts) render.Cell { return render.Number(float64(hundredths(a))/100, 0) }
	return amountColumn{title: title, cell: percent, noTotal: true}
}

func asksOnlyFor(q activity.Query, kind activity.Kind) bool {
	return len(q.Kinds) == 1 && q.Kinds[0] == kind
}

func amountColumns(q activity.Query) []amountColumn {
	kept := dollarsColumn("Kept", func(a activity.Amounts) money.Dollars { return a.Kept })
	if asksOnlyFor(q, activity.Breach) {
		kept.title = excessColumn
		kept.noTotal = true // cases on one life share an excess
	}
	return []amountColumn{
		dollarsColumn("Face", func(a activity.Amounts) money.Dollars { return a.Face }),
		kept,
		dollarsColumn("Ceded", func(a activity.Amounts) money.Dollars { return a.Ceded }),
		centsColumn("Expected profit", func(a activity.Amounts) int64 { return a.ProfitCents }),
		centsColumn("Profit goal", func(a activity.Amounts) int64 { return a.GoalCents }),
		centsColumn("Gain", func(a activity.Amounts) int64 { return a.GainCents }),
		{title: "Tables saved", cell: tablesSaved},
		centsColumn("Amount at risk", func(a activity.Amounts) int64 { return a.AtRiskCents }),
		centsColumn("First-year premium", func(a activity.Amounts) int64 { return a.PremiumCents }),
		centsColumn("Allowance", func(a activity.Amounts) int64 { return a.AllowanceCents }),
		centsColumn("Net due", activity.Amounts.NetDueCents),
		ratingColumn("Offered (%)", func(a activity.Amounts) int64 { return a.Offered }),
		ratingColumn("Implied (%)", func(a activity.Amounts) int64 { return a.Implied }),
	}
}

func (c amountColumn) zeroThroughout(total activity.Amounts, rows []activity.Booked) bool {
	hasAmount := func(row activity.Booked) bool { return c.cell(row.Amounts).Number != 0 }
	return c.cell(total).Number == 0 && !slices.ContainsFunc(rows, hasAmount)
}

// List gives the rows of a query.
func (b *Books) List(q activity.Query, skip, limit int) (*List, error) {
	sums := b.sums(q)
	rows := b.rows(q, skip, limit)
	if b.err != nil {
		return nil, b.err
	}
	total := sums.all(q.Kinds...)

	table := &render.Table{Name: "Cases", Title: "The cases", Columns: []string{"Case", "Event", "Entered in"}}
	table.Total = []render.Cell{render.Text("Total"), {}, {}}
	for _, row := range rows {
		table.Add(caseCell(row.Ref), render.Text(b.describeRow(row.Row)), render.Text(row.Month.Short()))
	}
	addColumn := func(title string, totalCell render.Cell, cell func(activity.Booked) render.Cell) {
		table.Columns = append(table.Columns, title)
		table.Total = append(table.Total, totalCell)
		for i, row := range rows {
			table.Rows[i] = append(table.Rows[i], cell(row))
		}
	}
	for _, column := range amountColumns(q) {
		if column.zeroThroughout(total.Amounts, rows) {
			continue
		}
		var totalCell render.Cell
		if !column.noTotal {
			totalCell = column.cell(total.Amounts)
		}
		addColumn(column.title, totalCell, func(row activity.Booked) render.Cell { return column.cell(row.Amounts) })
	}
	if q.By == activity.ByPrice && q.Key != activity.UnknownPrice {
		addColumn("Premiums above the lowest rating's", render.Cents(total.ExtraPremiumCents), extraPremiumCell)
		table.Note = "Premiums, profit and gain are present values."
	}
	if slices.Contains(q.Kinds, activity.Replied) {
		addColumn("Working days", render.Cell{}, func(row activity.Booked) render.Cell { return render.Count(row.Days) })
	}
	if slices.ContainsFunc(rows, func(row activity.Booked) bool { return row.Terms != nil }) {
		addColumn(issueRatingColumn, render.Cell{}, issueRatingCell)
		addColumn(issueClassColumn, render.Cell{}, issueClassCell)
	}
	if asksOnlyFor(q, activity.Priced) && total.Count > 0 {
		offered := meanTables(total.Offered, total.Count)
		implied := meanTables(total.Implied, total.Count)
		table.Note = fmt.Sprintf("The means are %s tables offered and %s implied.", offered, implied)
		table.Note += " A table is 25% above the standard 100%."
	}
	list := &List{Title: describeQuery(q, sums.parts()), Table: table, Count: total.Count}
	reversals := sums.all(activity.WithAutomatic(activity.Reversed)...).Count
	if placements := total.Count - reversals; reversals > 0 && slices.Contains(q.Kinds, activity.PlacedAgain) {
		list.Net = fmt.Sprintf("That is %s less %s, which leaves %d.",
			prose.Count(placements, "placement"), prose.Count(reversals, "reversal"), placements-reversals)
	}
	return list, nil
}

const (
	issueRatingColumn = "Issued at"
	issueClassColumn  = "Issue class"
)

func extraPremiumCell(row activity.Booked) render.Cell {
	switch {
	case row.Terms == nil || row.Terms.LowestPremiumCents == 0:
		return render.Dash
	case row.Kind == activity.Reversed:
		return render.Cents(-row.Terms.ExtraPremiumCents)
	}
	return render.Cents(row.Terms.ExtraPremiumCents)
}

func issueRatingCell(row activity.Booked) render.Cell {
	if row.Terms == nil {
		return render.Cell{}
	}
	return render.Text(row.Terms.IssueRating)
}

func issueClassCell(row activity.Booked) render.Cell {
	if row.Terms == nil {
		return render.Cell{}
	}
	return render.Text(row.Terms.IssueClass)
}

func (b *Books) describeRow(row activity.Row) string {
	if reinsurer := library.FindReinsurer(b.Reinsurers, row.Reinsurer); reinsurer != nil {
		return kindWords(row.Kind) + ": " + reinsurer.Name
	}
	if row.State != "" {
		return row.State.Title()
	}
	if row.Terms != nil && row.Terms.PartlyAutomatic {
		return kindWords(row.Kind) + " (partly automatic)"
	}
	return kindWords(row.Kind)
}

func kindWords(kind activity.Kind) string {
	if kind.IsAutomatic() {
		return prose.Words(kind.Event()) + " (automatic)"
	}
	return prose.Words(kind)
}

func describeQuery(q activity.Query, parts []activity.Total) string {
	var kinds []string
	for _, kind := range q.Kinds {
		if !kind.IsAutomatic() || !slices.Contains(q.Kinds, kind.Event()) {
			kinds = append(kinds, strings.ToLower(kindWords(kind)))
		}
	}
	text := prose.Words(prose.Join(kinds))
	if q.By == activity.ByPrice && q.Key == activity.Dearer {
		text += ", at premiums above the lowest rating's"
	} else if q.Key != "" && len(parts) == 1 {
		text += ", for " + parts[0].Label
	}
	switch {
	case q.Ongoing:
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
