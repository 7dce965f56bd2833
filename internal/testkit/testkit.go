// Package testkit finds what tests need from outside the repository.
package testkit

import (
	"os"
	"path/filepath"
	"runtime"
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

// Root is the top of the repository.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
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
