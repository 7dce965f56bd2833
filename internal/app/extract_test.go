package app_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var sampleHeadings = extract.Headings{
	Number: "Number", Status: "Status", Date: "Date", Face: "Face", Account: "Account", NewNumber: "New number", Life: "Life",
}

// extractOf reads rows of the sample headings as a file.
func extractOf(t testing.TB, d *testdesk.Desk, asOf civil.Date, rows ...string) *extract.Extract {
	file := "Number,Status,Date,Face,Account,New number,Life\n" + strings.Join(rows, "\n")
	opened := must(casefile.OpenExtract(t.Context(), []byte(file), sampleHeadings))
	return &extract.Extract{AsOf: asOf, Rows: must(opened.Read(t.Context(), sampleHeadings, must(d.CurrentAct(t.Context())), "")).Rows}
}

func agreeingTo(preview *extract.Preview) extract.Decision {
	return extract.Decision{Token: preview.Token(), Accept: preview.Questions()}
}

func previewAndBook(t testing.TB, d *testdesk.Desk, e *extract.Extract) (*extract.Preview, int64) {
	preview := must(d.PreviewExtract(t.Context(), d.Anita, e))
	return preview, must(d.BookExtract(t.Context(), d.Anita, e, agreeingTo(preview)))
}

func bookAnExtract(t *testing.T, d *testdesk.Desk) {
	require.NoError(t, d.ChangeExtractMapping(t.Context(), d.Anita, func(m *extract.Mapping) { m.Headings = sampleHeadings }))
	previewAndBook(t, d, extractOf(t, d, civil.Of(d.Now()), "NONE-1,in_force,,100000"))
}

// previewWords has a line for each event and each faulty row.
func previewWords(p *extract.Preview) (lines []string) {
	for _, implied := range p.Implied {
		for _, change := range implied.Changes {
			lines = append(lines, fmt.Sprint(implied.Number, " ", change.Kind))
		}
	}
	for _, problem := range p.Faulty {
		lines = append(lines, fmt.Sprint(problem.Number, " ", problem.Cause))
	}
	return lines
}

func netBooked(t testing.TB, d *testdesk.Desk) int64 {
	return testdb.Column[int64](t, d.URL, `SELECT sum(standard_cents + table_extra_cents + flat_extra_cents + allowance_cents
		+ premium_tax_cents + fee_cents + benefit_cents)::bigint FROM statement_lines`)[0]
}

func netPreviewed(p *extract.Preview) (cents int64) {
	for _, amount := range p.Amounts {
		cents += amount.NetCents()
	}
	return cents
}

// automaticSQL makes some copied policies' cessions automatic, which a reinstatement needs no approval on.
func automaticSQL(ids string) string {
	return `UPDATE policy_terms SET terms = jsonb_set(terms, '{cessions,0,automatic}', 'true') WHERE policy_id IN (` + ids + `);
		UPDATE policy_cessions SET automatic = true WHERE policy_id IN (` + ids + `);
		UPDATE statement_lines SET automatic = true WHERE policy_id IN (` + ids + `);`
}

