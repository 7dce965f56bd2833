package monthly

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var standingDefinitions = [][2]string{
	{"Open items", "Cases that were open at the period's end, by their state then."},
	{"Exposure", "Policies placed through the desk and in force at the period's end, by issue age, issue rating and reinsurer. Ratings leave out flat extras."},
	{"Not-taken rate", "Cases not taken, over those plus the policies placed, by the agent and underwriter at the time and by the rating decided."},
}

func (b *Books) openItems(title string, month civil.Month) *render.Table {
	open := b.sums(activity.Query{Kinds: []activity.Kind{activity.Open}, To: month, Standing: true, By: activity.ByState})
	table := &render.Table{Name: "Open items", Title: title, Columns: []string{"State", "Cases", "Face"}}
	row := func(label, key string) []render.Cell {
		f := open.of(key, activity.Open)
		return []render.Cell{render.Text(label), f.count(), render.Dollars(f.Face).To(f.link)}
	}
	for _, state := range desk.Open {
		table.Add(row(state.Title(), string(state))...)
	}
	table.Total = row("All open", "")
	return table
}

func (b *Books) exposure(by activity.Group, heading string, month civil.Month) *render.Table {
	kinds := activity.Placements
	table := &render.Table{Name: "Exposure by " + string(by), Title: "Exposure by " + string(by), Columns: []string{heading, "Policies", "Face", "Kept", "Ceded"}}
	if by == activity.ByReinsurer {
		kinds, table.Columns = activity.Cessions, []string{heading, "Cessions", "Ceded"}
	}
	standing := b.sums(activity.Query{Kinds: kinds, To: month, Standing: true, By: by})
	row := func(label, key string) []render.Cell {
		f := standing.of(key, kinds...)
		cells := []render.Cell{render.Text(label), f.count()}
		if by != activity.ByReinsurer {
			cells = append(cells, render.Dollars(f.Face).To(f.link), render.Dollars(f.Kept).To(f.link))
		}
		return append(cells, render.Dollars(f.Ceded).To(f.link))
	}
	for _, part := range standing.parts() {
		table.Add(row(part.Label, part.Key)...)
	}
	table.Total = row("All", "")
	return table
}

func (b *Books) notTaken(by activity.Group, heading string, from, to civil.Month) *render.Table {
	kinds := []activity.Kind{activity.Placed, activity.NotTaken}
	outcomes := b.sums(activity.Query{Kinds: kinds, From: from, To: to, By: by})
	table := &render.Table{Name: "Not taken by " + string(by), Title: "Not taken by " + string(by), Columns: []string{heading, "Placed", "Not taken", "Not-taken rate"}}
	row := func(label, key string) []render.Cell {
		lost, both := outcomes.of(key, activity.NotTaken), outcomes.of(key, kinds...)
		return []render.Cell{render.Text(label), outcomes.of(key, activity.Placed).count(), lost.count(), render.Ratio(lost.Count, both.Count).To(both.link)}
	}
	for _, part := range outcomes.parts() {
		table.Add(row(part.Label, part.Key)...)
	}
	table.Total = row("All", "")
	return table
}
