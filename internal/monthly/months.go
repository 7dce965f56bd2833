package monthly

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

// MonthStatus is a month, and its close if it has one.
type MonthStatus struct {
	Month    civil.Month
	Hash     string
	ClosedBy string
	ClosedAt *time.Time
}

// Months lists, newest first, those that have activity or are closed.
type Months []MonthStatus

// Of is a month's standing.
func (ms Months) Of(month civil.Month) MonthStatus {
	if i := slices.IndexFunc(ms, func(s MonthStatus) bool { return s.Month == month }); i >= 0 {
		return ms[i]
	}
	return MonthStatus{Month: month}
}

// Words say whether a period's figures can still move. Every format carries them.
func (ms Months) Words(p Period, act desk.Act) string {
	now := act.Today().Month()
	if p.Last() >= now {
		return "Provisional: the period is not over"
	}
	if p.Months == 1 {
		s := ms.Of(p.First)
		if s.ClosedAt == nil {
			return fmt.Sprintf("Provisional: %s is not closed", p.First)
		}
		return fmt.Sprintf("Closed by %s on %s, with hash %.16s…", s.ClosedBy, act.Settings.DateOf(*s.ClosedAt), s.Hash)
	}
	for _, month := range ms.Due(now) {
		if month >= p.First && month <= p.Last() {
			return fmt.Sprintf("Provisional: %s is not closed", month)
		}
	}
	return "No month in it awaits closing"
}

// Final says whether a period is over, with no month of it awaiting its close.
func (ms Months) Final(p Period, now civil.Month) bool {
	if p.Months == 1 {
		return ms.Of(p.First).ClosedAt != nil
	}
	return p.Last() < now && !slices.ContainsFunc(ms.Due(now), func(m civil.Month) bool { return m >= p.First && m <= p.Last() })
}

// Due lists, oldest first, the months that have ended with activity and are not closed.
func (ms Months) Due(now civil.Month) (due []civil.Month) {
	for _, s := range slices.Backward(ms) {
		if s.ClosedAt == nil && s.Month < now {
			due = append(due, s.Month)
		}
	}
	return due
}

// CanClose requires a month that has ended, with no earlier one due.
func (ms Months) CanClose(month, now civil.Month) error {
	switch due, standing := ms.Due(now), ms.Of(month); {
	case standing.ClosedAt != nil:
		return field.Refuse("", "%s has already closed %s.", standing.ClosedBy, month)
	case month >= now:
		return field.Refuse("", "%s has not ended, so it cannot be closed yet.", month)
	case len(due) > 0 && due[0] < month:
		return field.Refuse("", "Close %s first. Months are closed in order.", due[0])
	}
	return nil
}
