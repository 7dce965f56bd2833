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

// ResolveOverride approves an override, or rejects it with a reason. Number is the decision that the judge saw.
func (c *Case) ResolveOverride(act Act, number int, approve bool, reason string, excess *Excess) error {
	d := c.Decision()
	var ps field.Problems
	switch ps.Text("reason", reason, MaxText); {
	case d == nil || d.Number != number || c.State != AwaitingApproval:
		return ErrStale
	case d.DecidedBy.ID == act.By.ID:
		return refuse("You proposed this override, so someone else must approve it.")
	case len(ps) > 0:
		return ps
	case approve && requireRoom(excess) != nil:
		return requireRoom(excess)
	case approve:
		d.ApprovedBy, d.ApprovedAt = act.By, &act.At
		entry := c.log(KindApproved, "Approved the override")
		entry.Private = private("Comment", reason)
		c.stand(act, entry)
	case reason == "":
		return field.Refuse("reason", "is required to reject an override")
	default:
		entry := c.log(KindRejected, "Rejected the override")
		entry.Private = private("Reason", reason)
		d.Rejected = true
		c.endDecision(act, "the override was rejected")
		c.move(entry, c.undecided())
	}
	return nil
}
