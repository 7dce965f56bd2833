package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
)

func apiListLives(r *request) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	filter := desk.LifeFilter{PolicyNumber: typed.Line(r.QueryParam("policy_number")), ByID: true, AfterID: cursor.After, Size: limit}
	if r.QueryParams().Has("policy_number") && filter.PolicyNumber == "" {
		ps.Add("policy_number", "is blank, and would match every life")
	}
	if len(ps) > 0 {
		return ps
	}
	lives, err := r.app.FindLives(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	after := func(life desk.LifeSummary) api.Cursor { return api.Cursor{After: life.ID} }
	return answer(r, http.StatusOK, api.PageOf(lives, limit, after, api.ListedLifeOf))
}

func apiShowLife(r *request) error {
	life, err := r.app.LifeView(r.ctx, r.actor, number(r.Param("id")))
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.LifeOf(life))
}

func apiSavePolicy(r *request) error {
	var input api.NewOutsidePolicy
	if err := decode(r, &input); err != nil {
		return err
	}
	policy, err := input.Read()
	if err != nil {
		return err
	}
	if err := r.app.SaveOutsidePolicy(r.ctx, r.actor, number(r.Param("id")), policy); err != nil {
		return err
	}
	return apiShowLife(r)
}
