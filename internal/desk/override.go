package desk

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// The entries that settle an override.
const (
	KindApproved trail.Kind = "decision.approved"
	KindRejected trail.Kind = "decision.rejected"
)

// ResolveOverride approves an override, or rejects it with a reason. Number is the decision that the approver saw.
func (c *Case) ResolveOverride(act Act, number int, approve bool, reason string, excess *Excess) error {
	d := c.Decision()
	if d == nil || d.Number != number || c.State != AwaitingApproval {
		return ErrStale
	}
	if d.DecidedBy.ID == act.By.ID {
		return refuse("You proposed this override, so someone else must approve it.")
	}
	var ps field.Problems
	ps.Text("reason", reason, MaxText)
	if len(ps) > 0 {
		return ps
	}
	if approve {
		return c.approveOverride(act, reason, excess)
	}
	return c.rejectOverride(act, reason)
}

func (c *Case) approveOverride(act Act, comment string, excess *Excess) error {
	if err := requireRoom(excess); err != nil {
		return err
	}
	d := c.Decision()
	d.ApprovedBy = act.By
	d.ApprovedAt = &act.At
	entry := c.log(KindApproved, "Approved the override")
	entry.Private = private("Comment", comment)
	c.giveEffect(act, entry)
	return nil
}

func (c *Case) rejectOverride(act Act, reason string) error {
	if reason == "" {
		return field.Refuse("reason", "is required to reject an override")
	}
	entry := c.log(KindRejected, "Rejected the override")
	entry.Private = private("Reason", reason)
	c.Decision().Rejected = true
	c.endDecision(act, "the override was rejected")
	c.move(entry, c.undecided())
	return nil
}
