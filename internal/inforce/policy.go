package inforce

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// Policy is one that a case was issued as, or one from outside the desk that uses a life's retention.
// The zero Policy is that of a case which has never been in force.
type Policy struct {
	ID     int64
	Number string
	// IssuedOn is not known for a policy from outside the desk, nor are its cessions or why it ended.
	IssuedOn       civil.Date
	Face, Retained money.Dollars
	Cessions       []Cession
	EndedOn        civil.Date
	EndCause       EndCause
}

// EndCause is why a policy is no longer in force.
type EndCause string

// The causes. A policy that was not taken never covered anyone, so it has no date of ending.
const (
	Lapsed   EndCause = "lapsed"
	Claimed  EndCause = "claimed"
	NotTaken EndCause = "not_taken"
)

// InForce says whether the policy has been issued, and has not ended.
func (p *Policy) InForce() bool { return p.Face != 0 && p.EndedOn == 0 && p.EndCause == "" }

// SameAs says whether two records of one policy agree.
func (p *Policy) SameAs(other *Policy) bool {
	sameIssue := p.Number == other.Number && p.IssuedOn == other.IssuedOn
	sameAmounts := p.Face == other.Face && p.Retained == other.Retained
	sameEnd := p.EndedOn == other.EndedOn && p.EndCause == other.EndCause
	return sameIssue && sameAmounts && sameEnd && slices.Equal(p.Cessions, other.Cessions)
}

// RetentionUsed is what the policy takes of its life's retention.
func (p *Policy) RetentionUsed() money.Dollars {
	if !p.InForce() {
		return 0
	}
	return p.Retained
}

// End ends the policy and its cessions, by a lapse or a claim.
func (p *Policy) End(cause EndCause, on civil.Date) {
	p.EndCause = cause
	p.EndedOn = on
	for i, cession := range p.Cessions {
		if cession.Until == 0 {
			p.Cessions[i].Until = max(on, cession.From) // a policy may be issued before its date
		}
	}
}

// MarkNotTaken takes the policy and its cessions back, as if it had never been issued.
func (p *Policy) MarkNotTaken() {
	p.EndCause = NotTaken
	p.takeBackCessions()
}

// ChangesTo lists how another record of the policy differs. The zero Policy stands for none.
func (p *Policy) ChangesTo(after Policy) []trail.Change {
	changes := []trail.Change{
		{Field: "Face", After: after.Face.String()},
		{Field: "Kept", After: after.Retained.String()},
		{Field: "Ended", Before: p.EndedOn.String(), After: after.EndedOn.String()},
	}
	if p.ID != 0 {
		changes[0].Before = p.Face.String()
		changes[1].Before = p.Retained.String()
	}
	return trail.Changed(changes...)
}

// Problems lists what is wrong with a policy from outside the desk, on a life born on some day.
func (p *Policy) Problems(birth civil.Date, today civil.Date) field.Problems {
	var ps field.Problems
	ps.RequiredText("policy", p.Number, 50)
	ps.Within("face", float64(p.Face), 1, float64(money.Max))
	if p.Retained < 0 || p.Retained > p.Face {
		ps.Add("kept", "must be from $0 to the face, %s", p.Face)
	}
	if p.EndedOn > today {
		ps.Add("ended", "reads as %s, which is in the future", p.EndedOn)
	} else if p.EndedOn != 0 && p.EndedOn < birth {
		ps.Add("ended", "reads as %s, which is before the life was born on %s", p.EndedOn, birth)
	}
	return ps
}
