package inforce

import (
	"cmp"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// The limits on what is typed with an event, in characters.
const (
	MaxNote   = 4000
	MaxNumber = 50
)

// WhyImportStands is the answer to reversing an import's correction, which does not keep the terms that it replaced.
const WhyImportStands = "An import's correction cannot be reversed. To restore the earlier terms, import them again."

// Enter adds an event that has its author and its moment, and gives it its number. It refuses one that cannot apply on its date,
// or that a later event could not follow. Its error is a field.Problems.
func (r *Record) Enter(e Event) (*Event, error) {
	if why := r.WhyNoEvents(); why != "" {
		return nil, field.Refuse("", "%s", why)
	}
	e.Number = len(r.Events) + 1
	if e.Kind == Reversal {
		e.On = e.EnteredOn
	}
	if ps := r.eventProblems(&e); len(ps) > 0 {
		return nil, ps
	}
	events := append(slices.Clone(r.Events), e)
	course, err := courseOf(r.Terms, events.Standing(), r.Accounts, r.Catalogue, e.EnteredOn)
	if err != nil {
		return nil, r.refusal(&e, err)
	}
	if ps := r.missingApprovals(&e, course); len(ps) > 0 {
		return nil, ps
	}
	if err := r.checkNoCessionReturnsErased(course, e.EnteredOn); err != nil {
		return nil, err
	}
	r.Events = events
	entered := r.Events.Find(e.Number)
	r.renumber(entered)
	return entered, nil
}

func (r *Record) refusal(entered *Event, err error) error {
	c, isConflict := errors.AsType[*Conflict](err)
	if isConflict && c.Reinsurer != "" {
		c.Reason += " with " + r.NameOf(c.Reinsurer)
	}
	switch {
	case !isConflict:
		return err
	case c.Event.Number == entered.Number:
		return field.Refuse(c.Field, "is refused, since %s", c.Reason)
	}
	return field.Refuse("", "If this were recorded, the %s could not stand, since %s. Reverse the %[1]s first, or correct this entry.",
		c.Event.Words(), c.Reason)
}

// checkNoCessionReturnsErased refuses a course that brings back a cession whose reinsurer could no longer be told whom it covers.
func (r *Record) checkNoCessionReturnsErased(course *Course, today civil.Date) error {
	if !r.Erased() {
		return nil
	}
	before, err := r.Course(today)
	if err != nil {
		return err
	}
	for _, cession := range course.Covering() {
		if before.Cession(cession.CessionKey).Until != 0 {
			return field.Refuse("", "The life has been erased, so the cession to %s cannot come back in force: it has no name or number. "+
				"If the policy is in force, import its cessions as a new policy.", r.CessionName(cession.CessionKey))
		}
	}
	return nil
}

// renumber gives the policy an event's new number, or takes it back with the event.
func (r *Record) renumber(e *Event) {
	if reversed := r.Events.Find(e.Reverses); reversed != nil && reversed.NewNumber == r.Policy.Number {
		e.NewNumber = reversed.FormerNumber
	}
	if e.NewNumber != "" {
		e.FormerNumber = r.Policy.Number
		r.Policy.Number = e.NewNumber
	}
}

func (r *Record) eventProblems(e *Event) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "kind", e.Kind, EventKinds...)
	ps.Text("note", e.Note, MaxNote)
	ps.Text("new_number", e.NewNumber, MaxNumber)
	switch issuedOn := cmp.Or(r.Policy.IssuedOn, r.Terms.PolicyDate); {
	case e.On == 0:
		ps.Add("on", "is required")
	case e.On > e.EnteredOn:
		ps.Add("on", "reads as %s, which is in the future", e.On)
	case e.On < issuedOn && !e.Kind.In(Reversal, Correction):
		ps.Add("on", "reads as %s, which is before the issue date, %s", e.On, issuedOn)
	}
	if e.NewNumber != "" && !e.Kind.In(Conversion, Correction) {
		ps.Add("new_number", "is only for a conversion or a correction")
	}
	return append(ps, r.detailProblems(e)...)
}

