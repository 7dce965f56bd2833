package server

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/templates"
)

func onCase(handle func(*request, *desk.CaseView) error) func(*request) error {
	return func(r *request) error {
		view, err := r.app.CaseView(r.ctx, r.actor, r.ref())
		if err != nil {
			return err
		}
		return handle(r, view)
	}
}

// step starts a page that takes a case one step on.
func (r *request) step(view *desk.CaseView, title, button string) (templates.FormPage, app.CaseRevision) {
	f := r.form()
	return templates.FormPage{
		Title: title, Lead: view.Life.Name + " · " + templates.Headline(view), Back: templates.Link{Label: string(view.Ref), URL: templates.CaseURL(view.Ref)},
		Width: templates.Narrow, Form: f, Button: button,
	}, app.CaseRevision{Ref: view.Ref, Seen: carry(f, "seen", view.Revision)}
}

// runStep leads back to the case.
func (r *request) runStep(page templates.FormPage, receipt string, command func() error) error {
	return r.run(page, func() (outcome, error) { return outcome{page.Back.URL, receipt}, command() })
}

// runChange is runStep for a command that may find nothing to do, and must not then claim to have done it.
func (r *request) runChange(page templates.FormPage, receipt string, command func() error) error {
	r.actor.Idle = new(false)
	return r.run(page, func() (outcome, error) {
		err := command()
		return outcome{page.Back.URL, r.ifChanged(receipt)}, err
	})
}

func (r *request) ifChanged(receipt string) string {
	if *r.actor.Idle {
		return "Nothing was changed, since that is already on record."
	}
	return receipt
}

func (r *request) drawCase(page templates.CasePage) error {
	page.Panel = cmp.Or(page.Panel, templates.NotPriced())
	return r.drawFor(page.Refused, page.Draw)
}

func chosenPage(view *desk.CaseView) templates.CasePage {
	page := templates.CasePage{CaseView: view}
	if pricing := view.Pricing(); pricing != nil && (len(pricing.Offers) > 0 || view.Placement() != nil) {
		page.Panel = templates.Chosen(pricing)
	}
	return page
}

func showChosen(r *request, view *desk.CaseView) error { return r.drawCase(chosenPage(view)) }

func showMethods(r *request, view *desk.CaseView) error {
	page := templates.CasePage{CaseView: view, Tab: templates.TabMethods}
	if pricing := view.Pricing(); pricing != nil {
		page.Panel = templates.Methods(view.Ref, pricing.Result)
	}
	return r.drawCase(page)
}

func history(r *request, view *desk.CaseView) error {
	page := templates.CasePage{CaseView: view, Tab: templates.TabHistory}
	if r.actor.Can(access.WorkCases) {
		var note string
		page.Refused = r.form()
		page.Refused.Group("", "").Lines("note", "Note", &note)
		if done, err := r.submit(page.Refused, func() error { return r.app.AddNote(r.ctx, r.actor, app.CaseRevision{Ref: view.Ref}, note) }); err != nil {
			return err
		} else if done {
			return r.goTo(outcome{url: templates.CaseURL(view.Ref, "history#detail")})
		}
	}
	events, err := r.app.History(r.ctx, r.actor, view.Ref)
	if err != nil {
		return err
	}
	page.Panel = templates.History(r.page, view, events, page.Refused)
	return r.drawCase(page)
}

// downloadWorksheet gives the very bytes that are hashed.
func downloadWorksheet(r *request, view *desk.CaseView) error {
	if view.Pricing() == nil {
		return app.ErrNotFound
	}
	return r.deliver(view.Ref, "the worksheet", string(view.Ref)+"-worksheet.json", func() ([]byte, error) { return view.Pricing().Document, nil })
}
