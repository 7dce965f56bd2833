package inforce

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// Policy is a policy in force that did not come through the desk, but uses the life's retention.
type Policy struct {
	ID         int64
	Number     string
	Face, Retained money.Dollars
	EndedOn      civil.Date
}

// RetentionUsed is what the holding takes of its life's retention.
func (h Policy) RetentionUsed() money.Dollars {
	if h.EndedOn != 0 {
		return 0
	}
	return h.Retained
}

// ChangesTo lists how another record of the policy differs. The zero Holding stands for none.
func (h Policy) ChangesTo(after Policy) []trail.Change {
	changes := []trail.Change{
		{Field: "Face", After: after.Face.String()},
		{Field: "Kept", After: after.Retained.String()},
		{Field: "Ended", Before: h.EndedOn.String(), After: after.EndedOn.String()},
	}
	if h.ID != 0 {
		changes[0].Before = h.Face.String()
		changes[1].Before = h.Retained.String()
	}
	return trail.Changed(changes...)
}

// Problems lists what is wrong with the holding on a life.
func (h Policy) Problems(birth civil.Date, today civil.Date) field.Problems {
	var ps field.Problems
	ps.RequiredText("policy", h.Number, 50)
	ps.Within("face", float64(h.Face), 1, float64(money.Max))
	if h.Retained < 0 || h.Retained > h.Face {
		ps.Add("kept", "must be from $0 to the face, %s", h.Face)
	}
	if h.EndedOn > today {
		ps.Add("ended", "reads as %s, which is in the future", h.EndedOn)
	} else if h.EndedOn != 0 && h.EndedOn < birth {
		ps.Add("ended", "reads as %s, which is before the life was born on %s", h.EndedOn, birth)
	}
	return ps
}
