package app_test

import (
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func studyBlock(t testing.TB, d *testdesk.Desk, inputs study.Inputs) *study.Result {
	id, err := d.RunStudy(t.Context(), d.Akira, inputs, time.Hour)
	require.NoError(t, err)
	s, err := d.Study(t.Context(), d.Akira, id)
	require.NoError(t, err)
	require.NotNil(t, s.Result, s.Headline)
	return s.Result
}

// studied finds a figure by its table, the start of its row and its column. With no row it adds the column up.
func studied(t testing.TB, r *study.Result, table, row, column string) (sum float64) {
	i := slices.IndexFunc(r.Sections, func(s *study.Section) bool { return s.Name == table })
	require.GreaterOrEqual(t, i, 0, table)
	found := false
	for _, cells := range r.Sections[i].Rows {
		if strings.HasPrefix(cells[0].String(), row) {
			sum += cells[slices.Index(r.Sections[i].Columns, column)].Number
			found = true
		}
	}
	require.True(t, found, "%s has no row %s", table, row)
	return sum
}

func TestTheBlockIsProjectedAndStudiedOnItsDecisions(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	assert.Contains(t, studyBlock(t, d, &study.Projection{Years: 30}).Conclusion[0], "nothing to project")
	c := d.Offered("Kit Example").Decided()
	view := c.View()
	worksheet := view.Live.Worksheet
	ledger, err := worksheet.Ledger(view.Placement().Trial(worksheet))
	require.NoError(t, err)
	require.NoError(t, c.TryAccept())
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), 1, desk.IssueDetails{Number: "P-1", IssuedOn: civil.Of(d.Now())}))
	returned := d.Offered("Lee Example").InForce()
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, returned.At(), desk.NotTaken, 0, "Returned."))
	terms := c.Policy().Terms
	reach := func(day civil.Date) { d.Reach(day.Time().Add(16 * time.Hour)) }

	// On the eve of year 3, what is to come is the decision's own ledger, for a life that has lasted and may yet lapse.
	lapsing := ledger.Years[0].InForce * worksheet.Basis.Lapse.At(2)
	alive := ledger.Years[1].InForce + lapsing
	reach(terms.Anniversary(2).AddDays(-1))
	projected := studyBlock(t, d, &study.Projection{Years: 100})
	toCome := func(of func(pricing.LedgerYear) float64) (sum float64) {
		for _, year := range ledger.Years[2:] {
			sum += of(year) / alive * float64(worksheet.Face) / 1000
		}
		return sum
	}
	total := func(column string) float64 { return studied(t, projected, "By calendar year", "", column) }
	premiums := total("Premiums")
	assert.InEpsilon(t, toCome(func(y pricing.LedgerYear) float64 { return y.Premium }), premiums, 1e-9)
	assert.InEpsilon(t, toCome(func(y pricing.LedgerYear) float64 { return y.Profit }), total("Profit"), 1e-9)
	assert.InEpsilon(t, toCome(func(y pricing.LedgerYear) float64 { return y.DeathBenefit }), total("Claims")-total("Recoveries"), 1e-9)
	assert.InEpsilon(t, toCome(func(y pricing.LedgerYear) float64 { return y.ReinsurancePremium }), total("Reinsurance premiums"), 1e-9)
	assert.Contains(t, projected.Conclusion[0], "The 1 policy in force should")
	assert.NotContains(t, strings.Join(projected.Conclusion, " "), "leaves out", "one that was not taken is not in force")

	// A reduction halves the claims, and a better rating lowers the next reinsurance premium to what is billed for it.
	claims := total("Claims")
	face := terms.Risk.Face
	today := civil.Of(d.Now())
	better := inforce.CessionRating{CessionKey: terms.Cessions[0].CessionKey, Rating: terms.Cessions[0].Rating.WithPercent(125)}
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Reduction, On: today, Details: inforce.Details{Face: face / 2}}))
	rerated := inforce.Details{Ratings: []inforce.CessionRating{better}}
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Rerating, On: today, Details: rerated}))
	projected = studyBlock(t, d, &study.Projection{Years: 100})
	assert.InEpsilon(t, claims/2, total("Claims"), 1e-4)
	next, err := c.Policy().PreviewRenewals(today)
	require.NoError(t, err)
	billed := float64(next.Next[0].NetCents()-next.Next[0].FeeCents-next.Next[0].PremiumTaxCents) / 100
	assert.InDelta(t, billed*(1-lapsing/alive), studied(t, projected, "By calendar year", "2028", "Reinsurance premiums"), 0.02)

	// The life dies in year 3. An imported policy with a flat extra is taken over at its sixth anniversary, and lapses at its seventh.
	imported := d.TakeOver(civil.On(2027, time.June, 15),
		"P-2,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,2000000,500000,T4 + $5 for life,Elm,Fac,1500000,T2")[0]
	reach(civil.On(2028, time.December, 1))
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Death, On: terms.Anniversary(2).AddDays(10)}))
	lapse := inforce.Event{Kind: inforce.Lapse, On: civil.On(2028, time.June, 15)}
	require.NoError(t, d.EnterEvent(t.Context(), d.Anita, app.PolicyRevision{ID: imported, Seen: app.Latest}, lapse))
	found := studyBlock(t, d, &study.Experience{End: civil.Of(d.Now())})
	assert.Contains(t, found.Conclusion[0], "1 death against")
	assert.Equal(t, 1.0, studied(t, found, "Left out", "It was not taken", "Policies"))
	assert.Contains(t, strings.Join(found.Conclusion, " "), "among the 1 policy with all three. It leaves out 1 policy")

	expected := func(rating pricing.Rating) float64 {
		standard := worksheet.Basis.Mortality.Standard
		return (standard[0] + standard[1] + standard[2]) * rating.Percent / 100
	}
	assert.InEpsilon(t, expected(*terms.OwnRating), studied(t, found, "Who judged best", "Our own", "Expected"), 1e-9)
	assert.InEpsilon(t, expected(terms.Cessions[0].Rating), studied(t, found, "Who judged best", "The reinsurers", "Expected"), 1e-9)
	assert.Equal(t, float64(face/2), studied(t, found, "Deaths by underwriter", "Uma", "Amount"))
	assert.Equal(t, float64(terms.Cessions[0].Ceded/2), studied(t, found, "Deaths by reinsurer", "", "Amount"))
	assert.InDelta(t, 1, studied(t, found, "Deaths by underwriter", "None", "Policy years"), 1e-12)
	assert.Greater(t, studied(t, found, "Deaths by policy year", "7", "Expected"), 0.005, "the flat extra counts")
	assert.Equal(t, 1.0, studied(t, found, "Lapses", "All", "Lapses"))
	assert.Equal(t, 1.0, studied(t, found, "Deaths by calendar year", "2028", "Deaths"))
	for _, trait := range []string{"calendar year", "policy year", "rating", "impairment", "underwriter"} {
		assert.InDelta(t, 4, studied(t, found, "Deaths by "+trait, "", "Policy years"), 1e-9, trait)
	}
	assert.Contains(t, studyBlock(t, d, &study.Projection{Years: 30}).Conclusion[0], "nothing to project")
}

