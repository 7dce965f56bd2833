// Package testkit finds what tests need from outside the repository.
package testkit

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Missing skips a test for want of something, except in CI, where everything must be there.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Root is the top of the repository. It looks up from the test's folder, since -trimpath hides where the source is.
func Root() string {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
	}
	return folder
}

// TablePath names one of the public rate tables, which may not be redistributed.
func TablePath(t testing.TB, name string) string {
	t.Helper()
	folder := filepath.Join(Root(), "..", "shared", "tables")
	if _, err := os.Stat(folder); err != nil {
		Missing(t, "the public rate tables in ../shared/tables")
	}
	return filepath.Join(folder, name)
}

// Table reads one of the public rate tables.
func Table(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(TablePath(t, name))
	require.NoError(t, err)
	return data
}