func (r *Record) detailProblems(e *Event) field.Problems {
	var ps field.Problems
	switch e.Kind {
	case Reduction:
		ps.Within("face", float64(e.Face), 1, float64(money.Max))
	case Surrender:
		if e.CashValueCents != nil {
			ps.Within("cash_value", float64(*e.CashValueCents)/100, 0, float64(money.Max))
		}
	case Death:
		if e.Life < 0 || e.Life >= len(r.Terms.Risk.Lives()) {
			ps.Add("life", "is not one of the policy's")
		}
	case ClaimCosts:
		ps.Within("interest", float64(e.InterestCents)/100, 0, float64(money.Max))
		ps.Within("expenses", float64(e.ExpensesCents)/100, 0, float64(money.Max))
		ps.Within("paid", float64(e.PaidCents)/100, 0, float64(money.Max))
		if e.InterestCents == 0 && e.ExpensesCents == 0 {
			ps.Add("interest", "is required, unless there are expenses")
		}
	case Rerating:
		return r.reratingProblems(e)
	case Reversal:
		return r.reversalProblems(e)
	}
	return ps
}

func (r *Record) reratingProblems(e *Event) field.Problems {
	var ps field.Problems
	if e.IssueRating == nil && len(e.Ratings) == 0 {
		ps.Add("ratings", "is required, unless the customer's rating changes")
	}
	lives := len(r.Terms.Risk.Lives())
	if e.IssueRating != nil {
		ps.Nest("issue_rating", e.IssueRating.Problems())
		if e.IssueRating.LifeCount() != lives {
			ps.Add("issue_rating", "needs one rating for each of the policy's lives")
		}
	}
	for i, rating := range e.Ratings {
		ps.NestAt("ratings", i, rating.Rating.Problems())
		if rating.RatePercent != 0 {
			ps.Within(field.At("ratings", i)+".rate_percent", rating.RatePercent, 10, 500)
		}
		if rating.Rating.LifeCount() != lives {
			ps.Add(field.At("ratings", i), "needs one rating for each of the policy's lives")
		}
	}
	return ps
}

func (r *Record) reversalProblems(e *Event) field.Problems {
	var ps field.Problems
	ps.RequiredText("note", e.Note, MaxNote)
	switch reversed := r.Events.Find(e.Reverses); {
	case reversed == nil:
		ps.Add("reverses", "is not the number of one of the policy's events")
	case reversed.Kind == Reversal:
		ps.Add("reverses", "is itself a reversal: enter the event again instead")
	case reversed.ByImport:
		ps.Add("", "%s", WhyImportStands)
	case r.Events.ReversalOf(e.Reverses) != nil:
		ps.Add("reverses", "was reversed already, on %s", r.Events.ReversalOf(e.Reverses).On)
	}
	return ps
}

// missingApprovals refuses a reinstatement that the reinsurer of a facultative cession has not agreed to.
func (r *Record) missingApprovals(e *Event, course *Course) field.Problems {
	var ps field.Problems
	if e.Kind != Reinstatement {
		return nil
	}
	for _, reinsurer := range course.MustApprove(e) {
		if !slices.Contains(e.Approvals, reinsurer) {
			ps.Add("approvals", "lacks that of %s, whose cession is facultative", r.NameOf(reinsurer))
		}
	}
	return ps
}

// MustApprove lists the reinsurers whose facultative cessions a reinstatement in the course brings back.
func (c *Course) MustApprove(reinstatement *Event) []library.Key {
	var reinsurers []library.Key
	for _, cession := range c.Cessions {
		if !cession.Automatic && (cession.Until == 0 || cession.Until >= reinstatement.On) {
			reinsurers = append(reinsurers, cession.Reinsurer)
		}
	}
	return reinsurers
}

// LinesOf gives what entering an event would book, and leaves the record as it is.
func (r *Record) LinesOf(e Event) ([]Line, error) {
	trial := *r
	if _, err := trial.Enter(e); err != nil {
		return nil, err
	}
	reckoning, err := trial.Reconcile(e.EnteredOn, e.Kind)
	if err != nil {
		return nil, err
	}
	return reckoning.Lines, nil
}
