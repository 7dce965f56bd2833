package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/strictjson"
)

func inAPI(c echo.Context) bool {
	return c.Request().URL.Path == api.Prefix || strings.HasPrefix(c.Request().URL.Path, api.Prefix+"/")
}

// noSuchCall tells a wrong method from a wrong address.
func noSuchCall(r *request) error {
	asked := strings.Split(strings.TrimPrefix(r.page.Path, api.Prefix), "/")
	var allowed []string
	for _, call := range calls {
		if slices.EqualFunc(strings.Split(call.path, "/"), asked, fitsPathPart) {
			allowed = append(allowed, call.method)
		}
	}
	if allowed == nil {
		return app.ErrNotFound
	}
	r.Response().Header().Set("Allow", strings.Join(allowed, ", "))
	return echo.NewHTTPError(http.StatusMethodNotAllowed, "This address takes "+strings.Join(allowed, " or ")+".")
}

func fitsPathPart(pattern, given string) bool {
	return pattern == given || given != "" && strings.HasPrefix(pattern, ":")
}

// serveCall takes a token and never a cookie, so that a browser's session cannot be borrowed.
func (s *server) serveCall(call call) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := s.begin(c)
		if call.permission == anyone {
			return call.handle(r)
		}
		if err := r.admitBearer(); err != nil {
			return err
		}
		switch {
		case !r.actor.Can(call.permission):
			return app.Forbidden(call.permission)
		case call.path == "":
			return call.handle(r)
		}
		if err := r.checkParameters(call.query); err != nil {
			return err
		}
		if call.method != http.MethodGet && !slices.Contains(fileCalls, call.path) {
			if err := r.readJSON(); err != nil {
				return err
			}
		}
		return call.handle(r)
	}
}

func (r *request) checkParameters(known []string) error {
	for _, name := range slices.Sorted(maps.Keys(r.QueryParams())) {
		if !slices.Contains(known, name) {
			return field.Refuse(fmt.Sprintf("%.40s", name), "is not a known parameter: this takes %s", cmp.Or(prose.Join(known), "none"))
		}
	}
	return nil
}

// admitBearer counts a bad token against its address too, so that guessing is throttled.
func (r *request) admitBearer() error {
	refusal := r.identifyBearer()
	if _, badToken := errors.AsType[app.BadToken](refusal); refusal != nil && !badToken {
		return refusal
	}
	if err := r.admit(); err != nil {
		return err
	}
	return refusal
}

func (r *request) identifyBearer() (err error) {
	words := strings.Fields(r.Request().Header.Get("Authorization"))
	if len(words) != 2 || !strings.EqualFold(words[0], "Bearer") {
		return app.BadToken("missing: send the header Authorization: Bearer TOKEN")
	}
	ctx, cancel := context.WithTimeout(r.ctx, firstAnswerTimeout)
	defer cancel()
	r.actor, r.page.Act, err = r.app.ActorOfToken(ctx, access.Token(words[1]))
	return err
}

func answer[T any](r *request, status int, value T) error {
	body, err := strictjson.Encode(value)
	if err != nil {
		return err
	}
	if r.actor.Repeated != nil && *r.actor.Repeated {
		r.Response().Header().Set("Idempotent-Replayed", "true")
	}
	return r.JSONBlob(status, append(body, '\n'))
}

// wholeParam reads a parameter that may be left out.
func (r *request) wholeParam(ps *field.Problems, name string, otherwise, low, high int64) int64 {
	text := r.QueryParam(name)
	if text == "" {
		return otherwise
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || value < low || value > high {
		ps.Add(name, "must be a whole number from %d to %d, not %.30q", low, high, text)
	}
	return value
}

func (r *request) cursorAndLimit(ps *field.Problems) (api.Cursor, int) {
	cursor, ok := api.ReadCursor(r.QueryParam("cursor"))
	if !ok {
		ps.Add("cursor", "must be a next_cursor that this API gave")
	}
	return cursor, int(r.wholeParam(ps, "limit", api.DefaultLimit, 1, api.MaxLimit))
}

func apiMe(r *request) error { return answer(r, http.StatusOK, api.MeOf(r.actor.Token, r.page.Act)) }

func apiLibrary(r *request, versions *library.AllVersions) error {
	return answer(r, http.StatusOK, api.LibraryOf(versions, r.page.Today()))
}
