package monthly

import (
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/activity"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/report"
)

var scorecardDefinitions = [][2]string{
	{"Sent", "Cases sent to the reinsurer."},
	{"Offered", "Cases on which it made its first offer, final or conditional."},
	{"Declined", "Cases that it first declined or postponed."},
	{"Best rating", "Decisions at which its final offer was the lowest for the customer, ties included."},
	{"Won", "Decisions that cede to it, alone or in a split."},
	{"In force", "Policies marked in force that cede to it, before any reversal."},
	{"Reply time", "Working days from sending to the first reply, over the first replies entered. Percentiles are interpolated."},
	{"Offered and implied", "The mean rating, in tables, of its final offers at decisions, and the mean rating that their rates imply. A gap means low ratings on high rates."},
	{"Placement ratio", "Of the cases first shopped in the months named: those placed and not reversed, over those sent and no longer open, as they stood at the period's end. " +
		"For a reinsurer, it counts the cases sent to it and those placed with it."},
	{"Still open", "Those cases that were still open at the period's end."},
}

// percentile interpolates among the reply times of one reinsurer.
func percentile(days sums, reinsurer string, share float64) report.Cell {
	type run struct{ days, count int }
	var runs []run
	count := 0
	for _, t := range days.totals {
		if digits, ok := strings.CutPrefix(t.Key, reinsurer+"/"); ok {
			taken, _ := strconv.Atoi(digits)
			runs, count = append(runs, run{taken, t.Count}), count+t.Count
		}
	}
	if count == 0 {
		return report.Dash
	}
	slices.SortFunc(runs, func(a, b run) int { return a.days - b.days })
	nth := func(n int) float64 {
		for _, r := range runs {
			if n -= r.count; n < 0 {
				return float64(r.days)
			}
		}
		return float64(runs[len(runs)-1].days)
	}
	rank := share * float64(count-1)
	below := nth(int(rank))
	return report.Number(below+(rank-float64(int(rank)))*(nth(int(rank)+1)-below), 1)
}

// cohort is the cases first shopped in some months, as they stood at the end of the last.
type cohort struct{ events, open sums }

func (b *Books) cohort(from, to civil.Month) cohort {
	kinds := []activity.Kind{activity.Shopped, activity.Sent, activity.Placed, activity.Reversed, activity.Ceded, activity.Unceded}
	return cohort{
		b.sums(activity.Query{Kinds: kinds, From: from, To: to, SentFrom: from, By: activity.ByReinsurer}),
		b.sums(activity.Query{Kinds: kinds[:2], From: from, To: to, SentFrom: from, StillOpen: true, CountOnly: true, By: activity.ByReinsurer}),
	}
}

// cells gives a reinsurer's placement, or with no key that of all cases.
func (c cohort) cells(key string) []report.Cell {
	sentKind, placedKind, reversedKind := activity.Sent, activity.Ceded, activity.Unceded
	if key == "" {
		sentKind, placedKind, reversedKind = activity.Shopped, activity.Placed, activity.Reversed
	}
	sent, open := c.events.of(key, sentKind), c.open.of(key, sentKind)
	placed := c.events.of(key, placedKind).Count - c.events.of(key, reversedKind).Count
	return []report.Cell{sent.count(), open.count(), report.Ratio(placed, sent.Count-open.Count).To(c.events.of(key, placedKind, reversedKind).link)}
}

// scorecard covers some months. Placement is also shown for the last twelve, since placing takes months.
func (b *Books) scorecard(title string, from, to civil.Month) report.Section {
	kinds := []activity.Kind{activity.Sent, activity.Offered, activity.Declined, activity.BestRating, activity.Won, activity.Ceded}
	events := b.sums(activity.Query{Kinds: append(kinds, activity.Priced, activity.Replied), From: from, To: to, By: activity.ByReinsurer})
	days := b.sums(activity.Query{Kinds: []activity.Kind{activity.Replied}, From: from, To: to, By: activity.ByDays})
	card := &report.Table{Name: "Scorecard", Title: title, Columns: []string{
		"Reinsurer", "Sent", "Offered", "Declined", "Best rating", "Won", "In force", "Reply, median days", "Reply, 90th percentile", "Offered (tables)", "Implied (tables)",
	}}
	card.Note = "Replies count when they come, so some answer cases that were sent before the period."
	placement := &report.Table{Name: "Placement", Title: "Placement of the cases sent", Columns: []string{"Reinsurer", "Sent", "Still open", "Placement ratio"}}
	cohorts := []cohort{b.cohort(from, to)}
	if from != to-11 {
		cohorts = append(cohorts, b.cohort(to-11, to))
		placement.Columns = append(placement.Columns, "Sent, last 12 months", "Still open, last 12 months", "Placement ratio, last 12 months")
	}
	placed := func(name, key string) []report.Cell {
		row := []report.Cell{report.Text(name)}
		for _, c := range cohorts {
			row = append(row, c.cells(key)...)
		}
		return row
	}
	chart := &report.Bars{Title: "Offered against implied rating, in tables", Series: []string{"Offered", "What its rates imply"}}
	for _, reinsurer := range b.Reinsurers {
		key := string(reinsurer.Key)
		if events.of(key, events.query.Kinds...).Count+cohorts[len(cohorts)-1].events.of(key, activity.Sent).Count == 0 {
			continue
		}
		row, replies, priced := []report.Cell{report.Text(reinsurer.Name)}, events.of(key, activity.Replied).link, events.of(key, activity.Priced)
		for _, kind := range kinds {
			row = append(row, events.of(key, kind).count())
		}
		ratings := []report.Cell{report.Dash, report.Dash}
		if priced.Count > 0 {
			ratings = []report.Cell{meanTables(priced.Offered, priced.Count).To(priced.link), meanTables(priced.Implied, priced.Count).To(priced.link)}
			chart.Rows = append(chart.Rows, report.BarRow{Label: reinsurer.Name, Values: ratings})
		}
		card.Add(slices.Concat(row, []report.Cell{percentile(days, key, 0.5).To(replies), percentile(days, key, 0.9).To(replies)}, ratings)...)
		placement.Add(placed(reinsurer.Name, key)...)
	}
	placement.Total = placed("All cases", "")
	placement.Note = "The ratio is the cases placed, less reversals, over those sent that are no longer open. The cases behind it are those placed and reversed."
	section := report.Section{Title: title, Tables: []*report.Table{card, placement}}
	if len(card.Rows) == 0 {
		section.Lines = []string{"No case has been sent to a reinsurer in these months."}
	} else if len(chart.Rows) > 0 {
		section.Charts = []*report.Bars{chart}
	}
	return section
}
