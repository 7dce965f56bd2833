package monthly

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var scorecardDefinitions = [][2]string{
	{"Sent", "Cases sent to the reinsurer."},
	{"Offered", "Cases on which it made its first offer, final or conditional."},
	{"Declined", "Cases that it first declined or postponed. A reply that was corrected to another kind by the period's end " +
		"counts only as that kind, here and in the other columns."},
	{"Requirements", "Cases on which it first asked for more before it would quote. That is no offer and no decline."},
	{"No capacity", "Cases on which it first said that it had no room on the life. That says nothing of the risk, and is no decline."},
	{"Best rating", "Decisions at which its final offer was the lowest for the customer, ties included."},
	{"Won", "Decisions that cede to it, alone or in a split."},
	{"In force", "Policies that cede to it and were in force at the period's end, whenever they were placed."},
	{"Reply time", "Working days from sending to the first offer, decline, postponement or word of no capacity, " +
		"less the days that it waited for its requirements. It covers the answers entered in the period, " +
		"with their dates as corrected by the period's end. Percentiles are interpolated."},
	{"Offered and implied", "The mean rating, in tables, of its final offers at decisions, and the mean rating that their rates imply. A gap means low ratings on high rates."},
	{"Placement ratio", "Of the cases first shopped in the months named: those placed and not reversed, over those sent and no longer open, as they stood at the period's end. " +
		"For a reinsurer, it counts the cases sent to it and those placed with it."},
	{"Still open", "Those cases that were still open at the period's end."},
}

// replyTimes counts the replies that took each number of working days, by reinsurer.
type replyTimes map[library.Key]map[int]int

func (b *Books) replyTimes(from, to civil.Month) replyTimes {
	// Asked apart, since the few corrections are read row by row and the many replies from their totals.
	first := b.sums(activity.Query{Kinds: []activity.Kind{activity.Replied}, From: from, To: to, By: activity.ByDays})
	corrections := b.sums(activity.Query{Kinds: activity.Retimings, From: from, To: to, By: activity.ByDays})
	times := replyTimes{}
	for _, total := range slices.Concat(first.totals, corrections.totals) {
		key, digits, _ := strings.Cut(total.Key, "/")
		days, _ := strconv.Atoi(digits)
		reinsurer := library.Key(key)
		if times[reinsurer] == nil {
			times[reinsurer] = map[int]int{}
		}
		if total.Kind == activity.Untimed {
			times[reinsurer][days] -= total.Count
		} else {
			times[reinsurer][days] += total.Count
		}
	}
	return times
}

// percentile interpolates among the reply times of one reinsurer.
func (t replyTimes) percentile(reinsurer library.Key, share float64) render.Cell {
	var sorted []float64
	for _, days := range slices.Sorted(maps.Keys(t[reinsurer])) {
		for range t[reinsurer][days] {
			sorted = append(sorted, float64(days))
		}
	}
	if len(sorted) == 0 {
		return render.Dash
	}
	rank := share * float64(len(sorted)-1)
	below, above := sorted[int(rank)], sorted[min(int(rank)+1, len(sorted)-1)]
	return render.Number(below+(rank-math.Floor(rank))*(above-below), 1)
}

// cohort is the cases first shopped in some months, as they stood at the end of the last.
type cohort struct{ events, open sums }

func (b *Books) cohort(from, to civil.Month) cohort {
	kinds := slices.Concat([]activity.Kind{activity.Shopped, activity.Sent}, activity.Business, activity.Bordereau)
	return cohort{
		b.sums(activity.Query{Kinds: kinds, From: from, To: to, SentFrom: from, By: activity.ByReinsurer}),
		b.sums(activity.Query{Kinds: kinds[:2], From: from, To: to, SentFrom: from, StillOpen: true, CountOnly: true, By: activity.ByReinsurer}),
	}
}

// cells gives a reinsurer's placement, or with no key that of all cases.
func (c cohort) cells(key string) []render.Cell {
	sentKind, all := activity.Sent, c.events.of(key, activity.Bordereau...)
	reversed := c.events.of(key, activity.Unceded, activity.Unbooked)
	if key == "" {
		sentKind, all = activity.Shopped, c.events.of(key, activity.Business...)
		reversed = c.events.of(key, activity.Reversed)
	}
	sent, open := c.events.of(key, sentKind), c.open.of(key, sentKind)
	placed := all.Count - reversed.Count
	return []render.Cell{sent.count(), open.count(), render.Ratio(placed-reversed.Count, sent.Count-open.Count).To(all.link)}
}

