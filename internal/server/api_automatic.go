package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

func apiAutomaticCover(r *request, view *desk.CaseView) error {
	return answer(r, http.StatusOK, api.AutomaticCoverOf(view))
}

func apiPlaceAutomatically(r *request, in api.AutomaticPlacement) error {
	if in.Worksheet == "" {
		return field.Refuse("worksheet", "is required: the hash that the case's automatic cover gives for a pool that takes all of it")
	}
	choice := in.Choice()
	choice.Worksheet = in.Worksheet
	choice.Reason = string(in.Reason)
	return r.app.PlaceAutomatically(r.ctx, r.actor, r.at(in.Seen), choice)
}

func apiTakePool(r *request, in api.PoolChoice) error {
	return r.app.TakePool(r.ctx, r.actor, r.at(in.Seen), in.Choice())
}

func apiGiveUpPool(r *request, in api.Seen) error { return r.app.GiveUpPool(r.ctx, r.actor, r.at(in)) }
