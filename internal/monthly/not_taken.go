package monthly

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var notTakenDefinition = definition{"Not-taken rate",
	"Cases not taken, over those plus the policies placed, by the agent and underwriter at the time and by the rating decided."}

func (b *Books) notTakenRates(from, to civil.Month) render.Section {
	return render.Section{Title: "Not-taken rates", Tables: []*render.Table{
		b.notTaken(activity.ByRating, "Issue rating", from, to),
		b.notTaken(activity.ByAgent, "Agent", from, to),
		b.notTaken(activity.ByUnderwriter, "Underwriter", from, to),
	}}
}

func (b *Books) notTaken(by activity.Group, heading string, from, to civil.Month) *render.Table {
	kinds := activity.WithAutomatic(activity.Placed, activity.NotTaken)
	outcomes := b.sums(activity.Query{Kinds: kinds, From: from, To: to, By: by})
	table := newTable("Not taken by "+string(by), heading, "Placed", "Not taken", "Not-taken rate")
	outcomes.fill(table, func(key string) []render.Cell {
		placed := outcomes.of(key, activity.WithAutomatic(activity.Placed)...)
		notTaken := outcomes.of(key, activity.NotTaken)
		both := outcomes.of(key, kinds...)
		return []render.Cell{placed.count(), notTaken.count(), render.Ratio(notTaken.Count, both.Count).To(both.link)}
	})
	return table
}
