package placement

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

func TestCompareAgreesWithPlaceWhateverCameBefore(t *testing.T) {
	paths, err := filepath.Glob("testdata/worksheets/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var want, got []Methods
	for _, atRisk := range []pricing.AtRisk{pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention} {
		for _, path := range paths {
			w := worksheet(t, "worksheets/"+filepath.Base(path))
			for i := range w.Offers {
				w.Offers[i].AtRisk = atRisk
			}
			for _, most := range []float64{w.Rules.MaxRetention, 0.2, 0.8} {
				w.Rules.MaxRetention = most
				methods, err := Compare(w)
				require.NoError(t, err)
				want = append(want, place(t, w).Methods)
				got = append(got, methods)
			}
		}
		slices.Reverse(paths)
	}
	assert.Equal(t, want, got, "no result shares memory with a later one")
}
