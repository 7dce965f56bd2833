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
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// offeredCouple is a standard man and a woman at Table 4, who pay for 20 years, with Elm's offer.
func offeredCouple(t *testing.T, d *testdesk.Desk) testdesk.Case {
	application := testdesk.Application("Sam Couple", 5_000_000)
	application.SecondLife = &desk.Life{Name: "Ann Couple", Birth: civil.On(1988, time.January, 10), Sex: library.Female}
	application.Product = "survivorship"
	application.SecondClass = "nonsmoker"
	application.Funding.PremiumYears = 20
	application.OwnRating = &pricing.Rating{Percent: 100, Second: &pricing.Rating{Percent: 200}}
	return offerOnSecondLife(t, d.Open(application), "elm", 200)
}

func offerOnSecondLife(t *testing.T, c testdesk.Case, reinsurer library.Key, percent float64) testdesk.Case {
	quote := desk.Quote{Kind: desk.Offer, Rating: pricing.Rating{Percent: 100, Second: &pricing.Rating{Percent: percent}}}
	answer := app.Answer{Incoming: desk.Incoming{Reinsurer: reinsurer, Reply: desk.Reply{Quote: quote}}}
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), answer))
	return c
}

func TestTwoLivesInTheReportsFromPlacingToErasure(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := offeredCouple(t, d).InForce()
	view := c.View()
	month := monthly.Month(view.Act.Today().Month())
	bordereau := func() *render.Table {
		file, err := d.Bordereau(ctx, d.Maria, month, "elm")
		require.NoError(t, err)
		return file.Tables()[0]
	}
	assert.Equal(t,
		[]string{"Sam Couple | Male | 45 | 100.0 | Ann Couple | Female | 38 | Nonsmoker | 200.0 | Last survivor | YRT"},
		columnsOf(t, bordereau(), "Life", "Sex", "Issue age", "Your rating (%)", "Second life", "Second sex", "Second issue age",
			"Second class", "Your second rating (%)", "Plan", "Reinsurance"))
	tables := reportOf(t, d, month).Document.Tables()
	assert.Equal(t, "4.0 | 0", scoreOf(t, d, month, "Elm", "Offered (tables)", "Not compared"), "the worse life is the second")
	assert.Contains(t, lines(named(t, tables, "Exposure by rating"))[0], "Two lives: ")
	assert.Contains(t, lines(named(t, tables, "Exposure by age"))[0], "30 to 39")
	placed, err := d.CasesBehind(ctx, d.Maria, activity.Query{Kinds: activity.Placements, To: month.First}, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, []string{"Nonsmoker / Nonsmoker"}, columnsOf(t, placed.Table, "Issue class"))

	renamed := *view.SecondLife
	renamed.Name = "Anne Couple"
	require.NoError(t, d.AmendCase(ctx, d.Uma, c.At(), view.Life, &renamed, view.Terms))
	corrected := lines(bordereau())
	require.Len(t, bordereau().Rows, 3, "the line, its reversal and its correction")
	assert.Contains(t, corrected[2], "Anne Couple")

	require.NoError(t, c.Lapsed().EraseLife(ctx, d.Maria, renamed.ID))
	assert.Len(t, bordereau().Rows, 3)
	who := func() []string {
		return slices.Compact(columnsOf(t, bordereau(), "Life", "Date of birth", "Policy", "Second date of birth", "Second life"))
	}
	assert.Equal(t, []string{"Sam Couple | " + view.Life.Birth.String() + " |  |  | Erased"}, who())
	requireNowhere(t, d.URL, true, "Anne Couple")
	require.NoError(t, d.AddNote(ctx, d.Uma, c.At(), "Seen"))
	assert.Len(t, bordereau().Rows, 3, "an erasure is no correction")

	require.NoError(t, d.EraseLife(ctx, d.Maria, view.Life.ID))
	assert.Equal(t, []string{"Erased |  |  |  | Erased"}, who())
	assert.NotContains(t, fmt.Sprint(lines(bordereau())), "Couple")
	requireSoundAndReplaying(t, d, 1)
}

