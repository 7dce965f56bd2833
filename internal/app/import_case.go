package app

import (
	"cmp"
	"errors"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/trail"
)

// caseImport is one case's rows at work on it. The case is nil until it is found or opened.
type caseImport struct {
	*importer
	group rowGroup
	c     *desk.Case
	lib   *library.Library
	// maybeOtherLife says that the case's row may be about another person than the desk's case.
	maybeOtherLife bool
}

func (im *importer) importCase(group rowGroup) error {
	ci := &caseImport{importer: im, group: group}
	if err := ci.load(); err != nil {
		return err
	}
	var was found
	if ci.c != nil {
		was = foundAs(ci.c)
	}
	if group.application >= 0 {
		outcome, err := ci.applicationOutcome(im.rows[group.application])
		if err := im.setOutcome(group.application, outcome, err); err != nil {
			return err
		}
	}
	if err := ci.importOffers(); err != nil || ci.c == nil {
		return err
	}
	if !group.unfinished {
		ci.expire()
	}
	if !im.saving {
		return nil
	}
	return caseWork{im.work, ci.c, ci.lib}.store(was, ci.c.TakeEvents())
}

func (ci *caseImport) load() error {
	ref, err := ci.CaseOfApplication(ci.group.number)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	if ci.saving {
		ci.c, err = ci.LockCase(ref)
	} else {
		ci.c, err = ci.Case(ref)
	}
	if err != nil {
		return err
	}
	ci.lib, err = ci.LibraryOn(ci.c.AppliedOn)
	return err
}

// expire notes the offers that had run out before they were imported, once all of them are in.
func (ci *caseImport) expire() {
	before := ci.c.State
	ci.c.Expire(ci.Act)
	if ci.c.State == desk.Expired && before != desk.Expired {
		rows := ci.group.all()
		last := &ci.outcomes[rows[len(rows)-1]]
		last.Notes = append(last.Notes, "No offer on this case is still open, so the case will be closed as expired.")
	}
}

func (ci *caseImport) applicationOutcome(row *casefile.Row) (outcome casefile.Outcome, err error) {
	lib, err := ci.LibraryOn(row.Terms.AppliedOn)
	if err != nil {
		return outcome, err
	}
	application, err := ci.applicationOf(row, lib)
	if err != nil {
		return outcome, err
	}
	text := application.describe(row.Terms.Application)
	if ci.c == nil {
		outcome = row.Outcome(casefile.New, text)
		outcome.Notes = append(outcome.Notes, application.notes...)
		if err := ci.noteNearMatches(&outcome, row); err != nil {
			return outcome, err
		}
		return outcome, ci.open(application.NewCase, lib)
	}

	changes := ci.c.Terms.ChangesTo(application.Terms)
	if underwriter := application.Underwriter; underwriter.ID != 0 && underwriter.ID != ci.c.Underwriter.ID {
		changes = append(changes, trail.Change{Field: "Underwriter", Before: ci.c.Underwriter.Name, After: underwriter.Name})
	}
	outcome = row.Compared(text+". It is case "+string(ci.c.Ref), changes)
	same, err := ci.compareLives(&outcome, row, application.SecondLife)
	outcome.Notes = append(outcome.Notes, application.notes...)
	ci.maybeOtherLife = !same
	if err != nil || !ci.applies(outcome) {
		return outcome, err
	}
	err = ci.changeAndNoteVoiding(&outcome, func() error { return ci.amend(application, lib) })
	return outcome, noteRefusal(&outcome, row, err)
}

// compareLives checks that a row is about the case's lives. Second is the row's, or where that is blank the desk's.
func (ci *caseImport) compareLives(outcome *casefile.Outcome, row *casefile.Row, second *desk.Life) (same bool, err error) {
	changes, err := ci.lifeChanges(row.Life, "application", ci.c.Life.ID)
	if err != nil {
		return false, err
	}
	stored := ci.c.SecondLife
	if (second == nil) != (stored == nil) {
		count := trail.Change{Field: "Lives", Before: describeLives(ci.c.Life, stored), After: describeLives(row.Life, second)}
		barForLives(outcome, row, append(changes, count), "It changes how many lives the case is on.")
		return false, nil
	}
	if row.SecondLife != nil {
		more, err := ci.lifeChanges(*row.SecondLife, "second_name", stored.ID)
		if err != nil {
			return false, err
		}
		changes = append(changes, ofSecondLife(more)...)
	}
	barForLives(outcome, row, changes, mayBeAnother)
	return len(changes) == 0, nil
}

func (ci *caseImport) open(application NewCase, lib *library.Library) (err error) {
	ci.lib = lib
	if ci.saving {
		ci.c, err = ci.newCase(application, lib)
		return err
	}
	application.PolicyDate = cmp.Or(application.PolicyDate, application.AppliedOn)
	if ps := application.Problems(application.Life, application.SecondLife, ci.Today(), lib); len(ps) > 0 {
		return ps
	}
	lifeID, err := ci.lifeMeant(application.Life, false)
	if err != nil {
		return err
	}
	if second := application.SecondLife; second != nil {
		if _, err := ci.secondLifeMeant(*second, false, lifeID); err != nil {
			return err
		}
	}
	if err := ci.checkZeros(lifeID, "application", application.Application); err != nil {
		return err
	}
	ci.c = desk.NewCase(ci.Act, "", application.Life, application.SecondLife, application.Terms, application.Underwriter)
	return nil
}

func (ci *caseImport) amend(application *rowApplication, lib *library.Library) error {
	if ps := application.Problems(ci.c.Life, ci.c.SecondLife, ci.Today(), lib); len(ps) > 0 {
		return ps
	}
	if err := ci.c.Amend(ci.Act, Latest, lib, application.Terms); err != nil {
		return err
	}
	ci.lib = lib
	if application.Underwriter.ID == 0 || application.Underwriter.ID == ci.c.Underwriter.ID {
		return nil
	}
	return ci.c.Reassign(&application.underwriter)
}

// changeAndNoteVoiding makes a change, and notes on its row if that voids the case's decision.
func (ci *caseImport) changeAndNoteVoiding(outcome *casefile.Outcome, change func() error) error {
	decided := ci.c.Decision() != nil
	err := change()
	if decided && ci.c.Decision() == nil {
		outcome.Notes = append(outcome.Notes, "Taking this makes the decision on "+string(ci.c.Ref)+" void.")
	}
	return err
}

// noteRefusal turns a refusal of a difference into a note, since a row that is left alone need not hold up the file.
func noteRefusal(outcome *casefile.Outcome, row *casefile.Row, err error) error {
	if problems, ok := errors.AsType[field.Problems](err); ok && outcome.Status == casefile.Differs {
		outcome.Bar(row.Explain(problems))
		return nil
	}
	return err
}
