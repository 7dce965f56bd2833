package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/trail"
)

// noteActivity works out what a command's entries on a stored case mean for the reports.
func (w *work) noteActivity(before activity.Before, c *desk.Case, lib *library.Library, entries []*trail.Entry) error {
	find := func(kind trail.Kind) int {
		return slices.IndexFunc(entries, func(e *trail.Entry) bool { return e.Kind == kind })
	}
	if find("case.reopened") >= 0 {
		before = before.Reopened()
	}
	change, err := activity.Between(before, c, activity.Sources{
		Act:       w.Act,
		Library:   lib,
		Booked:    func(kinds ...activity.Kind) ([]activity.Booked, error) { return w.caseActivity(c.ID, kinds) },
		Converted: func() (bool, error) { return w.isConverted(c.Policy.ID) },
		Decision: func(number int) (*desk.RecordedDecision, error) {
			if i := find(desk.KindDecided); i >= 0 {
				return w.onRecord(trail.Event{Entry: *entries[i]})
			}
			return w.decision(c.Ref, number)
		},
	})
	if err != nil {
		return err
	}
	if !change.Empty() {
		w.bookings = append(w.bookings, db.Booking{CaseID: c.ID, Change: change})
	}
	return nil
}

// caseActivity includes the rows that the command has yet to store, since one command may change a case twice.
func (w *work) caseActivity(caseID int64, kinds []activity.Kind) ([]activity.Booked, error) {
	booked, err := w.CaseActivity(caseID, kinds)
	if err != nil {
		return nil, fmt.Errorf("loading the case's activity: %w", err)
	}
	for _, waiting := range w.bookings {
		if waiting.CaseID != caseID {
			continue
		}
		for _, row := range waiting.Change.Rows {
			if slices.Contains(kinds, row.Kind) {
				booked = append(booked, activity.Booked{Row: row})
			}
		}
	}
	return booked, nil
}

func (w *work) isConverted(policyID int64) (bool, error) {
	r, err := w.PolicyRecord(policyID)
	if err != nil {
		return false, err
	}
	isRenumbering := func(e inforce.Event) bool { return e.Kind == inforce.Conversion && e.NewNumber != "" }
	return slices.ContainsFunc(r.Events.Standing(), isRenumbering), nil
}
