package audit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// tally adds up one side of a back-test.
type tally struct {
	placed, metGoal, reduced int
	profit, tables           float64
	kept                     money.Dollars
	wins                     map[string]int
	ceded                    map[string]money.Dollars
}

func asRecommended(r Rerun) *placement.Placement { return r.Before }
func withChange(r Rerun) *placement.Placement    { return r.After }

func tallyOf(runs []Rerun, side func(Rerun) *placement.Placement) tally {
	t := tally{wins: map[string]int{}, ceded: map[string]money.Dollars{}}
	for _, run := range runs {
		if p := side(run); p != nil {
			t.placed, t.profit, t.tables, t.kept = t.placed+1, t.profit+p.PVProfit, t.tables+p.IssueRating.Tables(), t.kept+p.Retained
			t.metGoal += int(oneIf(p.Goal != nil && *p.Goal == 0))
			t.reduced += int(oneIf(p.ReducedCommission))
			for _, cession := range p.Cessions {
				t.wins[cession.Reinsurer]++
				t.ceded[cession.Reinsurer] += cession.Ceded
			}
		}
	}
	return t
}

// BackTestDocument compares a period's recommendations with those under a change.
func BackTestDocument(runs []Rerun) *render.Document {
	priced := slices.DeleteFunc(slices.Clone(runs), func(r Rerun) bool { return r.Fault != "" })
	was := tallyOf(priced, asRecommended)
	now := tallyOf(priced, withChange)

	summary := &render.Table{Name: "Summary", Title: "Summary", Columns: []string{"Figure", "As recommended", "With the change", "Difference"}}
	compare := func(label string, before, after render.Cell) {
		difference := after
		if difference.Number -= before.Number; before == render.Dash {
			difference = render.Dash
		}
		summary.Add(render.Text(label), before, after, difference)
	}
	mean := func(t tally) render.Cell {
		if t.placed == 0 {
			return render.Dash
		}
		return render.Number(t.tables/float64(t.placed), 2)
	}
	compare("Cases placed", render.Count(was.placed), render.Count(now.placed))
	compare("Cases with no placement", render.Count(len(priced)-was.placed), render.Count(len(priced)-now.placed))
	compare("Profit (PV)", render.Dollars(was.profit), render.Dollars(now.profit))
	compare("Mean issue rating (tables)", mean(was), mean(now))
	compare("Meeting the first goal", render.Count(was.metGoal), render.Count(now.metGoal))
	compare("On reduced commission", render.Count(was.reduced), render.Count(now.reduced))
	compare("Face kept", render.Dollars(was.kept), render.Dollars(now.kept))

	winners := &render.Table{Name: "Who wins", Title: "Who wins", Columns: []string{"Reinsurer", "Cases before", "Cases after", "Ceded before", "Ceded after"}}
	chart := &render.Bars{Title: "Cases won", Series: []string{"As recommended", "With the change"}}
	names := maps.Clone(was.wins)
	maps.Copy(names, now.wins)
	for _, name := range slices.Sorted(maps.Keys(names)) {
		winners.Add(render.Text(name), render.Count(was.wins[name]), render.Count(now.wins[name]), render.Dollars(was.ceded[name]), render.Dollars(now.ceded[name]))
		chart.Rows = append(chart.Rows, render.BarRow{Label: name, Values: []render.Cell{render.Count(was.wins[name]), render.Count(now.wins[name])}})
	}

	var changed, unchanged []Rerun
	for _, run := range priced {
		if slices.Equal(termsCells(run.Before), termsCells(run.After)) {
			unchanged = append(unchanged, run)
		} else {
			changed = append(changed, run)
		}
	}
	unpriced := &render.Table{Name: "Not priced", Title: "Cases that cannot be priced", Columns: []string{"Case", "Why"}}
	for _, run := range runs {
		if run.Fault != "" {
			unpriced.Add(caseCell(run), render.Text(run.Fault))
		}
	}
	d := &render.Document{Title: "Back-test", Sections: []render.Section{{Title: summary.Title, Tables: []*render.Table{summary}, Lines: []string{
		fmt.Sprintf("Of %d cases, %d can be priced both ways and %d of those change. Profit goes from %s to %s. "+
			"Cases that cannot be priced: %d, in neither total.",
			len(runs), len(priced), len(changed), money.Whole(was.profit), money.Whole(now.profit), len(unpriced.Rows)),
		"The reinsurers' ratings, the actual mortality and each life's retention are held as they were. " +
			"Every placement counts, whether or not the customer took it.",
	}}}}
	if len(names) > 0 {
		d.Sections = append(d.Sections, render.Section{Title: winners.Title, Charts: []*render.Bars{chart}, Tables: []*render.Table{winners}})
	}
	lists := []*render.Table{
		goalsTable(priced), addingUp(changed, unchanged), unpriced,
		rerunList("Changed", "Cases that change", changed), rerunList("Unchanged", "Cases that do not change", unchanged),
	}
	for _, table := range lists {
		if len(table.Rows) > 0 {
			d.Sections = append(d.Sections, render.Section{Title: table.Title, Tables: []*render.Table{table}})
		}
	}
	return d
}

