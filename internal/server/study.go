package server

import (
	"fmt"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/studyform"
	"github.com/facdesk/facdesk/web/templates"
)

var studyRoutes = []route{
	{get, "/studies", access.ReadStudies, listStudies},
	{both, "/studies/new/:study", access.RunStudies, onLibrary(newStudy)},
	{get, "/studies/:id", access.ReadStudies, onStudy(showStudy)},
	{post, "/studies/:id", access.RunStudies, onStudy(showStudy)},
	{post, "/studies/:id/cancel", access.RunStudies, cancelStudy},
	{both, "/studies/:id/copy", access.RunStudies, onStudy(copyStudy)},
	{get, "/studies/:id/compare", access.ReadStudies, onStudy(compareStudies)},
	{get, "/studies/:id/study.xlsx", access.ReadStudies, onStudy(downloadStudy)},
	{both, "/studies/:id/policy", access.EditLibrary, onStudy(draftPlacementRules)},
}

func onStudy(handle func(*request, *library.AllVersions, *study.Study) error) func(*request) error {
	return onLibrary(func(r *request, versions *library.AllVersions) error {
		s, err := r.app.Study(r.ctx, r.actor, number(r.Param("id")))
		if err != nil {
			return err
		}
		return handle(r, versions, s)
	})
}

func listStudies(r *request) error {
	all, err := r.app.Studies(r.ctx, r.actor)
	if err != nil {
		return err
	}
	var saved, runs []study.Summary
	for _, s := range all {
		switch {
		case s.Name == "":
			runs = append(runs, s)
		case !r.isExample(s):
			saved = append(saved, s)
		}
	}
	return r.draw(func(p templates.Page) templ.Component { return templates.Studies(p, saved, runs) })
}

// inputsOf is a study's inputs for reading, named as the library had them then.
func inputsOf(r *request, versions *library.AllVersions, s *study.Study) (*form.Form, error) {
	source, err := study.SourceFor(s.Inputs, study.SourceOn(versions, r.page.Settings.DateOf(s.StartedAt)))
	if err != nil {
		return nil, err
	}
	f := form.New(r.page.Act, nil)
	studyform.Bind(f, source, s.Inputs)
	return f, nil
}

// showStudy also takes the form that saves it.
func showStudy(r *request, versions *library.AllVersions, s *study.Study) (err error) {
	page := templates.StudyPage{Study: s, Save: r.form()}
	var name string
	page.Save.Group("", "").Text("name", "Name", &name).Required().Wide()
	saved, err := r.submit(page.Save, func() error { return r.app.SaveStudy(r.ctx, r.actor, s.ID, name) })
	if err != nil {
		return err
	}
	if saved {
		return r.goTo(outcome{templates.StudyURL(s.ID), "The study is saved, with its inputs and library versions."})
	}
	page.Shown, err = inputsOf(r, versions, s)
	if err != nil {
		return err
	}
	_, page.CanDraftPolicy = s.RuleTerms()
	if s.Result != nil {
		page.Superseded = superseded(s, versions.On(r.page.Today()))
		page.Cautions = page.Shown.LikelyFractions()
		if len(s.Result.Unpriced) > 0 {
			page.Unpriced = s.Result.UnpricedTable()
		}
	}
	if s.State == study.Running && !r.QueryParams().Has("still") {
		r.Response().Header().Set("Refresh", "2")
	}
	return r.drawFor(page.Save, page.Draw)
}

// superseded lists the items that a study used and of which another version is now in effect.
func superseded(s *study.Study, today *library.Library) []string {
	if s.Inputs.OnPaper() {
		return nil
	}
	var names []string
	for _, used := range s.Result.Versions {
		if now := today.Find(used.Kind, used.Key); now != nil && now.ID != used.ID {
			names = append(names, used.Title())
		}
	}
	return names
}

func cancelStudy(r *request) error {
	id := number(r.Param("id"))
	if err := r.app.CancelStudy(r.ctx, r.actor, id); err != nil {
		return err
	}
	return r.goTo(outcome{url: templates.StudyURL(id)})
}

var errNoResult = field.Refuse("", "That study has no result.")

func downloadStudy(r *request, versions *library.AllVersions, s *study.Study) error {
	if s.Result == nil {
		return errNoResult
	}
	return r.deliver("", fmt.Sprintf("study %d", s.ID), fmt.Sprintf("study-%d-%s.xlsx", s.ID, s.Kind), func() ([]byte, error) {
		inputs, err := inputsOf(r, versions, s)
		if err != nil {
			return nil, err
		}
		return render.XLSX(append(s.Result.Tables(), studyform.Table(inputs))...)
	})
}

func draftPlacementRules(r *request, versions *library.AllVersions, s *study.Study) error {
	if _, ok := s.RuleTerms(); !ok {
		return app.ErrNotFound
	}
	f := r.form()
	method := s.Result.Method
	advice := templates.Say(templates.Plain, s.Headline)
	if method == "" {
		advice = templates.Say(templates.Warn, s.Headline,
			"A policy with these goals would leave cases like the study's with no recommendation, or on a fallback goal.")
	}
	form.Pick(f.Group("", ""), "method", "Method that binds", &method, methodOptions("")...).Required()
	page := templates.FormPage{
		Title:  "Draft a placement policy",
		Back:   templates.Link{Label: s.Title(), URL: templates.StudyURL(s.ID)},
		Width:  templates.Narrow,
		Form:   f,
		Button: "Save as a draft",
		Lead:   "The draft is today's policy, with this study's goals, commission rule and most kept.",
		Above:  advice,
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.DraftPolicyFromStudy(r.ctx, r.actor, s.ID, method)
		if versions.Approved().Find(id) != nil {
			return outcome{templates.VersionURL(id), "The placement policy has these terms already, so no draft is needed."}, err
		}
		return outcome{templates.VersionURL(id), "The draft is saved. It prices nothing until it is approved."}, err
	})
}