// scorecard covers some months. Placement is also shown for the last twelve, since placing takes months.
func (b *Books) scorecard(title string, from, to civil.Month) render.Section {
	kinds := []activity.Kind{activity.Sent, activity.Offered, activity.Declined, activity.BestRating, activity.Won}
	others := []activity.Kind{activity.Requirements, activity.NoCapacity, activity.Priced, activity.Replied}
	events := b.sums(activity.Query{Kinds: slices.Concat(kinds, others), From: from, To: to, By: activity.ByReinsurer})
	inForce := b.sums(activity.Query{Kinds: activity.Cessions, To: to, Standing: true, CountOnly: true, By: activity.ByReinsurer})
	times := b.replyTimes(from, to)
	// New columns go last, since programs may read the others by position.
	card := &render.Table{Name: "Scorecard", Title: title, Columns: []string{
		"Reinsurer", "Sent", "Offered", "Declined", "Best rating", "Won", "In force", "Reply, median days", "Reply, 90th percentile",
		"Offered (tables)", "Implied (tables)", "Requirements", "No capacity",
	}}
	card.Note = "Replies count when they come, so some answer cases that were sent before the period. " +
		"In force is at the period's end, whenever placed."
	placement := &render.Table{Name: "Placement", Title: "Placement of the cases sent", Columns: []string{"Reinsurer", "Sent", "Still open", "Placement ratio"}}
	cohorts := []cohort{b.cohort(from, to)}
	if from != to-11 {
		cohorts = append(cohorts, b.cohort(to-11, to))
		placement.Columns = append(placement.Columns, "Sent, last 12 months", "Still open, last 12 months", "Placement ratio, last 12 months")
	}
	placed := func(name, key string) []render.Cell {
		row := []render.Cell{render.Text(name)}
		for _, c := range cohorts {
			row = append(row, c.cells(key)...)
		}
		return row
	}
	chart := &render.Bars{Title: "Offered against implied rating, in tables", Series: []string{"Offered", "What its rates imply"}}
	for _, reinsurer := range b.Reinsurers {
		key := string(reinsurer.Key)
		ceded := inForce.of(key, activity.Cessions...)
		if events.of(key, events.query.Kinds...).Count+cohorts[len(cohorts)-1].events.of(key, activity.Sent).Count+ceded.Count == 0 {
			continue
		}
		replies := events.of(key, activity.Replied, activity.Untimed, activity.Retimed).link
		row, priced := []render.Cell{render.Text(reinsurer.Name)}, events.of(key, activity.Priced)
		for _, kind := range kinds {
			row = append(row, events.of(key, kind).count())
		}
		ratings := []render.Cell{render.Dash, render.Dash}
		if priced.Count > 0 {
			ratings = []render.Cell{meanTables(priced.Offered, priced.Count).To(priced.link), meanTables(priced.Implied, priced.Count).To(priced.link)}
			chart.Rows = append(chart.Rows, render.BarRow{Label: reinsurer.Name, Values: ratings})
		}
		row = append(row, ceded.count(), times.percentile(reinsurer.Key, 0.5).To(replies), times.percentile(reinsurer.Key, 0.9).To(replies))
		row = append(row, ratings...)
		card.Add(append(row, events.of(key, activity.Requirements).count(), events.of(key, activity.NoCapacity).count())...)
		placement.Add(placed(reinsurer.Name, key)...)
	}
	placement.Total = placed("All cases", "")
	placement.Note = "The ratio is the cases placed, less reversals, over those sent that are no longer open. The cases behind it are those placed and reversed."
	section := render.Section{Title: title, Tables: []*render.Table{card, placement}}
	if len(card.Rows) == 0 {
		section.Lines = []string{"No case has been sent to a reinsurer in these months."}
	} else if len(chart.Rows) > 0 {
		section.Charts = []*render.Bars{chart}
	}
	return section
}
