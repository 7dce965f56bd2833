package server

import (
	"errors"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/web/templates"
)

// policyStepPage is a form that leads to a check page, from which the step is recorded.
type policyStepPage struct {
	templates.FormPage
	policy *inforce.Overview
	step   inforce.Step
	// confirm is the check page's button, and next is where that leads.
	confirm string
	next    outcome
}

func (r *request) newPolicyStep(policy *inforce.Overview, title, confirm, receipt string) *policyStepPage {
	back := templates.Link{Label: "The policy", URL: templates.PolicyURL(policy.Policy.ID)}
	return &policyStepPage{
		FormPage: templates.FormPage{
			Title: title, Lead: templates.PolicyLine(policy.Record), Back: back, Width: templates.Narrow, Form: r.form(), Button: "Check",
		},
		policy:  policy,
		confirm: confirm,
		next:    outcome{url: back.URL, receipt: receipt},
	}
}

// drawWhyNot draws the page with a reason in place of its form.
func (r *request) drawWhyNot(page *policyStepPage, why string) error {
	page.Button = ""
	page.Form = r.form()
	page.Above = templates.Say(templates.Warn, why)
	return r.draw(page.Draw)
}

// runPolicyStep records the step if its check page has been confirmed and still holds. Otherwise it draws that page, or the form.
func (r *request) runPolicyStep(page *policyStepPage) error {
	f := page.Form
	at := app.PolicyRevision{ID: page.policy.Policy.ID, Seen: carry(f, "seen", len(page.policy.Events))}
	check := templates.PolicyCheck{Policy: page.policy.Record, Form: f, Button: page.confirm}
	r.actor.Idle = new(false)
	accepted, err := r.submit(f, func() (err error) {
		if shown := f.Sent("shown"); shown != "" && f.Sent("do") == "record" {
			_, err = r.app.TakePolicyStep(r.ctx, r.actor, at, page.step, shown)
			stale, isStale := errors.AsType[*app.Stale](err)
			if !isStale || len(stale.Since) > 0 {
				return err
			}
			check.Differs = true
		}
		check.Preview, err = r.app.PreviewPolicyStep(r.ctx, r.actor, at, page.step)
		return err
	})
	switch {
	case err != nil:
		return err
	case !accepted:
		return r.drawFor(f, page.Draw)
	case check.Preview == nil:
		return r.goTo(outcome{page.next.url, r.ifChanged(page.next.receipt)})
	}
	hash, err := check.Preview.Hash()
	if err != nil {
		return err
	}
	f.Carry("shown", hash)
	return r.draw(check.Draw)
}
