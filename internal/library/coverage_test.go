package library_test

import "testing"

// BenchmarkCoverage tries every age of the sample, as the page of drafts does twice for each date.
func BenchmarkCoverage(b *testing.B) {
	lib := sample()
	for b.Loop() {
		lib.Coverage()
	}
}