func TestAnExtractBooksWhatItImpliesOnceAndNamesEachProblem(t *testing.T) {
	seed := testdesk.New(t).Offered("Kit Example").InForce()
	d := seed.Desk
	ctx := t.Context()
	seed.CopyPolicy(24) // S-2 to S-25
	d.AsIfUpgraded(automaticSQL("6, 7") + `UPDATE policies SET number = '007' WHERE id = 22;
		UPDATE policy_terms SET terms = jsonb_set(terms, '{cessions,0,treaty}', '"nowhere"') WHERE policy_id = 17;
		UPDATE lives SET name = 'Erased', folded_name = '', birth = NULL WHERE id = (SELECT life_id FROM policies WHERE id = 25)`)
	for i, number := range []string{"OLD-1", "OLD-2", "OLD-3"} {
		require.NoError(t, d.SaveOutsidePolicy(ctx, d.Uma, int64(9+i), inforce.Policy{Number: number, Face: 100_000, Retained: 80_000}))
	}
	require.NoError(t, d.ChangeExtractMapping(ctx, d.Anita, func(m *extract.Mapping) {
		m.Codes = []extract.Code{{Code: "A", Status: extract.InForce}, {Code: "L", Status: extract.Lapsed}}
	}))
	d.Reach(time.Date(2026, time.May, 4, 9, 0, 0, 0, time.UTC))
	enter := func(id int64, e inforce.Event) {
		require.NoError(t, d.EnterEvent(ctx, d.Anita, app.PolicyRevision{ID: id, Seen: app.Latest}, e))
	}
	for _, id := range []int64{6, 7, 8, 9} {
		enter(id, inforce.Event{Kind: inforce.Lapse, On: civil.On(2026, time.March, 10)})
	}
	enter(10, inforce.Event{Kind: inforce.Death, On: civil.On(2026, time.March, 10)})
	enter(23, inforce.Event{Kind: inforce.Lapse, On: civil.On(2026, time.May, 2)})
	require.NoError(t, d.SaveOutsidePolicy(ctx, d.Uma, 7, inforce.Policy{Number: "SINCE", Face: 9_000_000, Retained: 9_000_000}))

	onCase := seed.View().Policy.Number
	rows := []string{
		onCase + ",l,2026-04-15,0", "S-2,surrendered,2026-04-15,2000000", "S-3,died,2026-04-15", "S-4,A,2026-04-15,1500000",
		"N-5,A,2026-04-15,2000000", "S-5,converted,2026-04-15,2000000,,N-5", "S-6,A,2026-04-15,1800000",
		"OLD-1,L,2026-04-15", "OLD-2,A,,50000", "OLD-3,converted,2026-04-15,,,NEW-3",
		"S-7,A,2026-04-15,2000000", "S-8,A,2026-04-15,2000000", "S-9,L,2026-03-11", "S-10,L,2026-04-15", "S-11,Q,,2000000",
		"S-12,A,,2000000", "s-12,A,,2000000", "S-13,L,2020-01-01", "S-14,A,,2500000", "S-15,L,", "S-16,L,2026-05-02", "S-17,L,2026-04-15",
		"S-18,A,2026-01-01,1000000", "S-19,L,soon", "S-20,converted,2026-04-15,,,S-21", "7,A,,2000000",
		"S-21,A,soon,2000000,n/a", "S-23,A,,2000000", "SINCE,ignored", "NEVER-CEDED,Q,,1",
	}
	april := extractOf(t, d, civil.On(2026, time.April, 30), rows...)
	events := []string{
		onCase + " lapse", "S-2 surrender", "S-3 death", "S-4 reduction", "S-5 conversion", "S-6 reinstatement", "S-6 reduction",
		"OLD-1 lapse", "OLD-2 reduction", "OLD-3 conversion",
	}
	problems := []string{
		"S-7 passes_retention", "S-8 needs_approval", "S-9 differs_on_record", "S-10 after_death", "S-11 unknown_status",
		"S-12 listed_twice", "s-12 listed_twice", "S-13 before_issue", "S-14 face_rose", "S-15 no_date", "S-16 after_as_of",
		"S-17 missing_rate", "S-18 no_date", "S-19 unreadable", "S-20 number_taken", "7 doubtful_number",
	}
	preview := must(d.PreviewExtract(ctx, d.Anita, april))
	require.Equal(t, append(events, problems...), previewWords(preview))
	assert.Equal(t, extract.Counts{Rows: 30, Events: 10, Unknown: 1, Faulty: 16, Missing: 2}, preview.Counts())
	assert.Equal(t, []extract.Absent{{Policy: 22, Number: "007"}, {Policy: 24, Number: "S-24"}}, preview.Missing)
	assert.Equal(t, []extract.Absent{{Policy: 25}}, preview.Unmatched)

	before := netBooked(t, d)
	for words, decision := range map[string]extract.Decision{
		"lacks missing_policies":   {Token: preview.Token(), Accept: preview.Questions()[:2]},
		"is required to leave out": {Accept: preview.Questions()},
		"has changed since":        {Token: "another", Accept: preview.Questions()},
	} {
		_, err := d.BookExtract(ctx, d.Anita, april, decision)
		assert.ErrorContains(t, err, words)
	}
	require.Equal(t, before, netBooked(t, d))
	booked := must(d.Extract(ctx, d.Audrey, must(d.BookExtract(ctx, d.Anita, april, agreeingTo(preview))), 0, 100))
	assert.Equal(t, "Booked 10 events and 0 account values. Left out as unknown to the desk: 1 row. Left out for a problem: 16 rows. "+
		"Missing from the extract, and kept in force: 2 policies.", booked.Receipt())
	assert.Len(t, booked.Listed, 28)
	assert.Negative(t, netPreviewed(preview))
	assert.Equal(t, netPreviewed(preview), netBooked(t, d)-before)
	assert.Equal(t, desk.Lapsed, seed.View().State)
	assert.Equal(t, d.Anita.ID, seed.Policy().Events[0].By.ID)
	assert.Equal(t, 1, testdb.Count(t, d.URL, `trail WHERE encode(body, 'escape') LIKE '%Left out for a problem: 16 rows%'`))
	assert.Zero(t, testdb.Count(t, d.URL, `extract_parts WHERE encode(body, 'escape') ~ 'N-5|NEW-3'`), "no number outlives its booking")
	assert.Equal(t, []string{"OLD-1 100000 80000 2026-04-15", "OLD-2 50000 50000", "NEW-3 100000 80000"}, testdb.Column[string](t, d.URL,
		`SELECT concat_ws(' ', number, face, retained, ended_on) FROM policies WHERE id BETWEEN 26 AND 28 ORDER BY id`))

	entries := testdb.Count(t, d.URL, `trail`)
	again, id := previewAndBook(t, d, april)
	assert.Equal(t, problems, previewWords(again), "a converted policy's old number is still known")
	assert.Zero(t, id)
	assert.Equal(t, entries, testdb.Count(t, d.URL, `trail`))

	enter(2, inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: 1}, Private: inforce.Private{Note: "A mistake"}})
	require.NoError(t, d.SaveOutsidePolicy(ctx, d.Uma, 9, inforce.Policy{Number: "OLD-1", Face: 100_000, Retained: 80_000}))
	again, id = previewAndBook(t, d, april)
	assert.Equal(t, append([]string{"S-2 reversed_by_hand", "OLD-1 reversed_by_hand"}, problems...), previewWords(again))
	assert.Zero(t, id)

	march := must(d.PreviewExtract(ctx, d.Anita, extractOf(t, d, civil.On(2026, time.March, 31), "S-3,A,,2000000", "S-5,A,,2000000")))
	assert.Contains(t, march.Questions(), extract.BookOlder)
	assert.Empty(t, previewWords(march), "what happened after its date is not undone")

	d.Reach(time.Date(2046, time.April, 4, 9, 0, 0, 0, time.UTC))
	require.NoError(t, d.RaiseRenewals(ctx))
	late := extractOf(t, d, civil.On(2046, time.March, 31),
		"S-24,expired,2046-02-07", "S-21,died,2046-01-05", "S-14,A,,2000000", "S-5,L,2030-01-01")
	preview = must(d.PreviewExtract(ctx, d.Anita, late))
	assert.Equal(t, []string{"S-21 death", "S-14 differs_on_record", "S-5 differs_on_record"}, previewWords(preview))
	requireSound(t, d)
}

