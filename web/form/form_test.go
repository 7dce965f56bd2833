package form_test

import (
	"net/url"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
)

func TestACommaInAListIsReadOneWayOrAskedAbout(t *testing.T) {
	series := form.Series(form.Number)
	for text, want := range map[string]pricing.Series{
		"300, 100": {300, 100}, "300,100,50": {300, 100, 50}, "1,000": {1000},
		"1,000,000": {1e6}, "1,200, 300": {1200, 300}, "1.5,2": {1.5, 2},
	} {
		got, err := series.Read(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"300,100", "$300,100", "95,100", "300,100.50", "300,50"} {
		_, err := series.Read(text)
		assert.ErrorContains(t, err, "could be one figure or two", text)
	}
}

func TestALikelyFractionInAPercentFieldGetsACaution(t *testing.T) {
	for text, cautioned := range map[string]bool{
		"0.5": true, ".05": true, "0.1, 0.08": true, "-0.2": true, "0.5%": false, "5": false, "0": false, "10, 0.5": false,
	} {
		var shares pricing.Series
		f := form.New(desk.Act{}, url.Values{"lapse": {text}})
		lapse := form.Bind(f.Group("", ""), "lapse", "Lapses", &shares, form.Series(form.Share))
		assert.Equal(t, cautioned, lapse.Caution != "", text)
		assert.Empty(t, f.Problems, text)
	}
}

func TestOnlyAShareInAFileGetsTheHintAboutPercents(t *testing.T) {
	var ps field.Problems
	ps.Within("max_reinsurers", 8, 1, 3)
	ps.Within("factor", 120, 1, 10)
	ps.Within("interest", 8, 0, 1)
	assert.Equal(t, "must be from 1 to 3, not 8", ps.Of("max_reinsurers"))
	assert.Equal(t, "must be from 1 to 10, not 120", ps.Of("factor"))
	assert.Equal(t, "must be from 0 to 1, not 8 (write 8% as 0.08)", ps.Of("interest"))
}

func TestErrorsAreBounded(t *testing.T) {
	var chosen []string
	f := form.New(desk.Act{}, url.Values{"reinsurer": slices.Repeat([]string{"unknown"}, 1000)})
	form.PickSome(f.Group("", ""), "reinsurer", "Reinsurers", &chosen, form.Opt("elm", "Elm"))
	assert.Empty(t, chosen)
	assert.Equal(t, "Reinsurers: has 1000 choices, but the list has only 1", f.Faults()[0].Text)

	for range 79 {
		f.Problems.Add("", "a fault")
	}
	require.Len(t, f.Faults(), 51)
	assert.Equal(t, "And 30 more.", f.Faults()[50].Text)
}
