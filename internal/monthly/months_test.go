package monthly

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/civil"
)

func closed(month civil.Month) MonthStatus {
	return MonthStatus{Month: month, ClosedBy: "Maria", ClosedAt: &time.Time{}}
}

func TestMonthsCloseInOrderOnceTheyHaveEnded(t *testing.T) {
	months := Months{{Month: april}, {Month: march}, {Month: january}} // February had no activity
	assert.Equal(t, []civil.Month{january, march}, months.Due(april))
	assert.NoError(t, months.CanClose(january, april))
	assert.ErrorContains(t, months.CanClose(february, april), "Close January 2026 first")
	assert.ErrorContains(t, months.CanClose(march, april), "Close January 2026 first")
	assert.ErrorContains(t, months.CanClose(april, april), "April 2026 has not ended")

	months[2] = closed(january)
	assert.ErrorContains(t, months.CanClose(january, april), "Maria has already closed January 2026")
	assert.NoError(t, months.CanClose(february, april), "an empty month may be closed")
	assert.NoError(t, months.CanClose(march, april), "but need not be")
}

func TestAPeriodIsFinalOnceNoMonthOfItAwaitsClosing(t *testing.T) {
	marchOpen := Months{{Month: march}, closed(january)}
	marchClosed := Months{closed(march), closed(january)}
	for _, test := range []struct {
		months Months
		period string
		status string
		final  bool
	}{
		{marchOpen, "2026-03", "Provisional: March 2026 is not closed", false},
		{marchOpen, "2026-Q1", "Provisional: March 2026 is not closed", false},
		{marchOpen, "2025-Q4", "No month in it awaits closing", true},
		{marchClosed, "2026-Q1", "No month in it awaits closing", true},
		{marchClosed, "2026-02", "Provisional: February 2026 is not closed", false},
		{marchClosed, "2026-04", "Provisional: the period is not over", false},
		{marchClosed, "2026", "Provisional: the period is not over", false},
	} {
		p := period(t, test.period)
		assert.Equal(t, test.status, test.months.OpenStatus(p, april), test.period)
		assert.Equal(t, test.final, test.months.Final(p, april), test.period)
	}
	assert.True(t, marchClosed.Final(Month(march), march), "even if a change of time zone has brought the month back")
}
