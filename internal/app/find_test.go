package app_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestSearchingAndCounting(t *testing.T) {
	d := testdesk.New(t)
	find := func(filter desk.Filter) desk.Listing {
		listings, err := d.FindCases(t.Context(), d.Uma, filter)
		require.NoError(t, err)
		return listings[0]
	}
	held := d.Offered("Ann Li")
	renamed := d.Offered("Bo Placeholder")
	erased := d.Offered("Erasmus Gone").InForce().Lapsed()
	d.Offered("王小明 Sample")
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, held.View().Life.ID, inforce.Policy{Number: "OLD-778", Face: 1000}))
	require.NoError(t, renamed.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Bo Mockup" }))
	require.NoError(t, d.EraseLife(t.Context(), d.Maria, erased.View().Life.ID))
	for words, want := range map[string]int{
		"li":          1,
		"ann old-778": 1,
		"ockup bo":    1,
		"placeholder": 0,
		"erasmus":     0,
		"0003":        1,
		"王小明":         1,
		"diabetes":    3,
		"ann mockup":  0,
	} {
		assert.Equal(t, want, find(desk.Filter{Words: words}).Total, words)
	}
	assert.Zero(t, testdb.Count(t, d.URL, "case_words WHERE words LIKE '%erasmus%'"))

	first := find(desk.Filter{Page: 1, Size: 1, CountTo: 2})
	assert.Equal(t, []int{3, 3}, []int{first.Total, first.CountedTo()}, "more than two")
	last := find(desk.Filter{Page: 4, Size: 1, CountTo: 2})
	assert.Equal(t, []any{4, held.Ref}, []any{last.Total, last.Cases[0].Ref}, "the count keeps ahead of the pages")
}
