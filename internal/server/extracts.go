package server

import (
	"context"
	"time"

	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/templates"
)

func listExtracts(r *request) error {
	bookings, err := r.app.Extracts(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return r.draw(templates.Extracts{Bookings: bookings}.Draw)
}

const outcomesPerPage = 200

func showExtract(r *request, versions *library.AllVersions) error {
	paging := templates.Paging{Page: pageNumber(r.QueryParam("page")), Size: outcomesPerPage}
	found, err := r.app.Extract(r.ctx, r.actor, number(r.Param("id")), (paging.Page-1)*paging.Size, paging.Size)
	if err != nil {
		return err
	}
	paging.Total = found.Outcomes
	if !found.Finished() && !r.QueryParams().Has("still") {
		r.Response().Header().Set("Refresh", "2")
	}
	page := templates.ExtractPage{Booking: found.Booking, Listed: found.Listed, Paging: paging, Library: versions}
	return r.draw(page.Draw)
}

// extractWait is how long a request waits for an extract to be booked, before it shows the progress instead.
const extractWait = 3 * time.Second

// bookExtract gives the booking as it stands after a short wait, or nil if there was nothing new. The work outlasts the request, and
// if the program stops first, maintenance finishes it.
func (r *request) bookExtract(e *extract.Extract, decision extract.Decision, upload string) (*extract.Booking, error) {
	id, err := r.app.DecideExtract(r.ctx, r.actor, e, decision, upload)
	if err != nil || id == 0 {
		return nil, err
	}
	finished := make(chan struct{})
	go r.server.finishExtracts(context.WithoutCancel(r.ctx), finished)
	select {
	case <-finished:
	case <-time.After(extractWait):
	}
	found, err := r.app.Extract(context.WithoutCancel(r.ctx), r.actor, id, 0, 0)
	return &found.Booking, err
}

func (s *server) finishExtracts(ctx context.Context, finished chan<- struct{}) {
	defer close(finished)
	if err := s.app.FinishExtracts(ctx); err != nil {
		s.Log.Error("an extract stopped part way, and maintenance will take it up", "error", err)
	}
}
