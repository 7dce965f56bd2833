package monthly

import (
	"errors"
	"net/url"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

func event(month civil.Month, kind activity.Kind, reinsurer library.Key) stored {
	return stored{month: month, Row: activity.Row{Kind: kind, Reinsurer: reinsurer}}
}

func (s stored) with(amounts activity.Amounts) stored {
	s.Amounts = amounts
	return s
}

func (s stored) rated(band string) stored {
	s.Rating = band
	return s
}

func (s stored) endedIn(month civil.Month) stored {
	s.ended = month
	return s
}

var (
	gainful = activity.Amounts{Face: 1000, Kept: 200, Ceded: 800, ProfitCents: 90_00, GoalCents: 60_00, GainCents: 30_00, Saved: 50_00}
	costly  = activity.Amounts{Face: 500, Kept: 500, ProfitCents: 10_00, GoalCents: 20_00, GainCents: -45_00, Saved: 12_50}

	// February's policy is reversed in March.
	business = []stored{
		event(january-1, activity.Placed, "").with(costly).rated("Standard"),
		event(february, activity.Placed, "").with(gainful).rated("Standard").endedIn(march),
		event(march, activity.Placed, "").with(gainful).rated("Tables 1 to 2"),
		event(march, activity.Placed, "").with(costly).rated("Standard"),
		event(march, activity.Reversed, "").with(gainful.Negated()),
		event(march, activity.NotTaken, "").rated("Standard"),
	}
)

func TestTheSummaryNetsReversalsInTheMonthTheyAreEntered(t *testing.T) {
	summary := tableIn(t, reportOf(t, "2026-03", business...), "Summary")
	assert.Equal(t, []string{"Figure", "March 2026", "February 2026", "2026 so far"}, summary.Columns)
	assert.Equal(t, []string{
		"Cases shopped | 0 | 0 | 0",
		"Decisions | 0 | 0 | 0",
		"Policies placed | 2 | 1 | 3",
		"Not taken | 1 | 0 | 1",
		"Placements reversed | 1 | 0 | 1",
		"Face placed | $500 | $1,000 | $1,500",
		"Face kept | $500 | $200 | $700",
		"Face ceded | $0 | $800 | $800",
		"Expected profit | $10 | $90 | $100",
		"Profit goal | $20 | $60 | $80",
		"Profit against goal | 50.0% | 150.0% | 125.0%",
		"Gain over the lowest rating | -$45 | $30 | -$15",
		"Tables saved for customers | 0.5 | 2.0 | 2.5",
		"Placed again | 0 | 0 | 0",
	}, lines(summary))
}

func TestLongerPeriodsAddUpTheirMonths(t *testing.T) {
	assert.Contains(t, lines(tableIn(t, reportOf(t, "2026-Q1", business...), "Summary")), "Face placed | $1,500 | $500 | $1,500")
	assert.Contains(t, lines(tableIn(t, reportOf(t, "2026-01", business...), "Summary")), "Profit against goal | – | 50.0% | –")

	year := reportOf(t, "2026", business...)
	assert.Equal(t, "Sample Life · 1 Jan 2026 to 10 Apr 2026, UTC", year.Document.Subtitle)
	assert.Contains(t, lines(tableIn(t, year, "Summary")), "Face placed | $1,500 | $500")
	trend := lines(tableIn(t, year, "Trend"))
	assert.Equal(t, "May 2025 | 0 | 0 | 0 | $0 | $0 | $0", trend[0], "the twelve months end now, and not with the year")
	assert.Equal(t, "Mar 2026 | 0 | 2 | 1 | $500 | $10 | -$45", trend[10])

	_, err := booksOf().Report(period(t, "2026-05"))
	assert.ErrorContains(t, err, "May 2026 has not begun")
}

func TestTheVerdict(t *testing.T) {
	rows := append(slices.Clone(business), event(april, activity.Shopped, ""))
	for typed, want := range map[string]string{
		"2026-01": "No case was opened or moved in January 2026.",
		"2026-02": "In February 2026, 1 policy was placed, for $1,000 of face and an expected profit of $90. " +
			"That is $30 more than taking the lowest rating would have earned.",
		"2026-03": "In March 2026, 2 policies were placed and 1 reversed. The net is $500 of face and an expected profit of $10. " +
			"That is $45 less than taking the lowest rating would have earned.",
		"2026-04": "No policy was placed in April 2026.",
	} {
		assert.Equal(t, []string{want}, reportOf(t, typed, rows...).Document.Sections[0].Lines)
	}
}

func TestExposureIsAtThePeriodsEndAndNotTakenRatesWithinIt(t *testing.T) {
	assert.Contains(t, lines(tableIn(t, reportOf(t, "2026-02", business...), "Exposure by rating")), "All | 2 | $1,500 | $700 | $800")
	report := reportOf(t, "2026-03", business...)
	assert.Equal(t, []string{
		"Standard | 2 | $1,000 | $1,000 | $0",
		"Tables 1 to 2 | 1 | $1,000 | $200 | $800",
		"All | 3 | $2,000 | $1,200 | $800",
	}, lines(tableIn(t, report, "Exposure by rating")))
	assert.Equal(t, []string{
		"Standard | 1 | 1 | 50.0%",
		"Tables 1 to 2 | 1 | 0 | 0.0%",
		"All | 2 | 1 | 33.3%",
	}, lines(tableIn(t, report, "Not taken by rating")))
}

func TestOpenItemsAreByStateAtThePeriodsEnd(t *testing.T) {
	open := func(month civil.Month, state desk.State) stored {
		return stored{month: month, Row: activity.Row{Kind: activity.Open, State: state, Amounts: activity.Amounts{Face: 100}}}
	}
	report := reportOf(t, "2026-03",
		open(january, desk.Draft).endedIn(march),
		open(february, desk.Shopped).endedIn(april),
		open(march, desk.Shopped),
	)
	assert.Subset(t, lines(tableIn(t, report, "Open items")), []string{"Draft | 0 | $0", "Shopped | 2 | $200", "All open | 2 | $200"})
}

func TestTheScorecard(t *testing.T) {
	timed := func(kind activity.Kind, days int) stored {
		row := event(march, kind, "elm")
		row.Days = days
		return row
	}
	report := reportOf(t, "2026-03",
		event(march, activity.Sent, "elm"),
		event(march, activity.Offered, "elm"),
		event(march, activity.Offered, "elm"),
		event(march, activity.NoCapacity, "elm"),
		event(march, activity.Priced, "elm").with(activity.Amounts{Offered: 150_00, Implied: 200_00}),
		event(march, activity.Priced, "elm").with(activity.Amounts{Offered: 175_00, Implied: 300_00}),
		event(march, activity.Uncompared, "elm"),
		// The 30 days are corrected to 4, which leaves 1, 2, 4 and 9.
		timed(activity.Replied, 9), timed(activity.Replied, 1), timed(activity.Replied, 2), timed(activity.Replied, 30),
		timed(activity.Untimed, 30), timed(activity.Retimed, 4),
		line(january, activity.Ceded, "alder", small, nil),
	)
	assert.Equal(t, []string{
		"Alder | 0 | 0 | 0 | 0 | 0 | 1 | – | – | – | – | 0 | 0 | 0",
		"Elm | 1 | 2 | 0 | 0 | 0 | 0 | 3.0 | 7.5 | 2.5 | 6.0 | 0 | 1 | 1",
	}, lines(tableIn(t, report, "Scorecard")), "Cedar has nothing to show")
}

func TestThePlacementRatioFollowsTheCasesSentInThePeriod(t *testing.T) {
	var rows []stored
	addCase := func(shopped civil.Month, open bool, later ...stored) {
		for _, row := range append(later, event(shopped, activity.Shopped, ""), event(shopped, activity.Sent, "elm")) {
			row.shopped = shopped
			row.caseOpen = open
			rows = append(rows, row)
		}
	}
	placed := event(march, activity.Placed, "")
	ceded := line(march, activity.Ceded, "elm", small, nil)
	addCase(january, false, placed, ceded)
	addCase(march, false, placed, ceded)
	addCase(march, false, placed) // kept in full
	addCase(march, false, placed, ceded, event(march, activity.Reversed, ""), line(march, activity.Unceded, "elm", small.Negated(), nil))
	addCase(march, false)
	addCase(march, true)
	assert.Equal(t, []string{
		"Elm | 5 | 1 | 25.0% | 6 | 1 | 40.0%",
		"All cases | 5 | 1 | 50.0% | 6 | 1 | 60.0%",
	}, lines(tableIn(t, reportOf(t, "2026-03", rows...), "Placement")))
}

func TestUnansweredBreachesAreInTheSummary(t *testing.T) {
	breach := func(month civil.Month) stored {
		return event(month, activity.Breach, "").with(activity.Amounts{Face: 1000, Kept: 300})
	}
	rows := []stored{breach(january), breach(february).endedIn(march)}
	assert.Contains(t, reportOf(t, "2026-02", rows...).Document.Sections[0].Lines[1], "2 breaches of retention are unanswered")
	report := reportOf(t, "2026-03", rows...)
	assert.Equal(t, "A breach of retention on FAC-1 is unanswered.", report.Document.Sections[0].Lines[1])
	assert.Equal(t, []string{"FAC-1 | Jan 2026 | $1,000 | $300"}, lines(tableIn(t, report, "Retention breaches")))

	list, err := booksOf(rows...).List(breachesAt(february), 0, 0)
	require.NoError(t, err)
	assert.Equal(t, "Kept above the limit", list.Table.Columns[4])
	assert.Equal(t, "Total |  |  | $2,000 | ", lines(list.Table)[2], "two cases may share one excess")
}

func TestALongListOfExceptionsIsCutAndSaysSo(t *testing.T) {
	rows := slices.Repeat([]stored{event(march, activity.Override, "")}, maxListed+1)
	table := tableIn(t, reportOf(t, "2026-03", rows...), "Exception list")
	assert.Len(t, table.Rows, maxListed)
	assert.Contains(t, table.Note, "the first 1000 of 1001")
}

func TestAFigureLeadsToItsRowsAndTheirWholeTotal(t *testing.T) {
	facePlaced := tableIn(t, reportOf(t, "2026-03", business...), "Summary").Rows[5][1]
	address, err := url.Parse(facePlaced.Link)
	require.NoError(t, err)
	query, err := ReadLink(address.Query())
	require.NoError(t, err)
	list, err := booksOf(business...).List(query, 2, 1)
	require.NoError(t, err)
	assert.Equal(t, "Placed, placed again and reversed, in March 2026", list.Title)
	assert.Equal(t, 3, list.Count)
	assert.Equal(t, []string{
		"FAC-5 | Reversed | Mar 2026 | -$1,000 | -$200 | -$800 | -$90.00 | -$60.00 | -$30.00 | -2.0",
		"Total |  |  | $500 | $500 | $0 | $10.00 | $20.00 | -$45.00 | 0.5",
	}, lines(list.Table))
}

func TestALinkReadsBackAsItsQuery(t *testing.T) {
	query := activity.Query{
		Kinds: activity.Cessions, From: january, To: march, SentFrom: february,
		Ongoing: true, StillOpen: true, By: activity.ByReinsurer, Key: "elm",
	}
	address, err := url.Parse(Link(query))
	require.NoError(t, err)
	read, err := ReadLink(address.Query())
	require.NoError(t, err)
	assert.Equal(t, query, read)

	_, err = ReadLink(url.Values{"kinds": {"placed"}})
	require.ErrorContains(t, err, "Open it from a figure")
	_, err = ReadLink(url.Values{"kinds": {"placed"}, "to": {"soon"}})
	assert.ErrorContains(t, err, `"soon" is not a month`)
}

func TestTheSectionsThatACloserChecks(t *testing.T) {
	var titles []string
	for _, section := range reportOf(t, "2026-03").SectionsToCheck() {
		titles = append(titles, section.Title)
	}
	assert.Equal(t, []string{"Summary", "Exceptions", "Bordereau totals", "Unanswered breaches of retention"}, titles)
}

func TestOneFailedQueryFailsTheReport(t *testing.T) {
	books := booksOf(business...)
	down := errors.New("down")
	asked := 0
	books.Totals = func(activity.Query) ([]activity.Total, error) {
		asked++
		return nil, down
	}
	_, err := books.Report(Month(march))
	require.ErrorIs(t, err, down)
	assert.Equal(t, 1, asked)
}
