package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
)

// LoadSettings loads the desk's settings.
func (t *Tx) LoadSettings() (company.Settings, error) {
	var holidays []time.Time
	s, err := one(t, func(s *company.Settings) []any {
		return []any{&s.Company, &s.TimeZone, &s.DayFirst, &holidays, &s.LibraryApproval, &s.OverrideApproval, &s.Sample, &s.Revision}
	}, `SELECT company, time_zone, day_first, holidays, library_approval, override_approval, sample, revision FROM settings`)
	for _, day := range holidays {
		s.Holidays = append(s.Holidays, civil.Of(day))
	}
	return s, err
}

// SaveSettings stores them as the next revision.
func (t *Tx) SaveSettings(s company.Settings) error {
	holidays := make([]time.Time, len(s.Holidays))
	for i, day := range s.Holidays {
		holidays[i] = day.Time()
	}
	return t.exec(`UPDATE settings SET company = $1, time_zone = $2, day_first = $3, holidays = $4, library_approval = $5,
		override_approval = $6, sample = $7, revision = revision + 1`,
		s.Company, s.TimeZone, s.DayFirst, holidays, s.LibraryApproval, s.OverrideApproval, s.Sample)
}
