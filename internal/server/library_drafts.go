package server

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

// reviewDrafts is the check before approval: what each chosen draft changes, and what that does to real cases.
func reviewDrafts(r *request, versions *library.AllVersions) (err error) {
	review := templates.DraftReview{Drafts: versions.Drafts(), Chosen: versions.Drafts()}
	var ids []int64
	for _, text := range slices.Concat(r.QueryParams()["draft"], r.body.values["draft"]) {
		ids = append(ids, number(text))
	}
	if ids != nil || r.QueryParam("chosen") != "" {
		review.Chosen = versions.Drafts().Among(ids)
	}
	f := r.form()
	seen := f.Carry("seen", review.Chosen.Fingerprint())
	own := false
	for _, v := range review.Chosen {
		f.Carry("draft", fmt.Sprint(v.ID))
		own = own || app.NeedsOtherApprover(r.page.Settings, v, r.actor.ID)
	}
	page := templates.FormPage{
		Title: "Drafts", Lead: "A draft prices nothing until it is approved. An approved version never changes.", Back: toLibrary, Form: f,
	}
	switch {
	case len(review.Chosen) == 0:
	case !r.actor.Can(access.ApproveLibrary):
		page.Below = templates.Say(templates.Plain, "An actuary or a manager can approve these.")
	case own:
		page.Below = templates.Say(templates.Warn, "You worked on some of these, so another actuary or a manager must approve them. "+
			"An administrator can switch second approval off in Settings.")
	default:
		page.Button = "Approve " + prose.Count(len(review.Chosen), "draft")
	}
	done, err := r.submit(f, func() error { return r.app.ApproveDrafts(r.ctx, r.actor, ids, seen) })
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{"/library", approvalReceipt(versions, versions.Among(ids))})
	}
	if len(review.Chosen) > 0 {
		review.Effects, err = effectsOf(r, versions, review.Chosen)
		if err != nil {
			return err
		}
		if len(review.Effects.Problems) > 0 {
			page.Button = ""
		}
	}
	page.Above = review.Draw(r.page)
	return r.drawFor(f, page.Draw)
}

func approvalReceipt(versions *library.AllVersions, approved library.Catalogue) string {
	receipt := "Approved. Each version prices the applications dated from its effective date."
	if unused := versions.Unused(approved); len(unused) > 0 {
		receipt = fmt.Sprintf("Approved, with %s that no product or treaty uses yet.", prose.Count(len(unused), "table"))
	}
	if len(versions.TreatiesAmendedBy(approved)) > 0 {
		receipt += " This reaches business in force too, whose bills will follow."
	}
	return receipt
}

// effectsOf works out what approving some drafts together would do.
func effectsOf(r *request, versions *library.AllVersions, drafts library.Catalogue) (*templates.DraftEffects, error) {
	dates, passed := app.DatesToTry(drafts, r.page.Today())
	effects := &templates.DraftEffects{
		Problems:    versions.ApprovalProblems(drafts),
		Unused:      versions.Unused(drafts),
		DatesPassed: passed,
		Rebills:     len(versions.TreatiesAmendedBy(drafts)) > 0,
	}
	for _, v := range drafts {
		change, err := changeOf(r, versions, v)
		if err != nil {
			return nil, err
		}
		if v.Kind == library.KindTable {
			change.Users = versions.UsersOf(v.Key, v.Effective, drafts)
		}
		effects.Changes = append(effects.Changes, change)
	}
	if len(effects.Problems) > 0 {
		return effects, nil // such a library can never take effect, and every case would only repeat its fault
	}
	effects.Gaps = versions.NewGaps(drafts, dates)
	var err error
	effects.Repricings, err = r.app.Reprice(r.ctx, r.actor, drafts)
	return effects, err
}

// changeOf sets a version beside the one that it takes over from.
func changeOf(r *request, versions *library.AllVersions, v *library.Version) (templates.VersionChange, error) {
	change := templates.VersionChange{Version: v, Before: versions.Replaced(v), Cautions: versions.Cautions(v)}
	change.Cautions = append(change.Cautions, versions.MemberCautions(v)...)
	if table, ok := v.Item.(*library.Table); ok {
		change.Before = versions.Predecessor(v)
		if change.Before != nil {
			compareRates(&change, table)
		}
	}
	if list, ok := v.Item.(*library.Impairments); ok {
		change.Before = cmp.Or(change.Before, library.ShippedImpairments())
		change.Cautions = append(change.Cautions, list.CautionsAfter(change.Before.Item.(*library.Impairments))...)
	}
	if change.Before == nil {
		return change, nil
	}
	var err error
	change.Terms, err = libraryform.Compare(r.page.Act, versions, change.Before, v)
	return change, err
}

func compareRates(change *templates.VersionChange, after *library.Table) {
	change.Rates = library.CompareRates(change.Before.Item.(*library.Table), after)
	if !change.Rates.Same() && change.Rates.Median != nil {
		change.Curves = change.Rates.Curves()
	}
}
