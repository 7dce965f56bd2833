package monthly

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
)

var (
	january  = civil.MonthOf(2026, time.January)
	february = january + 1
	march    = january + 2
	april    = january + 3
)

func period(t *testing.T, text string) Period {
	p, err := ParsePeriod(text)
	require.NoError(t, err)
	return p
}

func TestPeriods(t *testing.T) {
	for _, test := range []struct{ typed, iso, words, lastMonth, previous, next string }{
		{"2026-1", "2026-01", "January 2026", "2026-01", "2025-12", "2026-02"},
		{" 2026-12 ", "2026-12", "December 2026", "2026-12", "2026-11", "2027-01"},
		{"2026q1", "2026-Q1", "Q1 2026", "2026-03", "2025-Q4", "2026-Q2"},
		{"2026-Q4", "2026-Q4", "Q4 2026", "2026-12", "2026-Q3", "2027-Q1"},
		{"2026", "2026", "2026", "2026-12", "2025", "2027"},
	} {
		p := period(t, test.typed)
		assert.Equal(t, test.iso, p.ISO())
		assert.Equal(t, test.words, p.String())
		assert.Equal(t, test.lastMonth, p.Last().ISO())
		assert.Equal(t, test.previous, p.Previous().ISO())
		assert.Equal(t, test.next, p.Next().ISO())
	}
	for _, typed := range []string{"", "2026-0", "2026-13", "2026-Q5", "26-03", "1899", "2026-03-02", "202603"} {
		_, err := ParsePeriod(typed)
		assert.ErrorContains(t, err, "is not a month, a quarter or a year", typed)
	}
}

func TestAPeriodsNeighboursHaveBegunAndAreNoShorter(t *testing.T) {
	neighbours := func(typed string) (all []string) {
		for _, p := range period(t, typed).Neighbours(april) {
			all = append(all, p.ISO())
		}
		return all
	}
	assert.Equal(t, []string{"2026-02", "2026-04", "2026-Q1", "2026"}, neighbours("2026-03"))
	assert.Equal(t, []string{"2026-03", "2026-Q2", "2026"}, neighbours("2026-04"))
	assert.Equal(t, []string{"2026-Q1", "2026"}, neighbours("2026-Q2"))
	assert.Equal(t, []string{"2025"}, neighbours("2026"))
}
