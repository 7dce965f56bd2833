package server

import (
	"context"
	"net/http"

	"github.com/facdesk/facdesk/internal/app"
)

// asksForSample says whether the address of an upload's page asks for the demo's file to try on it.
func (r *request) asksForSample() bool {
	return r.Request().Method == http.MethodGet && r.QueryParams().Has("sample")
}

// deliverSample stays out of the trail, since the file is invented.
func (r *request) deliverSample(name string, build func(context.Context, app.Actor) ([]byte, error)) error {
	return r.deliver("", "a sample "+name, "sample-"+name+".csv", func() ([]byte, error) { return build(r.ctx, r.actor) })
}
