package app

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/classname"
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
	terms, underwriter, err := ci.termsOf(row, lib)
	if err != nil {
		return outcome, err
	}
	text := fmt.Sprintf("Application %s: %s, %s, born %s: %s of %s, %s, own rating %s, applied %s",
		terms.Application, row.Life.Name, row.Life.Sex, row.Life.Birth, terms.Face, lib.Product(terms.Product).Name,
		strings.ToLower(prose.Words(terms.Class)), terms.OwnRatingName(), terms.AppliedOn)
	if ci.c == nil {
		outcome = row.Outcome(casefile.New, text)
		if err := ci.noteNearMatches(&outcome, row.Life); err != nil {
			return outcome, err
		}
		return outcome, ci.open(row.Life, terms, underwriter.Person, lib)
	}

	terms = ci.filledIn(terms)
	changes := ci.c.Terms.ChangesTo(terms)
	if underwriter.ID != 0 && underwriter.ID != ci.c.Underwriter.ID {
		changes = append(changes, trail.Change{Field: "Underwriter", Before: ci.c.Underwriter.Name, After: underwriter.Name})
	}
	outcome = row.Compared(text+". It is case "+string(ci.c.Ref), changes)
	same, err := ci.compareLife(&outcome, row, "application", ci.c.Life.ID)
	ci.maybeOtherLife = !same
	if err != nil || !ci.applies(outcome) {
		return outcome, err
	}
	err = ci.changeAndNoteVoiding(&outcome, func() error { return ci.amend(terms, underwriter, lib) })
	return outcome, noteRefusal(&outcome, row, err)
}

// termsOf looks up what a row names. The underwriter is nobody if the row names none.
func (ci *caseImport) termsOf(row *casefile.Row, lib *library.Library) (terms desk.Terms, underwriter access.User, err error) {
	terms = row.Terms
	products := lib.Open(library.KindProduct)
	if ci.c != nil { // its product may have closed since
		products = lib.Of(library.KindProduct)
	}
	if len(products) == 0 {
		return terms, underwriter, field.Refuse("applied_on", "no product is in effect on %s", terms.AppliedOn)
	}
	productNames := func(v *library.Version) []string { return []string{v.Name, string(v.Key)} }
	product, err := named("product", row.Product, products, productNames)
	if err != nil {
		return terms, underwriter, err
	}
	terms.Product = product.Key
	classes := lib.Product(product.Key).ClassNames()
	class, known := classname.Meant(row.Class, classes)
	if !known {
		return terms, underwriter, field.Refuse("class", "%.60q is not clearly one of: %s", row.Class, classname.List(classes))
	}
	terms.Class = class
	underwriter, err = ci.underwriterOf(row)
	return terms, underwriter, err
}

// underwriterOf also knows the case's own underwriter, who may have left since.
func (ci *caseImport) underwriterOf(row *casefile.Row) (access.User, error) {
	if row.Underwriter == "" {
		return access.User{}, nil
	}
	var candidates []access.User
	for _, user := range ci.users {
		if user.Has(access.Underwriter) || ci.c != nil && user.ID == ci.c.Underwriter.ID {
			candidates = append(candidates, user)
		}
	}
	return named("underwriter", row.Underwriter, candidates, func(u access.User) []string { return []string{u.Name, u.Email} })
}

// filledIn takes from the desk's case what a row leaves blank or cannot say.
func (ci *caseImport) filledIn(terms desk.Terms) desk.Terms {
	stored := ci.c.Terms
	terms.Application = stored.Application
	terms.ActualRating = stored.ActualRating
	terms.ActualReason = stored.ActualReason
	terms.PolicyDate = cmp.Or(terms.PolicyDate, stored.PolicyDate)
	terms.OtherCover = cmp.Or(terms.OtherCover, stored.OtherCover)
	terms.Impairment = cmp.Or(terms.Impairment, stored.Impairment)
	terms.Agent = cmp.Or(terms.Agent, stored.Agent)
	return terms
}

func (ci *caseImport) open(life desk.Life, terms desk.Terms, underwriter access.Person, lib *library.Library) (err error) {
	application := NewCase{Life: life, Terms: terms, Underwriter: underwriter}
	ci.lib = lib
	if ci.saving {
		ci.c, err = ci.newCase(application, lib)
		return err
	}
	application.PolicyDate = cmp.Or(terms.PolicyDate, terms.AppliedOn)
	if ps := application.Problems(life, nil, ci.Today(), lib); len(ps) > 0 {
		return ps
	}
	lifeID, err := ci.lifeMeant(life, false)
	if err != nil {
		return err
	}
	if err := ci.checkZeros(lifeID, "application", terms.Application); err != nil {
		return err
	}
	ci.c = desk.NewCase(ci.Act, "", life, nil, application.Terms, underwriter)
	return nil
}

func (ci *caseImport) amend(terms desk.Terms, underwriter access.User, lib *library.Library) error {
	if ps := terms.Problems(ci.c.Life, ci.c.SecondLife, ci.Today(), lib); len(ps) > 0 {
		return ps
	}
	if err := ci.c.Amend(ci.Act, Latest, lib, terms); err != nil {
		return err
	}
	ci.lib = lib
	if underwriter.ID == 0 || underwriter.ID == ci.c.Underwriter.ID {
		return nil
	}
	return ci.c.Reassign(&underwriter)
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
