package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/templates"
)

func onDecision(handle func(*request, *desk.CaseView, *desk.RecordedDecision) error) func(*request) error {
	return onCase(func(r *request, file *desk.CaseView) error {
		n := int(number(r.Param("number")))
		if n > len(file.Decisions) {
			return app.ErrNotFound
		}
		on, err := r.app.Decided(r.ctx, r.actor, file.Ref, n)
		if err != nil {
			return err
		}
		return handle(r, file, on)
	})
}

// showDecision is the record, its replay, and whichever turn of the review is the user's.
func showDecision(r *request, file *desk.CaseView, on *desk.RecordedDecision) error {
	d := file.Decisions[on.Record.Number-1]
	page := templates.DecisionPage{File: file, Decision: d, Document: audit.DecisionDocument(file, on), Differences: audit.Replay(on.Record, on.Pricing.Worksheet), Form: r.form()}
	reviewers, err := r.app.Reviewers(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page.NotReviewer = d.WhyNotReviewer(r.actor.Person, reviewers)
	at, turns := app.CaseRevision{Ref: file.Ref, Seen: carry(page.Form, "seen", file.Revision)}, carry(page.Form, "turns", len(d.Reviews))
	var text string
	page.Form.Group("", "").Lines("text", "Remarks", &text)
	step := desk.ReviewStep(page.Form.Sent("step"))
	done, err := r.submit(page.Form, func() error { return r.app.Review(r.ctx, r.actor, at, d.Number, turns, step, text) })
	switch {
	case err != nil:
		return err
	case !done:
		return r.drawFor(page.Form, page.Draw)
	case step == desk.Answered && file.ReviewOf(d) == desk.SignedOff:
		return r.goTo(outcome{r.page.Path, "Your answer is on the record. The decision stays signed off."})
	case step == desk.Answered:
		return r.goTo(outcome{templates.CaseURL(file.Ref), "Your answer is with the reviewer."})
	case step == desk.Queried:
		return r.goTo(outcome{"/audit", fmt.Sprintf("The query on %s is in its underwriter's queue.", file.Ref)})
	}
	return r.goTo(outcome{"/audit", fmt.Sprintf("Decision %d on %s is signed off.", d.Number, file.Ref)})
}

func (r *request) deliverOfDecision(file *desk.CaseView, on *desk.RecordedDecision, what, extension string, make func() ([]byte, error)) error {
	return r.deliver(file.Ref, fmt.Sprintf("the %s of decision %d", what, on.Record.Number), fmt.Sprintf("%s-%d-%s.%s", file.Ref, on.Record.Number, what, extension), make)
}

func downloadDecidedWorksheet(r *request, file *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(file, on, "worksheet", "json", func() ([]byte, error) { return on.Pricing.Document, nil })
}

func downloadRecord(r *request, file *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(file, on, "record", "pdf", func() ([]byte, error) { return render.PDF(audit.DecisionDocument(file, on), r.page.At) })
}

func downloadWorkbook(r *request, file *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(file, on, "workbook", "xlsx", func() ([]byte, error) {
		return audit.Workbook(fmt.Sprintf("Decision %d on %s", on.Record.Number, file.Ref), on.Pricing.Worksheet, on.Record.Choice)
	})
}
