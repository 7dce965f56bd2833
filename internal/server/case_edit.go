package server

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func bindLife(f *form.Form, life *desk.Life, hint string) *form.Group {
	g := f.Group("The life", hint)
	g.Text("name", "Name", &life.Name).Required()
	form.Bind(g, "birth", "Date of birth", &life.Birth, form.Birth(f.Act.Calendar())).Required()
	form.Pick(g, "sex", "Sex", &life.Sex, form.Codes("Choose", library.Male, library.Female)...).Required()
	return g
}

func bindTerms(f *form.Form, terms *desk.Terms, products []*library.Version) {
	var classes []library.Class
	for _, v := range products {
		if product, ok := v.Item.(*library.Product); ok {
			classes = append(classes, product.ClassNames()...)
		}
	}
	slices.Sort(classes)
	if len(products) == 1 && terms.Product == "" {
		terms.Product = products[0].Key
	}
	g := f.Group("The application", "")
	form.Pick(g, "product", "Product", &terms.Product, versionOptions("Choose", products)...).Required()
	form.Pick(g, "class", "Class", &terms.Class, form.Codes("Choose", slices.Compact(classes)...)...).Required()
	g.Dollars("face", "Face amount", &terms.Face).Required().Like("$2M or 750k")
	form.Bind(g, "own_rating", "Own rating", &terms.OwnRating, form.Rating).Help("Leave it blank if you would decline.")
	g.Date("applied_on", "Application date", &terms.AppliedOn).Required().Help("The rates of this date apply.")
	g.Date("policy_date", "Policy date", &terms.PolicyDate).Help("Sets the age. If blank, the application date.")
	g.Text("impairment", "Impairment", &terms.Impairment).Wide()
	g.Text("agent", "Agent", &terms.Agent)
	g.Text("application", "Application number", &terms.Application)
	g.Dollars("other_cover", "Cover with other companies", &terms.OtherCover).Help("In force and applied for.")

	g = f.Group("Change the actual rating", "The actual rating is the mortality that profit is projected on. "+
		"It is the own rating, or without one what the offer of median cost implies.").Fold()
	form.Bind(g, "actual_rating", "Actual rating", &terms.ActualRating, form.Rating)
	g.Lines("actual_reason", "Reason for the change", &terms.ActualReason)
}

// checkTerms adds the desk's own findings to a form that already has a fault, so that all are mended in one go.
func checkTerms(f *form.Form, life desk.Life, terms desk.Terms, versions *library.AllVersions) {
	if len(f.Problems) > 0 && terms.AppliedOn != 0 {
		terms.PolicyDate = cmp.Or(terms.PolicyDate, terms.AppliedOn)
		f.Problems.Merge(terms.Problems(life, nil, f.Act.Today(), versions.On(terms.AppliedOn)))
	}
}

func newCase(r *request) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	lib := versions.On(r.page.Today())
	f := r.form()
	page := templates.FormPage{Title: "New case", Back: toCases, Width: templates.Narrow, Form: f, Button: "Open the case"}
	if !desk.TakesNewCases(lib) {
		page.Button = ""
		page.Above = templates.LibraryNotReady()
		return r.draw(page.Draw)
	}
	n := app.NewCase{Terms: desk.Terms{AppliedOn: r.page.Today()}}
	if id := number(r.QueryParam("life")); id != 0 {
		known, err := r.app.LifeView(r.ctx, r.actor, id)
		if err != nil {
			return err
		}
		if known.MergedInto != 0 {
			return r.goTo(outcome{templates.LifeURL(known.MergedInto), "That life has been merged into this one."})
		}
		n.Life = known.Life
		page.Action = r.Request().URL.RequestURI()
		bindLife(f, &n.Life, "The case is for this life on file, and shares its retention.")
	} else {
		hint := "One life only: joint lives are not priced yet. " +
			"A case joins the life on file with the same name, birth date and sex, and shares its retention."
		bindLife(f, &n.Life, hint).Check("namesake", "This is a different person from anyone on file", &n.Namesake).Wide()
	}
	bindTerms(f, &n.Terms, lib.Open(library.KindProduct))
	if shoppable := desk.Shoppable(lib, "", versions.Reinsurers); len(shoppable) > 0 {
		form.PickSome(f.Group("", ""), "reinsurers", "Send it now to", &n.SendTo, reinsurerOptions(shoppable)...).
			Help("With none ticked it stays a draft, and shows whether it needs shopping at all.")
	}
	checkTerms(f, n.Life, n.Terms, versions)
	return r.run(page, func() (outcome, error) {
		ref, err := r.app.OpenCase(r.ctx, r.actor, n)
		return outcome{templates.CaseURL(ref), "The case is open."}, err
	})
}

func editCase(r *request, view *desk.CaseView) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	life := view.Life
	terms := view.Terms
	page, at := r.step(view, "Edit the case", "Save")
	if view.State.In(desk.AwaitingApproval, desk.Decided) {
		page.Above = templates.Say(templates.Warn, "A change to anything that the case is priced on makes the decision void.")
	} else if !view.State.In(desk.Unsettled...) {
		page.Above = templates.Say(templates.Warn, "The product, class, face, dates and ratings cannot change unless the case is reopened.")
	}
	bindLife(page.Form.KeepOthersChanges(), &life, "A correction here applies to all of this life's cases.")
	bindTerms(page.Form, &terms, view.Library.Open(library.KindProduct))
	checkTerms(page.Form, life, terms, versions)
	return r.runChange(page, "The case is saved.", func() error { return r.app.AmendCase(r.ctx, r.actor, at, life, view.SecondLife, terms) })
}
