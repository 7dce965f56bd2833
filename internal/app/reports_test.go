package app_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var march, april = monthly.Month(civil.MonthOf(2026, time.March)), monthly.Month(civil.MonthOf(2026, time.April))

func newYork(month time.Month, day, hour, minute, second int) time.Time {
	return time.Date(2026, month, day, hour, minute, second, 0, company.Settings{TimeZone: "America/New_York"}.Zone())
}

func reportOf(t *testing.T, d *testdesk.Desk, p monthly.Period) *monthly.Report {
	r, err := d.Report(t.Context(), d.Maria, p)
	require.NoError(t, err)
	return r
}

func lines(table *render.Table) (all []string) {
	for _, row := range append(slices.Clone(table.Rows), table.Total) {
		var cells []string
		for _, cell := range row {
			cells = append(cells, cell.String())
		}
		if row != nil {
			all = append(all, strings.Join(cells, " | "))
		}
	}
	return all
}

func tableOf(t *testing.T, r *monthly.Report, name string) []string {
	tables := r.Document.Tables()
	i := slices.IndexFunc(tables, func(table *render.Table) bool { return table.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return lines(tables[i])
}

func putInForce(t *testing.T, c testdesk.Case) {
	file := c.View()
	details := desk.IssueDetails{Number: "P-" + file.Life.Name, IssuedOn: file.Act.Today()}
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), len(file.Decisions), details))
}

// history is six cases shopped to Alder, Cedar and Elm on Monday 2 March, with Friday 6 March a holiday.
type history struct {
	*testdesk.Desk
	split, overridden, reopened, midnight, notTaken, waiting testdesk.Case
}

func newHistory(t *testing.T) history {
	d, ctx := testdesk.New(t), t.Context()
	act, err := d.CurrentAct(ctx)
	require.NoError(t, err)
	act.Settings.TimeZone = "America/New_York"
	act.Settings.Holidays = []civil.Date{civil.On(2026, time.March, 6)}
	require.NoError(t, d.SaveSettings(ctx, d.Adam, act.Settings))

	big := testdesk.Application("Split", 9_000_000)
	big.Agent = "=North"
	h := history{
		Desk:       d,
		split:      d.Open(big).Reply("alder", "T4 up to $4M"),
		overridden: d.Offered("Override"),
		reopened:   d.Offered("Reopened"),
		midnight:   d.Offered("Midnight"),
		notTaken:   d.Offered("Not taken"),
		waiting:    d.Open(testdesk.Application("Waiting", 1_000_000)),
	}
	d.Reach(newYork(time.March, 4, 10, 0, 0))
	h.split.Reply("elm", "T3 + $5/M x 3")
	d.Reach(newYork(time.March, 9, 10, 0, 0))
	h.split.Reply("cedar", "decline").InForce()

	require.NoError(t, d.ResolveOverride(ctx, d.Maria, override(t, h.overridden).At(), 1, true, ""))
	require.NoError(t, h.overridden.TryAccept())
	putInForce(t, h.overridden)
	require.NoError(t, d.Reopen(ctx, d.Uma, h.reopened.Accepted().At(), "A second look"))
	h.reopened.Accepted()
	h.midnight.Accepted()
	require.NoError(t, d.CloseCase(ctx, d.Uma, h.notTaken.Accepted().At(), desk.NotTaken, 0, ""))

	d.Reach(newYork(time.March, 31, 23, 59, 59))
	putInForce(t, h.reopened)
	d.Reach(newYork(time.April, 1, 0, 0, 0))
	putInForce(t, h.midnight)
	return h
}

// earnings is the profit, the goal and the gain of some policies, in dollars.
type earnings struct{ profit, goal, gain float64 }

// earningsOf works from the records of their decisions alone.
func earningsOf(cases ...testdesk.Case) (sum earnings) {
	for _, c := range cases {
		record := c.View().Record
		profit := record.Choice.PVProfit
		sum.profit += profit
		sum.goal += 0.05 * profit / record.Choice.Margin
		sum.gain += profit - record.Result.Methods.Aggressive.PVProfit
	}
	return sum
}

func TestEveryFigureOfASmallHistory(t *testing.T) {
	h := newHistory(t)
	terms := func(c testdesk.Case) string { return desk.DescribePlacement(c.View().Placement()) }
	require.Equal(t, "Issue at Table 4. Cede $4,000,000 to Alder Sample Re and $4,000,000 to Elm Sample Re, and keep $1,000,000.",
		terms(h.split))
	require.Equal(t, "Issue at Table 2. Cede $1,800,000 to Elm Sample Re and keep $200,000.", terms(h.reopened))
	earnedInMarch := earningsOf(h.split, h.overridden, h.reopened)
	overrideFigures := profitAndCost(h.overridden.View().Record)
	h.Reach(newYork(time.April, 10, 12, 0, 0))
	require.NoError(t, h.CloseCase(t.Context(), h.Uma, h.overridden.At(), desk.NotTaken, 0, "Free look"))

	t.Run("April", func(t *testing.T) { h.checkApril(t, earnedInMarch) })
	t.Run("March", func(t *testing.T) { h.checkMarch(t, earnedInMarch, overrideFigures) })
	t.Run("March's bordereaux", h.checkMarchBordereaux)
}

