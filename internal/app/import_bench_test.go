package app_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func durableDesk(b *testing.B) *testdesk.Desk { return testdesk.NewOn(b, testdb.Durable(b).URL) }

// slowest gives commands in turn until a job ends, and gives the longest that each took.
func slowest(b *testing.B, job func() error, commands ...func() error) []time.Duration {
	done := make(chan error, 1)
	go func() { done <- job() }()
	longest := make([]time.Duration, len(commands))
	for {
		for i, command := range commands {
			start := time.Now()
			require.NoError(b, command())
			longest[i] = max(longest[i], time.Since(start))
		}
		select {
		case err := <-done:
			require.NoError(b, err)
			return longest
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func manyPolicies(count int) (file importFile) {
	for i := range count {
		file.policies = append(file.policies, fmt.Sprintf("P-%04d|Sample %d|%d-01-%02d|M|900000|300000", i, i, 1965+i%25, 1+i%28))
	}
	return file
}

// Another user's slowest sign-in, note and new case must each stay under 250 ms.
func BenchmarkWaitingOnAnImport(b *testing.B) {
	const password = "harbour lantern quince"
	for name, file := range map[string]importFile{
		"cases": manyCases(casefile.MaxRows), "policies": manyPolicies(casefile.MaxRows), "offers": manyOffers(casefile.MaxRows - 1),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				d := durableDesk(b)
				ctx := b.Context()
				must(d.UseLink(ctx, must(d.PasswordLink(ctx, app.Operator("test"), d.Ulrich.ID)), app.Welcome{Password: password}))
				contents := file.read(b, d)
				other := d.Offered("Another Sample")
				start := time.Now()
				longest := slowest(b,
					func() error {
						must(d.PreviewImport(ctx, d.Uma, contents))
						_, err := d.ImportCases(ctx, d.Uma, contents)
						return err
					},
					func() error { _, err := d.SignIn(ctx, d.Ulrich.Email, password, "192.0.2.1"); return err },
					func() error {
						_, err := d.OpenCase(ctx, d.Ulrich, testdesk.Application("New Sample", 500_000))
						return err
					},
					func() error { return d.AddNote(ctx, d.Ulrich, other.At(), "Meanwhile") },
				)
				b.ReportMetric(time.Since(start).Seconds(), "s/import")
				for i, unit := range []string{"ms/sign-in", "ms/new-case", "ms/note"} {
					b.ReportMetric(float64(longest[i].Milliseconds()), unit)
				}
				if slices.Max(longest) >= 250*time.Millisecond {
					b.Errorf("someone waited %v", slices.Max(longest))
				}
			}
		})
	}
}

// Ten times the offers on a case must cost at most twelve times as much.
func BenchmarkOffersOnOneCase(b *testing.B) {
	quickest := func(count int) time.Duration {
		var times []time.Duration
		for range 5 {
			d := testdesk.New(b)
			contents := manyOffers(count).read(b, d)
			start := time.Now()
			must(d.ImportCases(b.Context(), d.Uma, contents))
			times = append(times, time.Since(start))
		}
		return slices.Min(times)
	}
	for b.Loop() {
		few, many := quickest(100), quickest(1000)
		b.ReportMetric(float64(few.Milliseconds()), "ms/100")
		b.ReportMetric(float64(many.Milliseconds()), "ms/1000")
		b.ReportMetric(float64(many)/float64(few), "times")
		if many > 12*few {
			b.Errorf("1,000 offers took %v, and 100 took %v", many, few)
		}
	}
}
