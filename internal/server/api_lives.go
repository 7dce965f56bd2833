package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
)

func apiShowLife(r *request) error {
	life, err := r.app.LifeFile(r.ctx, r.actor, number(r.Param("id")))
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.LifeOf(life))
}

func apiSavePolicy(r *request) error {
	var input api.NewHolding
	if err := decode(r, &input); err != nil {
		return err
	}
	holding, err := input.Holding()
	if err == nil {
		err = r.app.SaveHolding(r.ctx, r.actor, number(r.Param("id")), holding)
	}
	if err != nil {
		return err
	}
	return apiShowLife(r)
}
