package server

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

// reviewDrafts is the check before approval: what each chosen draft changes, and what that does to real cases.
func reviewDrafts(r *request, shelf *library.Shelf) (err error) {
	review := templates.DraftReview{Shelf: shelf, Chosen: shelf.Drafts()}
	var ids []int64
	for _, text := range slices.Concat(r.QueryParams()["draft"], r.body.values["draft"]) {
		ids = append(ids, number(text))
	}
	if ids != nil || r.QueryParam("chosen") != "" {
		review.Chosen = shelf.Drafts().Among(ids)
	}
	f := r.form()
	seen := f.Carry("seen", review.Chosen.Fingerprint())
	own := false
	for _, v := range review.Chosen {
		f.Carry("draft", fmt.Sprint(v.ID))
		changes, err := libraryform.Compare(r.page.Act, shelf, v)
		if err != nil {
			return err
		}
		review.Changes = append(review.Changes, changes)
		own = own || r.page.Settings.LibraryApproval && slices.Contains(v.AuthorIDs, r.actor.ID)
	}
	page := templates.FormPage{Title: "Drafts", Lead: "A draft prices nothing until it is approved. An approved version never changes.", Back: toLibrary, Form: f}
	switch {
	case len(review.Chosen) == 0:
	case !r.actor.Can(desk.ApproveLibrary):
		page.Below = templates.Say(templates.Plain, "An actuary or a manager can approve these.")
	case own:
		page.Below = templates.Say(templates.Warn, "You worked on some of these, so another actuary or a manager must approve them. An administrator can switch second approval off in Settings.")
	default:
		page.Button = "Approve " + templates.Count(len(review.Chosen), "draft")
	}
	if done, err := r.submit(f, func() error { return r.app.ApproveDrafts(r.ctx, r.actor, ids, seen) }); err != nil {
		return err
	} else if done {
		return r.goTo(outcome{"/library", "Approved. Each version prices the applications dated from its effective date."})
	}
	if len(review.Chosen) > 0 {
		if review.Repricing, err = r.app.Reprice(r.ctx, r.actor, review.Chosen); err != nil {
			return err
		}
	}
	page.Above = review.Draw(r.page)
	return r.drawFor(f, page.Draw)
}
