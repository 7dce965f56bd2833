package server

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/web/form"
)

const maxKeyBytes = 200

func (r *request) readJSON() (err error) {
	if isTransfer(r.Context) {
		return nil
	}
	request := r.Request()
	tooLarge := echo.NewHTTPError(http.StatusRequestEntityTooLarge,
		fmt.Sprintf("The body is more than %d MiB, which is the limit.", maxFormBytes>>20))
	if request.ContentLength > maxFormBytes {
		return tooLarge
	}
	r.json, err = io.ReadAll(http.MaxBytesReader(r.Response(), request.Body, maxFormBytes))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return tooLarge
	}
	if err != nil {
		return echo.NewHTTPError(http.StatusBadRequest, "The body did not arrive whole.")
	}
	kind, _, _ := mime.ParseMediaType(request.Header.Get("Content-Type"))
	r.json = strictjson.Trim(r.json)
	if len(r.json) == 0 {
		r.json = []byte("{}")
	} else if kind != "application/json" && kind != "application/merge-patch+json" {
		return echo.NewHTTPError(http.StatusUnsupportedMediaType, "Send the header Content-Type: application/json.")
	}
	return r.readIdempotencyKey()
}

func (r *request) readIdempotencyKey() error {
	request := r.Request()
	key := strings.Trim(request.Header.Get("Idempotency-Key"), `"`)
	if len(key) > maxKeyBytes {
		return field.Refuse("Idempotency-Key", "has %d bytes; the limit is %d", len(key), maxKeyBytes)
	}
	if key == "" {
		return nil
	}
	r.actor.Request = fmt.Sprintf("api %x", sha256.Sum256([]byte(key)))
	r.actor.Repeated = new(false)
	// Layout and the order of fields do not make another request. What is not JSON is refused when it is decoded.
	content := jsontext.Value(slices.Clone(r.json))
	_ = content.Canonicalize()
	r.actor.Content = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, request.Method, " ", r.page.Path, " ", content)))
	return nil
}

// decode reads the body over the defaults in target.
func decode[T any](r *request, target *T) error {
	err := strictjson.Decode(r.json, target)
	if err == nil {
		return nil
	}
	const notAnObject = "The body must be one JSON object. "
	body := jsontext.Value(r.json)
	if !body.IsValid() {
		// The fault in its syntax is given, and not one in a field before that.
		fault := strictjson.Decode(r.json, new(jsontext.Value))
		return echo.NewHTTPError(http.StatusBadRequest, notAnObject+form.Sentence(fmt.Sprint(fault)))
	}
	if body.Kind() != '{' {
		return echo.NewHTTPError(http.StatusBadRequest, notAnObject+"It must hold one JSON object")
	}
	if ps, _ := errors.AsType[field.Problems](err); len(ps) > 0 && ps[0].Field == "" {
		return echo.NewHTTPError(http.StatusBadRequest, notAnObject+form.Sentence(ps.Error()))
	}
	return err
}
