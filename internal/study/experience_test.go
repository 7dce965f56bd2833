package study

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/exposure"
)

func TestExperienceAgreesWithASeparateModel(t *testing.T) {
	document, err := os.ReadFile("testdata/experience.json")
	require.NoError(t, err)
	cases := decoded[struct {
		Cases []struct {
			Inputs json.RawMessage
			Result map[string]float64
		}
	}](t, document).Cases
	require.NotEmpty(t, cases)
	for _, c := range cases {
		out, err := Calculate("experience", c.Inputs)
		require.NoError(t, err)
		got := decoded[map[string]float64](t, out)
		require.Len(t, got, len(c.Result))
		for name, want := range c.Result {
			assert.InEpsilon(t, want, got[name], 1e-6, name)
		}
	}
}

func listed(policy string) []byte { return []byte(`{"end":"2025-06-30","policies":[` + policy + `]}`) }

func TestExposureAtTheEdges(t *testing.T) {
	for dates, want := range map[string]struct {
		years  float64
		deaths int
	}{
		`"issued":"2025-06-30"`: {1.0 / 365, 0},
		`"issued":"2025-07-01"`: {0, 0},
		`"issued":"2024-01-01","ended":"2024-01-01","cause":"lapse"`: {0, 0},
		`"issued":"2024-01-01","ended":"2024-01-01","cause":"death"`: {1, 1},
		`"issued":"2024-01-01","ended":"2025-01-01","cause":"death"`: {2, 1},
		`"issued":"2024-01-01","ended":"2025-06-30","cause":"death"`: {2, 1},
		`"issued":"2024-01-01","ended":"2025-07-01","cause":"death"`: {1 + 181.0/365, 0},
		`"issued":"2020-02-29","ended":"2021-02-28","cause":"lapse"`: {1, 0},
		`"issued":"2020-02-29","ended":"2024-02-28","cause":"lapse"`: {3 + 365.0/366, 0},
	} {
		out, err := Calculate("experience", listed(`{"amount":1000,"expected":0.5,`+dates+`}`))
		require.NoError(t, err)
		got := decoded[experienceFigures](t, out)
		assert.InDelta(t, want.years, got.Exposure, 1e-12, dates)
		assert.InDelta(t, 500*want.years, got.ExpectedClaims, 1e-9, dates)
		assert.Equal(t, want.deaths, got.Deaths, dates)
		assert.Equal(t, want.years == 0, got.Ratio == nil, dates)
	}
}

func TestABadExperienceFileIsRefusedAtItsField(t *testing.T) {
	const sound = `"issued":"2024-01-01","amount":1,"expected":[0.1]`
	for document, fault := range map[string]string{
		`{"policies":[]}`:      "end: is required",
		`{"end":"2025-06-30"}`: "policies: is required",
		`{"end":"30/6/2025"}`:  "end: must be a date",
		string(listed(`{"issued":"2024-01-01","expected":0.1}`)):               "policies[0].amount: is required",
		string(listed(`{"issued":"2024-01-01","amount":-1,"expected":0.1}`)):   "policies[0].amount: must be from",
		string(listed(`{"issued":"2024-01-01","amount":1,"expected":[]}`)):     "policies[0].expected: is an empty series",
		string(listed(`{"issued":"2024-01-01","amount":1,"expected":[0,2]}`)):  "policies[0].expected: year 2",
		string(listed(`{"issued":"0024-01-01","amount":1,"expected":0.1}`)):    "policies[0].issued: is 0024-01-01",
		string(listed(`{` + sound + `,"cause":"death"}`)):                      "policies[0].ended: is required",
		string(listed(`{` + sound + `,"ended":"2024-05-01"}`)):                 "policies[0].cause: is required",
		string(listed(`{` + sound + `,"ended":"2024-05-01","cause":"sold"}`)):  "policies[0].cause: must be",
		string(listed(`{` + sound + `,"ended":"2023-05-01","cause":"death"}`)): "before the policy was issued",
	} {
		_, err := Calculate("experience", []byte(document))
		assert.ErrorContains(t, err, fault)
	}
}

