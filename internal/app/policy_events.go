package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindAccountReported trail.Kind = "policy.account"

// EnterEvent records an event on a policy, or the reversal of one, and books what follows.
func (a *App) EnterEvent(ctx context.Context, actor Actor, at PolicyRevision, e inforce.Event) error {
	_, err := a.TakePolicyStep(ctx, actor, at, inforce.Step{Event: e}, "")
	return err
}

// TakePolicyStep records a step, and says what it did. That is nil for a request which had been seen before.
// Given the hash of a preview, it does just what that showed, or else is stale.
func (a *App) TakePolicyStep(
	ctx context.Context, actor Actor, at PolicyRevision, step inforce.Step, shown string,
) (done *inforce.StepPreview, err error) {
	err = a.change(ctx, actor, access.AdministerPolicies, func(w *work) error {
		done, err = w.takePolicyStep(at, step)
		if err != nil || shown == "" {
			return err
		}
		hash, err := done.Hash()
		if err == nil && hash != shown {
			return &Stale{Remedy: "This would no longer do just what its preview showed. Preview it again, and check it."}
		}
		return err
	})
	return done, err
}

var errOnlyPreviewed = errors.New("the step was only previewed")

// PreviewPolicyStep gives the command itself, and rolls it back before anything is booked. So a preview cannot differ from the step,
// however far that reaches into the life's other policies and cases.
func (a *App) PreviewPolicyStep(ctx context.Context, actor Actor, at PolicyRevision, step inforce.Step) (*inforce.StepPreview, error) {
	var preview *inforce.StepPreview
	actor.Request = ""
	err := a.change(ctx, actor, access.AdministerPolicies, func(w *work) (err error) {
		preview, err = w.takePolicyStep(at, step)
		if err != nil {
			return err
		}
		return errOnlyPreviewed
	})
	if errors.Is(err, errOnlyPreviewed) {
		return preview, nil
	}
	return nil, err
}

// policyStep is a step being taken on a locked policy.
type policyStep struct {
	*policyWork
	before *inforce.Overview
	// corrected has the lives that have been stored anew, whose cases and other policies have yet to follow.
	corrected []lifeCorrection
}

func (w *work) takePolicyStep(at PolicyRevision, step inforce.Step) (*inforce.StepPreview, error) {
	var s policyStep
	err := w.changePolicy(at, func(p *policyWork) (err error) {
		if why := p.r.WhyNoEvents(); why != "" {
			return field.Refuse("", "%s", why)
		}
		s.policyWork = p
		found := *p.r
		found.Policy.Cessions = slices.Clone(found.Policy.Cessions)
		found.Accounts = slices.Clone(found.Accounts)
		s.before, err = found.Overview(w.Today())
		if err != nil {
			return err
		}
		if step.Account != nil {
			return s.reportAccount(*step.Account)
		}
		return s.enterStep(step)
	})
	if err != nil {
		return nil, err
	}
	if err := w.correctLives(s.corrected); err != nil {
		return nil, err
	}
	if err := w.followRetention(); err != nil {
		return nil, err
	}
	return s.preview(step.Account)
}

func (s *policyStep) reportAccount(account inforce.Account) error {
	if err := s.before.CheckAccount(account, s.Today()); err != nil {
		return err
	}
	if s.r.Report(account) {
		s.logOnPolicy(kindAccountReported, "Recorded the account of "+account.On.String())
	}
	return nil
}

func (s *policyStep) enterStep(step inforce.Step) (err error) {
	e := step.Event
	if e.NewNumber == s.r.Policy.Number {
		e.NewNumber = ""
	}
	if e.NewNumber != "" && s.r.Erased() {
		return field.Refuse("new_number", "cannot be kept, since the life has been erased")
	}
	if err := s.r.CheckApprovals(&e); err != nil {
		return err
	}
	switch {
	case step.Product != "" && e.On != 0 && e.On <= s.Today():
		e.Converted, err = s.r.ConvertTo(step.Product, e.On)
	case step.Corrected != nil:
		err = s.describeCorrection(&e, *step.Corrected)
	case e.Kind == inforce.Reversal:
		err = s.describeReversal(&e)
	}
	if err != nil {
		return err
	}
	entered, err := s.enter(e)
	if err != nil {
		return err
	}
	if err := s.requireFreeNumber(entered); err != nil {
		return err
	}
	return s.storeParticulars(entered)
}

// requireFreeNumber refuses an event that gives the policy another's number, be it a new one or the one that it had before.
func (s *policyStep) requireFreeNumber(e *inforce.Event) error {
	if e.NewNumber == "" {
		return nil
	}
	if err := s.LockNumber(e.NewNumber); err != nil {
		return err
	}
	owner, err := s.PolicyOwner(e.NewNumber)
	switch {
	case errors.Is(err, db.ErrNotFound) || err == nil && owner.Number == e.FormerNumber && strings.EqualFold(e.NewNumber, e.FormerNumber):
		return nil
	case err != nil:
		return fmt.Errorf("looking up the policy number: %w", err)
	case e.Kind == inforce.Reversal:
		return field.Refuse("", "The policy cannot have its number %s back, since another has it now. Correct that one first.", e.NewNumber)
	case e.Kind == inforce.Correction:
		return field.Refuse("number", "is already that of another policy")
	}
	return field.Refuse("new_number", "is already that of another policy")
}

// preview reads what the command has done so far.
func (s *policyStep) preview(account *inforce.Account) (*inforce.StepPreview, error) {
	after, err := s.policyOverview(s.r.Policy.ID)
	if err != nil {
		return nil, err
	}
	var lines []inforce.Line
	for _, booking := range s.bookings {
		lines = append(lines, booking.Lines...)
	}
	preview := inforce.PreviewStep(s.before, after, account, lines, s.Today())
	if err := s.warnOfCorrectedLives(preview); err != nil {
		return nil, err
	}
	if err := s.warnOfClaim(preview, after); err != nil {
		return nil, err
	}
	overLimits, err := s.limitWarnings()
	if err != nil {
		return nil, err
	}
	for _, warning := range overLimits {
		preview.Warn("%s", warning)
	}
	for _, entry := range s.entries {
		if entry.Case != "" && entry.Kind != desk.KindPolicyFollowed && entry.Kind != "life.corrected" {
			preview.Warn("On case %s, the desk will record: %s.", entry.Case, strings.TrimSuffix(entry.Summary, "."))
		}
	}
	return preview, nil
}

// warnOfClaim says whom to consult before a new claim is paid, and what a step leaves owed back on one that has been recovered.
func (s *policyStep) warnOfClaim(preview *inforce.StepPreview, after *inforce.Overview) error {
	booked := *after.Record
	s.onPolicy(&booked) // takes in the lines that the command has yet to store
	c, err := s.claimOn(&booked)
	if err != nil {
		return err
	}
	if s.before.Status() != inforce.StatusClaimed {
		preview.Warnings = append(preview.Warnings, c.ContestWords()...)
	}
	if preview.Event != nil && preview.Event.Kind == inforce.ClaimCosts {
		preview.Warnings = append(preview.Warnings, c.CostsWarnings(preview.Event)...)
	}
	if _, owedBackCents := c.Totals(); owedBackCents > 0 {
		preview.Warn("Reinsurers have paid on the claim, and you would owe them %s back.", money.Exact(float64(owedBackCents)/100))
	}
	return nil
}
