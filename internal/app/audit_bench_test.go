package app_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func sampleDesk(b *testing.B) *testdesk.Desk {
	d := testdesk.Empty(b)
	require.NoError(b, demo.Seed(b.Context(), d.App, d.Now()))
	return d
}

// The trail has about 18 entries for each case, and the tables grow to match.
func BenchmarkVerifyAMillionEntries(b *testing.B) {
	d := sampleDesk(b)
	entries := testdb.Count(b, d.URL, "trail")
	d.Grow(55_000)
	testdb.Exec(b, d.URL, asOwner+fmt.Sprintf(`DELETE FROM trail WHERE seq > %[1]d; DELETE FROM trail_private WHERE seq > %[1]d;
		UPDATE trail_head SET seq = %[1]d`, entries))
	testdb.Lengthen(b, d.URL, "%", 999_999)
	d.AsIfUpgraded(`VACUUM ANALYZE`)
	for b.Loop() {
		head, err := d.VerifyTrail(b.Context(), app.Operator("test"))
		require.NoError(b, err)
		require.EqualValues(b, 1_000_000, head.Seq)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB-from-system")
}

func BenchmarkReplay(b *testing.B) {
	d := sampleDesk(b)
	replayed := 0
	testdb.Lengthen(b, d.URL, "case.decided", 10_000)
	for b.Loop() {
		count, err := d.ReplayTrail(b.Context(), app.Operator("test"), func(difference string) { b.Error(difference) })
		require.NoError(b, err)
		replayed += count
	}
	b.ReportMetric(float64(replayed)/b.Elapsed().Seconds(), "decisions/s")
}
