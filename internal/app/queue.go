package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/reconsider"
)

// Queue gives a page of the cases that wait, the most urgent first. A page past the end gives the last, since the queue shrinks.
func (a *App) Queue(ctx context.Context, actor Actor, filter desk.QueueFilter) (*desk.Queue, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.Queue, error) {
		var only *access.User
		if filter.Mine {
			only = &actor.User
		}
		entries, leftOut, err := w.QueueEntries(w.Today(), only)
		if err != nil {
			return nil, err
		}
		places, counts := desk.SortQueue(entries, filter, &actor.User, w.Today())
		counts.Everyone += leftOut
		filter.Page = max(1, min(filter.Page, (len(places)+filter.Size-1)/filter.Size))
		q := &desk.Queue{QueueFilter: filter, Counts: counts, Total: len(places), HasCases: true}
		toReconsider, err := w.PoliciesToReconsider(w.Today().AddDays(reconsider.NearDays))
		if err != nil {
			return nil, fmt.Errorf("finding the policies to reconsider: %w", err)
		}
		q.ToReconsider = len(toReconsider)
		if len(places) == 0 {
			q.HasCases, err = w.HasCases()
			return q, err
		}
		q.Rows, err = w.queueRows(places[(filter.Page-1)*filter.Size:min(filter.Page*filter.Size, len(places))], &actor.User)
		return q, err
	})
}

func (w *work) queueRows(places []desk.QueuePlace, user *access.User) ([]desk.QueueRow, error) {
	ids := make([]int64, len(places))
	for i, place := range places {
		ids[i] = place.CaseID
	}
	cases, err := w.CasesByID(ids)
	if err != nil {
		return nil, err
	}
	approved, err := w.ApprovedVersions()
	if err != nil {
		return nil, fmt.Errorf("loading the library: %w", err)
	}
	impairments := approved.On(w.Today()).Impairments()
	rows := make([]desk.QueueRow, len(places))
	for _, c := range cases {
		i := slices.Index(ids, c.ID)
		rows[i] = c.QueueRow(places[i], w.Act, user, approved.On(c.AppliedOn), impairments)
	}
	return rows, nil
}
