package server

import (
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/studyform"
	"github.com/facdesk/facdesk/web/templates"
)

// studyPatience is how long a form waits for a result before it shows progress instead.
const studyPatience = time.Second

func newStudy(r *request, versions *library.AllVersions) (err error) {
	kind := study.Kind(r.Param("study"))
	company := study.SourceOn(versions, r.page.Today())
	inputs := study.FromLibrary(kind, company, library.Key(r.QueryParam("product")))
	onPaper := r.QueryParam("from") == "paper"
	if inputs == nil {
		return app.ErrNotFound
	}
	page := templates.FormPage{Title: kind.About().Title, Lead: kind.About().Question, Back: templates.ToStudies}
	if kind.OnBlock() {
		return runStudy(r, company, inputs, page)
	}
	if onPaper {
		inputs, err = study.FromPaper(kind)
		if err != nil {
			return err
		}
	}
	page.Above = templates.StudyStart(kind, onPaper, company.Open(library.KindProduct))
	return runStudy(r, company, inputs, page)
}

func copyStudy(r *request, versions *library.AllVersions, s *study.Study) error {
	lead := "Starting from a copy of its inputs. It runs on the library as it is today."
	if s.Inputs.OnPaper() {
		lead = "Starting from a copy of its inputs, on the library of the 1994 example."
	} else if s.Kind.OnBlock() {
		lead = "Starting from a copy of its inputs. It runs on the policies as they are recorded today."
	}
	return runStudy(r, study.SourceOn(versions, r.page.Today()), s.Inputs, templates.FormPage{
		Title: s.Kind.About().Title, Lead: lead, Back: templates.Link{Label: s.Title(), URL: templates.StudyURL(s.ID)},
	})
}

func runStudy(r *request, company *study.Source, inputs study.Inputs, page templates.FormPage) error {
	source, err := study.SourceFor(inputs, company)
	if err != nil {
		return err
	}
	page.Form = r.form()
	page.Action = r.Request().URL.RequestURI()
	page.Button = "Run the study"
	start, err := study.Copy(inputs)
	if err != nil {
		return err
	}
	studyform.Bind(page.Form, source, inputs)
	studyform.Question(page.Form, start, inputs)
	if page.Form.Failed() {
		_ = page.Form.Absorb(inputs.Problems(source)) // so that every fault is shown in one go
	}
	return r.run(page, func() (outcome, error) {
		id, err := r.app.RunStudy(r.ctx, r.actor, inputs, studyPatience)
		return outcome{url: templates.StudyURL(id)}, err
	})
}
