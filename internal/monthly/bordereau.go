package monthly

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var bordereauDefinitions = []definition{
	{"Bordereau lines", "A line for each cession when its policy is marked in force. A policy later not taken has a reversing line. " +
		"A correction to its terms, number, issue date, name, date of birth or reference has a reversing line and a corrected one."},
	{"First-year premium", "The first year's rate on the amount at risk ceded, plus flat extras on the face ceded, " +
		"plus the cession fee, on the rates decided on. Under coinsurance it is the policy's premium at the reinsurer's rating " +
		"on the face ceded, plus the fee. Premium tax is left out."},
	{"Net due", "The first-year premium less the allowance on flat extras and, under coinsurance, on the rest of the premium."},
}

// Bordereau is one reinsurer's new business. A line's identity is not stored with it, so that it can be erased.
type Bordereau struct {
	Reinsurer library.Key       `json:"reinsurer"`
	Name      string            `json:"name"`
	Lines     []activity.Booked `json:"lines"`
}

// Total adds up the lines, net of reversals.
func (b Bordereau) Total() (total activity.Amounts) {
	for _, line := range b.Lines {
		total = total.Plus(line.Amounts)
	}
	return total
}

// bordereaux has one for every reinsurer, since each is told when a month has nothing to report.
func (b *Books) bordereaux(from, to civil.Month) (all []Bordereau) {
	lines := map[library.Key][]activity.Booked{}
	for _, line := range b.rows(activity.Query{Kinds: activity.Bordereau, From: from, To: to}, 0, 0) {
		lines[line.Reinsurer] = append(lines[line.Reinsurer], line)
	}
	for _, reinsurer := range b.Reinsurers {
		all = append(all, Bordereau{Reinsurer: reinsurer.Key, Name: reinsurer.Name, Lines: lines[reinsurer.Key]})
	}
	return all
}

var billedColumns = []string{"Ceded", "Amount at risk", "First-year premium", "Allowance", "Net due"}

func billedCells(a activity.Amounts) []render.Cell {
	return []render.Cell{
		render.Dollars(a.Ceded),
		render.Cents(a.AtRiskCents),
		render.Cents(a.PremiumCents),
		render.Cents(a.AllowanceCents),
		render.Cents(a.NetDueCents()),
	}
}

func (b *Books) bordereauTotals(from, to civil.Month) *render.Table {
	lines := b.sums(activity.Query{Kinds: activity.Bordereau, From: from, To: to, By: activity.ByReinsurer})
	table := newTable(bordereauTotalsTable, "Reinsurer", "Lines")
	table.Columns = append(table.Columns, billedColumns...)
	lines.fill(table, func(key string) []render.Cell {
		f := lines.of(key, activity.Bordereau...)
		cells := []render.Cell{f.count()}
		for _, cell := range billedCells(f.Amounts) {
			cells = append(cells, cell.To(f.link))
		}
		return cells
	})
	return table
}
