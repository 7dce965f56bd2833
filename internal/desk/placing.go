package desk

import (
	"cmp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// KindAccepted is the entry of a decision's acceptance.
const KindAccepted trail.Kind = "case.accepted"

// Accept binds the offers of the decision that the user saw, and writes to the winners and the losers.
func (c *Case) Accept(act Act, lib *library.Library, number int, on civil.Date, excess *Excess) error {
	d := c.Decision()
	if d == nil || d.Number != number {
		return ErrStale
	}
	if err := c.require("accept an offer", Decided); err != nil {
		return err
	}
	if why := WhyUnacceptable(c.Cautions(act.Today(), excess)); why != "" {
		return refuse("%s", why)
	}
	if decidedOn := act.Settings.DateOf(*cmp.Or(d.ApprovedAt, &d.DecidedAt)); on < decidedOn || on > act.Today() {
		return field.Refuse("accepted_on", "must be from the day of the decision, %s, to today, %s", decidedOn, act.Today())
	}
	d.AcceptedOn = on
	var names []string
	for _, cession := range d.Cessions {
		if treaty := lib.Treaty(cession.Reinsurer); treaty != nil {
			placeBy := on.AddDays(treaty.DaysToPlace)
			d.PlaceBy = min(cmp.Or(d.PlaceBy, placeBy), placeBy)
		}
		s := c.Submission(cession.Reinsurer)
		c.cancelDue(s.Reinsurer, Withdrawal) // sent now, it would read as cancelling this acceptance
		c.writeAcceptance(act, s, cession)
		names = append(names, s.Name)
	}
	c.closeOut(act, d.Cessions)
	entry := c.log(KindAccepted, "Accepted the offer of %s", prose.Join(names))
	entry.Reinsurer = string(d.Cessions[0].Reinsurer)
	entry.Changes = trail.Changed(trail.Change{Field: "Accepted on", After: on.String()}, trail.Change{Field: "Place by", After: d.PlaceBy.String()})
	c.move(entry, Accepted)
	return nil
}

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
	var ps field.Problems
	ps.Text("reason", reason, MaxText)
	switch {
	case !c.State.In(Open...) && c.State != InForce:
		return c.require("close it")
	case !outcome.In(c.Outcomes(act.Today())...):
		field.OneOf(&ps, "outcome", outcome, c.Outcomes(act.Today())...)
	case outcome.In(Lapsed, Claimed) && (on < c.Policy.IssuedOn || on > act.Today()):
		ps.Add("on", "must be from the issue date, %s, to today, %s", c.Policy.IssuedOn, act.Today())
	}
	if len(ps) > 0 {
		return ps
	}
	words := strings.ToLower(outcome.Title())
	entry := c.log("case.closed", "Closed the case as %s", words)
	entry.Private = private("Reason", reason)
	if outcome.In(Lapsed, Claimed) {
		c.Policy.End(inforce.EndCause(outcome), on)
		entry.Kind, entry.Summary, entry.Changes = "policy.ended", "Recorded the policy as "+words, []trail.Change{{Field: "On", After: on.String()}}
	} else {
		why := "The policy will not be in force."
		if c.State == InForce {
			why = "The policy was issued but not taken, and the next bordereau reverses it."
		}
		if c.Correcting != 0 {
			why = "The policy was issued but not taken, so no corrected terms will follow, and its reversal stands."
		}
		withdrawn := c.withdraw(act, why, outcome)
		c.endDecision(act, "the case was closed as "+words)
		c.closeOut(act, withdrawn)
		if c.Policy.InForce() {
			c.Policy.MarkNotTaken()
		}
	}
	c.Correcting = 0
	c.move(entry, outcome)
	return nil
}

// Reopenable lists the states from which a case can go back to its offers.
var Reopenable = slices.Concat([]State{AwaitingApproval, Decided, InForce}, Settled, Exits)

// Reopen takes a decided or closed case back to its offers, or a policy in force whose terms need correcting.
// The earlier decision stays on record.
func (c *Case) Reopen(act Act, seen int, reason string) error {
	if c.Revision > seen {
		return ErrStale
	}
	if err := c.require("reopen it", Reopenable...); err != nil {
		return err
	} else if c.Life.Erased() {
		return refuse("The life has been erased. Open a new case instead.")
	}
	var ps field.Problems
	if ps.RequiredText("reason", reason, MaxText); len(ps) > 0 {
		return ps
	}
	summary := "Reopened the case"
	told := "We have reopened the case, and will write again."
	cause := "the case was reopened"
	if c.State == InForce {
		c.Correcting = c.Decision().Number
		summary = "Reopened the case to correct the policy's terms"
		told = "The policy is still with the customer, but its terms need correcting. The next bordereau reverses it, and we will write again."
		cause = "the case was reopened to correct the policy's terms"
	}
	entry := c.log("case.reopened", "%s", summary)
	entry.Private = private("Reason", reason)
	c.withdraw(act, told, Shopped)
	c.endDecision(act, cause)
	if c.State.In(Exits...) {
		c.Policy.Number = ""
		c.Policy.IssuedOn = 0
	}
	c.move(entry, c.undecided())
	c.noteExpiries(act) // or the next command would find them, and close the case again
	return nil
}
