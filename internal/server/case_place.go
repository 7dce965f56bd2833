package server

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func (r *request) bindingTerms(view *desk.CaseView, says ...string) templ.Component {
	terms := templates.Binding(view.ViewOf(view.Placement()), view.StepWarnings(), append(templates.ConsentsGiven(view), says...)...)
	return templ.Join(terms, templates.Remedies(view.Overview(&r.actor.User)))
}

func acceptingWords(view *desk.CaseView) string {
	switch d := view.Decision(); {
	case d.WhollyAutomatic():
		return "Accepting fixes these terms, and binds the pool. Its members learn of their shares from the bordereau."
	case d.Automatic():
		return "Accepting fixes these terms, and binds the pool, whose members learn of their shares from the bordereau. " +
			"It writes an acceptance notice for each offer that is used, and a close-out notice for the others. " + noticeFate(view)
	}
	return "Accepting fixes these terms. " +
		"It writes an acceptance notice for each reinsurer named, and a close-out notice for the others. " + noticeFate(view)
}

func accept(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Accept", "Accept")
	seen, err := decisionStep(page, view, desk.Decided)
	if err != nil {
		return err
	}
	if view.State == desk.Decided {
		page.Above = r.bindingTerms(view, acceptingWords(view))
		if desk.WhyUnacceptable(view.Cautions(r.page.Today(), view.Excess)) != "" && !page.Form.Posted() {
			page.Title = "This cannot be accepted yet"
			page.Above = r.bindingTerms(view)
			page.Button = ""
			return r.draw(page.Draw)
		}
		if missing := view.MissingConsents(); len(missing) > 0 && !page.Form.Posted() {
			return r.goTo(outcome{url: templates.ConsentURL(view.Ref, missing[0].Reinsurer) + "?then=" + thenAccept})
		}
	}
	on := r.page.Today()
	page.Form.Group("", "").Date("accepted_on", "Accepted on", &on).Required()
	receipt := "Accepted. The notices are written."
	if view.Decision().WhollyAutomatic() {
		receipt = "The pool is bound."
	}
	return r.runChange(page, receipt, func() error { return r.app.AcceptWithConsent(r.ctx, r.actor, at, seen, on) })
}

func putInForce(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Mark in force", "Mark in force")
	seen, err := decisionStep(page, view, desk.Accepted, desk.KeptInFull, desk.InForce)
	if err != nil {
		return err
	}
	receipt := "The policy is in force."
	if view.State == desk.InForce {
		page.Title = "Correct the policy"
		page.Button = "Save"
		receipt = "The policy is corrected."
	}
	var policy desk.IssueDetails
	var cessions []desk.Cession
	if d := view.Decision(); d != nil {
		page.Above = r.bindingTerms(view)
		policy = view.IssueDetailsSoFar()
		cessions = d.Cessions
	}
	policy.IssuedOn = cmp.Or(policy.IssuedOn, r.page.Today())
	g := page.Form.Group("", "")
	g.Text("policy_number", "Policy number", &policy.Number).Required()
	g.Date("issued_on", "Issue date", &policy.IssuedOn).Required()
	for i, cession := range cessions {
		g.Text(field.At("reference", i), cession.Name+"'s reference", &policy.References[i]).Help("It can be added later.")
	}
	return r.runChange(page, receipt, func() error { return r.app.PutInForce(r.ctx, r.actor, at, seen, policy) })
}

var outcomeHints = map[desk.State]string{
	desk.NotTaken:    "The customer did not take the policy",
	desk.Withdrawn:   "The application was withdrawn",
	desk.Postponed:   "To be looked at again later",
	desk.AllDeclined: "No reinsurer would offer",
	desk.Lapsed:      "Lapsed or surrendered",
	desk.Claimed:     "The insured has died",
}

func closeCase(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Close the case", "Close the case")
	outcomes := view.Outcomes(r.page.Today())
	if len(outcomes) == 0 && !page.Form.Posted() {
		return field.Refuse("", "The case is already closed.")
	}
	says := "Closing frees the retention that the case holds. It can be reopened."
	if len(view.Submissions) > 0 {
		says += " Notices are written to the reinsurers that have it open. " + noticeFate(view)
	}
	var options []form.Option
	for _, state := range outcomes {
		options = append(options, form.Option{Value: string(state), Label: state.Title(), Hint: outcomeHints[state]})
	}
	// As typed, so that a form sent again after the case has closed is recognised and not refused.
	outcome := desk.State(page.Form.Sent("outcome"))
	on := r.page.Today()
	var reason string
	g := page.Form.Group("", "")
	form.Pick(g, "outcome", "Outcome", &outcome, options...).As(form.Radios).Wide().Required()
	if view.State == desk.InForce {
		page.Title = "End the policy"
		page.Button = "Record it"
		says = "This frees the retention that the policy holds, and puts any refund or recovery on the reinsurers' statements. " +
			"A mistaken lapse or claim is reversed on the policy's page, by a reinsurance analyst. " +
			"If the policy stands but its terms are recorded wrongly, go back and choose Correct its terms instead."
		g.Date("on", "Date of lapse or death", &on)
	}
	g.Lines("reason", "Reason, if any", &reason)
	first, err := askFirstDeath(r, page.Form, view)
	if err != nil {
		return err
	}
	page.Above = templates.Say(templates.Plain, says)
	receipt := "The case is closed."
	if view.State == desk.InForce {
		receipt += " The policy's page shows what each reinsurer refunds or owes."
	}
	return r.runChange(page, receipt, func() error {
		if first != nil && outcome == desk.Claimed {
			return r.app.CloseAsSecondDeath(r.ctx, r.actor, at, *first, on, reason)
		}
		return r.app.CloseCase(r.ctx, r.actor, at, outcome, on, reason)
	})
}

// askFirstDeath gives nil unless the policy is in force on two lives, with neither's death on record.
func askFirstDeath(r *request, f *form.Form, view *desk.CaseView) (*desk.FirstDeath, error) {
	if view.State != desk.InForce || view.SecondLife == nil {
		return nil, nil
	}
	lacks, err := r.app.LacksFirstDeath(r.ctx, r.actor, view.Policy.ID)
	if !lacks {
		return nil, err
	}
	var first desk.FirstDeath
	g := f.Group("For a claim, the first death", "The policy pays on the second death, whose date goes above. "+
		"If only one life has died, it stays in force: have that death noted on the policy's page instead.")
	form.Pick(g, "first_to_die", "Who died first", &first.Life, form.Option{Label: "Choose"},
		form.Opt(desk.TheFirstLife, view.Life.Name), form.Opt(desk.TheSecondLife, view.SecondLife.Name))
	g.Date("first_death_on", "Date of the first death", &first.On)
	return &first, nil
}

func reassign(r *request, view *desk.CaseView) error {
	people, err := r.app.Colleagues(r.ctx, r.actor, access.Underwriter)
	if err != nil {
		return err
	}
	page, at := r.step(view, "Reassign the case", "Reassign")
	var to int64
	if slices.Contains(people, view.Underwriter) { // one who has left is no longer a choice
		to = view.Underwriter.ID
	}
	form.PickID(page.Form.Group("", ""), "underwriter", "Underwriter", &to, personOptions("Choose", people)...).Required()
	return r.runChange(page, "The case is reassigned.", func() error { return r.app.Reassign(r.ctx, r.actor, at, to) })
}
