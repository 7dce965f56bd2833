package monthly

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// MonthStatus is a month, and its close if it has one.
type MonthStatus struct {
	Month    civil.Month
	Hash     string
	ClosedBy string
	ClosedAt *time.Time
}

// Closed says whether the month's report is frozen.
func (s MonthStatus) Closed() bool { return s.ClosedAt != nil }

// Months lists, newest first, those that have activity or are closed.
type Months []MonthStatus

// Of is a month's status.
func (ms Months) Of(month civil.Month) MonthStatus {
	if i := slices.IndexFunc(ms, func(s MonthStatus) bool { return s.Month == month }); i >= 0 {
		return ms[i]
	}
	return MonthStatus{Month: month}
}

// OpenStatus says whether the figures can still move, for any period but a closed month.
func (ms Months) OpenStatus(p Period, now civil.Month) string {
	if p.Last() >= now {
		return "Provisional: the period is not over"
	}
	if month, found := ms.firstUnclosed(p, now); found {
		return fmt.Sprintf("Provisional: %s is not closed", month)
	}
	return "No month in it awaits closing"
}

// Final says whether a period is over, with no month of it awaiting its close.
func (ms Months) Final(p Period, now civil.Month) bool {
	if p.Months == 1 {
		return ms.Of(p.First).Closed()
	}
	_, found := ms.firstUnclosed(p, now)
	return p.Last() < now && !found
}

// firstUnclosed passes over the months with no activity in a quarter or a year, since those need never be closed.
func (ms Months) firstUnclosed(p Period, now civil.Month) (month civil.Month, found bool) {
	if p.Months == 1 {
		return p.First, !ms.Of(p.First).Closed()
	}
	for _, month := range ms.Due(now) {
		if month >= p.First && month <= p.Last() {
			return month, true
		}
	}
	return 0, false
}

// Due lists, oldest first, the months that have ended with activity and are not closed.
func (ms Months) Due(now civil.Month) (due []civil.Month) {
	for _, s := range slices.Backward(ms) {
		if !s.Closed() && s.Month < now {
			due = append(due, s.Month)
		}
	}
	return due
}

// CanClose requires a month that has ended, with no earlier one due.
func (ms Months) CanClose(month, now civil.Month) error {
	status := ms.Of(month)
	due := ms.Due(now)
	switch {
	case status.Closed():
		return field.Refuse("", "%s has already closed %s.", status.ClosedBy, month)
	case month >= now:
		return field.Refuse("", "%s has not ended, so it cannot be closed yet.", month)
	case len(due) > 0 && due[0] < month:
		return field.Refuse("", "Close %s first. Months are closed in order.", due[0])
	}
	return nil
}
