package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/pricing"
)

func tableFour(exclusions ...string) Quote {
	return Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200}, Exclusions: exclusions}
}

func TestAnExclusionIsATermAndAReconsiderationIsNot(t *testing.T) {
	assert.False(t, tableFour().SameAs(tableFour("aviation")))
	assert.True(t, tableFour("Aviation", "no ADB").SameAs(tableFour("no adb", "aviation")))
	later := tableFour()
	later.ReconsiderMonths = 12
	assert.True(t, tableFour().SameAs(later))
	assert.False(t, tableFour().Equal(later))
	assert.NotContains(t, tableFour("aviation").String(), "aviation", "it goes in the chain, which cannot be erased")
}

func TestFieldsAndWordsAreJoined(t *testing.T) {
	last := tableFour("aviation")
	joined, agree := tableFour("aviation", "no ADB").WithFields(last, tableFour())
	assert.True(t, agree)
	assert.Equal(t, []string{"no ADB"}, joined.Exclusions, "the one that was cleared goes, and the one in the words comes")

	words := tableFour()
	words.RatePercent = 90
	fields := tableFour()
	fields.RatePercent = 80
	_, agree = words.WithFields(tableFour(), fields)
	assert.False(t, agree)
}
