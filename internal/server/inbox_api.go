package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// inboxPath is a call whose body is a file, and not JSON.
const inboxPath = "/inbox"

func apiAddMail(r *request) error {
	data, err := r.fileBody("message", mailfile.MaxBytes)
	if err != nil {
		return err
	}
	id, added, err := r.app.AddMail(r.ctx, r.actor, app.NewMail{Data: data})
	if err != nil {
		return err
	}
	if !added {
		return answer(r, http.StatusOK, api.InboxReceipt{ID: id, Repeated: true})
	}
	return answer(r, http.StatusCreated, api.InboxReceipt{ID: id})
}
