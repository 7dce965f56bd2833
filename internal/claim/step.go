package claim

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// StepKind is something done about a claim.
type StepKind string

// The kinds of step.
const (
	Consulted  StepKind = "consulted"
	NoticeSent StepKind = "notice_sent"
	ProofsSent StepKind = "proofs_sent"
	Recovered  StepKind = "recovered"
	// PaidBack is money returned to the reinsurer, and WrittenOff what the insurer no longer expects from it.
	PaidBack   StepKind = "paid_back"
	WrittenOff StepKind = "written_off"
	Reversal   StepKind = "reversal"
)

// StepKinds lists them all.
var StepKinds = []StepKind{Consulted, NoticeSent, ProofsSent, Recovered, PaidBack, WrittenOff, Reversal}

var stepWords = map[StepKind]string{
	Consulted: "consultation", NoticeSent: "sending of the notice", ProofsSent: "sending of the proofs",
	Recovered: "recovery", PaidBack: "repayment", WrittenOff: "write-off", Reversal: "reversal",
}

// Words names the kind within a sentence.
func (k StepKind) Words() string { return stepWords[k] }

// HasAmount says whether a step of the kind is of money.
func (k StepKind) HasAmount() bool { return k == Recovered || k == PaidBack || k == WrittenOff }

// Step is one thing done with one reinsurer. It is never changed: a later one reverses it.
type Step struct {
	// Number counts a policy's steps from 1.
	Number    int
	Kind      StepKind
	Reinsurer library.Key
	// Death is the number of the event that was the claim then, or 0.
	Death     int
	On        civil.Date
	Cents     int64
	Reverses  int
	Note      string
	By        access.Person
	EnteredAt time.Time
}

// Words names the step within a sentence, with no typed text.
func (s *Step) Words() string {
	if s.Kind.HasAmount() {
		return s.Kind.Words() + " of " + Exact(s.Cents) + " on " + s.On.String()
	}
	return s.Kind.Words() + " on " + s.On.String()
}

// Exact writes an amount to the cent.
func Exact(cents int64) string { return money.Exact(float64(cents) / 100) }

// Steps are a policy's, in the order entered.
type Steps []Step

// Find is the step with a number, or nil.
func (ss Steps) Find(number int) *Step {
	if number < 1 || number > len(ss) {
		return nil
	}
	return &ss[number-1]
}

// ReversalOf is the step that took another back, or nil.
func (ss Steps) ReversalOf(number int) *Step {
	if i := slices.IndexFunc(ss, func(s Step) bool { return s.Kind == Reversal && s.Reverses == number }); i >= 0 {
		return &ss[i]
	}
	return nil
}

// Standing lists those that have not been reversed.
func (ss Steps) Standing() Steps {
	return slices.DeleteFunc(slices.Clone(ss), func(s Step) bool { return s.Kind == Reversal || ss.ReversalOf(s.Number) != nil })
}

// ConfirmField is where a step that is possible but unlikely is questioned.
const ConfirmField = "confirmed"

// Next checks a step and completes it as the claim's next. One that is unlikely is questioned unless it is confirmed.
// Its error is a field.Problems.
func (c *Claim) Next(step Step, confirmed bool, today civil.Date) (Step, error) {
	step.Number = len(c.Steps) + 1
	if c.Death != nil {
		step.Death = c.Death.Number
	}
	var ps field.Problems
	field.OneOf(&ps, "kind", step.Kind, StepKinds...)
	if step.Kind == Reversal || step.Kind == WrittenOff {
		ps.RequiredText("note", step.Note, inforce.MaxNote)
	} else {
		ps.Text("note", step.Note, inforce.MaxNote)
	}
	if !step.Kind.HasAmount() && step.Cents != 0 {
		ps.Add("amount", "is only for a recovery, a repayment or a write-off")
	}
	if step.Kind == Reversal {
		step.On = today
		return step, append(ps, c.reverse(&step)...).Err()
	}
	if step.Reverses != 0 {
		ps.Add("reverses", "is only for a reversal")
	}
	share := c.Share(step.Reinsurer)
	if share == nil {
		ps.Add("reinsurer", "has no part in a claim on this policy")
		return step, ps
	}
	ps = append(ps, c.dateProblems(step, today)...)
	ps = append(ps, c.amountProblems(step, share)...)
	if question := c.Question(step); len(ps) == 0 && question != "" && !confirmed {
		ps.Add(ConfirmField, "confirm this if it is right, since %s", question)
	}
	return step, ps.Err()
}

func (c *Claim) reverse(step *Step) field.Problems {
	var ps field.Problems
	switch reversed := c.Steps.Find(step.Reverses); {
	case reversed == nil:
		ps.Add("reverses", "is not the number of one of the claim's steps")
	case reversed.Kind == Reversal:
		ps.Add("reverses", "is itself a reversal: enter the step again instead")
	case c.Steps.ReversalOf(step.Reverses) != nil:
		ps.Add("reverses", "was reversed already, on %s", c.Steps.ReversalOf(step.Reverses).On)
	default:
		step.Reinsurer = reversed.Reinsurer
	}
	return ps
}

func (c *Claim) dateProblems(step Step, today civil.Date) field.Problems {
	var ps field.Problems
	switch {
	case c.Death == nil && step.Kind != Recovered && step.Kind != PaidBack:
		ps.Add("", "The death was reversed, so only money that came in or went back can be recorded.")
	case step.On == 0:
		ps.Add("on", "is required")
	case step.On > today:
		ps.Add("on", "reads as %s, which is in the future", step.On)
	case c.Death != nil && step.On < c.Death.On && step.Kind != PaidBack:
		ps.Add("on", "reads as %s, which is before the death on %s", step.On, c.Death.On)
	}
	return ps
}

func (c *Claim) amountProblems(step Step, share *Share) field.Problems {
	var ps field.Problems
	switch {
	case !step.Kind.HasAmount():
	case step.Cents <= 0 || step.Cents > int64(money.Max)*100:
		ps.Add("amount", "must be from $0.01 to %s", money.Max)
	case share.Status() == NotChased:
		ps.Add("", "The desk did not bill this death, so it keeps no account of what is recovered on it.")
	case step.Kind == PaidBack && step.Cents > share.ReceivedCents:
		ps.Add("amount", "is more than the %s that has come in", Exact(share.ReceivedCents))
	case step.Kind == WrittenOff && step.Cents > share.BalanceCents():
		ps.Add("amount", "is more than the %s that is still to be recovered", Exact(max(0, share.BalanceCents())))
	}
	return ps
}

// Question says why a step with one of the claim's reinsurers may be a slip, or is empty.
func (c *Claim) Question(step Step) string {
	share := c.Share(step.Reinsurer)
	isSame := func(s Step) bool {
		sameThing := s.Kind == step.Kind && s.Reinsurer == step.Reinsurer && s.Cents == step.Cents
		return sameThing && s.On == step.On && c.Counts(s)
	}
	unpaid := max(0, share.Owed.TotalCents()-share.ReceivedCents)
	switch {
	case slices.ContainsFunc(c.Steps.Standing(), isSame):
		return "the " + step.Words() + " is on record already"
	case step.Kind == Recovered && step.Cents > unpaid:
		return Exact(step.Cents) + " is more than the " + Exact(unpaid) + " that " + share.Reinsurer.Name + " owes. " +
			"If the rest is interest or expenses, enter those first. Otherwise it will show as owed back"
	case step.Kind == PaidBack && step.Cents > -share.BalanceCents():
		return Exact(step.Cents) + " is more than the " + Exact(max(0, -share.BalanceCents())) + " that is owed back"
	}
	return ""
}
