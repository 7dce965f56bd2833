package typed

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
)

func TestTimestamps(t *testing.T) {
	us := Calendar{Today: civil.On(2026, 12, 24)}
	for text, want := range map[string]string{
		"2026-12-01T09:30:00Z": "1 09:30", "2026-12-01 09:30:15.250": "1 09:30", "2026-12-01T23:30:00-05:00": "2 04:30",
		"2026-12-01 09:30:00+0530": "1 04:00", "1 Dec 2026 9:30 am UTC": "1 09:30",
	} {
		got, timed, err := us.Moment(text, time.UTC)
		require.NoError(t, err, text)
		assert.True(t, timed)
		assert.Equal(t, want, got.Format("2 15:04"), text)
	}
	_, _, err := us.Moment("9:30-10:00", time.UTC)
	assert.ErrorContains(t, err, "span of time")
}

func TestWhatADateShowsOfItsOrder(t *testing.T) {
	us := Calendar{Today: civil.On(2026, 12, 24)}
	for text, want := range map[string]Order{
		"3/4/1961": OrderOpen, "03.04.61": OrderOpen, "25/4/1961": OrderDayFirst, "4-25-61": OrderMonthFirst,
		"4/4/1961": OrderPlain, "1961-04-25": OrderPlain, "25 Apr 1961": OrderPlain, "31/2/1961": OrderPlain, "12/31/9999": OrderPlain,
	} {
		assert.Equal(t, want, us.OrderOf(text), text)
	}
}
