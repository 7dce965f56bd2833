package monthly

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var exposureDefinitions = []definition{
	{"Open items", "Cases that were open at the period's end, by their state then."},
	{"Exposure", "Policies placed through the desk and in force at the period's end, by issue age, issue rating and reinsurer. " +
		"Ratings leave out classes and flat extras. Two lives go by the younger's age and the worse insurable rating."},
}

func (b *Books) openItemsAndExposure(month civil.Month) render.Section {
	return render.Section{Title: "Open items and exposure", Tables: []*render.Table{
		b.openItems("Open items at the period's end", month),
		b.exposure(activity.ByAge, "Issue age", month),
		b.exposure(activity.ByRating, "Issue rating", month),
		b.exposureByReinsurer(month),
	}}
}

func (b *Books) openItems(title string, month civil.Month) *render.Table {
	open := b.sums(activity.Query{Kinds: []activity.Kind{activity.Open}, To: month, Ongoing: true, By: activity.ByState})
	table := &render.Table{Name: "Open items", Title: title, Columns: []string{"State", "Cases", "Face"}}
	row := func(label, key string) []render.Cell {
		f := open.of(key, activity.Open)
		return []render.Cell{render.Text(label), f.count(), f.dollars(f.Face)}
	}
	for _, state := range desk.Open {
		table.Add(row(state.Title(), string(state))...)
	}
	table.Total = row("All open", allParts)
	return table
}

func (b *Books) exposure(by activity.Group, heading string, month civil.Month) *render.Table {
	inForce := b.sums(activity.Query{Kinds: activity.Policies, To: month, Ongoing: true, By: by})
	table := newTable("Exposure by "+string(by), heading, "Policies", "Face", "Kept", "Ceded")
	inForce.fill(table, func(key string) []render.Cell {
		f := inForce.of(key, activity.Policies...)
		return []render.Cell{f.count(), f.dollars(f.Face), f.dollars(f.Kept), f.dollars(f.Ceded)}
	})
	return table
}

// exposureByReinsurer has no face or amount kept, since a split would count them twice.
func (b *Books) exposureByReinsurer(month civil.Month) *render.Table {
	inForce := b.sums(activity.Query{Kinds: activity.AllCessions, To: month, Ongoing: true, By: activity.ByReinsurer})
	table := newTable("Exposure by reinsurer", "Reinsurer", "Cessions", "Ceded")
	inForce.fill(table, func(key string) []render.Cell {
		f := inForce.of(key, activity.AllCessions...)
		return []render.Cell{f.count(), f.dollars(f.Ceded)}
	})
	return table
}