func (h history) checkApril(t *testing.T, before earnings) {
	year := earningsOf(h.split, h.reopened, h.midnight)
	dollars := func(name string, inMarch, inYear float64) string {
		return fmt.Sprintf("%s | %s | %s | %s", name, money.Whole(inYear-inMarch), money.Whole(inMarch), money.Whole(inYear))
	}
	r := reportOf(t, h.Desk, april)
	assert.Equal(t, []string{
		"Cases shopped | 0 | 6 | 6",
		"Decisions | 0 | 6 | 6",
		"Policies placed | 1 | 3 | 4",
		"Not taken | 1 | 1 | 2",
		"Placements reversed | 1 | 0 | 1",
		"Face placed | $0 | $13,000,000 | $13,000,000",
		"Face kept | $200,000 | $1,200,000 | $1,400,000",
		"Face ceded | -$200,000 | $11,800,000 | $11,600,000",
		dollars("Expected profit", before.profit, year.profit),
		dollars("Profit goal", before.goal, year.goal),
		fmt.Sprintf("Profit against goal | – | %.1f%% | %.1f%%", 100*before.profit/before.goal, 100*year.profit/year.goal),
		dollars("Gain over the lowest rating", before.gain, year.gain),
		"Tables saved for customers | 0.0 | 4.0 | 4.0",
		"Placed again | 0 | 0 | 0",
	}, tableOf(t, r, "Summary"))
	assert.Equal(t, []string{
		"Alder Sample Re | 0 | 0 | – | 6 | 1 | 20.0%",
		"Cedar Sample Re | 0 | 0 | – | 6 | 1 | 0.0%",
		"Elm Sample Re | 0 | 0 | – | 6 | 1 | 60.0%",
		"All cases | 0 | 0 | – | 6 | 1 | 60.0%",
	}, tableOf(t, r, "Placement"))
	assert.Equal(t, []string{
		"Alder Sample Re | 1 | $4,000,000",
		"Elm Sample Re | 3 | $7,600,000",
		"All | 4 | $11,600,000",
	}, tableOf(t, r, "Exposure by reinsurer"))
	assert.Equal(t, "Cedar Sample Re | 1 | -$2,000,000 | -$2,000,000.00 | $0.00 | $0.00 | $0.00", tableOf(t, r, "Bordereau totals")[0])
}

