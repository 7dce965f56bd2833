package placement

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCompareAgreesWithPlaceWhateverCameBefore(t *testing.T) {
	paths, err := filepath.Glob("testdata/worksheets/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var want, got []Methods
	for range 2 {
		for _, path := range paths {
			w := worksheet(t, "worksheets/"+filepath.Base(path))
			methods, err := Compare(w)
			require.NoError(t, err)
			want, got = append(want, place(t, w).Methods), append(got, methods)
		}
		slices.Reverse(paths)
	}
	assert.Equal(t, want, got, "no result shares memory with a later one")
}
