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
	values := row{
		{"sole", true}, {"company", s.Company}, {"time_zone", s.TimeZone}, {"day_first", s.DayFirst}, {"holidays", holidays},
		{"library_approval", s.LibraryApproval}, {"override_approval", s.OverrideApproval}, {"sample", s.Sample},
		{"revision", s.Revision + 1},
	}
	return t.exec(values.update("settings"), values.args()...)
}
