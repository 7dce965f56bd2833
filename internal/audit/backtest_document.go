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
	profit, tables, premium  float64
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
			t.add(p)
		}
	}
	return t
}

func (t *tally) add(p *placement.Placement) {
	t.placed++
	t.profit += p.PVProfit
	t.tables += p.IssueRating.Tables()
	t.kept += p.Retained
	t.premium += p.FirstYearPremium
	if p.Goal != nil && *p.Goal == 0 {
		t.metGoal++
	}
	if p.ReducedCommission {
		t.reduced++
	}
	for _, cession := range p.Cessions {
		t.wins[cession.Reinsurer]++
		t.ceded[cession.Reinsurer] += cession.Ceded
	}
}

func (t *tally) meanTables() render.Cell {
	if t.placed == 0 {
		return render.Dash
	}
	return render.Number(t.tables/float64(t.placed), 2)
}

// changes says whether the terms or the profit differ.
func (r Rerun) changes() bool {
	if r.Before == nil || r.After == nil {
		return r.Before != r.After
	}
	return !r.Before.Same(r.After) || r.Before.PVProfit != r.After.PVProfit
}

// BackTestDocument compares a period's recommendations with those under a change.
func BackTestDocument(runs []Rerun) *render.Document {
	var priced, changed, unchanged []Rerun
	unpriced := &render.Table{Name: "Not priced", Title: "Cases that cannot be priced", Columns: []string{"Case", "Why"}}
	for _, run := range runs {
		if run.Fault != "" {
			unpriced.Add(caseCell(run), render.Text(run.Fault))
			continue
		}
		priced = append(priced, run)
		if run.changes() {
			changed = append(changed, run)
		} else {
			unchanged = append(unchanged, run)
		}
	}
	was := tallyOf(priced, asRecommended)
	now := tallyOf(priced, withChange)

	summary := render.SectionOf(summaryTable(len(priced), was, now))
	summary.Lines = []string{
		fmt.Sprintf("Of %d cases, %d can be priced both ways and %d of those change. Profit goes from %s to %s. "+
			"Cases that cannot be priced: %d, in neither total.",
			len(runs), len(priced), len(changed), money.Whole(was.profit), money.Whole(now.profit), len(unpriced.Rows)),
		"The reinsurers' ratings, the actual mortality and each life's retention are held as they were. " +
			"Every placement counts, whether or not the customer took it.",
	}
	if slices.ContainsFunc(priced, func(run Rerun) bool { return run.Before != nil && run.Before.Automatic() }) {
		summary.Lines = append(summary.Lines, "A case that was ceded to a pool stays with it, and a reinsurer taken off the panel keeps "+
			"its share there. Those shares are marked automatic.")
	}
	d := &render.Document{Title: "Back-test", Sections: []render.Section{summary}}
	if len(was.wins)+len(now.wins) > 0 {
		d.Sections = append(d.Sections, winnersSection(was, now))
	}
	lists := []*render.Table{
		goalsTable(priced), addingUp(changed, unchanged), unpriced,
		rerunList("Changed", "Cases that change", changed), rerunList("Unchanged", "Cases that do not change", unchanged),
	}
	for _, table := range lists {
		if len(table.Rows) > 0 {
			d.Sections = append(d.Sections, render.SectionOf(table))
		}
	}
	return d
}

func summaryTable(priced int, was, now tally) *render.Table {
	table := &render.Table{Name: "Summary", Title: "Summary"}
	table.Columns = []string{"Figure", "As recommended", "With the change", "Difference"}
	compare := func(label string, before, after render.Cell) {
		difference := render.Dash
		if before != render.Dash {
			difference = after
			difference.Number -= before.Number
		}
		table.Add(render.Text(label), before, after, difference)
	}
	compare("Cases placed", render.Count(was.placed), render.Count(now.placed))
	compare("Cases with no placement", render.Count(priced-was.placed), render.Count(priced-now.placed))
	compare("Profit (PV)", render.Dollars(was.profit), render.Dollars(now.profit))
	compare("Mean issue rating (tables)", was.meanTables(), now.meanTables())
	compare("Meeting the first goal", render.Count(was.metGoal), render.Count(now.metGoal))
	compare("On reduced commission", render.Count(was.reduced), render.Count(now.reduced))
	compare("Face kept", render.Dollars(was.kept), render.Dollars(now.kept))
	compare("First-year premiums", render.Dollars(was.premium), render.Dollars(now.premium))
	table.Note = "Tables leave out classes and flat extras, and on two lives are the worse insurable life's. The premiums count them all."
	return table
}

