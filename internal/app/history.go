package app

import (
	"cmp"
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/trail"
)

func (w *work) events(filter db.LinkFilter) ([]trail.Event, error) {
	links, err := w.Links(filter)
	events := make([]trail.Event, len(links))
	for i := 0; i < len(links) && err == nil; i++ {
		events[i].Entry, err = links[i].Entry()
		events[i].Hash, events[i].Who = links[i].Hash, cmp.Or(links[i].ActorName, events[i].Operator, "Facdesk")
	}
	return events, err
}

// staleEvents is the most that a refusal lists.
const staleEvents = 10

// stale is the error that says what the last few matching entries changed.
func (w *work) stale(filter db.LinkFilter, count int) error {
	filter.NewestFirst, filter.Limit = true, min(max(count, 1), staleEvents)
	since, err := w.events(filter)
	if err != nil {
		return err
	}
	slices.Reverse(since)
	return &Stale{Since: since}
}

// History is a case's part of the trail, newest first.
func (a *App) History(ctx context.Context, actor Actor, ref desk.Ref) ([]trail.Event, error) {
	return view(ctx, a, actor, desk.ReadCases, func(w *work) ([]trail.Event, error) {
		return w.events(db.LinkFilter{Case: string(ref), NewestFirst: true})
	})
}
