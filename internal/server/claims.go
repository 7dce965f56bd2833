package server

import (
	"fmt"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func onClaim(handle func(*request, *claim.Claim) error) func(*request) error {
	return func(r *request) error {
		c, err := r.app.Claim(r.ctx, r.actor, number(r.Param("id")))
		if err != nil {
			return err
		}
		return handle(r, c)
	}
}

func onShare(handle func(*request, *claim.Claim, *claim.Share) error) func(*request) error {
	return onClaim(func(r *request, c *claim.Claim) error {
		share := c.Share(r.reinsurer())
		if share == nil {
			return app.ErrNotFound
		}
		return handle(r, c, share)
	})
}

func listClaims(r *request) error {
	open, err := r.app.OpenClaims(r.ctx, r.actor)
	if err != nil {
		return err
	}
	if r.asksForTables() {
		return r.downloadClaims(open)
	}
	return r.draw(func(p templates.Page) templ.Component {
		return templates.Claims(p, claim.ByAge(open), claim.Listed(open, templates.ClaimURL))
	})
}

func (r *request) downloadClaims(open []claim.Open) error {
	format := r.QueryParam("format")
	tables := []*render.Table{claim.Listed(open, templates.ClaimURL)}
	if format == "xlsx" {
		tables = append(tables, claim.ByAge(open))
	}
	data, err := tableWriters[format](tables...)
	if err != nil {
		return fmt.Errorf("making the list of claims: %w", err)
	}
	if err := r.app.NotePoliciesDownload(r.ctx, r.actor, "the claims still to be recovered"); err != nil {
		return err
	}
	return r.download("claims-"+r.page.Today().ISO()+"."+format, contentTypes["."+format], data)
}

func showClaim(r *request, c *claim.Claim) error {
	return r.draw(func(p templates.Page) templ.Component { return templates.Claim(p, c) })
}

// claimOfPolicy is the claim's part of the policy's page.
func claimOfPolicy(r *request, policy *inforce.Overview) (templ.Component, error) {
	c, err := r.app.Claim(r.ctx, r.actor, policy.Policy.ID)
	if err != nil || !c.Exists() {
		return nil, err
	}
	return templates.ClaimInBrief(c), nil
}

func showClaimNotice(r *request, c *claim.Claim, s *claim.Share) error {
	id := c.Record.Policy.ID
	letter := templates.PolicyLetter{
		Title: "Notice to " + s.Reinsurer.Name, Back: templates.ToClaim(id), To: &s.Reinsurer,
		Text: c.Notice(s, r.page.Settings.Company), Download: r.page.Path + "/notice.txt",
	}
	if c.Death != nil && s.NoticeOn == 0 {
		letter.Next = templates.Link{Label: "Record that it was sent", URL: templates.ClaimStepURL(id, s.Reinsurer.Key, claim.NoticeSent)}
	}
	return r.draw(letter.Draw)
}

func downloadClaimNotice(r *request, c *claim.Claim, s *claim.Share) error {
	return r.downloadLetterOn(c.Record, s.Reinsurer.Key, "notice", c.Notice(s, r.page.Settings.Company))
}

func (r *request) downloadLetterOn(policy *inforce.Record, to library.Key, kind, text string) error {
	what := "the " + kind + " to " + policy.NameOf(to)
	if err := r.app.NoteLetterDownload(r.ctx, r.actor, what, policy.Policy.ID, to); err != nil {
		return err
	}
	return r.download(fmt.Sprintf("%s-%d-%s.txt", kind, policy.Policy.ID, to), "text/plain; charset=utf-8", []byte(text))
}

func enterClaimCosts(r *request, policy *inforce.Overview) error {
	c, err := r.app.Claim(r.ctx, r.actor, policy.Policy.ID)
	if err != nil {
		return err
	}
	page := r.newPolicyStep(policy, "Interest and expenses", "Record them", "The interest and expenses are recorded.")
	page.Back = templates.ToClaim(policy.Policy.ID)
	page.next.url = page.Back.URL
	if c.Death == nil {
		return r.drawWhyNot(page, "The policy has no claim.")
	}
	e := &page.step.Event
	e.Kind = inforce.ClaimCosts
	cents := form.Blank(form.Cents)
	g := page.Form.Group("", "Give what you paid in all. Each reinsurer bears these in the share that it bears of the death benefit.")
	g.Date("on", "Paid on", &e.On).Required()
	form.Bind(g, "interest", "Interest paid", &e.InterestCents, cents)
	form.Bind(g, "expenses", "Expenses paid", &e.ExpensesCents, cents).Help("Those that the treaties share, such as an investigation's.")
	form.Bind(g, "paid", "Death benefit paid", &e.PaidCents, cents).
		Help("Leave it blank if it was the face, " + c.Course.Face.String() + ".")
	g.Lines("note", "Note", &e.Note).Help("It stays on the desk, and no reinsurer sees it.")
	return r.runPolicyStep(page)
}

// claimStepForms has each kind's title, and the labels of its date and its note.
var claimStepForms = map[claim.StepKind]struct{ title, date, note string }{
	claim.Consulted:  {"Consultation with ", "Consulted on", "Whom you consulted, and what they said"},
	claim.NoticeSent: {"Notice sent to ", "Sent on", "Note"},
	claim.ProofsSent: {"Proofs sent to ", "Sent on", "What was sent"},
	claim.Recovered:  {"Recovery from ", "Received on", "Note"},
	claim.PaidBack:   {"Repayment to ", "Paid back on", "Note"},
	claim.WrittenOff: {"Write-off with ", "Written off on", "Why it will not be recovered"},
}

func (r *request) claimForm(c *claim.Claim, title, button string) templates.FormPage {
	return templates.FormPage{
		Title: title, Lead: templates.PolicyLine(c.Record), Back: templates.ToClaim(c.Record.Policy.ID),
		Width: templates.Narrow, Form: r.form(), Button: button,
	}
}

func recordClaimStep(r *request, c *claim.Claim, s *claim.Share) error {
	step := claim.Step{Kind: claim.StepKind(r.Param("kind")), Reinsurer: s.Reinsurer.Key, On: r.page.Today()}
	words, known := claimStepForms[step.Kind]
	if !known {
		return app.ErrNotFound
	}
	page := r.claimForm(c, words.title+s.Reinsurer.Name, "Record it")
	f := page.Form
	g := f.Group("", "")
	g.Date("on", words.date, &step.On).Required()
	if step.Kind.HasAmount() {
		form.Bind(g, "amount", "Amount", &step.Cents, form.Blank(form.Cents)).Required()
		page.Above = templates.Say(templates.Plain, templates.BalanceWords(s),
			"This changes no statement, since the statement has the claim already.")
	}
	note := g.Lines("note", words.note, &step.Note)
	if step.Kind == claim.WrittenOff {
		note.Required()
	}
	// The tick answers only the question that was shown, so another amount is asked about afresh.
	confirmed := false
	if question := c.Question(step); f.Posted() && question != "" {
		g.Check(claim.ConfirmField, "Record it all the same", &confirmed).Wide()
		confirmed = f.Carry("asked", question) == question && confirmed
	}
	return r.run(page, func() (outcome, error) {
		err := r.app.RecordClaimStep(r.ctx, r.actor, c.Record.Policy.ID, step, confirmed)
		return outcome{page.Back.URL, "The " + step.Words() + " is recorded."}, err
	})
}

func reverseClaimStep(r *request, c *claim.Claim) error {
	reversed := c.Steps.Find(r.numberInPath())
	if reversed == nil {
		return app.ErrNotFound
	}
	page := r.claimForm(c, "Reverse a step of the claim", "Reverse it")
	page.Above = templates.Say(templates.Plain, form.Sentence(reversed.Words())+", with "+c.Record.NameOf(reversed.Reinsurer)+".",
		"It stays on record, and no longer counts.")
	step := claim.Step{Kind: claim.Reversal, Reverses: reversed.Number}
	page.Form.Group("", "").Lines("note", "Reason", &step.Note).Required()
	return r.run(page, func() (outcome, error) {
		err := r.app.RecordClaimStep(r.ctx, r.actor, c.Record.Policy.ID, step, false)
		return outcome{page.Back.URL, "The " + reversed.Words() + " is reversed."}, err
	})
}
