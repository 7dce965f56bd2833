package server

import (
	"strconv"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/web/templates"
)

func tickCondition(r *request, view *desk.CaseView, s *desk.Submission) error {
	quick := quickForm{Form: r.form()}
	met := quick.Sent("met") == "true"
	receipt := "The tick is taken back."
	if met {
		receipt = "The condition is ticked off. Only " + s.Name + " can make its offer final."
	}
	return r.runQuick(view, quick, receipt, func(at app.CaseRevision) error {
		return r.app.TickCondition(r.ctx, r.actor, at, s.Reinsurer, quick.Sent("condition"), met)
	})
}

func chooseAlternative(r *request, view *desk.CaseView, s *desk.Submission) error {
	quick := quickForm{Form: r.form()}
	return r.runQuick(view, quick, "That alternative now counts as "+s.Name+"'s offer.", func(at app.CaseRevision) error {
		return r.app.ChooseAlternative(r.ctx, r.actor, at, s.Reinsurer, int(number(quick.Sent("reply"))))
	})
}

// strikeReply shows what would follow before it strikes a version out.
func strikeReply(r *request, view *desk.CaseView, s *desk.Submission) error {
	version, _ := strconv.Atoi(r.Param("number")) // anything else is 0, which names no version
	reply := s.Reply(version)
	if reply == nil {
		return app.ErrNotFound
	}
	page, at := r.step(view, "Strike out "+desk.VersionName(version)+" of "+s.Name+"'s reply", "Strike it out")
	if reply.Struck != nil && !page.Form.Posted() {
		return r.goTo(outcome{page.Back.URL, "That reply is already struck out."})
	}
	onMail, err := r.app.StrikeEffectsOnMail(r.ctx, r.actor, inbox.RecordedReply{Case: view.Ref, Reinsurer: s.Reinsurer, Version: version})
	if err != nil {
		return err
	}
	page.Above = templates.ReplyToStrike(r.page, reply, append(view.StrikeEffects(r.page.Act, s, version), onMail...))
	var reason string
	page.Form.Group("", "").Lines("reason", "Why it is struck out", &reason).Required()
	return r.runChange(page, s.Name+"'s reply is struck out.", func() error {
		return r.app.StrikeReply(r.ctx, r.actor, at, s.Reinsurer, version, reason)
	})
}
