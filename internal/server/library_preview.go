package server

import (
	"errors"
	"fmt"
	"net/url"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

// readUpload reads every file of an upload. How each is read is in the address, so what is saved is what was shown.
func readUpload(r *request) (*templates.TablePreview, error) {
	ids := append([]string{r.Param("upload")}, r.QueryParams()["then"]...)
	if len(ids) > maxFilesAtOnce {
		return nil, field.Refuse("", "An upload has at most %d files.", maxFilesAtOnce)
	}
	preview := &templates.TablePreview{Query: r.QueryParams()}
	wanted := max(0, int(number(r.QueryParam("table")))-1)
	for index, id := range ids {
		stored, err := r.app.Upload(r.ctx, r.actor, id)
		if err != nil {
			return nil, err
		}
		reading := templates.FileReading{Name: stored.Name, Choices: r.queryForm()}
		var choices ratetable.Choices
		libraryform.Reading(reading.Choices, templates.ChoicePrefix(index), &choices)
		file, fault := ratetable.ReadFile(r.ctx, stored.Data, choices)
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		if file == nil {
			file = &ratetable.File{}
		}
		if fault != nil {
			file.Tables = []*ratetable.Table{{Fault: fault}}
		}
		reading.Format = file.Format
		reading.Sheet = choices.Sheet
		reading.Sheets = file.Sheets
		// Only the file on show keeps its cells, so that memory does not grow with the number of files.
		if len(preview.Found) <= wanted {
			preview.Reading = reading
		}
		for _, table := range file.Tables {
			found := libraryform.FoundTable{Table: table, FileName: stored.Name, File: index, Alone: len(file.Tables) == 1}
			preview.Found = append(preview.Found, found)
		}
		if len(preview.Found) > ratetable.MaxTables {
			return nil, field.Refuse("", "These files hold more than %d tables in all. Upload fewer at once.", ratetable.MaxTables)
		}
	}
	if len(preview.Found) == 0 {
		return nil, field.Refuse("", "No table was found in the upload.")
	}
	preview.Files = len(ids)
	preview.Index = min(wanted, len(preview.Found)-1)
	return preview, nil
}

// previewTables asks what each table of an upload is for. Rates that replace others go on to a check before they are saved.
func previewTables(r *request, versions *library.AllVersions) error {
	preview, err := readUpload(r)
	if err != nil {
		return err
	}
	if libraryform.IsTickedUpload(r.body.values) {
		return saveTickedTables(r, versions, preview)
	}
	origin := uploadOrigin(r, versions)
	f := r.form()
	upload := libraryform.BindUpload(f, versions, origin, preview.Found)
	preview.Upload = upload
	preview.Back = backTo(origin)
	preview.Action = r.Request().URL.RequestURI()
	preview.Compares = origin != nil || upload.Replaces()
	if !f.Posted() || f.Sent("do") == templates.ChangeChoices {
		f.Problems = nil // nothing was asked to be saved
		return r.drawPreview(preview)
	}
	if len(f.Problems) == 0 && len(upload.Update.Tables) == 0 {
		f.Problems.Add("", "Every table is left out, so there is nothing to save.")
	}
	if len(f.Problems) > 0 {
		return r.drawPreview(preview)
	}
	if preview.Compares && f.Sent("do") != templates.SaveRates {
		return checkRates(r, versions, preview)
	}
	var next outcome
	done, err := r.submit(f, func() (err error) {
		next, err = saveProposals(r, versions, versions.Propose(upload.Update), preview.Compares)
		return err
	})
	switch {
	case err != nil:
		return err
	case done:
		return r.goTo(next)
	case preview.Compares && len(f.Since) > 0:
		return checkRates(r, versions, preview)
	}
	return r.drawPreview(preview)
}

func (r *request) drawPreview(preview *templates.TablePreview) error {
	preview.Checks = make([][]string, len(preview.Found))
	for i, table := range preview.Found {
		if table.Fault == nil {
			preview.Checks[i] = slices.Concat(table.Notes, table.Rates.Warnings())
		}
	}
	return r.drawFor(preview.Upload.Form, preview.Draw)
}

// checkRates shows the old rates beside the new, and their effect, before anything is saved.
func checkRates(r *request, versions *library.AllVersions, preview *templates.TablePreview) error {
	upload := preview.Upload
	proposals := versions.Propose(upload.Update)
	supposed, drafts := versions.Supposing(proposals)
	if ps := supposed.ProposalProblems(proposals, r.page.Today()); len(ps) > 0 {
		_ = upload.Form.Absorb(ps) // it gives back only errors of other kinds
		return r.drawPreview(preview)
	}
	effects, err := effectsOf(r, supposed, supposed.WithDraftsThatUse(drafts))
	if err != nil {
		return err
	}
	for i, incoming := range upload.Update.Tables {
		// With no approved version before it, a table is set beside the one that was chosen, such as a first draft.
		if change := &effects.Changes[i]; change.Before == nil && incoming.Target != nil {
			change.Before = incoming.Target.Version
			compareRates(change, incoming.Table)
		}
	}
	check := templates.RateCheck{Preview: preview, Effects: effects, Drafts: drafts, Carried: url.Values{}}
	check.Warnings = upload.Cautions(versions)
	for name, values := range r.body.values {
		if !slices.Contains([]string{"once", "do", "seen"}, name) {
			check.Carried[name] = values
		}
	}
	for _, draft := range drafts {
		check.Carried.Add("seen", versions.Of(draft.Kind, draft.Key).Fingerprint())
	}
	check.Warnings = append(check.Warnings, versions.UpdateCautions(upload.Update)...)
	return r.drawFor(upload.Form, check.Draw)
}

func saveProposals(r *request, versions *library.AllVersions, proposals []library.Proposal, checked bool) (outcome, error) {
	seen := r.body.values["seen"]
	edits := make([]app.Edit, len(proposals))
	for i, proposal := range proposals {
		stored := versions.Of(proposal.Item.Kind(), proposal.Key)
		edits[i] = app.Edit{Entry: proposal.Entry, Draft: proposal.Draft, Seen: stored.Fingerprint()}
		if i < len(seen) {
			edits[i].Seen = seen[i]
		}
	}
	saved, err := r.app.SaveEdits(r.ctx, r.actor, edits...)
	if ps, ok := errors.AsType[field.Problems](err); ok && len(edits) == 1 {
		var nested field.Problems
		nested.NestAt("draft", 0, ps)
		err = nested
	}
	if saved.Drafted == 0 {
		return outcome{"/library", "Nothing was saved, because the library already has these rates from that date."}, err
	}
	receipt := "Saved " + prose.Count(saved.Drafted, "draft") + "."
	if saved.Unchanged > 0 {
		receipt += fmt.Sprintf(" The library already had the other %d.", saved.Unchanged)
	}
	if checked {
		return outcome{"/library/drafts", receipt + " A draft prices nothing until it is approved."}, err
	}
	return outcome{"/library", receipt + " A new table prices nothing until a product or treaty names it."}, err
}
