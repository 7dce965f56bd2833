package shorthand

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAWithdrawnOfferIsAskedAboutWithWordsThatWork(t *testing.T) {
	const advice = "decline, note offer withdrawn"
	for _, words := range []string{"withdrawn", "Offer withdrawn", "T2 note withdrawn", "T2 rescinded"} {
		_, err := Read(words, Vocabulary{})
		assert.ErrorContains(t, err, advice, words)
	}
	reading, err := Read(advice, Vocabulary{})
	require.NoError(t, err)
	assert.Equal(t, Decline, reading.Kind)
}
