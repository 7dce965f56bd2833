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

func (r *request) deliverSample(name string, build func(context.Context, app.Actor) ([]byte, error)) error {
	data, err := build(r.ctx, r.actor)
	if err != nil {
		return err
	}
	if err := r.app.NotePoliciesDownload(r.ctx, r.actor, "a sample "+name); err != nil {
		return err
	}
	return r.download("sample-"+name+".csv", contentTypes[".csv"], data)
}
