package server

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// problemKinds are part of the API's contract.
var problemKinds = map[int]string{
	http.StatusBadRequest:            "malformed",
	http.StatusUnauthorized:          "unauthorized",
	http.StatusForbidden:             "forbidden",
	http.StatusNotFound:              "not-found",
	http.StatusMethodNotAllowed:      "method-not-allowed",
	http.StatusConflict:              "refused",
	http.StatusRequestEntityTooLarge: "too-large",
	http.StatusUnsupportedMediaType:  "not-json",
	http.StatusTooManyRequests:       "too-many-requests",
	http.StatusInternalServerError:   "internal",
	http.StatusServiceUnavailable:    "unavailable",
}

func (r *request) sendProblem(err error, why refusal) error {
	problem := api.Problem{Title: why.title, Status: why.status, Detail: why.text, RequestID: requestID(r)}
	kind := problemKinds[why.status]
	faults, _ := errors.AsType[field.Problems](err)
	faults = firstFew(faults)
	switch stale, isStale := errors.AsType[*app.Stale](err); {
	case errors.Is(err, app.ErrNotFound):
		problem.Detail = "There is no such case, decision, notice, life or address."
	case why.status == http.StatusUnauthorized:
		r.Response().Header().Set("WWW-Authenticate", `Bearer realm="Facdesk"`)
	case errors.Is(err, app.ErrKeyReused):
		problem.Status = http.StatusUnprocessableEntity
		problem.Title = "The Idempotency-Key is taken"
		kind = "key-reused"
	case errors.Is(err, trail.ErrRestored):
		problem.Title = "The desk has been restored"
		kind = "restored"
	case isStale:
		kind = "stale"
		problem.Title = "The case has changed"
		if strings.HasPrefix(r.page.Path, api.Prefix+"/policies/") {
			problem.Title = "The policy has changed"
		}
		problem.Detail = cmp.Or(stale.Remedy, "The case is no longer as this request took it to be. Get it again, and check it.")
		for _, event := range stale.Since {
			problem.Since = append(problem.Since, event.Who+": "+event.Summary)
		}
	case slices.ContainsFunc(faults, func(p field.Problem) bool { return p.Field != "" }):
		problem.Status = http.StatusUnprocessableEntity
		problem.Title = "The request is not valid"
		problem.Detail = faults.Error()
		kind = "invalid"
		for _, fault := range faults {
			problem.Errors = append(problem.Errors, api.Fault{Field: fault.Field, Message: fault.Message})
		}
	}
	problem.Type = "urn:facdesk:problem:" + kind
	body, err := strictjson.Encode(problem)
	if err != nil {
		return err
	}
	return r.Blob(problem.Status, "application/problem+json", append(body, '\n'))
}
