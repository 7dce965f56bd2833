package app

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/trail"
)

// CaseRevision names a case, and the Revision of it that the user saw.
type CaseRevision struct {
	Ref  desk.Ref
	Seen int
}

// Latest stands for whatever revision the case has.
const Latest = math.MaxInt

// caseWork is work on one locked case, with the library of its application date.
type caseWork struct {
	*work
	c   *desk.Case
	lib *library.Library
}

func (a *App) changeCase(ctx context.Context, actor Actor, permission access.Permission, at CaseRevision, rule func(caseWork) error) error {
	return a.change(ctx, actor, permission, func(w *work) error { return w.changeCase(at, rule) })
}

// changeCase is the way of every command on a case: lock, load, catch up with expiries, ask the rule, and store.
func (w *work) changeCase(at CaseRevision, rule func(caseWork) error) error {
	c, err := w.LockCase(at.Ref)
	if err != nil {
		return err
	}
	if at.Seen > c.Revision && at.Seen != Latest {
		return field.Refuse("revision", "is %d, but the case has only reached %d", at.Seen, c.Revision)
	}
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	was := foundAs(c)
	c.CheckReadings(w.Act, lib)
	c.Expire(w.Act)
	expired := c.TakeEvents()
	err = rule(caseWork{w, c, lib})
	if errors.Is(err, desk.ErrStale) {
		return w.staleCase(at, c.StoredRevision, len(expired) > 0)
	}
	if err != nil {
		return err
	}
	for _, entry := range expired {
		entry.Unattended = true
	}
	return caseWork{w, c, lib}.store(was, append(expired, c.TakeEvents()...))
}

func (w *work) staleCase(at CaseRevision, stored int, expired bool) error {
	switch {
	case stored > at.Seen:
		noRevision := []trail.Kind{
			kindDownload, kindCaseErased, kindRecommendationChanged, kindMailFiled, desk.KindMailed, desk.KindMailFailed,
		}
		return w.stale(db.LinkFilter{Case: string(at.Ref), Except: noRevision}, stored-at.Seen)
	case w.token != 0:
		return &Stale{}
	case expired:
		return field.Refuse("", "An offer has expired since you opened the page. Check the case again.")
	case at.Seen == Latest:
		return &Stale{}
	}
	return field.Refuse("", "The library, a reinsurer's capacity, or what is kept on this life, has changed since you opened the page. "+
		"Check the figures again.")
}

// found is a case as a command found it. A new one's is the zero value.
type found struct {
	stateHash  string
	activity   activity.Before
	notices    int
	kept       money.Dollars
	lives      []desk.Life
	correcting bool
	state      desk.State
	policy     inforce.Policy
}

func foundAs(c *desk.Case) found {
	policy := c.Policy
	policy.Cessions = slices.Clone(policy.Cessions)
	return found{
		state:      c.State,
		policy:     policy,
		stateHash:  c.StateHash(),
		activity:   activity.Of(c),
		notices:    len(c.Notices),
		kept:       c.CountedKept(),
		lives:      c.Lives(),
		correcting: c.Correcting != 0,
	}
}

// store writes a case that has changed.
func (w caseWork) store(was found, entries []*trail.Entry) error {
	if len(entries) == 0 {
		return nil
	}
	w.c.WriteRevisedSheets(w.Act, w.lib)
	entries[0].StateBefore = was.stateHash
	entries[len(entries)-1].StateAfter = w.c.StateHash()
	for _, entry := range entries {
		w.add(entry)
	}
	w.c.CheckReadings(w.Act, w.lib) // it may just have been reopened
	if err := w.SaveCase(w.c, w.Act); err != nil {
		return err
	}
	// A new decision fits by construction. Retention that is given up may end a breach, and a correction or an event may start one.
	if w.c.CountedKept() < was.kept || was.correcting || w.c.CountedKept() > was.kept && was.state.In(desk.Issued...) {
		w.noteLivesChanged(append(w.c.Lives(), was.lives...))
	}
	for _, life := range append(w.c.Lives(), was.lives...) {
		w.noteCoverChanged(life.ID)
	}
	if err := w.queueNotices(was.notices); err != nil {
		return err
	}
	if err := w.noteActivity(was.activity, w.c, w.lib, entries); err != nil {
		return err
	}
	return w.followCase(was, entries)
}

// refreshCase works out again what lists and queues show of a case. It changes no fact, so it logs nothing.
func (w *work) refreshCase(ref desk.Ref) error {
	c, err := w.LockCase(ref)
	if err != nil {
		return err
	}
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	c.CheckReadings(w.Act, lib)
	if c.Retained() > 0 {
		w.noteLivesChanged(c.Lives())
	}
	return w.SaveCase(c, w.Act)
}
