package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
)

// apiDisableUser takes the email in the body, since an address holds no names.
func apiDisableUser(r *request) error {
	var asked api.Leaver
	if err := decode(r, &asked); err != nil {
		return err
	}
	if asked.Email == "" {
		return field.Refuse("email", "is required")
	}
	leaver, err := r.app.DisableUser(r.ctx, r.actor, storable(asked.Email))
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.AccountOf(leaver.User))
}
