package server

import (
	"net/http"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/templates"
)

var demoRoutes = []route{
	{post, "/sign-in/sample", anyone, inDemo(signInAsSample)},
	{get, templates.ToStart.URL, access.SignedIn, inDemo(showStart)},
	{get, templates.FirstCasePath, access.ReadCases, inDemo(openFirstCase)},
	{get, templates.ToExamples.URL, access.SignedIn, inDemo(showExamples)},
}

// inDemo hides a page from a real desk.
func inDemo(handle func(*request) error) func(*request) error {
	return func(r *request) error {
		if !r.Demo {
			return app.ErrNotFound
		}
		return handle(r)
	}
}

func signInAsSample(r *request) error {
	session, err := r.app.SignInAsSample(r.ctx, access.Role(r.body.values.Get("role")))
	if err != nil {
		return err
	}
	return r.enter(r.QueryParam("next"), session)
}

func showStart(r *request) error { return r.draw(templates.Start) }

// openFirstCase has to look for the case, since its reference depends on the day on which the demo was made.
func openFirstCase(r *request) error {
	listings, err := r.app.FindCases(r.ctx, r.actor, desk.Filter{Words: demo.FirstCaseImpairment, Page: 1, Size: 1})
	if err != nil {
		return err
	}
	newest := listings[0].Cases
	if len(newest) == 0 {
		return r.Redirect(http.StatusSeeOther, "/queue?all=1&show="+string(desk.GroupDecide))
	}
	return r.Redirect(http.StatusSeeOther, templates.CaseURL(newest[0].Ref))
}

func showExamples(r *request) error {
	page := templates.Examples{Case: demo.PaperCase}
	if !r.actor.Can(access.ReadStudies) {
		return r.draw(page.Draw)
	}
	all, err := r.app.Studies(r.ctx, r.actor)
	if err != nil {
		return err
	}
	for _, s := range all {
		if r.isExample(s) {
			page.Studies = append(page.Studies, s)
		}
	}
	return r.draw(page.Draw)
}

func (r *request) isExample(s study.Summary) bool {
	return r.Demo && slices.Contains(demo.PaperStudies, s.Name)
}
