package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// ApproveDrafts puts drafts into effect together. Seen is their Fingerprint as the approver read them.
func (a *App) ApproveDrafts(ctx context.Context, actor Actor, ids []int64, seen string) error {
	return a.change(ctx, actor, access.ApproveLibrary, func(w *work) error {
		versions, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		drafts := versions.Drafts().Among(ids)
		if len(ids) == 0 {
			return field.Refuse("", "Choose at least one draft.")
		}
		if drafts.Fingerprint() != seen {
			return w.stale(db.LinkFilter{Kinds: libraryKinds}, 1)
		}
		return w.approve(versions, drafts)
	})
}

func (w *work) approve(versions *library.AllVersions, drafts library.Catalogue) error {
	ps := versions.ApprovalProblems(drafts)
	for _, v := range drafts {
		if NeedsOtherApprover(w.Settings, v, w.By.ID) {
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
		if err := w.logVersion("library.approved", verb, versions, v); err != nil {
			return err
		}
		if err := w.ApproveDraft(v.ID, w.By, w.At); err != nil {
			return fmt.Errorf("approving %s: %w", v.Title(), err)
		}
	}
	if err := w.followApproval(drafts); err != nil {
		return err
	}
	// This comes last, since commands on policies lock their lives before the diary.
	if err := w.MarkPoliciesDue(w.Today(), versions.TreatiesAmendedBy(drafts)); err != nil {
		return fmt.Errorf("marking the policies that the versions may price otherwise: %w", err)
	}
	return nil
}