func TestPercentsOfDifferentClassesAreNotCompared(t *testing.T) {
	d := testdesk.New(t)
	cigar := testdesk.Application("Cy Sample", 2_000_000)
	cigar.Class = "smoker"
	c := d.Open(cigar).Reply("alder", "T4 smoker").Reply("elm", "T2 nonsmoker").InForce()
	require.EqualValues(t, "nonsmoker", c.View().Decision().IssueRating.Class)
	month := monthly.Month(c.View().Act.Today().Month())
	assert.Equal(t, "4.0 | 0", scoreOf(t, d, month, "Alder", "Offered (tables)", "Not compared"))
	assert.Equal(t, "– | 1", scoreOf(t, d, month, "Elm", "Offered (tables)", "Not compared"))
	assert.Contains(t, fmt.Sprint(lines(named(t, reportOf(t, d, month).Document.Tables(), "Summary"))), "Tables saved for customers | 0.0")
}

func TestTheDecisionRecordOfTwoLivesWithAmountsByHandAndAConsent(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := offerOnSecondLife(t, offeredCouple(t, d), "alder", 150)
	terms := &placement.Terms{IssueRating: *c.View().OwnRating, Reinsurers: []string{"Elm Sample Re", "Alder Sample Re"}, Retained: 500_000}
	terms.Ceded = []money.Dollars{2_600_000, 1_900_000}
	require.NoError(t, d.Decide(ctx, d.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash(), Terms: terms, Reason: "To share it"}))
	record := func() *render.Document {
		on, err := d.Decided(ctx, d.Audrey, c.Ref, 1)
		require.NoError(t, err)
		return audit.DecisionDocument(c.View(), on)
	}
	assert.Contains(t, lines(record().Sections[0].Tables[1]),
		"Alder Sample Re | YRT | Standard / Table 2 | $1,900,000 | Needed, and not on record")
	require.NoError(t, d.RecordConsent(ctx, d.Uma, c.At(), 1, "alder", c.View().Act.Today(), "By phone"))
	requireSoundAndReplaying(t, d, 1)

	pdf, err := render.PDF(record(), d.Now())
	require.NoError(t, err)
	text := strings.Join(strings.Fields(testkit.Poppler(t, pdf, "pdftotext", "{}", "-")), " ")
	for _, words := range []string{
		"Sam Couple and Ann Couple", "Second life: Female, nonsmoker, issue age 38", "paid for 20 years", "amount was set by hand",
		"Issue class: Nonsmoker / Nonsmoker", "Given on", "By phone",
	} {
		assert.Contains(t, text, words)
	}
}

func TestADraftThatChangesNothingChangesNoCaseOnAnyPlan(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	couple := offeredCouple(t, d).InForce()
	view := couple.View()
	older := *view.SecondLife
	older.Birth = older.Birth.AddMonths(-36)
	require.NoError(t, d.AmendCase(ctx, d.Uma, couple.At(), view.Life, &older, view.Terms))

	universal := testdesk.Application("Uli Sample", 3_000_000)
	universal.Product = "universal-life"
	universal.Funding = library.Funding{Option: pricing.IncreasingBenefit, PremiumYears: 15}
	d.Open(universal).Reply("elm", "T4").Reply("alder", "T2 smoker").Decided()

	today := view.Act.Today()
	treaty := *allVersionsOf(t, d).On(today).TreatyByKey("elm")
	treaty.DaysToPlace++
	id, err := d.SaveDrafts(ctx, d.Akira, app.Edit{Entry: library.Entry{Key: "elm", Effective: today + 30, Item: &treaty}})
	require.NoError(t, err)
	runs, err := d.BackTest(ctx, d.Akira, audit.BackTest{From: today, To: today, Draft: id})
	require.NoError(t, err)
	require.Len(t, runs, 2)
	for _, run := range runs {
		require.Empty(t, run.Fault)
		assert.True(t, run.Before.Same(run.After))
		assert.InDelta(t, run.Before.PVProfit, run.After.PVProfit, 0)
	}
}

func TestErasingTheFirstLifeLeavesTheSecondOnTheBordereau(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := keepingOnTwo(t, d.Open(onTwoLives("Zebedee Quill", "Ann Sample")), 0)
	require.NoError(t, c.TryAccept())
	require.NoError(t, markInForce(t, c, c.At()))
	view := c.View()
	c.EraseInForce(view.Life.ID)
	require.NoError(t, d.AddNote(ctx, d.Uma, c.At(), "Seen"))
	month := monthly.Month(view.Act.Today().Month())
	file := must(d.Bordereau(ctx, d.Maria, month, "alder"))
	require.Len(t, file.Lines, 1)
	assert.Equal(t, activity.Identity{Name: "Erased", SecondName: "Ann Sample", SecondBirth: view.SecondLife.Birth},
		file.Lines[0].ShownIdentity())
	requireNowhere(t, d.URL, true, "Quill")
	requireSoundAndReplaying(t, d, 1)
}