func winnersSection(was, now tally) render.Section {
	table := &render.Table{Name: "Who wins", Title: "Who wins"}
	table.Columns = []string{"Reinsurer", "Cases before", "Cases after", "Ceded before", "Ceded after"}
	chart := &render.Bars{Title: "Cases won", Series: []string{"As recommended", "With the change"}}
	winners := maps.Clone(was.wins)
	maps.Copy(winners, now.wins)
	for _, name := range slices.Sorted(maps.Keys(winners)) {
		before := render.Count(was.wins[name])
		after := render.Count(now.wins[name])
		table.Add(render.Text(name), before, after, render.Dollars(was.ceded[name]), render.Dollars(now.ceded[name]))
		chart.Add(name, before, after)
	}
	return render.Section{Title: table.Title, Charts: []*render.Bars{chart}, Tables: []*render.Table{table}}
}

func caseCell(run Rerun) render.Cell { return render.Text(run.Ref).To("/cases/" + string(run.Ref)) }

func termsCells(p *placement.Placement) []render.Cell {
	if p == nil {
		return []render.Cell{render.Text("No placement."), render.Dash}
	}
	return []render.Cell{render.Text(desk.DescribeEachCession(p)), render.Dollars(p.PVProfit)}
}

func rerunList(name, title string, runs []Rerun) *render.Table {
	table := &render.Table{Name: name, Title: title}
	table.Columns = []string{"Case", "As recommended", "Profit before", "With the change", "Profit after"}
	for _, run := range runs {
		table.Add(slices.Concat([]render.Cell{caseCell(run)}, termsCells(run.Before), termsCells(run.After))...)
	}
	return table
}

// addingUp ties the two lists of cases to the summary's profit.
func addingUp(changed, unchanged []Rerun) *render.Table {
	table := &render.Table{Name: "Adding up", Title: "How the cases add up"}
	table.Columns = []string{"List", "Cases", "Profit before", "Profit after"}
	table.Note = "The page rounds each profit to the dollar. The files have the cents."
	row := func(label string, runs []Rerun) []render.Cell {
		before := tallyOf(runs, asRecommended).profit
		after := tallyOf(runs, withChange).profit
		return []render.Cell{render.Text(label), render.Count(len(runs)), render.Dollars(before), render.Dollars(after)}
	}
	table.Add(row("Cases that change", changed)...)
	table.Add(row("Cases that do not change", unchanged)...)
	table.Total = row("All priced", slices.Concat(changed, unchanged))
	return table
}

// goalsTable says what "the first goal" was. It differs among cases when the placement rules changed in the period.
func goalsTable(runs []Rerun) *render.Table {
	table := &render.Table{Name: "Goals", Title: "The first goal", Columns: []string{"As recommended", "With the change", "Cases"}}
	for len(runs) > 0 {
		first := runs[0]
		others := slices.DeleteFunc(slices.Clone(runs), func(run Rerun) bool {
			return sameGoal(run.GoalBefore, first.GoalBefore) && sameGoal(run.GoalAfter, first.GoalAfter)
		})
		table.Add(render.Text(first.GoalBefore.String()), render.Text(first.GoalAfter.String()), render.Count(len(runs)-len(others)))
		runs = others
	}
	return table
}

func sameGoal(a, b placement.Goal) bool {
	return sameValue(a.Margin, b.Margin) && sameValue(a.ROI, b.ROI) && sameValue(a.BreakEvenYear, b.BreakEvenYear)
}

func sameValue[T comparable](a, b *T) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

// BackTestAsked says what a back-test changed, so that its file stands alone.
func BackTestAsked(test BackTest, versions *library.AllVersions) *render.Table {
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
		if reinsurer := versions.Reinsurer(key); reinsurer != nil {
			table.Add(render.Text("Off the panel"), render.Text(reinsurer.Name))
		}
	}
	for _, draft := range versions.Drafts() {
		if draft.ID == test.Draft {
			table.Add(render.Text("Draft treaty"), render.Text(DraftTitle(versions, draft)))
		}
	}
	return table
}

// DraftTitle tells a draft from its reinsurer's other treaties.
func DraftTitle(versions *library.AllVersions, draft *library.Version) string {
	return fmt.Sprintf("%s, version %d", versions.NameOf(library.Entry{Key: draft.Key, Item: draft.Item}), draft.Number)
}
