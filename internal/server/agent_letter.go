package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/web/templates"
)

func showAgentLetter(r *request, view *desk.CaseView) error {
	page, _ := r.step(view, "Letter to the agent", "")
	page.Lead = "" // the agent should not see the insurer's own rating
	page.Above = templates.AgentLetter(view.AgentLetter(), view.StepWarnings())
	return r.draw(page.Draw)
}

func apiAgentLetter(r *request, view *desk.CaseView) error {
	letter := view.AgentLetter()
	if letter.Text == "" {
		return field.Refuse("", "There is no letter to the agent. %s", letter.WhyNone)
	}
	return answer(r, http.StatusOK, api.AgentLetter{Text: letter.Text, Stands: letter.Stands, Masked: letter.Masked})
}
