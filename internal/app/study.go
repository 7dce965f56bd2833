package app

import (
	"context"
	"fmt"
	"strconv"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/trail"
)

// Studies lists those that are saved or running, and the actor's other runs, newest first.
func (a *App) Studies(ctx context.Context, actor Actor) ([]study.Summary, error) {
	return view(ctx, a, actor, access.ReadStudies, (*work).studies)
}

func (w *work) studies() ([]study.Summary, error) {
	all, err := w.Studies(w.By.ID)
	for i := range all {
		w.noteIfLost(&all[i])
	}
	return all, err
}

// Study loads one with its inputs and result.
func (a *App) Study(ctx context.Context, actor Actor, id int64) (*study.Study, error) {
	return view(ctx, a, actor, access.ReadStudies, func(w *work) (*study.Study, error) {
		s, _, err := w.study(id)
		return s, err
	})
}

func (w *work) study(id int64) (*study.Study, db.StoredStudy, error) {
	stored, err := w.Study(id)
	if err != nil {
		return nil, stored, err
	}
	s := &study.Study{Summary: stored.Summary}
	w.noteIfLost(&s.Summary)
	if s.Inputs, err = study.Decode(s.Kind, stored.Inputs); err == nil && stored.Result != nil {
		err = strictjson.Decode(stored.Result, &s.Result)
	}
	return s, stored, err
}

// SaveStudy names a finished study, which makes it permanent.
func (a *App) SaveStudy(ctx context.Context, actor Actor, id int64, name string) error {
	return a.change(ctx, actor, access.RunStudies, func(w *work) error {
		var ps field.Problems
		ps.RequiredText("name", name, 120)
		if len(ps) > 0 {
			return ps
		}
		s, stored, err := w.study(id)
		if err != nil {
			return err
		} else if s.Result == nil {
			return field.Refuse("", "This study has no result, so there is nothing to save.")
		}
		if named, err := w.NameStudy(id, name); err != nil {
			return err
		} else if !named {
			return field.Refuse("", "This study is saved already. Copy it to make another.")
		}
		entry := w.log("study.saved", "Saved study %d: %s", id, s.Kind.About().Title)
		entry.Private = []trail.Change{{Field: "Name", After: name}}
		entry.Item = fmt.Sprint("study/", id)
		entry.Record, err = strictjson.Encode(study.Record{
			ID: id, Kind: s.Kind, InputsHash: checksum.SHA256(stored.Inputs), ResultHash: checksum.SHA256(stored.Result),
			LibraryDate: s.Result.LibraryDate, Versions: s.Result.Versions,
		})
		return err
	})
}

// DraftPolicyFromStudy drafts today's placement policy with a saved study's terms and a method, and gives the
// version's ID. That is the version in effect if nothing would change.
func (a *App) DraftPolicyFromStudy(ctx context.Context, actor Actor, id int64, method placement.Method) (int64, error) {
	version, err := a.changeFor(ctx, actor, access.EditLibrary, func(w *work) error {
		versions, err := w.lockAllVersions()
		if err != nil {
			return err
		}
		s, _, err := w.study(id)
		if err != nil {
			return err
		}
		terms, ok := s.RuleTerms()
		current := study.SourceOn(versions, w.Today())
		if !ok || current.PlacementRules() == nil {
			return field.Refuse("", "Only a saved study of methods, on the company's own library, can become a placement policy.")
		}
		entry := library.Entry{Key: library.SoleKey, Effective: w.Today(), Item: terms.PlacementRules(*current.PlacementRules(), method)}
		body, err := strictjson.Encode(entry.Item)
		if err != nil {
			return err
		}
		v := current.Find(library.KindPlacementRules, library.SoleKey)
		if v.Hash != checksum.SHA256(body) {
			if v, err = w.saveDraft(versions, entry, nil); err != nil {
				return err
			}
			w.log("study.adopted", "Drafted version %d of the placement policy from study %d", v.Number, id)
		}
		w.outcome = strconv.FormatInt(v.ID, 10)
		return nil
	})
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(version, 10, 64)
}
