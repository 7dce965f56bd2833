package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// tally adds up one side of a back-test.
type tally struct {
	placed, metGoal, reduced int
	profit, tables           float64
	kept                     money.Dollars
	wins                     map[string]int
	ceded                    map[string]money.Dollars
}

func asRecommended(r desk.Rerun) *placement.Placement { return r.Before }
func withChange(r desk.Rerun) *placement.Placement    { return r.After }

func tallyOf(runs []desk.Rerun, side func(desk.Rerun) *placement.Placement) tally {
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

// BackTest compares a period's recommendations with those under a change.
func BackTest(runs []desk.Rerun) *Document {
	priced := slices.DeleteFunc(slices.Clone(runs), func(r desk.Rerun) bool { return r.Fault != "" })
	was := tallyOf(priced, asRecommended)
	now := tallyOf(priced, withChange)

	summary := &Table{Name: "Summary", Title: "Summary", Columns: []string{"Figure", "As recommended", "With the change", "Difference"}}
	compare := func(label string, before, after Cell) {
		difference := after
		if difference.Number -= before.Number; before == Dash {
			difference = Dash
		}
		summary.Add(Text(label), before, after, difference)
	}
	mean := func(t tally) Cell {
		if t.placed == 0 {
			return Dash
		}
		return Number(t.tables/float64(t.placed), 2)
	}
	compare("Cases placed", Count(was.placed), Count(now.placed))
	compare("Cases with no placement", Count(len(priced)-was.placed), Count(len(priced)-now.placed))
	compare("Profit (PV)", Dollars(was.profit), Dollars(now.profit))
	compare("Mean issue rating (tables)", mean(was), mean(now))
	compare("Meeting the first goal", Count(was.metGoal), Count(now.metGoal))
	compare("On reduced commission", Count(was.reduced), Count(now.reduced))
	compare("Face kept", Dollars(was.kept), Dollars(now.kept))

	winners := &Table{Name: "Who wins", Title: "Who wins", Columns: []string{"Reinsurer", "Cases before", "Cases after", "Ceded before", "Ceded after"}}
	chart := &Bars{Title: "Cases won", Series: []string{"As recommended", "With the change"}}
	names := maps.Clone(was.wins)
	maps.Copy(names, now.wins)
	for _, name := range slices.Sorted(maps.Keys(names)) {
		winners.Add(Text(name), Count(was.wins[name]), Count(now.wins[name]), Dollars(was.ceded[name]), Dollars(now.ceded[name]))
		chart.Rows = append(chart.Rows, BarRow{name, []Cell{Count(was.wins[name]), Count(now.wins[name])}})
	}

	var changed, unchanged []desk.Rerun
	for _, run := range priced {
		if slices.Equal(termsCells(run.Before), termsCells(run.After)) {
			unchanged = append(unchanged, run)
		} else {
			changed = append(changed, run)
		}
	}
	unpriced := &Table{Name: "Not priced", Title: "Cases that cannot be priced", Columns: []string{"Case", "Why"}}
	for _, run := range runs {
		if run.Fault != "" {
			unpriced.Add(caseCell(run), Text(run.Fault))
		}
	}
	d := &Document{Title: "Back-test", Sections: []Section{{Title: summary.Title, Tables: []*Table{summary}, Lines: []string{
		fmt.Sprintf("Of %d cases, %d can be priced both ways and %d of those change. Profit goes from %s to %s. "+
			"Cases that cannot be priced: %d, in neither total.",
			len(runs), len(priced), len(changed), money.Whole(was.profit), money.Whole(now.profit), len(unpriced.Rows)),
		"The reinsurers' ratings, the actual mortality and each life's retention are held as they were. " +
			"Every placement counts, whether or not the customer took it.",
	}}}}
	if len(names) > 0 {
		d.Sections = append(d.Sections, Section{Title: winners.Title, Charts: []*Bars{chart}, Tables: []*Table{winners}})
	}
	lists := []*Table{
		goalsTable(priced), addingUp(changed, unchanged), unpriced,
		rerunList("Changed", "Cases that change", changed), rerunList("Unchanged", "Cases that do not change", unchanged),
	}
	for _, table := range lists {
		if len(table.Rows) > 0 {
			d.Sections = append(d.Sections, Section{Title: table.Title, Tables: []*Table{table}})
		}
	}
	return d
}

func caseCell(run desk.Rerun) Cell { return Text(run.Ref).To("/cases/" + string(run.Ref)) }

func termsCells(p *placement.Placement) []Cell {
	if p == nil {
		return []Cell{Text("No placement."), Dash}
	}
	return []Cell{Text(desk.Sentence(p)), Dollars(p.PVProfit)}
}

func rerunList(name, title string, runs []desk.Rerun) *Table {
	table := &Table{Name: name, Title: title, Columns: []string{"Case", "As recommended", "Profit before", "With the change", "Profit after"}}
	for _, run := range runs {
		table.Add(slices.Concat([]Cell{caseCell(run)}, termsCells(run.Before), termsCells(run.After))...)
	}
	return table
}

// addingUp ties the two lists of cases to the summary's profit.
func addingUp(changed, unchanged []desk.Rerun) *Table {
	table := &Table{Name: "Adding up", Title: "How the cases add up", Columns: []string{"List", "Cases", "Profit before", "Profit after"}}
	table.Note = "The page rounds each profit to the dollar. The files have the cents."
	row := func(label string, runs []desk.Rerun) []Cell {
		return []Cell{Text(label), Count(len(runs)), Dollars(tallyOf(runs, asRecommended).profit), Dollars(tallyOf(runs, withChange).profit)}
	}
	table.Add(row("Cases that change", changed)...)
	table.Add(row("Cases that do not change", unchanged)...)
	table.Total = row("All priced", slices.Concat(changed, unchanged))
	return table
}

// goalsTable says what "the first goal" was. It differs among cases when the placement policy changed in the period.
func goalsTable(runs []desk.Rerun) *Table {
	table := &Table{Name: "Goals", Title: "The first goal", Columns: []string{"As recommended", "With the change", "Cases"}}
	for _, run := range runs {
		goals := []Cell{Text(run.GoalBefore.String()), Text(run.GoalAfter.String())}
		i := slices.IndexFunc(table.Rows, func(row []Cell) bool { return slices.Equal(row[:2], goals) })
		if i < 0 {
			table.Add(append(goals, Count(1))...)
		} else {
			table.Rows[i][2].Number++
		}
	}
	return table
}

// BackTestAsked says what a back-test changed, so that its file stands alone.
func BackTestAsked(test desk.BackTest, shelf *library.Shelf) *Table {
	table := &Table{Name: "Asked", Title: "What was tested", Columns: []string{"Setting", "Value"}}
	table.Add(Text("Applied for from"), Date(test.From))
	table.Add(Text("To"), Date(test.To))
	if test.Method != "" {
		table.Add(Text("Method"), Text(library.Words(test.Method)))
	}
	if test.Goal != (placement.Goal{}) {
		table.Add(Text("Goal"), Text(test.Goal.String()))
	}
	for _, key := range test.Without {
		if reinsurer := shelf.Reinsurer(key); reinsurer != nil {
			table.Add(Text("Off the panel"), Text(reinsurer.Name))
		}
	}
	for _, draft := range shelf.Drafts() {
		if draft.ID == test.Draft {
			table.Add(Text("Draft treaty"), Text(fmt.Sprintf("%s, version %d", draft.Name, draft.Number)))
		}
	}
	return table
}
