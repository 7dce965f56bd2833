//go:build unix

package localpg

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// installed gives a folder whose bin has a script in place of each program.
func installed(t *testing.T, script string) string {
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "bin"), 0o755))
	for _, name := range []string{"postgres", "initdb"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, "bin", name), []byte(script), 0o755))
	}
	return folder
}

func TestAPostgreSQLThatDoesNotRunSaysWhyAndWhatToInstall(t *testing.T) {
	for script, cause := range map[string]string{
		"#!/bin/sh\necho 'libc.so.6: version GLIBC_2.36 not found' >&2; exit 1": "version GLIBC_2.36 not found",
		"#!/bin/sh\necho 'dyld: built for macOS 15.0' >&2; exit 134":            "built for macOS 15.0",
		"#!/no/such/loader\n": "lacks the loader",
	} {
		folder := installed(t, script)
		download := embedded.ProviderFunc(func(context.Context, embedded.BinaryRequest) (*embedded.Installation, error) {
			return &embedded.Installation{Dir: folder}, nil
		})
		_, fetchErr := fetchFrom(t.Context(), download, folder)
		assert.ErrorContains(t, fetchErr, "needs Linux with glibc 2.36")
		_, namedErr := Options{Bin: filepath.Join(folder, "bin")}.find(t.Context(), 0)
		for _, err := range []error{fetchErr, namedErr} {
			assert.ErrorContains(t, err, cause)
			assert.ErrorContains(t, err, "apt install postgresql")
		}
	}
	old := installed(t, "#!/bin/sh\necho 'postgres (PostgreSQL) 14.2'")
	_, err := Options{Bin: filepath.Join(old, "bin")}.find(t.Context(), 0)
	assert.ErrorContains(t, err, "version 15 or later")
}
