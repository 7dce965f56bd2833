package app_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func reassess(t *testing.T, c testdesk.Case, code library.Key, ownPercent float64) {
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) {
		terms.ImpairmentCode = code
		terms.OwnRating = &pricing.Rating{Percent: ownPercent}
	}))
}

// learnt words each answer that a forecast for a moment rests on.
func learnt(t *testing.T, a *app.App, who app.Actor, asOf time.Time) (lines []string) {
	history, err := a.OfferHistory(t.Context(), who, asOf)
	require.NoError(t, err)
	for o := range history.All() {
		lines = append(lines, o.Impairment+" "+strconv.Itoa(int(o.OwnPercent))+" "+o.Reinsurer+" "+strconv.Itoa(int(o.Percent)))
	}
	return lines
}

func pastOffer(label, own, reinsurer, reply string) casefile.PastOfferRow {
	on := civil.On(2025, time.June, 3)
	return casefile.PastOfferRow{Case: label, On: on, Impairment: "Diabetes", OwnRating: own, Reinsurer: reinsurer, Reply: reply}
}

func TestAForecastForAMomentUsesNothingEnteredAfterItOnAnyInstance(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	other, err := app.Open(ctx, testdb.Serving(d.URL), d.Now)
	require.NoError(t, err)
	defer other.Close()
	c := d.Open(testdesk.Application("Kit Example", 2_000_000))
	reassess(t, c, "", 200)

	wanted := map[time.Time][]string{}
	then := func(want ...string) {
		t.Helper()
		d.Pass(time.Minute)
		assert.Equal(t, want, learnt(t, other, d.Uma, time.Time{}), "on the instance that did not make the change")
		wanted[d.Now()] = want
		d.Pass(time.Minute)
	}
	then()
	c.Reply("alder", "T4").Reply("cedar", "no capacity").Reply("elm", "postpone 6 months")
	then(" 200 alder 200", " 200 elm 0")
	c.Reply("alder", "T2")
	then(" 200 alder 150", " 200 elm 0")
	reassess(t, c, "build", 200)
	then("build 200 alder 150", "build 200 elm 0")
	reassess(t, c, "diabetes", 250)
	then("diabetes 250 alder 150", "diabetes 250 elm 0")
	require.NoError(t, d.StrikeReply(ctx, d.Uma, c.At(), "alder", 2, "Mistyped"))
	require.NoError(t, d.StrikeReply(ctx, d.Uma, c.At(), "elm", 1, "Another case's"))
	then("diabetes 250 alder 200")
	c.Reply("cedar", "Standard smoker")
	then("diabetes 250 alder 200")
	id := must(d.ImportPastOffers(ctx, d.Uma, []casefile.PastOfferRow{pastOffer("1", "Decline", "Elm", "T12")}))
	then("diabetes 0 elm 400", "diabetes 250 alder 200")
	require.NoError(t, d.TakeBackPastOffers(ctx, d.Uma, id))
	then("diabetes 250 alder 200")

	for moment, want := range wanted {
		assert.Equal(t, want, learnt(t, other, d.Uma, moment), "caught up, as of %s", moment)
		assert.Equal(t, want, learnt(t, d.App, d.Uma, moment), "loaded afresh, as of %s", moment)
	}
	history := must(other.OfferHistory(ctx, d.Uma, time.Time{}))
	assert.Zero(t, history.Without(c.View().ID).Len(), "a case's own replies")
	require.NoError(t, d.AddNote(ctx, d.Uma, c.At(), "A note"))
	assert.Same(t, history, must(other.OfferHistory(ctx, d.Uma, time.Time{})), "a note must not cost a new fit")

	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.Withdrawn, 0, "Gone elsewhere"))
	then("diabetes 250 alder 200")
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	then(" 250 alder 200")
	assert.Equal(t, []string{""}, testdb.Column[string](t, d.URL, `SELECT DISTINCT impairment_code FROM earlier_assessments`))
	requireSound(t, d)
}