func (h history) checkMarch(t *testing.T, earned earnings, overrideFigures string) {
	implied := func(c testdesk.Case, key library.Key) float64 {
		return (*c.View().Recorded.ResultOf(key).ImpliedPercent - 100) / 25
	}
	// Five of the six decisions are on the same three offers. Cedar declined the sixth.
	meanImplied := func(key library.Key) string {
		return money.Grouped((5*implied(h.reopened, key)+implied(h.split, key))/6, 1)
	}
	cedarsImplied := money.Grouped(implied(h.reopened, "cedar"), 1)

	r := reportOf(t, h.Desk, march)
	for name, want := range map[string][]string{
		// Replies took 0 working days, but for Elm's 2 and Cedar's 4 on the split. Of five, the 90th percentile is 0.6 of the longest.
		"Scorecard": {
			"Alder Sample Re | 6 | 5 | 0 | 1 | 1 | 1 | 0.0 | 0.0 | 4.0 | " + meanImplied("alder") + " | 0 | 0 | 0",
			"Cedar Sample Re | 6 | 4 | 1 | 5 | 1 | 1 | 0.0 | 2.4 | 2.0 | " + cedarsImplied + " | 0 | 0 | 0",
			"Elm Sample Re | 6 | 5 | 0 | 0 | 5 | 2 | 0.0 | 1.2 | 3.8 | " + meanImplied("elm") + " | 0 | 0 | 0",
		},
		"Placement": {
			"Alder Sample Re | 6 | 2 | 25.0% | 6 | 2 | 25.0%",
			"Cedar Sample Re | 6 | 2 | 25.0% | 6 | 2 | 25.0%",
			"Elm Sample Re | 6 | 2 | 50.0% | 6 | 2 | 50.0%",
			"All cases | 6 | 2 | 75.0% | 6 | 2 | 75.0%",
		},
		"Exceptions": {
			"Overrides | 1 | 0 | 1",
			"Fallback goals | 0 | 0 | 0",
			"Reduced commissions | 0 | 0 | 0",
			"Late acceptances | 0 | 0 | 0",
			"Placed late | 0 | 0 | 0",
			"Reopened cases | 1 | 0 | 1",
		},
		"Exception list": {
			"FAC-2026-0002 | Override | $2,000,000 | Table 2 | Nonsmoker | " + overrideFigures + " | Uma | Maria",
			"FAC-2026-0003 | Reopened | $2,000,000 | Table 2 | Nonsmoker | – | – |  | ",
		},
		"Open items": {
			"Draft | 0 | $0",
			"Shopped | 1 | $1,000,000",
			"Awaiting approval | 0 | $0",
			"Decided | 0 | $0",
			"Accepted | 1 | $2,000,000",
			"Kept in full | 0 | $0",
			"All open | 2 | $3,000,000",
		},
		"Exposure by age": {
			"40 to 49 | 3 | $13,000,000 | $1,200,000 | $11,800,000",
			"All | 3 | $13,000,000 | $1,200,000 | $11,800,000",
		},
		"Exposure by rating": {
			"Tables 1 to 2 | 2 | $4,000,000 | $200,000 | $3,800,000",
			"Tables 3 to 4 | 1 | $9,000,000 | $1,000,000 | $8,000,000",
			"All | 3 | $13,000,000 | $1,200,000 | $11,800,000",
		},
		"Exposure by reinsurer": {
			"Alder Sample Re | 1 | $4,000,000",
			"Cedar Sample Re | 1 | $2,000,000",
			"Elm Sample Re | 2 | $5,800,000",
			"All | 4 | $11,800,000",
		},
		"Not taken by rating":      {"Tables 1 to 2 | 2 | 1 | 33.3%", "Tables 3 to 4 | 1 | 0 | 0.0%", "All | 3 | 1 | 25.0%"},
		"Not taken by agent":       {"=North | 1 | 0 | 0.0%", "None given | 2 | 1 | 33.3%", "All | 3 | 1 | 25.0%"},
		"Not taken by underwriter": {"Uma | 3 | 1 | 25.0%", "All | 3 | 1 | 25.0%"},
		// Only Elm charges in year 1: 94% of 0.47 per 1,000. At 175% on 4,000,000 that is 3,092.60, with 20,000 of flat extra
		// on which it allows 10%. At 200% on 1,800,000 it is 1,590.48.
		"Bordereau totals": {
			"Alder Sample Re | 1 | $4,000,000 | $4,000,000.00 | $0.00 | $0.00 | $0.00",
			"Cedar Sample Re | 1 | $2,000,000 | $2,000,000.00 | $0.00 | $0.00 | $0.00",
			"Elm Sample Re | 2 | $5,800,000 | $5,800,000.00 | $24,683.08 | $2,000.00 | $22,683.08",
			"All | 4 | $11,800,000 | $11,800,000.00 | $24,683.08 | $2,000.00 | $22,683.08",
		},
	} {
		assert.Equal(t, want, tableOf(t, r, name), name)
	}
	trend := fmt.Sprintf("Mar 2026 | 6 | 3 | 1 | $13,000,000 | %s | %s", money.Whole(earned.profit), money.Whole(earned.gain))
	assert.Equal(t, trend, tableOf(t, r, "Trend")[11])
}

func (h history) checkMarchBordereaux(t *testing.T) {
	elms, err := h.Bordereau(t.Context(), h.Maria, march, "elm")
	require.NoError(t, err)
	const splitLine = "FAC-2026-0001 | New | Split | 10 Jan 1981 | Male | 45 | P-FAC-2026-0001 |  | Sample Term 20 | Nonsmoker | " +
		"2 Mar 2026 | 9 Mar 2026 | 2 Mar 2026 | 9 Mar 2026 | Table 4 | 175.0 | 5.00 | 3 years | " +
		"$9,000,000 | $1,000,000 | $4,000,000 | $4,000,000.00 | $23,092.60 | $2,000.00 | $21,092.60 | Level term | Nonsmoker | YRT"
	assert.Equal(t, splitLine, strings.TrimRight(lines(elms.Tables()[0])[0], " |"))
	alders, err := h.Bordereau(t.Context(), h.Maria, march, "alder")
	require.NoError(t, err)
	for _, table := range alders.Tables() {
		assert.NotRegexp(t, `(?i)elm|cedar|175|3 years|23,092`, strings.Join(lines(table), "\n"), "nothing of its partner in the split")
	}
}

