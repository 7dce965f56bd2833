package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/outlook"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// quickQuote is sent by POST and answered in place, so that neither an address nor a cookie tells of anyone's health.
func quickQuote(r *request, versions *library.AllVersions) error {
	lib := versions.On(r.page.Today())
	page := templates.QuickQuotePage{Form: r.form(), Ready: desk.TakesNewCases(lib) && len(desk.Quotable(lib)) > 0}
	if !page.Ready {
		return r.draw(page.Draw)
	}
	quote := bindQuickQuote(page.Form, lib)
	_, err := r.submit(page.Form, func() (err error) {
		page.View, page.Outlook, err = r.forecastQuote(quote)
		return err
	})
	if err != nil {
		return err
	}
	page.ForCase = []form.Option{{Label: fromQuoteField, Value: "yes"}}
	for _, name := range quotedFields {
		page.ForCase = append(page.ForCase, form.Option{Label: name, Value: page.Form.Sent(name)})
	}
	return r.drawFor(page.Form, page.Draw)
}

func bindQuickQuote(f *form.Form, lib *library.Library) desk.QuickQuote {
	var q desk.QuickQuote
	products := desk.Quotable(lib)
	if len(products) == 1 {
		q.Product = products[0].Key
	}
	g := f.Group("", "")
	form.Pick(g, "product", "Product", &q.Product, versionOptions("Choose", products)...).Required()
	var age *int
	form.Bind(g, "age", "Age at issue", &age, form.Optional(form.Whole)).Required()
	if age != nil {
		q.Age = *age
	}
	form.Pick(g, "sex", "Sex", &q.Sex, form.Codes("Choose", library.Male, library.Female)...).Required()
	// The classes are those of every product, so that the product can be changed with no script.
	anyProduct := caseForm{NewCase: &app.NewCase{}, lib: lib}
	form.Pick(g, "class", "Class applied for", &q.Class, anyProduct.classOptions()...).Required()
	g.Dollars("face", "Face amount", &q.Face).Required().Like("$2M or 750k")
	rating := caseRating(lib, q.Product, []library.Insured{{Sex: q.Sex, Class: q.Class}})
	form.Bind(g, "own_rating", "Own rating", &q.OwnRating, rating).Help("Leave it blank if you would decline.")
	form.Pick(g, "impairment_code", "Main impairment", &q.ImpairmentCode, impairmentOptions("Not coded", lib.Impairments())...)
	return q
}

func (r *request) forecastQuote(quote desk.QuickQuote) (*desk.CaseView, *outlook.Outlook, error) {
	view, err := r.app.QuickQuote(r.ctx, r.actor, quote)
	if err != nil {
		return nil, nil, err
	}
	o, err := r.app.Outlook(r.ctx, r.actor, view, outlook.WhomToAsk)
	return view, o, err
}

func apiQuickQuote(r *request, versions *library.AllVersions) error {
	var input api.QuickQuote
	if err := decode(r, &input); err != nil {
		return err
	}
	quote, err := input.On(versions.On(r.page.Today()))
	if err != nil {
		return err
	}
	view, o, err := r.forecastQuote(quote)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.OutlookOf(view, o))
}
