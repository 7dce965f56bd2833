package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// showItem draws an item beside its reading. A form that comes back with no button's name only asks for the reading again.
func showItem(r *request) error {
	id := number(r.Param("id"))
	given := app.Confirmation{Choice: inbox.Choice{Case: r.askedCase(), Reinsurer: library.Key(r.QueryParam("reinsurer"))}}
	review, err := r.app.ReviewMail(r.ctx, r.actor, id, given.Choice)
	if err != nil {
		return err
	}
	f := r.form()
	bindConfirmation(r, f, review, &given)
	if f.Sent("do") == "confirm" {
		given.Seen = f.Sent("seen")
		done, err := r.submit(f, func() error { return r.app.ConfirmMail(r.ctx, r.actor, id, given) })
		if err != nil {
			return err
		}
		if done {
			return r.goOn(id, given.KeepWaiting, confirmedReceipt(review, given))
		}
	}
	if f.Posted() {
		review, err = r.app.ReviewMail(r.ctx, r.actor, id, given.Choice)
		if err != nil {
			return err
		}
	}
	page := templates.InboxItem{Review: review, Form: f}
	page.Next, err = r.app.NextMail(r.ctx, r.actor, id)
	if err != nil {
		return err
	}
	return r.drawFor(f, page.Draw)
}

// bindConfirmation reads the form even if the item has since been dealt with, so that a form sent twice gets its first outcome.
func bindConfirmation(r *request, f *form.Form, review *inbox.Review, given *app.Confirmation) {
	words := review.Incoming.Words
	g := f.Group("", "")
	box := g.Text("words", "The reply, in shorthand", &words).Wide()
	switch {
	case review.Letter.Doubt == nil:
	case shorthand.MentionsWithdrawal(review.Message.Text): // the rating that it names may be the one withdrawn
		box.Help(shorthand.WithdrawalAdvice)
	case review.Letter.Shorthand != "":
		box.Help("As a start: " + review.Letter.Shorthand)
	}
	given.Words = &words
	if s := review.Submission; s != nil && s.Latest() != nil {
		late := g
		if !review.Incoming.ReceivedAt.Before(s.Latest().ReceivedAt) {
			late = f.Group("If it came out of order", "").Fold()
		}
		form.Pick(late, "late", "If it came in before "+r.page.When(s.Latest().ReceivedAt), &given.Late, form.None("It did not"),
			form.Opt(desk.ForTheRecord, "File it: the later reply still counts"),
			form.Opt(desk.Correction, "It corrects that reply, and counts")).Wide()
	}
	if review.Submission != nil && review.Case.NeedsReconfirming(review.Submission) {
		g.Check("reconfirms", "This reply is on the case as it now stands", &given.Reconfirms).Wide()
	}
	more := f.Group("More", "").Fold()
	if s := review.Submission; s != nil && s.Latest() != nil && s.Latest().Kind == desk.Offer {
		options := []form.Option{form.None("It revises that offer"), form.Opt(desk.Another, "It is an alternative to that offer")}
		if s.Alternatives() != nil {
			options = append(options, form.Opt(desk.ReplacesBoth, "It replaces both alternatives"))
		}
		form.Pick(g, "alternative", "Beside the offer on record", &given.Alternative, options...).Wide()
	}
	more.Moment("received_at", "Received", &given.ReceivedAt).Help("If not as shown.")
	given.KeepWaiting = len(review.OtherCases()) > 0
	more.Check("keep", "Keep the message waiting, for another case or offer", &given.KeepWaiting).Wide()
}

func confirmedReceipt(review *inbox.Review, given app.Confirmation) string {
	switch {
	case review.Submission == nil: // the same form has come again
		return fmt.Sprintf("The reply is on record on %s.", given.Case)
	case given.Late == desk.ForTheRecord:
		return fmt.Sprintf("%s's earlier reply is filed on %s. The later one still counts.", review.Submission.Name, given.Case)
	}
	return fmt.Sprintf("%s's reply is on record on %s.", review.Submission.Name, given.Case)
}

// goOn leads to the next item that waits, or with none to the Inbox.
func (r *request) goOn(id int64, stillWaits bool, receipt string) error {
	if stillWaits {
		return r.goTo(outcome{templates.ItemURL(id), receipt + " The message is still waiting."})
	}
	next, err := r.app.NextMail(r.ctx, r.actor, id)
	if err != nil {
		return err
	}
	if next == 0 {
		return r.goTo(outcome{templates.ToInbox.URL, receipt})
	}
	return r.goTo(outcome{templates.ItemURL(next), receipt})
}

func fileItem(r *request) error {
	id := number(r.Param("id"))
	keepWaiting := r.body.values.Get("keep") != ""
	if err := r.app.FileMail(r.ctx, r.actor, id, r.askedCase(), keepWaiting); err != nil {
		return err
	}
	return r.goOn(id, keepWaiting, fmt.Sprintf("The message is filed with %s, and no reply is added.", r.askedCase()))
}

func putItemBack(r *request) error {
	id := number(r.Param("id"))
	if err := r.app.PutMailBack(r.ctx, r.actor, id); err != nil {
		return err
	}
	return r.goTo(outcome{templates.ItemURL(id), "The message is waiting again."})
}

// itemStep starts a page that is one form about an item.
func itemStep(r *request, title, button string) (templates.FormPage, *inbox.Review, error) {
	review, err := r.app.ReviewMail(r.ctx, r.actor, number(r.Param("id")), inbox.Choice{})
	if err != nil {
		return templates.FormPage{}, nil, err
	}
	back := templates.Link{Label: fmt.Sprint("Item ", review.ID), URL: templates.ItemURL(review.ID)}
	page := templates.FormPage{Title: title, Lead: review.Title(), Back: back, Width: templates.Narrow, Form: r.form(), Button: button}
	return page, review, nil
}

func setItemAside(r *request) error {
	page, review, err := itemStep(r, "Set a message aside", "Set it aside")
	if err != nil {
		return err
	}
	var reason string
	page.Form.Group("", "It leaves the queue, and can be put back.").Text("reason", "Reason", &reason).Required().Wide()
	done, err := r.submit(page.Form, func() error { return r.app.SetMailAside(r.ctx, r.actor, review.ID, reason) })
	if err != nil {
		return err
	}
	if !done {
		return r.drawFor(page.Form, page.Draw)
	}
	return r.goOn(review.ID, false, "The message is set aside.")
}

func eraseItem(r *request) error {
	page, review, err := itemStep(r, "Erase a message", "Erase for good")
	if err != nil {
		return err
	}
	page.Above = templates.Say(templates.Warn, "This removes the message and its file, and cannot be undone. "+
		"Copies in backups and earlier downloads are not reached.")
	return r.run(page, func() (outcome, error) {
		return outcome{templates.ToInbox.URL, "The message is erased."}, r.app.EraseMail(r.ctx, r.actor, review.ID)
	})
}

func downloadItem(r *request) error {
	name, data, err := r.app.MailOriginal(r.ctx, r.actor, number(r.Param("id")))
	if err != nil {
		return err
	}
	return r.download(name, "application/octet-stream", data)
}