// The policies have 40 issue ages, ten years each, and a lapse on one in twenty.
func BenchmarkStudiesOfAHundredThousandPolicies(b *testing.B) {
	d := testdesk.New(b)
	d.FillPolicies(100_000)
	testdb.Exec(b, d.URL, `
		UPDATE policy_terms SET terms = jsonb_set(terms, '{risk,age}',
			jsonb_build_object('nearest', 25 + policy_id % 40, 'last', 25 + policy_id % 40));
		INSERT INTO policy_events (policy_id, number, kind, applies_on, entered_at, entered_on, details, private)
			SELECT id, 1, 'lapse', issued_on + 3300, now(), issued_on + 3300, '{}', '{}' FROM policies WHERE id % 20 = 0;
		ANALYZE policy_terms, policy_events`)
	d.Reach(d.Now().AddDate(9, 7, 0))
	for _, inputs := range []study.Inputs{&study.Experience{End: civil.Of(d.Now())}, &study.Projection{Years: 30}} {
		b.Run(string(inputs.Kind()), func(b *testing.B) {
			for b.Loop() {
				for _, m := range studyBlock(b, d, inputs).Measures {
					if strings.HasPrefix(m.Name, "Polic") {
						b.ReportMetric(m.Value.Number, strings.ReplaceAll(m.Name, " ", "-"))
					}
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapSys)/1e6, "peak-heap-MB")
		})
	}
}