func TestPastOffersAreImportedOnce(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	own := d.Open(testdesk.Application("Kit Example", 2_000_000)).Reply("alder", "decline")
	revised := pastOffer("7", "T4", "Alder", "T3")
	revised.On += 5
	rows := []casefile.PastOfferRow{
		revised,
		pastOffer("7", "200%", "alder", "T6"),
		pastOffer("8", "T4", "Elm", "no capacity"),
		pastOffer("7", "T4", "Elm", "Std + $5/1000 for 3 years"),
		pastOffer(string(own.Ref), "T4", "Alder", "decline"),
	}
	statuses := func(rows ...casefile.PastOfferRow) (all []casefile.Status) {
		for _, outcome := range must(d.PreviewPastOffers(ctx, d.Uma, rows)) {
			all = append(all, outcome.Status)
		}
		return all
	}
	assert.Equal(t, []casefile.Status{casefile.New, casefile.LeftOut, casefile.LeftOut, casefile.New, casefile.LeftOut}, statuses(rows...))
	id := must(d.ImportPastOffers(ctx, d.Uma, rows))
	assert.Zero(t, must(d.ImportPastOffers(ctx, d.Uma, rows)))
	imported := []string{"diabetes 200 alder 175", "diabetes 200 elm 150"}
	assert.Equal(t, imported, learnt(t, d.App, d.Uma, time.Time{})[:2])
	assert.Len(t, learnt(t, d.App, d.Uma, time.Time{}), 3)

	read := must(d.PreviewPastOffers(ctx, d.Uma, []casefile.PastOfferRow{
		pastOffer("21", "T4", "Elm", "Postponed"), pastOffer("22", "T4 nonsmoker", "Elm", "Std smoker"),
		pastOffer("23", "T4", "Elm", "Std smoker"), pastOffer("24", "T4 nonsmoker", "Elm", "T2 NS"),
		pastOffer("25", "T4", "Alder", "175% + $2.50/1000 for 3 years"),
	}))
	assert.Contains(t, read[0].Text(), "counts as a decline")
	assert.Equal(t, casefile.LeftOut, read[1].Status)
	assert.Contains(t, read[2].Notes[0], "Both ratings are taken to be smoker")
	assert.Empty(t, read[3].Notes)
	assert.Equal(t, 4, read.Count(casefile.New))

	must(d.ImportPastOffers(ctx, d.Uma, []casefile.PastOfferRow{pastOffer("91041", "T4", "Elm", "T2")}))
	for _, label := range []string{"91,041", "91 041", "91.041", "91041.0", "0091041"} {
		assert.Equal(t, []casefile.Status{casefile.Unchanged}, statuses(pastOffer(label, "T4", "Elm", "T2")), label)
	}
	require.NoError(t, d.TakeBackPastOffers(ctx, d.Uma, id+1))

	corrected := pastOffer("7", "T4", "Elm", "T1")
	nextYear := corrected
	nextYear.On += 200
	assert.Equal(t, []casefile.Status{casefile.Problem}, statuses(corrected))
	assert.Equal(t, []casefile.Status{casefile.LeftOut}, statuses(rows[1]))
	assert.Equal(t, []casefile.Status{casefile.New}, statuses(nextYear))
	for range 2 {
		require.NoError(t, d.TakeBackPastOffers(ctx, d.Uma, id))
	}
	assert.Equal(t, []casefile.Status{casefile.New}, statuses(corrected))
	assert.ErrorIs(t, d.TakeBackPastOffers(ctx, d.Uma, id+2), app.ErrNotFound)
}

func TestEachBadPastOfferIsNamedAndNothingIsSaved(t *testing.T) {
	d := testdesk.New(t)
	future := pastOffer("5", "T4", "Elm", "T4")
	future.On = civil.On(2027, time.January, 1)
	gout := pastOffer("6", "T4", "Elm", "T4")
	gout.Impairment = "Gout"
	_, err := d.ImportPastOffers(t.Context(), d.Uma, []casefile.PastOfferRow{
		pastOffer("1", "T4", "Elm", "T4"),
		pastOffer("1", "T6", "Alder", "T4"),
		pastOffer("Kit Example", "T4", "Elm", "T4"),
		pastOffer("3", "", "Oak", "banana"),
		pastOffer("4", "no capacity", "Elm", ""),
		future,
		gout,
	})
	var problems field.Problems
	require.ErrorAs(t, err, &problems)
	var fields []string
	for _, problem := range problems {
		fields = append(fields, problem.Field)
	}
	assert.Equal(t, []string{
		"offers[1].case", "offers[2].case", "offers[3].reinsurer", "offers[3].own_rating", "offers[3].reply",
		"offers[4].own_rating", "offers[4].reply", "offers[5].received_at", "offers[6].impairment",
	}, fields)
	assert.Empty(t, must(d.PastOfferImports(t.Context(), d.Uma)))
}

// Each round changes the history, and so pays for catching up and for a new fit.
func BenchmarkAForecastAfterAReplyWith100000CasesOfHistory(b *testing.B) {
	d := testdesk.New(b)
	d.FillOfferHistory(100_000)
	start := time.Now()
	require.NoError(b, d.WarmForecasts(b.Context()))
	warming := time.Since(start)
	c := d.Open(testdesk.Application("Kit Example", 2_000_000))
	round := 0
	for b.Loop() {
		b.StopTimer()
		round++
		c.Reply("alder", "T"+strconv.Itoa(1+round%8))
		b.StartTimer()
		require.NoError(b, d.WarmForecasts(b.Context()))
	}
	b.ReportMetric(warming.Seconds(), "s-to-warm")
	assert.False(b, must(d.OfferHistory(b.Context(), d.Uma, time.Time{})).Fit().Forecast(forecast.Question{Reinsurer: "elm"}).Thin)
}
