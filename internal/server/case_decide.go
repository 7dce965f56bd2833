package server

import (
	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// decide reviews the recommendation, or terms that come from the what-if, and then records them.
func decide(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Review and decide", "Record the decision")
	f := page.Form
	reviewing := f.Sent("do") == "review"
	page.Width = templates.Wide
	if d := view.Decision(); d != nil && (reviewing || !f.Posted()) {
		return r.goTo(outcome{page.Back.URL, d.DecidedBy.Name + " has already decided this case."})
	}
	if view.Pricing() == nil {
		return field.Refuse("", "The case has nothing to decide on yet. %s", view.Fault)
	}
	choice := desk.Choice{Worksheet: f.Carry("worksheet", view.Pricing().Hash())}
	if r.body.values.Has("issue_rating") {
		chosen := r.form()
		terms, _ := bindPlacement(chosen, view)
		choice.Terms = &terms
		for _, g := range chosen.Groups {
			for _, bound := range g.Fields {
				for _, value := range r.body.values[bound.Name] {
					f.Carry(bound.Name, value)
				}
			}
		}
		if chosen.Failed() {
			return whatIf(r, view)
		}
	}
	record, err := view.Pricing().Review(choice.Terms, r.page.Settings)
	if err != nil && choice.Terms != nil {
		return whatIf(r, view)
	}
	if err != nil {
		return err
	}
	page.Above = reviewOf(view, record, view.WarningsOn(record))

	g := f.Group("", "The decision goes in the trail with its worksheet, and holds its retention on the life. "+
		"It can be reopened, but never removed.")
	receipt := "The decision is recorded."
	if record.NeedsApproval {
		page.Button = "Send for approval"
		receipt = "The override is recorded, and awaits approval."
	}
	if len(record.Breaches) > 0 {
		var options []form.Option
		for i, code := range record.BreachCodes {
			options = append(options, form.Opt(code, record.Breaches[i]))
		}
		form.PickSome(g, "breaches", "Limits that you accept breaking", &choice.AcceptedLimits, options...)
	}
	if record.ClassWarning != "" {
		g.Check("confirms_class", "I confirm the class in which the policy is issued", &choice.ConfirmsClass).Wide()
	}
	if record.Override {
		g.Lines("reason", "Reason for the override", &choice.Reason).IsRequired = true
	} else {
		g.Lines("reason", "Comment, if any", &choice.Reason)
	}
	if view.Record != nil { // this was sent from a page that another has overtaken
		page.Above = reviewOf(view, view.Record, view.StepWarnings())
		page.Button = ""
	}
	if reviewing {
		return r.draw(page.Draw)
	}
	return r.runChange(page, receipt, func() error { return r.app.Decide(r.ctx, r.actor, at, choice) })
}

func reviewOf(view *desk.CaseView, record *desk.DecisionRecord, warnings []string) templ.Component {
	review := templates.Review{View: view, Record: record, Choice: view.ViewOf(record.Choice), Warnings: warnings, Awaited: view.Awaited()}
	return review.Draw()
}

// decisionStep starts a step on the decision that stands, and gives the number of the one that the user saw.
func decisionStep(page templates.FormPage, view *desk.CaseView, states ...desk.State) (int, error) {
	if !view.State.In(states...) && !page.Form.Posted() {
		return 0, field.Refuse("", "The case is not at that step: its state is %s. Its history says who did what.", view.State.Title())
	}
	return carry(page.Form, "decision", len(view.Decisions)), nil
}

func resolveOverride(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Approve an override", "Approve")
	seen, err := decisionStep(page, view, desk.AwaitingApproval)
	if err != nil {
		return err
	}
	page.Width = templates.Wide
	page.Others = []templates.Link{{Label: "Reject", URL: "reject"}}
	if view.Record != nil {
		page.Above = reviewOf(view, view.Record, view.StepWarnings())
	}
	var reason string
	page.Form.Group("", "").Lines("reason", "Your reason", &reason).Help("Needed to reject.")
	approve := page.Form.Sent("do") != "reject"
	receipt := "The override is approved."
	if !approve {
		receipt = "The override is rejected, and the case is back with its underwriter."
	}
	return r.runChange(page, receipt, func() error { return r.app.ResolveOverride(r.ctx, r.actor, at, seen, approve, reason) })
}

func reopen(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Reopen the case", "Reopen")
	says := []string{"The case goes back to its offers, and frees the retention that it holds. Any earlier decision stays on record."}
	if view.State == desk.InForce || view.Correcting != 0 {
		says[0] = "The case goes back to its offers. The policy keeps its place in the life's retention, and its decision stays on record."
	}
	if view.State == desk.InForce {
		page.Title = "Reopen to correct the terms"
		says = append(says, "Use this when the policy is in force but its face, rating or cessions are recorded wrongly. "+
			"The next bordereau reverses it, and it is not counted as not taken. Until you decide, accept and mark it in force again, "+
			"the desk shows no reinsurance on it. An offer that has expired since will need extending.",
			"The statements reverse all that was billed on it, and bill it again on the corrected terms. "+
				"Any event after issue, other than a correction, must be reversed first.")
	}
	if view.Decision().Automatic() {
		says = append(says, "To use the pool again, the case must pass its tests afresh. "+
			"Whatever has been ceded or applied for on the life since then counts against its limits, so it may no longer qualify.")
	}
	if view.State.In(desk.Accepted, desk.InForce) && !view.Decision().WhollyAutomatic() {
		says = append(says, "Each reinsurer whose offer was accepted gets a withdrawal notice, "+
			"and unsent notices are cancelled. "+noticeFate(view))
	}
	page.Above = templates.Say(templates.Plain, says...)
	var reason string
	page.Form.Group("", "").Lines("reason", "Reason", &reason).Required()
	return r.runChange(page, "The case is reopened.", func() error { return r.app.Reopen(r.ctx, r.actor, at, reason) })
}
