package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/prose"
)

// FinishExtracts books what has been decided. A batch and the note that it is done commit together, so instances may run this at once,
// and a run that is cut short loses nothing.
func (a *App) FinishExtracts(ctx context.Context) error {
	for more := true; more; {
		err := a.change(ctx, systemActor, access.AdministerPolicies, func(w *work) (err error) {
			more, err = w.bookNextBatch()
			return err
		})
		if err != nil {
			return fmt.Errorf("booking an extract: %w", err)
		}
	}
	return nil
}

func (w *work) bookNextBatch() (more bool, err error) {
	if err := w.Lock(db.LockExtracts); err != nil {
		return false, err
	}
	booking, err := w.UnfinishedExtract()
	if errors.Is(err, ErrNotFound) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	number, part, err := w.NextExtractPart(booking.ID)
	if err != nil {
		return false, fmt.Errorf("loading the plan of extract %d: %w", booking.ID, err)
	}
	w.By = booking.By // whoever decided answers for it, though another run finishes it
	steps := part.TakeBatch(policiesPerCommand)
	booking.StepsLeft -= len(steps)
	w.log("extract.booked", "Booked extract %d as far as policy %d of %d", booking.ID, booking.Steps-booking.StepsLeft, booking.Steps).
		Item = extractItem(booking.ID)
	outcomes, err := w.bookSteps(&booking, steps)
	if err != nil {
		return false, err
	}
	part.Outcomes = append(part.Outcomes, outcomes...)
	return !booking.Finished(), w.SaveExtractProgress(&booking, number, part)
}

func (w *work) bookSteps(booking *extract.Booking, steps []extract.Step) (outcomes []extract.Outcome, err error) {
	byPolicy := map[int64]extract.Step{}
	var ids []int64
	for _, step := range steps {
		byPolicy[step.Policy] = step
		ids = append(ids, step.Policy)
	}
	if !slices.ContainsFunc(steps, func(s extract.Step) bool { return len(s.Changes) > 0 }) {
		ids, err = w.keepUnbilledAccounts(booking, ids, byPolicy)
		if err != nil || len(ids) == 0 {
			return nil, err
		}
	}
	err = w.changePolicies(ids, func(p *policyWork) error {
		step := byPolicy[p.r.Policy.ID]
		cause, err := p.bookStep(booking, step)
		outcomes = append(outcomes, step.Outcomes(cause)...)
		return err
	})
	return outcomes, err
}

// keepUnbilledAccounts stores those that only a later year will be billed on, which needs no record. It gives the other policies.
func (w *work) keepUnbilledAccounts(booking *extract.Booking, ids []int64, steps map[int64]extract.Step) (toRebill []int64, err error) {
	policies, err := w.LockPolicyYears(ids)
	if err != nil {
		return nil, err
	}
	var accounts []db.YearsAccount
	for _, policy := range policies {
		terms := inforce.Terms{PolicyDate: policy.PolicyDate}
		year := terms.YearOn(booking.AsOf)
		if policy.LastBilled > year {
			toRebill = append(toRebill, policy.ID)
		} else {
			accounts = append(accounts, db.YearsAccount{Policy: policy.ID, Year: year, Cents: *steps[policy.ID].AccountCents})
		}
	}
	return toRebill, w.SaveAccounts(booking.AsOf, accounts)
}

// bookStep passes over the events of a policy that has changed since the decision, and says why. A person has then had the later word.
func (p *policyWork) bookStep(booking *extract.Booking, step extract.Step) (extract.Cause, error) {
	cause, err := p.whyNotBook(step)
	if err != nil {
		return "", err
	}
	if cause != "" {
		booking.PassedOver += len(step.Changes)
		events := prose.Count(len(step.Changes), "event")
		p.logOnPolicy("extract.passed_over", fmt.Sprintf("Passed over %s of extract %d", events, booking.ID))
	} else if err := p.bookChanges(booking, step.Changes); err != nil {
		return "", err
	}
	if step.AccountCents != nil && p.r.Terms != nil {
		p.r.Report(inforce.Account{On: booking.AsOf, Cents: *step.AccountCents})
	}
	return cause, nil
}

func (p *policyWork) whyNotBook(step extract.Step) (extract.Cause, error) {
	if len(step.Changes) > 0 && !step.Fits(p.r, p.Today()) {
		return extract.ChangedByHand, nil
	}
	for _, change := range step.Changes {
		var err error
		if change.Kind == inforce.Reinstatement {
			err = p.checkRoomToReinstate(p.r)
		} else if change.NewNumber != "" {
			err = p.checkNumberIsFree(change.NewNumber)
		}
		if problem, isProblem := errors.AsType[*extract.Problem](err); isProblem {
			return problem.Cause, nil
		}
		if err != nil {
			return "", err
		}
	}
	return "", nil
}

func (w *work) checkNumberIsFree(number string) error {
	if err := w.LockNumber(number); err != nil {
		return err
	}
	_, err := w.PolicyOwner(number)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("looking up a policy number: %w", err)
	}
	return extract.Because(extract.NumberTaken, "Another policy has the number.")
}

func (p *policyWork) bookChanges(booking *extract.Booking, changes []extract.Change) error {
	for _, change := range changes {
		if p.r.Terms == nil {
			change.ApplyToRetentionOnly(&p.r.Policy)
			entry := p.logOnPolicy("holding.saved", fmt.Sprintf("Followed the %s in extract %d", change.Kind.Words(), booking.ID))
			entry.Changes = p.was.Policy.ChangesTo(p.r.Policy)
			continue
		}
		event := change.Event()
		event.Extract = booking.ID
		if _, err := p.enter(event); err != nil {
			return err
		}
	}
	return nil
}
