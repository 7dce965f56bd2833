//go:build unix

package server

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// processorTime is this process's, on all cores. It leaves out PostgreSQL's.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for this process
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func BenchmarkForecastAtAHundredThousandCases(b *testing.B) {
	d := testdesk.Empty(b)
	require.NoError(b, demo.Seed(b.Context(), d.App, d.Now()))
	d.Grow(100_000)
	d.Uma = d.Add("Una", access.Underwriter)
	session, err := d.SignInAsSample(b.Context(), access.Underwriter)
	require.NoError(b, err)
	require.NoError(b, d.WarmForecasts(b.Context()))
	handler := New(d.App, Options{Log: slog.New(slog.DiscardHandler)}).Handler
	var spent time.Duration
	replies := 0
	for _, product := range []library.Key{"term-20", "universal-life"} {
		application := testdesk.Application("Bench "+string(product), 3_000_000)
		application.Product = product
		application.ImpairmentCode = "diabetes"
		application.SendTo = nil
		c := d.Open(application)
		show := func(b *testing.B, words string) {
			request := httptest.NewRequest(http.MethodGet, templates.CaseURL(c.Ref), nil)
			response := httptest.NewRecorder()
			request.AddCookie(&http.Cookie{Name: sessionCookie, Value: string(session)})
			before := processorTime()
			handler.ServeHTTP(response, request)
			spent += processorTime() - before
			require.Contains(b, response.Body.String(), words)
		}
		run := func(name string, page func(*testing.B)) {
			b.Run(string(product)+" "+name, func(b *testing.B) {
				spent = 0
				for b.Loop() {
					page(b)
				}
				b.ReportMetric(spent.Seconds()*1000/float64(b.N), "cpu-ms/op")
			})
		}
		run("draft", func(b *testing.B) { show(b, "Chance of no placement") })
		require.NoError(b, d.Shop(b.Context(), d.Uma, c.At(), []library.Key{"alder", "birch", "cedar", "elm"}, time.Time{}))
		// Each reply changes the history, which must then be fitted again.
		run("after a reply", func(b *testing.B) {
			b.StopTimer()
			replies++
			c.Reply("elm", []string{"T4", "T3"}[replies%2])
			b.StartTimer()
			show(b, "The chance that")
		})
	}
}
