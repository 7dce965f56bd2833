package server

import (
	"errors"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const (
	secondNamesakeLabel = "The second life is a different person from anyone on file"

	givesUpCoverField = "gives_up_cover"
	givesUpCoverLabel = "Send it even if that gives up automatic cover"
)

// runCaseForm is run for the form that follows its product.
func (r *request) runCaseForm(page templates.FormPage, command func() (outcome, error)) error {
	return r.runDrawn(page.Form, templates.CaseForm{FormPage: page}.Draw, command)
}

func newCase(r *request) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	lib := versions.On(r.page.Today())
	page := templates.FormPage{Title: "New case", Back: toCases, Width: templates.Narrow, Form: r.newCaseValues(), Button: "Open the case"}
	if !desk.TakesNewCases(lib) {
		page.Button = ""
		page.Above = templates.LibraryNotReady()
		return r.draw(page.Draw)
	}
	const joins = "A case joins the life on file with the same name, birth date and sex, and shares its retention."
	n := app.NewCase{Terms: desk.Terms{AppliedOn: r.page.Today()}}
	f := newCaseForm(page.Form, lib, &n)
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
		f.bindLife("The case is for this life on file, and shares its retention.")
	} else {
		f.bindLife(joins).Check("namesake", "This is a different person from anyone on file", &n.Namesake).Wide()
	}
	if g := f.bindSecondLife("The policy pays on the second death. What is kept counts against both lives."); g != nil {
		g.Check("second_namesake", secondNamesakeLabel, &n.SecondNamesake).Wide()
	}
	f.bindTerms(versions.On(r.page.Today()).Impairments())
	var sending *form.Group
	givesUpCover := false
	if options := reinsurerOptions(desk.Shoppable(lib, n.Product, versions.Reinsurers)); len(options) > 0 {
		sending = f.Group("", "")
		form.PickSome(sending, "reinsurers", "Send it now to", &n.SendTo, options...).
			Help("If that would give up automatic cover, you are asked first. With none ticked it stays a draft, " +
				"and shows whether it needs shopping at all.")
		if page.Form.Sent(givesUpCoverField) != "" {
			sending.Check(givesUpCoverField, givesUpCoverLabel, &givesUpCover).Wide()
		}
	}
	f.compareWithQuotedAge()
	f.check(versions)
	return r.runCaseForm(page, func() (outcome, error) {
		open := r.app.OpenCaseKeepingCover
		if givesUpCover {
			open = r.app.OpenCase
		}
		ref, err := open(r.ctx, r.actor, n)
		if atStake, asks := errors.AsType[*app.CoverAtStake](err); asks {
			sending.Check(givesUpCoverField, givesUpCoverLabel, &givesUpCover).Wide()
			const advice = "%s Untick the reinsurers to open it as a draft, or tick “%s”."
			err = field.Refuse("reinsurers", advice, atStake, givesUpCoverLabel)
		}
		return outcome{templates.CaseURL(ref), "The case is open."}, err
	})
}

func editCase(r *request, view *desk.CaseView) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page, at := r.step(view, "Edit the case", "Save")
	if view.State.In(desk.AwaitingApproval, desk.Decided) {
		page.Above = templates.Say(templates.Warn, "A change to anything that the case is priced on makes the decision void.")
	} else if !view.State.In(desk.Unsettled...) {
		page.Above = templates.Say(templates.Warn,
			"The product, classes, face, funding, dates and ratings cannot change unless the case is reopened.")
	}
	edited := app.NewCase{Life: view.Life, SecondLife: view.SecondLife, Terms: view.Terms}
	f := newCaseForm(page.Form.KeepOthersChanges(), view.Library, &edited)
	if err := r.bindEditedLife(f, view); err != nil {
		return err
	}
	meant, err := r.bindEditedSecondLife(f, view)
	if err != nil {
		return err
	}
	f.bindTerms(versions.On(r.page.Today()).Impairments())
	f.check(versions)
	r.actor.Idle = new(false)
	return r.runCaseForm(page, func() (outcome, error) {
		if meant == anotherPerson || meant == aNamesake {
			second := *edited.SecondLife
			second.ID = 0
			err := r.app.AmendCaseWithAnother(r.ctx, r.actor, at, edited.Life, second, meant == aNamesake, edited.Terms)
			return outcome{page.Back.URL, r.ifChanged("The case is saved, with " + second.Name + " as its second life.")}, err
		}
		err := r.app.AmendCase(r.ctx, r.actor, at, edited.Life, edited.SecondLife, edited.Terms)
		return outcome{page.Back.URL, r.ifChanged("The case is saved.")}, err
	})
}
