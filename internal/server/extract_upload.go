package server

import (
	"cmp"
	"errors"
	"net/url"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func uploadExtract(r *request) error {
	if r.asksForSample() {
		return r.deliverSample("extract", r.app.SampleExtract)
	}
	var asOf civil.Date
	f := r.form()
	g := f.Group("", "")
	r.askForSheet(f, g, "You will see what it implies before anything is booked.")
	g.Date("as_of", "As of", &asOf).Required().Help("The last day that the extract takes in. Account values are taken as of this day.")
	page := templates.FormPage{
		Title:   "Upload an extract",
		Lead:    "A row for each policy, as the policy system has it: number, status, date, face and, for universal life, account value.",
		Back:    templates.ToExtracts,
		Width:   templates.Narrow,
		Form:    f,
		Button:  "Read and preview",
		Uploads: true,
		Above:   templates.SampleExtract(r.page),
	}
	return r.run(page, func() (outcome, error) {
		if err := extract.AsOfProblems(asOf, r.page.Today()).Err(); err != nil {
			return outcome{}, err
		}
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.AdministerPolicies, r.body.files[0].name, r.body.files[0].data)
		return outcome{url: templates.ExtractUpload{ID: id, Query: url.Values{"as_of": {asOf.ISO()}}}.URL("")}, err
	})
}

// extractUpload is a file that awaits a decision. Its date and the order of its dates are in the address, so that what is booked is
// what was shown.
type extractUpload struct {
	templates.ExtractUpload
	sheet   *casefile.ExtractSheet
	mapping extract.Mapping
}

func onExtractUpload(handle func(*request, *extractUpload) error) func(*request) error {
	return func(r *request) error {
		upload, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
		if errors.Is(err, app.ErrNotFound) {
			return r.goTo(outcome{templates.ToExtracts.URL, "That file is no longer waiting. If it is not listed here, upload it again."})
		}
		if err != nil {
			return err
		}
		u := &extractUpload{ExtractUpload: templates.ExtractUpload{ID: upload.ID, Name: upload.Name, Query: r.QueryParams()}}
		u.mapping, err = r.app.ExtractMapping(r.ctx, r.actor)
		if err != nil {
			return err
		}
		u.sheet, err = casefile.OpenExtract(r.ctx, upload.Data, u.mapping.Headings)
		if err != nil {
			return r.drawUnreadableExtract(u, err)
		}
		return handle(r, u)
	}
}

// drawUnreadableExtract passes on an error that is no refusal.
func (r *request) drawUnreadableExtract(u *extractUpload, err error) error {
	_, isRefusal := errors.AsType[field.Problems](err)
	_, asksDateOrder := errors.AsType[*casefile.DateOrderQuestion](err)
	if !isRefusal && !asksDateOrder {
		return err
	}
	page := templates.ExtractPreview{Upload: u.ExtractUpload, Unreadable: form.Sentence(err.Error()), AsksDateOrder: asksDateOrder}
	page.HasColumns = u.sheet != nil
	return r.draw(page.Draw)
}

func (u *extractUpload) read(r *request) (*extract.Extract, casefile.Contents, error) {
	e := &extract.Extract{}
	if err := e.AsOf.UnmarshalText([]byte(u.Query.Get("as_of"))); err != nil {
		return nil, casefile.Contents{}, field.Refuse("", "The address has lost the extract's date. Upload the file again.")
	}
	file, err := u.sheet.Read(r.ctx, u.mapping.Headings, r.page.Act, casefile.DateOrder(u.Query.Get("dates")))
	if err != nil {
		return nil, casefile.Contents{}, err
	}
	e.Rows = file.Rows
	return e, file.Contents, nil
}

func previewExtract(r *request, u *extractUpload) error {
	if !u.sheet.Fits(u.mapping.Headings) {
		return r.goTo(outcome{url: u.URL("/columns")})
	}
	e, contents, err := u.read(r)
	if err != nil {
		return r.drawUnreadableExtract(u, err)
	}
	f := r.form()
	decision := extract.Decision{Token: cmp.Or(f.Sent("token"), "none")}
	questions := form.PickSome(f.Group("", ""), "accept", "Before it is booked", &decision.Accept, form.Codes("", extract.Questions...)...)
	var booking *extract.Booking
	done, err := r.submit(f, func() (err error) {
		booking, err = r.bookExtract(e, decision, u.ID)
		if problems, ok := errors.AsType[field.Problems](err); ok && problems.Of("accept") != "" {
			return field.Refuse("accept", "nothing was booked. Tick each box, or mend the file and upload it again")
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case done && booking == nil:
		return r.goTo(outcome{templates.ToExtracts.URL, "Nothing was booked, since the extract implies nothing new."})
	case done:
		return r.goTo(outcome{templates.ExtractURL(booking.ID), booking.Receipt()})
	}
	page := templates.ExtractPreview{Upload: u.ExtractUpload, Form: f, Contents: contents, HasColumns: true}
	page.Preview, err = r.app.PreviewExtract(r.ctx, r.actor, e)
	if err != nil {
		return r.drawUnreadableExtract(u, err)
	}
	page.Library, err = r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	f.Carry("token", page.Preview.Token())
	questions.Options = nil
	for _, question := range page.Preview.Questions() {
		questions.Options = append(questions.Options, form.Opt(question, page.Preview.Asks(question)))
	}
	if len(questions.Options) == 0 {
		f.Groups = nil
	}
	isUnknownCode := func(p extract.Problem) bool { return p.Cause == extract.UnknownStatus }
	page.HasUnknownCodes = slices.ContainsFunc(page.Preview.Faulty, isUnknownCode)
	return r.drawFor(f, page.Draw)
}

func downloadExtractPreview(r *request, u *extractUpload) error {
	e, _, err := u.read(r)
	if err != nil {
		return r.drawUnreadableExtract(u, err)
	}
	preview, err := r.app.PreviewExtract(r.ctx, r.actor, e)
	if err != nil {
		return r.drawUnreadableExtract(u, err)
	}
	data, err := render.CSV(templates.ExtractPreviewTable(preview))
	if err != nil {
		return err
	}
	return r.download("extract-"+e.AsOf.ISO()+"-preview.csv", "text/csv", data)
}
