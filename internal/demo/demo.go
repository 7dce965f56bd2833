// Package demo fills an empty desk with a sample year, through the same commands as the pages.
package demo

import (
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/study"
)

// ErrRealData refuses a database that the demo did not fill.
var ErrRealData = errors.New("this database holds a real desk's data, so the demo will not run on it")

// Seed fills a desk that is empty, all or nothing, and leaves alone one that it has filled before.
func Seed(ctx context.Context, a *app.App, now time.Time) error {
	s := &seeder{ctx: ctx, until: now, random: rand.New(rand.NewPCG(1994, 45))}
	return a.Atomically(ctx, func() time.Time { return s.now }, func(inner *app.App) error {
		s.app = inner
		s.now = time.Date(1994, time.January, 3, 15, 0, 0, 0, time.UTC)
		fresh, err := inner.MarkAsSample(ctx)
		if errors.Is(err, app.ErrNotEmpty) {
			return ErrRealData
		}
		if err != nil || !fresh {
			return err
		}
		s.company()
		s.people()
		s.paper()
		s.year()
		s.inbox()
		s.studies()
		return s.err
	})
}

// seeder plays events in the order of their times, on a clock of its own. After an error it does nothing more.
type seeder struct {
	ctx        context.Context
	app        *app.App
	now, until time.Time
	random     *rand.Rand
	agenda     []event
	err        error

	// source is the library as the year begins. Its classes and its panel do not change.
	source           *study.Source
	settings         company.Settings
	underwriters     []app.Actor
	actuary, manager app.Actor
	analyst          app.Actor
	// imported has the IDs of the older policies, by number.
	imported map[string]int64
}

type event struct {
	at time.Time
	do func()
}

func (s *seeder) check(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return s.err == nil
}

func (s *seeder) today() civil.Date { return s.settings.DateOf(s.now) }

// on plans something for the office hours of the first working day from a date. What lies ahead never happens.
func (s *seeder) on(day civil.Date, do func()) {
	s.at(day, 9*time.Hour+time.Duration(s.random.IntN(8*3600))*time.Second, do)
}

// at is on for a time of day. It draws no chances, unless that time has passed.
func (s *seeder) at(day civil.Date, clock time.Duration, do func()) {
	for s.settings.WorkingDays(day-1, day) == 0 {
		day++
	}
	at := day.Start(s.settings.Zone()).Add(clock)
	if !at.After(s.now) {
		at = s.now.Add(time.Duration(5+s.random.IntN(25)) * time.Minute)
	}
	if at.Before(s.until) {
		index, _ := slices.BinarySearchFunc(s.agenda, at, func(e event, t time.Time) int { return e.at.Compare(t) })
		s.agenda = slices.Insert(s.agenda, index, event{at, do})
	}
}

// after plans something for a number of days ahead, within a range.
func (s *seeder) after(least, most int, do func()) {
	s.on(s.today().AddDays(least+s.random.IntN(most-least+1)), do)
}

func (s *seeder) play() {
	for len(s.agenda) > 0 && s.err == nil {
		next := s.agenda[0]
		s.agenda = s.agenda[1:]
		before := s.today()
		s.now = next.at
		if s.today() != before {
			s.check(s.app.RunMaintenance(s.ctx))
		}
		next.do()
	}
}

func (s *seeder) chance(share float64) bool { return s.random.Float64() < share }

func pick[T any](s *seeder, choices ...T) T { return choices[s.random.IntN(len(choices))] }

var setUp = app.Operator("The demo")

func (s *seeder) company() {
	act, err := s.app.CurrentAct(s.ctx)
	s.check(err)
	s.settings = act.Settings
	s.settings.Company = "Sample Life Insurance Company"
	s.settings.TimeZone = "America/New_York"
	for year := s.until.Year() - 1; year <= s.until.Year()+1; year++ {
		holidays := []civil.Date{civil.On(year, time.January, 1), civil.On(year, time.July, 4), civil.On(year, time.December, 25)}
		s.settings.Holidays = append(s.settings.Holidays, holidays...)
	}
	s.check(s.app.SaveSettings(s.ctx, setUp, s.settings))
}

func (s *seeder) people() {
	s.addUser("Adam", access.Administrator)
	for _, name := range []string{"Uma", "Ulrich", "Ursula"} {
		s.underwriters = append(s.underwriters, s.addUser(name, access.Underwriter))
	}
	s.actuary = s.addUser("Akira", access.Actuary)
	s.manager = s.addUser("Maria", access.Manager)
	s.addUser("Audrey", access.Auditor)
	s.analyst = s.addUser("Anita", access.Analyst)
}

func (s *seeder) addUser(firstName string, role access.Role) app.Actor {
	user := access.User{
		Person: access.Person{Name: firstName + " Sample"},
		Email:  firstName + "@sample-life.example",
		Roles:  []access.Role{role},
	}
	id, err := s.app.SaveUser(s.ctx, setUp, user)
	s.check(err)
	user.ID = id
	return app.Actor{User: user}
}

// load has the actuary import a library, and the manager approve it.
func (s *seeder) load(folder, name string) {
	files, err := fs.Sub(examples.Files, folder)
	if !s.check(err) {
		return
	}
	contents, err := libraryfile.Read(files, name)
	if s.check(err) {
		_, err = s.app.ImportLibrary(s.ctx, s.actuary, contents, false)
		s.check(err)
		s.approveDrafts()
	}
}

func (s *seeder) approveDrafts() {
	versions, err := s.app.AllVersions(s.ctx, s.manager)
	if s.check(err) {
		s.check(s.app.ApproveDrafts(s.ctx, s.manager, versions.Drafts().IDs(), versions.Drafts().Fingerprint()))
	}
}

// currentLibrary is nil after an error.
func (s *seeder) currentLibrary() *study.Source {
	versions, err := s.app.AllVersions(s.ctx, s.actuary)
	if !s.check(err) {
		return nil
	}
	return study.SourceOn(versions, s.today())
}
