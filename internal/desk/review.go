package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// ReviewStep is a turn in the review of a decision, and also where the review stands.
type ReviewStep string

// The steps. Unreviewed and QueryClosed are only ever statuses.
const (
	Unreviewed ReviewStep = "unreviewed"
	Queried    ReviewStep = "queried"
	Answered   ReviewStep = "answered"
	SignedOff  ReviewStep = "signed_off"
	// QueryClosed is a query whose words were erased with the life.
	QueryClosed ReviewStep = "closed"
)

// Title is the step as people say it.
func (s ReviewStep) Title() string { return prose.Words(s) }

// Review is one turn.
type Review struct {
	Step ReviewStep
	By   access.Person
	At   time.Time
	Text string
}

// ReviewOf is where a decision's review stands. It is empty for one that needs none, or that never took effect.
func (c *Case) ReviewOf(d *Decision) ReviewStep {
	turns := len(d.Reviews)
	endedUnused := d.EndedAt != nil && d.AcceptedOn == 0 && !d.KeptInFull
	awaitsApproval := d.EndedAt == nil && c.State == AwaitingApproval
	switch {
	case turns == 0 && (len(d.Flags) == 0 || endedUnused || awaitsApproval):
		return ""
	case turns == 0:
		return Unreviewed
	}
	last := d.Reviews[turns-1]
	if last.Step == Queried && last.Text == "" { // only erasure leaves a query with no words
		return QueryClosed
	}
	// An answer that comes late is recorded, and does not undo a sign-off.
	for _, turn := range slices.Backward(d.Reviews) {
		if turn.Step == SignedOff {
			return SignedOff
		}
		if turn.Step == Queried {
			break
		}
	}
	return last.Step
}

// WasQueried says whether the decision has a query that an answer could belong to.
func (d *Decision) WasQueried() bool {
	return slices.ContainsFunc(d.Reviews, func(r Review) bool { return r.Step == Queried && r.Text != "" })
}

// WhyNotReviewer says why someone may not sign a decision off, or is empty. Reviewers is everyone who could.
func (d *Decision) WhyNotReviewer(who access.Person, reviewers []access.Person) string {
	another := slices.ContainsFunc(reviewers, func(p access.Person) bool { return p.ID != who.ID && p.ID != d.DecidedBy.ID })
	switch {
	case d.DecidedBy.ID == who.ID:
		return "You made this decision, so someone else must review it."
	case d.ApprovedAt != nil && d.ApprovedBy.ID == who.ID && another:
		return "You approved this override, so another actuary must sign it off."
	}
	return ""
}

// Queries lists the decisions whose underwriter owes an answer.
func (c *Case) Queries() (queried []*Decision) {
	for _, d := range c.Decisions {
		if c.ReviewOf(d) == Queried {
			queried = append(queried, d)
		}
	}
	return queried
}

// Review takes a turn on a numbered decision. Turns is how many the user saw.
func (c *Case) Review(act Act, number, turns int, step ReviewStep, text string, reviewers []access.Person) error {
	if number < 1 || number > len(c.Decisions) {
		return refuse("The case has no decision %d.", number)
	}
	d := c.Decisions[number-1]
	var ps field.Problems
	field.OneOf(&ps, "step", step, SignedOff, Queried, Answered)
	ps.Text("text", text, MaxText)
	if text == "" && step != SignedOff {
		ps.Add("text", "is required")
	}
	barred := d.WhyNotReviewer(act.By, reviewers)
	switch {
	case turns != len(d.Reviews):
		return ErrStale
	case barred != "" && (step == SignedOff || step == Queried && d.DecidedBy.ID == act.By.ID):
		return refuse("%s", barred)
	case step == Answered && !d.WasQueried():
		return refuse("There is no query to answer.")
	case step == SignedOff && c.ReviewOf(d) == SignedOff:
		return refuse("It is already signed off.")
	case len(ps) > 0:
		return ps
	}
	d.Reviews = append(d.Reviews, Review{Step: step, By: act.By, At: act.At, Text: text})
	entry := c.log(trail.Kind("review."+string(step)), "%s decision %d", step.verb(), number)
	entry.Private = private("Remarks", text)
	return nil
}

func (s ReviewStep) verb() string {
	switch s {
	case Queried:
		return "Raised a query on"
	case Answered:
		return "Answered the query on"
	}
	return "Signed off"
}
