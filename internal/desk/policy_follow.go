package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// KindPolicyFollowed is the entry by which a case takes up what an event did to its policy.
const KindPolicyFollowed trail.Kind = "policy.followed"

// FollowPolicy takes the case's policy as its events have left it, and moves the case to the state that goes with that.
func (c *Case) FollowPolicy(policy inforce.Policy) {
	entry := c.log(KindPolicyFollowed, "Followed an event on the policy")
	entry.Changes = c.Policy.ChangesTo(policy)
	entry.Private = trail.Changed(trail.Change{Field: "Policy number", Before: c.Policy.Number, After: policy.Number})
	c.Policy = policy
	state := InForce
	if policy.EndCause != "" {
		state = State(policy.EndCause)
	}
	c.move(entry, state)
}

// isIssuedOn says that the policy's amounts, which events may have changed, stand in place of a decision's. A policy that is being
// corrected has no such events.
func (c *Case) isIssuedOn(d *Decision) bool {
	return c.State.In(Issued...) && c.Policy.Face != 0 && d == c.Decision()
}

// HasResizedPolicy says that the policy's face, or the amount kept, is no longer what was decided.
func (c *Case) HasResizedPolicy() bool {
	d := c.Decision()
	return d != nil && c.isIssuedOn(d) && (c.Policy.Face != c.Face || c.Policy.Retained != d.Retained)
}

// currentFace is the policy's once it is issued.
func (c *Case) currentFace() money.Dollars {
	if c.HasResizedPolicy() {
		return c.Policy.Face
	}
	return c.Face
}

func (c *Case) retainedOn(d *Decision) money.Dollars {
	if c.isIssuedOn(d) {
		return c.Policy.Retained
	}
	return d.Retained
}

func (c *Case) countedKeptOn(d *Decision) money.Dollars {
	return atUltimate(c.retainedOn(d), d.KeptMultiple)
}

// CurrentCessions are a decision's, as the policy's events have left them. Those of a policy that has ended are as they last were.
func (c *Case) CurrentCessions(d *Decision) []Cession {
	if !c.isIssuedOn(d) {
		return d.Cessions
	}
	last := c.Policy.LastCessions()
	var current []Cession
	for _, cession := range d.Cessions {
		if issued := c.issuedCession(d.Number, cession.OfferRef); issued != nil && slices.Contains(last, *issued) {
			cession.Ceded = issued.Ceded
			current = append(current, cession)
		}
	}
	return current
}

// FirstDeath is that of one of a policy's two lives, which pays nothing.
type FirstDeath struct {
	Life WhichLife
	On   civil.Date
}

// CheckFirstDeath refuses one that cannot go before a claim on some date.
func (c *Case) CheckFirstDeath(first FirstDeath, claimedOn civil.Date) error {
	if err := c.require("record a claim", InForce); err != nil {
		return err
	}
	if c.SecondLife == nil {
		return field.Refuse("first_to_die", "is only for a policy on two lives")
	}
	var ps field.Problems
	if first.Life == "" {
		ps.Add("first_to_die", "is required for a claim on two lives")
	} else {
		field.OneOf(&ps, "first_to_die", first.Life, TheFirstLife, TheSecondLife)
	}
	if first.On == 0 {
		ps.Add("first_death_on", "is required for a claim on two lives")
	} else if first.On < c.Policy.IssuedOn || first.On > claimedOn {
		ps.Add("first_death_on", "must be from the issue date, %s, to the second death, %s", c.Policy.IssuedOn, claimedOn)
	}
	if len(ps) > 0 {
		return ps
	}
	return nil
}

// LifePolicy is any policy on a life, whether it came through a case or not.
type LifePolicy struct {
	ID int64
	// Case is empty for one that did not come through the desk.
	Case   Ref
	Number string
	Face   money.Dollars
	// HasTerms says that events keep it up to date, and IsCeded that it has a cession in force.
	HasTerms, IsCeded bool
}
