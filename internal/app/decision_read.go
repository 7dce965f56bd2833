package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/trail"
)

// resolution is the entry that approved or rejected a numbered decision, or nil.
func (w *work) resolution(ref desk.Ref, number int) (*trail.Event, error) {
	decided, err := w.decisionEvent(ref, number)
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
		on.Resolution, err = w.nextOnDecision(on.Event, desk.KindApproved, desk.KindRejected)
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

// onRecord reads a decision by the rules of the engine that made it.
func (w *work) onRecord(event trail.Event) (*desk.RecordedDecision, error) {
	record, err := audit.ReadRecord(event.Record)
	if err != nil {
		return nil, unreadableDecision(event, err)
	}
	document, err := w.Worksheet(record.Worksheet)
	if errors.Is(err, ErrNotFound) {
		return nil, unreadableDecision(event, err)
	}
	if err != nil {
		return nil, fmt.Errorf("loading the worksheet of trail entry %d: %w", event.Seq, err)
	}
	worksheet, err := placement.ReadRecorded(document, record.Result)
	if err != nil {
		return nil, unreadableDecision(event, err)
	}
	pricing := &desk.Pricing{Worksheet: worksheet, Document: document, Origin: record.Origin, Result: record.Result, Offers: record.Offers}
	return &desk.RecordedDecision{Event: event, Record: record, Pricing: pricing}, nil
}

// unreadableDecision hides the cause's type, since a damaged record is neither the user's mistake nor a missing page.
func unreadableDecision(event trail.Event, cause error) error {
	if newer, ok := errors.AsType[*placement.NewerError](cause); ok {
		return field.Refuse("", "The decision in trail entry %d cannot be shown: %v.", event.Seq, newer)
	}
	return fmt.Errorf("the decision in trail entry %d cannot be read: %s", event.Seq, cause.Error())
}
