package server

import (
	"cmp"
	"context"
	"errors"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// transferTimeout lets the largest paper through at half a megabit a second.
const transferTimeout = 30 * time.Minute

// isTransfer says whether a request streams papers in or out. Its handler then reads the body, and sets the time allowed.
func isTransfer(c echo.Context) bool {
	switch strings.TrimPrefix(c.Path(), api.Prefix) {
	case "/cases/:ref/papers":
		return c.Request().Method == http.MethodPost
	case "/cases/:ref/papers/:number", "/cases/:ref/packages/:reinsurer/package.zip":
		return true
	}
	return false
}

// transferring lifts the server's timeouts, which happens only once the user is known to have the right.
func transferring(handle func(*request) error) func(*request) error {
	return func(r *request) error {
		ctx, cancel := context.WithTimeout(r.ctx, transferTimeout)
		defer cancel()
		r.ctx = ctx
		deadline, _ := ctx.Deadline()
		connection := http.NewResponseController(r.Response())
		// The answer to an upload that ran out of time must still get out.
		err := errors.Join(connection.SetReadDeadline(deadline), connection.SetWriteDeadline(deadline.Add(requestTimeout)))
		if err != nil {
			return err
		}
		return handle(r)
	}
}

// paperName leaves out the folders that some browsers send.
func paperName(given string) string {
	return typed.Line(storable(given[strings.LastIndexAny(given, `/\`)+1:]))
}

// stream sends a file that a browser saves and never shows.
func (r *request) stream(contentType string, download app.Download) error {
	header := r.Response().Header()
	header.Set("Content-Type", contentType)
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": download.Name})
	header.Set("Content-Disposition", cmp.Or(disposition, "attachment"))
	if download.Bytes > 0 {
		header.Set("Content-Length", strconv.FormatInt(download.Bytes, 10))
	}
	err := download.Write(r.Response())
	if err == nil {
		return nil
	}
	if r.Response().Committed {
		r.Log.Warn("a download was cut off", "request_id", requestID(r), "route", r.Path(), "user", r.actor.ID, "error", err)
		panic(http.ErrAbortHandler) // or the part that has gone would pass for the whole
	}
	for _, name := range []string{"Content-Type", "Content-Disposition", "Content-Length"} {
		header.Del(name)
	}
	return err
}

func downloadPaper(r *request) error {
	download, err := r.app.DownloadPaper(r.ctx, r.actor, r.ref(), r.numberInPath())
	if err != nil {
		return err
	}
	return r.stream("application/octet-stream", download)
}

func downloadPackage(r *request) error {
	which := cmp.Or(r.QueryParam("papers"), "all")
	var ps field.Problems
	field.OneOf(&ps, "papers", which, "all", "unsent")
	if len(ps) > 0 {
		return ps
	}
	download, err := r.app.DownloadPackage(r.ctx, r.actor, r.ref(), r.reinsurer(), which == "unsent")
	if err != nil {
		return err
	}
	return r.stream("application/zip", download)
}
