package monthly

import (
	"github.com/facdesk/facdesk/internal/activity"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/report"
)

var standingDefinitions = [][2]string{
	{"Open items", "Cases that were open at the period's end, by their state then."},
	{"Exposure", "Policies placed through the desk and in force at the period's end, by issue age, issue rating and reinsurer. Ratings leave out flat extras."},
	{"Not-taken rate", "Cases not taken, over those plus the policies placed, by the agent and underwriter at the time and by the rating decided."},
}

func (b *Books) openItems(title string, month civil.Month) *report.Table {
	open := b.sums(activity.Query{Kinds: []activity.Kind{activity.Open}, To: month, Standing: true, By: activity.ByState})
	table := &report.Table{Name: "Open items", Title: title, Columns: []string{"State", "Cases", "Face"}}
	row := func(label, key string) []report.Cell {
		f := open.of(key, activity.Open)
		return []report.Cell{report.Text(label), f.count(), report.Dollars(f.Face).To(f.link)}
	}
	for _, state := range desk.Open {
		table.Add(row(state.Title(), string(state))...)
	}
	table.Total = row("All open", "")
	return table
}

func (b *Books) exposure(by activity.Group, heading string, month civil.Month) *report.Table {
	kinds := activity.Placements
	table := &report.Table{Name: "Exposure by " + string(by), Title: "Exposure by " + string(by), Columns: []string{heading, "Policies", "Face", "Kept", "Ceded"}}
	if by == activity.ByReinsurer {
		kinds, table.Columns = activity.Cessions, []string{heading, "Cessions", "Ceded"}
	}
	standing := b.sums(activity.Query{Kinds: kinds, To: month, Standing: true, By: by})
	row := func(label, key string) []report.Cell {
		f := standing.of(key, kinds...)
		cells := []report.Cell{report.Text(label), f.count()}
		if by != activity.ByReinsurer {
			cells = append(cells, report.Dollars(f.Face).To(f.link), report.Dollars(f.Kept).To(f.link))
		}
		return append(cells, report.Dollars(f.Ceded).To(f.link))
	}
	for _, part := range standing.parts() {
		table.Add(row(part.Label, part.Key)...)
	}
	table.Total = row("All", "")
	return table
}

func (b *Books) notTaken(by activity.Group, heading string, from, to civil.Month) *report.Table {
	kinds := []activity.Kind{activity.Placed, activity.NotTaken}
	outcomes := b.sums(activity.Query{Kinds: kinds, From: from, To: to, By: by})
	table := &report.Table{Name: "Not taken by " + string(by), Title: "Not taken by " + string(by), Columns: []string{heading, "Placed", "Not taken", "Not-taken rate"}}
	row := func(label, key string) []report.Cell {
		lost, both := outcomes.of(key, activity.NotTaken), outcomes.of(key, kinds...)
		return []report.Cell{report.Text(label), outcomes.of(key, activity.Placed).count(), lost.count(), report.Ratio(lost.Count, both.Count).To(both.link)}
	}
	for _, part := range outcomes.parts() {
		table.Add(row(part.Label, part.Key)...)
	}
	table.Total = row("All", "")
	return table
}
