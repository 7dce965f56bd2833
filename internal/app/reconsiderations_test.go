package app_test

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var elmsCession = inforce.CessionKey{Reinsurer: "elm"}

// With nothing changed, the years that remain must be those of the decision's own ledger.
func TestTheYearsThatRemainAreThoseOfTheDecision(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	var cases []testdesk.Case
	for _, product := range []library.Key{"term-20", "whole-life", "universal-life"} {
		application := testdesk.Application("Kit "+string(product), 2_000_000)
		application.Product = product
		cases = append(cases, d.Open(application).Reply("elm", "T3 + $2/M x 5").InForce())
	}
	d.Reach(time.Date(2028, time.June, 1, 12, 0, 0, 0, time.UTC))
	for _, c := range cases {
		decided := must(d.Decided(t.Context(), d.Uma, c.Ref, 1))
		worksheet := decided.Pricing.Worksheet
		ledger := must(worksheet.Ledger(decided.Record.Choice.Trial(worksheet)))
		value := 0.0
		for year := len(ledger.Years); year >= 4; year-- {
			value = (value + ledger.Years[year-1].Profit) / (1 + worksheet.Basis.Interest.At(year)*(1-worksheet.Basis.TaxRate))
		}
		id := c.View().Policy.ID
		require.NoError(t, d.OpenReconsideration(t.Context(), d.Uma, id, reconsider.InsuredAsked, ""))
		file := must(d.Reconsiderations(t.Context(), d.Uma, id))
		priced := must(file.Price(reconsider.Proposal{Effective: file.Today, Assumed: file.Assumed()}))
		require.Empty(t, priced.Unpriced)
		assert.Equal(t, 4, priced.FromYear)
		assert.InDelta(t, value/ledger.Years[2].InForce*2000, priced.Present.RemainingProfit, 0.011, c.View().Product)
		assert.InDelta(t, ledger.Margin(), priced.Present.Margin, 1e-9, c.View().Product)
		assert.Equal(t, priced.Had, *priced.Recommended, "with no news there is no change")
	}
}

