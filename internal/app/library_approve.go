package app

import (
	"context"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// ApproveDrafts puts drafts into effect together. Seen is their Fingerprint as the approver read them.
func (a *App) ApproveDrafts(ctx context.Context, actor Actor, ids []int64, seen string) error {
	return a.change(ctx, actor, desk.ApproveLibrary, func(w *work) error {
		shelf, err := w.lockShelf()
		if err != nil {
			return err
		}
		drafts := shelf.Drafts().Among(ids)
		if len(ids) == 0 {
			return field.Refuse("", "Choose at least one draft.")
		} else if drafts.Fingerprint() != seen {
			return w.stale(db.LinkFilter{Kinds: libraryKinds}, 1)
		}
		return w.approve(shelf, drafts)
	})
}

func (w *work) approve(shelf *library.Shelf, drafts library.Catalogue) error {
	ps := shelf.ApprovalProblems(drafts)
	for _, v := range drafts {
		if w.Settings.LibraryApproval && slices.Contains(v.AuthorIDs, w.By.ID) {
			ps.Add("", "You worked on %s, so someone else must approve it.", v.Title())
		}
	}
	if len(ps) > 0 {
		return ps
	}
	for _, v := range drafts {
		verb := "Approved"
		if slices.Contains(v.AuthorIDs, w.By.ID) {
			verb = "With second approval switched off, approved their own"
		}
		if err := errors.Join(w.logVersion("library.approved", verb, shelf, v), w.ApproveDraft(v.ID, w.By, w.At)); err != nil {
			return err
		}
	}
	return nil
}

// What a look at drafts re-prices.
const (
	RecentDays    = 90
	RepricedCases = 500
)

// Reprice prices open and recent cases without drafts and with them, as if they applied whatever their dates.
func (a *App) Reprice(ctx context.Context, actor Actor, drafts library.Catalogue) (*desk.Repricing, error) {
	return view(ctx, a, actor, desk.ReadCases, func(w *work) (*desk.Repricing, error) {
		catalogue, err := w.Catalogue()
		if err != nil {
			return nil, err
		}
		cases, err := w.RecentCases(w.Today().AddDays(-RecentDays), RepricedCases+1)
		if err != nil {
			return nil, err
		}
		result := &desk.Repricing{Limited: len(cases) > RepricedCases}
		for _, c := range cases[:min(len(cases), RepricedCases)] {
			exposure, err := w.Exposure(c.Life.ID, c.ID)
			if err != nil {
				return nil, err
			}
			lib := catalogue.On(c.AppliedOn)
			result.Add(c, lib, lib.With(drafts...), w.Today(), exposure.Kept)
		}
		return result, nil
	})
}
