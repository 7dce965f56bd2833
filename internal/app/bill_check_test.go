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
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func checkBill(t testing.TB, d *testdesk.Desk, options billcheck.Options, lines ...string) *billcheck.Result {
	act, err := d.CurrentAct(t.Context())
	require.NoError(t, err)
	const headings = "Policy,Reinsurer,Due date,Net,Duration,NAR,Rating\n"
	file, err := casefile.OpenBill(t.Context(), []byte(headings+strings.Join(lines, "\n")))
	require.NoError(t, err)
	bill, err := file.Read(t.Context(), act, casefile.BillOptions{Columns: file.Recognised()})
	require.NoError(t, err)
	result, err := d.CheckBill(t.Context(), d.Audrey, bill, options)
	require.NoError(t, err)
	return result
}

// The other system is a second record of each policy with one thing typed wrongly, so no figure comes from the check's own trials.
func TestEachFaultInAnotherSystemsBillIsGivenItsCause(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	d.Reach(time.Date(2026, time.July, 1, 12, 0, 0, 0, time.UTC))
	const accepted = ",Ann Sample,1970-05-01,F,Nonsmoker,Sample Whole Life,2021-06-15,2000000,500000,T6,Birch,Fac,1500000," +
		"T2 + $5/M x 3 + $2/M perm,90%"
	billedOn := func(typos ...string) int64 {
		mistyped := d.Cessions(civil.On(2026, time.June, 1), "X"+strings.NewReplacer(typos...).Replace(accepted))
		policies, err := d.PreviewCessions(ctx, d.Anita, mistyped)
		require.NoError(t, err)
		require.NotZero(t, policies[0].BookedCents, policies[0].Text)
		return policies[0].BookedCents
	}
	right := billedOn()
	line := func(cents int64) string { return fmt.Sprintf("Birch,2026-06-15,%.2f", float64(cents)/100) }
	january := civil.On(2026, time.January, 1)
	birch := inforce.CessionKey{Reinsurer: "birch"}
	standard := []inforce.CessionRating{{CessionKey: birch, Rating: pricing.Rating{Percent: 100, Class: "nonsmoker"}}}
	reduction := inforce.Event{Kind: inforce.Reduction, Details: inforce.Details{Face: 1_200_000}}
	rerating := inforce.Event{Kind: inforce.Rerating, Details: inforce.Details{Ratings: standard}}
	faults := []struct {
		want  billcheck.Code
		lines []string
		event inforce.Event
	}{
		{want: "", lines: []string{line(right + 100)}},
		{want: "", lines: []string{line(right - 7000), line(7000)}},
		{want: "", lines: []string{line(5000), line(-5000), line(right)}},
		{want: "", lines: []string{fmt.Sprintf("Birch,,%.2f,6", float64(right)/100)}},
		{want: billcheck.NoCauseFound, lines: []string{line(right + 101)}},
		{want: billcheck.IssueRating, lines: []string{line(billedOn("T2 + $5/M x 3 + $2/M perm", "T6"))}},
		{want: billcheck.IssueRating, lines: []string{line(billedOn("T2", "T6")) + ",,,Table 6"}},
		{want: billcheck.WrongRating, lines: []string{line(billedOn("T2", "T3"))}},
		{want: billcheck.FlatExtraRanOn, lines: []string{line(billedOn("x 3", "perm"))}},
		{want: billcheck.WrongClass, lines: []string{line(billedOn("Nonsmoker", "Smoker"))}},
		{want: billcheck.WrongAge, lines: []string{line(billedOn("1970", "1969"))}},
		{want: billcheck.WrongSex, lines: []string{line(billedOn(",F,", ",M,"))}},
		{want: billcheck.WrongYear, lines: []string{line(billedOn("1970", "1969", "2021", "2020"))}},
		{want: billcheck.WrongRatePercent, lines: []string{line(billedOn("90%", ""))}},
		{want: billcheck.WrongAtRisk, lines: []string{line(billedOn("Whole Life", "Term 20")) + ",,1500000"}},
		{want: billcheck.PartLeftOut, lines: []string{line(right - 2500)}},
		{want: billcheck.PartLeftOut, lines: []string{line(right + 30_000)}}, // 10% of $2 on 1,500 thousands
		{want: billcheck.BilledTwice, lines: []string{line(right), line(right)}},
		{billcheck.MissedEnding, []string{line(right)}, inforce.Event{Kind: inforce.Lapse}},
		{billcheck.MissedReduction, []string{line(right)}, reduction},
		{billcheck.MissedRerating, []string{line(right)}, rerating},
		{want: billcheck.NeverSetUp},
		{want: "", event: inforce.Event{Kind: inforce.Lapse}},
		{want: billcheck.Refund, lines: []string{line(-right)}},
		{want: billcheck.PartYear, lines: []string{line(right / 12)}},
		{want: billcheck.PartYear, lines: []string{line(right), "Birch,2026-06-25,(12.00)"}},
		{want: billcheck.UnknownCession, lines: []string{line(right), "Elm,2026-06-15,5"}},
		{want: billcheck.UnknownReinsurer, lines: []string{line(right), "Oak,2026-06-15,5"}},
		{want: billcheck.Unreadable, lines: []string{"Birch,2026-06-15,n/a"}},
	}
	var cessions, bill []string
	for i, fault := range faults {
		cessions = append(cessions, fmt.Sprintf("%04d%s", i+1, accepted))
		for _, text := range fault.lines {
			bill = append(bill, fmt.Sprintf("%d,%s", i+1, text))
		}
	}
	ids := d.TakeOver(civil.On(2027, time.January, 1), cessions...)
	for i, fault := range faults {
		if fault.event.Kind != "" {
			fault.event.On = january
			require.NoError(t, d.EnterEvent(ctx, d.Anita, app.PolicyRevision{ID: ids[i], Seen: app.Latest}, fault.event))
		}
	}

	options := billcheck.Options{ToleranceCents: 100}
	result := checkBill(t, d, options, append(bill, "NONE,"+line(1), "Total,,,1.00")...)
	found := map[int64]billcheck.Finding{}
	var overpaid, underpaid int64
	for _, finding := range result.Findings {
		if _, seen := found[finding.PolicyID]; !seen && finding.Causes[0].Code != billcheck.MayBeBilled {
			found[finding.PolicyID] = finding
		}
		if finding.Verdict == billcheck.Differs {
			overpaid += max(0, *finding.BilledCents-*finding.ExpectedCents)
			underpaid += max(0, *finding.ExpectedCents-*finding.BilledCents)
		}
	}
	for i, fault := range faults {
		var got billcheck.Code
		if finding, isFound := found[ids[i]]; isFound {
			got = finding.Causes[0].Code
		}
		assert.Equal(t, fault.want, got, "policy %d: %+v", i+1, found[ids[i]].Causes)
	}
	assert.Equal(t, billcheck.UnknownPolicy, found[0].Causes[0].Code)
	assert.Contains(t, found[ids[6]].Evidence[0], "The line has Table 6")
	assert.Equal(t, billcheck.Total{
		Reinsurer: "birch", Name: "Birch Sample Re", Lines: 33, Agree: 10, Differ: 18, Unknown: 1, NotChecked: 4,
		OverpaidCents: overpaid, UnderpaidCents: underpaid, NeverBilledCents: right, UnknownCents: 1,
	}, result.Totals[0])
	assert.Contains(t, strings.Join(result.Notes, " "), "by leaving out leading zeros")
	assert.Equal(t, civil.On(2026, time.June, 30), result.To)

	turned := checkBill(t, d, options, "0001,"+line(-right), "0002,"+line(-right))
	assert.Equal(t, billcheck.Negative, turned.Sign)
	assert.Equal(t, 2, turned.Sum().Agree)
	undated := checkBill(t, d, options, "0001,Birch,2026-06-01,100")
	assert.True(t, undated.Unsearched)
	assert.Empty(t, undated.Of(billcheck.Differs))

	r, err := d.Policy(ctx, d.Anita, ids[5])
	require.NoError(t, err)
	assert.Empty(t, r.Lines, "a check books nothing")
}