func TestAReconsiderationFromTheDiaryToItsDecisionAndBack(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Open(testdesk.Application("Kit Example", 2_000_000)).Reply("elm", "T4, reconsider in 24 months").InForce()
	id := c.View().Policy.ID
	file := func() *reconsider.File { return must(d.Reconsiderations(ctx, d.Anita, id)) }
	listed := func() int {
		_, total, err := d.ToReconsider(ctx, d.Anita, 0, 10)
		require.NoError(t, err)
		return total
	}
	queued := func() int { return must(d.FindCases(ctx, d.Uma, desk.Filter{Tray: desk.InDiary}))[0].Total }
	reply := func(words string) error { return d.RecordReconsideredReply(ctx, d.Anita, id, elmsCession, words) }
	open := func() error {
		return d.OpenReconsideration(ctx, d.Anita, id, reconsider.DiaryDate, "Kit has lost weight")
	}
	assert.Zero(t, listed())
	d.Reach(time.Date(2028, time.February, 1, 12, 0, 0, 0, time.UTC))
	assert.Equal(t, []int{1, 0}, []int{listed(), queued()}, "the date is near")
	d.Reach(time.Date(2028, time.June, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(ctx))
	assert.Equal(t, 1, queued())

	assert.ErrorContains(t, reply("T2"), "No reconsideration is open")
	require.NoError(t, open())
	assert.ErrorContains(t, open(), "has been open")
	for words, question := range map[string]string{
		"T6": "cannot raise", "T2 smoker": "cannot raise", "T2 + $5/M x 2": "has ended", "T2 subject to APS": "not a final answer",
		"unchanged, T2": "give the new rating in full", "T2 up to $1M": "only the rating", "T2 at 120% of rates": "cannot raise",
	} {
		assert.ErrorContains(t, reply(words), question, words)
	}
	for words, reading := range map[string]string{
		"Unchanged": "Unchanged", "T4": "Unchanged", "no change, reconsider in 12 months": "Unchanged. Will look again from 1 Jun 2029",
		"declined": "Declined to change the rating, so its cover goes on as it is", "Std": "Improved to Standard nonsmoker",
	} {
		read, _, err := file().ReadReply(c.View().Act, elmsCession, words)
		assert.NoError(t, err, words)
		assert.Equal(t, reading, read.String(), words)
	}
	require.NoError(t, reply("T3"))
	require.NoError(t, reply("T2"))

	choice := reconsider.Choice{Proposal: reconsider.Proposal{Effective: file().Today, Assumed: pricing.Rating{Percent: 125}}}
	review := must(file().Review(choice))
	decision := review.Decision
	assert.Less(t, decision.Rating.Percent, decision.Had.Percent)
	for _, candidate := range decision.Candidates {
		assert.Equal(t, candidate.Rating.Percent >= decision.Rating.Percent, candidate.MeetsGoal, candidate.Rating)
		assert.LessOrEqual(t, candidate.Rating.Percent, decision.Had.Percent)
	}
	assert.Greater(t, decision.Candidates[len(decision.Candidates)-1].RemainingProfit, decision.Present.RemainingProfit)
	renewal := c.Policy().Lines[2]
	require.Len(t, review.Lines, 1)
	assert.InDelta(t, -math.Round(float64(renewal.TableExtraCents)/2*274/365), review.Lines[0].TableExtraCents, 1)

	decide := func(who app.Actor, change func(*reconsider.Choice)) error {
		changed := choice
		change(&changed)
		return d.DecideReconsideration(ctx, who, id, changed)
	}
	asRecommended := func(c *reconsider.Choice) { c.Seen = review.Fingerprint }
	assert.ErrorIs(t, decide(d.Anita, asRecommended), app.Forbidden("change cases"))
	assert.ErrorContains(t, decide(d.Uma, func(c *reconsider.Choice) { c.Rating = &decision.Had }), "reason: is required")
	assert.ErrorContains(t, decide(d.Uma, func(c *reconsider.Choice) { c.Rating = &pricing.Rating{Percent: 400} }), "never raised")
	assert.ErrorContains(t, decide(d.Uma, func(c *reconsider.Choice) { c.Effective++ }), "in the future")
	require.NoError(t, reply("T1"))
	assert.ErrorContains(t, decide(d.Uma, asRecommended), "figures have changed")
	require.NoError(t, reply("T2"))

	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Lapse, On: choice.Effective}))
	assert.Equal(t, reconsider.PolicyEnded, file().StatusOf(file().Last()))
	assert.ErrorContains(t, decide(d.Uma, asRecommended), "ended with the lapse")
	require.NoError(t, c.Enter(reversalOf(1)))
	review = must(file().Review(choice))
	require.NoError(t, decide(d.Uma, asRecommended))
	assert.ErrorContains(t, decide(d.Uma, asRecommended), "No reconsideration is open")
	booked := c.Policy().Lines
	assert.Equal(t, review.Lines[0].Amounts, booked[len(booked)-1].Amounts)
	assert.Equal(t, decision.Rating, file().Course.IssueRating)
	assert.Equal(t, []int{0, 0}, []int{listed(), queued()})
	const recorded = `SELECT convert_from(body, 'UTF8')::json ->> 'record' FROM trail WHERE kind = 'policy.reconsidered'`
	assert.JSONEq(t, string(must(strictjson.Encode(file().Last().Decision))), testdb.Column[string](t, d.URL, recorded)[0])

	require.NoError(t, open())
	again := must(file().Price(reconsider.Proposal{Effective: choice.Effective, Assumed: file().Assumed()}))
	assert.InDelta(t, decision.Chosen.RemainingProfit, again.Present.RemainingProfit, 0.011, "the next starts where this one ended")
	assert.InDelta(t, decision.Chosen.Margin, again.Present.Margin, 1e-9)
	require.NoError(t, d.WithdrawReconsideration(ctx, d.Anita, id, "Kit asked twice"))
	require.NoError(t, c.Enter(reversalOf(3)))
	assert.Equal(t, reconsider.Reversed, file().StatusOf(file().All[0]))
	assert.Equal(t, 1, listed(), "a reversed decision is to be made again")

	require.NoError(t, open())
	events := len(c.Policy().Events)
	choice.Assumed = file().Assumed()
	require.NoError(t, decide(d.Uma, func(c *reconsider.Choice) { c.NextOn = civil.On(2029, time.June, 1) }))
	assert.Equal(t, reconsider.NoChange, file().StatusOf(file().Last()))
	assert.Equal(t, []int{0, 0, events}, []int{listed(), queued(), len(c.Policy().Events)})
	d.Reach(time.Date(2029, time.June, 1, 12, 0, 0, 0, time.UTC))
	assert.Equal(t, []int{1, 1}, []int{listed(), queued()})

	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Lapse, On: file().Today}))
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	assert.Equal(t, []string{"{}"}, testdb.Column[string](t, d.URL, `SELECT DISTINCT private::text FROM reconsiderations`))
	requireSound(t, d)
}

func TestAnImportedPolicyOnTwoLivesIsReconsidered(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	id := d.TakeOver(civil.On(2026, time.March, 1), jointPolicy)[0]
	require.NoError(t, d.OpenReconsideration(ctx, d.Uma, id, reconsider.InsuredAsked, ""))
	assert.Error(t, d.RecordReconsideredReply(ctx, d.Uma, id, elmsCession, "T1"), "one rating does not serve two lives")
	require.NoError(t, d.RecordReconsideredReply(ctx, d.Uma, id, elmsCession, "unchanged"))
	require.NoError(t, d.RecordReconsideredReply(ctx, d.Uma, id, elmsCession, "T1 / Std"))
	assumed := pricing.Rating{Percent: 125, Second: &pricing.Rating{Percent: 100}}
	today := civil.On(2026, time.March, 2)
	choice := reconsider.Choice{Proposal: reconsider.Proposal{Effective: today, Assumed: assumed}, NextOn: today.AddDays(30)}
	require.NoError(t, d.DecideReconsideration(ctx, d.Uma, id, choice))

	files, _, err := d.ToReconsider(ctx, d.Uma, 0, 10)
	require.NoError(t, err)
	require.Len(t, files, 1)
	assert.Equal(t, choice.NextOn, files[0].DiaryOn)
	assert.Len(t, files[0].Last().Decision.Candidates, 4, "Tables 1 to 4")
	assert.EqualValues(t, 125, files[0].Course.Cession(elmsCession).Rating.Percent)
	requireSound(t, d)
}
