//go:build unix

package main

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// program is the real thing, in a process of its own.
type program struct {
	*exec.Cmd
	t       testing.TB
	out     *bufio.Reader
	logFile string
	url     string
}

// start gives the program once it has said where it is.
func start(t testing.TB, args ...string) *program { return startBinary(t, os.Args[0], args...) }

func startBinary(t testing.TB, binary string, args ...string) *program {
	if !slices.Contains(args, "--addr") {
		args = append(args, "--addr", "127.0.0.1:0")
	}
	p := &program{Cmd: exec.Command(binary, args...), t: t, logFile: filepath.Join(t.TempDir(), "log")}
	log, err := os.Create(p.logFile)
	require.NoError(t, err)
	defer log.Close()
	p.Env = append(os.Environ(), "FACDESK_TEST_RUNS_MAIN=1", "DATABASE_URL=")
	p.Stderr = log
	p.Dir = filepath.Dir(p.logFile)
	out, err := p.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, p.Start())
	t.Cleanup(func() {
		_ = p.Process.Signal(syscall.SIGTERM)
		_ = p.Wait()
		if t.Failed() {
			t.Log(strings.Join(regexp.MustCompile(`.*ERROR.*`).FindAllString(p.log(), 30), "\n"))
		}
	})
	p.out = bufio.NewReader(out)
	p.url = p.nextAddress()
	return p
}

func (p *program) nextAddress() string {
	line, err := p.out.ReadString('\n')
	require.NoError(p.t, err, p.log())
	return regexp.MustCompile(`https?://\S+`).FindString(line)
}

func (p *program) log() string {
	text, err := os.ReadFile(p.logFile)
	require.NoError(p.t, err)
	return string(text)
}

func (p *program) awaitLog(words string) {
	p.t.Helper()
	eventually(p.t, "the log says "+words, func() bool { return strings.Contains(p.log(), words) })
}

func (p *program) kill() {
	require.NoError(p.t, p.Process.Kill())
	_ = p.Wait()
}

// eventually waits long enough for a job whose instance died to be taken up again.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		require.False(t, time.Now().After(deadline) || t.Failed(), "gave up waiting until %s", what)
	}
}

func status(t testing.TB, address string) int {
	response, err := http.Get(address)
	require.NoError(t, err)
	defer response.Body.Close()
	return response.StatusCode
}

func freeAddress(t testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

// company is a desk on today's date, with the flags that serve it with the least privilege.
type company struct {
	*testdesk.Desk
	flags []string
}

func newCompany(t testing.TB, url string) company {
	d := testdesk.NewOn(t, url)
	d.Reach(time.Now())
	return company{d, []string{"--database-url", testdb.Serving(url), "--key-file", filepath.Join(t.TempDir(), "signing.key")}}
}

func (c company) command(args ...string) []string { return slices.Concat(args, c.flags) }

// run is facdesk on this company's database and key.
func (c company) run(t testing.TB, args ...string) result {
	return facdesk(t, "", c.command(args...)...)
}

func mailFlags(server, site string) []string {
	return []string{"--smtp-url", server, "--mail-from", "fac@sample-life.example", "--public-url", site}
}

func text(t testing.TB, response *http.Response) string {
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return string(body)
}

func page(t testing.TB) func(*http.Response, error) string {
	return func(response *http.Response, err error) string {
		t.Helper()
		require.NoError(t, err)
		body := text(t, response)
		require.Equal(t, http.StatusOK, response.StatusCode, body)
		return body
	}
}