// The figures are those of the usual tables of exact Poisson limits.
func TestPoissonInterval(t *testing.T) {
	for count, want := range map[int][]float64{0: {0, 3.6889}, 1: {0.0253, 5.5716}, 10: {4.7954, 18.3904}, 100: {81.3640, 121.6268}} {
		low, high := exposure.Interval(count)
		assert.InDeltaSlice(t, want, []float64{low, high}, 5e-5, count)
	}
	low, high := exposure.Interval(1_000_000)
	assert.InDeltaSlice(t, []float64{998_041, 1_001_962}, []float64{low, high}, 0.5)
}

func TestWhatIsObservedOfAPolicy(t *testing.T) {
	issued := civil.On(2020, 1, 1)
	on := func(kind inforce.Kind, day int) inforce.Event {
		return inforce.Event{Kind: kind, On: issued.AddDays(day)}
	}
	reversal := inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: 1}}
	for name, c := range map[string]struct {
		events   inforce.Events
		twoLives bool
		want     string
	}{
		"nothing":          {want: "100-1000 "},
		"a surrender":      {events: inforce.Events{on(inforce.Surrender, 300)}, want: "100-300 lapse"},
		"a reversed death": {events: inforce.Events{on(inforce.Death, 300), reversal}, want: "100-1000 "},
		"a reinstatement":  {events: inforce.Events{on(inforce.Lapse, 300), on(inforce.Reinstatement, 400)}, want: "100-300 400-1000 "},
		"a late one":       {events: inforce.Events{on(inforce.Lapse, 300), on(inforce.Reinstatement, 1000)}, want: "100-300 lapse"},
		"an early death":   {events: inforce.Events{on(inforce.Death, 99)}, want: ""},
		"a death on day 1": {events: inforce.Events{on(inforce.Death, 100)}, want: "100-101 death"},
		"a conversion":     {events: inforce.Events{on(inforce.Conversion, 300), on(inforce.Death, 400)}, want: "100-300 "},
		"a first death":    {events: inforce.Events{on(inforce.Death, 300)}, twoLives: true, want: "100-1000 "},
		"a second death": {events: inforce.Events{on(inforce.Death, 50), on(inforce.Death, 400)}, twoLives: true,
			want: "100-401 death"},
	} {
		p := Policy{Record: inforce.Record{Terms: &inforce.Terms{PolicyDate: issued}, Events: c.events}}
		for i := range p.Events {
			p.Events[i].Number = i + 1
		}
		if c.twoLives {
			p.Terms.IssueRating.Second = &pricing.Rating{}
		}
		seen, err := p.observe(exposure.Span{From: issued.AddDays(100), Until: issued.AddDays(1000)})
		require.NoError(t, err)
		got := ""
		for _, s := range seen.spells {
			got += fmt.Sprintf("%d-%d ", s.From-issued, s.Until-issued)
		}
		assert.Equal(t, c.want, got+string(seen.ending), name)
	}
}

func TestTheVerdictSaysOnlyWhatTheIntervalShows(t *testing.T) {
	for want, o := range map[string]incidence{
		"between 0% and 738% of expected, with 95% confidence. This shows nothing yet": {expected: 0.5},
		"more than was assumed":  {count: 10, expected: 4.7},
		"fewer than was assumed": {count: 10, expected: 18.4},
		"in line with":           {count: 100, expected: 100},
		"have no ratio":          {count: 1},
	} {
		assert.Contains(t, verdict(&o, "death"), want)
	}
}

func BenchmarkExperienceOfAMillionPolicyYears(b *testing.B) {
	rows := make([]string, 100_000)
	for i := range rows {
		issued := civil.On(2015, 1, 1).AddDays(i % 365).ISO()
		rows[i] = `{"issued":"` + issued + `","amount":250000,"expected":[` + strings.Repeat("0.01234,", 13) + `0.02]}`
	}
	document := listed(strings.Join(rows, ","))
	for b.Loop() {
		out, err := Calculate("experience", document)
		require.NoError(b, err)
		b.ReportMetric(decoded[experienceFigures](b, out).Exposure, "policy-years")
	}
}
