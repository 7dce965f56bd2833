package server

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/web/form"
)

// call is one route of the API, below api.Prefix.
type call struct {
	method, path string
	permission   access.Permission
	handle       func(*request) error
	// query lists the parameters that it takes. Any other is refused, since a misspelt filter would match everything.
	query []string
}

var (
	paged       = []string{"cursor", "limit"}
	formatted   = []string{"format"}
	caseFilters = append([]string{"state", "application", "policy_number", "reinsurer", "step", "changed_after"}, paged...)
)

var calls = []call{
	{http.MethodGet, "/openapi.json", anyone, func(r *request) error { return r.JSONBlob(http.StatusOK, api.Document) }, nil},
	{http.MethodGet, "/me", access.SignedIn, apiMe, nil},
	{http.MethodGet, "/library", access.ReadLibrary, onLibrary(apiLibrary), nil},

	{http.MethodGet, "/cases", access.ReadCases, apiListCases, caseFilters},
	{http.MethodPost, "/cases", access.WorkCases, apiOpenCase, nil},
	{http.MethodGet, "/cases/:ref", access.ReadCases, apiShowCase, nil},
	{http.MethodPatch, "/cases/:ref", access.WorkCases, onStored(apiAmendCase), nil},
	{http.MethodPost, "/cases/:ref/close", access.WorkCases, changing(apiCloseCase), nil},
	{http.MethodPost, "/cases/:ref/reopen", access.WorkCases, changing(apiReopen), nil},
	{http.MethodPost, "/cases/:ref/reassign", access.ReassignCases, changing(apiReassign), nil},
	{http.MethodPost, "/cases/:ref/notes", access.WorkCases, changing(apiAddNote), nil},
	{http.MethodGet, "/cases/:ref/notices/:number", access.ReadCases, onStored(apiShowNotice), nil},
	{http.MethodPost, "/cases/:ref/notices/:number/sent", access.WorkCases, changing(apiMarkSent), nil},
	{http.MethodPost, "/cases/:ref/breach", access.ApproveOverrides, changing(apiAnswerBreach), nil},
	{http.MethodPost, "/cases/:ref/diary", access.WorkCases, changing(apiClearDiary), nil},
	{http.MethodGet, "/lives", access.ReadCases, apiListLives, append([]string{"policy_number"}, paged...)},
	{http.MethodGet, "/lives/:id", access.ReadCases, apiShowLife, nil},
	{http.MethodPost, "/lives/:id/policies", access.WorkCases, apiSavePolicy, nil},

	{http.MethodPost, "/cases/:ref/shop", access.WorkCases, changing(apiShop), nil},
	{http.MethodGet, "/cases/:ref/offers", access.ReadCases, onStored(apiListOffers), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer", access.WorkCases, changing(apiRecordReply), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/reconfirm", access.WorkCases, changing(apiReconfirm), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/chase", access.WorkCases, changing(apiChase), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/follow-up", access.WorkCases, changing(apiFollowUp), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/sent", access.WorkCases, changing(apiCorrectSent), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/reading", access.WorkCases, changing(apiSettleReading), nil},

	{http.MethodGet, "/cases/:ref/recommendation", access.ReadCases, onCase(apiRecommend), nil},
	{http.MethodGet, "/cases/:ref/worksheet", access.ReadCases, onCase(apiWorksheet), nil},
	{http.MethodPost, "/cases/:ref/what-if", access.ReadCases, onCase(apiWhatIf), nil},
	{http.MethodGet, "/cases/:ref/decisions", access.ReadCases, onStored(apiListDecisions), nil},
	{http.MethodPost, "/cases/:ref/decisions", access.WorkCases, changing(apiDecide), nil},
	{http.MethodGet, "/cases/:ref/decisions/:number", access.ReadCases, onStored(apiShowDecision), nil},
	{http.MethodGet, "/cases/:ref/decisions/:number/worksheet", access.ReadCases, onDecision(downloadDecidedWorksheet), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/approve", access.ApproveOverrides, changing(apiJudge(true)), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/reject", access.ApproveOverrides, changing(apiJudge(false)), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/accept", access.WorkCases, changing(apiAccept), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/in-force", access.WorkCases, changing(apiPutInForce), nil},

	{http.MethodGet, "/cases/:ref/history", access.ReadCases, onStored(apiHistory), paged},
	{http.MethodGet, "/trail", access.ReadTrail, apiTrail, append([]string{"after", "after_hash", "kind"}, paged...)},
	{http.MethodGet, "/trail/checkpoints", access.ReadTrail, apiCheckpoints, paged},

	{http.MethodGet, "/reports", access.ReadReports, apiMonths, nil},
	{http.MethodGet, "/reports/:period", access.ReadReports, forPeriod(apiReport), formatted},
	{http.MethodGet, "/reports/:period/bordereaux/:reinsurer", access.ReadReports, forPeriod(apiBordereau), formatted},
	{http.MethodPost, "/reports/:period/close", access.CloseMonths, forPeriod(apiCloseMonth), nil},

	{http.MethodPost, "/users/disable", access.Administer, apiDisableUser, nil},
}

