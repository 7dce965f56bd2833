package activity

import (
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
)

// followPolicy keeps the exposure to the policy's current amounts, and its bordereaux to its identity. Nothing is placed again.
func (b *booking) followPolicy() error {
	if b.c.State != desk.InForce {
		return b.correctLines(false)
	}
	booked, err := b.Booked(Policies...)
	if err != nil {
		return err
	}
	last := lastOf(booked, "")
	cessions := b.c.CurrentCessions(b.c.Decision())
	isAsItWas := b.before.state == desk.InForce && b.before.policyFace == b.c.Policy.Face && slices.Equal(b.before.cessions, cessions)
	if last == nil || isAsItWas {
		return b.correctLines(last == nil || last.Kind.Event() != PolicyChanged)
	}
	b.end(InForce...)
	policy := b.add(PolicyChanged.AutomaticIf(last.Kind.IsAutomatic()), "")
	policy.Face = b.c.Policy.Face
	policy.Kept = b.c.Policy.Retained
	policy.Ceded = policy.Face - policy.Kept
	policy.Age = last.Age
	policy.Rating = last.Rating
	policy.Terms = last.Terms
	for _, cession := range cessions {
		row := b.add(CessionChanged.AutomaticIf(cession.Automatic), cession.Reinsurer)
		row.Face = b.c.Policy.Face
		row.Kept = b.c.Policy.Retained
		row.Ceded = cession.Ceded
	}
	return b.correctLines(false)
}

// keepIssuedNumber leaves a line with the number that it had, where a conversion has given the policy another.
func (b *booking) keepIssuedNumber(identity *Identity, told Identity) error {
	if identity == nil || b.c.Erased() || identity.PolicyNumber == told.PolicyNumber {
		return nil
	}
	converted, err := b.Converted()
	if converted {
		identity.PolicyNumber = told.PolicyNumber
	}
	return err
}