func caseCell(run Rerun) render.Cell { return render.Text(run.Ref).To("/cases/" + string(run.Ref)) }

func termsCells(p *placement.Placement) []render.Cell {
	if p == nil {
		return []render.Cell{render.Text("No placement."), render.Dash}
	}
	return []render.Cell{render.Text(desk.DescribePlacement(p)), render.Dollars(p.PVProfit)}
}

func rerunList(name, title string, runs []Rerun) *render.Table {
	table := &render.Table{Name: name, Title: title, Columns: []string{"Case", "As recommended", "Profit before", "With the change", "Profit after"}}
	for _, run := range runs {
		table.Add(slices.Concat([]render.Cell{caseCell(run)}, termsCells(run.Before), termsCells(run.After))...)
	}
	return table
}

// addingUp ties the two lists of cases to the summary's profit.
func addingUp(changed, unchanged []Rerun) *render.Table {
	table := &render.Table{Name: "Adding up", Title: "How the cases add up", Columns: []string{"List", "Cases", "Profit before", "Profit after"}}
	table.Note = "The page rounds each profit to the dollar. The files have the cents."
	row := func(label string, runs []Rerun) []render.Cell {
		return []render.Cell{render.Text(label), render.Count(len(runs)), render.Dollars(tallyOf(runs, asRecommended).profit), render.Dollars(tallyOf(runs, withChange).profit)}
	}
	table.Add(row("Cases that change", changed)...)
	table.Add(row("Cases that do not change", unchanged)...)
	table.Total = row("All priced", slices.Concat(changed, unchanged))
	return table
}

// goalsTable says what "the first goal" was. It differs among cases when the placement policy changed in the period.
func goalsTable(runs []Rerun) *render.Table {
	table := &render.Table{Name: "Goals", Title: "The first goal", Columns: []string{"As recommended", "With the change", "Cases"}}
	for _, run := range runs {
		goals := []render.Cell{render.Text(run.GoalBefore.String()), render.Text(run.GoalAfter.String())}
		i := slices.IndexFunc(table.Rows, func(row []render.Cell) bool { return slices.Equal(row[:2], goals) })
		if i < 0 {
			table.Add(append(goals, render.Count(1))...)
		} else {
			table.Rows[i][2].Number++
		}
	}
	return table
}

// BackTestAsked says what a back-test changed, so that its file stands alone.
func BackTestAsked(test BackTest, shelf *library.AllVersions) *render.Table {
	table := &render.Table{Name: "Asked", Title: "What was tested", Columns: []string{"Setting", "Value"}}
	table.Add(render.Text("Applied for from"), render.Date(test.From))
	table.Add(render.Text("To"), render.Date(test.To))
	if test.Method != "" {
		table.Add(render.Text("Method"), render.Text(prose.Words(test.Method)))
	}
	if test.Goal != (placement.Goal{}) {
		table.Add(render.Text("Goal"), render.Text(test.Goal.String()))
	}
	for _, key := range test.Without {
		if reinsurer := shelf.Reinsurer(key); reinsurer != nil {
			table.Add(render.Text("Off the panel"), render.Text(reinsurer.Name))
		}
	}
	for _, draft := range shelf.Drafts() {
		if draft.ID == test.Draft {
			table.Add(render.Text("Draft treaty"), render.Text(fmt.Sprintf("%s, version %d", draft.Name, draft.Number)))
		}
	}
	return table
}
