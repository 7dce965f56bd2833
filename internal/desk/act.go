package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Act is the circumstances of one command: who, when, and under which settings.
type Act struct {
	By       access.Person
	At       time.Time
	Settings company.Settings
}

// Today is the desk's date.
func (a Act) Today() civil.Date { return a.Settings.DateOf(a.At) }

// Calendar reads dates in the desk's order of day and month.
func (a Act) Calendar() typed.Calendar {
	return typed.Calendar{DayFirst: a.Settings.DayFirst, Today: a.Today()}
}
