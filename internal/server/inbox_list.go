package server

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const itemsPerPage = 50

// askedCase is the reference in the address, however it was typed.
func (r *request) askedCase() desk.Ref {
	return desk.Ref(strings.ToUpper(typed.Line(r.QueryParam("case"))))
}

// showInbox lists the Inbox or one case's mail, and takes more.
func showInbox(r *request) (err error) {
	page := templates.Inbox{Handled: r.QueryParam("handled") != "", Number: pageNumber(r.QueryParam("page")), Form: r.form()}
	page.Size = itemsPerPage
	filter := app.InboxFilter{Handled: page.Handled, Case: r.askedCase(), Skip: (page.Number - 1) * itemsPerPage, Limit: itemsPerPage + 1}
	if filter.Case != "" {
		page.Case, err = r.app.Case(r.ctx, r.actor, filter.Case)
		if err != nil {
			return err
		}
	}
	if r.actor.Can(access.WorkCases) {
		mails := bindMail(r, page.Form, filter.Case)
		var next outcome
		done, err := r.submit(page.Form, func() (err error) {
			next, err = addMail(r, mails)
			return err
		})
		if err != nil {
			return err
		}
		if done {
			return r.goTo(next)
		}
	}
	page.Items, err = r.app.Inbox(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	page.More = len(page.Items) > itemsPerPage
	page.Items = page.Items[:min(len(page.Items), itemsPerPage)]
	return r.drawFor(page.Form, page.Draw)
}

// bindMail checks every file before any is added, so that a refusal means that none was.
func bindMail(r *request, f *form.Form, ref desk.Ref) (mails []app.NewMail) {
	files := f.Group("", "").Upload("files", "Messages and letters")
	files.Help(fmt.Sprintf("Choose .eml, .msg or PDF files, up to %d MiB in all.", mailfile.MaxBytes>>20))
	files.IsMany = true
	var pasted string
	f.Group("Or paste a message", "").Fold().Lines("message", "The message", &pasted)
	if len(r.body.problems) > 0 {
		files.Refuse("come to more than %d MiB, so none was added. Choose fewer at a time", mailfile.MaxBytes>>20)
	}
	for _, file := range r.body.files {
		mail := app.NewMail{Name: file.name, Data: file.data, For: ref}
		if ps := mail.Problems(); len(ps) > 0 {
			files.Refuse("none was added, because of %.80s: %v. Choose the others again", file.name, ps)
		}
		mails = append(mails, mail)
	}
	if pasted != "" {
		mails = append(mails, app.NewMail{Data: []byte(pasted), For: ref})
	}
	if f.Posted() && len(mails) == 0 && len(f.Problems) == 0 {
		files.Refuse("choose at least one file, or paste a message")
	}
	return mails
}

// addMail leads to the first new item, or with none to the first that was there already.
func addMail(r *request, mails []app.NewMail) (outcome, error) {
	var fresh, repeated []int64
	for _, mail := range mails {
		id, added, err := r.app.AddMail(r.ctx, r.actor, mail)
		if err != nil {
			return outcome{}, err
		}
		if added {
			fresh = append(fresh, id)
		} else {
			repeated = append(repeated, id)
		}
	}
	if len(fresh) == 0 {
		return outcome{templates.ItemURL(repeated[0]), "Nothing was added, since the Inbox has had that already."}, nil
	}
	receipt := "Added " + prose.Count(len(fresh), "message") + " to the Inbox."
	if len(repeated) > 0 {
		receipt += " It already had " + prose.Count(len(repeated), "other") + "."
	}
	return outcome{templates.ItemURL(fresh[0]), receipt}, nil
}

// countMail gives the navigation its figure. A page is worth drawing without one.
func (r *request) countMail() {
	if !r.actor.Can(access.ReadCases) {
		return
	}
	if count, err := r.app.MailWaiting(r.ctx, r.actor); err == nil {
		r.page.MailWaiting = count
	}
}

// warningOfMail has a step that binds say that mail about its case still waits, since that may revise or withdraw an offer.
func warningOfMail(step func(*request, *desk.CaseView) error) func(*request, *desk.CaseView) error {
	return func(r *request, view *desk.CaseView) (err error) {
		r.page.CaseMail, err = r.app.MailWaitingOn(r.ctx, r.actor, view.Case)
		if err != nil {
			return err
		}
		return step(r, view)
	}
}
