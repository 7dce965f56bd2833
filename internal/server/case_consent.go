package server

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/templates"
)

// recordConsent records a reinsurer's consent to the issue rating, or corrects that record. Accepting leads here while one is missing.
func recordConsent(r *request, view *desk.CaseView, s *desk.Submission) error {
	page, at := r.step(view, s.Name+"'s consent", "Record the consent")
	seen := carry(page.Form, "decision", len(view.Decisions))
	d := view.Decision()
	if !d.NeedsConsentOf(s.Reinsurer) && !page.Form.Posted() {
		return field.Refuse("", "%s has no consent to give on this case.", s.Name)
	}
	consent := desk.Consent{On: r.page.Today()}
	receipt := s.Name + "'s consent is recorded."
	says := "Record this once " + s.Name + " has agreed to the issue rating, which is above its offer."
	switch {
	case d != nil && d.ConsentOf(s.Reinsurer) != nil:
		consent = *d.ConsentOf(s.Reinsurer)
		page.Button = "Save"
		receipt = "The record of " + s.Name + "'s consent is corrected."
		says = "This consent is on record. You can correct its day or its note."
	case view.State == desk.Decided:
		says += " The case cannot be accepted until then."
	}
	if d != nil {
		page.Above = r.bindingTerms(view, says)
	}
	g := page.Form.Group("", "")
	g.Date("on", "Given on", &consent.On).Required()
	g.Lines("note", "Who gave it, and how", &consent.Note)

	next := page.Back.URL
	if page.Form.Carry("then", cmp.Or(r.QueryParam("then"), page.Form.Sent("then"))) == thenAccept && view.State == desk.Decided {
		next = templates.CaseURL(view.Ref, "accept")
	}
	r.actor.Idle = new(false)
	return r.run(page, func() (outcome, error) {
		err := r.app.RecordConsent(r.ctx, r.actor, at, seen, s.Reinsurer, consent.On, consent.Note)
		return outcome{next, r.ifChanged(receipt)}, err
	})
}

// thenAccept marks a consent that was asked for on the way to accepting.
const thenAccept = "accept"
