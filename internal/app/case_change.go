package app

import (
	"context"
	"errors"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// At names a case, and the Revision of it that the user saw.
type At struct {
	Ref  desk.Ref
	Seen int
}

// caseWork is work on one locked case, with the library of its application date.
type caseWork struct {
	*work
	c   *desk.Case
	lib *library.Library
}

func (a *App) changeCase(ctx context.Context, actor Actor, permission desk.Permission, at At, rule func(caseWork) error) error {
	return a.change(ctx, actor, permission, func(w *work) error { return w.changeCase(at, rule) })
}

// changeCase is the way of every command on a case: lock, load, catch up with expiries, ask the rule, and store.
func (w *work) changeCase(at At, rule func(caseWork) error) error {
	c, err := w.LockCase(at.Ref)
	if err != nil {
		return err
	}
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	found, stored := c.Facts(), c.Revision
	c.Expire(w.Act)
	expired := c.TakeEvents()
	if err = rule(caseWork{w, c, lib}); errors.Is(err, desk.ErrStale) {
		return w.staleCase(at, stored, len(expired) > 0)
	} else if err != nil {
		return err
	}
	for _, entry := range expired {
		entry.Unattended = true
	}
	return w.storeCase(c, found, append(expired, c.TakeEvents()...))
}

func (w *work) staleCase(at At, stored int, expired bool) error {
	switch {
	case stored > at.Seen:
		return w.stale(db.LinkFilter{Case: string(at.Ref), Except: kindDownload}, stored-at.Seen)
	case expired:
		return field.Refuse("", "An offer has expired since you opened the page. Check the case again.")
	}
	return field.Refuse("", "The library, or what is kept on this life, has changed since you opened the page. Check the figures again.")
}

// storeCase writes a case that has changed. Found is its Facts before the change.
func (w *work) storeCase(c *desk.Case, found string, entries []*trail.Entry) error {
	if len(entries) == 0 {
		return nil
	}
	entries[0].Found, entries[len(entries)-1].Facts = found, c.Facts()
	for _, entry := range entries {
		w.add(entry)
	}
	return w.SaveCase(c, w.Today())
}
