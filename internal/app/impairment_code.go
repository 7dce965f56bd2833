package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// impairments is today's list. A case of any date is coded from it, so that an entry added later serves earlier cases too.
func (w *work) impairments() (*library.Impairments, error) {
	lib, err := w.LibraryOn(w.Today())
	if err != nil {
		return nil, err
	}
	return lib.Impairments(), nil
}

// checkImpairmentCode lets a case keep a code that has since left the list.
func (w *work) checkImpairmentCode(code, stored library.Key) error {
	if code == "" || code == stored {
		return nil
	}
	list, err := w.impairments()
	if err != nil {
		return err
	}
	var codes []string
	for _, impairment := range list.List {
		codes = append(codes, string(impairment.Code))
	}
	if slices.Contains(codes, string(code)) {
		return nil
	}
	return field.Refuse("impairment_code", "%.60q is not in the library's list of impairments, whose codes are: %s",
		code, strings.Join(codes, ", "))
}

// CodingPage is some cases to code, with the list to code them from.
type CodingPage struct {
	Cases       []desk.CaseToCode
	Impairments *library.Impairments
	// Uncoded counts the whole desk's cases that have no code.
	Uncoded int
}

// CasesToCode gives a page of them.
func (a *App) CasesToCode(ctx context.Context, actor Actor, filter desk.CodingFilter) (CodingPage, error) {
	return view(ctx, a, actor, access.WorkCases, func(w *work) (page CodingPage, err error) {
		if page.Impairments, err = w.impairments(); err != nil {
			return page, err
		}
		if page.Cases, err = w.CasesToCode(filter); err != nil {
			return page, fmt.Errorf("listing the cases to code: %w", err)
		}
		page.Uncoded, err = w.CountUncodedCases()
		return page, err
	})
}

// Coding is the code that a person has confirmed for a case. An empty one takes the code away.
type Coding struct {
	CaseRevision
	Code library.Key
}

// CodingOutcome is what came of some codings.
type CodingOutcome struct {
	Changed int
	// Overtaken were changed or erased after the person saw them, and are left as they are.
	Overtaken []desk.Ref
}

// CodeImpairments gives each case a transaction of its own, so that nobody waits behind the whole page.
// After an error, the outcome still says what was saved.
func (a *App) CodeImpairments(ctx context.Context, actor Actor, codings []Coding) (outcome CodingOutcome, err error) {
	// A closed tab must not leave the page half saved. A repeat needs no key, since it finds its cases coded.
	ctx = context.WithoutCancel(ctx)
	actor.Request = ""
	for _, coding := range codings {
		var changed bool
		err := a.changeCase(ctx, actor, access.WorkCases, coding.CaseRevision, func(w caseWork) error {
			changed = coding.Code != w.c.ImpairmentCode
			if err := w.checkImpairmentCode(coding.Code, w.c.ImpairmentCode); err != nil {
				return err
			}
			err := w.c.CodeImpairment(coding.Seen, coding.Code)
			if errors.Is(err, desk.ErrStale) {
				return errCodingOvertaken
			}
			return err
		})
		switch {
		case errors.Is(err, errCodingOvertaken):
			outcome.Overtaken = append(outcome.Overtaken, coding.Ref)
		case err != nil:
			return outcome, err
		case changed:
			outcome.Changed++
		}
	}
	return outcome, nil
}

var errCodingOvertaken = errors.New("the case has changed since it was listed for coding")
