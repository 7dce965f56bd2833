package app

import (
	"context"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// ApproveDrafts puts drafts into effect together. Seen is their Fingerprint as the approver read them.
func (a *App) ApproveDrafts(ctx context.Context, actor Actor, ids []int64, seen string) error {
	return a.change(ctx, actor, access.ApproveLibrary, func(w *work) error {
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

func (w *work) approve(shelf *library.AllVersions, drafts library.Catalogue) error {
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
