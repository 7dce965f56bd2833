package server

import (
	"fmt"
	"mime"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

func apiListPapers(r *request, c *desk.Case) error {
	return answer(r, http.StatusOK, api.PapersOf(c, r.page.Today()))
}

func apiAddPaper(r *request) error {
	if r.Request().ContentLength > desk.MaxPaperBytes {
		return echo.NewHTTPError(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("The body is more than %d MiB, which is the limit.", desk.MaxPaperBytes>>20))
	}
	// The name is in a header, since it may name the life and so must stay out of the address.
	_, disposition, _ := mime.ParseMediaType(r.Request().Header.Get("Content-Disposition"))
	if disposition["filename"] == "" {
		return field.Refuse("Content-Disposition", `must give the file's name, as in attachment; filename="aps.pdf"`)
	}
	if strings.HasPrefix(r.Request().Header.Get("Content-Type"), "multipart/form-data") {
		return field.Refuse("Content-Type", "must not be a form's: send the file itself as the body")
	}
	added, err := r.app.AddPaper(r.ctx, r.actor, r.ref(), paperName(disposition["filename"]), r.Request().Body)
	if err != nil {
		return err
	}
	c, err := r.app.Case(r.ctx, r.actor, r.ref())
	if err != nil {
		return err
	}
	status := http.StatusOK
	if added.Changed {
		status = http.StatusCreated
	}
	return answer(r, status, api.PapersOf(c, r.page.Today()).Items[added.Number-1])
}

// changingPapers decodes a body, gives its command, and answers with the papers as they then stand.
func changingPapers[T any](command func(*request, T) error) func(*request) error {
	return func(r *request) error {
		var input T
		if err := decode(r, &input); err != nil {
			return err
		}
		if err := command(r, input); err != nil {
			return err
		}
		return onStored(apiListPapers)(r)
	}
}

func apiWithdrawPaper(r *request, in api.PaperWithdrawal) error {
	return r.app.WithdrawPaper(r.ctx, r.actor, r.ref(), r.numberInPath(), string(in.Reason))
}

func apiMarkPapersSent(r *request, in api.PapersSent) error {
	return r.app.MarkPapersSent(r.ctx, r.actor, r.ref(), r.reinsurer(), in.Papers, in.SentOn)
}

func apiMarkPapersUnsent(r *request, in api.PaperChoice) error {
	return r.app.MarkPapersUnsent(r.ctx, r.actor, r.ref(), r.reinsurer(), in.Papers)
}
