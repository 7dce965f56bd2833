package server

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func compareStudies(r *request, versions *library.AllVersions, s *study.Study) error {
	if s.Result == nil {
		return errNoResult
	}
	all, err := r.app.Studies(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page := templates.StudyComparison{Study: s}
	for _, other := range all {
		if other.Kind == s.Kind && other.State == study.Finished && other.ID != s.ID {
			page.Others = append(page.Others, other)
		}
	}
	if !r.QueryParams().Has("with") {
		return r.draw(page.Draw)
	}
	other, err := r.app.Study(r.ctx, r.actor, number(r.QueryParam("with")))
	if err != nil {
		return err
	}
	if other.Kind != s.Kind || other.Result == nil {
		return field.Refuse("", "A study can be compared only with a finished one of the same kind.")
	}
	page.Earlier, page.Later = s, other
	if s.ID > other.ID {
		page.Earlier, page.Later = other, s
	}
	before, err := inputsOf(r, versions, page.Earlier)
	if err != nil {
		return err
	}
	after, err := inputsOf(r, versions, page.Later)
	if err != nil {
		return err
	}
	page.Figures = study.SideBySide(page.Earlier, page.Later)
	page.InputChanges = form.Compare(before, after)
	page.VersionChanges = versionChanges(page.Earlier, page.Later)
	return r.draw(page.Draw)
}

func versionChanges(earlier, later *study.Study) []trail.Change {
	if earlier.Inputs.OnPaper() != later.Inputs.OnPaper() {
		return []trail.Change{{Field: "The whole library", Before: whoseLibrary(earlier), After: whoseLibrary(later)}}
	}
	before, after := earlier.Result.Versions, later.Result.Versions
	var changes []trail.Change
	listed := map[library.Ref]bool{}
	for _, ref := range slices.Concat(before, after) {
		item := library.Ref{Kind: ref.Kind, Key: ref.Key, Name: ref.Name}
		if listed[item] {
			continue
		}
		listed[item] = true
		changes = append(changes, trail.Change{
			Field:  prose.Words(ref.Title()),
			Before: versionUsed(before, item),
			After:  versionUsed(after, item),
		})
	}
	return trail.Changed(changes...)
}

func whoseLibrary(s *study.Study) string {
	if s.Inputs.OnPaper() {
		return "the 1994 example's"
	}
	return "the company's"
}

func versionUsed(used []library.Ref, item library.Ref) string {
	for _, ref := range used {
		if ref.Kind == item.Kind && ref.Key == item.Key {
			return fmt.Sprint("version ", ref.Number)
		}
	}
	return "not used"
}
