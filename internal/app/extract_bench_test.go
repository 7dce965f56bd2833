package app_test

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func heldBytes() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Sys - stats.HeapReleased
}

// An extract of 100,000 policies must be previewed and booked in 60 s and 300 MB, and keep nobody waiting for 250 ms.
// Half are universal life, with an account each, of which those that have just renewed are billed again. One in fifty has an event.
func BenchmarkExtractOf100000Policies(b *testing.B) {
	const policies = 100_000
	for b.Loop() {
		d := durableDesk(b)
		ctx := b.Context()
		d.FillPolicies(policies / 2)
		universalLife(d).CopyPolicy(policies / 2)
		other := d.Offered("Another Sample")
		d.Reach(time.Date(2026, time.April, 5, 9, 0, 0, 0, time.UTC))
		require.NoError(b, d.RaiseRenewals(ctx))
		var rows []string
		for i, number := range testdb.Column[string](b, d.URL, `SELECT number FROM policies`) {
			change := "in_force,03/01/2025,2000000"
			if i%50 == 0 {
				change = []string{"lapsed,03/15/2026,0", "in_force,03/15/2026,1500000", "died,03/20/2026,0"}[i%3]
			}
			rows = append(rows, fmt.Sprintf("%s,%s,%d.25", number, change, 10_000+i))
		}
		testdb.Exec(b, d.URL, `VACUUM ANALYZE`)
		debug.FreeOSMemory()

		var peak uint64
		start := time.Now()
		longest := slowest(b,
			func() error { // as on the pages, the file is read for the preview and again for the booking
				preview := must(d.PreviewExtract(ctx, d.Anita, extractOf(b, d, civil.On(2026, time.March, 31), rows...)))
				b.ReportMetric(time.Since(start).Seconds(), "s/preview")
				b.ReportMetric(float64(preview.Counts().Events), "events")
				b.ReportMetric(float64(preview.Counts().Accounts), "accounts")
				decision := agreeingTo(preview)
				_, err := d.BookExtract(ctx, d.Anita, extractOf(b, d, civil.On(2026, time.March, 31), rows...), decision)
				return err
			},
			func() error { return d.AddNote(ctx, d.Ulrich, other.At(), "Meanwhile") },
			func() error {
				peak = max(peak, heldBytes())
				_, err := d.OpenCase(ctx, d.Ulrich, testdesk.Application("New Sample", 500_000))
				return err
			},
		)
		took := time.Since(start)
		b.ReportMetric(took.Seconds(), "s/extract")
		b.ReportMetric(float64(peak)/1e6, "MB")
		b.ReportMetric(float64(slices.Max(longest).Milliseconds()), "ms/longest-wait")
		if took > time.Minute || peak > 300e6 || slices.Max(longest) >= 250*time.Millisecond {
			b.Errorf("it took %v and %d MB, and someone waited %v", took, peak/1e6, slices.Max(longest))
		}
	}
}
