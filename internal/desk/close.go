package desk

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// Outcomes lists the ways in which a person can end the case from where it stands.
func (c *Case) Outcomes(today civil.Date) []State {
	switch {
	case c.State == InForce:
		return []State{Lapsed, Claimed, NotTaken}
	case !c.State.In(Open...):
		return nil
	case c.Correcting != 0: // the policy was issued, so it cannot have been withdrawn or postponed
		return []State{NotTaken}
	case c.State == Shopped && len(c.WithStatus(today, Declined, OutOfCapacity)) == len(c.Submissions):
		return []State{AllDeclined, Withdrawn, Postponed}
	case c.State.In(Draft, Shopped):
		return []State{Withdrawn, Postponed, NotTaken}
	}
	return []State{NotTaken, Withdrawn, Postponed}
}

// Close ends the case, or its policy, and frees the retention that it held. The date is that of a lapse or a death.
func (c *Case) Close(act Act, outcome State, on civil.Date, reason string) error {
	if !c.State.In(Open...) && c.State != InForce {
		return c.refuseInState("close it")
	}
	var ps field.Problems
	ps.Text("reason", reason, MaxText)
	endsPolicy := outcome.In(Lapsed, Claimed)
	if allowed := c.Outcomes(act.Today()); !outcome.In(allowed...) {
		field.OneOf(&ps, "outcome", outcome, allowed...)
	} else if endsPolicy && (on < c.Policy.IssuedOn || on > act.Today()) {
		ps = append(ps, dayOutOfRange("on", "the issue date", c.Policy.IssuedOn, act.Today()))
	}
	if len(ps) > 0 {
		return ps
	}
	var entry *trail.Entry
	if endsPolicy {
		entry = c.endPolicy(outcome, on)
	} else {
		entry = c.closeWithoutPolicy(act, outcome)
	}
	entry.Private = private("Reason", reason)
	c.Correcting = 0
	c.move(entry, outcome)
	return nil
}

func (c *Case) endPolicy(outcome State, on civil.Date) *trail.Entry {
	c.Policy.End(inforce.EndCause(outcome), on)
	entry := c.log("policy.ended", "Recorded the policy as %s", outcome.inSentence())
	entry.Changes = []trail.Change{{Field: "On", After: on.String()}}
	return entry
}

// closeWithoutPolicy takes back whatever was accepted or issued, and tells the reinsurers.
func (c *Case) closeWithoutPolicy(act Act, outcome State) *trail.Entry {
	why := "The policy will not be in force."
	switch {
	case c.Correcting != 0:
		why = "The policy was issued but not taken, so no corrected terms will follow, and its reversal stands."
	case c.State == InForce:
		why = "The policy was issued but not taken, and the next bordereau reverses it."
	}
	withdrawn := c.withdraw(act, why, outcome)
	c.endDecision(act, "the case was closed as "+outcome.inSentence())
	c.closeOut(act, withdrawn)
	if c.Policy.InForce() {
		c.Policy.MarkNotTaken()
	}
	return c.log("case.closed", "Closed the case as %s", outcome.inSentence())
}

// closeOut tells each reinsurer that still has the case open, and has no part in the cessions, that it can close its file.
func (c *Case) closeOut(act Act, cessions []Cession) {
	for _, s := range c.Submissions {
		c.cancelDue(s.Reinsurer, RevisedSheet)
		c.cancelDue(s.Reinsurer, Chaser)
		last := c.LastNotice(s.Reinsurer, CloseOut)
		told := last != nil && (last.Due() || s.Outdated)
		if s.Alive(act.Today()) && !cedesTo(cessions, s.Reinsurer) && !told {
			c.writePlain(act, CloseOut, s, closeOutText)
		}
	}
}

// ClosedAutomatic is the last decision of a case that went wholly to a pool, and was then closed without a policy. It is nil
// for any other. Such a case has no offers, so nothing else says how it was placed.
func (c *Case) ClosedAutomatic() *Decision {
	last := len(c.Decisions) - 1
	if last < 0 || !c.State.In(Exits...) || len(c.Submissions) > 0 || !c.Decisions[last].Automatic() {
		return nil
	}
	return c.Decisions[last]
}
