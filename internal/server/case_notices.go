package server

import (
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/templates"
)

func notices(r *request, view *desk.CaseView) error {
	f := r.form()
	var numbers []int
	for _, text := range r.body.values["notice"] {
		numbers = append(numbers, int(number(text)))
	}
	r.actor.Idle = new(false)
	done, err := r.submit(f, func() error { return r.app.MarkSent(r.ctx, r.actor, app.CaseRevision{Ref: view.Ref}, numbers, 0) })
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{templates.CaseURL(view.Ref), r.ifChanged("The notices are marked as sent.")})
	}
	page := r.casePage(view, templates.TabNotices)
	page.Refused = f
	page.Panel = templates.Notices(r.page, view, page.ByHand)
	return r.drawCase(page)
}

func notice(r *request, view *desk.CaseView) error {
	n, err := numbered(r, view.Notices)
	if err != nil {
		return err
	}
	page, at := r.step(view, n.Kind.Title(), "")
	// The page is printed for the reinsurer, who should not see the insurer's own rating.
	page.Lead = ""
	page.Above = templates.Notice(r.page, view.Ref, view.NoticeViewOf(n))
	page.Back.URL = templates.CaseURL(view.Ref, "notices#detail")
	on := r.page.Today()
	if n.Due() && r.actor.Can(access.WorkCases) {
		page.Button = "Mark as sent"
		page.Form.Group("", "").Date("sent_on", "Sent on", &on).Required()
	}
	return r.runStep(page, "", func() error { return r.app.MarkSent(r.ctx, r.actor, at, []int{n.Number}, on) })
}

func mailNotice(r *request) error {
	if err := r.app.MailNotice(r.ctx, r.actor, r.ref(), r.numberInPath()); err != nil {
		return err
	}
	return r.goTo(outcome{templates.CaseURL(r.ref(), "notices#detail"), "The notice is being mailed."})
}

// noticeFate says what becomes of the notices that a step will write.
func noticeFate(view *desk.CaseView) string {
	if view.CanMail {
		return "They are mailed at once, to each reinsurer that has an email address."
	}
	return "No mail server is set up, so they must be sent by hand."
}
