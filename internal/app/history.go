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

// LogFilter picks entries for the audit log.
type LogFilter = db.LinkFilter

// AuditLog gives the matching entries, newest first, and how many match in all.
func (a *App) AuditLog(ctx context.Context, actor Actor, filter LogFilter) (events []trail.Event, total int, err error) {
	events, err = view(ctx, a, actor, desk.ReadTrail, func(w *work) ([]trail.Event, error) {
		filter.NewestFirst = true
		users, usersErr := w.Users()
		events, eventsErr := w.events(filter)
		for i := range events {
			if j := slices.IndexFunc(users, func(u desk.User) bool { return u.ID == events[i].User }); j >= 0 {
				events[i].Whom = users[j].Name
			}
			events[i].Record = nil // an export of many decisions would hold every one
		}
		total, err = w.CountLinks(filter)
		return events, cmp.Or(usersErr, eventsErr, err)
	})
	return events, total, err
}

// TrailKinds lists the kinds of event that the trail has.
func (a *App) TrailKinds(ctx context.Context, actor Actor) ([]trail.Kind, error) {
	return view(ctx, a, actor, desk.ReadTrail, func(w *work) ([]trail.Kind, error) { return w.Kinds() })
}