func universalLife(d *testdesk.Desk) testdesk.Case {
	application := testdesk.Application("Una Example", 2_000_000)
	application.Terms.Product = "universal-life"
	return d.Open(application).Reply("alder", "T4").Reply("cedar", "T2").Reply("elm", "T4").InForce()
}

func TestAnExtractKeepsAccountsAndAsksWhichOfTwoLivesDied(t *testing.T) {
	d := testdesk.New(t)
	universal := universalLife(d)
	joint := d.Open(onTwoLives("Ann Sample", "Ben Example"))
	joint.Reply("alder", "T4 / T2").Reply("cedar", "T4 / T2").Reply("elm", "T4 / T2").InForce()
	numbers := strings.NewReplacer("UL", universal.View().Policy.Number, "JOINT", joint.View().Policy.Number)
	book := func(asOf civil.Date, rows ...string) *extract.Preview {
		d.Reach(asOf.AddDays(5).Time())
		require.NoError(t, d.RaiseRenewals(t.Context()))
		for i := range rows {
			rows[i] = numbers.Replace(rows[i])
		}
		before := netBooked(t, d)
		preview, _ := previewAndBook(t, d, extractOf(t, d, asOf, rows...))
		assert.Equal(t, netPreviewed(preview), netBooked(t, d)-before)
		return preview
	}
	january := civil.On(2027, time.January, 31)
	preview := book(january, "UL,in_force,,2000000,30000.25", "JOINT,died,2027-01-10")
	assert.Equal(t, []string{numbers.Replace("JOINT whose_death")}, previewWords(preview))
	assert.Equal(t, []inforce.Account{{On: january, Cents: 3_000_025}}, universal.Policy().Accounts)

	preview = book(january, "UL,in_force,,2000000,30000.25", "JOINT,died,2027-01-10,,,,2")
	assert.Equal(t, []string{numbers.Replace("JOINT first_death")}, previewWords(preview))
	assert.Zero(t, preview.Counts().Accounts)
	assert.Equal(t, desk.InForce, joint.View().State)

	preview = book(civil.On(2027, time.February, 28), "UL,in_force,,2000000,500000", "JOINT,died,2027-02-10,,,,1")
	assert.Equal(t, []string{numbers.Replace("JOINT death")}, previewWords(preview))
	assert.Equal(t, desk.Claimed, joint.View().State)
	lines := universal.Policy().Lines
	assert.Equal(t, civil.On(2027, time.February, 28), lines[len(lines)-1].Basis.AccountOn, "the renewal of 2 March is billed again")
	requireSound(t, d)
}