func TestAClosedMonthNeverMoves(t *testing.T) {
	h, ctx := newHistory(t), t.Context()
	require.ErrorContains(t, h.CloseMonth(ctx, h.Maria, april.First), "has not ended")
	open := reportOf(t, h.Desk, march)
	require.NoError(t, h.CloseMonth(ctx, h.Maria, march.First))
	require.ErrorContains(t, h.CloseMonth(ctx, h.Maria, march.First), "Maria has already closed")
	files := func() (string, []string) {
		csv, err := reportOf(t, h.Desk, march).Document.As("csv", h.Now())
		require.NoError(t, err)
		elms, err := h.Bordereau(ctx, h.Maria, march, "elm")
		require.NoError(t, err)
		return string(csv), lines(elms.Tables()[0])
	}
	closed, bordereau := files()
	unfrozen, err := open.Document.As("csv", h.Now())
	require.NoError(t, err)
	assert.Contains(t, string(unfrozen), "Provisional: March 2026 is not closed")
	assert.Contains(t, closed, "Closed by Maria on 1 Apr 2026, with hash ")
	figures := func(csv string) []string { return strings.SplitN(csv, "In March 2026", 2)[1:] }
	require.NotEmpty(t, figures(closed))
	require.Equal(t, figures(string(unfrozen)), figures(closed))

	require.NoError(t, h.CloseCase(ctx, h.Uma, h.overridden.At(), desk.NotTaken, 0, ""))
	corrected := desk.IssueDetails{Number: "Corrected", IssuedOn: civil.On(2026, time.March, 30)}
	require.NoError(t, h.PutInForce(ctx, h.Uma, h.reopened.At(), 2, corrected))
	require.NoError(t, h.split.Amend(func(life *desk.Life, terms *desk.Terms) { terms.Agent = "South" }))
	h.split.EraseInForce(h.split.View().Life.ID)
	after, erased := files()
	assert.Equal(t, closed, after)
	erasure := strings.NewReplacer("Split | 10 Jan 1981", "Erased | ", "P-FAC-2026-0001", "")
	assert.Equal(t, erasure.Replace(strings.Join(bordereau, "\n")), strings.Join(erased, "\n"))
	requireSoundAndReplaying(t, h.Desk, 6)

	elms, err := h.Bordereau(ctx, h.Maria, april, "elm")
	require.NoError(t, err)
	const aprilsLines = `(?s)0004 \| New.*0003 \| Reversal: to correct.*P-Reopened.*-\$1,590.48.*0003 \| Corrected.*30 Mar 2026`
	assert.Regexp(t, aprilsLines, strings.Join(lines(elms.Tables()[0]), "\n"))
}

func TestADecisionThatRacesTheCloseLandsInOneMonth(t *testing.T) {
	d := testdesk.New(t)
	decisions := func(p monthly.Period) string {
		return strings.Split(tableOf(t, reportOf(t, d, p), "Summary")[1], " | ")[1]
	}
	for round := range 6 {
		month := monthly.Month(march.First + civil.Month(2*round))
		midnight := (month.First + 1).First().Time()
		closer, err := app.Open(t.Context(), d.URL, func() time.Time { return midnight })
		require.NoError(t, err)
		t.Cleanup(closer.Close)
		d.Reach(midnight.Add(-time.Minute))
		decide := deciding(t, d.Offered(fmt.Sprint("Life ", round)), d.Uma)
		closeIt := func() error { return closer.CloseMonth(t.Context(), d.Maria, month.First) }
		if round == 0 { // the order that matters, made certain
			require.NoError(t, closeIt())
			require.NoError(t, decide())
		} else {
			_, failures := atOnce(decide, closeIt)
			require.Empty(t, failures)
		}
		d.Reach((month.First + 2).First().Time())
		landed := decisions(month) + decisions(monthly.Month(month.First+1))
		assert.Contains(t, []string{"01", "10"}[:min(round+1, 2)], landed)
		require.NoError(t, d.CloseMonth(t.Context(), d.Maria, month.First+1))
	}
}

func TestLatenessIsAnException(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample").Reply("elm", "extended to 31 Dec 2026")
	d.Pass(121 * day)
	c.Accepted().Pass(121 * day)
	putInForce(t, c)
	exceptions := tableOf(t, reportOf(t, d, march.Within(12)), "Exceptions")
	assert.Equal(t, []string{"Late acceptances | 1 | 0", "Placed late | 1 | 0"}, exceptions[3:5])
}

func TestTheBordereauGivesTheLifeAsPriced(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample").Accepted()
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) {
		life.Birth = life.Birth.AddMonths(-240)
		life.Sex = library.Female
	}))
	assert.Contains(t, c.View().Misstated(), "as male, 45, but the life is now on file as female, 65")
	require.NoError(t, d.PutInForce(t.Context(), d.Uma, c.At(), 1, desk.IssueDetails{Number: "P-1", IssuedOn: c.View().Act.Today()}))
	elms, err := d.Bordereau(t.Context(), d.Maria, monthly.Month(c.View().Act.Today().Month()), "elm")
	require.NoError(t, err)
	assert.Contains(t, lines(elms.Tables()[0])[0], "Male | 45")
}
