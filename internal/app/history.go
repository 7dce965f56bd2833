package app

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

func (w *work) events(filter db.LinkFilter) ([]trail.Event, error) {
	links, err := w.Links(filter)
	if err != nil {
		return nil, fmt.Errorf("reading the trail: %w", err)
	}
	events := make([]trail.Event, len(links))
	for i := range links {
		events[i], err = eventOf(&links[i])
		if err != nil {
			return nil, err
		}
	}
	return events, nil
}

func eventOf(link *db.StoredLink) (trail.Event, error) {
	entry, err := link.Entry()
	event := trail.Event{Entry: entry, Hash: link.Hash, Who: cmp.Or(link.ActorName, entry.Operator, "Facdesk")}
	if entry.Token != 0 {
		event.Who += fmt.Sprintf(" (API token %d)", entry.Token)
	}
	return event, err
}

// staleEvents is the most that a refusal lists.
const staleEvents = 10

// stale is the error that says what the last few matching entries changed.
func (w *work) stale(filter db.LinkFilter, count int) error {
	filter.NewestFirst = true
	filter.Limit = min(max(count, 1), staleEvents)
	since, err := w.events(filter)
	if err != nil {
		return err
	}
	slices.Reverse(since)
	return &Stale{Since: since}
}

// History is a case's part of the trail, newest first.
func (a *App) History(ctx context.Context, actor Actor, ref desk.Ref) ([]trail.Event, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) ([]trail.Event, error) {
		return w.events(db.LinkFilter{Case: string(ref), NewestFirst: true})
	})
}

// LogFilter picks entries for the audit log.
type LogFilter = db.LinkFilter

// AuditLog gives the matching entries, newest first, and how many match in all.
func (a *App) AuditLog(ctx context.Context, actor Actor, filter LogFilter) (entries []audit.LogEntry, total int, err error) {
	entries, err = view(ctx, a, actor, access.ReadTrail, func(w *work) ([]audit.LogEntry, error) {
		users, err := w.Users()
		if err != nil {
			return nil, fmt.Errorf("listing the users: %w", err)
		}
		versions, err := w.allVersions()
		if err != nil {
			return nil, err
		}
		tableUsers, err := w.TableUsers()
		if err != nil {
			return nil, err
		}
		filter.NewestFirst = true
		filter.ItsItems = tableUsers.ItemsConcerning(library.Key(filter.Reinsurer))
		events, err := w.events(filter)
		if err != nil {
			return nil, err
		}
		for i := range events {
			if j := slices.IndexFunc(users, func(u access.User) bool { return u.ID == events[i].User }); j >= 0 {
				events[i].Whom = users[j].Name
			}
		}
		total, err = w.CountLinks(filter)
		return audit.LogEntries(events, versions, tableUsers.TableOwners()), err
	})
	return entries, total, err
}

// StoredEntry is an entry with the very bytes that its hash covers.
type StoredEntry struct {
	trail.Event
	Previous trail.Hash
	Body     []byte
}

// Entries gives part of the trail in order. One case's part is open to anyone who may see the case.
func (a *App) Entries(ctx context.Context, actor Actor, filter LogFilter, since trail.Bookmark) ([]StoredEntry, error) {
	permission := access.ReadTrail
	if filter.Case != "" {
		permission = access.ReadCases
	}
	return view(ctx, a, actor, permission, func(w *work) ([]StoredEntry, error) {
		if err := w.CheckBookmark(since); err != nil {
			return nil, err
		}
		links, err := w.Links(filter)
		if err != nil {
			return nil, fmt.Errorf("reading the trail: %w", err)
		}
		entries := make([]StoredEntry, len(links))
		for i, link := range links {
			event, err := eventOf(&link)
			if err != nil {
				return nil, err
			}
			entries[i] = StoredEntry{Event: event, Previous: link.Previous, Body: link.Body}
		}
		return entries, nil
	})
}

// TrailKinds lists the kinds of event that the trail has.
func (a *App) TrailKinds(ctx context.Context, actor Actor) ([]trail.Kind, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) ([]trail.Kind, error) { return w.Kinds() })
}
