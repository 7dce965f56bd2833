package server

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// inboxPath is the one call whose body is a file, and not JSON.
const inboxPath = "/inbox"

func apiAddMail(r *request) error {
	kind := r.Request().Header.Get("Content-Type")
	if strings.HasPrefix(kind, "multipart/form-data") || strings.HasPrefix(kind, "application/json") {
		return echo.NewHTTPError(http.StatusUnsupportedMediaType, "Send the message itself as the body, as application/octet-stream.")
	}
	data, err := io.ReadAll(http.MaxBytesReader(r.Response(), r.Request().Body, mailfile.MaxBytes))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return echo.NewHTTPError(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("The message is more than %d MiB, which is the limit.", mailfile.MaxBytes>>20))
	}
	if err != nil {
		return echo.NewHTTPError(http.StatusBadRequest, "The body did not arrive whole.")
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
