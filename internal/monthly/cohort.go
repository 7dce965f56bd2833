package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// What a pool takes is no outcome of shopping.
var (
	shoppedBusiness = activity.Facultative(activity.Business...)
	shoppedLines    = activity.Facultative(activity.Bordereau...)
)

// cohort is the cases first shopped in some months, as they were at the end of the last.
type cohort struct{ events, stillOpen sums }

func (b *Books) cohort(from, to civil.Month) cohort {
	sendings := []activity.Kind{activity.Shopped, activity.Sent}
	events := activity.Query{From: from, To: to, SentFrom: from, By: activity.ByReinsurer}
	events.Kinds = slices.Concat(sendings, shoppedBusiness, shoppedLines)
	stillOpen := events
	stillOpen.Kinds = sendings
	stillOpen.StillOpen = true
	stillOpen.CountOnly = true
	return cohort{events: b.sums(events), stillOpen: b.sums(stillOpen)}
}

// cells gives the cases sent to a reinsurer, those still open, and its placement ratio. For allParts it counts cases, not cessions.
func (c cohort) cells(key string) []render.Cell {
	sentKind := activity.Sent
	booked := c.events.of(key, shoppedLines...)
	reversals := c.events.of(key, activity.Unceded, activity.Unbooked).Count
	if key == allParts {
		sentKind = activity.Shopped
		booked = c.events.all(shoppedBusiness...)
		reversals = c.events.all(activity.Reversed).Count
	}
	sent := c.events.of(key, sentKind)
	open := c.stillOpen.of(key, sentKind)
	placements := booked.Count - reversals
	ratio := render.Ratio(placements-reversals, sent.Count-open.Count)
	return []render.Cell{sent.count(), open.count(), ratio.To(booked.link)}
}

// cohorts is that of a period, and then that of the last twelve months if it differs, since placing takes months.
type cohorts []cohort

func (b *Books) cohorts(from, to civil.Month) cohorts {
	if from == twelveMonthsTo(to) {
		return cohorts{b.cohort(from, to)}
	}
	return cohorts{b.cohort(from, to), b.cohort(twelveMonthsTo(to), to)}
}

func (cs cohorts) sentInTwelveMonths(key string) int {
	return cs[len(cs)-1].events.of(key, activity.Sent).Count
}

func (cs cohorts) placementTable(reinsurers []library.Reinsurer) *render.Table {
	table := &render.Table{Name: "Placement", Title: "Placement of the cases sent"}
	table.Note = "The ratio is the cases placed, less reversals, over those sent that are no longer open. " +
		"The cases behind it are those placed and reversed."
	table.Columns = []string{"Reinsurer", "Sent", "Still open", "Placement ratio"}
	if len(cs) > 1 {
		table.Columns = append(table.Columns, "Sent, last 12 months", "Still open, last 12 months", "Placement ratio, last 12 months")
	}
	row := func(name, key string) []render.Cell {
		cells := []render.Cell{render.Text(name)}
		for _, c := range cs {
			cells = append(cells, c.cells(key)...)
		}
		return cells
	}
	for _, reinsurer := range reinsurers {
		table.Add(row(reinsurer.Name, string(reinsurer.Key))...)
	}
	table.Total = row("All cases", allParts)
	return table
}
