//go:build unix

package main

import (
	"crypto/sha256"
	"io"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

const targetPaperMegabytes = 200

// BenchmarkLargestPaper takes a paper in and out of the built program, and through a backup and a restore.
func BenchmarkLargestPaper(b *testing.B) {
	if runtime.GOOS != "linux" {
		b.Skip("peak memory is read from /proc")
	}
	binary := filepath.Join(b.TempDir(), "facdesk")
	built, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput()
	require.NoError(b, err, string(built))
	c := newCompany(b, testdb.URL(b))
	ref := c.Offered("Sam Sample").Ref
	token := c.Token(c.Uma)
	o := &office{program: startBinary(b, binary, c.command("serve")...)}
	address := strings.TrimSuffix(o.url, "/") + api.Prefix + "/cases/" + string(ref)
	transfer := func(unit, method, path string, body io.Reader, out io.Writer) int64 {
		began := time.Now()
		request, err := http.NewRequestWithContext(b.Context(), method, address+path, body)
		require.NoError(b, err)
		request.Header.Set("Authorization", "Bearer "+string(token))
		request.Header.Set("Content-Disposition", "attachment; filename=scan.pdf")
		response, err := http.DefaultClient.Do(request)
		require.NoError(b, err)
		defer response.Body.Close()
		require.Less(b, response.StatusCode, http.StatusMultipleChoices)
		size, err := io.Copy(out, response.Body)
		require.NoError(b, err)
		b.ReportMetric(time.Since(began).Seconds(), unit)
		return size
	}
	sent := sha256.New()
	received := sha256.New()
	paper := io.LimitReader(rand.NewChaCha8([32]byte{}), desk.MaxPaperBytes)
	transfer("in-s", http.MethodPost, "/papers", io.TeeReader(paper, sent), io.Discard)
	transfer("out-s", http.MethodGet, "/papers/1", nil, received)
	require.Equal(b, sent.Sum(nil), received.Sum(nil))
	require.Greater(b, transfer("package-s", http.MethodGet, "/packages/elm/package.zip", nil, io.Discard), int64(desk.MaxPaperBytes))

	report := func(unit string, megabytes float64) {
		b.ReportMetric(megabytes, unit)
		require.Less(b, megabytes, float64(targetPaperMegabytes), unit)
	}
	peakOf := func(args ...string) float64 {
		command := exec.Command(binary, args...)
		output, err := command.CombinedOutput()
		require.NoError(b, err, string(output))
		return float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	}
	report("peak-MB", o.peakMegabytes())
	file := filepath.Join(b.TempDir(), "desk.zip")
	report("backup-peak-MB", peakOf(c.command("backup", "--out", file)...))
	report("restore-peak-MB", peakOf("restore", file, "--database-url", testdb.URL(b), "--key-file", filepath.Join(b.TempDir(), "key")))
	b.ReportMetric(0, "ns/op")
}
