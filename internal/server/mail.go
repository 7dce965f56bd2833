package server

import (
	"github.com/facdesk/facdesk/web/templates"
)

func showMail(r *request) (err error) {
	var page templates.MailPage
	if mailer := r.app.Mailer(); mailer != nil {
		page.Server = mailer.Name
		page.From = mailer.From.Address
	}
	page.Outbox, err = r.app.Outbox(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return r.draw(page.Draw)
}

func retryMail(r *request) error {
	var ids []int64
	for _, text := range r.body.values["mail"] {
		ids = append(ids, number(text))
	}
	if err := r.app.RetryMail(r.ctx, r.actor, ids...); err != nil {
		return err
	}
	return r.goTo(outcome{"/settings/mail", "It is queued again."})
}

func sendTestMail(r *request) error {
	if err := r.app.SendTestMail(r.ctx, r.actor); err != nil {
		return err
	}
	return r.goTo(outcome{"/settings/mail", "A test message to you is queued. Reload this page to see how it went."})
}
