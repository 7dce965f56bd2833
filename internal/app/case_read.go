package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// Case loads a case as it is stored, without pricing it.
func (a *App) Case(ctx context.Context, actor Actor, ref desk.Ref) (*desk.Case, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.Case, error) { return w.Case(ref) })
}

// CasePage picks cases for a program.
type CasePage = db.CasePage

// PageOfCases loads the cases that match, and gives the trail's last entry at that moment.
func (a *App) PageOfCases(ctx context.Context, actor Actor, page CasePage) (cases []*desk.Case, asOf trail.Head, err error) {
	asOf, err = view(ctx, a, actor, access.ReadCases, func(w *work) (trail.Head, error) {
		head, headErr := w.TrailHead()
		all, allErr := w.Reinsurers()
		if err := cmp.Or(headErr, allErr, w.CheckBookmark(page.ChangedAfter)); err != nil {
			return head, err
		} else if page.Reinsurer != "" && library.FindReinsurer(all, page.Reinsurer) == nil {
			return head, field.Refuse("reinsurer", "must be a reinsurer's key, not %.40q", page.Reinsurer)
		}
		cases, err = w.PageOfCases(page)
		return head, err
	})
	return cases, asOf, err
}

// CaseView loads a case and prices it.
func (a *App) CaseView(ctx context.Context, actor Actor, ref desk.Ref) (*desk.CaseView, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.CaseView, error) { return w.caseView(ref) })
}

func (w *work) caseView(ref desk.Ref) (*desk.CaseView, error) {
	c, err := w.Case(ref)
	if err != nil {
		return nil, err
	}
	f := &desk.CaseView{Case: c, Act: w.Act, CanMail: w.canMail}
	var errs [5]error
	var exposure desk.Exposure
	f.Library, errs[0] = w.LibraryOn(c.AppliedOn)
	f.Reinsurers, errs[1] = w.Reinsurers()
	f.Duplicates, errs[2] = w.duplicates(c.Life)
	exposure, errs[3] = w.exposureBeside(c)
	if slices.ContainsFunc(c.Notices, func(n *desk.Notice) bool { return n.Mail != "" }) {
		f.Mails, errs[4] = w.CaseMails(c.ID)
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	if d := c.Decision(); d != nil {
		decided, err := w.decision(ref, d.Number)
		if err != nil {
			return nil, err
		}
		f.Record, f.Recorded = decided.Record, decided.Pricing
	}
	c.CheckReadings(w.Act, f.Library)
	if last := len(c.Decisions); last > 0 && c.Decisions[last-1].Override {
		if f.Judged, err = w.judgement(c, last); err != nil {
			return nil, err
		}
	}
	f.AlreadyKept = c.KeptBeside(f.Library, w.Today(), exposure)
	f.Live, err = c.Price(f.Library, w.Today(), f.AlreadyKept)
	if _, lacking := errors.AsType[field.Problems](err); lacking {
		f.Fault = err.Error()
	} else if err != nil {
		return nil, err
	}
	f.Limits = c.Limits(f.Library, exposure, f.Pricing())
	// Alone on its life and at the age that it was priced on, a case is as it was decided.
	if f.Record != nil && (exposure.Kept > 0 || f.Limits.IssueAge != f.Record.Origin.IssueAge) {
		f.Excess, err = w.excessOf(c)
		return f, err
	}
	return f, nil
}

// judgement is the entry that approved or rejected a numbered decision, or nil.
func (w *work) judgement(c *desk.Case, number int) (*trail.Event, error) {
	decided, err := w.decisionEvent(c.Ref, number)
	if err != nil {
		return nil, err
	}
	return w.nextOnDecision(decided, desk.KindApproved, desk.KindRejected)
}

// nextOnDecision is the first entry of some kinds after a decision and before the next, or nil.
func (w *work) nextOnDecision(decided trail.Event, kinds ...trail.Kind) (*trail.Event, error) {
	next, err := w.events(db.LinkFilter{Case: decided.Case, Kinds: append(kinds, desk.KindDecided), After: decided.Seq, Limit: 1})
	if err != nil || len(next) == 0 || next[0].Kind == desk.KindDecided {
		return nil, err
	}
	return &next[0], nil
}

// Decided loads one of a case's decisions as the trail has it.
func (a *App) Decided(ctx context.Context, actor Actor, ref desk.Ref, number int) (*desk.RecordedDecision, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.RecordedDecision, error) {
		on, err := w.decision(ref, number)
		if err != nil {
			return nil, err
		}
		if on.Accepted, err = w.nextOnDecision(on.Event, desk.KindAccepted); err != nil {
			return nil, err
		}
		on.Judged, err = w.nextOnDecision(on.Event, desk.KindApproved, desk.KindRejected)
		return on, err
	})
}

func (w *work) decision(ref desk.Ref, number int) (*desk.RecordedDecision, error) {
	event, err := w.decisionEvent(ref, number)
	if err != nil {
		return nil, err
	}
	return w.onRecord(event)
}

func (w *work) decisionEvent(ref desk.Ref, number int) (trail.Event, error) {
	if number < 1 {
		return trail.Event{}, ErrNotFound
	}
	events, err := w.events(db.LinkFilter{Case: string(ref), Kinds: []trail.Kind{desk.KindDecided}, Skip: number - 1, Limit: 1})
	if err != nil {
		return trail.Event{}, err
	} else if len(events) > 0 {
		return events[0], nil
	}
	for _, entry := range w.entries { // this command may have made it
		if entry.Case == string(ref) && entry.Kind == desk.KindDecided {
			return trail.Event{Entry: *entry}, nil
		}
	}
	return trail.Event{}, ErrNotFound
}

func (w *work) onRecord(event trail.Event) (*desk.RecordedDecision, error) {
	record := &desk.DecisionRecord{}
	err := strictjson.Decode(event.Record, record)
	pricing := &desk.Pricing{Origin: record.Origin, Result: record.Result, Offers: record.Offers}
	if err == nil {
		if pricing.Document, err = w.Worksheet(record.Worksheet); err != nil && !errors.Is(err, ErrNotFound) {
			return nil, err // the database's fault, and not the record's
		}
	}
	if err == nil {
		pricing.Worksheet, err = placement.ReadWorksheet(pricing.Document)
	}
	if err != nil {
		return nil, fmt.Errorf("the decision in trail entry %d cannot be read: %s", event.Seq, err.Error())
	}
	return &desk.RecordedDecision{Event: event, Record: record, Pricing: pricing}, nil
}

func (w *work) duplicates(life desk.Life) ([]desk.Life, error) {
	namesakes, err := w.Namesakes(life)
	return slices.DeleteFunc(namesakes, func(other desk.Life) bool { return !life.Resembles(other) }), err
}

// FindCases gives a page of cases for each filter, all as of one moment.
func (a *App) FindCases(ctx context.Context, actor Actor, filters ...desk.Filter) ([]desk.Listing, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (listings []desk.Listing, err error) {
		for _, filter := range filters {
			if err := desk.CheckSearch(filter.Words); err != nil {
				return nil, err
			}
		}
		listings = make([]desk.Listing, len(filters))
		for i := 0; i < len(filters) && err == nil; i++ {
			listings[i].Filter = filters[i]
			listings[i].Cases, listings[i].Total, err = w.FindCases(filters[i], w.Today())
		}
		return listings, err
	})
}
