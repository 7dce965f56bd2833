package server

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func followUp(r *request, view *desk.CaseView, s *desk.Submission) error {
	page, at := r.step(view, "Go back to "+s.Name, "Record as sent")
	if !s.AwaitsFollowUp() && !page.Form.Posted() {
		return field.Refuse("", "%s is not waiting to hear from us.", s.Name)
	}
	if latest := s.Latest(); latest != nil {
		page.Above = templates.Say(templates.Plain, "Its reply: "+latest.InFull()+".",
			"Record this once you have sent the evidence, or asked again, by your own secure channel. The desk then waits for its reply.")
	}
	var sentAt time.Time
	page.Form.Group("", "").Moment("at", "Sent", &sentAt).Help("If it went earlier.")
	return r.runChange(page, "The case is with "+s.Name+" again.", func() error {
		return r.app.FollowUp(r.ctx, r.actor, at, s.Reinsurer, sentAt)
	})
}

func correctSent(r *request, view *desk.CaseView, s *desk.Submission) error {
	page, at := r.step(view, "When the case went to "+s.Name, "Save")
	sentAt := s.SentAt
	page.Form.Group("", "").Moment("sent_at", "Sent", &sentAt).Required()
	return r.runChange(page, "The day it was sent is corrected.", func() error {
		return r.app.CorrectSent(r.ctx, r.actor, at, s.Reinsurer, sentAt)
	})
}

// checkReading sets a reply as it was recorded beside its words as they now read.
func checkReading(r *request, view *desk.CaseView, s *desk.Submission) error {
	const keep = "keep"
	const keepLabel = "Keep it as recorded"
	page, at := r.step(view, "Check "+s.Name+"'s reply", "Take the new reading")
	if !view.InDoubt(s) {
		return r.goTo(outcome{page.Back.URL, s.Name + "'s reply is not in doubt."})
	}
	now, question := view.Reread(view.Act, view.Library, s)
	page.Above = templates.Rereading(view, s, now, question)
	// The button that was pressed may have been drawn before the case went in force.
	mayTakeNew := question == nil && view.State.In(desk.TakesReplies...)
	takeNew := page.Form.Carry("offered", fmt.Sprint(mayTakeNew)) == "true" && page.Form.Sent("do") != keep
	if mayTakeNew {
		page.Others = []templates.Link{{Label: keepLabel, URL: keep}}
	} else {
		page.Button = keepLabel
	}
	receipt := s.Name + "'s reply stays as it was recorded."
	if takeNew {
		receipt = "The new reading is recorded as a new version of " + s.Name + "'s reply."
	}
	return r.runChange(page, receipt, func() error { return r.app.SettleReading(r.ctx, r.actor, at, s.Reinsurer, takeNew) })
}

func clearDiary(r *request, view *desk.CaseView) error {
	return r.runQuick(view, quickForm{Form: r.form()}, "The diary date is dealt with.", func(at app.CaseRevision) error {
		return r.app.ClearDiary(r.ctx, r.actor, at)
	})
}

func answerBreach(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Answer a breach of retention", "Record the answer")
	var shown money.Dollars
	if breach := view.OpenBreach(); breach != nil {
		shown = breach.Kept
		var lives []*desk.LifeView
		for _, insured := range view.Lives() {
			life, err := r.app.LifeView(r.ctx, r.actor, insured.ID)
			if err != nil {
				return err
			}
			lives = append(lives, life)
		}
		page.Above = templates.BreachToAnswer(r.page, breach, lives)
	} else if !page.Form.Posted() {
		return field.Refuse("", "The case has no breach of retention to answer.")
	}
	seen, _ := form.Dollars.Read(page.Form.Carry("kept", fmt.Sprint(int64(shown)))) // anything else is 0, which is stale
	var answer string
	page.Form.Group("", "").Lines("answer", "What has been done, or why it may stand", &answer).Required()
	return r.runChange(page, "The breach is answered.", func() error { return r.app.AnswerBreach(r.ctx, r.actor, at, seen, answer) })
}