func TestABackdatedPolicyIsNotLookedForInABillFromBeforeItsIssue(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	application := testdesk.Application("Kit Example", 2_000_000)
	dated := civil.Of(d.Now()).AddMonths(-2)
	application.Terms.PolicyDate = dated
	d.Open(application).Reply("elm", "T4 + $5/M x 3").InForce()
	verdictUpTo := func(last civil.Date) billcheck.Verdict {
		result := checkBill(t, d, billcheck.Options{From: dated, To: last}, "NONE,Elm,"+dated.ISO()+",1")
		return result.Findings[slices.IndexFunc(result.Findings, func(f billcheck.Finding) bool { return f.PolicyID != 0 })].Verdict
	}
	assert.Equal(t, billcheck.NotChecked, verdictUpTo(dated.Month().Last()))
	assert.Equal(t, billcheck.NeverBilled, verdictUpTo(civil.Of(d.Now())))
}

// Every line differs, which is the slowest case.
func BenchmarkCheckBill(b *testing.B) {
	d := testdesk.New(b)
	cessions := manyCessions(casefile.MaxRows)
	d.TakeOver(civil.On(2027, time.January, 1), cessions...)
	var lines []string
	for i := range billcheck.MaxLines {
		lines = append(lines, fmt.Sprintf("B-%d,Elm,,%d,%d", i%len(cessions), 100+i, 2+i/len(cessions)))
	}
	for b.Loop() {
		require.Greater(b, checkBill(b, d, billcheck.Options{}, lines...).Sum().Differ, billcheck.MaxExplained)
	}
}
