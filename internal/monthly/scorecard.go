package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

var scorecardDefinitions = []definition{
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
	{"Offered and implied", "The mean rating, in tables, of its final offers at decisions, and the mean rating that their rates imply. " +
		"A gap means low ratings on high rates. On two lives both are for the worse insurable life. " +
		"Coinsurance implies the mortality at which ceding the whole policy would neither gain nor lose."},
	{"Not compared", "Its final offers at decisions that are left out of those means: in another class than the actual one, " +
		"whose percents are of another table, or dearer than any rating."},
	{"Placement ratio", "Of the cases first shopped in the months named: those placed and not reversed, " +
		"over those sent and no longer open, as they stood at the period's end. " +
		"For a reinsurer, it counts the cases sent to it and those placed with it."},
	{"Still open", "Those cases that were still open at the period's end."},
}

var scoredKinds = []activity.Kind{
	activity.Sent, activity.Offered, activity.Declined, activity.BestRating, activity.Won,
	activity.Requirements, activity.NoCapacity, activity.Priced, activity.Uncompared, activity.Replied,
}

// scores is what the reinsurers did in some months.
type scores struct {
	events, inForce sums
	replyTimes      replyTimes
}

func (b *Books) scores(from, to civil.Month) scores {
	return scores{
		events:     b.sums(activity.Query{Kinds: scoredKinds, From: from, To: to, By: activity.ByReinsurer}),
		inForce:    b.sums(activity.Query{Kinds: activity.Cessions, To: to, Ongoing: true, CountOnly: true, By: activity.ByReinsurer}),
		replyTimes: b.replyTimes(from, to),
	}
}

func (s scores) hasAny(key string) bool {
	return s.events.of(key, scoredKinds...).Count > 0 || s.inForce.of(key, activity.Cessions...).Count > 0
}

// meanRatings are dashes for a reinsurer none of whose offers was priced at a decision.
func (s scores) meanRatings(key string) (offered, implied render.Cell) {
	priced := s.events.of(key, activity.Priced)
	if priced.Count == 0 {
		return render.Dash, render.Dash
	}
	offered = meanTables(priced.Offered, priced.Count).To(priced.link)
	implied = meanTables(priced.Implied, priced.Count).To(priced.link)
	return offered, implied
}

// New columns go last, since programs may read the others by position.
var scorecardColumns = []string{
	"Reinsurer",
	"Sent", "Offered", "Declined", "Best rating", "Won",
	"In force",
	"Reply, median days", "Reply, 90th percentile",
	"Offered (tables)", "Implied (tables)",
	"Requirements", "No capacity", "Not compared",
}

func (s scores) row(reinsurer library.Reinsurer) []render.Cell {
	key := string(reinsurer.Key)
	count := func(kind activity.Kind) render.Cell { return s.events.of(key, kind).count() }
	replies := s.events.of(key, activity.Replied, activity.Untimed, activity.Retimed)
	replyDays := func(share float64) render.Cell { return s.replyTimes.percentile(reinsurer.Key, share).To(replies.link) }
	offered, implied := s.meanRatings(key)
	return []render.Cell{
		render.Text(reinsurer.Name),
		count(activity.Sent), count(activity.Offered), count(activity.Declined), count(activity.BestRating), count(activity.Won),
		s.inForce.of(key, activity.Cessions...).count(),
		replyDays(0.5), replyDays(0.9),
		offered, implied,
		count(activity.Requirements), count(activity.NoCapacity), count(activity.Uncompared),
	}
}

// scorecard covers some months, and leaves out the reinsurers with nothing to show.
func (b *Books) scorecard(title string, from, to civil.Month) render.Section {
	scores := b.scores(from, to)
	cohorts := b.cohorts(from, to)
	active := slices.DeleteFunc(slices.Clone(b.Reinsurers), func(r library.Reinsurer) bool {
		return !scores.hasAny(string(r.Key)) && cohorts.sentInTwelveMonths(string(r.Key)) == 0
	})

	card := &render.Table{Name: "Scorecard", Title: title, Columns: slices.Clone(scorecardColumns)}
	card.Note = "Replies count when they come, so some answer cases that were sent before the period. " +
		"In force is at the period's end, whenever placed."
	chart := &render.Bars{Title: "Offered against implied rating, in tables", Series: []string{"Offered", "What its rates imply"}}
	for _, reinsurer := range active {
		card.Add(scores.row(reinsurer)...)
		if offered, implied := scores.meanRatings(string(reinsurer.Key)); offered != render.Dash {
			chart.Add(reinsurer.Name, offered, implied)
		}
	}

	section := render.SectionOf(card, cohorts.placementTable(active))
	if len(active) == 0 {
		section.Lines = []string{"No case has been sent to a reinsurer in these months."}
	}
	if len(chart.Rows) > 0 {
		section.Charts = []*render.Bars{chart}
	}
	return section
}
