package server

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func dateLines(calendar typed.Calendar) form.Codec[[]civil.Date] {
	return form.Codec[[]civil.Date]{
		Read: func(text string) (days []civil.Date, err error) {
			for i, line := range strings.Split(typed.Lines(text), "\n") {
				if day, err := calendar.Date(line); err == nil {
					days = append(days, day)
				} else if typed.Line(line) != "" {
					return nil, fmt.Errorf("on line %d, %w", i+1, err)
				}
			}
			return days, nil
		},
		Write: func(days []civil.Date) (text string) {
			for _, day := range days {
				text += day.String() + "\n"
			}
			return text
		},
	}
}

func editSettings(r *request) error {
	settings := r.page.Settings
	f := r.form().KeepOthersChanges()
	settings.Revision = carry(f, "seen", settings.Revision)
	g := f.Group("The desk", "")
	g.Text("company", "Company", &settings.Company).Required().Help("It signs the notices.")
	g.Text("time_zone", "Time zone", &settings.TimeZone).Required().
		Help("Such as America/Chicago. Days and months end by it. A change moves nothing already recorded.")
	order := "month"
	if settings.DayFirst {
		order = "day"
	}
	form.Pick(g, "date_order", "3/4/2026 means", &order, form.Opt("month", "4 March: month first"), form.Opt("day", "3 April: day first"))
	settings.DayFirst = order == "day"
	form.Bind(g, "holidays", "Holidays", &settings.Holidays, dateLines(typed.Calendar{DayFirst: settings.DayFirst, Today: r.page.Today()})).
		As(form.TextArea).Wide().Help("One date a line. Working days skip these, and weekends.")

	g = f.Group("Second approval", "Switching either off is recorded in the trail, and so is everything done while it is off. "+
		"Someone at the server's command line can approve a library import alone; the trail names them.")
	g.Check("library_approval", "Changes to the library need a second person", &settings.LibraryApproval).Wide()
	g.Check("override_approval", "Overrides need a second person", &settings.OverrideApproval).Wide()
	if len(f.Problems) > 0 {
		f.Problems.Merge(settings.Problems())
	}
	page := templates.FormPage{Title: "Settings", Width: templates.Narrow, Form: f, Above: templates.SettingsTabs(r.page)}
	if r.actor.Can(access.Administer) {
		page.Button = "Save"
	}
	return r.run(page, func() (outcome, error) {
		return outcome{"/settings", "The settings are saved."}, r.app.SaveSettings(r.ctx, r.actor, settings)
	})
}
