package app_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const (
	splitPolicy  = "P-1,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,2000000,500000,T4,"
	cededToElm   = splitPolicy + "Elm,Fac,1000000,T2,90%,E-77,T6,Diabetes"
	cededToBirch = splitPolicy + "Birch,Auto,500000,T4 + $5/M x 10,,,T6,Diabetes"
	jointPolicy  = "P-2,Bo Sample,1950-02-03,M,Nonsmoker,Sample Survivorship,2012-02-29,3000000,1000000,T4 / Std," +
		"Elm,Fac,2000000,T2 / Std,,,,,Cy Sample,1952-04-05,F,Nonsmoker"
)

func TestCessionsAreImportedOnceBilledFromTheirDateAndCorrected(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	april := civil.On(2026, time.April, 1)
	policy := func(id int64) *inforce.Record {
		r, err := d.Policy(ctx, d.Anita, id)
		require.NoError(t, err)
		return r
	}
	preview := func(in app.CessionImport) casefile.CessionOutcomes {
		policies, err := d.PreviewCessions(ctx, d.Anita, in)
		require.NoError(t, err)
		return policies
	}
	file := d.Cessions(april, cededToElm, jointPolicy, cededToBirch)
	shown := preview(file)
	require.Equal(t, 2, shown.Outcomes().Count(casefile.New), "%+v", shown)
	assert.Equal(t, "Cessions, rows 2, 4", shown[0].Place)
	assert.Contains(t, shown[0].Text, "in effect on the policy date.\nNext renewal, 15 Jun 2026, for year 6")
	assert.Contains(t, shown[1].Text, "the earliest, since none was in effect")
	assert.Contains(t, shown[1].Text, "Next renewal, 28 Feb 2027, for year 16")

	var runs sync.WaitGroup
	for range 2 {
		runs.Go(func() {
			_, err := d.ImportCessions(ctx, d.Anita, file)
			assert.NoError(t, err)
		})
	}
	runs.Wait()
	again := preview(d.Cessions(april.AddMonths(3), cededToBirch, cededToElm, jointPolicy))
	require.Equal(t, 2, again.Outcomes().Count(casefile.Unchanged), "%+v", again)
	id := again[0].PolicyID
	assert.Empty(t, policy(id).Lines, "nothing is billed before the date")
	life, err := d.LifeView(ctx, d.Uma, policy(id).Lives[0].ID)
	require.NoError(t, err)
	assert.Equal(t, money.Dollars(500_000), life.Exposure.Kept)
	assert.Len(t, life.Exposure.Held, 2)

	d.Reach(time.Date(2026, time.July, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(ctx))
	lines := policy(id).Lines
	require.Len(t, lines, 4)
	assert.Equal(t, inforce.TakenOver, lines[1].Kind)
	assert.Equal(t, inforce.Movement{Count: 1, AtRisk: 1_000_000, Ceded: 1_000_000}, lines[1].Movement)
	renewal := lines[3]
	assert.Equal(t, "E-77", renewal.Identity.Reference)
	assert.InDelta(t, renewal.StandardCents/2, renewal.TableExtraCents, 1, "on the reinsurer's Table 2, and not the customer's Table 4")
	assert.Contains(t, shown[0].Text, render.Cents(renewal.NetCents()).String()+" to Elm Sample Re")

	corrected := d.Cessions(april, strings.Replace(cededToElm, "T2,90%,E-77", "T4,90%,", 1), cededToBirch)
	asked, err := d.ImportCessions(ctx, d.Anita, corrected)
	require.NoError(t, err)
	require.Equal(t, casefile.Differs, asked[0].Status)
	assert.Len(t, asked[0].Changes, 1)
	assert.Len(t, policy(id).Lines, 4, "a correction waits for its tick")
	_, err = d.ImportCessions(ctx, d.Anita, corrected, asked[0].Tick)
	require.NoError(t, err)
	lines = policy(id).Lines[4:]
	taken := inforce.TakenOver // which is stated again with its new rating, and has no money
	require.Equal(t, []inforce.Kind{taken, inforce.Renewal, taken, inforce.Renewal}, kindsOfLines(lines), "earlier years are left alone")
	assert.Equal(t, []inforce.Amounts{{}, {}}, []inforce.Amounts{lines[0].Amounts, lines[2].Amounts})
	assert.Equal(t, asked[0].BookedCents, lines[1].NetCents()+lines[3].NetCents())
	assert.Equal(t, lines[3].StandardCents, lines[3].TableExtraCents)
	assert.Equal(t, "E-77", lines[3].Identity.Reference)
	at := app.PolicyRevision{ID: id, Seen: app.Latest}
	assert.ErrorContains(t, d.EnterEvent(ctx, d.Anita, at, reversalOfEvent(1)), "import them again")

	moved := d.Cessions(april.AddMonths(3), cededToElm, strings.Replace(cededToBirch, "Birch", "Cedar", 1))
	moved.MovesBillFrom = true
	_, err = d.ImportCessions(ctx, d.Anita, moved, preview(moved)[0].Tick)
	require.NoError(t, err)
	var netCents int64
	var held inforce.Movement
	for _, line := range policy(id).Lines {
		netCents += line.NetCents()
		held = held.Plus(line.Movement)
	}
	assert.Zero(t, netCents, "June's renewal is now the other system's")
	assert.Equal(t, inforce.Movement{Count: 2, AtRisk: 1_500_000, Ceded: 1_500_000}, held)

	checkCessionsAgainstTheDesk(t, d, life.Life.ID)
	requireSound(t, d)
}

func checkCessionsAgainstTheDesk(t *testing.T, d *testdesk.Desk, annID int64) {
	ctx := t.Context()
	from := civil.On(2026, time.July, 1)
	require.NoError(t, d.SaveOutsidePolicy(ctx, d.Uma, annID, inforce.Policy{Number: "0042", Face: 900_000, Retained: 100_000}))
	ofCase := d.Offered("Kit Example").InForce().View().Policy.Number
	const sound = "0042,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,900000,100000,T4,Elm,Fac,800000,T2"
	for _, bad := range []struct{ from, to, cause string }{
		{"800000", "700000", "$100,000 kept and $700,000 ceded make $800,000, but the face is $900,000"},
		{"0042", ofCase, "is that of case"},
		{"0042", "42", "differs only in leading zeros"},
		{"Ann Sample,1970-05-01", "Zed Other,1960-01-01", "another person"},
		{"Elm", "Oak", `"Oak" is not one of`},
		{",T2", ",Decline", "is a decline"},
		{",T2", ",T2,0.9", "Percent of rates"},
		{"2021-06-15", "2001-06-15", "term ran out"},
		{"2021-06-15", "2031-06-15", "in the future"},
		{"Fac", "YRT", "must be Automatic or Facultative"},
		{"Term 20", "Survivorship", "covers two lives"},
		{",T2", ",T2\n" + sound, "repeats the cession of Cessions, row 3"},
		{",T2", ",T2\n" + strings.Replace(sound, "T4,Elm", "T3,Alder", 1), "first row in Customer's rating"},
	} {
		file := d.Cessions(from, strings.Replace(sound, "0042", "NEW-1", 1), strings.Replace(sound, bad.from, bad.to, 1))
		policies, err := d.ImportCessions(ctx, d.Anita, file)
		require.ErrorContains(t, err, "Nothing was imported", bad.cause)
		assert.Equal(t, casefile.New, policies[0].Status)
		assert.Contains(t, policies[1].Text, bad.cause)
	}
	twin, err := d.ImportCessions(ctx, d.Anita, d.Cessions(from, strings.Replace(sound, "Ann ", "Anne ", 1)))
	require.NoError(t, err)
	assert.Equal(t, casefile.Differs, twin[0].Status)
	assert.Empty(t, twin[0].Tick, "a life is never matched by a guess")

	gained := d.TakeOver(from, sound)[0]
	assert.Equal(t, twin[0].PolicyID, gained)
	r, err := d.Policy(ctx, d.Anita, gained)
	require.NoError(t, err)
	assert.Len(t, r.Policy.Cessions, 1)
	assert.Equal(t, inforce.TakenOver, r.Lines[0].Kind)
}

func TestACessionImportWarnsOfAReinsurersCapacity(t *testing.T) {
	d := whereElmTakesAll(t)
	c := needingElm(d, "Sam Sample").Decided()
	const rest = ",Sam Sample,1981-01-10,M,Nonsmoker,Sample Term 20,2021-06-15,1500000,0,T4,Elm,Fac,1500000,T2"
	file := d.Cessions(march.First.First(), "P-1"+rest, "P-2"+rest)
	shown := must(d.PreviewCessions(t.Context(), d.Anita, file))
	assert.NotContains(t, fmt.Sprint(shown[0].Notes), "capacity")
	assert.Contains(t, fmt.Sprint(shown[1].Notes), "Elm Sample Re would have $6,000,000 on this life, which is over its capacity")
	must(d.ImportCessions(t.Context(), d.Anita, file))
	assert.Contains(t, warningsOf(c), "Elm Sample Re has $6,000,000 on this life")
}

func manyCessions(count int) (lines []string) {
	for i := range count {
		born := civil.On(1960, time.January, 1).AddDays(i)
		dated := civil.On(2015, time.January, 1).AddDays(i % 3000)
		lines = append(lines, fmt.Sprintf("B-%d,Life %[1]d Sample,%s,M,Nonsmoker,Sample Term 20,%s,2000000,500000,T4,Elm,Fac,1500000,T2",
			i, born.ISO(), dated.ISO()))
	}
	return lines
}

func BenchmarkImportCessions(b *testing.B) {
	for range b.N {
		b.StopTimer()
		d := testdesk.New(b)
		lines := manyCessions(casefile.MaxRows)
		b.StartTimer()
		d.TakeOver(civil.On(2026, time.March, 1), lines...)
	}
}
