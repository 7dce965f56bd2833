package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
)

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
	}
	if c.Erased() {
		return refuse("The life has been erased. Open a new case instead.")
	}
	var ps field.Problems
	ps.RequiredText("reason", reason, MaxText)
	if len(ps) > 0 {
		return ps
	}
	summary := "Reopened the case"
	told := "We have reopened the case, and will write again."
	cause := "the case was reopened"
	if c.State == InForce {
		c.Correcting = c.Decision().Number
		summary = "Reopened the case to correct the policy's terms"
		told = "The policy is still with the customer, but its terms need correcting. " +
			"The next bordereau reverses it, and we will write again."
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

// withdraw cancels unsent notices and takes back any acceptance. It gives the cessions that it withdrew.
func (c *Case) withdraw(act Act, why string, next State) []Cession {
	for _, n := range c.DueNotices() {
		stillNeeded := n.Kind == Withdrawal || n.Kind == RevisedSheet && next == Shopped
		n.Cancelled = !stillNeeded
	}
	var accepted []*Decision
	if c.State.In(Accepted, InForce) {
		accepted = append(accepted, c.Decision())
	}
	if old := c.beingCorrected(); old != nil && next.In(Exits...) {
		accepted = append(accepted, old) // its reinsurers were told to expect corrected terms
	}
	var withdrawn []Cession
	for _, d := range accepted {
		for _, cession := range facultative(d.Cessions) {
			if !cedesTo(withdrawn, cession.Reinsurer) {
				c.writeWithdrawal(act, d, cession, why)
				withdrawn = append(withdrawn, cession)
			}
		}
	}
	return withdrawn
}
