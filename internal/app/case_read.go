package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// Case loads a case as it is stored, without pricing it.
func (a *App) Case(ctx context.Context, actor Actor, ref desk.Ref) (*desk.Case, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.Case, error) { return w.checkedCase(ref) })
}

func (w *work) checkedCase(ref desk.Ref) (*desk.Case, error) {
	c, err := w.Case(ref)
	if err != nil {
		return nil, err
	}
	return c, w.checkCapacity(c)
}

// CasePage picks cases for a program.
type CasePage = db.CasePage

// PageOfCases loads the cases that match, and gives the trail's last entry at that moment.
func (a *App) PageOfCases(ctx context.Context, actor Actor, page CasePage) (cases []*desk.Case, asOf trail.Head, err error) {
	asOf, err = view(ctx, a, actor, access.ReadCases, func(w *work) (trail.Head, error) {
		if err := w.CheckBookmark(page.ChangedAfter); err != nil {
			return trail.Head{}, err
		}
		reinsurers, err := w.Reinsurers()
		if err != nil {
			return trail.Head{}, fmt.Errorf("listing the reinsurers: %w", err)
		}
		if page.Reinsurer != "" && library.FindReinsurer(reinsurers, page.Reinsurer) == nil {
			return trail.Head{}, field.Refuse("reinsurer", "must be a reinsurer's key, not %.40q", page.Reinsurer)
		}
		cases, err = w.PageOfCases(page)
		if err != nil {
			return trail.Head{}, err
		}
		if err := w.checkCapacity(cases...); err != nil {
			return trail.Head{}, err
		}
		return w.TrailHead()
	})
	return cases, asOf, err
}

// CaseView loads a case and prices it.
func (a *App) CaseView(ctx context.Context, actor Actor, ref desk.Ref) (*desk.CaseView, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.CaseView, error) { return w.caseView(ref) })
}

func (w *work) caseView(ref desk.Ref) (*desk.CaseView, error) {
	c, err := w.checkedCase(ref)
	if err != nil {
		return nil, err
	}
	v := &desk.CaseView{Case: c, Act: w.Act, CanMail: w.canMail}
	for _, add := range []func(*desk.CaseView) error{w.addSurroundings, w.addOtherCases, w.addDecision, w.addPricing} {
		if err := add(v); err != nil {
			return nil, fmt.Errorf("showing %s: %w", ref, err)
		}
	}
	return v, nil
}

func (w *work) addSurroundings(v *desk.CaseView) (err error) {
	v.Library, err = w.LibraryOn(v.AppliedOn)
	if err != nil {
		return err
	}
	v.CheckReadings(w.Act, v.Library)
	v.Reinsurers, err = w.Reinsurers()
	if err != nil {
		return err
	}
	impairments, err := w.impairments()
	if err != nil {
		return err
	}
	v.MainImpairment = impairments.NameOf(v.ImpairmentCode)
	if err := w.addDuplicates(v); err != nil {
		return err
	}
	if slices.ContainsFunc(v.Notices, func(n *desk.Notice) bool { return n.Mail != "" }) {
		v.Mails, err = w.CaseMails(v.ID)
	}
	return err
}

// addDuplicates leaves out the case's other life, which may well be a twin.
func (w *work) addDuplicates(v *desk.CaseView) (err error) {
	v.Duplicates, err = w.duplicates(v.Life)
	if err != nil || v.SecondLife == nil {
		return err
	}
	v.SecondDuplicates, err = w.duplicates(*v.SecondLife)
	onCase := func(life desk.Life) bool { return v.LifeOn(life.ID) != nil }
	v.Duplicates = slices.DeleteFunc(v.Duplicates, onCase)
	v.SecondDuplicates = slices.DeleteFunc(v.SecondDuplicates, onCase)
	return err
}

func (w *work) addOtherCases(v *desk.CaseView) error {
	if !v.State.In(desk.Unsettled...) {
		return nil
	}
	for _, life := range v.Lives() {
		others, err := w.OtherCasesNaming(life.ID, v.ID)
		if err != nil {
			return err
		}
		v.OtherCases = append(v.OtherCases, others...)
	}
	return nil
}

func (w *work) addDecision(v *desk.CaseView) (err error) {
	if d := v.Decision(); d != nil {
		decided, err := w.decision(v.Ref, d.Number)
		if err != nil {
			return err
		}
		v.Record = decided.Record
		v.Recorded = decided.Pricing
	}
	if last := len(v.Decisions); last > 0 && v.Decisions[last-1].Override {
		v.Resolution, err = w.resolution(v.Ref, last)
	}
	return err
}

func (w *work) addPricing(v *desk.CaseView) error {
	exposure, err := w.exposureBeside(v.Case)
	if err != nil {
		return err
	}
	v.Prior = v.PriorBeside(v.Library, w.Today(), exposure)
	v.Prior.Reinsurers = v.Reinsurers
	v.Automatic, err = w.automaticCover(v.Case, v.Library, v.Prior)
	if err != nil {
		return err
	}
	if v.Automatic != nil && v.Decision() != nil {
		v.CoverDoubts = v.Automatic.Barring() // the library may have changed since they were stored
	}
	v.Live, err = v.Price(v.Library, w.Today(), v.Prior)
	if _, lacking := errors.AsType[field.Problems](err); lacking {
		v.Fault = err.Error()
	} else if err != nil {
		return err
	}
	v.UpgradeChange = v.ChangeByUpgrade(v.Library, w.Today(), v.Live)
	v.Limits = v.Case.Limits(v.Library, exposure, v.Pricing())
	// Alone on its life and at the age that it was priced on, a case is as it was decided.
	if v.Record == nil || exposure.Kept == 0 && v.SecondLife == nil && v.Limits.IssueAge == v.Record.Origin.IssueAge {
		return nil
	}
	v.Excess, err = w.excessOf(v.Case)
	return err
}

func (w *work) duplicates(life desk.Life) ([]desk.Life, error) {
	namesakes, err := w.Namesakes(life)
	return slices.DeleteFunc(namesakes, func(other desk.Life) bool { return !life.Resembles(other) }), err
}

// FindCases gives a page of cases for each filter, all as of one moment.
func (a *App) FindCases(ctx context.Context, actor Actor, filters ...desk.Filter) ([]desk.Listing, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) ([]desk.Listing, error) {
		for _, filter := range filters {
			if err := desk.CheckSearch(filter.Words); err != nil {
				return nil, err
			}
		}
		return w.FindCases(w.Today(), filters...)
	})
}
