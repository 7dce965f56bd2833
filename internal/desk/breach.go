package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// Breach is an excess over retention that was found once the case was bound. Its JSON is how it is stored.
type Breach struct {
	FoundAt time.Time     `json:"found_at"`
	Limit   money.Dollars `json:"limit"`
	Kept    money.Dollars `json:"kept"`
	Life    WhichLife     `json:"life,omitzero"`
	// AnsweredBy is nobody where the desk closed the breach, because its figures no longer held.
	AnsweredAt *time.Time    `json:"answered_at,omitzero"`
	AnsweredBy access.Person `json:"answered_by,omitzero"`
}

// OpenBreach is the one that awaits an answer, or nil.
func (c *Case) OpenBreach() *Breach {
	if n := len(c.Breaches); n > 0 && c.Breaches[n-1].AnsweredAt == nil {
		return &c.Breaches[n-1]
	}
	return nil
}

// FollowRetention brings the case into line with its excess, which is nil when it has none.
func (c *Case) FollowRetention(act Act, excess *Excess) {
	open := c.OpenBreach()
	needsAnswer := excess != nil && excess.Outcome == NeedsAnswer
	if open != nil && needsAnswer && open.Kept == excess.Kept && open.Limit == excess.Limit && open.Life == excess.Life {
		return
	}
	if open != nil {
		open.AnsweredAt = &act.At
		if !needsAnswer {
			c.log("retention.cleared", "The breach of retention has ended")
		}
	}
	switch {
	case needsAnswer:
		c.Breaches = append(c.Breaches, Breach{FoundAt: act.At, Limit: excess.Limit, Kept: excess.Kept, Life: excess.Life})
		c.log("retention.breached", "Found a breach of retention: %s", excess)
	case excess != nil:
		c.voidDecision(act, "retention changed: "+excess.inProspect())
	}
}

// AnswerBreach records what has been done about a breach, or why it may stand. Kept is the figure that the user saw.
func (c *Case) AnswerBreach(act Act, kept money.Dollars, answer string) error {
	breach := c.OpenBreach()
	if breach == nil || breach.Kept != kept {
		return ErrStale
	}
	var ps field.Problems
	ps.RequiredText("answer", answer, MaxText)
	if len(ps) > 0 {
		return ps
	}
	breach.AnsweredAt = &act.At
	breach.AnsweredBy = act.By
	entry := c.log("retention.answered", "Answered the breach of retention")
	if breach.Life != "" {
		entry.Summary += " on " + breach.Life.Words()
	}
	entry.Changes = []trail.Change{
		{Field: "Kept on the life", After: breach.Kept.String()},
		{Field: "Limit", After: breach.Limit.String()},
	}
	entry.Private = private("Answer", answer)
	return nil
}
