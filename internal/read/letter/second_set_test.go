package letter

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

func TestNoLetterOfTheSecondSetIsMisread(t *testing.T) {
	var labels map[string]struct {
		Kind         shorthand.Kind
		Percent      float64
		FlatExtras   []pricing.FlatExtra `json:"flat_extras"`
		Conditional  bool
		HasExclusion bool `json:"has_exclusion"`
	}
	data, err := os.ReadFile("testdata/second/labels.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &labels))
	read := 0
	for name, want := range labels {
		data, err := os.ReadFile("testdata/second/" + name)
		require.NoError(t, err)
		message, err := mailfile.Read(t.Context(), data)
		require.NoError(t, err, name)
		found := Read(message, shorthand.Vocabulary{})
		if found.Doubt != nil {
			continue
		}
		got, err := shorthand.Read(found.Shorthand, shorthand.Vocabulary{})
		require.NoError(t, err, name)
		assert.Equal(t, want.Kind, got.Kind, name)
		assert.Equal(t, want.Conditional, got.Conditional, name)
		assert.Equal(t, want.HasExclusion, len(got.Exclusions) > 0, name)
		if got.Rating != nil {
			assert.Equal(t, pricing.Rating{Percent: want.Percent, FlatExtras: want.FlatExtras}, got.Rating.Life(0), name)
		}
		read++
	}
	assert.GreaterOrEqual(t, read, 5)
	t.Logf("%d of %d were read", read, len(labels))
}
