package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/templates"
)

func onDecision(handle func(*request, *desk.CaseView, *desk.RecordedDecision) error) func(*request) error {
	return onCase(func(r *request, view *desk.CaseView) error {
		n := int(number(r.Param("number")))
		if n > len(view.Decisions) {
			return app.ErrNotFound
		}
		on, err := r.app.Decided(r.ctx, r.actor, view.Ref, n)
		if err != nil {
			return err
		}
		return handle(r, view, on)
	})
}

// showDecision is the record, its replay, and whichever turn of the review is the user's.
func showDecision(r *request, view *desk.CaseView, on *desk.RecordedDecision) error {
	d := view.Decisions[on.Record.Number-1]
	reviewers, err := r.app.Reviewers(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page := templates.DecisionPage{
		Ref:         view.Ref,
		Decision:    d,
		Engine:      on.Record.Result.Engine,
		Document:    audit.DecisionDocument(view, on),
		Differences: audit.Replay(on.Record, on.Pricing.Worksheet),
		Form:        r.form(),
		Turn:        view.ReviewTurnOf(d, &r.actor.User, reviewers),
	}
	at := app.CaseRevision{Ref: view.Ref, Seen: carry(page.Form, "seen", view.Revision)}
	turns := carry(page.Form, "turns", len(d.Reviews))
	var text string
	page.Form.Group("", "").Lines("text", "Remarks", &text)
	step := desk.ReviewStep(page.Form.Sent("step"))
	if step == desk.Answered && r.actor.Can(access.WorkCases) {
		// An answer that was overtaken comes back with its form, so that it can still be put on record.
		page.Turn.OwesAnswer = true
	}
	done, err := r.submit(page.Form, func() error { return r.app.Review(r.ctx, r.actor, at, d.Number, turns, step, text) })
	switch {
	case err != nil:
		return err
	case !done:
		return r.drawFor(page.Form, page.Draw)
	case step == desk.Answered && view.ReviewOf(d) == desk.SignedOff:
		return r.goTo(outcome{r.page.Path, "Your answer is on the record. The decision stays signed off."})
	case step == desk.Answered:
		return r.goTo(outcome{templates.CaseURL(view.Ref), "Your answer is with the reviewer."})
	case step == desk.Queried:
		return r.goTo(outcome{"/audit", fmt.Sprintf("The query on %s is in its underwriter's queue.", view.Ref)})
	}
	return r.goTo(outcome{"/audit", fmt.Sprintf("Decision %d on %s is signed off.", d.Number, view.Ref)})
}

func (r *request) deliverOfDecision(ref desk.Ref, on *desk.RecordedDecision, what, extension string, build func() ([]byte, error)) error {
	name := fmt.Sprintf("%s-%d-%s.%s", ref, on.Record.Number, what, extension)
	return r.deliver(ref, fmt.Sprintf("the %s of decision %d", what, on.Record.Number), name, build)
}

func downloadDecidedWorksheet(r *request, view *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(view.Ref, on, "worksheet", "json", func() ([]byte, error) { return on.Pricing.Document, nil })
}

func downloadRecord(r *request, view *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(view.Ref, on, "record", "pdf", func() ([]byte, error) {
		return render.PDF(audit.DecisionDocument(view, on), r.page.At)
	})
}

func downloadWorkbook(r *request, view *desk.CaseView, on *desk.RecordedDecision) error {
	return r.deliverOfDecision(view.Ref, on, "workbook", "xlsx", func() ([]byte, error) {
		return audit.Workbook(fmt.Sprintf("Decision %d on %s", on.Record.Number, view.Ref), on.Pricing.Worksheet, on.Record.Choice)
	})
}
