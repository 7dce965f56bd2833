package server

import (
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// editReply takes a line of shorthand, or with none the separate fields, which start from the last reply.
func editReply(r *request, view *desk.CaseView, s *desk.Submission) error {
	page, at := r.step(view, s.Name+"'s reply", "Record the reply")
	page.Below = templates.Replies(r.page, view, s)
	page.Uploads = true
	if !r.actor.Can(access.WorkCases) || !view.State.In(desk.TakesReplies...) && !page.Form.Posted() {
		page.Button = ""
		return r.draw(page.Draw)
	}
	if accepted := view.AcceptedOffer(s); accepted != nil {
		page.Above = templates.Say(templates.Warn,
			"The accepted terms are: "+accepted.InFull()+". They stand until the case is reopened, whatever is recorded here.")
	} else if view.Decision().Uses(s.Reinsurer) {
		page.Above = templates.Say(templates.Warn,
			"The decision uses this offer. Until it is accepted, a change in its terms makes the decision void; an extension does not.")
	}
	if r.QueryParam("terms") == "accepted" && view.AcceptedOffer(s) != nil {
		return restoreAcceptedTerms(r, view, s, page, at)
	}
	f := page.Form
	last := view.QuoteToEdit(view.Library, s).ToStart(r.alternativeEntry())
	answer := app.Answer{Incoming: desk.Incoming{Reinsurer: s.Reinsurer, Reply: desk.Reply{Quote: last}, Alternative: r.alternativeEntry()}}
	words := f.Group("In shorthand", "").Text("words", "The reply", &answer.Words).Wide()
	explainShorthand(words, view)
	words.Live = templates.CaseURL(view.Ref, "offers", string(s.Reinsurer), "read")
	if answer.Alternative != "" {
		askForAlternative(&page, words, s, answer.Alternative)
	}
	bindQuote(f.Group("Or in separate fields", ""), view, s, &answer.Quote, answer.Words == "")
	expires := bindReceipt(r, f, view, s, &answer)

	merged, err := view.MergeReply(r.page.Act, view.Library, answer.Incoming, desk.FromEditedFields)
	if err != nil {
		words.Refuse("%v", err)
	}
	words.Reading = merged.Shown
	words.Check(!merged.FieldsDiffer, "differs from what you changed in the separate fields. Use one or the other")
	if merged.OtherExpiry != 0 {
		expires.Refuse("differs from the shorthand, which says %s", merged.OtherExpiry)
	}
	answer.Reply = merged.Reply

	receipt := s.Name + "'s reply is recorded."
	if answer.Alternative == desk.Another {
		receipt = s.Name + "'s alternative is recorded. Say which the customer would take."
	}
	if answer.Late == desk.ForTheRecord {
		receipt = s.Name + "'s earlier reply is filed. The later one still counts."
		if answer.LimitsMoreThan(last) {
			receipt += " The earlier one has terms that the later one lacks: check whether they still apply."
		}
	}
	return r.runChange(page, receipt, func() error { return r.app.RecordReply(r.ctx, r.actor, at, answer) })
}

// restoreAcceptedTerms records them whole as the next version, since a typed revision would keep any limit that was added since.
func restoreAcceptedTerms(r *request, view *desk.CaseView, s *desk.Submission, page templates.FormPage, at app.CaseRevision) error {
	accepted := view.AcceptedOffer(s)
	page.Title = s.Name + "'s word on the accepted terms"
	page.Button = "Record that they still bind"
	page.Action = templates.AcceptedTermsURL(view.Ref, s.Reinsurer)
	page.Above = templates.Say(templates.Plain, "The accepted terms are: "+accepted.InFull()+".",
		"Go on only if "+s.Name+" has said that they still bind. They become its latest reply, in place of: "+s.Latest().InFull()+".")
	answer := app.Answer{Incoming: desk.Incoming{Reinsurer: s.Reinsurer}}
	answer.Quote = view.QuoteToRestore(view.Library, s)
	bindReceipt(r, page.Form, view, s, &answer)
	return r.runChange(page, s.Name+"'s word is recorded.", func() error {
		if answer.Late == desk.ForTheRecord {
			return field.Refuse("late", "cannot be only filed: its word must come after the reply that changed the terms, or correct it")
		}
		return r.app.RecordReply(r.ctx, r.actor, at, answer)
	})
}

// alternativeEntry is in the address, so that the reading under the box can follow it.
func (r *request) alternativeEntry() desk.AlternativeEntry {
	if entry := desk.AlternativeEntry(r.QueryParam("alternative")); entry == desk.Another || entry == desk.ReplacesBoth {
		return entry
	}
	return ""
}

func askForAlternative(page *templates.FormPage, words *form.Field, s *desk.Submission, entry desk.AlternativeEntry) {
	query := "?alternative=" + string(entry)
	page.Action = page.Back.URL + "/offers/" + string(s.Reinsurer) + query
	words.Live += query
	words.Help("It keeps the capacity, smoking class and share of rates that it does not mention, but no exclusion.")
	if entry == desk.ReplacesBoth {
		page.Title = s.Name + "'s reply in place of both alternatives"
		return
	}
	page.Title = "An alternative from " + s.Name
	page.Button = "Record the alternative"
	page.Above = templates.Say(templates.Plain, "This stands beside the offer that now counts. Neither is priced until you say "+
		"which the customer would take, and a decision that uses the offer is void.")
}

func explainShorthand(words *form.Field, view *desk.CaseView) {
	const revising = "A revision keeps the capacity, smoking class, share of rates and exclusions that it does not mention. " +
		"To extend it, write: extended to 15 Jun 2027."
	switch {
	case view.SecondLife == nil:
		words.Like("T4 + $5/M x 3, up to $5M, subj to EKG").Help(revising)
	case view.SecondLife.Sex == view.Life.Sex:
		words.Like("Life 1 T4 NT / life 2 Std NT, up to $5M")
		words.Help("Rate both lives, in the case's order. One may be uninsurable. " + revising)
	default:
		words.Like("M T4 NT / F Std NT, up to $5M")
		words.Help("Rate both lives, by sex or in the case's order. One may be uninsurable. " + revising)
	}
}

// bindReceipt adds the fields on how a reply came in, and gives that of its expiry.
func bindReceipt(r *request, f *form.Form, view *desk.CaseView, s *desk.Submission, answer *app.Answer) *form.Field {
	g := f.Group("Dates and letter", "")
	g.Moment("received_at", "Received", &answer.ReceivedAt)
	expires := g.Date("expires", "Open until", &answer.Expires).Help("If blank, the treaty's days to accept.")
	if last := s.Latest(); last != nil {
		if last.Expires != 0 {
			expires.Help("Now " + last.Expires.String() + ". Give a later date to extend it.")
		}
		form.Pick(g, "late", "If it came in before "+r.page.When(last.ReceivedAt), &answer.Late, form.None("It did not"),
			form.Opt(desk.ForTheRecord, "File it: the later reply still counts"),
			form.Opt(desk.Correction, "It corrects that reply, and counts")).Wide()
	}
	if view.NeedsReconfirming(s) {
		g.Check("reconfirms", "This reply is on the case as it now stands", &answer.Reconfirms).Wide()
	}
	letter := g.Upload("letter", "The reinsurer's letter").Help("Any kind of file, up to 10 MiB.")
	f.Problems.Merge(r.body.problems)
	if len(r.body.files) > 0 {
		answer.LetterName = r.body.files[0].name
		answer.LetterData = r.body.files[0].data
		letter.Help("Attach " + answer.LetterName + " again: a browser does not keep a file in a form that comes back.")
	}
	return expires
}

// itemList is short phrases with semicolons between them.
var itemList = form.Codec[[]string]{
	Write: func(items []string) string { return strings.Join(items, "; ") },
	Read: func(text string) (items []string, _ error) {
		for item := range strings.SplitSeq(text, ";") {
			items = append(items, typed.Line(item))
		}
		return slices.DeleteFunc(items, func(item string) bool { return item == "" }), nil
	},
}

func bindQuote(g *form.Group, view *desk.CaseView, s *desk.Submission, q *desk.Quote, used bool) {
	last := *q
	form.Pick(g, "kind", "Reply", &q.Kind, form.Opt(desk.Offer, "An offer"), form.Opt(desk.Requirements, "Needs more before it will quote"),
		form.Opt(desk.Postponement, "A postponement"), form.Opt(desk.Decline, "A decline"), form.Opt(desk.NoCapacity, "No capacity"))
	ratingField := bindOfferedLives(g, view, s, q, used)
	form.Bind(g, "capacity", "Capacity", &q.Capacity, form.Optional(form.Dollars)).Like("As the treaty")
	g.Number("rate_percent", "Share of the treaty's rates", "%", &q.RatePercent).Like("100")
	months := g.Whole("postpone_months", "Months postponed", &q.PostponeMonths)
	until := g.Date("postpone_until", "Or postponed until", &q.PostponeUntil)
	g.Whole("reconsider_months", "Months until it will reconsider", &q.ReconsiderMonths)
	g.Date("reconsider_on", "Or will reconsider on", &q.ReconsiderOn)
	g.Check("conditional", "Subject to requirements", &q.Conditional).Wide()
	form.Bind(g, "conditions", "What it needs", &q.Conditions, itemList).Wide().Help("Put a semicolon between two.")
	form.Bind(g, "exclusions", "Exclusions", &q.Exclusions, itemList).Wide().Help("They are not priced, and show wherever the offer does.")
	if used {
		const notPostponed = "is only for a postponement. Choose that as the reply, or clear this"
		stray := q.StrayFields(last)
		months.Check(!stray.PostponeMonths, notPostponed)
		until.Check(!stray.PostponeUntil, notPostponed)
		ratingField.Check(!stray.Rating, "is only for an offer. Choose that as the reply, or clear this")
	}
	*q = q.WithoutLeftovers(last)
}

func downloadLetter(r *request, view *desk.CaseView, s *desk.Submission) error {
	version, _ := strconv.Atoi(r.Param("number")) // anything else is 0, which names no version
	name, data, err := r.app.Letter(r.ctx, r.actor, view.Ref, s.Reinsurer, version)
	if err != nil {
		return err
	}
	return r.download(name, "application/octet-stream", data)
}
