package server

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func shop(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Choose whom to shop", "Record as sent")
	options := reinsurerOptions(view.Unshopped())
	if len(options) == 0 && !page.Form.Posted() {
		return field.Refuse("", "No other reinsurer has a treaty for %s in effect on the application date, %s.",
			view.ProductName(), view.AppliedOn)
	}
	for i := range options {
		options[i].Hint = view.Library.Appetite(library.Key(options[i].Value), view.Risk(), view.Limits.Basis.Years)
	}
	page.Above = templates.BeforeSending(view)
	var chosen []library.Key
	var sentAt time.Time
	g := page.Form.Group("", "Each gets a submission sheet, under Notices, to send with the underwriting papers.")
	reinsurers := form.PickSome(g, "reinsurers", "Reinsurers", &chosen, options...)
	g.Moment("sent_at", "Sent", &sentAt).Help("If it went earlier.")
	r.actor.Idle = new(false)
	done, err := r.submit(page.Form, func() error { return r.app.Shop(r.ctx, r.actor, at, chosen, sentAt) })
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{page.Back.URL, r.ifChanged("The case is out with the reinsurers.")})
	}
	// The forecast comes last, so that sending a case never waits for one.
	if err := r.adviseShopping(view, &page, reinsurers); err != nil {
		return err
	}
	return r.drawFor(page.Form, page.Draw)
}

func onOffer(handle func(*request, *desk.CaseView, *desk.Submission) error) func(*request) error {
	return onCase(func(r *request, view *desk.CaseView) error {
		s := view.Submission(library.Key(r.Param("reinsurer")))
		if s == nil {
			return app.ErrNotFound
		}
		return handle(r, view, s)
	})
}

func readReply(r *request, view *desk.CaseView, s *desk.Submission) error {
	return r.reading(func(text string) (string, error) {
		merged, err := mergeWords(r, view, s, typed.Line(text))
		return merged.Shown, err
	})
}

// mergeWords reads a line of shorthand as a reply that has just come in.
func mergeWords(r *request, view *desk.CaseView, s *desk.Submission, words string) (desk.MergedReply, error) {
	incoming := desk.Incoming{Reinsurer: s.Reinsurer, Reply: desk.Reply{Words: words}, Alternative: r.alternativeEntry()}
	return view.MergeReply(r.page.Act, view.Library, incoming, desk.FromWords)
}

// quickForm is a small form on the case page. Its reinsurer is set if it is the box for a reply.
type quickForm struct {
	*form.Form
	reinsurer library.Key
}

// runQuick gives a small form's command, and shows any refusal on the case page.
func (r *request) runQuick(view *desk.CaseView, quick quickForm, receipt string, command func(app.CaseRevision) error) error {
	at := app.CaseRevision{Ref: view.Ref, Seen: int(number(quick.Sent("seen")))}
	r.actor.Idle = new(false)
	done, err := r.submit(quick.Form, func() error { return command(at) })
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{templates.CaseURL(view.Ref), r.ifChanged(receipt)})
	}
	page := r.overviewPage(view)
	page.Refused = quick.Form
	page.QuickFor = quick.reinsurer
	return r.drawFor(page.Refused, page.Draw)
}

func quickReply(r *request, view *desk.CaseView, s *desk.Submission) error {
	quick := quickForm{Form: r.form(), reinsurer: s.Reinsurer}
	quick.ID = templates.QuickID(s.Reinsurer)
	var words string
	box := quick.Group("", "").Text("words", s.Name+"'s reply", &words).Required()
	merged, err := mergeWords(r, view, s, words)
	if err != nil {
		box.Refuse("%v", err)
	}
	return r.runQuick(view, quick, s.Name+"'s reply is recorded.", func(at app.CaseRevision) error {
		return r.app.RecordReply(r.ctx, r.actor, at, app.Answer{Incoming: desk.Incoming{Reinsurer: s.Reinsurer, Reply: merged.Reply}})
	})
}

func reconfirm(r *request, view *desk.CaseView, s *desk.Submission) error {
	return r.runQuick(view, quickForm{Form: r.form()}, s.Name+"'s offer is reconfirmed.", func(at app.CaseRevision) error {
		return r.app.Reconfirm(r.ctx, r.actor, at, s.Reinsurer)
	})
}

func chase(r *request, view *desk.CaseView, s *desk.Submission) error {
	if err := r.app.Chase(r.ctx, r.actor, app.CaseRevision{Ref: view.Ref}, s.Reinsurer); err != nil {
		return err
	}
	chased, err := r.app.CaseView(r.ctx, r.actor, view.Ref)
	if err != nil {
		return err
	}
	chaser := chased.LastNotice(s.Reinsurer, desk.Chaser)
	switch {
	case chaser == nil: // a reply came in meanwhile
		return r.goTo(outcome{url: templates.CaseURL(view.Ref)})
	case chased.MailOf(chaser) != nil:
		return r.goTo(outcome{templates.CaseURL(view.Ref, "notices#detail"), "The chaser is going to " + s.Name + " by mail."})
	}
	const receipt = "The chaser is recorded as sent today. Copy or print it, and send it by hand."
	return r.goTo(outcome{templates.CaseURL(view.Ref, "notices", fmt.Sprint(chaser.Number)), receipt})
}
