package sheet_test

import (
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

const mostMegabytes = 300

// BenchmarkPeakMemory reads each heavy file as rates and as an import, and fails if the process, with the file itself,
// ever holds more than the target.
func BenchmarkPeakMemory(b *testing.B) {
	for _, heavy := range sheet.HeavyFiles() {
		b.Run(heavy.Name, func(b *testing.B) {
			data := heavy.Make(b)
			require.LessOrEqual(b, len(data), sheet.MaxFileBytes)
			var peak float64
			var ratesErr error
			for b.Loop() {
				asRates := peakMegabytes(func() { _, ratesErr = ratetable.ReadFile(b.Context(), data, ratetable.Choices{}) })
				asImport := peakMegabytes(func() { _, _ = casefile.ReadFile(b.Context(), data, desk.Act{}, casefile.Options{}) })
				peak = max(peak, asRates, asImport)
			}
			b.Logf("%d kB; as rates: %v", len(data)/1000, ratesErr)
			b.ReportMetric(peak, "peak-MB")
			require.Less(b, peak, float64(mostMegabytes))
		})
	}
}

// peakMegabytes samples what the runtime holds of the system's memory, garbage included, while work runs.
func peakMegabytes(work func()) float64 {
	debug.FreeOSMemory()
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	var peak uint64
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-time.After(2 * time.Millisecond):
		}
		metrics.Read(samples)
		peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
	}
	return float64(peak) / 1e6
}
