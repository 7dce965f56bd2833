// Package company has the settings of the insurer that runs the desk: its name, its calendar and its approvals.
package company

import (
	"slices"
	"sync"
	"time"
	_ "time/tzdata" // so that a zone means the same on every machine

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// Settings is how one company runs its desk.
type Settings struct {
	Company  string
	TimeZone string
	DayFirst bool
	Holidays []civil.Date
	// Whether a second person must approve.
	LibraryApproval, OverrideApproval bool
	// Sample marks the demo's database.
	Sample   bool
	Revision int
}

var zones sync.Map

// Zone is the desk's time zone.
func (s Settings) Zone() *time.Location {
	if cached, ok := zones.Load(s.TimeZone); ok {
		zone, _ := cached.(*time.Location)
		return zone
	}
	zone, err := time.LoadLocation(s.TimeZone)
	if err != nil {
		return time.UTC
	}
	zones.Store(s.TimeZone, zone)
	return zone
}

// DateOf is the desk's date at an instant.
func (s Settings) DateOf(t time.Time) civil.Date { return civil.Of(t.In(s.Zone())) }

// WorkingDays counts those after one date, up to and including another.
func (s Settings) WorkingDays(from, to civil.Date) int {
	count := 0
	for day := from + 1; day <= to; day++ {
		if weekday := day.Time().Weekday(); weekday != time.Saturday && weekday != time.Sunday && !slices.Contains(s.Holidays, day) {
			count++
		}
	}
	return count
}

// Problems lists what is wrong with the settings.
func (s Settings) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("company", s.Company, 200)
	if _, err := time.LoadLocation(s.TimeZone); err != nil || s.TimeZone == "" || s.TimeZone == "Local" {
		ps.Add("time_zone", "must be a zone's name, such as America/Chicago or Europe/London")
	}
	ps.Count("holidays", len(s.Holidays), 0, 1000)
	return ps
}
