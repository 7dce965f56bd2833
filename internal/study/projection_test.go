package study

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/inforce"
)

func TestTheProjectionClaimsEveryPolicyInForceOnlyIfNoneIsLeftOut(t *testing.T) {
	b := &blockProjection{Projection: &Projection{}, policies: 112, omitted: omittedPolicies{}}
	for _, over := range []inforce.Policy{{Face: 1000, EndCause: inforce.NotTaken}, {Face: 1000, EndedOn: 1}} {
		b.omitted.addIfInForce(&Policy{Record: inforce.Record{Policy: over}}, "No terms.")
	}
	assert.Equal(t, "The 112 policies in force", b.subject())
	b.omitted.addIfInForce(&Policy{Record: inforce.Record{Policy: inforce.Policy{Face: 1000}}}, "No terms.")
	assert.Equal(t, omittedPolicies{"No terms.": 1}, b.omitted)
	assert.Equal(t, "Of the policies in force, the 112 that can be projected", b.subject())
}
