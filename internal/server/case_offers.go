package server

import (
	"cmp"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func shop(r *request, file *desk.File) error {
	page, at := r.step(file, "Choose whom to shop", "Record as sent")
	options := reinsurerOptions(file.Unshopped())
	if len(options) == 0 && !page.Form.Posted() {
		return field.Refuse("", "No other reinsurer has a treaty in effect on the application date, %s.", file.AppliedOn)
	}
	for i := range options {
		options[i].Hint = file.Library.Appetite(library.Key(options[i].Value), file.Risk(), file.Limits.Basis.Years)
	}
	var chosen []library.Key
	var sentAt time.Time
	g := page.Form.Group("", "Each gets a submission sheet, under Notices, to send with the underwriting papers.")
	form.PickSome(g, "reinsurers", "Reinsurers", &chosen, options...)
	g.Moment("sent_at", "Sent", &sentAt).Help("If it went earlier.")
	return r.runStep(page, "The case is out with the reinsurers.", func() error { return r.app.Shop(r.ctx, r.actor, at, chosen, sentAt) })
}

func onOffer(handle func(*request, *desk.File, *desk.Submission) error) func(*request) error {
	return onCase(func(r *request, file *desk.File) error {
		s := file.Submission(library.Key(r.Param("reinsurer")))
		if s == nil {
			return app.ErrNotFound
		}
		return handle(r, file, s)
	})
}

func readReply(r *request, file *desk.File, s *desk.Submission) error {
	return r.reading(func(text string) (string, error) {
		_, shown, err := file.ReadReply(r.page.Act, file.Library, s.Reinsurer, typed.Line(text), r.page.Today())
		return shown, err
	})
}

// onCasePage gives a command from a small form on the case page, and shows any refusal there.
func (r *request) onCasePage(page templates.CasePage, receipt string, command func(app.At) error) error {
	at := app.At{Ref: page.Ref, Seen: int(number(page.Refused.Sent("seen")))}
	if done, err := r.submit(page.Refused, func() error { return command(at) }); err != nil {
		return err
	} else if done {
		return r.goTo(outcome{templates.CaseURL(page.Ref), receipt})
	}
	return r.drawCase(page)
}

func quickReply(r *request, file *desk.File, s *desk.Submission) error {
	page := chosenPage(file)
	page.Refused, page.QuickFor = r.form(), s.Reinsurer
	page.Refused.ID = templates.QuickID(s.Reinsurer)
	var words string
	box := page.Refused.Group("", "").Text("words", s.Name+"'s reply", &words).Required()
	reply, _, err := file.ReadReply(r.page.Act, file.Library, s.Reinsurer, words, r.page.Today())
	if err != nil {
		box.Refuse("%v", err)
	}
	return r.onCasePage(page, s.Name+"'s reply is recorded.", func(at app.At) error {
		return r.app.RecordReply(r.ctx, r.actor, at, app.Answer{Reinsurer: s.Reinsurer, Reply: reply})
	})
}

func reconfirm(r *request, file *desk.File, s *desk.Submission) error {
	page := chosenPage(file)
	page.Refused = r.form()
	return r.onCasePage(page, s.Name+"'s offer is reconfirmed.", func(at app.At) error { return r.app.Reconfirm(r.ctx, r.actor, at, s.Reinsurer) })
}

func chase(r *request, file *desk.File, s *desk.Submission) error {
	if err := r.app.Chase(r.ctx, r.actor, app.At{Ref: file.Ref}, s.Reinsurer); err != nil {
		return err
	}
	chased, err := r.app.CaseFile(r.ctx, r.actor, file.Ref)
	if err != nil {
		return err
	}
	chaser := chased.LastNotice(s.Reinsurer, desk.Chaser)
	switch {
	case chaser == nil: // a reply came in meanwhile
		return r.goTo(outcome{url: templates.CaseURL(file.Ref)})
	case chased.MailOf(chaser) != nil:
		return r.goTo(outcome{templates.CaseURL(file.Ref, "notices#detail"), "The chaser is going to " + s.Name + " by mail."})
	}
	return r.goTo(outcome{templates.CaseURL(file.Ref, "notices", fmt.Sprint(chaser.Number)), "The chaser is recorded as sent today. Copy or print it, and send it by hand."})
}

// editReply takes a line of shorthand, or with none the separate fields, which start from the last reply.
func editReply(r *request, file *desk.File, s *desk.Submission) error {
	page, at := r.step(file, s.Name+"'s reply", "Record the reply")
	page.Below, page.Uploads = templates.Replies(r.page, file, s), true
	if !r.actor.Can(desk.WorkCases) || !file.State.In(desk.TakesReplies...) && !page.Form.Posted() {
		page.Button = ""
		return r.draw(page.Draw)
	}
	if file.Decision().Uses(s.Reinsurer) {
		page.Above = templates.Say(templates.Warn, "The decision uses this offer. Until it is accepted, a change in its terms makes the decision lapse; an extension does not.")
	}
	f, last := page.Form, cmp.Or(s.Latest(), &desk.Reply{Quote: desk.Quote{Kind: desk.Offer}})
	answer := app.Answer{Reinsurer: s.Reinsurer, Reply: desk.Reply{Quote: last.Quote}}
	words := f.Group("In shorthand", "").Text("words", "The reply", &answer.Words).Wide().Like("T4 + $5/M x 3, up to $5M, subj to EKG").
		Help("A revision keeps the capacity, class and share of rates that it does not mention. To extend it, write: extended to 15 Jun 2027.")
	words.Live = templates.CaseURL(file.Ref, "offers", string(s.Reinsurer), "read")
	bindQuote(f.Group("Or in separate fields", ""), &answer.Quote, file.ClassesWith(file.Library, s.Reinsurer), answer.Words == "")

	g := f.Group("Dates and letter", "")
	g.Moment("received_at", "Received", &answer.ReceivedAt)
	expires := g.Date("expires", "Open until", &answer.Expires).Help("If blank, the treaty's days to accept.")
	if last.Expires != 0 {
		expires.Help("Now " + last.Expires.String() + ". Give a later date to extend it.")
	}
	if file.NeedsReconfirming(s) && !file.Resent(s) {
		g.Check("reconfirms", "This reply is on the case as it now stands", &answer.Reconfirms).Wide()
	}
	letter := g.Upload("letter", "The reinsurer's letter").Help("Any kind of file, up to 10 MiB.")
	if f.Problems.Merge(r.body.problems); len(r.body.files) > 0 {
		answer.LetterName, answer.LetterData = r.body.files[0].name, r.body.files[0].data
		letter.Help("Attach " + answer.LetterName + " again: a browser does not keep a file in a form that comes back.")
	}

	if answer.Words != "" {
		read, shown, err := file.ReadReply(r.page.Act, file.Library, s.Reinsurer, answer.Words, r.page.Settings.DateOf(cmp.Or(answer.ReceivedAt, r.page.At)))
		quote, agree := combine(last.Quote, answer.Quote, read.Quote)
		if answer.Quote, answer.Expires, words.Reading = quote, cmp.Or(answer.Expires, read.Expires), shown; err != nil {
			words.Refuse("%v", err)
		} else if !agree {
			words.Refuse("differs from what you changed in the separate fields. Use one or the other")
		} else if read.Expires != 0 && read.Expires != answer.Expires {
			expires.Refuse("differs from the shorthand, which says %s", read.Expires)
		}
	} else if last.SameAs(answer.Quote) {
		answer.Words = last.Words
	}
	return r.runStep(page, s.Name+"'s reply is recorded.", func() error { return r.app.RecordReply(r.ctx, r.actor, at, answer) })
}

// combine adds to a line of shorthand the separate fields that were changed from the last reply.
func combine(last, fields, words desk.Quote) (desk.Quote, bool) {
	agree := true
	take := func(was, typed, read string, set func()) {
		if typed != was {
			agree = agree && (read == was || read == typed)
			set()
		}
	}
	capacity := form.Optional(form.Dollars).Write
	if fields.Kind != last.Kind || fields.Rating.Percent != 0 && !fields.Rating.Equal(last.Rating) {
		agree = fields.Kind == words.Kind && (fields.Rating.Percent == 0 || fields.Rating.Equal(words.Rating))
	}
	if words.Kind == desk.Offer && fields.Kind == desk.Offer {
		take(capacity(last.Capacity), capacity(fields.Capacity), capacity(words.Capacity), func() { words.Capacity = fields.Capacity })
		take(string(last.Class), string(fields.Class), string(words.Class), func() { words.Class = fields.Class })
		take(fmt.Sprint(last.RatePercent), fmt.Sprint(fields.RatePercent), fmt.Sprint(words.RatePercent), func() { words.RatePercent = fields.RatePercent })
		words.Conditional = words.Conditional || fields.Conditional && !last.Conditional
	}
	return words, agree
}

func bindQuote(g *form.Group, q *desk.Quote, classes []library.Class, used bool) {
	rating := &q.Rating
	if q.Rating.Percent == 0 {
		rating = nil
	}
	form.Pick(g, "kind", "Reply", &q.Kind, form.Opt(desk.Offer, "An offer"), form.Opt(desk.Decline, "A decline"), form.Opt(desk.Postponement, "A postponement"))
	ratingField := form.Bind(g, "rating", "Rating", &rating, form.Rating)
	form.Pick(g, "class", "Class", &q.Class, form.Codes("As the case", classes...)...)
	form.Bind(g, "capacity", "Capacity", &q.Capacity, form.Optional(form.Dollars)).Like("As the treaty")
	g.Number("rate_percent", "Share of the treaty's rates", "%", &q.RatePercent).Like("100")
	g.Whole("postpone_months", "Months postponed", &q.PostponeMonths)
	g.Check("conditional", "Subject to requirements", &q.Conditional).Wide()
	switch {
	case q.Kind == desk.Decline:
		*q = desk.Quote{Kind: q.Kind}
	case q.Kind == desk.Postponement:
		*q = desk.Quote{Kind: q.Kind, PostponeMonths: q.PostponeMonths}
	case rating != nil:
		q.Rating, q.PostponeMonths = *rating, 0
	case used:
		ratingField.Refuse("is required for an offer")
	}
}

func downloadLetter(r *request, file *desk.File, s *desk.Submission) error {
	name, data, err := r.app.Letter(r.ctx, r.actor, file.Ref, s.Reinsurer, int(number(r.Param("number"))))
	if err != nil {
		return err
	}
	return r.download(name, "application/octet-stream", data)
}
