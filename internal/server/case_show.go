package server

import (
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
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
	page := templates.FormPage{
		Title:  title,
		Lead:   templates.LifeNames(view.Lives()) + " · " + templates.Headline(view),
		Back:   templates.Link{Label: string(view.Ref), URL: templates.CaseURL(view.Ref)},
		Width:  templates.Narrow,
		Form:   f,
		Button: button,
	}
	return page, app.CaseRevision{Ref: view.Ref, Seen: carry(f, "seen", view.Revision)}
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

// casePage works out what every tab shows.
func (r *request) casePage(view *desk.CaseView, tab templates.Tab) templates.CasePage {
	return templates.CasePage{Overview: view.Overview(&r.actor.User), Tab: tab, Panel: templates.NotPriced()}
}

func (r *request) drawCase(page templates.CasePage) error { return r.drawFor(page.Refused, page.Draw) }

func (r *request) overviewPage(view *desk.CaseView) templates.CaseOverview {
	return templates.CaseOverview{CasePage: r.casePage(view, templates.TabOverview), Offers: view.OfferViews(), Costs: view.CompareCosts()}
}

func showOverview(r *request, view *desk.CaseView) (err error) {
	page := r.overviewPage(view)
	page.Outlook, err = r.caseOutlook(view)
	if err != nil {
		return err
	}
	return r.draw(page.Draw)
}

func showChosen(r *request, view *desk.CaseView) error {
	page := r.casePage(view, templates.TabChosen)
	if pricing := view.Pricing(); pricing != nil && (len(pricing.Offers) > 0 || view.Placement() != nil) {
		page.Panel = templates.Chosen(audit.Steps(pricing), pricing.Origin.Versions)
	}
	return r.drawCase(page)
}

func showMethods(r *request, view *desk.CaseView) error {
	page := r.casePage(view, templates.TabMethods)
	if pricing := view.Pricing(); pricing != nil {
		page.Panel = templates.Methods(view.Ref, pricing.Result)
	}
	return r.drawCase(page)
}

func history(r *request, view *desk.CaseView) error {
	var noteForm *form.Form
	if r.actor.Can(access.WorkCases) {
		var note string
		noteForm = r.form()
		noteForm.Group("", "").Lines("note", "Note", &note)
		done, err := r.submit(noteForm, func() error { return r.app.AddNote(r.ctx, r.actor, app.CaseRevision{Ref: view.Ref}, note) })
		if err != nil {
			return err
		}
		if done {
			return r.goTo(outcome{url: templates.CaseURL(view.Ref, "history#detail")})
		}
	}
	events, err := r.app.History(r.ctx, r.actor, view.Ref)
	if err != nil {
		return err
	}
	page := r.casePage(view, templates.TabHistory)
	page.Refused = noteForm
	page.Panel = templates.History(r.page, view.Ref, historyEntries(events, len(view.Decisions)), noteForm)
	return r.drawCase(page)
}

// historyEntries numbers the decisions among a case's events, which come newest first.
func historyEntries(events []trail.Event, decisions int) []templates.HistoryEntry {
	entries := make([]templates.HistoryEntry, len(events))
	for i, event := range events {
		entries[i].Event = event
		if event.Kind == desk.KindDecided {
			entries[i].Decision = decisions
			decisions--
		}
	}
	return entries
}

func downloadWorksheet(r *request, view *desk.CaseView) error {
	if view.Pricing() == nil {
		return app.ErrNotFound
	}
	return r.deliverWorksheet(view.Ref, view.Pricing())
}

// deliverWorksheet gives the very bytes that are hashed.
func (r *request) deliverWorksheet(ref desk.Ref, pricing *desk.Pricing) error {
	return r.deliver(ref, "the worksheet", string(ref)+"-worksheet.json", func() ([]byte, error) { return pricing.Document, nil })
}