func inAPI(c echo.Context) bool {
	return c.Request().URL.Path == api.Prefix || strings.HasPrefix(c.Request().URL.Path, api.Prefix+"/")
}

// noSuchCall tells a wrong method from a wrong address.
func noSuchCall(r *request) error {
	asked := strings.Split(strings.TrimPrefix(r.page.Path, api.Prefix), "/")
	var allowed []string
	for _, call := range calls {
		if slices.EqualFunc(strings.Split(call.path, "/"), asked, func(part, given string) bool { return part == given || given != "" && strings.HasPrefix(part, ":") }) {
			allowed = append(allowed, call.method)
		}
	}
	if allowed == nil {
		return app.ErrNotFound
	}
	r.Response().Header().Set("Allow", strings.Join(allowed, ", "))
	return echo.NewHTTPError(http.StatusMethodNotAllowed, "This address takes "+strings.Join(allowed, " or ")+".")
}

// serveCall takes a token and never a cookie, so that a browser's session cannot be borrowed.
func (s *server) serveCall(call call) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := s.begin(c)
		if call.permission == anyone {
			return call.handle(r)
		}
		err := r.identifyBearer()
		if _, bad := errors.AsType[app.BadToken](err); err == nil || bad {
			err = cmp.Or(r.admit(), err)
		}
		switch {
		case err != nil:
			return err
		case !r.actor.Can(call.permission):
			return app.Forbidden(call.permission)
		case call.path == "":
			return call.handle(r)
		}
		for _, name := range slices.Sorted(maps.Keys(c.QueryParams())) {
			if !slices.Contains(call.query, name) {
				return field.Refuse(fmt.Sprintf("%.40s", name), "is not a known parameter: this takes %s", cmp.Or(prose.Join(call.query), "none"))
			}
		}
		if call.method != http.MethodGet {
			if err := r.readJSON(); err != nil {
				return err
			}
		}
		return call.handle(r)
	}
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

const maxKeyBytes = 200

func (r *request) readJSON() (err error) {
	request := r.Request()
	tooLarge := echo.NewHTTPError(http.StatusRequestEntityTooLarge, fmt.Sprintf("The body is more than %d MiB, which is the limit.", maxFormBytes>>20))
	if request.ContentLength > maxFormBytes {
		return tooLarge
	}
	r.json, err = io.ReadAll(http.MaxBytesReader(r.Response(), request.Body, maxFormBytes))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return tooLarge
	} else if err != nil {
		return echo.NewHTTPError(http.StatusBadRequest, "The body did not arrive whole.")
	}
	kind, _, _ := mime.ParseMediaType(request.Header.Get("Content-Type"))
	if r.json = strictjson.Trim(r.json); len(r.json) == 0 {
		r.json = []byte("{}")
	} else if kind != "application/json" && kind != "application/merge-patch+json" {
		return echo.NewHTTPError(http.StatusUnsupportedMediaType, "Send the header Content-Type: application/json.")
	}
	key := strings.Trim(request.Header.Get("Idempotency-Key"), `"`)
	if len(key) > maxKeyBytes {
		return field.Refuse("Idempotency-Key", "has %d bytes; the limit is %d", len(key), maxKeyBytes)
	} else if key != "" {
		r.actor.Request = fmt.Sprintf("api %x", sha256.Sum256([]byte(key)))
		r.actor.Repeated = new(false)
		// Layout and the order of fields do not make another request. What is not JSON is refused when it is decoded.
		content := jsontext.Value(slices.Clone(r.json))
		_ = content.Canonicalize()
		r.actor.Content = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, request.Method, " ", r.page.Path, " ", content)))
	}
	return nil
}

// decode reads the body over the defaults in target.
func decode[T any](r *request, target *T) error {
	err := strictjson.Decode(r.json, target)
	malformed := err != nil && !jsontext.Value(r.json).IsValid()
	if malformed {
		err = strictjson.Decode(r.json, new(jsontext.Value)) // the fault in its syntax, and not in a field before that
	}
	if ps, _ := errors.AsType[field.Problems](err); len(ps) > 0 && (ps[0].Field == "" || malformed) {
		return echo.NewHTTPError(http.StatusBadRequest, "The body must be one JSON object. "+form.Sentence(strings.Replace(ps.Error(), "the file", "it", 1)))
	}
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
	value, err := strconv.ParseInt(text, 10, 64)
	if text == "" {
		return otherwise
	} else if err != nil || value < low || value > high {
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
