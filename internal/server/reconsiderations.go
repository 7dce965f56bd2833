package server

import (
	"errors"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func onReconsiderations(handle func(*request, *reconsider.File) error) func(*request) error {
	return func(r *request) error {
		file, err := r.app.Reconsiderations(r.ctx, r.actor, number(r.Param("id")))
		if err != nil {
			return err
		}
		return handle(r, file)
	}
}

func onCessionAsked(handle func(*request, *reconsider.File, *inforce.CessionInForce) error) func(*request) error {
	return onReconsiderations(func(r *request, file *reconsider.File) error {
		if _, err := file.Workable(); err != nil {
			return err
		}
		cession := file.OnRisk(inforce.CessionKey{Reinsurer: r.reinsurer(), Automatic: r.QueryParam("automatic") != ""})
		if cession == nil {
			return app.ErrNotFound
		}
		return handle(r, file, cession)
	})
}

const reconsiderationsPerPage = 100

func listReconsiderations(r *request) (err error) {
	list := templates.ReconsiderationList{Paging: r.paging(reconsiderationsPerPage)}
	list.Files, list.Total, err = r.app.ToReconsider(r.ctx, r.actor, (list.Page-1)*list.Size, list.Size)
	if err != nil {
		return err
	}
	return r.draw(list.Draw)
}

// reconsiderationOfPolicy is the reconsiderations' part of the policy's page.
func reconsiderationOfPolicy(r *request, policy *inforce.Overview) (templ.Component, error) {
	file, err := r.app.Reconsiderations(r.ctx, r.actor, policy.Policy.ID)
	if err != nil || file.WhyNot() != "" && len(file.All) == 0 {
		return nil, err
	}
	return templates.ReconsiderationInBrief(r.page, file), nil
}

// policyRating reads a rating on the lives of a policy in force.
func policyRating(file *reconsider.File) form.Codec[*pricing.Rating] {
	codec := caseRating(file.Record.Library(), file.Record.Terms.Risk.Product, file.Insured())
	codec.Live = "" // the page that follows shows the reading
	read := codec.Read
	codec.Read = func(text string) (*pricing.Rating, error) {
		rating, err := read(text)
		if err == nil && rating == nil {
			return nil, errors.New("must be a rating")
		}
		return rating, err
	}
	return codec
}

func bindProposal(g *form.Group, file *reconsider.File) reconsider.Proposal {
	proposal := reconsider.Proposal{Effective: file.Today}
	assumed := new(file.Assumed())
	form.Bind(g, "assumed", "Assumed mortality from now on", &assumed, policyRating(file)).Required().
		Help("It was last taken to be " + file.Assumed().String() + ". The years of a flat extra count from issue.")
	g.Date("effective", "First day of a new rating", &proposal.Effective).Required()
	if assumed != nil {
		proposal.Assumed = *assumed
	}
	return proposal
}

// priceFor gives no pricing for a form that is unsound, and shows why in the form.
func priceFor(f *form.Form, file *reconsider.File, proposal reconsider.Proposal) (*reconsider.Pricing, error) {
	if f.Problems.Of("assumed") != "" || f.Problems.Of("effective") != "" {
		return nil, nil
	}
	priced, err := file.Price(proposal)
	return priced, f.Absorb(err)
}

func showReconsideration(r *request, file *reconsider.File) (err error) {
	page := templates.ReconsiderationPage{File: file, Form: r.form()}
	if _, whyNot := file.Workable(); whyNot == nil {
		page.Pricing, err = priceFor(page.Form, file, bindProposal(page.Form.Group("", ""), file))
		if err != nil {
			return err
		}
	}
	return r.drawFor(page.Form, page.Draw)
}

func (r *request) reconsiderationForm(file *reconsider.File, title, button string) templates.FormPage {
	return templates.FormPage{
		Title: title, Lead: templates.PolicyLine(file.Record), Back: templates.ToReconsideration(file.Record.Policy.ID),
		Width: templates.Narrow, Form: r.form(), Button: button,
	}
}

func openReconsideration(r *request, file *reconsider.File) error {
	page := r.reconsiderationForm(file, "Open a reconsideration", "Open it")
	cause := reconsider.InsuredAsked
	if file.DiaryIsNear() {
		cause = reconsider.DiaryDate
	}
	var grounds string
	g := page.Form.Group("", "Opening one changes no rating and no bill.")
	form.Pick(g, "cause", "Why now", &cause, form.Opt(reconsider.InsuredAsked, "The insured has asked"),
		form.Opt(reconsider.DiaryDate, "A diary date has come")).As(form.Radios)
	g.Lines("grounds", "What has changed", &grounds).Help("This goes in the request to every reinsurer on risk, so name none of them.")
	return r.run(page, func() (outcome, error) {
		err := r.app.OpenReconsideration(r.ctx, r.actor, file.Record.Policy.ID, cause, grounds)
		return outcome{page.Back.URL, "The reconsideration is open."}, err
	})
}

func withdrawReconsideration(r *request, file *reconsider.File) error {
	page := r.reconsiderationForm(file, "Withdraw the reconsideration", "Withdraw it")
	var reason string
	g := page.Form.Group("", "It is closed with no decision, and no reply is acted on. A diary date that has come stays due.")
	g.Lines("reason", "Reason", &reason).Required()
	return r.run(page, func() (outcome, error) {
		err := r.app.WithdrawReconsideration(r.ctx, r.actor, file.Record.Policy.ID, reason)
		return outcome{page.Back.URL, "The reconsideration is withdrawn."}, err
	})
}

func showRequest(r *request, file *reconsider.File, cession *inforce.CessionInForce) error {
	id := file.Record.Policy.ID
	letter := templates.PolicyLetter{
		Title: "Request to " + file.Record.CessionName(cession.CessionKey), Back: templates.ToReconsideration(id),
		To:       library.FindReinsurer(file.Record.Reinsurers, cession.Reinsurer),
		Text:     file.Request(cession, r.page.Settings.Company),
		Download: templates.AskedURL(id, "requests", cession.CessionKey, "request.txt"),
	}
	return r.draw(letter.Draw)
}

func downloadRequest(r *request, file *reconsider.File, cession *inforce.CessionInForce) error {
	return r.downloadLetterOn(file.Record, cession.Reinsurer, "request", file.Request(cession, r.page.Settings.Company))
}

// recordReconsideredReply records words only once their reading has been shown.
func recordReconsideredReply(r *request, file *reconsider.File, cession *inforce.CessionInForce) error {
	id := file.Record.Policy.ID
	name := file.Record.CessionName(cession.CessionKey)
	page := r.reconsiderationForm(file, "Reply from "+name, "Read it")
	page.Action = templates.AskedURL(id, "replies", cession.CessionKey)
	f := page.Form
	_, words := file.Current().ReplyOn(cession.CessionKey)
	g := f.Group("", "Its present rating is "+cession.Rating.String()+". A new reply takes the place of the last.")
	g.Text("words", "Reply", &words).Required().Wide().
		Help("The new rating in full, such as T2 or Std nonsmoker, or unchanged, or declined.")
	if f.Posted() && len(f.Problems) == 0 {
		_, reading, err := file.ReadReply(r.page.Act, cession.CessionKey, words)
		if err := f.Absorb(err); err != nil {
			return err
		}
		if err == nil && f.Carry("reading", reading) != reading {
			page.Above = templates.Say(templates.Warn, "Nothing has been recorded yet. The reply reads as:", reading)
			page.Button = "Record the reply"
			return r.draw(page.Draw)
		}
	}
	return r.run(page, func() (outcome, error) {
		err := r.app.RecordReconsideredReply(r.ctx, r.actor, id, cession.CessionKey, words)
		return outcome{page.Back.URL, name + "'s reply is recorded."}, err
	})
}

// decideReconsideration is a check page. It records only what it has shown.
func decideReconsideration(r *request, file *reconsider.File) error {
	id := file.Record.Policy.ID
	_, whyNot := file.Workable()
	f := r.form()
	confirmed := f.Sent("do") == "record" && f.Sent("shown") != ""
	if whyNot != nil && (!confirmed || file.Course == nil) { // a confirmation that is sent twice has its first outcome
		return whyNot
	}
	g := f.Group("", "")
	choice := reconsider.Choice{Proposal: bindProposal(g, file), Seen: f.Sent("shown")}
	form.Bind(g, "rating", "Customer's rating", &choice.Rating, policyRating(file)).
		Help("Leave it blank to take the recommendation. For no change, give the present " + file.Course.IssueRating.String() + ".")
	g.Date("next_on", "Next diary date", &choice.NextOn).Help("When to look at the rating again, if at all.")
	g.Lines("reason", "Reason", &choice.Reason).Help("It is required if you go against the recommendation.")
	entries := fmt.Sprintln(choice.Assumed, choice.Effective, choice.Rating.Or(""), choice.NextOn)
	edited := f.Carry("entries", entries) != entries
	if confirmed && edited && whyNot == nil && len(f.Problems) == 0 {
		if review, err := file.Review(choice); err == nil && review.Fingerprint != choice.Seen {
			return r.drawDecisionCheck(templates.ReconsiderationCheck{File: file, Form: f, Edited: true}, choice)
		}
	}
	if confirmed {
		done, err := r.submit(f, func() error { return r.app.DecideReconsideration(r.ctx, r.actor, id, choice) })
		if err != nil {
			return err
		}
		if done {
			return r.goTo(outcome{templates.ToReconsideration(id).URL, "The decision is recorded."})
		}
	}
	if whyNot != nil {
		return whyNot
	}
	return r.drawDecisionCheck(templates.ReconsiderationCheck{File: file, Form: f}, choice)
}

func (r *request) drawDecisionCheck(page templates.ReconsiderationCheck, choice reconsider.Choice) (err error) {
	f, file := page.Form, page.File
	if !slices.ContainsFunc(f.Problems, func(p field.Problem) bool { return p.Field != "" }) {
		page.Review, err = file.Review(choice)
		if err := f.Absorb(err); err != nil {
			return err
		}
	}
	if page.Review != nil {
		page.Pricing = &page.Review.Decision.Pricing
		f.Carry("shown", page.Review.Fingerprint)
	} else {
		page.Pricing, _ = file.Price(choice.Proposal) // the form has any fault already
	}
	return r.drawFor(f, page.Draw)
}
